/* What the search for a better plan minimises. */
#ifndef LIB_POLICY_IMPROVE_COST_H
#define LIB_POLICY_IMPROVE_COST_H

#include "lib/policy/engine.h"

/* The cost of some routes, or a change in it. */
typedef struct plan_cost {
    karri_cost model;
    karri_cost lateness; /* the price of all time by which rides are past their promises */
    karri_cost full;     /* both, the drives to breaks, and the price of changing vehicles */
} plan_cost;

/* Sums stay in range under the most extreme weights. */
static inline plan_cost plan_cost_plus(plan_cost a, plan_cost b)
{
    return (plan_cost){clamp(a.model + b.model, -NO_COST, NO_COST),
                       clamp(a.lateness + b.lateness, -NO_COST, NO_COST),
                       clamp(a.full + b.full, -NO_COST, NO_COST)};
}

static inline plan_cost plan_cost_minus(plan_cost a, plan_cost b)
{
    return (plan_cost){a.model - b.model, a.lateness - b.lateness, a.full - b.full};
}

/* Whether a host would want a change: only keeping promises is worth a higher cost. */
static inline bool is_welcome(plan_cost change)
{
    return change.lateness < 0 || change.model <= 0;
}

/* A minute past a promise is as bad as this many minutes of driving. */
enum { LATENESS_RATE = 10 };

static inline karri_cost lateness_cost(const ride *each, ride_times times)
{
    return LATENESS_RATE * VEHICLE_WEIGHT *
           (MAX(times.pickup - each->promised.pickup, 0) +
            MAX(times.dropoff - each->promised.dropoff, 0));
}

struct problem;

/* The cost of a route that starts where its vehicle is. */
plan_cost draft_cost(const struct problem *given, const route *drafted);

/* How much the innermost transaction has added to the model's cost of the plan. */
karri_cost model_cost_change(const engine *owner);

#endif

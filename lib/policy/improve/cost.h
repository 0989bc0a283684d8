/* What the search for a better plan minimises. */
#ifndef LIB_POLICY_IMPROVE_COST_H
#define LIB_POLICY_IMPROVE_COST_H

#include "lib/policy/engine.h"

/* The cost of some routes, or a change in it. */
typedef struct plan_cost {
    karri_cost model;
    karri_cost full; /* with the driving that the model leaves out, such as to a break */
} plan_cost;

/* Sums stay in range under the most extreme weights. */
static inline plan_cost plan_cost_plus(plan_cost a, plan_cost b)
{
    return (plan_cost){clamp(a.model + b.model, -NO_COST, NO_COST),
                       clamp(a.full + b.full, -NO_COST, NO_COST)};
}

/* How much the innermost transaction has added to the cost of the plan. */
plan_cost plan_cost_change(const engine *owner);

#endif

/* The bounds of lib/plan/bounds.h as straight lines. Kernels and tight loops cannot afford a whole
 * bound for each item, so they are given its coefficients, and only add and compare. */
#ifndef LIB_PLAN_COEFFICIENTS_H
#define LIB_PLAN_COEFFICIENTS_H

#include "lib/plan/limits.h"
#include "simd/scans.h"
#include "simd/sieve.h"

/* ---- The pickups on a leg ---- */

/* A leg whose pickups are to be sifted. */
typedef struct sifted_leg {
    const route *vehicle;
    uint32_t i;
    leg_origin start;
    bool pairs_only;    /* the dropoff comes on this leg too */
    int32_t least_from; /* and then no dropoff that can win is nearer to its end */
} sifted_leg;

/* bound_boarding() for new stops on that leg, without the floors and the later ripples. */
void set_pickup_sieve(pickup_sieve *out, const cost_terms *terms, const sifted_leg *leg,
                      dropoff_times onward, karri_cost ceiling);

/* Which pickups can win on some open leg. One costs more than the least by its way onward, and by
 * the time until the party is there. */
typedef struct shortlist_test {
    int64_t wait_rate, onward_rate;
    karri_time head_start; /* of the party, before any pickup can be left */
    karri_cost spare;
} shortlist_test;

static inline shortlist_test shortlist_test_for(const cost_terms *terms, dropoff_times onward,
                                                karri_cost ceiling)
{
    return (shortlist_test){terms->weights.trip, joint_rate(terms),
                            earliest_pickup(terms) - terms->sets_out,
                            ceiling - bound_by_readiness(terms, 0, onward) +
                                joint_rate(terms) * onward_as_drive(terms, onward)};
}

static inline bool is_on_shortlist(const shortlist_test *test, int32_t walk, int32_t weighted)
{
    return test->wait_rate * MAX(walk - test->head_start, 0) + test->onward_rate * weighted <=
           test->spare;
}

/* ---- The dropoffs on a leg ---- */

/* bound_new_dropoff() from the least of each field on, where it grows at least at these rates. */
typedef struct dropoff_line {
    karri_cost fixed, before_walk;
    int64_t drive_rate, rider_rate;
} dropoff_line;

static ALWAYS_INLINE dropoff_line dropoff_line_for(const cost_terms *terms, const route *vehicle,
                                                   uint32_t j, progress so_far, dropoff_times least)
{
    const bool is_open = vehicle->stops.items[j].leg == LEG_OPEN;
    dropoff_line line = {.drive_rate = is_open ? VEHICLE_WEIGHT : 0,
                         .rider_rate = terms->weights.trip};
    least.weighted = 0;
    line.fixed = bound_new_dropoff(terms, vehicle, j, so_far, least) -
                 line.drive_rate * least.vehicle_drive - line.rider_rate * least.rider_time;
    line.before_walk = line.fixed + (is_open ? joint_rate(terms) * least.vehicle_drive : 0);
    return line;
}

static inline karri_cost bound_on_line(const dropoff_line *line, dropoff_times dropoff)
{
    return line->fixed + line->drive_rate * dropoff.vehicle_drive +
           line->rider_rate * dropoff.rider_time;
}

/* For any dropoff with this walk or a longer one. */
static inline karri_cost bound_by_dropoff_walk(const dropoff_line *line, int32_t walk)
{
    return line->before_walk + line->rider_rate * walk;
}

/* ---- Scans of many legs ---- */

/* bound_by_work() without its penalties, solved for the pickup time T. With V the vehicle's weight,
 * and all times counted from some epoch:
 *
 *     (V + trip weight) (T + weighted) - V paid_until + V stop time - trip weight counts_from
 *         <= ceiling
 *
 * So T is at most a leg's work_credit() plus a request's work_deadline(). Both are rounded up. */
static inline int32_t work_credit(const cost_weights *weights, karri_time paid_until)
{
    return (int32_t)clamp(drive_costing(weights, work_cost(paid_until)) + 1, 0, UNREACHED);
}

static inline karri_time work_deadline(const cost_terms *terms, karri_time epoch,
                                       dropoff_times onward, karri_cost ceiling)
{
    if (terms->booked)
        return UNREACHED; /* the time until its pickup need not be work */
    const karri_cost left = ceiling - terms->sure_penalty - work_cost(terms->dropoff_stop_time) +
                            riders_cost(terms, terms->counts_from - epoch);
    return drive_costing(&terms->weights, left) + 1 - onward.weighted;
}

/* How much of the work_budget() a later pickup uses up, as a gap_test has it. */
static inline int32_t lateness_rate(const cost_terms *terms)
{
    return MIN(affordable_work(riders_cost(terms, 1 << LATENESS_SHIFT)), HIGHEST_LATENESS_RATE);
}

#endif

/* Lower bounds on the cost of insertions, which every method shares.
 *
 * None falls when a time or a drive grows, so lower bounds may stand in for distances. The true
 * cost is not like that: a later arrival can use up a wait, or shorten someone's time aboard. So
 * the bounds assume that a delay uses up every wait within its reach, and know nothing of max_ride.
 * Given exact distances they are nearly always exact, and price_insertion() has the last word.
 * In traffic they are given lower bounds on durations (lib/plan/top_speeds.h), and never are.
 *
 * Only what is strictly dearer than the best may be pruned: a tie can still win. */
#ifndef LIB_PLAN_BOUNDS_H
#define LIB_PLAN_BOUNDS_H

#include "lib/plan/cost.h"

/* A dropoff at a new stop, seen from the place before it. In a bound on several dropoffs, each
 * field may be that of another one. */
typedef struct dropoff_times {
    int32_t vehicle_drive; /* to it, and on to the leg's end unless the leg is open */
    int32_t rider_time;    /* the drive to it and the walk from it */
    int32_t walk;
    int32_t weighted; /* for several: the least drive to one plus its weighted_walk(); or 0 */
} dropoff_times;

/* The vehicle with the rider aboard, on leaving the place before the dropoff. */
typedef struct progress {
    karri_time time;
    karri_time work; /* added so far, less the paid drive of the leg that the dropoff replaces */
    karri_cost cost; /* of the pickup, and of the earlier riders so far */
} progress;

/* The drive that costs as much as this walk from a dropoff on an open leg, rounded down. */
static inline int32_t weighted_walk(const cost_weights *weights, int32_t walk)
{
    const int64_t cost = (weights->trip + weights->walk) * walk;
    return (int32_t)MIN(drive_costing(weights, cost), UNREACHED / 4);
}

/* For work that is added on leg i, and its delay: the vehicle, and all later dropoffs. */
static inline karri_cost detour_cost(const cost_terms *terms, const route *vehicle, uint32_t i,
                                     karri_time delay, karri_time work)
{
    const stop *from = &vehicle->stops.items[i];
    if (delay > from->slack)
        return NO_COST;
    return work_cost(MAX(work - from->waits_after, 0)) + others_cost(terms, vehicle, i, delay);
}

/* With the dropoff straight after the pickup. */
static inline progress progress_at_pickup(const cost_terms *terms, boarding pickup,
                                          karri_time paid_until)
{
    return (progress){pickup.time, pickup.busy - paid_until,
                      pickup_cost(terms, pickup.time, pickup.walk)};
}

/* With the dropoff after stop j > i. The pickup's delay must be within leg i's slack. Waits on the
 * way save at most that delay, which is above the pickup's work only for a booking. */
static inline progress progress_at_stop(const cost_terms *terms, const route *vehicle, uint32_t i,
                                        uint32_t j, boarding pickup)
{
    const stop *stops = vehicle->stops.items, *from = &stops[i], *here = &stops[j];
    const ripple passed = ripple_to(stops, i, j, pickup.delay);
    const bool comparable =
        from->barriers_after == here->barriers_after && from->waits_after < INT32_MAX;
    const karri_time work = pickup.work - from->waits_after + (comparable ? here->waits_after : 0);
    return (progress){here->departure + MAX(passed.delay - here->wait, 0),
                      (terms->booked ? work : MAX(work, MIN(pickup.work, 0))) - paid_drive(here),
                      pickup_cost(terms, pickup.time, pickup.walk) +
                          riders_cost(terms, passed.dropoff_delays)};
}

/* For the drive to a dropoff, the rider's time and the walk, each at its least. */
static inline karri_cost dropoff_cost_apart(const cost_terms *terms, dropoff_times dropoff)
{
    return work_cost(dropoff.vehicle_drive) + riders_cost(terms, dropoff.rider_time) +
           terms->weights.walk * dropoff.walk;
}

/* For the trip, and for the work up to leaving a dropoff that nothing paid follows. The least drive
 * and the least rider's time may belong to two dropoffs; `weighted` makes up for that. */
static ALWAYS_INLINE karri_cost open_dropoff_cost(const cost_terms *terms, karri_time leaves,
                                                  karri_time work, dropoff_times dropoff)
{
    const karri_cost apart = dropoff_cost_apart(terms, dropoff);
    const karri_cost together = joint_rate(terms) * dropoff.weighted;
    return work_cost(work + dropoff.vehicle_drive + terms->dropoff_stop_time) +
           trip_cost(terms, leaves + dropoff.rider_time, dropoff.walk) + MAX(together - apart, 0);
}

/* An insertion whose dropoff is a new stop after stop j. */
static ALWAYS_INLINE karri_cost bound_new_dropoff(const cost_terms *terms, const route *vehicle,
                                                  uint32_t j, progress so_far,
                                                  dropoff_times dropoff)
{
    const stop *before = &vehicle->stops.items[j];
    const karri_time added = dropoff.vehicle_drive + terms->dropoff_stop_time;
    if (dropoff.vehicle_drive >= UNREACHED)
        return NO_COST;
    if (before->leg != LEG_OPEN)
        return so_far.cost + trip_cost(terms, so_far.time + dropoff.rider_time, dropoff.walk) +
               detour_cost(terms, vehicle, j, leg_delay(before, so_far.time + added),
                           so_far.work + added);
    if (so_far.time + added > open_leg_closes(vehicle, j))
        return NO_COST;
    return so_far.cost +
           open_dropoff_cost(terms, so_far.time, so_far.work - before->waits_after, dropoff);
}

/* An insertion whose dropoff joins stop j > i. With the least walk, also any whose dropoff comes
 * later: the rider is aboard until that stop is reached. */
static inline karri_cost bound_joined_dropoff(const cost_terms *terms, const route *vehicle,
                                              uint32_t i, uint32_t j, boarding pickup, int32_t walk)
{
    const stop *stops = vehicle->stops.items;
    const karri_time arrival = stops[j].arrival + ripple_to(stops, i, j, pickup.delay).delay;
    return pickup_cost(terms, pickup.time, pickup.walk) + trip_cost(terms, arrival + walk, walk) +
           detour_cost(terms, vehicle, i, pickup.delay, pickup.work);
}

/* In the rest, `onward` bounds the way from the pickup straight to a dropoff. */

/* Any ride that is picked up at `time`: no way to the destination is quicker than the direct one,
 * and no insertion saves the vehicle or other riders anything. */
static inline karri_cost bound_any_ride(const cost_terms *terms, karri_time time, int32_t walk,
                                        dropoff_times onward)
{
    if (onward.vehicle_drive >= UNREACHED || onward.vehicle_drive > terms->max_ride)
        return NO_COST;
    return pickup_cost(terms, time, walk) + trip_cost(terms, time + onward.rider_time, onward.walk);
}

/* The same for a vehicle whose plan pays for work until `paid_until`, holds left out. Wherever the
 * dropoff goes, the vehicle works until it has driven there and stopped. */
static ALWAYS_INLINE karri_cost bound_by_work(const cost_terms *terms, karri_time paid_until,
                                              boarding pickup, dropoff_times onward)
{
    if (onward.vehicle_drive >= UNREACHED || onward.vehicle_drive > terms->max_ride)
        return NO_COST;
    return pickup_cost(terms, pickup.time, pickup.walk) +
           open_dropoff_cost(terms, pickup.time, pickup.busy - paid_until, onward);
}

/* Any insertion with this pickup on leg i. A dropoff, even on the same leg, only adds to the
 * pickup's delay and work, by the triangle inequality. */
static ALWAYS_INLINE karri_cost bound_boarding(const cost_terms *terms, const route *vehicle,
                                               uint32_t i, karri_time paid_until, boarding pickup,
                                               dropoff_times onward)
{
    const stop *from = &vehicle->stops.items[i];
    if (pickup.delay > from->slack)
        return NO_COST;
    const karri_cost by_detour = work_cost(MAX(pickup.work - from->waits_after, 0)) +
                                 bound_any_ride(terms, pickup.time, pickup.walk, onward);
    const karri_cost by_work = bound_by_work(terms, paid_until + from->work_after, pickup, onward);
    return MAX(by_detour, by_work) + others_cost(terms, vehicle, i, pickup.delay);
}

/* Any vehicle on an open leg that drives this far to a new stop for the pickup. At best it is free
 * now, or busy for just as long as it would otherwise wait for the rider. */
static inline karri_cost bound_by_approach(const cost_terms *terms, int32_t drive, int32_t walk,
                                           dropoff_times onward)
{
    const boarding pickup = boarding_at_new_stop(terms, terms->now + drive, walk);
    return bound_by_work(terms, pickup.busy - terms->stop_time - drive, pickup, onward);
}

/* The same with no drive and no stop time: it joins a stop, just as the party gets there. */
static inline karri_cost bound_by_readiness(const cost_terms *terms, int32_t walk,
                                            dropoff_times onward)
{
    const boarding pickup = boarding_from(terms, terms->now, walk);
    return bound_by_work(terms, pickup.busy, pickup, onward);
}

/* ---- Comparing two insertions into one open leg ---- */

/* The terms by which the cost of a difference in times bounds the difference in costs: the
 * penalties start at 0, so they count all of a delay and nothing of a head start, and a hard limit
 * allows no delay. */
static inline cost_terms terms_of_differences(cost_terms terms)
{
    terms.now = terms.sets_out = terms.counts_from = terms.wait_limit = terms.trip_limit = 0;
    terms.pickup_deadline = terms.pickup_deadline == KARRI_NEVER ? KARRI_NEVER : 0;
    terms.arrival_deadline = terms.arrival_deadline == KARRI_NEVER ? KARRI_NEVER : 0;
    return terms;
}

/* The most that dropoff `a` can cost above `b`, if the way to it starts `lag` later. */
static inline karri_cost dropoff_excess(const cost_terms *differences, dropoff_times a,
                                        dropoff_times b, karri_time lag)
{
    return work_cost(lag + a.vehicle_drive - b.vehicle_drive) +
           trip_cost(differences, lag + a.rider_time - b.rider_time, a.walk - b.walk);
}

/* ---- Solving a bound ---- */

/* A duration x, at most a few seconds too long, past which bound(context, x) is above `ceiling`;
 * UNREACHED if that takes hours. The bound must not fall as x grows. */
typedef karri_cost duration_bound(const void *context, int32_t duration);

static inline int32_t longest_within(duration_bound *bound, const void *context, karri_cost ceiling)
{
    enum { STEP = 32, PROBE = 1024, LONGEST = STEP << 13 };
    int32_t within = 0, beyond = PROBE;
    const karri_cost probed = bound(context, PROBE);
    if (probed <= ceiling) {
        /* Most bounds are straight lines, or bend upwards: try where the line meets the ceiling. */
        const karri_cost rate = (probed - bound(context, PROBE / 2)) / (PROBE / 2);
        within = PROBE;
        beyond = rate > 0 ? (int32_t)MIN(PROBE + 1 + (ceiling - probed) / rate, LONGEST) : LONGEST;
        if (bound(context, beyond) <= ceiling) {
            if (bound(context, LONGEST) <= ceiling)
                return UNREACHED;
            within = beyond;
            beyond = LONGEST;
        } else if (bound(context, beyond - STEP) <= ceiling) {
            return beyond - 1;
        }
    }
    while (beyond - within > STEP) {
        const int32_t middle = (within + beyond) / 2;
        const bool fits = bound(context, middle) <= ceiling;
        within = fits ? middle : within;
        beyond = fits ? beyond : middle;
    }
    return beyond - 1;
}

#endif

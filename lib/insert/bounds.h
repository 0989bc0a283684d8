/* Lower bounds that every method shares. `onward` bounds the way from the pickup straight to a
 * dropoff. Only what is strictly dearer than the best may be pruned: a tie can still win. */
#ifndef LIB_INSERT_BOUNDS_H
#define LIB_INSERT_BOUNDS_H

#include "lib/insert/cost.h"

/* Any ride that is picked up at `time`: no way to the destination is quicker than the direct one,
 * and no insertion saves the vehicle or other riders time. */
static inline karri_cost bound_any_ride(const cost_terms *terms, karri_time time, int32_t walk,
                                        ending onward)
{
    if (onward.through >= UNREACHED)
        return NO_COST;
    return pickup_cost(terms, time, walk) + trip_cost(terms, time + onward.reach, onward.walk);
}

/* The same on a route that would otherwise end at `free_at`: wherever the dropoff goes, the route
 * cannot end before the vehicle has driven there and stopped. */
static inline karri_cost bound_route_end(const cost_terms *terms, karri_time free_at,
                                         karri_time time, int32_t walk, ending onward)
{
    if (onward.through >= UNREACHED)
        return NO_COST;
    return pickup_cost(terms, time, walk) + last_dropoff_cost(terms, free_at, time, onward);
}

/* Any insertion with this pickup on leg i. A dropoff, even on the same leg, only adds to the
 * pickup's delay, by the triangle inequality. */
static inline karri_cost bound_boarding(const cost_terms *terms, const route *vehicle, uint32_t i,
                                        boarding pickup, ending onward)
{
    const karri_cost by_delay = delay_cost(terms, vehicle, i, pickup.delay) +
                                bound_any_ride(terms, pickup.time, pickup.walk, onward);
    const karri_cost by_end =
        bound_route_end(terms, vehicle->stops.items[last_stop(vehicle)].departure, pickup.time,
                        pickup.walk, onward) +
        (by_delay < NO_COST
             ? others_cost(terms, vehicle->stops.items, i, last_stop(vehicle), pickup.delay)
             : 0);
    return MAX(by_delay, by_end);
}

/* Any insertion whose dropoff is at stop j or later: the rider is aboard until it is reached. */
static inline karri_cost bound_dropoff_from(const cost_terms *terms, const route *vehicle,
                                            uint32_t i, uint32_t j, boarding pickup,
                                            int32_t least_walk)
{
    return cost_with_joined_dropoff(terms, vehicle, i, j, pickup, least_walk);
}

/* A duration x, at most a few seconds too long, past which bound(context, x) is above `ceiling`;
 * UNREACHED if that takes hours. The bound must not fall as x grows. */
typedef karri_cost duration_bound(const void *context, int32_t duration);

static inline int32_t longest_within(duration_bound *bound, const void *context, karri_cost ceiling)
{
    enum { STEP = 32, SPAN = STEP << 13 };
    if (bound(context, SPAN) <= ceiling)
        return UNREACHED;
    int32_t within = 0;
    for (int32_t step = SPAN / 2; step >= STEP; step /= 2)
        within += bound(context, within + step) <= ceiling ? step : 0;
    return within + STEP - 1;
}

#endif

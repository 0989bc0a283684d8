/* The cost of docs/model.md, in pieces that every method puts together.
 *
 * Each piece never falls when a time or a drive grows, and is NO_COST where a hard constraint
 * breaks. So the same function gives an option's cost from exact inputs, and a lower bound from
 * lower bounds. */
#ifndef LIB_INSERT_COST_H
#define LIB_INSERT_COST_H

#include "lib/fleet/route.h"

/* Above every real cost. Three of it and a real cost still add up within 64 bits. */
#define NO_COST (INT64_C(1) << 61)

/* The cost of a tenth of a second of a vehicle's time. Weights are on this scale. */
#define VEHICLE_WEIGHT INT64_C(100)

/* The options as they apply to one request. */
typedef struct cost_terms {
    karri_time now, stop_time;
    karri_time latest_pickup, latest_arrival; /* past these the penalties start */
    int64_t trip_weight, walk_weight, wait_penalty, trip_penalty;
    uint32_t riders;
    bool hard_wait, hard_trip;
} cost_terms;

/* A pickup. `delay` is how much later it makes the vehicle reach stop i + 1, if the dropoff comes
 * after that. */
typedef struct boarding {
    karri_time time, delay;
    int32_t walk;
} boarding;

/* The vehicle with the rider aboard, on leaving the place before the dropoff, and the cost so far.
 */
typedef struct progress {
    karri_time time;
    karri_cost cost;
} progress;

/* A dropoff at a new stop, seen from the place before it. In a bound each field may be that of a
 * different dropoff. */
typedef struct ending {
    int32_t through; /* the drive to it, and on to the next stop if there is one */
    int32_t reach;   /* the drive to it and the walk from it */
    int32_t walk;
    int32_t weighted; /* in a bound: the least drive to it plus weighted_walk(); or 0 */
} ending;

/* The drive that costs as much as this walk from a dropoff at the end of a route, rounded down. */
static inline int32_t weighted_walk(const cost_terms *terms, int32_t walk)
{
    const int64_t cost = (terms->trip_weight + terms->walk_weight) * walk;
    return (int32_t)MIN(cost / (VEHICLE_WEIGHT + terms->trip_weight), UNREACHED / 4);
}

static inline bool has_room(const cost_terms *terms, const route *vehicle, uint32_t k)
{
    return vehicle->stops.items[k].load + terms->riders <= vehicle->capacity;
}

/* When a vehicle leaves a new stop for the pickup. No one arrives before the request is made, which
 * tightens the bound for a driving vehicle. */
static inline karri_time pickup_time_at_new_stop(const cost_terms *terms, karri_time arrival,
                                                 int32_t walk)
{
    return MAX(MAX(arrival, terms->now) + terms->stop_time, terms->now + walk);
}

/* When it leaves a stop that the pickup joins. This must not pass the stop's latest_departure. */
static inline karri_time pickup_time_at_joined_stop(const cost_terms *terms, const stop *joined,
                                                    int32_t walk)
{
    return MAX(joined->departure, terms->now + walk);
}

static inline karri_cost pickup_cost(const cost_terms *terms, karri_time time, int32_t walk)
{
    const karri_time excess = MAX(time - terms->latest_pickup, 0);
    if (terms->hard_wait && excess > 0)
        return NO_COST;
    return terms->walk_weight * walk + terms->wait_penalty * excess;
}

/* For reaching the destination at `arrival`, the last `walk` of the trip on foot. */
static inline karri_cost trip_cost(const cost_terms *terms, karri_time arrival, int32_t walk)
{
    const karri_time excess = MAX(arrival - terms->latest_arrival, 0);
    if (terms->hard_trip && excess > 0)
        return NO_COST;
    return terms->trip_weight * (arrival - terms->now) + terms->walk_weight * walk +
           terms->trip_penalty * excess;
}

/* What is left, on leaving stop k, of a delay on leg i: waiting for riders absorbs it. */
static inline karri_time residual_delay(const stop *stops, uint32_t i, uint32_t k, karri_time delay)
{
    return MAX(delay - (stops[i].waits_after - stops[k].waits_after), 0);
}

/* When stop k > i is reached after a delay on leg i. */
static inline karri_time delayed_arrival(const stop *stops, uint32_t i, uint32_t k,
                                         karri_time delay)
{
    return stops[k].arrival + residual_delay(stops, i, k - 1, delay);
}

/* For the earlier requests that alight at stops i + 1 to k, given a delay on leg i. */
static inline karri_cost others_cost(const cost_terms *terms, const stop *stops, uint32_t i,
                                     uint32_t k, karri_time delay)
{
    karri_time sum = 0;
    for (; i < k && delay > 0 && stops[i].waits_after > stops[k].waits_after; i++) {
        sum += delay * stops[i + 1].dropoffs;
        delay = residual_delay(stops, i, i + 1, delay);
    }
    return terms->trip_weight * (sum + delay * (stops[i].dropoffs_after - stops[k].dropoffs_after));
}

/* For the vehicle and all later dropoffs, given a delay on leg i. */
static inline karri_cost delay_cost(const cost_terms *terms, const route *vehicle, uint32_t i,
                                    karri_time delay)
{
    const stop *stops = vehicle->stops.items;
    if (delay > stops[i].slack)
        return NO_COST;
    return VEHICLE_WEIGHT * MAX(delay - stops[i].waits_after, 0) +
           others_cost(terms, stops, i, last_stop(vehicle), delay);
}

/* The delay on a leg if the vehicle reaches its end at `arrival`. */
static inline karri_time leg_delay(const stop *from, karri_time arrival)
{
    return MAX(arrival - from->departure - from->drive, 0);
}

/* On leaving stop j, or the pickup if j == i. A delay must be within leg i's slack if j > i. */
static inline progress progress_to(const cost_terms *terms, const route *vehicle, uint32_t i,
                                   uint32_t j, boarding pickup)
{
    const karri_cost cost = pickup_cost(terms, pickup.time, pickup.walk);
    if (j == i)
        return (progress){pickup.time, cost};
    const stop *stops = vehicle->stops.items;
    return (progress){stops[j].departure + residual_delay(stops, i, j, pickup.delay),
                      cost + others_cost(terms, stops, i, j, pickup.delay)};
}

/* For the trip, and for the vehicle's time from `free_at` until it leaves the dropoff. The least
 * drive and the least reach may belong to two dropoffs; `weighted` makes up for that. */
static inline karri_cost last_dropoff_cost(const cost_terms *terms, karri_time free_at,
                                           karri_time leave, ending end)
{
    const karri_cost apart = VEHICLE_WEIGHT * end.through + terms->trip_weight * end.reach +
                             terms->walk_weight * end.walk;
    const karri_cost together = (VEHICLE_WEIGHT + terms->trip_weight) * end.weighted;
    return VEHICLE_WEIGHT * (leave + end.through + terms->stop_time - free_at) +
           trip_cost(terms, leave + end.reach, end.walk) + MAX(together - apart, 0);
}

/* The whole cost of an insertion whose dropoff is a new stop after stop j. */
static inline karri_cost cost_with_new_dropoff(const cost_terms *terms, const route *vehicle,
                                               uint32_t j, progress so_far, ending end)
{
    const stop *before = &vehicle->stops.items[j];
    const karri_time done = so_far.time + end.through + terms->stop_time;
    if (end.through >= UNREACHED || done > vehicle->end)
        return NO_COST;
    if (j == last_stop(vehicle))
        return so_far.cost +
               last_dropoff_cost(terms, MAX(before->departure, terms->now), so_far.time, end);
    return so_far.cost + delay_cost(terms, vehicle, j, leg_delay(before, done)) +
           trip_cost(terms, so_far.time + end.reach, end.walk);
}

/* The whole cost of an insertion whose dropoff joins stop j > i. */
static inline karri_cost cost_with_joined_dropoff(const cost_terms *terms, const route *vehicle,
                                                  uint32_t i, uint32_t j, boarding pickup,
                                                  int32_t walk)
{
    const karri_time arrival = delayed_arrival(vehicle->stops.items, i, j, pickup.delay);
    return pickup_cost(terms, pickup.time, pickup.walk) +
           delay_cost(terms, vehicle, i, pickup.delay) + trip_cost(terms, arrival + walk, walk);
}

static inline karri_cost walking_cost(const cost_terms *terms, int32_t walk)
{
    return trip_cost(terms, terms->now + walk, walk);
}

#endif

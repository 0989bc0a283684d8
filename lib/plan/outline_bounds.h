/* Lower bounds that read no route, for an index that holds only the outline of each leg. */
#ifndef LIB_PLAN_OUTLINE_BOUNDS_H
#define LIB_PLAN_OUTLINE_BOUNDS_H

#include "lib/plan/limits.h"

/* ---- Open legs ---- */

/* Any vehicle on an open leg that reaches a pickup this long after the earliest arrival. Being busy
 * until then is cheaper than driving, as that time is paid for already. */
static inline karri_cost bound_by_lateness(const cost_terms *terms, int32_t lateness,
                                           int32_t least_wait, int32_t walk, dropoff_times onward)
{
    const karri_time base = earliest_arrival(terms);
    return pickup_cost(terms, base + least_wait, walk) +
           open_dropoff_cost(terms, base + lateness, 0, onward);
}

/* ---- A dropoff straight after its pickup ---- */

/* What a pickup and the way onward from it add to a pair. A vehicle that holds for a booking is
 * taken to be early. Its drive then delays no rider, but the walk to the pickup does. */
static inline karri_cost pickup_share(const cost_terms *terms, int32_t walk, int32_t weighted)
{
    return joint_rate(terms) * weighted + riders_cost(terms, terms->booked ? walk : 0);
}

/* What each unit of the drive to the pickup adds. */
static inline int64_t approach_rate(const cost_terms *terms)
{
    return terms->booked ? VEHICLE_WEIGHT : joint_rate(terms);
}

/* A pair's work and trip time, which are sums of its drives. The vehicle could leave a pickup where
 * it stands at `leaves`, and drives `to_pickup` to one whose share is `share`. */
static ALWAYS_INLINE karri_cost bound_pair(const cost_terms *terms, karri_time leaves,
                                           karri_time paid_until, int32_t to_pickup,
                                           karri_cost share)
{
    const karri_time boards = terms->booked ? terms->sets_out : leaves;
    return work_cost(leaves + terms->dropoff_stop_time - paid_until) +
           riders_cost(terms, boards - terms->counts_from) + approach_rate(terms) * to_pickup +
           share;
}

/* ---- A dropoff after the pickup's leg ---- */

/* A pickup that adds this work to its leg, for a party that arrives no sooner than `arrival`. */
static inline karri_cost bound_staying_aboard(const cost_terms *terms, boarding pickup,
                                              karri_time work, karri_time arrival,
                                              dropoff_times onward)
{
    return work_cost(MAX(work, 0)) + pickup_cost(terms, pickup.time, 0) +
           trip_cost(terms, MAX(arrival, pickup.time + onward.rider_time), 0);
}

/* The rest of a tour after a leg. It ends with a dropoff, and no delay is made up for there
 * or later. */
typedef struct tour_outline {
    karri_time leg_end, end; /* reaching its first stop, and leaving its last */
    int32_t waits, dropoffs, last_stay;
    bool follows_gap;
    bool is_open; /* an open leg follows it, and not a gap */
    /* Lower bounds on drives, and for the last one on the walk too: */
    int32_t pickup_to_first, dropoff_to_last, last_to_dropoff, last_to_destination;
} tour_outline;

/* Waits save no more than the pickup delays the tour, which is above its work only for a booking.
 * In traffic the pickup's own leg can save work too: in a gap any, and otherwise what rounding to
 * tenths of a second at two speeds comes to. */
static inline karri_time least_tour_work(const cost_terms *terms, const tour_outline *tour)
{
    if (!terms->traffic)
        return terms->booked ? -tour->waits : 0;
    return terms->booked || tour->follows_gap ? -UNREACHED : -KARRI_FASTEST / KARRI_SLOWEST;
}

/* Either the dropoff comes before the tour's last stop, and the vehicle has to come back for that;
 * or the rider stays aboard until there. Both ways, what is left of the pickup's delay at the end
 * also reaches every dropoff of the tour. */
static ALWAYS_INLINE karri_cost bound_by_tour(const cost_terms *terms, const tour_outline *tour,
                                              boarding pickup, dropoff_times onward)
{
    const karri_time to_first = tour->pickup_to_first - tour->leg_end;
    const karri_time delay = MAX(pickup.time + to_first - tour->waits, 0);
    const karri_time work = MAX(pickup.busy + to_first - tour->waits, least_tour_work(terms, tour));
    const karri_time direct_arrival = pickup.time + onward.rider_time;

    const karri_time way_back = onward.vehicle_drive + terms->dropoff_stop_time +
                                tour->dropoff_to_last + tour->last_stay - tour->end;
    const karri_cost before = work_cost(MAX(pickup.busy + way_back, work)) +
                              riders_cost(terms, MAX(pickup.time + way_back - delay, 0)) +
                              trip_cost(terms, direct_arrival, 0);

    const int32_t drive = tour->last_to_dropoff;
    const karri_time arrival =
        tour->end + delay - (drive > 0 ? 0 : tour->last_stay) + tour->last_to_destination;
    const karri_cost after =
        work_cost(work + (drive > 0 && tour->is_open ? drive + terms->dropoff_stop_time : 0)) +
        trip_cost(terms, MAX(arrival, direct_arrival), 0);

    return pickup_cost(terms, pickup.time, 0) + riders_cost(terms, tour->dropoffs * delay) +
           MIN(before, after);
}

#endif

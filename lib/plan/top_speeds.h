/* Bounds in traffic. Those of lib/plan/bounds.h are on durations, while searches measure lengths. A
 * length at the top speed of the hours in which it could be driven is a lower bound on a duration,
 * and the fewer those hours, the closer it is. This file says which they are.
 *
 * A bound need only hold for insertions that cost no more than the ceiling. That limits both when
 * they happen and how long their drives are. Without traffic every speed here is FULL_SPEED. */
#ifndef LIB_PLAN_TOP_SPEEDS_H
#define LIB_PLAN_TOP_SPEEDS_H

#include "lib/plan/limits.h"

static inline karri_cost bound_by_trip(const void *terms, int32_t trip_time)
{
    return trip_cost(terms, earliest_pickup(terms) + trip_time, 0);
}

/* No ride within the ceiling ends later. */
static inline karri_time latest_trip_end(const cost_terms *terms, karri_cost ceiling)
{
    return earliest_pickup(terms) + longest_within(bound_by_trip, terms, ceiling);
}

/* Of all drives with the party aboard, and of all to a pickup on an open leg. It holds if `onward`
 * does at that speed. */
static inline int32_t trip_top_speed(const cost_terms *terms, dropoff_times onward,
                                     karri_cost ceiling)
{
    const karri_time longest_approach = work_budget(terms, onward, ceiling) - onward.vehicle_drive;
    return top_speed_between(terms->traffic,
                             MAX(earliest_arrival(terms) - MAX(longest_approach, 0), terms->now),
                             latest_trip_end(terms, ceiling));
}

/* Of any drive to a pickup that starts at `from` or later. */
static inline int32_t top_speed_from(const cost_terms *terms, karri_time from)
{
    const int32_t speed = top_speed_between(terms->traffic, from, earliest_pickup(terms));
    return MAX(speed, terms->top_speed);
}

/* ---- The ride itself ----
 *
 * It is long, so it seldom goes at the top speed all the way. Its *slowing* is how much longer it
 * takes than at that speed. That of the shortest drive from a pickup to a dropoff, which takes
 * `least_drive` at the top speed, holds for all longer ones too. */

enum { SLOWING_ROUNDING = 2 };

/* For a drive that starts at `time`. */
static inline int32_t slowing_from(const cost_terms *terms, karri_time time, int32_t least_drive)
{
    const int32_t length = length_taking(terms->top_speed, least_drive);
    if (!is_drivable(terms->traffic, length))
        return 0;
    return MAX(duration_from(terms->traffic, time, length) - least_drive - SLOWING_ROUNDING, 0);
}

/* For the time aboard of any ride whose trip costs no more than the ceiling. Stops on the way only
 * add to that.
 *
 * It counts for the vehicle's work too, with one exception. A hold with the party aboard is no
 * work, and may put some driving off to a faster hour. The party's time must cost more than that
 * saves. */
static inline int32_t least_slowing(const cost_terms *terms, int32_t least_drive,
                                    karri_cost ceiling)
{
    const int32_t length = length_taking(terms->top_speed, least_drive);
    const karri_time from = earliest_pickup(terms), until = latest_trip_end(terms, ceiling);
    if (!is_drivable(terms->traffic, length) || until - from >= UNREACHED ||
        joint_rate(terms) * traffic_speeds(terms->traffic, from, until).slowest <
            (int64_t)VEHICLE_WEIGHT * terms->top_speed)
        return 0;
    return MAX(traffic_least_drive(terms->traffic, from, until, length) - least_drive -
                   SLOWING_ROUNDING,
               0);
}

/* The same on an open leg. All of the ride is work there, which leaves less for a late pickup. */
static inline int32_t open_leg_slowing(const cost_terms *terms, int32_t least_drive,
                                       karri_cost ceiling)
{
    return least_slowing(terms, least_drive,
                         ceiling - work_cost(least_drive + terms->dropoff_stop_time));
}

/* A guess at the best cost, on which the top speed and the slowing depend: that of a taxi from some
 * way off. A search that finds none as cheap may have to start again. */
static inline karri_cost likely_ceiling(const cost_terms *terms, dropoff_times onward)
{
    enum { APPROACH = 480 * KARRI_SECOND };
    return bound_by_approach(terms, APPROACH, 0, onward);
}

/* ---- Detours ---- */

/* Of the drives that would replace a leg: from its start to a pickup, and on to its end. */
typedef struct detour_speeds {
    int32_t to, from;
} detour_speeds;

/* A leg that may have hours to spare, such as a gap. */
typedef struct loose_leg {
    karri_time start, arrival, latest_arrival;
    karri_time longest_drive; /* that an insertion can add to it and still win */
} loose_leg;

/* The first drive ends at the pickup and the last at the leg's end, so the hours between those play
 * no part. A vehicle that has set off is bounded from where it was then. */
static inline detour_speeds speeds_on_loose_leg(const cost_terms *terms, loose_leg leg)
{
    if (!terms->traffic)
        return (detour_speeds){FULL_SPEED, FULL_SPEED};
    const karri_time sets_off = leg.start < terms->now
                                    ? leg.start
                                    : MAX(leg.start, earliest_arrival(terms) - leg.longest_drive);
    const int32_t at_end = top_speed_between(
        terms->traffic, MAX(leg.start, leg.arrival - leg.longest_drive), leg.latest_arrival);
    const bool is_within_trip = !terms->booked && sets_off >= terms->now;
    return (detour_speeds){is_within_trip ? terms->top_speed : top_speed_from(terms, sets_off),
                           MAX(at_end, terms->top_speed)};
}

/* The same for any leg of a route, on which an insertion adds at most `most_work`. */
static inline detour_speeds speeds_on_leg(const cost_terms *terms, const route *vehicle, uint32_t k,
                                          leg_origin start, karri_time most_work)
{
    const stop *from = &vehicle->stops.items[k];
    if (!terms->traffic || k == last_stop(vehicle) ||
        (from->leg == LEG_OPEN && from->waits_after == 0 && start.time >= terms->now))
        return (detour_speeds){terms->top_speed, terms->top_speed};
    if (from->leg == LEG_IN_TOUR)
        return (detour_speeds){from->top_speed, from->top_speed};
    const detour_speeds speeds = speeds_on_loose_leg(
        terms, (loose_leg){start.time, from[1].arrival, from[1].arrival + from->slack,
                           most_work + start.paid_until - start.time + from->waits_after});
    return (detour_speeds){MIN(speeds.to, from->top_speed), MIN(speeds.from, from->top_speed)};
}

/* The same for a dropoff on leg j, after a pickup on an earlier leg i. Whatever work that may save
 * is there to spend too. */
static inline detour_speeds speeds_for_dropoff(const cost_terms *terms, const route *vehicle,
                                               uint32_t i, uint32_t j, karri_time most_work)
{
    const stop *stops = vehicle->stops.items, *from = &stops[j];
    if (!terms->traffic || from->leg == LEG_OPEN)
        return (detour_speeds){terms->top_speed, terms->top_speed};
    const leg_origin start = {from->departure, from->departure + from->drive, from->vertex};
    const karri_time saved = most_shortening(terms, vehicle, i) + stops[i].waits_after;
    return (detour_speeds){MIN(terms->top_speed, from->top_speed),
                           speeds_on_leg(terms, vehicle, j, start, most_work + saved).from};
}

#endif

/* The bounds of lib/plan/bounds.h turned round: how long a drive may be, if an insertion with it is
 * to cost no more than a ceiling. Measuring a drive takes less work the lower its limit is.
 *
 * Each limit takes a bound for a drive of 0, and the least rate at which that bound grows with the
 * drive. A limit is negative if even no drive is too dear, and at most UNREACHED. */
#ifndef LIB_PLAN_LIMITS_H
#define LIB_PLAN_LIMITS_H

#include "lib/plan/bounds.h"

static inline int32_t as_limit(karri_time longest)
{
    return (int32_t)clamp(longest, -1, UNREACHED);
}

/* The longest time that `spare` pays for at a rate, which may be 0. */
static inline int32_t affordable_time(karri_cost spare, int64_t rate)
{
    if (spare < 0)
        return -1;
    return spare >= rate * UNREACHED ? UNREACHED : (int32_t)(spare / rate);
}

static inline int32_t affordable_work(karri_cost spare)
{
    return affordable_time(spare, VEHICLE_WEIGHT);
}

/* The most work that any insertion can add. */
static inline int32_t work_budget(const cost_terms *terms, dropoff_times onward, karri_cost ceiling)
{
    return affordable_work(ceiling - bound_any_ride(terms, earliest_pickup(terms), 0, onward));
}

/* When a vehicle is done at the latest, if all of its time from `start` on is paid for. */
static inline karri_time latest_finish(karri_time start, karri_cost ceiling)
{
    return start + ceiling / VEHICLE_WEIGHT;
}

/* What each unit of delay on leg i costs the riders whom it reaches in full. */
static inline int64_t others_rate(const cost_terms *terms, const route *vehicle, uint32_t i)
{
    const stop *stops = vehicle->stops.items;
    const stop *reached = &stops[MIN(i + stops[i].run, last_stop(vehicle))];
    return riders_cost(terms, stops[i].dropoffs_after - reached->dropoffs_after);
}

/* The drive to a pickup on an open leg, for a vehicle that is free at `free_at` and could leave a
 * pickup where it stands at `leaves`. A vehicle that is early for a booking delays no rider. */
static inline int32_t approach_limit(const cost_terms *terms, karri_time free_at, karri_time leaves,
                                     dropoff_times onward, karri_cost ceiling)
{
    const bool is_early = terms->booked && leaves < terms->sets_out;
    const boarding here = {.time = is_early ? terms->sets_out : leaves, .busy = leaves};
    return affordable_time(ceiling - bound_by_work(terms, free_at, here, onward),
                           is_early ? VEHICLE_WEIGHT : joint_rate(terms));
}

/* What open_dropoff_cost() charges for the way onward before penalties, as a drive, rounded up. */
static inline int64_t onward_as_drive(const cost_terms *terms, dropoff_times onward)
{
    return MAX(onward.weighted,
               drive_costing(&terms->weights, dropoff_cost_apart(terms, onward)) + 1);
}

/* The drive to a pickup on leg i, which is paid for, given a lower bound on the drive on to its
 * end. The terms are those of bound_boarding(), without the floors that would keep them from
 * growing. */
static inline int32_t detour_limit(const cost_terms *terms, const route *vehicle, uint32_t i,
                                   karri_time paid_until, karri_time leaves, int32_t least_drive_on,
                                   dropoff_times onward, karri_cost ceiling)
{
    const stop *from = &vehicle->stops.items[i];
    const karri_time arrival = leaves + least_drive_on, delay = arrival - from[1].arrival;
    const karri_cost by_detour = work_cost(arrival - paid_until - from->waits_after) +
                                 bound_any_ride(terms, leaves, 0, onward);
    const karri_cost by_work = bound_by_work(terms, paid_until + from->work_after,
                                             (boarding){.time = leaves, .busy = leaves}, onward);
    const karri_cost spare = ceiling - MAX(by_detour, by_work);
    const int64_t others = others_rate(terms, vehicle, i);
    const int32_t alone = affordable_time(spare, joint_rate(terms));
    const int32_t shared =
        affordable_time(spare - others * MAX(delay, -UNREACHED), joint_rate(terms) + others);
    return MIN(as_limit(from->slack - delay), MIN(alone, delay < -UNREACHED ? UNREACHED : shared));
}

/* The drive to the end of leg i, which is paid for, from a place that is left at `leaves` or later,
 * after a pickup that is left at `boards` or later. */
static inline int32_t drive_on_limit(const cost_terms *terms, const stop *from,
                                     karri_time paid_until, karri_time boards, karri_time leaves,
                                     dropoff_times onward, karri_cost ceiling)
{
    const karri_cost spare =
        ceiling - bound_any_ride(terms, MAX(boards, earliest_pickup(terms)), 0, onward);
    const karri_time by_cost = latest_finish(paid_until + from->waits_after, spare);
    return as_limit(MIN(from[1].arrival + from->slack, by_cost) - leaves);
}

/* The drive from stop j to a new stop for the dropoff. */
static inline int32_t dropoff_limit(const cost_terms *terms, const route *vehicle, uint32_t j,
                                    progress so_far, karri_cost ceiling)
{
    const stop *before = &vehicle->stops.items[j];
    const bool is_open = before->leg == LEG_OPEN;
    const dropoff_times here = {.vehicle_drive = is_open ? 0 : least_drive_along(terms, before)};
    const karri_cost spare = ceiling - bound_new_dropoff(terms, vehicle, j, so_far, here);
    if (is_open)
        return affordable_time(spare, joint_rate(terms));
    const int32_t by_cost = affordable_time(spare, terms->weights.trip);
    return MIN(by_cost, as_limit(before[1].arrival + before->slack - so_far.time -
                                 terms->dropoff_stop_time));
}

#endif

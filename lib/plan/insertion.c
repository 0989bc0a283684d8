#include "lib/plan/insertion.h"

#include <string.h>

/* The new route, as far as it has been driven in thought. */
typedef struct trial_run {
    const cost_terms *terms;
    const route *vehicle;
    stop_delay *delays; /* NULL if no one asks */
    karri_time clock;   /* on leaving the latest stop */
    karri_time work, dropoff_delays;
    bool allowed;
} trial_run;

static void leave_stop(trial_run *run, uint32_t k, karri_time late_in, karri_time departure)
{
    const stop *at = &run->vehicle->stops.items[k];
    const karri_time late_out = departure - at->departure;
    run->clock = departure;
    run->work += late_out - late_in;
    run->dropoff_delays += late_in * (at[-1].dropoffs_after - at->dropoffs_after);
    if (run->delays)
        run->delays[k] = (stop_delay){(int32_t)late_in, (int32_t)MIN(late_out, INT32_MAX)};
}

/* Drives on from the latest stop. Returns the leg, which has no meaning once a rule is broken. */
static timed_leg drive(trial_run *run, int32_t length, karri_time opens)
{
    const traffic *speeds = run->terms->traffic;
    run->allowed &= is_drivable(speeds, length);
    return time_leg(speeds, run->clock, run->allowed ? length : 0, opens);
}

/* Drives to old stop k in place of its old leg, and returns how late it is reached. No stop gets
 * earlier. The slack stands for every limit from there on, but for the max_ride of those who have
 * yet to board. */
static karri_time reach_stop(trial_run *run, uint32_t k, int32_t length)
{
    const stop *before = &run->vehicle->stops.items[k - 1];
    const timed_leg leg = drive(run, length, before[1].arrival);
    const karri_time late = leg.arrival - before[1].arrival;
    run->work += before->leg == LEG_OPEN ? 0 : leg.drive - before->drive;
    run->allowed &= late <= before->slack;
    return run->allowed ? late : 0;
}

static karri_time departure_if_late(const stop *at, karri_time late)
{
    return MAX(at->departure, at->arrival + late + at->stay);
}

static karri_time visit_stop(trial_run *run, uint32_t k, int32_t length)
{
    const karri_time late = reach_stop(run, k, length);
    leave_stop(run, k, late, departure_if_late(&run->vehicle->stops.items[k], late));
    return late;
}

static void join_pickup(trial_run *run, const insertion *where)
{
    const stop *joined = &run->vehicle->stops.items[where->i];
    run->clock = boarding_at_joined_stop(run->terms, joined, where->pickup.walk).time;
    run->work += run->clock - where->start.time;
    run->allowed &= may_leave_at(joined, run->clock);
    if (run->delays)
        run->delays[where->i].departure = (int32_t)(run->clock - joined->departure);
}

static void pick_up_at_new_stop(trial_run *run, const insertion *where)
{
    const cost_terms *terms = run->terms;
    const int32_t walk = where->pickup.walk;
    const timed_leg leg =
        drive(run, where->to_pickup, terms->booked ? opening_for(terms, walk) : 0);
    run->clock = boarding_at_new_stop(terms, leg.arrival, walk).time;
    run->work += leg.drive + run->clock - leg.arrival;
}

/* The new party may need a longer stay than the others there. */
static karri_time drop_off_at_stop(trial_run *run, uint32_t j, int32_t length)
{
    const stop *at = &run->vehicle->stops.items[j];
    const karri_time late = reach_stop(run, j, length), arrival = at->arrival + late;
    leave_stop(run, j, late,
               MAX(departure_if_late(at, late), arrival + run->terms->dropoff_stop_time));
    run->allowed &= may_leave_at(at, run->clock);
    return arrival;
}

static karri_time drop_off_at_new_stop(trial_run *run, const insertion *where)
{
    const timed_leg leg = drive(run, where->to_dropoff, 0);
    run->clock = leg.arrival + run->terms->dropoff_stop_time;
    run->work += leg.drive + run->terms->dropoff_stop_time;
    return leg.arrival;
}

/* Carries the rider from the pickup to the dropoff, and returns the time of reaching that. */
static karri_time carry(trial_run *run, const insertion *where, bool joins_dropoff)
{
    const stop *stops = run->vehicle->stops.items;
    for (uint32_t k = where->i + 1; k <= where->j; k++) {
        const int32_t length = k == where->i + 1 ? where->from_pickup : stops[k - 1].length;
        if (k == where->j && joins_dropoff)
            return drop_off_at_stop(run, k, length);
        visit_stop(run, k, length);
    }
    return drop_off_at_new_stop(run, where);
}

/* Follows the delay from the dropoff until it is used up. In traffic it may grow or shrink on each
 * leg. */
static void finish_route(trial_run *run, uint32_t j, int32_t length)
{
    const route *vehicle = run->vehicle;
    const stop *stops = vehicle->stops.items;
    const uint32_t last = last_stop(vehicle);
    if (j == last) {
        run->allowed &= run->clock <= open_leg_closes(vehicle, last);
    } else if (!run->delays && stops[j].waits_after == 0 && !run->terms->traffic) {
        run->dropoff_delays +=
            ripple_to(stops, j, last, reach_stop(run, j + 1, length)).dropoff_delays;
    } else {
        for (uint32_t k = j + 1; k <= last && visit_stop(run, k, length) > 0; k++)
            length = stops[k].length;
    }
}

/* A ride that is above its limit already may stay as long as it is. */
static bool keeps_ride_limits(const route *vehicle, const stop_delay *delays)
{
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        if (each->aboard || each->trip.max_ride == NO_RIDE_LIMIT)
            continue;
        const ride_times times = planned_times(vehicle, each);
        const karri_time longer =
            (karri_time)delays[each->dropoff_stop].arrival - delays[each->pickup_stop].departure;
        if (longer > MAX(each->trip.max_ride - (times.dropoff - times.pickup), 0))
            return false;
    }
    return true;
}

insertion_price price_insertion(const cost_terms *terms, const route *vehicle,
                                const insertion *where, stop_delay *delays)
{
    /* Of a first leg that is under way, only the rest is replaced. */
    const karri_time driven =
        paid_drive(&vehicle->stops.items[where->i]) - (where->start.paid_until - where->start.time);
    trial_run run = {terms, vehicle, .clock = where->start.time, .work = driven, .allowed = true};
    if (vehicle->limited_rides > 0)
        run.delays = memset(delays, 0, vehicle->stops.count * sizeof *delays);
    const bool joins = dropoff_joins(vehicle, where->i, where->j, where->dropoff.vertex);
    (where->joins_pickup ? join_pickup : pick_up_at_new_stop)(&run, where);
    ride_times times = {.pickup = run.clock};
    times.dropoff = carry(&run, where, joins);
    finish_route(&run, where->j,
                 joins ? vehicle->stops.items[where->j].length : where->from_dropoff);

    const bool too_long =
        terms->max_ride != NO_RIDE_LIMIT && times.dropoff - times.pickup > terms->max_ride;
    if (!run.allowed || too_long || (run.delays && !keeps_ride_limits(vehicle, delays)))
        return (insertion_price){NO_COST, times};
    return (insertion_price){
        work_cost(MAX(run.work, 0)) + riders_cost(terms, run.dropoff_delays) +
            pickup_cost(terms, times.pickup, where->pickup.walk) +
            trip_cost(terms, times.dropoff + where->dropoff.walk, where->dropoff.walk),
        times};
}

/* Adds a stop after stop k, and returns its place. */
static uint16_t add_stop(route *vehicle, uint32_t k, uint32_t vertex, int32_t to, int32_t from)
{
    stop *added = route_insert_stop(vehicle, k + 1, vertex);
    added[-1].length = to;
    added->length = from;
    return (uint16_t)(k + 1);
}

void route_insert_ride(route *vehicle, const insertion *where, ride *added)
{
    const bool joins = dropoff_joins(vehicle, where->i, where->j, where->dropoff.vertex);
    added->pickup_stop = (uint16_t)where->i;
    if (!where->joins_pickup) {
        added->pickup_stop =
            add_stop(vehicle, where->i, where->pickup.vertex, where->to_pickup, where->from_pickup);
        vehicle->stops.items[added->pickup_stop].opens = pickup_opening(added);
    }
    added->dropoff_stop = (uint16_t)(where->j + added->pickup_stop - where->i);
    if (!joins)
        added->dropoff_stop = add_stop(vehicle, added->dropoff_stop, where->dropoff.vertex,
                                       where->to_dropoff, where->from_dropoff);
    route_add_ride(vehicle, added);
}

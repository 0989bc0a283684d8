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

/* Drives to old stop k, and returns how late it is reached. The slack stands for every limit from
 * there on, but for the max_ride of those who have yet to board. */
static karri_time reach_stop(trial_run *run, uint32_t k, int32_t drive)
{
    const stop *before = &run->vehicle->stops.items[k - 1];
    const karri_time late = leg_delay(before, run->clock + drive);
    run->allowed &= late <= before->slack && drive < UNREACHED;
    return run->allowed ? late : 0;
}

static karri_time visit_stop(trial_run *run, uint32_t k, int32_t drive)
{
    const stop *at = &run->vehicle->stops.items[k];
    const karri_time late = reach_stop(run, k, drive);
    leave_stop(run, k, late, at->departure + MAX(late - at->wait, 0));
    return late;
}

static karri_time pick_up(trial_run *run, const insertion *where)
{
    const stop *before = &run->vehicle->stops.items[where->i];
    const int32_t walk = where->pickup.walk;
    const boarding pickup =
        where->joins_pickup
            ? boarding_at_joined_stop(run->terms, before, walk)
            : boarding_at_new_stop(run->terms, where->start.time + where->to_pickup, walk);
    run->clock = pickup.time;
    run->work = pickup.busy - where->start.paid_until;
    if (where->joins_pickup) {
        run->allowed &= may_leave_at(before, pickup.time);
        if (run->delays)
            run->delays[where->i].departure = (int32_t)(pickup.time - before->departure);
    }
    return pickup.time;
}

/* The new party may need a longer stay than the others there. */
static karri_time drop_off_at_stop(trial_run *run, uint32_t j, int32_t drive)
{
    const stop *at = &run->vehicle->stops.items[j];
    const karri_time late = reach_stop(run, j, drive), arrival = at->arrival + late;
    leave_stop(run, j, late,
               MAX(at->departure + MAX(late - at->wait, 0), arrival + run->terms->stop_time));
    run->allowed &= may_leave_at(at, run->clock);
    return arrival;
}

static karri_time drop_off_at_new_stop(trial_run *run, const insertion *where)
{
    const stop *before = &run->vehicle->stops.items[where->j];
    const karri_time arrival = run->clock + where->to_dropoff;
    run->clock = arrival + run->terms->stop_time;
    run->work += where->to_dropoff + run->terms->stop_time +
                 (before->leg == LEG_OPEN ? 0 : where->from_dropoff) -
                 (where->j > where->i ? paid_drive(before) : 0);
    return arrival;
}

/* Carries the rider from the pickup to the dropoff, and returns the time of reaching that. */
static karri_time carry(trial_run *run, const insertion *where, bool joins_dropoff)
{
    const stop *stops = run->vehicle->stops.items;
    if (where->j > where->i)
        run->work += where->from_pickup;
    for (uint32_t k = where->i + 1; k <= where->j; k++) {
        const int32_t drive = k == where->i + 1 ? where->from_pickup : stops[k - 1].drive;
        if (k == where->j && joins_dropoff)
            return drop_off_at_stop(run, k, drive);
        visit_stop(run, k, drive);
    }
    return drop_off_at_new_stop(run, where);
}

/* Follows the delay from the dropoff until it is used up. */
static void finish_route(trial_run *run, uint32_t j, int32_t drive)
{
    const route *vehicle = run->vehicle;
    const stop *stops = vehicle->stops.items;
    const uint32_t last = last_stop(vehicle);
    if (j == last) {
        run->allowed &= run->clock <= open_leg_closes(vehicle, last);
    } else if (!run->delays && stops[j].waits_after == 0) {
        run->dropoff_delays +=
            ripple_to(stops, j, last, reach_stop(run, j + 1, drive)).dropoff_delays;
    } else {
        for (uint32_t k = j + 1; k <= last && visit_stop(run, k, drive) > 0; k++)
            drive = stops[k].drive;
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
    trial_run run = {.terms = terms, .vehicle = vehicle, .allowed = true};
    if (vehicle->limited_rides > 0)
        run.delays = memset(delays, 0, vehicle->stops.count * sizeof *delays);
    const bool joins = dropoff_joins(vehicle, where->i, where->j, where->dropoff.vertex);
    ride_times times;
    times.pickup = pick_up(&run, where);
    times.dropoff = carry(&run, where, joins);
    finish_route(&run, where->j,
                 joins ? vehicle->stops.items[where->j].drive : where->from_dropoff);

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
    added[-1].drive = to;
    added->drive = from;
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

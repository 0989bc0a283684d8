#include "lib/fleet/clock.h"

#include "ch/base/invariant.h"
#include "lib/plan/timing.h"

/* Whether it has been told to turn off at stop 0 and hold there. */
static bool rolls_to_hold(const route *vehicle)
{
    return !vehicle->moving && hold_after(vehicle->stops.items) > 0;
}

/* From its departure on, a vehicle at rest is free, and so indexed differently. */
static karri_time next_moment_parked(const karri_fleet *fleet, const route *vehicle)
{
    const stop *here = vehicle->stops.items;
    if (here->departure > fleet->now || vehicle->moving)
        return here->departure;
    if (vehicle->stops.count > 1)
        return sets_off(here);
    return vehicle->closed || vehicle->end == KARRI_NEVER ? KARRI_NEVER : vehicle->end + 1;
}

karri_time clock_next_moment(const karri_fleet *fleet, const route *vehicle)
{
    /* When the host drives, an arrival or a departure needs attention only once it is overdue. */
    const karri_time overdue = fleet->host_drives ? 1 : 0;
    const stop *here = vehicle->stops.items;
    if (vehicle->phase == PARKED)
        return next_moment_parked(fleet, vehicle);
    if (vehicle->phase == DWELLING)
        return here->departure + overdue;
    if (vehicle->moving)
        return vehicle->move.arrival + overdue;
    return rolls_to_hold(vehicle) ? here->departure : here[1].arrival + overdue;
}

void clock_set_timer(karri_fleet *fleet, uint32_t slot)
{
    const route *vehicle = fleet_route(fleet, slot);
    timers_set(&fleet->timers, (timer){clock_next_moment(fleet, vehicle), vehicle->number, slot});
}

void clock_set_off(karri_fleet *fleet, route *vehicle, karri_time time, load aboard)
{
    vehicle->phase = UNDER_WAY;
    vehicle->told_holding = false;
    record_event(fleet, vehicle, KARRI_EVENT_DEPARTED, time, 0, aboard);
}

/* What a vehicle does once it is free at stop 0, with its route timed from there. */
static void go_on(karri_fleet *fleet, route *vehicle)
{
    const stop *here = vehicle->stops.items;
    vehicle->phase = PARKED;
    if (vehicle->stops.count == 1)
        record_idle(fleet, vehicle, here->departure);
    else if (hold_after(here) > 0)
        record_holding(fleet, vehicle, here->departure);
    else
        clock_set_off(fleet, vehicle, here->departure, here->load);
}

static void end_move(karri_fleet *fleet, uint32_t slot)
{
    route *vehicle = &fleet->vehicles.items[slot];
    vehicle->moving = false;
    route_set_start(vehicle, (anchor){vehicle->move.arrival, vehicle->move.target});
    vehicle->stops.items[0].length = vehicle->move.onward;
    route_retime(vehicle);
    record_event(fleet, vehicle, KARRI_EVENT_ARRIVED, vehicle->move.arrival, 0, (load){0});
    go_on(fleet, vehicle);
    route_keep_ride_limits(vehicle); /* a host may have reported it early */
    fleet_publish(fleet, slot);
}

static void alight(karri_fleet *fleet, route *vehicle, load aboard)
{
    stop *here = vehicle->stops.items;
    for (size_t r = 0; here->dropoffs > 0;) {
        const ride *each = &vehicle->rides.items[r];
        if (each->dropoff_stop > 0) {
            r++;
            continue;
        }
        aboard = load_minus(aboard, each->trip.load);
        record_ride_event(fleet, vehicle, KARRI_EVENT_ALIGHTED, here->arrival, each, aboard);
        id_map_remove_ride(&fleet->ride_slots, key_of(&each->trip));
        if (each->trip.part != KARRI_WHOLE_RIDE)
            journey_note_alighted(&fleet->journeys, key_of(&each->trip), here->arrival);
        route_remove_ride(vehicle, r);
        here->dropoffs--;
    }
}

/* No time changes, so the route needs no re-timing. */
static void reach_stop(karri_fleet *fleet, uint32_t slot, karri_time time)
{
    route *vehicle = &fleet->vehicles.items[slot];
    const load aboard = vehicle->stops.items[0].load;
    route_remove_stop(vehicle, 0);
    stop *here = vehicle->stops.items;
    here->arrival = time;
    vehicle->phase = DWELLING;
    record_event(fleet, vehicle, KARRI_EVENT_ARRIVED, time, 0, aboard);
    if (here->kind == STOP_BREAK)
        record_event(fleet, vehicle, KARRI_EVENT_BREAK_STARTED, time, here->break_id, aboard);
    else
        alight(fleet, vehicle, aboard);
    fleet_log_change(fleet, slot);
    clock_set_timer(fleet, slot);
}

static void board(karri_fleet *fleet, route *vehicle, karri_time time)
{
    load aboard = route_load(vehicle);
    uint32_t boardings = vehicle->stops.items[0].boardings;
    bool limited = false;
    for (ride *each = vehicle->rides.items; boardings > 0; each++) {
        if (each->aboard || each->pickup_stop > 0)
            continue;
        each->aboard = true;
        each->untold.pickup += time - each->published.pickup;
        each->published.pickup = time;
        limited |= each->trip.max_ride != NO_RIDE_LIMIT;
        aboard = load_plus(aboard, each->trip.load);
        record_ride_event(fleet, vehicle, KARRI_EVENT_BOARDED, time, each, aboard);
        boardings--;
    }
    if (limited)
        route_count_rides(vehicle);
}

/* Whether all that changed since the route was timed is its stop 0. */
static bool tail_is_timed(const route *vehicle)
{
    return vehicle->timed_tail >= last_stop(vehicle);
}

/* Returns whether the route was re-timed. */
static bool end_stay(karri_fleet *fleet, route *vehicle, karri_time time)
{
    const stop *here = vehicle->stops.items;
    if (here->kind == STOP_BREAK) {
        record_event(fleet, vehicle, KARRI_EVENT_BREAK_ENDED, time, here->break_id, here->load);
        vehicle->breaks--;
    } else {
        board(fleet, vehicle, time);
    }
    const bool as_planned = time == here->departure && tail_is_timed(vehicle);
    route_set_start(vehicle, (anchor){time, here->vertex});
    vehicle->phase = PARKED;
    if (!as_planned)
        route_retime(vehicle);
    go_on(fleet, vehicle);
    return !as_planned;
}

void clock_end_stay(karri_fleet *fleet, route *vehicle, karri_time time)
{
    (void)end_stay(fleet, vehicle, time);
}

/* Driving on within a tour, as planned, changes nothing that an index or a rider needs to know. */
static void leave_stop(karri_fleet *fleet, uint32_t slot)
{
    route *vehicle = &fleet->vehicles.items[slot];
    const stop *here = vehicle->stops.items;
    const bool within_tour = here->kind == STOP_RIDERS && here->leg == LEG_IN_TOUR;
    if (end_stay(fleet, vehicle, here->departure) || !within_tour)
        fleet_publish(fleet, slot);
    else
        clock_set_timer(fleet, slot);
}

/* Puts a vehicle that is under way at the end of its leg or move. */
static void pin_arrival(route *vehicle, karri_time time)
{
    route_set_start(vehicle, (anchor){time, next_target(vehicle)});
    vehicle->stops.items[0].length = vehicle->moving ? vehicle->move.onward : 0;
    vehicle->move.arrival = time;
    vehicle->path.count = 0;
}

void clock_arrive_now(karri_fleet *fleet, uint32_t slot)
{
    route *vehicle = &fleet->vehicles.items[slot];
    route_note_report(vehicle, next_target(vehicle));
    pin_arrival(vehicle, fleet->now);
    if (vehicle->moving) {
        end_move(fleet, slot);
        return;
    }
    reach_stop(fleet, slot, fleet->now);
    route_mark(vehicle, 0);
    route_retime(vehicle);
    route_keep_ride_limits(vehicle);
    fleet_publish(fleet, slot);
}

/* It becomes free, starts to hold, sets off, or its shift ends. */
static void attend_parked(karri_fleet *fleet, route *vehicle, karri_time moment)
{
    const stop *here = vehicle->stops.items;
    route_mark(vehicle, 0);
    if (vehicle->stops.count == 1 && !vehicle->moving)
        return;
    if (!vehicle->moving && moment < sets_off(here)) {
        record_holding(fleet, vehicle, moment);
        return;
    }
    route_set_start(vehicle, (anchor){moment, here->vertex});
    clock_set_off(fleet, vehicle, moment, here->load);
}

/* How long an overdue report is expected to take yet, which is also when its route is next timed.
 * That is no time at all, unless many are overdue, as when a radio network is down: timing them all
 * at each tick would then cost far more than the requests do. A vehicle that has only just fallen
 * due gets no such time, since a host moves the clock before it makes a step's reports. */
static karri_time patience(const karri_fleet *fleet, const route *vehicle, karri_time due)
{
    enum { RETIMED_A_SECOND = 32, LONGEST_STEP = 60 * KARRI_SECOND };
    const bool is_known = vehicle->overdue_since > 0;
    const karri_time so_far = fleet->now - (is_known ? vehicle->overdue_since : due);
    const karri_time share = fleet->overdue_count / RETIMED_A_SECOND * KARRI_SECOND;
    return share > 0 && (is_known || so_far >= LONGEST_STEP) ? MAX(share, so_far) : 0;
}

/* The host's report is overdue, so the route is timed from when that is now expected. */
static void await_report(karri_fleet *fleet, route *vehicle, karri_time due)
{
    const karri_time expected = fleet->now + patience(fleet, vehicle, due);
    if (vehicle->overdue_since == 0)
        vehicle->overdue_since = due;
    if (vehicle->phase == DWELLING) {
        vehicle->stops.items[0].held_until = expected;
        route_mark(vehicle, 0);
    } else {
        pin_arrival(vehicle, expected);
    }
}

static void attend(karri_fleet *fleet, timer due)
{
    route *vehicle = &fleet->vehicles.items[due.slot];
    if (vehicle->phase == PARKED) {
        attend_parked(fleet, vehicle, due.time);
        fleet_publish(fleet, due.slot);
    } else if (vehicle->phase == UNDER_WAY && rolls_to_hold(vehicle)) {
        go_on(fleet, vehicle);
        route_mark(vehicle, 0);
        fleet_publish(fleet, due.slot);
    } else if (fleet->host_drives) {
        await_report(fleet, vehicle, due.time);
        fleet_publish(fleet, due.slot);
    } else if (vehicle->phase == DWELLING) {
        leave_stop(fleet, due.slot);
    } else if (vehicle->moving) {
        end_move(fleet, due.slot);
    } else {
        reach_stop(fleet, due.slot, due.time);
    }
}

/* In a large fleet each vehicle is a chain of cache misses, and this lets the chains overlap. */
static void prefetch_due(const karri_fleet *fleet)
{
    enum { MOST = 16 };
    uint32_t slots[MOST];
    const size_t due = timers_list_due(&fleet->timers, fleet->now, slots, MOST);
    for (size_t k = 0; k < MIN(due, MOST); k++)
        prefetch_object(fleet_route(fleet, slots[k]), sizeof(route));
    for (size_t k = 0; k < MIN(due, MOST); k++) {
        const route *vehicle = fleet_route(fleet, slots[k]);
        prefetch_object(vehicle->stops.items, 3 * sizeof(stop));
        prefetch_object(vehicle->rides.items, sizeof(ride));
    }
}

void clock_attend(karri_fleet *fleet)
{
    INVARIANT(fleet->undo.depth == 0);
    if (timers_due(&fleet->timers, fleet->now))
        prefetch_due(fleet);
    for (const timer *due = NULL; (due = timers_due(&fleet->timers, fleet->now));) {
        fleet->events.present = due->time;
        attend(fleet, *due);
    }
    fleet->events.present = fleet->now;
}

bool clock_advance(karri_fleet *fleet, karri_time time)
{
    if (time == fleet->now)
        return true;
    if (!fleet_reserve_events(fleet, 0))
        return false;
    fleet->revision++;
    fleet->now = time;
    clock_attend(fleet);
    return true;
}

#include "lib/fleet/reports.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/plan/timing.h"

#include <inttypes.h>

/* Starts the first leg or the move of a vehicle that does not dwell anew. */
static karri_status carry_on_from(editor edit, uint32_t slot, anchor start)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    const editor silent = {edit.fleet, edit.road, NULL};
    const bool stops_follow = vehicle->stops.count > 1;
    if (vehicle->moving) {
        const bool was_within_shift = vehicle->move.arrival <= vehicle->end;
        const karri_status status =
            edit_start_move(stops_follow ? silent : edit, vehicle, start, vehicle->move.target);
        /* A move ends if the roads cut it short of a stop, or if it would now outlast the shift. */
        const bool is_cut = status == KARRI_ERR_UNREACHABLE && stops_follow;
        if (status != KARRI_OK && !is_cut)
            return status == KARRI_ERR_NOMEM ? FAIL_NOMEM(edit.error) : status;
        if (is_cut || (was_within_shift && vehicle->move.arrival > vehicle->end &&
                       vehicle->move.target != start.vertex))
            edit_restart(vehicle, start);
    } else {
        route_set_start(vehicle, start);
        vehicle->stops.items[0].length = UNMEASURED;
    }
    return edit_finish(edit, slot);
}

/* The clock had the vehicle at its stop, but it is not there. Those who were to board still wait,
 * so the stop lies ahead again. */
static void leave_without_riders(karri_fleet *fleet, route *vehicle, anchor seen)
{
    clock_set_off(fleet, vehicle, fleet->now, route_load(vehicle));
    vehicle->stops.items[0].held_until = 0;
    route_insert_stop(vehicle, 0, seen.vertex);
    route_set_start(vehicle, seen);
    route_count_rides(vehicle);
}

/* A driver's break goes on wherever the vehicle is, since one position may be a stray. */
static karri_status stay_at(editor edit, uint32_t slot, anchor seen)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    stop *here = vehicle->stops.items;
    if (here->vertex != seen.vertex)
        here->length = UNMEASURED;
    here->vertex = seen.vertex;
    here->held_until = seen.time;
    route_mark(vehicle, 0);
    return edit_finish(edit, slot);
}

static karri_status place_vehicle(editor edit, uint32_t slot, anchor seen)
{
    karri_fleet *fleet = edit.fleet;
    const bool dwells = fleet_route(fleet, slot)->phase == DWELLING;
    route *vehicle = transaction_edit(fleet, slot, dwells ? 1 : 0, 0);
    if (!vehicle || !fleet_reserve_events(fleet, 0))
        return FAIL_NOMEM(edit.error);
    stop *here = vehicle->stops.items;
    seen.time = MAX(seen.time, vehicle->start);
    route_note_report(vehicle, seen.vertex);
    if (!dwells)
        return carry_on_from(edit, slot, seen);
    if (here->vertex == seen.vertex || (here->kind == STOP_BREAK && !fleet->host_drives))
        return stay_at(edit, slot, seen);
    if (fleet->host_drives)
        return FAIL(edit.error, KARRI_ERR_STATE,
                    "vehicle %" PRIu64 " dwells at another node; report its departure first",
                    vehicle->id);
    if (here->boardings > 0)
        leave_without_riders(fleet, vehicle, seen);
    else
        clock_end_stay(fleet, vehicle, fleet->now);
    return carry_on_from(edit, slot, seen);
}

karri_status report_position(editor edit, uint32_t slot, anchor seen)
{
    TRY(place_vehicle(edit, slot, seen));
    edit_keep_ride_limits(edit, slot);
    return KARRI_OK;
}

static karri_status remeasure(editor edit, ch_query *old_road, uint32_t slot)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    const anchor start = vehicle_position(vehicle, old_road, edit.fleet->now);
    vehicle->traffic = edit.fleet->traffic;
    for (size_t k = 0; k < vehicle->stops.count; k++)
        vehicle->stops.items[k].length = UNMEASURED;
    route_mark(vehicle, last_stop(vehicle));
    if (vehicle->phase == DWELLING)
        return edit_finish(edit, slot);
    vehicle->diverted = vehicle->phase == UNDER_WAY;
    return carry_on_from(edit, slot, start);
}

karri_status report_travel_times(editor edit, ch_query *old_road)
{
    const karri_fleet *fleet = edit.fleet;
    uint32_t *slots = fleet_ordered_slots(fleet);
    karri_status status = slots ? KARRI_OK : FAIL_NOMEM(edit.error);
    for (size_t k = 0; status == KARRI_OK && k < fleet->vehicle_slots.count; k++)
        if (next_target(fleet_route(fleet, slots[k])) != NO_VERTEX)
            status = remeasure(edit, old_road, slots[k]);
    memory_release(&fleet->memory, slots);
    return status;
}

static void swap_traffic(karri_fleet *fleet, traffic **other)
{
    traffic *own = fleet->traffic;
    fleet->traffic = *other;
    *other = own;
}

karri_status report_traffic(editor edit, traffic **speeds)
{
    karri_fleet *fleet = edit.fleet;
    swap_traffic(fleet, speeds);
    transaction_begin(fleet);
    const karri_status status =
        transaction_end(fleet, report_travel_times(edit, edit.road), edit.error);
    if (status != KARRI_OK) {
        swap_traffic(fleet, speeds);
        return status;
    }
    for (size_t slot = 0; slot < fleet->vehicles.count; slot++)
        fleet->vehicles.items[slot].traffic = fleet->traffic;
    fleet->revision++;
    return KARRI_OK;
}

static karri_status begin_step(karri_fleet *fleet, karri_error *error)
{
    if (!fleet->host_drives)
        return FAIL(error, KARRI_ERR_STATE,
                    "arrivals and departures follow the clock unless the "
                    "dispatcher has the flag KARRI_HOST_DRIVES");
    return fleet_reserve_events(fleet, 0) ? KARRI_OK : FAIL_NOMEM(error);
}

karri_status report_arrival(karri_fleet *fleet, uint32_t slot, karri_error *error)
{
    TRY(begin_step(fleet, error));
    route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->phase == DWELLING || next_target(vehicle) == NO_VERTEX ||
        fleet->now < vehicle->start)
        return FAIL(error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is not under way", vehicle->id);
    /* Setting off needs no report, so the plan may still have it at rest. */
    if (vehicle->phase == PARKED)
        clock_set_off(fleet, vehicle, fleet->now, vehicle->stops.items[0].load);
    clock_arrive_now(fleet, slot);
    clock_attend(fleet);
    return KARRI_OK;
}

karri_status report_departure(karri_fleet *fleet, uint32_t slot, karri_error *error)
{
    TRY(begin_step(fleet, error));
    route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->phase != DWELLING)
        return FAIL(error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is not at a stop", vehicle->id);
    route_note_report(vehicle, vehicle->last_seen);
    clock_end_stay(fleet, vehicle, fleet->now);
    route_keep_ride_limits(vehicle);
    fleet_publish(fleet, slot);
    clock_attend(fleet);
    return KARRI_OK;
}

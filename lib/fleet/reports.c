#include "lib/fleet/reports.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/fleet/edits.h"

#include <inttypes.h>

/* The clock had the vehicle at its stop, but it is not there. Those who were to board still wait,
 * so the stop lies ahead again. */
static karri_status return_to_stop(karri_fleet *fleet, ch_query *road, uint32_t slot, anchor seen,
                                   karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    int32_t drive = 0;
    TRY(edit_measure(fleet, road, vehicle, seen.vertex, vehicle->stops.items[0].vertex, &drive,
                     error));
    if (!route_reserve(vehicle, &fleet->memory, 1, 0))
        return FAIL_NOMEM(error);
    clock_depart_early(fleet, slot);
    route_insert_stop(vehicle, 0, seen.vertex);
    edit_restart(vehicle, seen, drive);
    fleet_replan(fleet, slot);
    return KARRI_OK;
}

static karri_status carry_on_from(karri_fleet *fleet, ch_query *road, uint32_t slot, anchor seen,
                                  karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    int32_t drive = 0;
    if (next_target(vehicle) != NO_VERTEX)
        TRY(edit_measure(fleet, road, vehicle, seen.vertex, next_target(vehicle), &drive, error));
    if (vehicle->phase == DWELLING && !clock_depart(fleet, slot, fleet->now))
        return KARRI_OK;
    edit_restart(vehicle, seen, drive);
    fleet_replan(fleet, slot);
    return KARRI_OK;
}

karri_status report_position(karri_fleet *fleet, ch_query *road, uint32_t slot, anchor seen,
                             karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    const stop *here = &vehicle->stops.items[0];
    seen.time = MAX(seen.time, vehicle->start);
    if (vehicle->phase != DWELLING)
        return carry_on_from(fleet, road, slot, seen, error);
    if (here->vertex == seen.vertex) {
        vehicle->held_until = seen.time;
        fleet_replan(fleet, slot);
        return KARRI_OK;
    }
    if (fleet->rules.host_drives)
        return FAIL(error, KARRI_ERR_STATE,
                    "vehicle %" PRIu64 " dwells at another node; report its departure first",
                    vehicle->id);
    return here->boardings > 0 ? return_to_stop(fleet, road, slot, seen, error)
                               : carry_on_from(fleet, road, slot, seen, error);
}

static karri_status check_report(const karri_fleet *fleet, const route *vehicle,
                                 vehicle_phase phase, karri_error *error)
{
    if (!fleet->rules.host_drives)
        return FAIL(error, KARRI_ERR_STATE,
                    "arrivals and departures follow the clock unless the "
                    "dispatcher has the flag KARRI_HOST_DRIVES");
    if (vehicle->phase != phase)
        return FAIL(error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is not %s", vehicle->id,
                    phase == DWELLING ? "at a stop" : "under way");
    return KARRI_OK;
}

karri_status report_arrival(karri_fleet *fleet, uint32_t slot, karri_error *error)
{
    TRY(check_report(fleet, &fleet->vehicles.items[slot], UNDER_WAY, error));
    clock_pin_arrival(fleet, slot);
    clock_arrive(fleet, slot);
    return KARRI_OK;
}

karri_status report_departure(karri_fleet *fleet, uint32_t slot, karri_error *error)
{
    TRY(check_report(fleet, &fleet->vehicles.items[slot], DWELLING, error));
    if (clock_depart(fleet, slot, fleet->now))
        fleet_replan(fleet, slot);
    return KARRI_OK;
}

/* Measures a route's legs on the new roads, and stores them if `apply` is set. */
static karri_status remeasure(karri_fleet *fleet, ch_query *old_road, ch_query *new_road,
                              uint32_t slot, bool apply, karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    stop *stops = vehicle->stops.items;
    const anchor start = vehicle_position(vehicle, old_road, fleet->now);
    for (uint32_t k = 0; k < MAX(last_stop(vehicle), 1); k++) {
        const uint32_t from = k == 0 ? start.vertex : stops[k].vertex;
        const uint32_t to = k == 0 ? next_target(vehicle) : stops[k + 1].vertex;
        int32_t drive = 0;
        TRY(edit_measure(fleet, new_road, vehicle, from, to, &drive, error));
        if (apply && k == 0 && vehicle->phase != DWELLING)
            edit_restart(vehicle, start, drive);
        else if (apply)
            stops[k].drive = drive;
    }
    if (apply)
        fleet_replan(fleet, slot);
    return KARRI_OK;
}

karri_status report_travel_times(karri_fleet *fleet, ch_query *old_road, ch_query *new_road,
                                 karri_error *error)
{
    /* A dry run first, so that a cut route changes nothing. */
    for (int apply = 0; apply <= 1; apply++)
        for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
            if (next_target(&fleet->vehicles.items[slot]) != NO_VERTEX)
                TRY(remeasure(fleet, old_road, new_road, slot, apply, error));
    return KARRI_OK;
}

#include "lib/fleet/edits.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"

#include <inttypes.h>

/* Adds a stop after stop k, and returns its place. */
static uint16_t add_stop(route *vehicle, uint32_t k, uint32_t vertex, int32_t to, int32_t from)
{
    route_insert_stop(vehicle, k + 1, vertex);
    vehicle->stops.items[k].drive = to;
    vehicle->stops.items[k + 1].drive = from;
    return (uint16_t)(k + 1);
}

static void place_ride(route *vehicle, const insertion *where, booking *added)
{
    const bool joins_dropoff = dropoff_joins(vehicle, where->i, where->j, where->dropoff_vertex);
    added->pickup_vertex = where->pickup_vertex;
    added->pickup_stop = (uint16_t)where->i;
    if (!pickup_joins(vehicle, where->i, where->pickup_vertex))
        added->pickup_stop =
            add_stop(vehicle, where->i, where->pickup_vertex, where->to_pickup, where->from_pickup);
    added->dropoff_stop = (uint16_t)(where->j + added->pickup_stop - where->i);
    if (!joins_dropoff)
        added->dropoff_stop = add_stop(vehicle, added->dropoff_stop, where->dropoff_vertex,
                                       where->to_dropoff, where->from_dropoff);
}

karri_status edit_insert(karri_fleet *fleet, const insertion *where, booking added,
                         karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[where->slot];
    if (!route_reserve(vehicle, &fleet->memory, 2, 1) ||
        !id_map_reserve(&fleet->ride_slots, &fleet->memory))
        return FAIL_NOMEM(error);
    if (where->i == 0 && vehicle->phase != DWELLING)
        route_set_start(vehicle, where->start);
    vehicle->moving = false;
    place_ride(vehicle, where, &added);
    vehicle->rides.items[vehicle->rides.count++] = added;
    id_map_add(&fleet->ride_slots, added.id, where->slot);
    fleet_replan(fleet, where->slot);
    return KARRI_OK;
}

static void drop_stop_if_unneeded(route *vehicle, ch_query *road, uint32_t k, karri_time now)
{
    if (k == 0 || route_needs_stop(vehicle, k))
        return;
    if (k == 1 && is_driving(vehicle, now))
        route_set_start(vehicle, vehicle_position(vehicle, road, now));
    route_remove_stop(vehicle, k);
    stop *before = &vehicle->stops.items[k - 1];
    if (k < vehicle->stops.count)
        before->drive = ch_distance(road, before->vertex, before[1].vertex, UNREACHED);
}

static void start_move(route *vehicle, anchor start, uint32_t target, int32_t drive)
{
    route_set_start(vehicle, start);
    vehicle->moving = true;
    vehicle->move = (move){start.time, start.time + drive, start.vertex, target};
}

/* A retiring vehicle goes when it has nothing left to do. */
static void replan_or_remove(karri_fleet *fleet, uint32_t slot)
{
    const route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->retiring && is_at_rest(vehicle))
        fleet_remove_vehicle(fleet, slot);
    else
        fleet_replan(fleet, slot);
}

karri_status edit_cancel(karri_fleet *fleet, ch_query *road, karri_id request, karri_error *error)
{
    uint32_t slot = 0;
    size_t index = 0;
    TRY(fleet_find_ride(fleet, request, &slot, &index, error));
    route *vehicle = &fleet->vehicles.items[slot];
    const booking gone = vehicle->rides.items[index];
    if (gone.aboard)
        return FAIL(error, KARRI_ERR_STATE, "request %" PRIu64 " has boarded", request);
    id_map_remove(&fleet->ride_slots, request);
    route_remove_ride(vehicle, index);
    drop_stop_if_unneeded(vehicle, road, gone.dropoff_stop, fleet->now);
    drop_stop_if_unneeded(vehicle, road, gone.pickup_stop, fleet->now);
    vehicle->held_until = MAX(vehicle->held_until, fleet->now);
    if (vehicle->phase == UNDER_WAY && vehicle->stops.count == 1)
        start_move(vehicle, leg_start(vehicle, 0, fleet->now), vehicle->stops.items[0].vertex, 0);
    replan_or_remove(fleet, slot);
    return KARRI_OK;
}

karri_status edit_retire(karri_fleet *fleet, uint32_t slot, karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->retiring)
        return FAIL(error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is retiring already", vehicle->id);
    vehicle->retiring = true;
    replan_or_remove(fleet, slot);
    return KARRI_OK;
}

karri_status edit_send(karri_fleet *fleet, ch_query *road, uint32_t slot, uint32_t target,
                       karri_error *error)
{
    route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->retiring || vehicle->phase == DWELLING || vehicle->stops.count > 1)
        return FAIL(error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is %s", vehicle->id,
                    vehicle->retiring ? "retiring" : "not idle");
    const anchor start = leg_start(vehicle, 0, fleet->now);
    int32_t drive = 0;
    TRY(edit_measure(fleet, road, vehicle, start.vertex, target, &drive, error));
    start_move(vehicle, start, target, drive);
    fleet_replan(fleet, slot);
    return KARRI_OK;
}

karri_status edit_measure(const karri_fleet *fleet, ch_query *road, const route *vehicle,
                          uint32_t from, uint32_t to, int32_t *drive, karri_error *error)
{
    *drive = ch_distance(road, from, to, UNREACHED);
    if (*drive >= UNREACHED)
        return FAIL(error, KARRI_ERR_UNREACHABLE,
                    "vehicle %" PRIu64 " has no road from node %" PRIu32 " to node %" PRIu32,
                    vehicle->id, fleet->network->node_of[from], fleet->network->node_of[to]);
    return KARRI_OK;
}

void edit_restart(route *vehicle, anchor start, int32_t drive)
{
    if (vehicle->moving) {
        start_move(vehicle, start, vehicle->move.to, drive);
    } else {
        route_set_start(vehicle, start);
        vehicle->stops.items[0].drive = drive;
    }
}

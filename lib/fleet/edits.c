#include "lib/fleet/edits.h"

#include "lib/base/errors.h"
#include "lib/plan/timing.h"

#include <inttypes.h>

static karri_status measure(editor edit, const route *vehicle, uint32_t from, uint32_t to,
                            int32_t *length)
{
    const karri_node *node = edit.fleet->network->node_of;
    *length = ch_distance(edit.road, from, to, UNREACHED);
    if (!is_drivable(vehicle->traffic, *length))
        return FAIL(edit.error, KARRI_ERR_UNREACHABLE,
                    "vehicle %" PRIu64 " has no road from node %" PRIu32 " to node %" PRIu32,
                    vehicle->id, node[from], node[to]);
    return KARRI_OK;
}

static karri_status measure_new_legs(editor edit, route *vehicle, uint32_t first)
{
    for (stop *at = &vehicle->stops.items[first]; at < &vehicle->stops.items[last_stop(vehicle)];
         at++)
        if (at->length == UNMEASURED)
            TRY(measure(edit, vehicle, at->vertex, at[1].vertex, &at->length));
    return KARRI_OK;
}

void edit_restart(route *vehicle, anchor start)
{
    vehicle->diverted |= vehicle->phase == UNDER_WAY;
    vehicle->moving = false;
    route_set_start(vehicle, start);
    vehicle->stops.items[0].length = UNMEASURED;
}

void edit_turn_off(editor edit, route *vehicle)
{
    if (vehicle->phase != DWELLING)
        edit_restart(vehicle, vehicle_position(vehicle, edit.road, edit.fleet->now));
}

/* Stop 1 may now be due too early for a move, or open too late for a vehicle that has set off. In
 * traffic one that has set off for an opening may be a moment early without it. */
static bool first_leg_is_outdated(const route *vehicle, karri_time now)
{
    const stop *here = vehicle->stops.items;
    if (vehicle->stops.count == 1)
        return false;
    if (vehicle->moving)
        return arrival_after_move(vehicle) > here[1].arrival;
    return vehicle->phase == UNDER_WAY && here->departure < now &&
           (hold_after(here) > 0 || here[1].arrival < now);
}

karri_status edit_finish(editor edit, uint32_t slot)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    stop *here = vehicle->stops.items;
    TRY(measure_new_legs(edit, vehicle, 0));
    if (vehicle->phase == UNDER_WAY && vehicle->stops.count == 1 && !vehicle->moving)
        TRY(edit_start_move(edit, vehicle, (anchor){here->departure, here->vertex}, here->vertex));
    fleet_retime(edit.fleet, slot);
    if (vehicle->phase == PARKED && is_driving(vehicle, edit.fleet->now)) {
        route_set_start(vehicle, (anchor){edit.fleet->now, here->vertex}); /* it has not set off */
        fleet_retime(edit.fleet, slot);
    }
    if (!first_leg_is_outdated(vehicle, edit.fleet->now))
        return KARRI_OK;
    /* The vehicle is found by the leg as it was when it set off. */
    here->drive = duration_from(vehicle->traffic, here->departure, here->length);
    here[1].arrival = here->departure + here->drive;
    edit_turn_off(edit, vehicle);
    route_mark(vehicle, 1);
    TRY(measure_new_legs(edit, vehicle, 0));
    fleet_retime(edit.fleet, slot);
    return KARRI_OK;
}

karri_status edit_schedule_from(editor edit, route *vehicle, uint32_t k)
{
    TRY(measure_new_legs(edit, vehicle, k));
    route_schedule_from(vehicle, k);
    return KARRI_OK;
}

karri_status check_room_for_ride(const route *vehicle, karri_error *error)
{
    if (vehicle->rides.count == KARRI_MAX_RIDES)
        return FAIL(error, KARRI_ERR_LIMIT,
                    "vehicle %" PRIu64 " is the best choice, but a route holds at most %d rides",
                    vehicle->id, KARRI_MAX_RIDES);
    return KARRI_OK;
}

karri_status edit_insert_untimed(editor edit, uint32_t slot, const insertion *where, ride added)
{
    TRY(check_room_for_ride(fleet_route(edit.fleet, slot), edit.error));
    route *vehicle = transaction_edit(edit.fleet, slot, 2, 1);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    if (where->i == 0 && vehicle->phase != DWELLING)
        edit_restart(vehicle, (anchor){where->start.time, where->start.vertex});
    route_insert_ride(vehicle, where, &added);
    return KARRI_OK;
}

karri_status edit_insert_ride(editor edit, uint32_t slot, const insertion *where, ride added)
{
    TRY(edit_insert_untimed(edit, slot, where, added));
    fleet_retime(edit.fleet, slot);
    return KARRI_OK;
}

/* The latest that edit_keep_ride_limits() might hold a party that boards at stop k. */
static karri_time latest_hold(const route *vehicle, uint32_t k)
{
    karri_time until = vehicle->stops.items[k].held_until;
    for (size_t r = 0; vehicle->limited_rides > 0 && r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        if (each->pickup_stop == k && each->trip.max_ride != NO_RIDE_LIMIT)
            until = MAX(until, each->published.pickup);
    }
    return until;
}

/* Whether stop k can be done during stop k - 1, without keeping anyone there past a promise. Those
 * who alight cannot do so at a stop that has been reached already. */
static bool are_twins(const route *vehicle, uint32_t k)
{
    const stop *second = &vehicle->stops.items[k], *first = second - 1;
    const karri_time leaves = MAX(MAX(first->arrival, first->opens) + second->stay, second->ready);
    return first->vertex == second->vertex && first->kind == STOP_RIDERS &&
           second->kind == STOP_RIDERS && second->opens <= first->departure &&
           may_leave_at(first, MAX(leaves, latest_hold(vehicle, k))) &&
           (k > 1 || second->dropoffs == 0);
}

static void merge_twins(route *vehicle, uint32_t k)
{
    stop *second = &vehicle->stops.items[k], *first = second - 1;
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        ride *each = &vehicle->rides.items[r];
        if (each->pickup_stop == k)
            each->pickup_stop--;
        if (each->dropoff_stop == k)
            each->dropoff_stop--;
    }
    const int32_t onward = second->length;
    first->held_until = MAX(first->held_until, second->held_until);
    route_remove_stop(vehicle, k);
    first->length = onward;
    route_count_rides(vehicle);
}

karri_status edit_merge_twins(editor edit, uint32_t slot)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    for (uint32_t k = 1; k < vehicle->stops.count; k++)
        while (k < vehicle->stops.count && are_twins(vehicle, k)) {
            merge_twins(vehicle, k);
            TRY(edit_finish(edit, slot));
        }
    return KARRI_OK;
}

karri_status edit_remove_stop(editor edit, uint32_t slot, uint32_t k)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    if (k == 1)
        edit_turn_off(edit, vehicle);
    route_remove_stop(vehicle, k);
    return edit_finish(edit, slot);
}

/* A stop that a party no longer boards at opens no later than those who still do need it to. */
static void release_pickup(route *vehicle, uint32_t k)
{
    stop *at = &vehicle->stops.items[k];
    karri_time needed = KARRI_NEVER;
    for (size_t r = 0; at->boardings > 0 && r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        if (!each->aboard && each->pickup_stop == k && each->trip.booked)
            needed = MIN(needed, pickup_opening(each));
    }
    at->opens = needed == KARRI_NEVER ? 0 : MIN(at->opens, needed);
    if (k > 0) /* at stop 0 it may be the host's report */
        at->held_until = 0;
}

/* The rides that stay keep their order, and the others lie after the last of them. */
static void sort_out(route *vehicle, ride_test *leaves, void *context)
{
    ride *rides = vehicle->rides.items;
    size_t kept = 0;
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        if (leaves(context, &rides[r]))
            continue;
        const ride staying = rides[r];
        rides[r] = rides[kept];
        rides[kept++] = staying;
    }
    vehicle->rides.count = kept;
}

karri_status edit_remove_rides(editor edit, uint32_t slot, ride_test *leaves, void *context)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    stop *here = vehicle->stops.items;
    const size_t had = vehicle->rides.count;
    sort_out(vehicle, leaves, context);
    route_count_rides(vehicle);
    for (size_t r = vehicle->rides.count; r < had; r++)
        if (!vehicle->rides.items[r].aboard)
            release_pickup(vehicle, vehicle->rides.items[r].pickup_stop);
    if (vehicle->phase == DWELLING)
        here->held_until = MAX(here->held_until, edit.fleet->now);
    if (!stop_is_needed(&here[1]))
        edit_turn_off(edit, vehicle);
    route_remove_unneeded_stops(vehicle);
    TRY(edit_finish(edit, slot));
    return edit_merge_twins(edit, slot);
}

static bool has_key(void *key, const ride *each)
{
    const ride_key *wanted = key;
    return each->trip.id == wanted->id && each->trip.part == wanted->part;
}

karri_status edit_remove_ride(editor edit, uint32_t slot, size_t index)
{
    ride_key key = key_of(&fleet_route(edit.fleet, slot)->rides.items[index].trip);
    return edit_remove_rides(edit, slot, has_key, &key);
}

void edit_keep_ride_limits(editor edit, uint32_t slot)
{
    route_keep_ride_limits(&edit.fleet->vehicles.items[slot]);
    fleet_retime(edit.fleet, slot);
}

karri_status edit_cancel(editor edit, uint32_t slot, size_t index)
{
    if (!transaction_drop_ride(edit.fleet,
                               key_of(&fleet_route(edit.fleet, slot)->rides.items[index].trip)))
        return FAIL_NOMEM(edit.error);
    TRY(edit_remove_ride(edit, slot, index));
    edit_keep_ride_limits(edit, slot);
    return KARRI_OK;
}

karri_status edit_retire(editor edit, uint32_t slot)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    if (vehicle->retiring)
        return FAIL(edit.error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is retiring already",
                    vehicle->id);
    vehicle->retiring = true;
    return edit_finish(edit, slot);
}

typedef struct path_copy {
    route *vehicle;
    const karri_allocator *memory;
    karri_time start;
    bool complete;
} path_copy;

static void copy_waypoint(void *context, waypoint reached)
{
    path_copy *copy = context;
    reached.distance = duration_from(copy->vehicle->traffic, copy->start, reached.distance);
    copy->complete = copy->complete && ARRAY_PUSH(copy->memory, copy->vehicle->path, reached);
}

/* The path is kept, so that finding the vehicle on it takes no query. */
karri_status edit_start_move(editor edit, route *vehicle, anchor start, uint32_t target)
{
    int32_t length = 0, onward = 0;
    TRY(measure(edit, vehicle, start.vertex, target, &length));
    if (vehicle->stops.count > 1)
        TRY(measure(edit, vehicle, target, vehicle->stops.items[1].vertex, &onward));
    path_copy copy = {vehicle, &edit.fleet->memory, start.time, true};
    vehicle->path.count = 0;
    if (start.vertex != target)
        (void)ch_visit_path(edit.road, start.vertex, target, copy_waypoint, &copy);
    if (!copy.complete)
        return FAIL_NOMEM(edit.error);
    route_set_start(vehicle, start);
    vehicle->stops.items[0].length = UNMEASURED;
    vehicle->moving = true;
    vehicle->move = (move){reach(vehicle->traffic, start.time, length), target, onward};
    return KARRI_OK;
}

bool may_be_sent(const route *vehicle, karri_time now)
{
    return !vehicle->retiring && vehicle->phase != DWELLING &&
           vehicle->stops.items[0].load.of[SEATS] == 0 &&
           (vehicle->stops.count == 1 || vehicle->moving || is_holding(vehicle, now));
}

karri_status edit_send(editor edit, uint32_t slot, uint32_t target)
{
    const karri_time now = edit.fleet->now;
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    if (!may_be_sent(vehicle, now))
        return FAIL(edit.error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is %s", vehicle->id,
                    vehicle->retiring ? "retiring" : "not idle");
    vehicle->diverted |= vehicle->phase == UNDER_WAY;
    TRY(edit_start_move(edit, vehicle, leg_start(vehicle, 0, now), target));
    if (first_leg_is_outdated(vehicle, now))
        return FAIL(edit.error, KARRI_ERR_INFEASIBLE,
                    "the move would make vehicle %" PRIu64 " late for its next stop", vehicle->id);
    if (now <= vehicle->end && vehicle->move.arrival > vehicle->end)
        return FAIL(edit.error, KARRI_ERR_INFEASIBLE,
                    "the move would end after the shift of vehicle %" PRIu64, vehicle->id);
    return edit_finish(edit, slot);
}

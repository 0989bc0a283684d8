#include "lib/fleet/shifts.h"

#include "lib/base/errors.h"
#include "lib/plan/timing.h"

#include <inttypes.h>

karri_status fail_by_violation(karri_error *error, const char *what, const route *vehicle,
                               violation broken)
{
    const char *text = violation_text(broken.reason);
    if (broken.reason == KARRI_REASON_NO_ROOM || broken.reason == KARRI_REASON_SHIFT_END)
        return FAIL(error, KARRI_ERR_INFEASIBLE, "%s: the route of vehicle %" PRIu64 " %s", what,
                    vehicle->id, text);
    return FAIL(error, KARRI_ERR_INFEASIBLE, "%s: the route of vehicle %" PRIu64 " %s %" PRIu64,
                what, vehicle->id, text, broken.subject);
}

static karri_status check_rules(editor edit, uint32_t slot, const char *what)
{
    const route *vehicle = fleet_route(edit.fleet, slot);
    const violation broken = route_find_violation(vehicle);
    return broken.reason ? fail_by_violation(edit.error, what, vehicle, broken) : KARRI_OK;
}

static karri_status insert_break(editor edit, uint32_t slot, uint32_t after,
                                 const karri_break *added)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 1, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    if (after == 0)
        edit_turn_off(edit, vehicle);
    stop *pause =
        route_insert_stop(vehicle, after + 1, edit.fleet->network->vertex_of[added->node]);
    pause->kind = STOP_BREAK;
    pause->break_id = added->id;
    pause->opens = added->earliest;
    pause->latest_arrival = added->latest;
    pause->stay = (int32_t)added->duration;
    vehicle->breaks++;
    const karri_status status = edit_finish(edit, slot);
    if (status == KARRI_ERR_UNREACHABLE)
        return FAIL(edit.error, KARRI_ERR_INFEASIBLE,
                    "the break does not fit: vehicle %" PRIu64 " has no road to it, or on from it",
                    vehicle->id);
    return status == KARRI_OK ? check_rules(edit, slot, "the break does not fit") : status;
}

/* What a break after stop k adds to the route's cost. With k = 0 the vehicle turns off, and its way
 * to where it does so is no part of that. */
static karri_status try_break(editor edit, uint32_t slot, uint32_t k, const karri_break *added,
                              const cost_weights *weights, karri_cost *cost)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return KARRI_ERR_NOMEM;
    if (k == 0) {
        edit_turn_off(edit, vehicle);
        TRY(edit_finish(edit, slot));
    }
    const karri_cost before = route_cost(vehicle, weights, edit.fleet->now);
    TRY(insert_break(edit, slot, k, added));
    *cost = route_cost(vehicle, weights, edit.fleet->now) - before;
    return KARRI_OK;
}

/* The stop after which the first of the places for a break comes. */
static uint32_t last_break_by(const route *vehicle, karri_time earliest)
{
    uint32_t k = last_stop(vehicle);
    while (k > 0 &&
           (vehicle->stops.items[k].kind != STOP_BREAK || vehicle->stops.items[k].opens > earliest))
        k--;
    return k;
}

/* Tries each place where the vehicle is empty. If none fits, the error is that of the first. */
static karri_status find_place(editor edit, uint32_t slot, const karri_break *added, uint32_t *best,
                               const cost_weights *weights)
{
    const route *vehicle = fleet_route(edit.fleet, slot);
    const uint32_t first = last_break_by(vehicle, added->earliest);
    const editor silent = {edit.fleet, edit.road, NULL};
    karri_cost least = KARRI_NEVER;
    *best = NO_SLOT;
    for (uint32_t k = first; k <= last_stop(vehicle); k++) {
        if (k > first && vehicle->stops.items[k].kind == STOP_BREAK)
            break;
        if (vehicle->stops.items[k].load.of[SEATS] > 0)
            continue;
        transaction_begin(edit.fleet);
        karri_cost cost = KARRI_NEVER;
        const karri_status status = try_break(silent, slot, k, added, weights, &cost);
        transaction_undo(edit.fleet);
        if (status == KARRI_ERR_NOMEM)
            return FAIL_NOMEM(edit.error);
        if (cost < least || *best == NO_SLOT)
            *best = k;
        least = MIN(least, cost);
    }
    return KARRI_OK;
}

karri_status edit_add_break(editor edit, uint32_t slot, const karri_break *added,
                            const cost_weights *weights)
{
    const route *vehicle = fleet_route(edit.fleet, slot);
    if (vehicle->retiring)
        return FAIL(edit.error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is retiring", vehicle->id);
    if (route_find_break(vehicle, added->id) >= 0)
        return FAIL(edit.error, KARRI_ERR_DUPLICATE,
                    "vehicle %" PRIu64 " has a break %" PRIu64 " already", vehicle->id, added->id);
    if (vehicle->breaks == KARRI_MAX_BREAKS)
        return FAIL(edit.error, KARRI_ERR_LIMIT, "a vehicle has at most %d breaks ahead",
                    KARRI_MAX_BREAKS);
    uint32_t after = 0;
    TRY(find_place(edit, slot, added, &after, weights));
    return insert_break(edit, slot, after, added);
}

static karri_status remove_break_at(editor edit, uint32_t slot, uint32_t k)
{
    edit.fleet->vehicles.items[slot].breaks--;
    TRY(edit_remove_stop(edit, slot, k));
    TRY(edit_merge_twins(edit, slot));
    edit_keep_ride_limits(edit, slot);
    return KARRI_OK;
}

karri_status edit_remove_break(editor edit, uint32_t slot, karri_id id)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    const int k = route_find_break(vehicle, id);
    if (k < 0)
        return FAIL(edit.error, KARRI_ERR_NOT_FOUND, "vehicle %" PRIu64 " has no break %" PRIu64,
                    vehicle->id, id);
    if (k > 0)
        return remove_break_at(edit, slot, (uint32_t)k);
    stop *here = vehicle->stops.items;
    here->opens = 0;
    here->stay = 0;
    here->held_until = edit.fleet->now;
    route_mark(vehicle, 0);
    TRY(edit_finish(edit, slot));
    TRY(edit_merge_twins(edit, slot));
    edit_keep_ride_limits(edit, slot);
    return KARRI_OK;
}

karri_status edit_shift_end(editor edit, uint32_t slot, karri_time end)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    const uint32_t k = last_stop(vehicle);
    stop *last = &vehicle->stops.items[k];
    const bool earlier = end < vehicle->end;
    const bool returns =
        k > 0 && last->kind == STOP_BREAK && last->stay == 0 && last->opens == vehicle->end;
    if (earlier && vehicle->moving && vehicle->move.arrival > end)
        return FAIL(edit.error, KARRI_ERR_INFEASIBLE,
                    "the shift cannot end then: the move of vehicle %" PRIu64 " is not over",
                    vehicle->id);
    vehicle->end = end;
    vehicle->former_finish = 0;
    route_mark(vehicle, k);
    if (returns && end == KARRI_NEVER)
        return remove_break_at(edit, slot, k);
    if (returns)
        last->opens = last->latest_arrival = end;
    TRY(edit_finish(edit, slot));
    return earlier ? check_rules(edit, slot, "the shift cannot end then") : KARRI_OK;
}

karri_status edit_pause(editor edit, uint32_t slot, bool paused)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    vehicle->paused = paused;
    route_mark(vehicle, last_stop(vehicle));
    return edit_finish(edit, slot);
}

karri_status edit_equipment(editor edit, uint32_t slot, const karri_vehicle *changed)
{
    static const char what[] = "the vehicle cannot be changed so";
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        const vehicle_filter *needs = &each->trip.filter;
        if (!each->aboard && !needs->is_soft && !filter_allows(needs, vehicle->id, changed->tags))
            return fail_by_violation(edit.error, what, vehicle,
                                     (violation){KARRI_REASON_NOT_ALLOWED, each->trip.id});
    }
    vehicle->capacity = load_of(changed->capacity, changed->capacities);
    vehicle->tags = changed->tags;
    route_mark(vehicle, last_stop(vehicle));
    TRY(edit_finish(edit, slot));
    return check_rules(edit, slot, what);
}

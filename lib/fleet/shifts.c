#include "lib/fleet/shifts.h"

#include "ch/base/sort.h"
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

/* A lower bound on try_break() for k > 0, or NO_COST if the break does not fit there. It leaves out
 * penalties and limits on the time aboard, and so is mostly exact. */
static karri_cost bound_break(editor edit, const route *vehicle, uint32_t k,
                              const karri_break *added, const cost_weights *weights)
{
    const traffic *speeds = vehicle->traffic;
    const stop *from = &vehicle->stops.items[k];
    const uint32_t vertex = edit.fleet->network->vertex_of[added->node];
    const bool is_last = k == last_stop(vehicle);
    const karri_time due =
        is_last || from->slack == INT32_MAX ? KARRI_NEVER : from[1].arrival + from->slack;
    if (from->departure > added->latest || added->earliest + added->duration > due)
        return NO_COST;
    const int32_t to = ch_distance(edit.road, from->vertex, vertex, UNREACHED);
    const int32_t on = is_last ? 0 : ch_distance(edit.road, vertex, from[1].vertex, UNREACHED);
    if (!is_drivable(speeds, to) || !is_drivable(speeds, on))
        return NO_COST;
    const karri_time begins = time_leg(speeds, from->departure, to, added->earliest).arrival;
    if (begins > added->latest || is_last)
        return begins > added->latest ? NO_COST : 0;
    const timed_leg onward = time_leg(speeds, begins + added->duration, on, from[1].opens);
    if (onward.arrival > due)
        return NO_COST;
    const karri_time delay = leg_delay(from, onward.arrival);
    const karri_time work = from->leg == LEG_OPEN ? 0 : onward.drive - from->drive;
    const karri_time saved =
        delay > 0 && speeds ? from->waits_after : MIN(delay, from->waits_after);
    return work_cost(work - saved) +
           others_cost(&(cost_terms){.weights = *weights}, vehicle, k, delay);
}

typedef struct break_place {
    karri_cost cost;
    uint32_t after;
} break_place;

static bool is_better_place(const break_place *a, const break_place *b)
{
    return a->cost != b->cost ? a->cost < b->cost : a->after < b->after;
}
DEFINE_SORT(sort_places, break_place, is_better_place)

/* Lists the places where the vehicle is empty, each with its bound, and returns their number. */
static size_t list_places(editor edit, const route *vehicle, const karri_break *added,
                          const cost_weights *weights, break_place *out)
{
    const uint32_t first = last_break_by(vehicle, added->earliest);
    const stop *stops = vehicle->stops.items;
    size_t count = 0;
    for (uint32_t k = first; k <= last_stop(vehicle) && (k == first || stops[k].kind != STOP_BREAK);
         k++)
        if (stops[k].load.of[SEATS] == 0)
            out[count++] =
                (break_place){k == 0 ? -NO_COST : bound_break(edit, vehicle, k, added, weights), k};
    return count;
}

/* A trial times the whole route, so places are tried in order of bound, and only while they can
 * win. If none fits, the error is that of the first. */
static karri_status find_place(editor edit, uint32_t slot, const karri_break *added,
                               uint32_t *after, const cost_weights *weights)
{
    const route *vehicle = fleet_route(edit.fleet, slot);
    const editor silent = {edit.fleet, edit.road, NULL};
    break_place *places =
        memory_allocate(&edit.fleet->memory, vehicle->stops.count, sizeof *places);
    if (!places)
        return FAIL_NOMEM(edit.error);
    const size_t count = list_places(edit, vehicle, added, weights, places);
    break_place best = {NO_COST, places[0].after};
    sort_places(places, count);
    if (count == 1 || places[1].cost >= NO_COST) /* no choice, so no trial */
        best = places[0];
    karri_status status = KARRI_OK;
    for (size_t k = 0; k < count && status != KARRI_ERR_NOMEM && is_better_place(&places[k], &best);
         k++) {
        transaction_begin(edit.fleet);
        status = try_break(silent, slot, places[k].after, added, weights, &places[k].cost);
        transaction_undo(edit.fleet);
        if (status == KARRI_OK && is_better_place(&places[k], &best))
            best = places[k];
    }
    memory_release(&edit.fleet->memory, places);
    *after = best.after;
    return status == KARRI_ERR_NOMEM ? FAIL_NOMEM(edit.error) : KARRI_OK;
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

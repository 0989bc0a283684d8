#include "lib/policy/improve/adoption.h"

#include "lib/base/errors.h"
#include "lib/plan/check.h"
#include "lib/plan/put_off.h"

/* Sets `changed` to the draft with pickups put off, unless that would cost more. A vehicle that is
 * on its way to a pickup is not stopped for this. */
static bool put_off_pickups(const problem *given, uint32_t index, draft *changed, draft *sketch)
{
    const route *vehicle = fleet_route(given->engine->fleet, given->slots.items[index]);
    const draft *found = changed->route.stops.count > 0 ? changed : &given->drafts.items[index];
    if (!draft_copy(sketch, found, given->memory))
        return false;
    const uint32_t first = is_driving(vehicle, given->now) ? 2 : 1;
    if (!route_put_off_for_holds(&sketch->route, first, given->weights->trip == 0) ||
        draft_cost(given, &sketch->route).full > found->cost.full ||
        route_find_violation(&sketch->route).reason != KARRI_REASON_NONE)
        return true;
    return draft_copy(changed, sketch, given->memory);
}

/* Gives the rides back their published slots, and the newcomer its promises. */
static void restore_rides(const problem *given, uint32_t index, route *drafted)
{
    for (size_t r = 0; r < drafted->rides.count; r++) {
        ride *each = &drafted->rides.items[r];
        const uint32_t movable = movable_index(each);
        const uint32_t home = movable == NOT_MOVABLE ? index : given->rides.items[movable].home;
        each->published_slot = home == NO_ROUTE ? NO_SLOT : given->slots.items[home];
        if (home == NO_ROUTE)
            each->promised =
                trip_promises(&each->trip, planned_times(drafted, each), each->dropoff.walk);
    }
}

static bool is_as_published(const route *vehicle, uint32_t slot, const ride *each)
{
    const ride_times times = planned_times(vehicle, each);
    return each->published_slot == slot && times.pickup == each->published.pickup &&
           times.dropoff == each->published.dropoff;
}

static uint32_t count_changed_in(const route *vehicle, uint32_t slot)
{
    uint32_t changed = 0;
    for (size_t r = 0; r < vehicle->rides.count; r++)
        changed += !is_as_published(vehicle, slot, &vehicle->rides.items[r]);
    return changed;
}

static bool has_same_stops(const route *one, const route *other)
{
    if (one->stops.count != other->stops.count || one->rides.count != other->rides.count)
        return false;
    for (size_t k = one->phase == DWELLING ? 0 : 1; k < one->stops.count; k++) {
        const stop *a = &one->stops.items[k], *b = &other->stops.items[k];
        if (a->vertex != b->vertex || a->arrival != b->arrival || a->departure != b->departure)
            return false;
    }
    return true;
}

static uint32_t next_stop_vertex(const route *vehicle)
{
    return vehicle->stops.count > 1 ? vehicle->stops.items[1].vertex : NO_VERTEX;
}

static void swap_contents(route *one, route *other)
{
    const route former = *one;
    one->stops = other->stops;
    one->rides = other->rides;
    other->stops = former.stops;
    other->rides = former.rides;
}

/* A vehicle whose next stop stays where it was is not told to turn off, and keeps its move. */
static karri_status replace_route(editor edit, uint32_t slot, route *drafted)
{
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return KARRI_ERR_NOMEM;
    if (next_stop_vertex(vehicle) != next_stop_vertex(drafted))
        edit_turn_off(edit, vehicle);
    if (vehicle->phase != DWELLING)
        drafted->stops.items[0] = vehicle->stops.items[0];
    swap_contents(vehicle, drafted);
    route_count_rides(vehicle);
    TRY(edit_finish(edit, slot));
    return route_find_violation(vehicle).reason == KARRI_REASON_NONE ? KARRI_OK
                                                                     : KARRI_ERR_INFEASIBLE;
}

static karri_status adopt_draft(const problem *given, uint32_t index, route *drafted)
{
    const uint32_t slot = given->slots.items[index];
    if (drafted->stops.count == 0)
        return KARRI_OK;
    restore_rides(given, index, drafted);
    if (count_changed_in(drafted, slot) == 0 &&
        has_same_stops(drafted, fleet_route(given->engine->fleet, slot)))
        return KARRI_OK;
    return replace_route(engine_editor(given->engine, NULL), slot, drafted);
}

/* Making room disturbs no route that it need not. */
karri_status adopt_drafts(const problem *given, draft *drafts)
{
    draft sketch = {0};
    karri_status status = KARRI_OK;
    for (uint32_t d = 0; status == KARRI_OK && d < given->drafts.count; d++) {
        if (given->newcomer != NOT_MOVABLE && drafts[d].route.stops.count == 0)
            continue;
        status = put_off_pickups(given, d, &drafts[d], &sketch)
                     ? adopt_draft(given, d, &drafts[d].route)
                     : KARRI_ERR_NOMEM;
    }
    route_free(&sketch.route, given->memory);
    return status;
}

uint32_t count_changed_rides(const karri_fleet *fleet)
{
    uint32_t changed = 0;
    size_t count = 0;
    const saved_route *saved = transaction_saved(fleet, &count);
    for (size_t k = 0; k < count; k++)
        changed += count_changed_in(fleet_route(fleet, saved[k].slot), saved[k].slot);
    return changed;
}

/* The rides that a host's visits name: known ones are looked up, and new ones are made. */
#include "lib/base/errors.h"
#include "lib/fleet/shifts.h"
#include "lib/policy/host_routes.h"

#include <inttypes.h>

listed_ride *find_listed(const host_plan *self, ride_key key)
{
    const uint32_t index = id_map_find_ride(&self->ride_index, key);
    return index == NO_SLOT ? NULL : &self->rides.items[index];
}

karri_status refuse_route(const host_plan *self, uint32_t slot, uint32_t reason, karri_id subject)
{
    *self->reason = reason;
    return fail_by_violation(self->error, "the routes are refused",
                             fleet_route(self->engine->fleet, slot), (violation){reason, subject});
}

static karri_status fail_visit(const host_plan *self, const visit *at, const char *fault)
{
    return FAIL(self->error, KARRI_ERR_INVALID, "visit %zu: request %" PRIu64 " %s", at->index,
                at->id, fault);
}

/* The nearest point, if no node is named, is the nearest but `taken`. */
static bool choose_point(const search *worker, const point_set *points, karri_node node,
                         uint32_t taken, meeting_point *out)
{
    uint32_t lane = points->count > 0 && points->points.items[0].vertex == taken ? 1 : 0;
    if (node != KARRI_NO_NODE)
        lane = lane_of(points, worker->ch->network->vertex_of[node]);
    if (lane >= points->count)
        return false;
    *out = point_at(points, lane);
    return out->vertex != taken;
}

/* Its dropoff is the first visit after its pickup with its id. */
static karri_status make_ride(host_plan *self, const visit *first, const visit *end,
                              listed_ride *out)
{
    const visit *second = first + 1;
    while (second < end && (second->id != first->id || second->kind != KARRI_VISIT_DROPOFF))
        second++;
    if (second == end)
        return fail_visit(self, first, "has no dropoff after its pickup");
    const karri_fleet *fleet = self->engine->fleet;
    TRY(check_id_is_free(fleet, first->id, fleet->now, self->error));
    search *worker = self->engine->search;
    TRY(search_prepare(worker, first->request, self->error));
    const prepared_request *prepared = &worker->request;
    meeting_point pickup, dropoff;
    if (!choose_point(worker, &prepared->pickups, first->node, NO_VERTEX, &pickup))
        return refuse_route(self, first->slot, KARRI_REASON_NO_PICKUP, first->id);
    if (!choose_point(worker, &prepared->dropoffs, second->node, pickup.vertex, &dropoff))
        return refuse_route(self, first->slot, KARRI_REASON_NO_DROPOFF, first->id);
    ride *made = &out->ride;
    *made = ride_of_trip(&prepared->trip, prepared->trip.counts_from, pickup, dropoff);
    made->aboard = first->kind == KARRI_VISIT_ABOARD;
    out->promises = (ride_times){made->aboard ? 0 : first->time, second->time};

    /* Until the route is timed, its promises are what it must be checked against. */
    const ride_times hard = trip_deadlines(&made->trip);
    made->promised = (ride_times){made->aboard ? KARRI_NEVER : hard.pickup,
                                  time_plus(hard.dropoff, -dropoff.walk)};
    if (out->promises.pickup > 0)
        made->promised.pickup = MIN(made->promised.pickup, out->promises.pickup);
    if (out->promises.dropoff > 0)
        made->promised.dropoff = MIN(made->promised.dropoff, out->promises.dropoff);
    made->published.pickup = made->aboard ? first->time : 0;
    made->published.dropoff = -1; /* a former plan excuses a late time, and it has none */
    return KARRI_OK;
}

/* As fleet_find_ride(), but it goes through each route only once. */
static karri_status find_known_ride(host_plan *self, ride_key key, uint32_t *slot, size_t *index)
{
    const karri_fleet *fleet = self->engine->fleet;
    *slot = id_map_find_ride(&fleet->ride_slots, key);
    *index = id_map_find_ride(&self->place_in_route, key);
    if (*index != NO_SLOT)
        return KARRI_OK;
    TRY(fleet_find_ride(fleet, key, slot, index, self->error));
    const route *vehicle = fleet_route(fleet, *slot);
    if (!id_map_reserve(&self->place_in_route, &fleet->memory, vehicle->rides.count))
        return FAIL_NOMEM(self->error);
    for (uint32_t r = 0; r < vehicle->rides.count; r++)
        id_map_add_ride(&self->place_in_route, key_of(&vehicle->rides.items[r].trip), r);
    return KARRI_OK;
}

/* For the first visit of a ride. */
static karri_status fetch_ride(host_plan *self, const visit *at, const visit *end, listed_ride *out)
{
    const karri_fleet *fleet = self->engine->fleet;
    uint32_t slot = 0;
    size_t index = 0;
    if (id_map_find(&fleet->ride_slots, at->id) == NO_SLOT && at->request)
        return at->kind == KARRI_VISIT_DROPOFF
                   ? fail_visit(self, at, "has no pickup before its dropoff")
                   : make_ride(self, at, end, out);
    TRY(find_known_ride(self, visited_ride(at), &slot, &index));
    out->ride = fleet_route(fleet, slot)->rides.items[index];
    if (at->kind != (out->ride.aboard ? KARRI_VISIT_DROPOFF : KARRI_VISIT_PICKUP))
        return fail_visit(self, at,
                          out->ride.aboard ? "is aboard, so only its dropoff is listed"
                                           : "has yet to board, so its pickup comes first");
    if (out->ride.aboard && slot != at->slot)
        return fail_visit(self, at, "is aboard another vehicle");
    return KARRI_OK;
}

static karri_status check_new_vehicle(const host_plan *self, const visit *at, const ride *gained)
{
    const route *vehicle = fleet_route(self->engine->fleet, at->slot);
    const vehicle_filter *filter = &gained->trip.filter;
    if (vehicle->retiring)
        return FAIL(self->error, KARRI_ERR_STATE, "vehicle %" PRIu64 " is retiring", vehicle->id);
    if (!filter->is_soft && !filter_allows(filter, vehicle->id, vehicle->tags))
        return refuse_route(self, at->slot, KARRI_REASON_NOT_ALLOWED, at->id);
    return KARRI_OK;
}

static karri_status add_ride(host_plan *self, const visit *at, const visit *end)
{
    const karri_allocator *memory = &self->engine->fleet->memory;
    listed_ride listed = {.slot = at->slot, .has_dropoff = at->kind == KARRI_VISIT_DROPOFF};
    TRY(fetch_ride(self, at, end, &listed));
    if (listed.ride.published_slot != at->slot)
        TRY(check_new_vehicle(self, at, &listed.ride));
    if (!id_map_reserve(&self->ride_index, memory, 1) || !ARRAY_PUSH(memory, self->rides, listed))
        return FAIL_NOMEM(self->error);
    id_map_add_ride(&self->ride_index, visited_ride(at), (uint32_t)self->rides.count - 1);
    return KARRI_OK;
}

karri_status list_rides(host_plan *self, const visit *visits, size_t count)
{
    for (const visit *at = visits, *end = visits + count; at < end; at++) {
        if (at->kind == KARRI_VISIT_BREAK)
            continue;
        listed_ride *listed = find_listed(self, visited_ride(at));
        if (!listed)
            TRY(add_ride(self, at, end));
        else if (listed->slot != at->slot)
            return fail_visit(self, at, "is listed for two vehicles");
        else if (at->kind != KARRI_VISIT_DROPOFF || listed->has_dropoff)
            return fail_visit(self, at, "is listed twice");
        else
            listed->has_dropoff = true;
    }
    for (const visit *at = visits; at < visits + count; at++)
        if (at->kind != KARRI_VISIT_BREAK && !find_listed(self, visited_ride(at))->has_dropoff)
            return fail_visit(self, at, "has no dropoff after its pickup");
    return KARRI_OK;
}

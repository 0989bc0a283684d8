#include "lib/policy/host_routes.h"

#include "ch/base/sort.h"
#include "lib/base/errors.h"
#include "lib/plan/check.h"

#include <inttypes.h>

/* One vehicle's route, as far as it has been built. */
typedef struct draft {
    host_plan *plan;
    editor edit;
    uint32_t slot;
    route *vehicle;
    route old;
    uint32_t last_timed; /* the arrivals up to this stop are known */
} draft;

static bool visit_less(const visit *a, const visit *b)
{
    return a->number != b->number ? a->number < b->number : a->index < b->index;
}
DEFINE_SORT(sort_visits, visit, visit_less)

static karri_status fail_left_out(const draft *self, const char *what, karri_id id)
{
    return FAIL(self->edit.error, KARRI_ERR_INVALID,
                "%s %" PRIu64 " of vehicle %" PRIu64 " is left out", what, id, self->vehicle->id);
}

static karri_status check_nothing_is_left_out(const draft *self)
{
    for (size_t r = 0; r < self->old.rides.count; r++)
        if (!find_listed(self->plan, key_of(&self->old.rides.items[r].trip)))
            return fail_left_out(self, "request", self->old.rides.items[r].trip.id);
    for (size_t k = 1; k < self->old.stops.count; k++) {
        const stop *each = &self->old.stops.items[k];
        if (each->kind == STOP_BREAK && route_find_break(self->vehicle, each->break_id) < 0)
            return fail_left_out(self, "break", each->break_id);
    }
    return KARRI_OK;
}

/* A driving vehicle that keeps its next stop keeps its way there too. Any other turns off. */
static stop *append_stop(draft *self, uint32_t vertex)
{
    route *vehicle = self->vehicle;
    const route *old = &self->old;
    stop *added = route_insert_stop(vehicle, (uint32_t)vehicle->stops.count, vertex);
    if (vehicle->stops.count > 2 || old->phase == DWELLING)
        return added;
    if (old->phase == UNDER_WAY && !old->moving && next_target(old) == vertex)
        return added;
    edit_restart(vehicle, vehicle_position(old, self->edit.road, self->edit.fleet->now));
    return added;
}

static karri_status visit_break(draft *self, const visit *at)
{
    const int k = route_find_break(&self->old, at->id);
    if (k < 0)
        return FAIL(self->edit.error, KARRI_ERR_NOT_FOUND,
                    "visit %zu: vehicle %" PRIu64 " has no break %" PRIu64, at->index,
                    self->vehicle->id, at->id);
    if (k == 0 && self->vehicle->stops.count == 1)
        return KARRI_OK; /* it is on that break now */
    if (route_find_break(self->vehicle, at->id) >= 0)
        return FAIL(self->edit.error, KARRI_ERR_INVALID,
                    "visit %zu: break %" PRIu64 " is listed twice", at->index, at->id);
    stop *added = append_stop(self, self->old.stops.items[k].vertex);
    *added = self->old.stops.items[k];
    added->length = UNMEASURED;
    return KARRI_OK;
}

/* The latest stop, if riders can use it for this vertex. */
static stop *stop_to_join(const draft *self, uint32_t vertex)
{
    stop *last = &self->vehicle->stops.items[last_stop(self->vehicle)];
    return last->kind == STOP_RIDERS && last->vertex == vertex ? last : NULL;
}

static karri_status time_draft(draft *self)
{
    const uint32_t from = self->last_timed;
    self->last_timed = last_stop(self->vehicle);
    route_mark(self->vehicle, self->last_timed);
    return from > 0 ? edit_schedule_from(self->edit, self->vehicle, from)
                    : edit_finish(self->edit, self->slot);
}

static karri_status visit_pickup(draft *self, ride *boarding_ride)
{
    stop *at = stop_to_join(self, boarding_ride->pickup.vertex);
    if (at && boarding_ride->trip.booked) {
        TRY(time_draft(self));
        at = pickup_opening(boarding_ride) <= at->departure ? at : NULL;
    }
    if (!at) {
        at = append_stop(self, boarding_ride->pickup.vertex);
        at->opens = pickup_opening(boarding_ride);
    }
    at->stay = MAX(at->stay, boarding_ride->trip.stop_time);
    at->ready = MAX(at->ready, boarding_ride->ready);
    boarding_ride->pickup_stop = (uint16_t)last_stop(self->vehicle);
    return KARRI_OK;
}

static void visit_dropoff(draft *self, ride *alighting)
{
    stop *at = last_stop(self->vehicle) > 0 ? stop_to_join(self, alighting->dropoff.vertex) : NULL;
    if (!at)
        at = append_stop(self, alighting->dropoff.vertex);
    at->stay = MAX(at->stay, alighting->trip.dropoff_stop_time);
    alighting->dropoff_stop = (uint16_t)last_stop(self->vehicle);
}

static karri_status make_visit(draft *self, const visit *at)
{
    if (at->kind == KARRI_VISIT_BREAK)
        return visit_break(self, at);
    ride *visited = &find_listed(self->plan, visited_ride(at))->ride;
    if (at->kind == KARRI_VISIT_PICKUP)
        return visit_pickup(self, visited);
    if (at->kind == KARRI_VISIT_DROPOFF)
        visit_dropoff(self, visited);
    else if (self->vehicle->stops.count > 1)
        return FAIL(self->edit.error, KARRI_ERR_INVALID,
                    "visit %zu: a ride that is aboard comes before its vehicle's stops", at->index);
    return KARRI_OK;
}

/* Those that the vehicle had keep their order, and the others follow. */
static void add_rides(draft *self, const visit *first, const visit *end)
{
    route *vehicle = self->vehicle;
    for (size_t r = 0; r < self->old.rides.count; r++) {
        listed_ride *kept = find_listed(self->plan, key_of(&self->old.rides.items[r].trip));
        kept->has_left = true;
        if (kept->slot == self->slot)
            vehicle->rides.items[vehicle->rides.count++] = kept->ride;
    }
    for (const visit *at = first; at < end; at++) {
        if (at->kind != KARRI_VISIT_PICKUP && at->kind != KARRI_VISIT_ABOARD)
            continue;
        const ride *gained = &find_listed(self->plan, visited_ride(at))->ride;
        if (gained->published_slot != self->slot)
            vehicle->rides.items[vehicle->rides.count++] = *gained;
    }
    route_count_rides(vehicle);
}

/* A new ride gets the host's promises, and otherwise those of any acceptance, but none past the
 * hard limits that have stood in for them. */
static void make_promises(draft *self)
{
    route *vehicle = self->vehicle;
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        ride *each = &vehicle->rides.items[r];
        if (each->published_slot != NO_SLOT)
            continue;
        const ride_times given = find_listed(self->plan, key_of(&each->trip))->promises;
        const ride_times usual =
            trip_promises(&each->trip, planned_times(vehicle, each), each->dropoff.walk);
        each->promised = (ride_times){
            given.pickup > 0 ? each->promised.pickup : MIN(usual.pickup, each->promised.pickup),
            given.dropoff > 0 ? each->promised.dropoff
                              : MIN(usual.dropoff, each->promised.dropoff)};
        /* A reported ride's last walk may be longer than all the time before its appointment. */
        each->promised.dropoff = MAX(each->promised.dropoff, 0);
    }
    route_count_rides(vehicle);
}

static karri_status build(draft *self, const visit *first, const visit *end)
{
    route *vehicle = self->vehicle;
    vehicle->stops.count = 1;
    vehicle->rides.count = 0;
    route_count_rides(vehicle);
    if (vehicle->phase == DWELLING)
        vehicle->stops.items[0].held_until =
            MAX(vehicle->stops.items[0].held_until, self->edit.fleet->now);
    for (const visit *at = first; at < end; at++)
        TRY(make_visit(self, at));
    TRY(check_nothing_is_left_out(self));
    add_rides(self, first, end);
    TRY(edit_finish(self->edit, self->slot));
    edit_keep_ride_limits(self->edit, self->slot);
    const violation broken =
        self->plan->may_be_late ? route_find_overload(vehicle) : route_find_violation(vehicle);
    if (broken.reason)
        return refuse_route(self->plan, self->slot, broken.reason, broken.subject);
    make_promises(self);
    return edit_finish(self->edit, self->slot);
}

static karri_status set_route(host_plan *plan, const visit *first, const visit *end)
{
    karri_fleet *fleet = plan->engine->fleet;
    size_t rides = 0;
    for (const visit *at = first; at < end; at++)
        rides += at->kind == KARRI_VISIT_DROPOFF;
    if (rides > KARRI_MAX_RIDES)
        return FAIL(plan->error, KARRI_ERR_LIMIT, "a route holds at most %d rides",
                    KARRI_MAX_RIDES);
    draft self = {plan, engine_editor(plan->engine, plan->error), first->slot,
                  transaction_edit(fleet, first->slot, (size_t)(end - first), rides), .old.id = 0};
    const karri_status status = self.vehicle && route_copy(&self.old, self.vehicle, &fleet->memory)
                                    ? build(&self, first, end)
                                    : FAIL_NOMEM(plan->error);
    route_free(&self.old, &fleet->memory);
    return status;
}

static bool take_if_listed(void *plan, const ride *each)
{
    listed_ride *listed = find_listed(plan, key_of(&each->trip));
    if (listed)
        listed->has_left = true;
    return listed;
}

/* For the vehicles that the visits do not name. */
static karri_status take_from_former_vehicles(host_plan *plan)
{
    const editor edit = engine_editor(plan->engine, plan->error);
    for (size_t r = 0; r < plan->rides.count; r++) {
        const uint32_t slot = plan->rides.items[r].ride.published_slot;
        if (slot == NO_SLOT || plan->rides.items[r].has_left)
            continue;
        TRY(edit_remove_rides(edit, slot, take_if_listed, plan));
        edit_keep_ride_limits(edit, slot);
    }
    return KARRI_OK;
}

static karri_status set_routes(host_plan *plan, const visit *visits, size_t count)
{
    TRY(list_rides(plan, visits, count));
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && visits[end].slot == visits[first].slot)
            end++;
        TRY(set_route(plan, &visits[first], &visits[end]));
    }
    return take_from_former_vehicles(plan);
}

karri_status set_host_routes(engine *self, visit *visits, size_t count, bool may_be_late,
                             uint32_t *reason, karri_error *error)
{
    host_plan plan = {.engine = self, .may_be_late = may_be_late, .error = error};
    plan.reason = reason;
    sort_visits(visits, count);
    const karri_status status = set_routes(&plan, visits, count);
    memory_release(&self->fleet->memory, plan.rides.items);
    id_map_free(&plan.ride_index, &self->fleet->memory);
    id_map_free(&plan.place_in_route, &self->fleet->memory);
    return status;
}

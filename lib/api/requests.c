/* A request's way through the dispatcher: check, search, describe, commit. */
#include "lib/api/boundary.h"
#include "lib/api/dispatcher.h"
#include "lib/fleet/clock.h"

#include <inttypes.h>
#include <string.h>

static karri_status read_request(karri_request *ours, const karri_request *theirs,
                                 const karri_network *network, karri_error *error)
{
    *ours = (karri_request){0};
    TRY(struct_read(ours, sizeof *ours, theirs, offsetof(karri_request, flags), "request", error));
    TRY(check_flags(ours->flags,
                    KARRI_REQUEST_NO_WALK | KARRI_REQUEST_RADIUS | KARRI_REQUEST_MAX_WAIT,
                    "request.flags", error));
    TRY(check_flags(ours->reserved, 0, "request.reserved", error));
    TRY(network_check_node(network, ours->origin, "the origin", error));
    TRY(network_check_node(network, ours->destination, "the destination", error));
    ours->riders = MAX(ours->riders, 1);
    if (ours->flags & KARRI_REQUEST_RADIUS)
        TRY(check_range(ours->radius, 0, KARRI_MAX_RADIUS, "the request's radius", error));
    if (ours->flags & KARRI_REQUEST_MAX_WAIT)
        TRY(check_range(ours->max_wait, 0, KARRI_MAX_DURATION, "the request's max_wait", error));
    return check_range(ours->riders, 1, KARRI_MAX_CAPACITY, "the number of riders", error);
}

/* Looks ahead to the request's time, since a refusal must not move the clock. */
static karri_status check_id_is_free(const karri_fleet *fleet, const karri_request *request,
                                     karri_error *error)
{
    uint32_t slot = 0;
    size_t index = 0;
    if (fleet_find_ride(fleet, request->id, &slot, &index, NULL) != KARRI_OK)
        return KARRI_OK;
    const route *vehicle = &fleet->vehicles.items[slot];
    const stop *dropoff = &vehicle->stops.items[vehicle->rides.items[index].dropoff_stop];
    if (!fleet->rules.host_drives && dropoff->arrival <= request->time)
        return KARRI_OK;
    return FAIL(error, KARRI_ERR_DUPLICATE, "request %" PRIu64 " has a ride that is not over",
                request->id);
}

static bool update_index(karri_dispatcher *self)
{
    karri_fleet *fleet = self->fleet;
    finder *method = self->search->finder;
    size_t done = 0;
    for (; done < fleet->changed.count && method->update(method, fleet->changed.items[done]);
         done++)
        fleet->vehicles.items[fleet->changed.items[done]].changed = false;
    fleet->changed.count -= done;
    for (size_t k = 0; k < fleet->changed.count; k++)
        fleet->changed.items[k] = fleet->changed.items[done + k];
    return fleet->changed.count == 0;
}

/* Searches again without the hard limits, to learn whether they are the reason. */
static bool find_reason(search *failed, uint32_t *reason)
{
    cost_terms *terms = &failed->terms;
    const bool hard_wait = terms->hard_wait, hard_trip = terms->hard_trip;
    terms->hard_wait = terms->hard_trip = false;
    if ((hard_wait || hard_trip) && !search_best(failed))
        return false;
    if (search_has_option(failed))
        *reason = hard_wait && failed->best.pickup_time > terms->latest_pickup ? KARRI_REASON_WAIT
                                                                               : KARRI_REASON_TRIP;
    else if (failed->pickups.count == 0)
        *reason = KARRI_REASON_NO_PICKUP;
    else
        *reason = failed->dropoffs.count == 0 ? KARRI_REASON_NO_DROPOFF : KARRI_REASON_NO_VEHICLE;
    return true;
}

static karri_time dropoff_time(const search *done)
{
    const option *best = &done->best;
    const insertion *where = &best->where;
    const route *vehicle = route_at(done, where->slot);
    const stop *stops = vehicle->stops.items;
    const boarding pickup = {
        best->pickup_time, leg_delay(&stops[where->i], best->pickup_time + where->from_pickup), 0};
    if (dropoff_joins(vehicle, where->i, where->j, where->dropoff_vertex))
        return delayed_arrival(stops, where->i, where->j, pickup.delay);
    return progress_to(&done->terms, vehicle, where->i, where->j, pickup).time + where->to_dropoff;
}

static void describe_ride(const search *done, karri_decision *out)
{
    const option *best = &done->best;
    const insertion *where = &best->where;
    const route *vehicle = route_at(done, where->slot);
    const karri_node *node = done->ch->network->node_of;
    const karri_time now = done->terms.now;
    out->outcome = KARRI_OUTCOME_RIDE;
    out->vehicle = vehicle->id;
    out->pickup = node[where->pickup_vertex];
    out->dropoff = node[where->dropoff_vertex];
    out->pickup_after = where->i;
    out->dropoff_after = where->j;
    if (where->i == 0 &&
        (vehicle->moving ? vehicle->move.departure < now : is_driving(vehicle, now)))
        out->diverted_at = node[where->start.vertex];
    out->pickup_time = best->pickup_time;
    out->dropoff_time = dropoff_time(done);
    out->walk_to_pickup = done->pickups.walks.items[best->pickup];
    out->walk_from_dropoff = done->dropoffs.walks.items[best->dropoff];
    out->arrival_time = out->dropoff_time + out->walk_from_dropoff;
}

static karri_status describe(search *done, karri_decision *out, karri_error *error)
{
    *out = (karri_decision){.pickup = KARRI_NO_NODE,
                            .dropoff = KARRI_NO_NODE,
                            .diverted_at = KARRI_NO_NODE,
                            .direct = done->direct,
                            .revision = done->fleet->revision};
    if (!search_has_option(done))
        return find_reason(done, &out->reason) ? KARRI_OK : FAIL_NOMEM(error);
    out->cost = done->best.cost;
    if (done->best.where.slot == NO_SLOT) {
        out->outcome = KARRI_OUTCOME_WALK;
        out->arrival_time = done->terms.now + done->best.walk;
        return KARRI_OK;
    }
    describe_ride(done, out);
    if (route_at(done, done->best.where.slot)->rides.count == KARRI_MAX_RIDES)
        return FAIL(error, KARRI_ERR_LIMIT,
                    "vehicle %" PRIu64 " is the best choice, but a route holds at most %d rides",
                    out->vehicle, KARRI_MAX_RIDES);
    return KARRI_OK;
}

/* Moves the clock, and leaves the decision in self->quote. */
static karri_status decide(karri_dispatcher *self, const karri_request *request, karri_error *error)
{
    TRY(dispatcher_check_time(self, request->time, error));
    TRY(check_id_is_free(self->fleet, request, error));
    self->has_quote = false;
    clock_prefetch(self->fleet, true);
    TRY(search_begin(self->search, request, error));
    profile_enter(&self->profile, PHASE_CLOCK);
    dispatcher_advance(self, request->time);
    profile_enter(&self->profile, PHASE_UPDATE);
    clock_prefetch(self->fleet, false);
    if (!update_index(self) || !search_best(self->search))
        return FAIL_NOMEM(error);
    TRY(describe(self->search, &self->quote, error));
    self->quoted = *request;
    self->has_quote = true;
    return KARRI_OK;
}

static karri_status commit(karri_dispatcher *self, karri_error *error)
{
    const karri_decision *quote = &self->quote;
    const cost_terms *terms = &self->search->terms;
    if (quote->outcome != KARRI_OUTCOME_RIDE)
        return KARRI_OK;
    profile_enter(&self->profile, PHASE_UPDATE);
    const booking added = {.id = self->quoted.id,
                           .riders = (uint16_t)terms->riders,
                           .ready = terms->now + quote->walk_to_pickup,
                           .latest_pickup = terms->latest_pickup,
                           .latest_dropoff = terms->latest_arrival - quote->walk_from_dropoff};
    if (!fleet_reserve_events(self->fleet))
        return FAIL_NOMEM(error);
    TRY(edit_insert(self->fleet, &self->search->best.where, added, error));
    dispatcher_advance(self, terms->now);
    return KARRI_OK;
}

static karri_status answer(karri_dispatcher *dispatcher, const karri_request *request,
                           karri_decision *decision, bool commits, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    TRY(read_request(&given, request, dispatcher->fleet->network, error));
    TRY(struct_check(decision, 0, commits ? "decision" : "quote", error));
    karri_status status = decide(dispatcher, &given, error);
    if (status == KARRI_OK && commits)
        status = commit(dispatcher, error);
    profile_enter(&dispatcher->profile, PHASE_NONE);
    if (status == KARRI_OK)
        struct_write(decision, &dispatcher->quote, sizeof dispatcher->quote);
    return status;
}

karri_status karri_insert_request(karri_dispatcher *dispatcher, const karri_request *request,
                                  karri_decision *decision, karri_error *error)
{
    return answer(dispatcher, request, decision, true, error);
}

karri_status karri_quote_request(karri_dispatcher *dispatcher, const karri_request *request,
                                 karri_decision *quote, karri_error *error)
{
    return answer(dispatcher, request, quote, false, error);
}

/* Nothing is kept for earlier quotes: on an unchanged fleet the search gives the same again. */
static karri_status commit_quote(karri_dispatcher *self, const karri_request *request,
                                 const karri_decision *quote, karri_error *error)
{
    if (quote->revision != self->fleet->revision || request->time != self->fleet->now)
        return FAIL(error, KARRI_ERR_STALE, "the clock or the fleet has changed since the quote");
    if (!self->has_quote || self->quote.revision != quote->revision ||
        memcmp(&self->quoted, request, sizeof *request) != 0)
        TRY(decide(self, request, error));
    if (memcmp(&self->quote, quote, sizeof *quote) != 0)
        return FAIL(error, KARRI_ERR_STALE, "the quote is not the decision for request %" PRIu64,
                    request->id);
    return commit(self, error);
}

karri_status karri_commit_quote(karri_dispatcher *dispatcher, const karri_request *request,
                                const karri_decision *quote, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    karri_decision quoted = {0};
    TRY(read_request(&given, request, dispatcher->fleet->network, error));
    TRY(struct_read(&quoted, sizeof quoted, quote,
                    offsetof(karri_decision, revision) + sizeof quoted.revision, "quote", error));
    const karri_status status = commit_quote(dispatcher, &given, &quoted, error);
    profile_enter(&dispatcher->profile, PHASE_NONE);
    return status;
}

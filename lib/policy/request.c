#include "lib/policy/request.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/insert/ranking.h"
#include "lib/policy/journey/journeys.h"

#include <inttypes.h>

karri_status check_time(const karri_fleet *fleet, karri_time time, karri_error *error)
{
    if (time < fleet->now)
        return FAIL(error, KARRI_ERR_CLOCK,
                    "the time %" PRId64 " is before the clock, which stands at %" PRId64, time,
                    fleet->now);
    return check_range(time, 0, KARRI_MAX_TIME, "the time", error);
}

/* It looks ahead to that time, since a refusal must not move the clock. */
karri_status check_id_is_free(const karri_fleet *fleet, karri_id id, karri_time time,
                              karri_error *error)
{
    uint32_t slot = 0;
    size_t index = 0;
    const journey *known = journey_find(&fleet->journeys, id);
    if (known && !journey_is_over(known, time, fleet->host_drives))
        return FAIL(error, KARRI_ERR_DUPLICATE,
                    "request %" PRIu64 " has a journey that is not over", id);
    if (id_map_find(&fleet->ride_slots, id) == NO_SLOT)
        return KARRI_OK;
    TRY(fleet_find_ride(fleet, (ride_key){id, KARRI_WHOLE_RIDE}, &slot, &index, error));
    if (!fleet->host_drives &&
        fleet_route(fleet, slot)->rides.items[index].published.dropoff <= time)
        return KARRI_OK;
    return FAIL(error, KARRI_ERR_DUPLICATE, "request %" PRIu64 " has a ride that is not over", id);
}

karri_status request_admit(const karri_fleet *fleet, const karri_request *request,
                           karri_error *error)
{
    TRY(check_time(fleet, request->time, error));
    return check_id_is_free(fleet, request->id, request->time, error);
}

ride ride_of_trip(const trip *asked, karri_time sets_out, meeting_point pickup,
                  meeting_point dropoff)
{
    return (ride){.published_slot = NO_SLOT,
                  .promised = {KARRI_NEVER, KARRI_NEVER},
                  .ready = sets_out + pickup.walk,
                  .pickup = pickup,
                  .dropoff = dropoff,
                  .trip = *asked};
}

karri_decision describe_trip(const karri_fleet *fleet, const trip *asked, uint32_t outcome)
{
    return (karri_decision){.outcome = outcome,
                            .pickup = KARRI_NO_NODE,
                            .dropoff = KARRI_NO_NODE,
                            .diverted_at = KARRI_NO_NODE,
                            .direct = asked->direct < UNREACHED ? asked->direct : KARRI_NEVER,
                            .revision = fleet->revision,
                            .request = asked->id,
                            .sets_out = asked->counts_from,
                            .part = asked->part};
}

karri_decision describe_ride(const karri_fleet *fleet, const ride *placed, const candidate *found)
{
    const insertion *where = &found->where;
    const route *vehicle = fleet_route(fleet, found->slot);
    const karri_node *node = fleet->network->node_of;
    karri_decision out = describe_trip(fleet, &placed->trip, KARRI_OUTCOME_RIDE);
    out.vehicle = vehicle->id;
    out.pickup = node[where->pickup.vertex];
    out.dropoff = node[where->dropoff.vertex];
    out.pickup_after = where->i;
    out.dropoff_after = where->j;
    if (where->i == 0 && is_on_its_way(vehicle, fleet->now))
        out.diverted_at = node[where->start.vertex];
    out.pickup_time = found->times.pickup;
    out.dropoff_time = found->times.dropoff;
    out.walk_to_pickup = where->pickup.walk;
    out.walk_from_dropoff = where->dropoff.walk;
    out.arrival_time = out.dropoff_time + out.walk_from_dropoff;
    out.cost = found->cost;
    out.latest_pickup = placed->promised.pickup;
    out.latest_dropoff = placed->promised.dropoff;
    return out;
}

/* For a search that has found an option. */
static void describe_best(const search *done, verdict *out)
{
    const candidate *best = &done->best;
    const trip *asked = &done->request.trip;
    out->candidate = *best;
    if (search_has_ride(done)) {
        out->ride =
            ride_of_trip(asked, asked->counts_from, best->where.pickup, best->where.dropoff);
        out->ride.promised = trip_promises(asked, best->times, best->where.dropoff.walk);
        out->decision = describe_ride(done->fleet, &out->ride, best);
        return;
    }
    out->decision = describe_trip(done->fleet, asked, KARRI_OUTCOME_WALK);
    out->decision.cost = best->cost;
    out->decision.arrival_time = asked->counts_from + best->walk;
}

karri_status request_conclude(engine *self, verdict *out, karri_error *error)
{
    search *worker = self->search;
    if (self->journeys) {
        TRY(journey_decide(self, out, error));
        if (out->decision.outcome == KARRI_OUTCOME_JOURNEY)
            return KARRI_OK;
    }
    out->origin = worker->request.trip.origin;
    if (search_has_option(worker)) {
        describe_best(worker, out);
        return search_has_ride(worker)
                   ? check_room_for_ride(route_at(worker, worker->best.slot), error)
                   : KARRI_OK;
    }
    out->candidate.slot = NO_SLOT;
    out->decision = describe_trip(self->fleet, &worker->request.trip, KARRI_OUTCOME_REJECTED);
    return find_reason(self, worker, &out->decision.reason) ? KARRI_OK : FAIL_NOMEM(error);
}

karri_status request_search(engine *self, const karri_request *request, karri_error *error)
{
    TRY(request_admit(self->fleet, request, error));
    TRY(search_prepare(self->search, request, error));
    profile_enter(self->search->profile, PHASE_CLOCK);
    return clock_advance(self->fleet, request->time) && engine_search(self, self->search)
               ? KARRI_OK
               : FAIL_NOMEM(error);
}

karri_status request_decide(engine *self, const karri_request *request, verdict *out,
                            karri_error *error)
{
    TRY(request_search(self, request, error));
    return request_conclude(self, out, error);
}

/* For a search that has found the best option, and so settled whether a soft filter applies. */
static bool rank_options(engine *self, ranking *out)
{
    search *worker = self->search;
    if (out->wanted == 1)
        return ARRAY_PUSH(worker->memory, out->candidates, worker->best);
    worker->ranking = out;
    const bool ranked = engine_search(self, worker) && ranking_finish(worker);
    worker->ranking = NULL;
    return ranked;
}

karri_status request_list_options(engine *self, const karri_request *request, size_t capacity,
                                  option_receiver *receive, void *context, size_t *count,
                                  karri_error *error)
{
    search *worker = self->search;
    TRY(request_search(self, request, error));
    const trip *asked = &worker->request.trip;
    verdict next = {0};
    if (self->journeys)
        TRY(journey_decide(self, &next, error));
    *count = next.decision.outcome == KARRI_OUTCOME_JOURNEY && capacity > 0;
    if (*count > 0)
        receive(context, 0, &next.decision);
    else if (!search_has_option(worker))
        demand_note(&self->fleet->demand, asked->id,
                    (trip_start){asked->counts_from, asked->origin}, self->fleet->now);
    ranking best = {.wanted = capacity - *count};
    const bool ranked = best.wanted == 0 || !search_has_option(worker) || rank_options(self, &best);
    for (size_t k = 0; ranked && k < best.candidates.count; k++) {
        worker->best = best.candidates.items[k];
        describe_best(worker, &next);
        receive(context, (*count)++, &next.decision);
    }
    ranking_free(&best, worker->memory);
    return ranked ? KARRI_OK : FAIL_NOMEM(error);
}

void verdict_note_demand(engine *self, const verdict *decided)
{
    demand_note(&self->fleet->demand, decided->decision.request,
                (trip_start){decided->decision.sets_out, decided->origin}, self->fleet->now);
}

karri_status verdict_commit(engine *self, const verdict *decided, karri_error *error)
{
    if (decided->decision.outcome == KARRI_OUTCOME_RIDE) {
        profile_enter(self->search->profile, PHASE_UPDATE);
        const uint32_t slot = decided->candidate.slot;
        if (!transaction_begin_sure(self->fleet, slot, 2, 1))
            return FAIL_NOMEM(error);
        TRY(transaction_end(self->fleet,
                            engine_place(self, &decided->candidate, &decided->ride, error), error));
    }
    if (decided->decision.outcome == KARRI_OUTCOME_JOURNEY)
        TRY(journey_commit(self, error));
    else if (self->journeys) /* an earlier request with this id may have had one */
        journey_book_remove(&self->fleet->journeys, &self->fleet->memory,
                            decided->decision.request);
    verdict_note_demand(self, decided);
    return KARRI_OK;
}

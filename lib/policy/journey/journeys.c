/* Deciding a journey, committing it, and taking it back. */
#include "lib/policy/journey/journeys.h"

#include "lib/base/errors.h"
#include "lib/policy/journey/parts.h"

#include <inttypes.h>
#include <string.h>

karri_status check_room_for_plan(const engine *self, karri_error *error)
{
    const journey_plan *plan = &self->journeys->plan;
    for (uint32_t r = 0; r < plan->ride_count; r++)
        TRY(check_room_for_ride(fleet_route(self->fleet, plan->rides[r].candidate.slot), error));
    return KARRI_OK;
}

karri_status journey_decide(engine *self, verdict *out, karri_error *error)
{
    const search *asked = self->search;
    journey_plan *plan = &self->journeys->plan;
    const journey whole = {.trip = asked->request.trip, .wishes = asked->request.wishes};
    karri_cost cost = NO_COST;
    out->decision.outcome = KARRI_OUTCOME_REJECTED;
    /* The clock's last step may have broken a connection, and mending that changes the fleet. */
    if (self->fleet->journeys.has_broken &&
        !(journeys_mend(self) && engine_search(self, self->search)))
        return FAIL_NOMEM(error);
    if (!plan_begin(self->journeys, &whole, 0) ||
        !planner_find(self, asked, asked->best.cost - 1, true, &cost))
        return FAIL_NOMEM(error);
    if (cost == NO_COST)
        return KARRI_OK;
    TRY(check_room_for_plan(self, error));
    plan->is_quoted = true;
    plan->revision = self->fleet->revision;
    const karri_time arrival = journey_time_before(&plan->journey, plan->journey.parts.count);
    out->origin = whole.trip.origin;
    out->candidate.slot = NO_SLOT;
    out->decision = describe_trip(self->fleet, &whole.trip, KARRI_OUTCOME_JOURNEY);
    out->decision.cost = cost;
    out->decision.arrival_time = arrival;
    out->decision.latest_dropoff = trip_promises(&whole.trip, (ride_times){0, arrival}, 0).dropoff;
    return KARRI_OK;
}

karri_status journey_renew_offer(engine *self, const karri_request *request,
                                 const karri_decision *offer, verdict *out, karri_error *error)
{
    karri_request renewed = *request;
    renewed.time = self->fleet->now;
    renewed.flags |= KARRI_REQUEST_EARLIEST | KARRI_REQUEST_ARRIVE_BY;
    renewed.earliest = offer->sets_out;
    renewed.arrive_by =
        offer->latest_dropoff > 2 * KARRI_MAX_TIME ? KARRI_NEVER : offer->latest_dropoff;
    if (request->flags & KARRI_REQUEST_ARRIVE_BY)
        renewed.arrive_by = MIN(renewed.arrive_by, request->arrive_by);
    TRY(request_decide(self, &renewed, out, error));
    if (out->decision.outcome == KARRI_OUTCOME_REJECTED)
        return FAIL(error, KARRI_ERR_STALE,
                    "nothing brings request %" PRIu64 " there in the offered time any longer",
                    request->id);
    return KARRI_OK;
}

const journey *journey_quoted(const engine *self)
{
    const journey_plan *plan = &self->journeys->plan;
    return plan->is_quoted && plan->revision == self->fleet->revision ? &plan->journey : NULL;
}

/* The rides have different vehicles, so each one's place still holds after the other's. */
static karri_status place_rides(engine *self, journey *copy, karri_error *error)
{
    const journey_plan *plan = &self->journeys->plan;
    const size_t count = plan->journey.parts.count;
    for (uint32_t r = 0; r < plan->ride_count; r++)
        TRY(engine_place(self, &plan->rides[r].candidate, &plan->rides[r].ride, error));
    *copy = plan->journey;
    copy->parts.capacity = count;
    copy->parts.items = memory_allocate(&self->fleet->memory, count, sizeof(karri_part));
    if (!copy->parts.items)
        return FAIL_NOMEM(error);
    if (count > 0)
        memcpy(copy->parts.items, plan->journey.parts.items, count * sizeof(karri_part));
    return KARRI_OK;
}

/* The book must have the journey before its rides are published. */
karri_status journey_carry_out(engine *self, karri_status status, karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    journey added = {0};
    self->journeys->plan.is_quoted = false;
    if (status == KARRI_OK)
        status = place_rides(self, &added, error);
    if (status != KARRI_OK)
        return transaction_end(fleet, status, error);
    journey spare = journey_book_put(&fleet->journeys, added);
    status = transaction_end(fleet, status, error);
    if (status == KARRI_OK)
        fleet->revision++; /* it may have no ride */
    else if (spare.parts.items)
        spare = journey_book_put(&fleet->journeys, spare);
    else
        journey_book_remove(&fleet->journeys, &fleet->memory, added.trip.id);
    memory_release(&fleet->memory, spare.parts.items);
    return status;
}

karri_status journey_commit(engine *self, karri_error *error)
{
    if (!journey_book_reserve(&self->fleet->journeys, &self->fleet->memory))
        return FAIL_NOMEM(error);
    transaction_begin(self->fleet);
    return journey_carry_out(self, KARRI_OK, error);
}

karri_status journey_cancel_rides(editor edit, const journey *whole, bool even_aboard)
{
    for (uint32_t part = KARRI_FIRST_RIDE; part <= KARRI_LAST_RIDE; part++) {
        uint32_t slot = 0;
        size_t index = 0;
        if (!journey_has_ride(whole, part))
            continue;
        TRY(fleet_find_ride(edit.fleet, (ride_key){whole->trip.id, part}, &slot, &index,
                            edit.error));
        if (!even_aboard && fleet_route(edit.fleet, slot)->rides.items[index].aboard)
            return FAIL(edit.error, KARRI_ERR_STATE, "request %" PRIu64 " has boarded",
                        whole->trip.id);
        TRY(edit_cancel(edit, slot, index));
    }
    return KARRI_OK;
}

bool journey_has_begun(const karri_fleet *fleet, const journey *whole, karri_time time)
{
    size_t k = 0, index = 0;
    uint32_t slot = 0;
    while (k < whole->parts.count && whole->parts.items[k].kind == KARRI_PART_WALK)
        k++;
    if (k == whole->parts.count)
        return false;
    const karri_part *first = &whole->parts.items[k];
    if (first->kind == KARRI_PART_TRIP)
        return first->departure < time;
    return fleet_find_ride(fleet, (ride_key){whole->trip.id, first->ride}, &slot, &index, NULL) !=
               KARRI_OK ||
           fleet_route(fleet, slot)->rides.items[index].aboard ||
           (!fleet->host_drives && first->departure <= time);
}

karri_status journey_cancel(engine *self, karri_id request, bool even_aboard, karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    const journey *whole = journey_find(&fleet->journeys, request);
    transaction_begin(fleet);
    TRY(transaction_end(fleet, journey_cancel_rides(engine_editor(self, error), whole, even_aboard),
                        error));
    journey_book_remove(&fleet->journeys, &fleet->memory, request);
    return KARRI_OK;
}

/* The last ride may have been the removed vehicle's too, and then has a decision of its own. */
static karri_status drop_last_ride(editor edit, uint32_t removed, const karri_decision *first,
                                   karri_decision *decisions, size_t count)
{
    const ride_key key = {first->request, KARRI_LAST_RIDE};
    uint32_t slot = id_map_find_ride(&edit.fleet->ride_slots, key);
    for (karri_decision *own = decisions; slot == removed && own < decisions + count; own++) {
        if (own->request != key.id || own->part != key.part)
            continue;
        slot = own->outcome == KARRI_OUTCOME_RIDE
                   ? id_map_find(&edit.fleet->vehicle_slots, own->vehicle)
                   : NO_SLOT;
        *own = *first;
        own->part = KARRI_LAST_RIDE;
    }
    if (slot == NO_SLOT)
        return KARRI_OK;
    return edit_cancel(edit, slot, (size_t)route_find_ride(fleet_route(edit.fleet, slot), key));
}

karri_status journeys_follow_rescue(engine *self, uint32_t slot, karri_decision *decisions,
                                    size_t count, karri_error *error)
{
    for (size_t r = 0; r < count; r++)
        if (decisions[r].part == KARRI_FIRST_RIDE && decisions[r].outcome == KARRI_OUTCOME_REJECTED)
            TRY(drop_last_ride(engine_editor(self, error), slot, &decisions[r], decisions, count));
    return KARRI_OK;
}

void journeys_note_rescue(karri_fleet *fleet, const karri_decision *decisions, size_t count)
{
    for (const karri_decision *each = decisions; each < decisions + count; each++) {
        journey *whole = journey_find(&fleet->journeys, each->request);
        if (each->part == KARRI_WHOLE_RIDE || each->outcome == KARRI_OUTCOME_RIDE)
            continue;
        const size_t k = journey_find_ride(whole, each->part);
        if (k == whole->parts.count)
            continue;
        if (each->outcome == KARRI_OUTCOME_REJECTED) {
            journey_cut(whole, k);
            continue;
        }
        /* The vehicle broke down at the ride's dropoff. */
        karri_part *ended = &whole->parts.items[k];
        const bool walks_on = each->part == KARRI_LAST_RIDE;
        ended->arrival =
            each->arrival_time - (walks_on ? ended[1].arrival - ended[1].departure : 0);
        journey_book_check(&fleet->journeys, whole);
    }
}

/* The calls that decide requests, and those that end a ride early. */
#include "lib/api/dispatcher.h"
#include "lib/policy/journey/journeys.h"
#include "lib/policy/offer.h"
#include "lib/policy/rebook.h"

#include <inttypes.h>
#include <string.h>

/* Leaves the verdict in self->quote. */
static karri_status decide(karri_dispatcher *self, const karri_request *request, karri_error *error)
{
    self->has_quote = false;
    TRY(request_decide(&self->engine, request, &self->quote, error));
    self->quoted = *request;
    self->has_quote = true;
    return KARRI_OK;
}

static karri_status answer(karri_dispatcher *dispatcher, const karri_request *request,
                           karri_decision *decision, bool commits, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    TRY(read_request(&given, request, dispatcher->engine.fleet->network, error));
    TRY(struct_check(decision, 0, commits ? "decision" : "quote", error));
    karri_status status = decide(dispatcher, &given, error);
    if (status == KARRI_OK && commits)
        status = verdict_commit(&dispatcher->engine, &dispatcher->quote, error);
    else if (status == KARRI_OK && dispatcher->quote.decision.outcome == KARRI_OUTCOME_REJECTED)
        verdict_note_demand(&dispatcher->engine, &dispatcher->quote);
    if (status == KARRI_OK)
        struct_write(decision, &dispatcher->quote.decision, sizeof(karri_decision));
    return dispatcher_leave(dispatcher, status);
}

karri_status karri_insert_request(karri_dispatcher *dispatcher, const karri_request *request,
                                  karri_decision *decision, karri_error *error)
{
    return answer(dispatcher, request, decision, true, error);
}

/* The host's two arrays. */
typedef struct host_batch {
    const karri_network *network;
    const karri_request *requests;
    karri_decision *decisions;
} host_batch;

static karri_status read_from_batch(const void *context, size_t index, karri_request *out,
                                    karri_error *error)
{
    const host_batch *arrays = context;
    *out = (karri_request){0};
    TRY(list_read(out, sizeof *out, arrays->requests, index, SHORTEST_REQUEST, "request", error));
    return check_request(out, arrays->network, error);
}

static void write_to_batch(void *context, size_t index, const karri_decision *decision)
{
    list_write(((host_batch *)context)->decisions, index, decision, sizeof *decision);
}

karri_status karri_insert_requests(karri_dispatcher *dispatcher, const karri_request *requests,
                                   size_t count, karri_decision *decisions, size_t *decided,
                                   karri_error *error)
{
    REQUIRE(decided, error);
    *decided = 0;
    REQUIRE(dispatcher, error);
    if (count == 0)
        return KARRI_OK;
    TRY(struct_check(requests, SHORTEST_REQUEST, "requests", error));
    TRY(struct_check(decisions, 0, "decisions", error));
    dispatcher->has_quote &= !dispatcher->engine.journeys;
    host_batch arrays = {dispatcher->engine.fleet->network, requests, decisions};
    const batch all = {count, &arrays, read_from_batch, write_to_batch};
    const karri_status status = dispatcher_leave(
        dispatcher, batch_run(&dispatcher->engine, &dispatcher->threads, &all, decided, error));
    return status == KARRI_OK ? status : error_at_element(error, status, "requests", *decided);
}

karri_status karri_quote_request(karri_dispatcher *dispatcher, const karri_request *request,
                                 karri_decision *quote, karri_error *error)
{
    return answer(dispatcher, request, quote, false, error);
}

static void write_option(void *quotes, size_t index, const karri_decision *quote)
{
    list_write(quotes, index, quote, sizeof *quote);
}

karri_status karri_quote_options(karri_dispatcher *dispatcher, const karri_request *request,
                                 karri_decision *quotes, size_t capacity, size_t *count,
                                 karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    TRY(read_request(&given, request, dispatcher->engine.fleet->network, error));
    TRY(list_check(quotes, capacity, count, error));
    dispatcher->has_quote &= !dispatcher->engine.journeys; /* the planner keeps only one journey */
    return dispatcher_leave(dispatcher, request_list_options(&dispatcher->engine, &given, capacity,
                                                             write_option, quotes, count, error));
}

/* Nothing is kept for earlier quotes: on an unchanged fleet the search gives the same again. Only
 * the fields that the host's struct has are compared. */
static karri_status commit_quote(karri_dispatcher *self, const karri_request *request,
                                 const karri_decision *quote, size_t size, karri_error *error)
{
    const karri_fleet *fleet = self->engine.fleet;
    if (quote->revision != fleet->revision || request->time != fleet->now)
        return FAIL(error, KARRI_ERR_STALE, "the clock or the fleet has changed since the quote");
    if (!self->has_quote || self->quote.decision.revision != quote->revision ||
        memcmp(&self->quoted, request, sizeof *request) != 0)
        TRY(decide(self, request, error));
    if (memcmp(&self->quote.decision, quote, MIN(size, sizeof *quote)) != 0)
        return FAIL(error, KARRI_ERR_STALE, "the quote is not the decision for request %" PRIu64,
                    request->id);
    if (self->quote.decision.outcome == KARRI_OUTCOME_REJECTED)
        return KARRI_OK; /* it was noted as demand when it was quoted */
    return verdict_commit(&self->engine, &self->quote, error);
}

karri_status karri_commit_quote(karri_dispatcher *dispatcher, const karri_request *request,
                                const karri_decision *quote, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    karri_decision quoted = {0};
    TRY(read_request(&given, request, dispatcher->engine.fleet->network, error));
    TRY(struct_read(&quoted, sizeof quoted, quote, offsetof(karri_decision, request), "quote",
                    error));
    return dispatcher_leave(dispatcher,
                            commit_quote(dispatcher, &given, &quoted, quote->size, error));
}

karri_status karri_commit_offer(karri_dispatcher *dispatcher, const karri_request *request,
                                const karri_decision *offer, karri_decision *decision,
                                karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    karri_decision offered = {0};
    TRY(read_request(&given, request, dispatcher->engine.fleet->network, error));
    TRY(struct_read(&offered, sizeof offered, offer,
                    offsetof(karri_decision, latest_dropoff) + sizeof(karri_time), "offer", error));
    if (decision)
        TRY(struct_check(decision, 0, "decision", error));
    dispatcher->has_quote &= !dispatcher->engine.journeys;
    verdict renewed;
    karri_status status = offer_renew(&dispatcher->engine, &given, &offered, &renewed, error);
    if (status == KARRI_OK)
        status = verdict_commit(&dispatcher->engine, &renewed, error);
    if (status == KARRI_OK && decision)
        struct_write(decision, &renewed.decision, sizeof renewed.decision);
    return dispatcher_leave(dispatcher, status);
}

karri_status karri_change_request(karri_dispatcher *dispatcher, const karri_request *request,
                                  karri_decision *decision, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_request given;
    TRY(read_request(&given, request, dispatcher->engine.fleet->network, error));
    TRY(struct_check(decision, 0, "decision", error));
    dispatcher->has_quote &= !dispatcher->engine.journeys;
    karri_decision ours;
    const karri_status status = rebook(&dispatcher->engine, &given, &ours, error);
    if (status == KARRI_OK)
        struct_write(decision, &ours, sizeof ours);
    return dispatcher_leave(dispatcher, status);
}

static karri_status drop_ride(karri_dispatcher *dispatcher, karri_id request, bool even_aboard,
                              karri_error *error)
{
    REQUIRE(dispatcher, error);
    const karri_fleet *fleet = dispatcher->engine.fleet;
    uint32_t slot = 0;
    size_t index = 0;
    const journey *known = journey_find(&fleet->journeys, request);
    if (known && !journey_is_over(known, fleet->now, true))
        return dispatcher_leave(dispatcher,
                                journey_cancel(&dispatcher->engine, request, even_aboard, error));
    TRY(fleet_find_ride(fleet, (ride_key){request, KARRI_WHOLE_RIDE}, &slot, &index, error));
    if (!even_aboard && fleet_route(fleet, slot)->rides.items[index].aboard)
        return FAIL(error, KARRI_ERR_STATE, "request %" PRIu64 " has boarded", request);
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_cancel(edit, slot, index), error);
}

karri_status karri_cancel_request(karri_dispatcher *dispatcher, karri_id request,
                                  karri_error *error)
{
    return drop_ride(dispatcher, request, false, error);
}

karri_status karri_report_no_show(karri_dispatcher *dispatcher, karri_id request,
                                  karri_error *error)
{
    return drop_ride(dispatcher, request, true, error);
}

karri_status karri_pin_ride(karri_dispatcher *dispatcher, karri_id request, int pinned,
                            karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_fleet *fleet = dispatcher->engine.fleet;
    uint32_t slot = 0;
    size_t index = 0;
    TRY(fleet_find_ride(fleet, fleet_next_ride(fleet, request), &slot, &index, error));
    /* A pin is no part of the plan, so it needs no transaction, and makes no quote stale. */
    fleet->vehicles.items[slot].rides.items[index].pinned = pinned != 0;
    if (fleet_find_ride(fleet, (ride_key){request, KARRI_LAST_RIDE}, &slot, &index, NULL) ==
        KARRI_OK)
        fleet->vehicles.items[slot].rides.items[index].pinned = pinned != 0;
    return KARRI_OK;
}

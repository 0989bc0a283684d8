/* The calls of a journey host's second half. Most may be refused, or run out of memory: the ledger
 * then stays as it is, and must still be right. */
#include "test/support/journey_host.h"

#include <inttypes.h>
#include <karri/files.h>
#include <stdlib.h>
#include <string.h>

static dice *source(journey_host *self)
{
    return &self->host.maker.dice;
}

static karri_dispatcher *dispatcher_of(journey_host *self)
{
    return self->host.twin.dispatcher;
}

static karri_time now(journey_host *self)
{
    return karri_now(dispatcher_of(self));
}

static karri_time soon(journey_host *self, uint32_t streets)
{
    return now(self) + awkward_time(&self->host.maker, streets);
}

static karri_node some_road_node(journey_host *self)
{
    return awkward_road_node(&self->host.maker, self->host.towns[0]);
}

static karri_id some_party(journey_host *self)
{
    const size_t back = 1 + roll(source(self), 6);
    return self->party_count > back ? self->party_count - back : 0;
}

/* Mostly one that a journey counts on. False if there is none. */
static bool find_some_part(journey_host *self, uint32_t kind, karri_part *found)
{
    karri_part parts[MOST_PARTS];
    for (int tries = 0; tries < 8; tries++) {
        const size_t count = ledger_parts(self, some_party(self), parts);
        for (size_t k = count > 0 ? roll(source(self), count) : 0; k < count; k++)
            if (parts[k].kind == kind && parts[k].arrival >= now(self)) {
                *found = parts[k];
                return true;
            }
    }
    return false;
}

static karri_id some_vehicle(journey_host *self)
{
    twin *both = &self->host.twin;
    karri_part part;
    if (one_in(source(self), 2) && find_some_part(self, KARRI_PART_RIDE, &part))
        return part.vehicle;
    karri_id ids[RANDOM_VEHICLE_IDS];
    size_t count = 0;
    READ(both, karri_fleet_vehicles(both->fleet, ids, RANDOM_VEHICLE_IDS, &count, NULL));
    return count > 0 ? ids[roll(source(self), count)] : 0;
}

karri_request journey_host_new_request(journey_host *self, karri_time time)
{
    karri_request request =
        awkward_request(&self->host.maker, self->host.towns[0], self->party_count++, time);
    request.vehicle = some_vehicle(self);
    request.flags |=
        PICK(source(self), 0, 0, 0, 0, 0, 0, KARRI_REQUEST_NO_TRANSIT, KARRI_REQUEST_NO_TRANSFERS);
    return request;
}

/* ---- Requests ---- */

static karri_status insert(journey_host *self)
{
    const karri_request request = journey_host_new_request(self, soon(self, 2));
    const karri_room_options options = {.size = sizeof options, .trials = 10};
    karri_decision decision = {.size = sizeof decision};
    const karri_status status =
        one_in(source(self), 4)
            ? karri_make_room(dispatcher_of(self), &request, &options, &decision, NULL, NULL)
            : karri_insert_request(dispatcher_of(self), &request, &decision, NULL);
    if (status == KARRI_OK)
        ledger_accept(self, &request, &decision);
    return status;
}

static karri_status insert_two(journey_host *self)
{
    karri_request requests[2];
    karri_decision decisions[2] = {{.size = sizeof *decisions}};
    requests[0] = journey_host_new_request(self, soon(self, 1));
    requests[1] = journey_host_new_request(self, requests[0].time);
    size_t decided = 0;
    const karri_status status =
        karri_insert_requests(dispatcher_of(self), requests, 2, decisions, &decided, NULL);
    for (size_t k = 0; k < decided; k++)
        ledger_accept(self, &requests[k], &decisions[k]);
    return status;
}

/* Another quote comes between this one and its commit. That one is kept as an offer. */
static karri_status quote_and_commit(journey_host *self)
{
    const karri_request request = journey_host_new_request(self, now(self));
    karri_decision quote = {.size = sizeof quote};
    size_t count = 0;
    self->offered = journey_host_new_request(self, now(self));
    self->offer = (karri_decision){.size = sizeof self->offer};
    karri_status status = karri_quote_request(dispatcher_of(self), &request, &quote, NULL);
    if (status == KARRI_OK)
        status =
            karri_quote_options(dispatcher_of(self), &self->offered, &self->offer, 1, &count, NULL);
    if (status == KARRI_OK)
        status = karri_commit_quote(dispatcher_of(self), &request, &quote, NULL);
    if (status == KARRI_OK)
        ledger_accept(self, &request, &quote);
    twin_expect(&self->host.twin, "a fresh quote being stale",
                status == KARRI_ERR_STALE && !self->host.twin.memory.failed, false);
    return status;
}

static karri_status take_offer(journey_host *self)
{
    karri_decision decision = {.size = sizeof decision};
    const karri_status status =
        karri_commit_offer(dispatcher_of(self), &self->offered, &self->offer, &decision, NULL);
    if (status == KARRI_OK && self->offer.outcome == KARRI_OUTCOME_JOURNEY)
        twin_expect(&self->host.twin, "an offer's arrival being kept",
                    decision.arrival_time <= self->offer.latest_dropoff, true);
    if (status == KARRI_OK)
        ledger_accept(self, &self->offered, &decision);
    self->offer.outcome = KARRI_OUTCOME_REJECTED;
    return status;
}

static karri_status change(journey_host *self)
{
    const karri_id id = some_party(self);
    const karri_request request =
        awkward_request(&self->host.maker, self->host.towns[0], id, now(self));
    karri_decision decision = {.size = sizeof decision};
    const karri_status status =
        karri_change_request(dispatcher_of(self), &request, &decision, NULL);
    if (status != KARRI_OK || decision.outcome == KARRI_OUTCOME_REJECTED)
        return status;
    self->tally.changed += self->parties[id].outcome == KARRI_OUTCOME_JOURNEY;
    ledger_accept(self, &request, &decision);
    return status;
}

static karri_status cancel(journey_host *self)
{
    const karri_id id = some_party(self);
    const karri_status status =
        (one_in(source(self), 2) ? karri_cancel_request : karri_report_no_show)(dispatcher_of(self),
                                                                                id, NULL);
    if (status == KARRI_OK)
        self->parties[id].outcome = KARRI_OUTCOME_REJECTED;
    return status;
}

/* ---- What goes wrong ---- */

static karri_status report_trip(journey_host *self)
{
    karri_part part = {.trip = roll(source(self), MOST_TRIPS)};
    (void)find_some_part(self, KARRI_PART_TRIP, &part);
    const karri_time delay =
        one_in(source(self), 3) ? KARRI_NEVER : short_time(&self->host.maker, 15);
    const karri_status status = karri_report_trip(dispatcher_of(self), part.trip, delay, NULL);
    if (status == KARRI_OK)
        self->plain.delays[part.trip] = delay;
    return status;
}

static karri_status report_position(journey_host *self)
{
    const karri_id vehicle = some_vehicle(self);
    const karri_node node = some_road_node(self);
    return karri_report_position(dispatcher_of(self), vehicle, node, soon(self, 10), NULL);
}

/* Another vehicle then takes its place. */
static karri_status break_down(journey_host *self)
{
    karri_decision rides[2 * MOST_PARTIES];
    rides[0] = (karri_decision){.size = sizeof *rides};
    size_t count = 0;
    const karri_id id = some_vehicle(self);
    const karri_status status = karri_remove_vehicle(dispatcher_of(self), id, rides,
                                                     sizeof rides / sizeof *rides, &count, NULL);
    if (status != KARRI_OK)
        return status;
    for (const karri_decision *ride = rides; ride < rides + count; ride++) {
        party *subject = &self->parties[ride->request];
        subject->alighted[ride->part] = ride->outcome != KARRI_OUTCOME_RIDE;
        subject->is_handed_back |= ride->outcome == KARRI_OUTCOME_REJECTED;
    }
    const karri_vehicle spare =
        awkward_vehicle(&self->host.maker, self->host.towns[0], id, now(self));
    return karri_fleet_add_vehicle(self->host.twin.fleet, &spare, NULL);
}

static karri_status change_travel_times(journey_host *self)
{
    if (one_in(source(self), 2))
        return karri_switch_ch(dispatcher_of(self), self->host.towns[roll(source(self), 2)]->ch,
                               NULL);
    const speed_table table = awkward_traffic(&self->host.maker);
    return karri_set_traffic(dispatcher_of(self), table.speeds, table.count, table.period, NULL);
}

/* ---- The rest ---- */

static karri_status advance(journey_host *self)
{
    return karri_advance(dispatcher_of(self), soon(self, 4), NULL);
}

static karri_status report_step(journey_host *self)
{
    const karri_id vehicle = some_vehicle(self);
    const karri_status status = karri_report_arrival(dispatcher_of(self), vehicle, NULL);
    return status == KARRI_ERR_STATE ? karri_report_departure(dispatcher_of(self), vehicle, NULL)
                                     : status;
}

static karri_status run_policies(journey_host *self)
{
    const karri_improve_options options = {.size = sizeof options, .trials = 20};
    size_t moves = 0;
    if (one_in(source(self), 3))
        return karri_rebalance(dispatcher_of(self), NULL, NULL, 0, &moves, NULL);
    const journey_tally before = self->tally;
    const karri_status status = karri_improve(dispatcher_of(self), &options, NULL, NULL);
    if (self->host.twin.memory.failed)
        return status;
    ledger_check(self);
    twin_expect(&self->host.twin, "improving losing a connection",
                memcmp(&before, &self->tally, sizeof before) != 0, false);
    return status;
}

/* A restored state must give the same snapshot again. */
static karri_status restore(journey_host *self)
{
    size_t length = 0;
    karri_status status = karri_snapshot(dispatcher_of(self), NULL, 0, &length, NULL);
    char *bytes = must_resize(NULL, 2, length + 1);
    if (status == KARRI_OK)
        status = karri_snapshot(dispatcher_of(self), bytes, length, &length, NULL);
    if (status == KARRI_OK)
        status = karri_restore(dispatcher_of(self), bytes, length, &self->host.twin.error);
    if (status == KARRI_OK)
        status = karri_snapshot(dispatcher_of(self), bytes + length, length, &length, NULL);
    if (status != KARRI_ERR_NOMEM)
        twin_expect(&self->host.twin, "a snapshot coming back as it was",
                    status == KARRI_OK && memcmp(bytes, bytes + length, length) == 0, true);
    free(bytes);
    return status;
}

void journey_host_call(journey_host *self)
{
#define CALL(percent, make)                                                                        \
    {                                                                                              \
        percent, #make, make                                                                       \
    }
    static const struct {
        uint32_t percent;
        const char *name;
        karri_status (*make)(journey_host *);
    } calls[] = {CALL(25, insert),          CALL(3, insert_two),
                 CALL(5, quote_and_commit), CALL(5, take_offer),
                 CALL(6, change),           CALL(4, cancel),
                 CALL(10, report_trip),     CALL(10, report_position),
                 CALL(5, break_down),       CALL(3, change_travel_times),
                 CALL(10, advance),         CALL(8, report_step),
                 CALL(3, run_policies),     CALL(3, restore)};
    twin *both = &self->host.twin;
    size_t kind = 0;
    for (uint32_t share = roll(source(self), 100); share >= calls[kind].percent; kind++)
        share -= calls[kind].percent;
    twin_note(both, "%s at %" PRId64, calls[kind].name, now(self));
    const karri_status status = calls[kind].make(self);
    self->may_lag = both->memory.failed;
    (void)twin_ran_out(both, status);
    ledger_check(self);
    if (!self->may_lag)
        return;
    twin_expect(both, "the next call", karri_advance(both->dispatcher, now(self), NULL), KARRI_OK);
    self->may_lag = false;
    ledger_check(self);
}

/* A journey host's start, its requests against the oracle, and its end. */
#include "test/support/journey_host.h"

#include "test/support/oracle_journeys.h"

#include <inttypes.h>

void journey_host_init(journey_host *self, dice choices)
{
    *self = (journey_host){0};
    random_host_init(&self->host, choices);
}

static void start(journey_host *self, uint32_t search, uint32_t flags)
{
    twin *both = &self->host.twin;
    const plain_timetable *plain = &self->plain;
    random_host_start(&self->host, search, flags);
    awkward_timetable(&self->host.maker, self->host.towns[0], both->oracle.now, &self->plain);
    must_succeed(karri_timetable_new(&self->timetable, self->host.towns[0]->network,
                                     plain->stations, plain->station_count, plain->calls,
                                     plain->call_count, &both->error),
                 &both->error);
    ATTEMPT(both, status, 0,
            karri_set_timetable(both->dispatcher, self->timetable, &plain->options, &both->error));
    twin_agree(both, status, KARRI_OK);
}

/* Before anyone has planned on it. */
static void delay_some_trip(journey_host *self)
{
    twin *both = &self->host.twin;
    const uint32_t trip = roll(&self->host.maker.dice, self->plain.trip_count);
    const karri_time delay =
        one_in(&self->host.maker.dice, 3) ? KARRI_NEVER : short_time(&self->host.maker, 20);
    ATTEMPT(both, status, 0, karri_report_trip(both->dispatcher, trip, delay, &both->error));
    twin_agree(both, status, KARRI_OK);
    self->plain.delays[trip] = delay;
}

static void follow_journey(journey_host *self, const karri_request *request,
                           const karri_decision *decision)
{
    twin *both = &self->host.twin;
    karri_part parts[MOST_PARTS];
    const size_t count = ledger_parts(self, request->id, parts);
    uint32_t rides = 0;
    for (size_t k = 0; k < count; k++) {
        rides |= parts[k].ride;
        both->open_rides += parts[k].kind == KARRI_PART_RIDE;
    }
    self->tally.by_rides[rides]++;
    twin_expect(both, "the cost of the parts", decision->cost,
                oracle_take_journey(&both->oracle, &self->plain, request, parts, count));
}

static void request_with_oracle(journey_host *self)
{
    twin *both = &self->host.twin;
    oracle *model = &both->oracle;
    const karri_request request =
        journey_host_new_request(self, model->now + awkward_time(&self->host.maker, 4));
    karri_decision given = {.size = sizeof given}, plain;
    size_t count = 0;
    twin_note(both, "insert %" PRIu64 " at %" PRId64, request.id, request.time);
    ATTEMPT(both, status, request.time,
            karri_insert_request(both->dispatcher, &request, &given, &both->error));
    oracle_quote(model, &request, &plain, 1, &count);
    const karri_cost cheapest = oracle_cheapest_journey(model, &self->plain, &request);
    const bool wins = cheapest < (count > 0 ? plain.cost : NO_JOURNEY);
    if (!twin_expect(both, "a journey winning", given.outcome == KARRI_OUTCOME_JOURNEY, wins))
        return;
    if (wins) {
        twin_expect(both, "a journey's cost", given.cost, cheapest);
        follow_journey(self, &request, &given);
    } else {
        twin_compare_decision(both, &given, &plain);
        oracle_commit(model, &request, &plain);
        both->open_rides += plain.outcome == KARRI_OUTCOME_RIDE;
    }
    twin_agree(both, status, KARRI_OK);
    ledger_accept(self, &request, &given);
    ledger_check(self);
}

/* Where the library drives, every party must get there. */
static void finish(journey_host *self)
{
    twin *both = &self->host.twin;
    (void)failing_allocator_disarm(&both->memory);
    twin_note(both, "finish");
    twin_expect(both, "the last call", karri_advance(both->dispatcher, KARRI_MAX_TIME, NULL),
                KARRI_OK);
    ledger_check(self);
    karri_ride ride = {.size = sizeof ride};
    for (karri_id id = 0; id < self->party_count; id++)
        twin_expect(both, "a ride at the end of time",
                    karri_get_ride(both->dispatcher, id, &ride, NULL), KARRI_ERR_NOT_FOUND);
}

const char *journey_host_run(journey_host *self, uint32_t search, size_t requests, size_t calls)
{
    twin *both = &self->host.twin;
    const bool host_drives =
        one_in(&self->host.maker.dice, 5); /* its delays are not the oracle's */
    start(self, search, KARRI_EVENTS | KARRI_RIDE_EVENTS | (host_drives ? KARRI_HOST_DRIVES : 0));
    while (self->plain.trip_count > 0 && one_in(&self->host.maker.dice, 2))
        delay_some_trip(self);
    for (; !host_drives && requests > 0 && !both->fault[0]; requests--)
        request_with_oracle(self);
    for (; calls > 0 && self->party_count + 2 <= MOST_PARTIES && !both->fault[0]; calls--)
        journey_host_call(self);
    if (!host_drives && !both->fault[0])
        finish(self);
    const char *fault = twin_end(both);
    karri_timetable_free(self->timetable);
    town_free(self->host.own_towns[0]);
    town_free(self->host.own_towns[1]);
    return fault;
}

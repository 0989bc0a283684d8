/* Makes each call that decides on the library and on the oracle, and compares the decisions. */
#include "test/support/twin.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void note_request(twin *self, const char *verb, const karri_request *request)
{
    oracle_trip trip = oracle_trip_of(&self->oracle, request);
    twin_note(self,
              "%s %" PRIu64 " at %" PRId64 ", %u to %u, %u riders, flags %#x, sets out %" PRId64
              ", stop time %" PRId64 ", max_ride %" PRId64,
              verb, request->id, request->time, request->origin, request->destination,
              request->riders, request->flags, trip.sets_out, trip.stop_time, request->max_ride);
}

static void commit_in_oracle(twin *self, const karri_request *request,
                             const karri_decision *decision)
{
    oracle_commit(&self->oracle, request, decision);
    self->open_rides += decision->outcome == KARRI_OUTCOME_RIDE;
}

/* Makes the oracle decide a request that the library has answered so. Returns its status. */
static karri_status follow(twin *self, const karri_request *request, karri_status status,
                           const karri_decision *decision)
{
    karri_decision expected;
    size_t count = 0;
    karri_status expected_status = oracle_quote(&self->oracle, request, &expected, 1, &count);
    if (status == KARRI_OK && expected_status == KARRI_OK) {
        twin_compare_decision(self, decision, &expected);
        commit_in_oracle(self, request, &expected);
    }
    return expected_status;
}

karri_status twin_insert(twin *self, const karri_request *request, karri_decision *decision)
{
    note_request(self, "insert", request);
    *decision = (karri_decision){.size = sizeof *decision};
    ATTEMPT(self, status, request->time,
            karri_insert_request(self->dispatcher, request, decision, &self->error));
    return twin_agree(self, status, follow(self, request, status, decision));
}

/* One call of the library for the requests from *decided on, which the oracle follows. */
static karri_status insert_the_rest(twin *self, const karri_request *requests, size_t count,
                                    karri_decision *decisions, size_t *decided)
{
    size_t first = *decided;
    size_t stand = SIZE_MAX;
    decisions[first] = (karri_decision){.size = sizeof *decisions};
    karri_status status = karri_insert_requests(self->dispatcher, requests + first, count - first,
                                                decisions + first, &stand, &self->error);
    bool plausible = status == KARRI_OK ? stand == count - first : stand < count - first;
    if (!twin_expect(self, "the number decided fitting the status", plausible, true))
        return KARRI_OK;
    for (; *decided < first + stand; ++*decided)
        twin_expect(self, "the status of a request that stands", KARRI_OK,
                    follow(self, &requests[*decided], KARRI_OK, &decisions[*decided]));
    char index[24];
    (void)snprintf(index, sizeof index, "%zu", stand);
    if (status != KARRI_OK)
        twin_expect(self, "the index being named", strstr(self->error.message, index) != NULL,
                    true);
    return status;
}

karri_status twin_insert_many(twin *self, const karri_request *requests, size_t count,
                              karri_decision *decisions, size_t *decided)
{
    twin_note(self, "insert %zu requests", count);
    *decided = 0;
    ATTEMPT(self, status, *decided < count ? requests[*decided].time : 0,
            insert_the_rest(self, requests, count, decisions, decided));
    return twin_agree(self, status,
                      status == KARRI_OK ? status
                                         : follow(self, &requests[*decided], status, NULL));
}

karri_status twin_change_request(twin *self, const karri_request *request, karri_decision *decision)
{
    note_request(self, "change", request);
    *decision = (karri_decision){.size = sizeof *decision};
    ATTEMPT(self, status, request->time,
            karri_change_request(self->dispatcher, request, decision, &self->error));
    karri_decision expected;
    karri_status expected_status = oracle_change_request(&self->oracle, request, &expected);
    if (status == KARRI_OK && expected_status == KARRI_OK) {
        twin_compare_decision(self, decision, &expected);
        self->open_rides -= expected.outcome == KARRI_OUTCOME_WALK;
    }
    return twin_agree(self, status, expected_status);
}

karri_status twin_get_quote(twin *self, const karri_request *request, twin_quote *quote)
{
    note_request(self, "quote", request);
    *quote = (twin_quote){.request = *request, .given.size = sizeof quote->given, .best = true};
    ATTEMPT(self, status, request->time,
            karri_quote_request(self->dispatcher, request, &quote->given, &self->error));
    size_t count = 0;
    karri_status expected = oracle_quote(&self->oracle, request, &quote->expected, 1, &count);
    if (status == KARRI_OK && expected == KARRI_OK)
        twin_compare_decision(self, &quote->given, &quote->expected);
    return twin_agree(self, status, expected);
}

karri_status twin_get_options(twin *self, const karri_request *request, twin_quote *quotes,
                              size_t capacity, size_t *count)
{
    note_request(self, "list the options of", request);
    karri_decision given[MOST_OPTIONS] = {{.size = sizeof *given}};
    karri_decision expected[MOST_OPTIONS];
    size_t expected_count = *count = 0;
    ATTEMPT(self, status, request->time,
            karri_quote_options(self->dispatcher, request, given, capacity, count, &self->error));
    karri_status expected_status =
        oracle_quote(&self->oracle, request, expected, capacity, &expected_count);
    if (!twin_expect(self, "the number of options", (int64_t)*count, (int64_t)expected_count))
        *count = 0;
    for (size_t index = 0; index < *count; index++) {
        twin_compare_decision(self, &given[index], &expected[index]);
        quotes[index] = (twin_quote){*request, given[index], expected[index], index == 0};
    }
    return twin_agree(self, status, expected_status);
}

karri_status twin_commit(twin *self, const twin_quote *quote)
{
    note_request(self, "commit", &quote->request);
    ATTEMPT(self, status, 0,
            karri_commit_quote(self->dispatcher, &quote->request, &quote->given, &self->error));
    if (quote->expected.revision != self->oracle.changes || !quote->best)
        return twin_agree(self, status, KARRI_ERR_STALE);
    commit_in_oracle(self, &quote->request, &quote->expected);
    return twin_agree(self, status, KARRI_OK);
}

karri_status twin_commit_offer(twin *self, const twin_quote *offer, karri_decision *decision)
{
    note_request(self, "take the offer to", &offer->request);
    *decision = (karri_decision){.size = sizeof *decision};
    ATTEMPT(self, status, 0,
            karri_commit_offer(self->dispatcher, &offer->request, &offer->given, decision,
                               &self->error));
    karri_decision expected;
    karri_status expected_status =
        oracle_commit_offer(&self->oracle, &offer->request, &offer->expected, &expected);
    if (status == KARRI_OK && expected_status == KARRI_OK) {
        twin_compare_decision(self, decision, &expected);
        self->open_rides += expected.outcome == KARRI_OUTCOME_RIDE;
    }
    return twin_agree(self, status, expected_status);
}

karri_status twin_remove_vehicle(twin *self, karri_id vehicle, karri_decision *rides, size_t *count)
{
    twin_note(self, "remove %" PRIu64, vehicle);
    rides[0] = (karri_decision){.size = sizeof *rides};
    size_t expected_count = *count = 0;
    ATTEMPT(self, status, 0,
            karri_remove_vehicle(self->dispatcher, vehicle, rides, ORACLE_MAX_RIDES, count,
                                 &self->error));
    karri_decision expected[ORACLE_MAX_RIDES];
    karri_status expected_status =
        oracle_remove_vehicle(&self->oracle, vehicle, expected, &expected_count);
    twin_expect(self, "the number of its rides", (int64_t)*count, (int64_t)expected_count);
    for (size_t index = 0; index < expected_count && !self->fault[0]; index++) {
        twin_compare_decision(self, &rides[index], &expected[index]);
        self->open_rides -= rides[index].outcome != KARRI_OUTCOME_RIDE;
    }
    twin_excuse_delays(self);
    return twin_agree(self, status, expected_status);
}

static karri_status give_routes(twin *self, const karri_visit *visits, size_t count,
                                bool may_be_late, uint32_t *reason)
{
    twin_note(self, "%s routes of %zu visits", may_be_late ? "report" : "set", count);
    if (twin_is_tracing(self))
        twin_trace_visits(visits, count);
    *reason = KARRI_REASON_NONE;
    ATTEMPT(self, status, 0,
            (may_be_late ? karri_report_routes : karri_set_routes)(self->dispatcher, visits, count,
                                                                   reason, &self->error));
    oracle_verdict verdict = oracle_set_routes(&self->oracle, visits, count, may_be_late);
    if (may_be_late)
        twin_excuse_delays(self);
    for (size_t index = 0; index < count && !verdict.statuses; index++)
        self->open_rides += visits[index].request != NULL;
    if (status == KARRI_ERR_INFEASIBLE && !(verdict.reasons & BIT(*reason)))
        twin_expect(self, "the set of reasons", BIT(*reason), verdict.reasons);
    karri_status expected = KARRI_OK;
    while (verdict.statuses && !(verdict.statuses & BIT(expected)))
        expected++;
    return twin_agree(self, status, verdict.statuses & BIT(status) ? status : expected);
}

karri_status twin_set_routes(twin *self, const karri_visit *visits, size_t count, uint32_t *reason)
{
    return give_routes(self, visits, count, false, reason);
}

karri_status twin_report_routes(twin *self, const karri_visit *visits, size_t count,
                                uint32_t *reason)
{
    return give_routes(self, visits, count, true, reason);
}

/* A random host whose dispatcher has an awkward timetable. Its life has two halves.
 *
 * At first nothing goes wrong, and each decision and all routes must be the oracle's. Then it makes
 * any call, with delays and breakdowns, and keeps a ledger of its parties: after each call, every
 * one must have a whole plan whose connections hold, unless it was handed back by name. */
#ifndef TEST_SUPPORT_JOURNEY_HOST_H
#define TEST_SUPPORT_JOURNEY_HOST_H

#include "test/support/awkward_timetable.h"
#include "test/support/random_host.h"

enum { MOST_PARTIES = 128, MOST_PARTS = 64 };

/* A request's id is its place in the ledger. */
typedef struct party {
    karri_request request;
    uint32_t
        outcome; /* KARRI_OUTCOME_REJECTED once it is cancelled or its one ride is handed back */
    bool alighted[KARRI_LAST_RIDE + 1];
    bool awaits_news, is_handed_back;
    karri_time ends; /* as last listed */
} party;

/* How often the rarer things have happened, so that a test can tell that it has met them. */
typedef struct journey_tally {
    size_t by_rides[KARRI_FIRST_RIDE + KARRI_LAST_RIDE + 1]; /* journeys that the oracle checked */
    size_t replanned, handed_back, changed;
} journey_tally;

typedef struct journey_host {
    random_host host;
    plain_timetable plain;
    karri_timetable *timetable;
    party parties[MOST_PARTIES];
    size_t party_count;
    karri_request offered;
    karri_decision offer;
    bool may_lag; /* memory ran out, so a lost connection may wait for the next call */
    uint64_t log; /* a hash of all decisions, parts and news, which no method may change */
    journey_tally tally;
} journey_host;

/* A test may then arm host.twin.memory. */
void journey_host_init(journey_host *self, dice choices);

/* So many requests against the oracle, and then so many calls. Returns the fault or "". */
const char *journey_host_run(journey_host *self, uint32_t search, size_t requests, size_t calls);

/* ---- journey_calls.c ---- */

/* The next party's request. The ledger must have room. */
karri_request journey_host_new_request(journey_host *self, karri_time time);
void journey_host_call(journey_host *self);

/* ---- journey_ledger.c ---- */

/* Enters a decision that was committed. */
void ledger_accept(journey_host *self, const karri_request *request,
                   const karri_decision *decision);

/* Returns the number of parts, or 0 if it has no journey. `parts` has room for MOST_PARTS. */
size_t ledger_parts(journey_host *self, karri_id id, karri_part *parts);

/* Reads the events, and checks every party and every ride. */
void ledger_check(journey_host *self);

#endif

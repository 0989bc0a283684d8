/* A host that makes random calls on a twin, in a random awkward town. */
#ifndef TEST_SUPPORT_RANDOM_HOST_H
#define TEST_SUPPORT_RANDOM_HOST_H

#include "test/support/awkward.h"
#include "test/support/twin.h"

enum { HELD_QUOTES = 4, RANDOM_VEHICLE_IDS = 8 };

enum { MOST_RENEWALS = 4 };

typedef struct random_host {
    awkward maker;
    twin twin;
    town *own_towns[2];
    const town *towns[2]; /* the usual one, and its rush hour */
    uint32_t pace;        /* the most streets' time between two requests */
    uint32_t search;
    karri_id request_count;
    twin_quote quotes[HELD_QUOTES];
    size_t quote_count;
    bool has_traffic; /* it sets tables of speeds */
    town *renewed[MOST_RENEWALS];
    size_t renewed_count;
} random_host;

/* Make up the towns, or borrow them. A test may then arm twin.memory. */
void random_host_init(random_host *self, dice choices);
void random_host_init_in(random_host *self, awkward maker, const town *usual,
                         const town *rush_hour);

/* Makes up the settings and the first vehicles. `flags` are added to the options' own. */
void random_host_start(random_host *self, uint32_t search, uint32_t flags);

/* Add one vehicle with its breaks, or insert one request. */
void random_host_add_vehicle(random_host *self);
void random_host_request(random_host *self);

/* Improves the plan, and then moves free vehicles. */
void random_host_run_policies(random_host *self);

/* Makes any one call, which may well be a wrong one. */
void random_host_call(random_host *self);

/* Lets all vehicles finish, checks that every accepted rider has arrived, and frees everything.
 * Returns the twin's fault or "". */
const char *random_host_end(random_host *self);

/* A whole life of so many calls, with events, and one time in three with KARRI_HOST_DRIVES. */
const char *random_host_run(random_host *self, uint32_t search, size_t calls);

/* random_routes.c: gives a vehicle or two new routes, which may take in the request. Its id is
 * unused, and its time is not after the clock. */
void random_host_set_routes(random_host *self, const karri_request *fresh);

/* random_roads.c: switches to a renewed hierarchy; checks a matrix and a path's meters. */
void random_host_renew(random_host *self);
void random_host_measure(random_host *self);

/* wrong_calls.c: makes one call with a malformed argument, which must change nothing. */
enum { WRONG_CALL_COUNT = 90 };
void twin_make_wrong_call(twin *self, uint32_t which);

#endif

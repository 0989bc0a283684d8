/* The library and the oracle side by side. Each call goes to both, and then their answers and all
 * the state that can be read must agree. The first disagreement is kept in `fault`.
 *
 * A call that meets a failed allocation must return KARRI_ERR_NOMEM and leave the state alone. It
 * is then made again. With KARRI_TEST_TRACE set, every call is printed, with the routes. */
#ifndef TEST_SUPPORT_TWIN_H
#define TEST_SUPPORT_TWIN_H

#include "test/support/failing_allocator.h"
#include "test/support/oracle.h"

typedef struct twin {
    failing_allocator memory;
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    karri_error error;
    oracle oracle;
    size_t open_rides;     /* accepted and neither cancelled nor handed back, arrived or not */
    size_t excused_delays; /* of the oracle's rides_made_late, those that the host caused */
    karri_time latest_event;
    size_t calls, failed_allocations, improvements, rooms_made, moves;
    char call[240]; /* the latest, in words */
    char fault[1500];
} twin;

typedef struct twin_quote {
    karri_request request;
    karri_decision given, expected;
    bool best; /* of the options for its request */
} twin_quote;

/* Makes a call until it has had all the memory that it needs. `time` is the clock it asks for. */
#define ATTEMPT(self, status, time, call)                                                          \
    karri_status status = KARRI_OK;                                                                \
    do                                                                                             \
        (status) = (call);                                                                         \
    while (twin_must_repeat(self, status, time))

/* Makes a call that reads state, which must succeed unless memory runs out. */
#define READ(self, call) while (twin_must_read_again(self, #call, call))

/* ---- twin.c ---------------------------------------------------------------------------------- */

/* Two steps, so that `memory` can be armed between them. The twin must stay where it is. */
void twin_init(twin *self);
void twin_start(twin *self, const town *place, const karri_options *options);

/* Frees everything, and returns the fault or "". A leak is a fault too. */
const char *twin_end(twin *self);

/* These mirror the public calls, and return the library's status. */
karri_status twin_add_vehicle(twin *self, const karri_vehicle *vehicle);
karri_status twin_cancel(twin *self, karri_id request);
karri_status twin_report_no_show(twin *self, karri_id request);
karri_status twin_pin(twin *self, karri_id request, bool pinned);
karri_status twin_add_break(twin *self, const karri_break *added);
karri_status twin_remove_break(twin *self, karri_id vehicle, karri_id id);
karri_status twin_set_shift_end(twin *self, karri_id vehicle, karri_time end);
karri_status twin_advance(twin *self, karri_time time);
karri_status twin_retire(twin *self, karri_id vehicle);
karri_status twin_pause(twin *self, karri_id vehicle, bool paused);
karri_status twin_change_vehicle(twin *self, const karri_vehicle *changed);
karri_status twin_send(twin *self, karri_id vehicle, karri_node target);
karri_status twin_report_position(twin *self, karri_id vehicle, karri_node node, karri_time time);
karri_status twin_report_arrival(twin *self, karri_id vehicle);
karri_status twin_report_departure(twin *self, karri_id vehicle);
karri_status twin_switch(twin *self, const town *place);
karri_status twin_set_traffic(twin *self, const speed_table *table);

/* Polls up to `capacity` events, and returns how many there were. */
size_t twin_poll(twin *self, karri_event *events, size_t capacity);

/* Snapshots the dispatcher, and goes on with a new one, restored from that, that searches so. */
void twin_restore_elsewhere(twin *self, uint32_t search);

/* Snapshots the dispatcher, lets it run ahead without the oracle, and restores it. */
void twin_roll_back(twin *self, karri_time ahead);

/* ---- twin_requests.c ------------------------------------------------------------------------- */

karri_status twin_insert(twin *self, const karri_request *request, karri_decision *decision);
karri_status twin_insert_many(twin *self, const karri_request *requests, size_t count,
                              karri_decision *decisions, size_t *decided);
karri_status twin_change_request(twin *self, const karri_request *request,
                                 karri_decision *decision);
karri_status twin_get_quote(twin *self, const karri_request *request, twin_quote *quote);
karri_status twin_commit(twin *self, const twin_quote *quote);
karri_status twin_commit_offer(twin *self, const twin_quote *offer, karri_decision *decision);

/* `capacity` is 1 to MOST_OPTIONS. */
enum { MOST_OPTIONS = 6 };
karri_status twin_get_options(twin *self, const karri_request *request, twin_quote *quotes,
                              size_t capacity, size_t *count);

/* `rides` has room for ORACLE_MAX_RIDES. */
karri_status twin_remove_vehicle(twin *self, karri_id vehicle, karri_decision *rides,
                                 size_t *count);

/* Takes what oracle_set_routes() does. Where several rules are broken, any may be named. */
karri_status twin_set_routes(twin *self, const karri_visit *visits, size_t count, uint32_t *reason);
karri_status twin_report_routes(twin *self, const karri_visit *visits, size_t count,
                                uint32_t *reason);

/* ---- twin_policies.c: calls whose choices are free, and whose promises are checked ----------- */

/* Each move must be one that karri_send_vehicle() makes, within the shift. Returns how many. */
size_t twin_rebalance(twin *self, const karri_rebalance_options *options, size_t capacity);

/* Needs KARRI_EVENTS. The oracle adopts the new plan, of which some stops may be `guessed`. */
karri_improvement twin_improve(twin *self, const karri_improve_options *options);

/* Inserts a request. If that rejects it, asks for room and then makes it, with the same checks. */
karri_decision twin_make_room(twin *self, const karri_request *request,
                              const karri_room_options *options, karri_improvement *result);

/* Whether a stop is `guessed`. Until none is, the oracle cannot follow a call that makes times
 * earlier. */
bool twin_is_guessing(const twin *self);

/* ---- twin_trace.c ---------------------------------------------------------------------------- */

/* Names the call that is about to be made. */
void twin_note(twin *self, const char *format, ...);

bool twin_is_tracing(const twin *self);
void twin_trace_decision(const char *whose, const karri_decision *decision);
void twin_trace_visits(const karri_visit *visits, size_t count);

/* ---- twin_checks.c --------------------------------------------------------------------------- */

/* Records a fault unless the two are equal, and says whether they are. */
bool twin_expect(twin *self, const char *what, int64_t given, int64_t expected);

/* Whether a call ran out of memory and is to be made again. */
bool twin_ran_out(twin *self, karri_status status);

/* The same for ATTEMPT, which also checks that the state is as it was, and for READ. */
bool twin_must_repeat(twin *self, karri_status status, karri_time time);
bool twin_must_read_again(twin *self, const char *call, karri_status status);

/* Allows the latest call to have made rides late. */
void twin_excuse_delays(twin *self);

void twin_compare_decision(twin *self, const karri_decision *given, const karri_decision *expected);

/* Strikes an event off the oracle's. The order is checked by time, and for each vehicle or ride. */
void twin_match_event(twin *self, const karri_event *event);

/* Compares the clock and every vehicle, stop, leg and ride. */
void twin_compare_state(twin *self);

/* Ends a call: compares the statuses, the error and the state. Returns `given`. */
karri_status twin_agree(twin *self, karri_status given, karri_status expected);

#endif

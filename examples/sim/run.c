/* Dispatches the day, in batches of requests. Between two calls of the library it only copies
 * answers and notes events, which keeps the library's data in the caches. */
#include "run.h"

#include "breaks.h"
#include "fail.h"
#include "policies.h"
#include "progress.h"
#include "renewal.h"
#include "system.h"
#include "travel.h"

#include <stdlib.h>

enum { EVENT_BATCH = 64 };

/* The library keeps each event until it is polled, and a booked day has a million in store. So no
 * call covers more of a busy clock than this. */
#define STEP (1800 * KARRI_SECOND)

typedef struct runner {
    const settings *chosen;
    const inputs *given;
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    policies policies;
    renewal roads;
    karri_request *requests; /* the batch at hand */
    karri_decision *answers;
    run record;
} runner;

/* Charges the time since a reading of nanoseconds_now() to the library. */
static void charge(runner *day, int64_t start)
{
    day->record.total_microseconds += (double)(nanoseconds_now() - start) / 1000;
}

/* Takes all waiting events into the history, and gives their number. */
static size_t collect_events(runner *day)
{
    karri_event events[EVENT_BATCH];
    events[0] = (karri_event){.size = sizeof *events};
    size_t total = 0, count = 0;
    do {
        int64_t start = nanoseconds_now();
        check(karri_poll_events(day->dispatcher, events, EVENT_BATCH, &count, &last_error));
        charge(day, start);
        for (size_t i = 0; i < count; i++) {
            history_note_event(&day->record.past, &events[i]);
            journey_log_note_event(&day->record.journeys, day->dispatcher, &events[i]);
        }
        total += count;
    } while (count == EVENT_BATCH);
    return total;
}

/* Moves the clock in steps. They double while nothing happens, so even KARRI_MAX_TIME takes few. */
static void advance_to(runner *day, karri_time time)
{
    karri_time step = STEP;
    for (karri_time now = karri_now(day->dispatcher); now < time;) {
        now = time - now > step ? now + step : time;
        int64_t start = nanoseconds_now();
        check(karri_advance(day->dispatcher, now, &last_error));
        charge(day, start);
        step = collect_events(day) ? STEP : 2 * step;
    }
}

/* Lets the roads take their new times, up to and at a time. Nothing else may be due before it. */
static void change_roads_until(runner *day, karri_time time)
{
    while (day->roads.due <= time) {
        advance_to(day, day->roads.due);
        renewal_skip_idle_time(&day->roads, day->dispatcher, time);
        if (day->roads.due == KARRI_NEVER)
            return;
        advance_to(day, day->roads.due);
        int64_t start = nanoseconds_now();
        renewal_wait(&day->roads);
        day->record.prepare_seconds += seconds_since(start);
        start = nanoseconds_now();
        renewal_switch(&day->roads, day->dispatcher);
        charge(day, start);
        collect_events(day);
        renewal_retire(&day->roads, &day->record.past);
    }
}

/* Lets the policies do all that is due before a time, on the roads of each moment. */
static void run_policies_before(runner *day, karri_time time)
{
    while (policies_due(&day->policies) < time) {
        change_roads_until(day, policies_due(&day->policies));
        advance_to(day, policies_due(&day->policies));
        int64_t start = nanoseconds_now();
        policies_act(&day->policies, day->dispatcher);
        charge(day, start);
        collect_events(day);
        for (size_t i = 0; i < day->policies.move_count; i++)
            history_note_move(&day->record.past, &day->policies.moves[i]);
    }
    change_roads_until(day, time);
}

static karri_decision reject_unasked(const inputs *given, const karri_request *request)
{
    bool is_blank = snap_at(given, (size_t)request->id).flags & KARRI_SNAP_BLANK;
    uint32_t too_far = given->outside[request->id] ? REASON_OUTSIDE_AREA : REASON_BEYOND_MAX_SNAP;
    bool is_later = request->flags & KARRI_REQUEST_EARLIEST && request->earliest > request->time;
    return (karri_decision){
        .size = sizeof(karri_decision),
        .reason = is_blank ? REASON_NO_POSITION : too_far,
        .pickup = KARRI_NO_NODE,
        .dropoff = KARRI_NO_NODE,
        .diverted_at = KARRI_NO_NODE,
        .direct = KARRI_NEVER,
        .request = request->id,
        .sets_out = is_later ? request->earliest : request->time,
    };
}

/* Fills the batch with the requests from *next on that come by a time, and gives their number.
 * Those that the library cannot be asked about are rejected on the way. */
static size_t gather_batch(runner *day, size_t *next, karri_time until)
{
    /* A journey's parts are read straight after its decision. */
    size_t count = 0, most = day->given->timetable ? 1 : day->chosen->batch;
    for (; *next < day->given->request_count && count < most; ++*next) {
        karri_request request = request_at(day->given, *next);
        if (request.time > until)
            break;
        if (!can_be_dispatched(day->given, &request))
            day->record.decisions[*next] = reject_unasked(day->given, &request);
        else
            day->requests[count++] = request;
    }
    return count;
}

static void decide_batch(runner *day, size_t count)
{
    run *record = &day->record;
    double before = record->total_microseconds;
    size_t decided = 0;
    int64_t start = nanoseconds_now();
    if (policies_decide(&day->policies, day->dispatcher, day->requests, count, day->answers,
                        &decided) != KARRI_OK)
        fail("request '%s': %s", request_name(day->given, (size_t)day->requests[decided].id),
             last_error.message);
    charge(day, start);
    collect_events(day);

    if (record->microseconds)
        record->microseconds[record->dispatched] = record->total_microseconds - before;
    record->dispatched += count;
    for (size_t i = 0; i < count; i++) {
        record->decisions[day->requests[i].id] = day->answers[i];
        journey_log_note(&record->journeys, day->dispatcher, &day->answers[i]);
        policies_note_request(&day->policies, &day->requests[i], &day->answers[i]);
    }
}

static void dispatch_requests(runner *day, const char *activity)
{
    for (size_t next = 0; next < day->given->request_count;) {
        progress_count(activity, next, day->given->request_count);
        karri_time time = request_at(day->given, next).time;
        run_policies_before(day, time);
        advance_to(day, time - STEP);
        karri_time turn = earlier(policies_next_turn(&day->policies, time), day->roads.due - 1);
        size_t count = gather_batch(day, &next, earlier(turn, time + STEP));
        if (count > 0)
            decide_batch(day, count);
    }
    policies_note_end_of_requests(&day->policies);
    run_policies_before(day, KARRI_MAX_TIME);
    advance_to(day, KARRI_MAX_TIME);
    renewal_end_day(&day->roads, &day->record.past);
    history_close(&day->record.past, day->given, day->record.decisions);
    time_waits(&day->record, day->given);
}

static void copy_profile(run *record, const karri_dispatcher *dispatcher)
{
    size_t count = 0;
    check(karri_get_profile(dispatcher, NULL, 0, &count, &last_error));
    record->phases = allocate(count, sizeof *record->phases);
    record->phases[0].size = sizeof *record->phases;
    check(karri_get_profile(dispatcher, record->phases, count, &record->phase_count, &last_error));
    for (size_t i = 0; i < count; i++)
        record->phases[i].name = format_text("%s", record->phases[i].name);
}

static void start_dispatcher(runner *day, const karri_ch *ch)
{
    const inputs *given = day->given;
    check(karri_fleet_new(&day->fleet, given->network, NULL, &last_error));
    for (size_t i = 0; i < given->vehicle_count; i++)
        if (karri_fleet_add_vehicle(day->fleet, &given->vehicles[i].vehicle, &last_error))
            fail("vehicle '%s': %s", given->vehicles[i].name, last_error.message);
    karri_options options = day->chosen->options;
    if (options.method == KARRI_METHOD_LABELS) /* a period of --edge-times may have no labels */
        options.method = KARRI_AUTO;
    check(karri_dispatcher_new(&day->dispatcher, ch, day->fleet, &options, &last_error));
    if (given->timetable)
        check(karri_set_timetable(day->dispatcher, given->timetable, &day->chosen->journey_options,
                                  &last_error));
    if (given->speed_count > 0)
        check(karri_set_traffic(day->dispatcher, given->speeds, given->speed_count, given->period,
                                &last_error));
    add_breaks(day->dispatcher, ch, given);
    day->record.options.size = sizeof day->record.options;
    check(karri_get_options(day->dispatcher, &day->record.options, &last_error));
}

static void make_room(runner *day)
{
    day->requests = allocate(day->chosen->batch, sizeof *day->requests);
    day->answers = allocate(day->chosen->batch, sizeof *day->answers);
    day->answers[0].size = sizeof *day->answers;
    day->record.decisions = allocate(day->given->request_count, sizeof *day->record.decisions);
    if (day->chosen->batch == 1)
        day->record.microseconds = allocate(day->given->request_count, sizeof(double));
    day->record.journeys = journey_log_new(day->given);
    day->record.past = history_new(day->given);
    day->policies = policies_new(day->chosen, day->given->vehicle_count);
}

run run_day(const settings *chosen, const inputs *given, const karri_ch *ch, const char *activity)
{
    runner day = {.chosen = chosen, .given = given};
    int64_t start = nanoseconds_now();
    start_dispatcher(&day, ch);
    renewal_start(&day.roads, chosen, given, ch);
    day.record.prepare_seconds = seconds_since(start);

    make_room(&day);
    dispatch_requests(&day, activity);

    if (chosen->options.flags & KARRI_PROFILE)
        copy_profile(&day.record, day.dispatcher);
    karri_dispatcher_free(day.dispatcher);
    karri_fleet_free(day.fleet);
    renewal_free(&day.roads);
    policies_free(&day.policies);
    free(day.answers);
    free(day.requests);
    return day.record;
}

void run_free(run *record)
{
    for (size_t i = 0; i < record->phase_count; i++)
        free((void *)record->phases[i].name);
    free(record->phases);
    free(record->microseconds);
    journey_log_free(&record->journeys);
    history_free(&record->past);
    free(record->decisions);
}

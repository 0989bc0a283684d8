/* Adds up the legs and rests of a finished history, for each vehicle and each ride. */
#include "fail.h"
#include "history.h"
#include "shifts.h"
#include "system.h"
#include "traffic.h"

#include <math.h>

static void add_leg_times(vehicle_day *day, const leg *driven)
{
    karri_time drive = driven->arrival - driven->departure;
    *(driven->load ? &day->occupied : &day->empty) += drive;
    if (driven->purpose == LEG_MOVE)
        day->moving += drive;
    if (driven->purpose == LEG_TO_BREAK)
        day->to_break += drive;
    if (driven->load > day->peak_load)
        day->peak_load = driven->load;
    day->stopped += driven->stop_end - driven->arrival;
    day->stops += driven->ends_at_stop;
    day->moves += driven->purpose == LEG_MOVE;
    day->legs++;
}

/* From the first setting out or drive of the run to the last. */
static shift span_of_service(const history *past, size_t requests, const karri_decision *decisions)
{
    shift hours = {KARRI_NEVER, 0};
    for (size_t i = 0; i < requests + past->leg_count; i++) {
        const leg *driven = i < requests ? NULL : &past->legs[i - requests];
        karri_time start = driven ? driven->departure : decisions[i].sets_out;
        karri_time end = driven ? driven->stop_end : start;
        hours =
            (shift){start < hours.start ? start : hours.start, end > hours.end ? end : hours.end};
    }
    return hours;
}

/* A shift that starts or ends over a day away from the service only says "at any time". No one
 * would pay for all of it. */
static karri_time time_on_shift(const karri_vehicle *vehicle, shift service)
{
    const karri_time day = 86400 * KARRI_SECOND;
    shift paid = {vehicle->start, vehicle->end};
    if (paid.start < service.start - day || paid.end > service.end + day)
        paid = (shift){paid.start > service.start ? paid.start : service.start,
                       paid.end < service.end ? paid.end : service.end};
    return paid.end > paid.start ? paid.end - paid.start : 0;
}

void history_close(history *past, const inputs *given, const karri_decision *decisions)
{
    free(past->trackers);
    past->trackers = NULL;
    for (size_t i = 0; i < past->leg_count; i++)
        add_leg_times(&past->vehicles[past->legs[i].vehicle], &past->legs[i]);
    shift service = span_of_service(past, given->request_count, decisions);
    for (size_t i = 0; i < given->vehicle_count; i++)
        past->vehicles[i].on_shift = time_on_shift(&given->vehicles[i].vehicle, service);
    for (size_t i = 0; i < past->rest_count; i++) {
        const rest *spent = &past->rests[i];
        vehicle_day *day = &past->vehicles[spent->vehicle];
        *(spent->is_break ? &day->on_break : &day->holding) += spent->end - spent->start;
    }
}

/* Where a vehicle stands at the end of each of its legs. */
typedef struct logbook {
    double *meters;  /* driven so far */
    uint16_t *loads; /* carried on that leg */
    size_t *first;   /* for each vehicle, the index of its first leg in both */
} logbook;

static void add_leg_meters(vehicle_day *day, const leg *driven, double meters)
{
    *(driven->load ? &day->occupied_meters : &day->empty_meters) += meters;
    if (driven->purpose == LEG_MOVE)
        day->move_meters += meters;
    day->longest_meters = fmax(day->longest_meters, driven_meters(day) - day->meters_at_break);
    if (driven->purpose == LEG_TO_BREAK) {
        day->to_break_meters += meters;
        day->meters_at_break = driven_meters(day);
    }
}

/* The searches, which are shared out in equal slices of the legs and the requests. */
typedef struct survey {
    history *past;
    const inputs *given;
    const karri_ch *ch;
    size_t slices;
} survey;

/* With --edge-times a ride may have begun on quicker roads, or on one that has closed since. */
static void find_detour(ride *taken, const inputs *given, karri_query *query)
{
    if (taken->has_detour)
        return;
    taken->has_detour = true;
    karri_time shortest = 0;
    check(karri_query_time(query, KARRI_DRIVE, taken->pickup, taken->dropoff, &shortest,
                           &last_error));
    if (shortest == KARRI_NEVER)
        return;
    karri_time soonest = taken->boarded + drive_in_traffic(given, taken->boarded, shortest);
    taken->detour = taken->alighted > soonest ? taken->alighted - soonest : 0;
}

void history_keep_paths(history *past, const inputs *given, const karri_ch *ch)
{
    path_finder finder = path_finder_new(ch, given->network);
    for (; past->kept_legs < past->leg_count; past->kept_legs++) {
        leg *driven = &past->legs[past->kept_legs];
        trace_leg(&finder, driven);
        driven->path = keep_path(&finder);
    }
    for (size_t i = 0; i < given->request_count; i++)
        for (ride *taken = first_ride(past, i); taken; taken = next_ride(past, i, taken))
            if (taken->dropoff_leg > taken->pickup_leg)
                find_detour(taken, given, finder.query);
    path_finder_free(&finder);
}

static double measure_leg(const leg *driven, karri_query *query)
{
    if (driven->path)
        return driven->path->meters;
    double meters = 0;
    check(karri_query_meters(query, KARRI_DRIVE, driven->from, driven->to, &meters, &last_error));
    return meters;
}

static void survey_slice(void *context, size_t slice)
{
    const survey *all = context;
    const history *past = all->past;
    karri_query *query = NULL;
    check(karri_query_new(&query, all->ch, &last_error));
    size_t legs = past->leg_count / all->slices + 1,
           requests = all->given->request_count / all->slices + 1;
    for (size_t i = slice * legs; i < (slice + 1) * legs && i < past->leg_count; i++)
        past->leg_meters[i] = measure_leg(&past->legs[i], query);
    for (size_t i = slice * requests; i < (slice + 1) * requests && i < all->given->request_count;
         i++)
        for (ride *taken = first_ride(past, i); taken; taken = next_ride(past, i, taken))
            find_detour(taken, all->given, query);
    karri_query_free(query);
}

static logbook keep_logbook(history *past, size_t vehicle_count)
{
    logbook book = {allocate(past->leg_count, sizeof *book.meters),
                    allocate(past->leg_count, sizeof *book.loads),
                    allocate(vehicle_count, sizeof *book.first)};
    for (size_t i = 1; i < vehicle_count; i++)
        book.first[i] = book.first[i - 1] + past->vehicles[i - 1].legs;
    uint32_t *measured = allocate(vehicle_count, sizeof *measured);
    for (size_t i = 0; i < past->leg_count; i++) {
        const leg *driven = &past->legs[i];
        vehicle_day *day = &past->vehicles[driven->vehicle];
        add_leg_meters(day, driven, past->leg_meters[i]);
        size_t entry = book.first[driven->vehicle] + measured[driven->vehicle]++;
        book.meters[entry] = driven_meters(day);
        book.loads[entry] = driven->load;
    }
    free(measured);
    return book;
}

static void measure_ride(ride *taken, uint32_t riders, const logbook *book)
{
    size_t pickup = book->first[taken->vehicle] + taken->pickup_leg;
    size_t dropoff = book->first[taken->vehicle] + taken->dropoff_leg;
    taken->meters = book->meters[dropoff] - book->meters[pickup];
    for (size_t entry = pickup + 1; entry <= dropoff && !taken->shared; entry++)
        taken->shared = book->loads[entry] > riders;
}

void history_measure(history *past, const inputs *given, const karri_ch *ch, size_t threads)
{
    past->leg_meters = allocate(past->leg_count, sizeof *past->leg_meters);
    survey all = {past, given, ch, threads};
    do_jobs(survey_slice, &all, all.slices, threads);
    logbook book = keep_logbook(past, given->vehicle_count);
    for (size_t i = 0; i < given->request_count; i++)
        for (ride *taken = first_ride(past, i); taken; taken = next_ride(past, i, taken))
            measure_ride(taken, request_at(given, i).riders, &book);
    free(book.first);
    free(book.loads);
    free(book.meters);
}

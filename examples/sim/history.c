/* Turns the library's events into legs, rests and rides. It runs between the library's calls, so it
 * only takes notes; sums.c adds them up once the day is over. */
#include "history.h"

#include "fail.h"

#include <stdlib.h>

#define NO_LEG SIZE_MAX

/* A vehicle, as far as the events have come. */
typedef struct tracker {
    karri_node node;  /* the place that it reached last */
    uint32_t legs;    /* so far */
    karri_time since; /* when it sets off from there, as far as is known */
    karri_time shift_start;
    karri_time rest_start;     /* of its holding or its break; otherwise KARRI_NEVER */
    karri_time move_departure; /* of the move that it was sent on; otherwise KARRI_NEVER */
    size_t arrived_by;         /* while it is at a stop, the leg that led there; otherwise NO_LEG */
    uint16_t load;
    bool on_break;
} tracker;

history history_new(const inputs *given)
{
    history past = {
        .rides = allocate(given->request_count, sizeof *past.rides),
        .last_rides = given->timetable ? allocate(given->request_count, sizeof(ride)) : NULL,
        .vehicles = allocate(given->vehicle_count, sizeof *past.vehicles),
        .trackers = allocate(given->vehicle_count, sizeof *past.trackers),
    };
    for (size_t i = 0; i < given->vehicle_count; i++) {
        const karri_vehicle *vehicle = &given->vehicles[i].vehicle;
        past.trackers[i] = (tracker){.node = vehicle->node,
                                     .since = vehicle->start,
                                     .shift_start = vehicle->start,
                                     .rest_start = KARRI_NEVER,
                                     .move_departure = KARRI_NEVER,
                                     .arrived_by = NO_LEG};
    }
    return past;
}

void history_free(history *past)
{
    for (size_t i = 0; i < past->kept_legs; i++)
        free(past->legs[i].path);
    free(past->trackers);
    free(past->rests);
    free(past->leg_meters);
    free(past->legs);
    free(past->vehicles);
    free(past->last_rides);
    free(past->rides);
}

static void add_leg(history *past, uint32_t vehicle, karri_node node, karri_time arrival)
{
    tracker *at = &past->trackers[vehicle];
    karri_time departure = node == at->node ? arrival : at->since;
    bool is_move = node != at->node && departure == at->move_departure;
    past->legs = with_room(past->legs, past->leg_count, &past->leg_capacity, sizeof *past->legs);
    past->legs[past->leg_count++] = (leg){
        .departure = departure,
        .arrival = arrival,
        .stop_end = arrival,
        .from = at->node,
        .to = node,
        .vehicle = vehicle,
        .load = at->load,
        .purpose = is_move ? LEG_MOVE : LEG_FOR_RIDERS,
    };
    at->legs++;
    at->node = node;
    at->since = arrival;
}

static void end_rest(history *past, uint32_t vehicle, karri_time time)
{
    tracker *at = &past->trackers[vehicle];
    karri_time start = at->rest_start > at->shift_start ? at->rest_start : at->shift_start;
    if (start < time) {
        past->rests =
            with_room(past->rests, past->rest_count, &past->rest_capacity, sizeof *past->rests);
        past->rests[past->rest_count++] = (rest){start, time, vehicle, at->on_break};
    }
    at->rest_start = KARRI_NEVER;
    at->on_break = false;
}

static void arrive(history *past, uint32_t vehicle, const karri_event *event)
{
    tracker *at = &past->trackers[vehicle];
    end_rest(past, vehicle, event->time);
    add_leg(past, vehicle, event->node, event->time);
    at->arrived_by = past->leg_count - 1;
    at->move_departure = KARRI_NEVER;
}

/* A vehicle can be diverted again before it reaches the node, and then drives nothing more. */
static void divert(history *past, uint32_t vehicle, const karri_event *event)
{
    tracker *at = &past->trackers[vehicle];
    if (event->node != at->node)
        add_leg(past, vehicle, event->node, event->node_time);
    at->since = event->node_time;
    at->move_departure = KARRI_NEVER;
}

/* An arrival does not say what the vehicle came for. What it does there tells. */
static void mark_arrival(history *past, const tracker *at, uint8_t purpose)
{
    if (at->arrived_by == NO_LEG)
        return;
    past->legs[at->arrived_by].purpose = purpose;
    past->legs[at->arrived_by].ends_at_stop = purpose == LEG_FOR_RIDERS;
}

static void end_stay(history *past, uint32_t vehicle, karri_time time)
{
    tracker *at = &past->trackers[vehicle];
    if (at->arrived_by != NO_LEG && time > past->legs[at->arrived_by].arrival) {
        mark_arrival(past, at, LEG_FOR_RIDERS);
        past->legs[at->arrived_by].stop_end = time;
    }
    at->arrived_by = NO_LEG;
    at->since = time;
    end_rest(past, vehicle, time);
}

static void start_break(history *past, uint32_t vehicle, karri_time time)
{
    tracker *at = &past->trackers[vehicle];
    mark_arrival(past, at, LEG_TO_BREAK);
    at->arrived_by = NO_LEG;
    at->rest_start = time;
    at->on_break = true;
    past->vehicles[vehicle].breaks++;
}

static void board(history *past, uint32_t vehicle, const karri_event *event)
{
    tracker *at = &past->trackers[vehicle];
    mark_arrival(past, at, LEG_FOR_RIDERS);
    past->vehicles[vehicle].rides++;
    *ride_of(past, event->request, event->part) = (ride){.boarded = event->time,
                                                         .vehicle = vehicle,
                                                         .pickup = event->node,
                                                         .pickup_leg = at->legs - 1,
                                                         .is_taken = true};
    at->load = (uint16_t)event->load;
}

static void alight(history *past, uint32_t vehicle, const karri_event *event)
{
    tracker *at = &past->trackers[vehicle];
    mark_arrival(past, at, LEG_FOR_RIDERS);
    ride *taken = ride_of(past, event->request, event->part);
    taken->alighted = event->time;
    taken->dropoff = event->node;
    taken->dropoff_leg = at->legs - 1;
    at->load = (uint16_t)event->load;
}

void history_note_event(history *past, const karri_event *event)
{
    uint32_t vehicle = (uint32_t)event->vehicle;
    switch (event->kind) {
    case KARRI_EVENT_ARRIVED:
        arrive(past, vehicle, event);
        break;
    case KARRI_EVENT_DIVERTED:
        divert(past, vehicle, event);
        break;
    case KARRI_EVENT_ALIGHTED:
        alight(past, vehicle, event);
        break;
    case KARRI_EVENT_BOARDED:
        board(past, vehicle, event);
        break;
    case KARRI_EVENT_BREAK_STARTED:
        start_break(past, vehicle, event->time);
        break;
    case KARRI_EVENT_BREAK_ENDED:
    case KARRI_EVENT_DEPARTED:
    case KARRI_EVENT_IDLE:
        end_stay(past, vehicle, event->time);
        break;
    case KARRI_EVENT_HOLDING:
        end_stay(past, vehicle, event->time);
        past->trackers[vehicle].rest_start = event->time;
        break;
    default:
        break;
    }
}

void history_note_move(history *past, const karri_move *move)
{
    past->trackers[move->vehicle].move_departure = move->departure;
}

const char *purpose_name(const leg *driven)
{
    static const char *const names[] = {
        [LEG_FOR_RIDERS] = "riders", [LEG_MOVE] = "move", [LEG_TO_BREAK] = "break"};
    return names[driven->purpose];
}

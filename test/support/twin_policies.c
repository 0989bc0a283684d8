/* The calls that are free in what they choose. The twin checks what they promise of it, and the
 * oracle then goes on from there. */
#include "test/support/twin.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MOVES = 64 };

static void follow_move(twin *self, const karri_move *move)
{
    oracle *model = &self->oracle;
    const oracle_vehicle *vehicle = oracle_find_vehicle(model, move->vehicle);
    if (!twin_expect(self, "a moved vehicle being known", vehicle != NULL, true) || !vehicle)
        return;
    twin_expect(self, "a moved vehicle being paused", vehicle->paused, false);
    karri_waypoint start = oracle_position(model, vehicle);
    twin_expect(self, "a move's departure", move->departure, start.time);
    twin_expect(
        self, "a move's arrival", move->arrival,
        oracle_reach(model, start.time, oracle_drive_time(model, start.node, move->target)));
    twin_expect(self, "a move ending within the shift", move->arrival <= vehicle->given.end, true);
    twin_expect(self, "the status of a move", KARRI_OK,
                oracle_send(model, move->vehicle, move->target));
}

static size_t rebalance(twin *self, const karri_rebalance_options *options, karri_move *moves,
                        size_t capacity)
{
    size_t count = 0;
    moves[0] = (karri_move){.size = sizeof *moves};
    ATTEMPT(self, status, 0,
            karri_rebalance(self->dispatcher, options, moves, capacity, &count, &self->error));
    twin_expect(self, "the status", status, KARRI_OK);
    return count;
}

size_t twin_rebalance(twin *self, const karri_rebalance_options *options, size_t capacity)
{
    twin_note(self, "rebalance, up to %zu", capacity);
    karri_rebalance_options advice = *options;
    advice.flags |= KARRI_REBALANCE_ADVISE;
    karri_move advised[MOST_MOVES];
    karri_move made[MOST_MOVES];
    size_t count = rebalance(self, &advice, advised, capacity ? capacity : MOST_MOVES);
    twin_compare_state(self);
    twin_expect(self, "the number of moves", (int64_t)rebalance(self, options, made, capacity),
                (int64_t)count);
    for (size_t index = 0; index < count && !self->fault[0]; index++)
        follow_move(self, capacity ? &made[index] : &advised[index]);
    self->moves += count;
    twin_agree(self, KARRI_OK, KARRI_OK);
    return count;
}

/* The cost of all that is yet to happen. */
static karri_cost total_cost(oracle *model)
{
    karri_cost total = 0;
    for (size_t at = 0; at < model->vehicle_count; at++)
        total += oracle_route_cost(model, &model->vehicles[at]);
    return total;
}

/* Whether a vehicle is on a drive that costs nothing. If it turns off, the library charges the way
 * to where it does so, and so claims less than was saved. */
static bool someone_drives_for_free(const oracle *model)
{
    for (const oracle_vehicle *vehicle = model->vehicles;
         vehicle < model->vehicles + model->vehicle_count; vehicle++)
        if (vehicle->under_way &&
            (vehicle->target != KARRI_NO_NODE || is_break(&vehicle->stops[1])))
            return true;
    return false;
}

static bool someone_is_late(const oracle *model)
{
    for (const oracle_vehicle *vehicle = model->vehicles;
         vehicle < model->vehicles + model->vehicle_count; vehicle++)
        for (const oracle_ride *ride = vehicle->rides; ride < vehicle->rides + vehicle->ride_count;
             ride++)
            if (oracle_is_late(ride,
                               (oracle_times){ride->plan.pickup_time, ride->plan.dropoff_time}))
                return true;
    return false;
}

/* What one call of karri_improve() or karri_make_room() has told the host. */
typedef struct improvement {
    karri_time pin_within;
    const oracle_ride *newcomer; /* or NULL */
    karri_event *events;
    size_t event_count;
    uint32_t rides_changed;
} improvement;

static void read_events(twin *self, improvement *told)
{
    for (size_t count = 1; count > 0; told->event_count += count) {
        told->events = must_resize(told->events, told->event_count + 1, sizeof *told->events);
        karri_event *event = &told->events[told->event_count];
        *event = (karri_event){.size = sizeof *event};
        READ(self, karri_poll_events(self->dispatcher, event, 1, &count, NULL));
        if (count > 0) {
            twin_expect(self, "an event's time", event->time, self->oracle.now);
            twin_expect(self, "an event being LATE", event->kind == KARRI_EVENT_LATE, false);
        }
    }
}

static const karri_event *find_event(const improvement *told, uint32_t kind, karri_id request)
{
    for (size_t index = 0; index < told->event_count; index++)
        if (told->events[index].kind == kind && told->events[index].request == request)
            return &told->events[index];
    return NULL;
}

static void check_ride(twin *self, improvement *told, const oracle_ride *old,
                       const karri_ride *ride)
{
    const karri_ride *was = &old->plan;
    bool changed = ride->vehicle != was->vehicle || ride->pickup_time != was->pickup_time ||
                   ride->dropoff_time != was->dropoff_time;
    bool pinned = !is_waiting(old) || (was->flags & KARRI_RIDE_PINNED) ||
                  was->pickup_time < self->oracle.now + told->pin_within;
    told->rides_changed += changed;
    if (pinned)
        twin_expect(self, "a pinned ride's vehicle", (int64_t)ride->vehicle, (int64_t)was->vehicle);
    if (!(self->oracle.options.flags & KARRI_RIDE_EVENTS))
        return;
    const karri_event *news = find_event(told, KARRI_EVENT_REPLANNED, ride->request);
    karri_time change = later_of(llabs(ride->pickup_time - old->heard.pickup_time),
                                 llabs(ride->dropoff_time - old->heard.dropoff_time));
    bool is_news = ride->vehicle != was->vehicle ||
                   (changed && change >= self->oracle.options.replan_threshold);
    if (twin_expect(self, "a ride being told of a change", news != NULL, is_news) && news) {
        twin_expect(self, "the vehicle told", (int64_t)news->vehicle, (int64_t)ride->vehicle);
        twin_expect(self, "the pickup time told", news->pickup_time, ride->pickup_time);
        twin_expect(self, "the dropoff time told", news->dropoff_time, ride->dropoff_time);
    }
}

/* Takes only their places from the library, so that the state's comparison checks all else. */
static void adopt_rides(twin *self, improvement *told, oracle_vehicle *draft)
{
    karri_ride rides[ORACLE_MAX_RIDES];
    rides[0] = (karri_ride){.size = sizeof *rides};
    size_t count = 0;
    READ(self,
         karri_get_rides(self->dispatcher, draft->given.id, rides, ORACLE_MAX_RIDES, &count, NULL));
    draft->ride_count = 0;
    for (const karri_ride *ride = rides; ride < rides + count; ride++) {
        uint32_t index = 0;
        const oracle_vehicle *former = oracle_find_ride(&self->oracle, ride->request, &index);
        const oracle_ride *known = former ? &former->rides[index] : told->newcomer;
        if (!twin_expect(self, "a ride being known", known != NULL, true) || !known)
            return;
        oracle_ride *adopted = &draft->rides[draft->ride_count++];
        *adopted = *known;
        if (former)
            check_ride(self, told, adopted, ride);
        const karri_request *request = &adopted->trip->request;
        if (!former || ride->vehicle != former->given.id)
            twin_expect(self, "a ride's new vehicle being allowed",
                        !draft->retiring && !draft->paused &&
                            (oracle_may_serve(&draft->given, request) ||
                             (request->flags & KARRI_REQUEST_SOFT_VEHICLES)),
                        true);
        adopted->plan.pickup_stop = ride->pickup_stop;
        adopted->plan.dropoff_stop = ride->dropoff_stop;
        if (find_event(told, KARRI_EVENT_BOARDED, ride->request)) {
            adopted->plan.status = KARRI_RIDE_ABOARD;
            adopted->plan.pickup_time = self->oracle.now;
        }
    }
}

/* No call shows a stop's opening or a departure that was kept, so the oracle takes the latest that
 * the stop's riders could justify. Insertions only delay, so they cannot tell the difference. */
static void guess_waits(const oracle_vehicle *draft, uint32_t at, oracle_stop *stop)
{
    for (const oracle_ride *ride = draft->rides; ride < draft->rides + draft->ride_count; ride++) {
        if (!is_waiting(ride) || ride->plan.pickup_stop != at)
            continue;
        if (ride->trip->booked)
            stop->opens =
                later_of(stop->opens, earlier_of(oracle_opening(ride), stop->plan.arrival));
        if (ride->trip->max_ride != KARRI_NEVER)
            stop->held_until = stop->plan.departure;
        if (at > 0) /* it may have been put off */
            stop->opens = stop->plan.arrival;
        stop->guessed = true;
    }
}

static void adopt_stops(twin *self, oracle_vehicle *vehicle, oracle_vehicle *draft)
{
    karri_stop stops[ORACLE_MAX_STOPS];
    stops[0] = (karri_stop){.size = sizeof *stops};
    size_t count = 1;
    READ(self,
         karri_get_stops(self->dispatcher, draft->given.id, stops, ORACLE_MAX_STOPS, &count, NULL));
    draft->last = count - 1;
    for (uint32_t at = 0; at < count; at++) {
        oracle_stop *stop = &draft->stops[at];
        const oracle_stop *rest =
            stops[at].flags ? oracle_find_break(vehicle, stops[at].break_id) : NULL;
        *stop = rest ? *rest : (oracle_stop){0};
        stop->plan = stops[at];
        guess_waits(draft, at, stop);
    }
    if (draft->dwelling && !is_break(draft->stops)) {
        draft->stops[0].held_until = stops[0].departure;
        draft->stops[0].guessed = true;
    }
}

/* Works out from the events whether the vehicle is under way, and where a move starts. */
static void adopt_state(twin *self, const improvement *told, oracle_vehicle *draft)
{
    karri_vehicle_state state = {.size = sizeof state};
    READ(self, karri_get_vehicle(self->dispatcher, draft->given.id, &state, NULL));
    karri_waypoint position = oracle_position(&self->oracle, draft);
    bool arrived = false;
    for (const karri_event *event = told->events; event < told->events + told->event_count;
         event++) {
        if (event->vehicle != draft->given.id)
            continue;
        arrived |= event->kind == KARRI_EVENT_ARRIVED;
        self->oracle.arrived_rides += event->kind == KARRI_EVENT_ALIGHTED;
        if (event->kind <= KARRI_EVENT_HOLDING) {
            draft->under_way = event->kind == KARRI_EVENT_DEPARTED;
            draft->told_holding = event->kind == KARRI_EVENT_HOLDING;
        }
    }
    if (!arrived)
        twin_expect(self, "the node of a vehicle that has not moved", state.node, position.node);
    draft->dwelling =
        state.status == KARRI_VEHICLE_DWELLING || state.status == KARRI_VEHICLE_ON_BREAK;
    karri_node target = state.status == KARRI_VEHICLE_MOVING ? state.target : KARRI_NO_NODE;
    size_t waypoints = 0;
    if (target != KARRI_NO_NODE)
        READ(self, karri_get_leg(self->dispatcher, draft->given.id, 0, NULL, 0, &waypoints, NULL));
    if (target != draft->target || waypoints == 1) /* it rolls on to where it turned off */
        draft->move_start = position;
    draft->target = target;
}

static uint32_t count_breaks(const oracle_vehicle *vehicle)
{
    uint32_t count = 0;
    for (uint32_t at = 0; at <= vehicle->last; at++)
        count += is_break(&vehicle->stops[at]);
    return count;
}

static bool has_breaks(const oracle *model)
{
    uint32_t count = 0;
    for (size_t index = 0; index < model->vehicle_count; index++)
        count += count_breaks(&model->vehicles[index]);
    return count > 0;
}

static void adopt_route(twin *self, improvement *told, oracle_vehicle *vehicle,
                        oracle_vehicle *draft)
{
    oracle_copy_vehicle(draft, vehicle);
    karri_vehicle_state state = {.size = sizeof state};
    if (draft->retiring &&
        karri_get_vehicle(self->dispatcher, draft->given.id, &state, NULL) == KARRI_ERR_NOT_FOUND) {
        draft->last = draft->ride_count = 0; /* it has lost its rides, and is forgotten */
        draft->dwelling = draft->under_way = false;
        return;
    }
    adopt_state(self, told, draft);
    adopt_rides(self, told, draft);
    adopt_stops(self, vehicle, draft);
    uint32_t breaks = count_breaks(draft);
    for (const karri_event *event = told->events; event < told->events + told->event_count; event++)
        breaks += event->kind == KARRI_EVENT_BREAK_ENDED && event->vehicle == draft->given.id;
    twin_expect(self, "the number of breaks", breaks, count_breaks(vehicle));
    twin_expect(self, "a route being drivable",
                oracle_drive(&self->oracle, draft, self->oracle.now), true);
    twin_expect(self, "the set of broken rules", oracle_broken_rules(draft), 0);
    twin_expect(self, "a move being in time", oracle_move_fits(&self->oracle, draft), true);
}

static bool has_same_stops(const oracle_vehicle *one, const oracle_vehicle *other)
{
    bool same = one->last == other->last;
    for (uint32_t at = 1; same && at <= one->last; at++)
        same = one->stops[at].plan.node == other->stops[at].plan.node &&
               one->stops[at].plan.arrival == other->stops[at].plan.arrival;
    return same;
}

static void adopt_plan(twin *self, improvement *told)
{
    oracle *model = &self->oracle;
    oracle_vehicle *drafts = must_resize(NULL, model->vehicle_count, sizeof *drafts);
    for (size_t index = 0; index < model->vehicle_count; index++)
        adopt_route(self, told, &model->vehicles[index], &drafts[index]);
    if (self->fault[0]) {
        free(drafts);
        return;
    }
    bool spoils_quotes = told->event_count > 0 || told->newcomer;
    for (size_t index = 0; index < model->vehicle_count; index++)
        spoils_quotes |= !has_same_stops(&model->vehicles[index], &drafts[index]);
    free(model->vehicles);
    model->vehicles = drafts;
    oracle_settle(model);
    model->changes -= !spoils_quotes;
    model->event_count = 0; /* the host has had them */
}

karri_improvement twin_improve(twin *self, const karri_improve_options *options)
{
    for (karri_event events[64]; twin_poll(self, events, 64) > 0;)
        continue;
    twin_note(self, "improve with %" PRIu64 " trials", options->trials);
    karri_cost before = total_cost(&self->oracle);
    bool may_claim_less = someone_drives_for_free(&self->oracle);
    const bool was_late = someone_is_late(&self->oracle);
    karri_improvement result = {.size = sizeof result};
    ATTEMPT(self, status, 0, karri_improve(self->dispatcher, options, &result, &self->error));
    improvement told = {.pin_within = options->pin_within};
    read_events(self, &told);
    /* Only a break can change its place unannounced. */
    if (result.saved != 0 || result.rides_changed > 0 || told.event_count > 0 ||
        has_breaks(&self->oracle))
        adopt_plan(self, &told);
    /* A ride of no length may be over at once. Its cost is then gone too. */
    bool all_there = true;
    for (size_t index = 0; index < told.event_count; index++)
        all_there &= told.events[index].kind != KARRI_EVENT_ALIGHTED;
    free(told.events);
    karri_cost saved = before - total_cost(&self->oracle);
    const bool helped_the_late = was_late && result.saved == 0;
    twin_expect(self, "the cost not rising",
                helped_the_late || (result.saved >= 0 && saved >= result.saved), true);
    if (all_there && !may_claim_less && !helped_the_late)
        twin_expect(self, "the cost saved", result.saved, saved);
    if (all_there)
        twin_expect(self, "the number of rides changed", result.rides_changed, told.rides_changed);
    self->improvements += result.rides_changed > 0;
    twin_agree(self, status, KARRI_OK);
    return result;
}

static oracle_ride accepted_ride(twin *self, const karri_request *request,
                                 const karri_decision *decision)
{
    oracle *model = &self->oracle;
    const oracle_trip asked = oracle_trip_of(model, request);
    const oracle_trip *trip = oracle_keep_trip(model, &asked);
    oracle_ride ride =
        oracle_new_ride(trip, oracle_meeting_point(model, trip, true, decision->pickup),
                        oracle_meeting_point(model, trip, false, decision->dropoff));
    twin_expect(self, "the hard limits being kept",
                decision->pickup_time <= ride.plan.promised_pickup &&
                    decision->dropoff_time <= ride.plan.promised_dropoff,
                true);
    ride.plan.pickup_time = decision->pickup_time;
    ride.plan.dropoff_time = decision->dropoff_time;
    ride.plan.promised_pickup = oracle_pickup_promise(&ride);
    ride.plan.promised_dropoff = oracle_dropoff_promise(&ride);
    twin_expect(self, "the pickup promised", decision->latest_pickup, ride.plan.promised_pickup);
    twin_expect(self, "the dropoff promised", decision->latest_dropoff, ride.plan.promised_dropoff);
    return ride;
}

static karri_decision make_room(twin *self, const karri_request *request,
                                const karri_room_options *options, karri_improvement *result)
{
    karri_decision decision = {.size = sizeof decision};
    *result = (karri_improvement){.size = sizeof *result};
    ATTEMPT(self, status, request->time,
            karri_make_room(self->dispatcher, request, options, &decision, result, &self->error));
    twin_expect(self, "the status", status, KARRI_OK);
    return decision;
}

karri_decision twin_make_room(twin *self, const karri_request *request,
                              const karri_room_options *options, karri_improvement *result)
{
    karri_decision plain;
    *result = (karri_improvement){0};
    if (twin_insert(self, request, &plain) != KARRI_OK || plain.outcome != KARRI_OUTCOME_REJECTED)
        return plain;
    for (karri_event events[64]; twin_poll(self, events, 64) > 0;)
        continue;
    twin_note(self, "make room with %" PRIu64 " trials", options->trials);
    karri_room_options question = *options;
    question.flags |= KARRI_ROOM_ASK;
    const karri_decision answer = make_room(self, request, &question, result);
    twin_compare_state(self);
    const karri_decision made = make_room(self, request, options, result);
    twin_expect(self, "the answer holding", memcmp(&answer, &made, sizeof made), 0);
    if (made.outcome == KARRI_OUTCOME_RIDE) {
        const oracle_ride newcomer = accepted_ride(self, request, &made);
        improvement told = {.pin_within = options->pin_within, .newcomer = &newcomer};
        read_events(self, &told);
        adopt_plan(self, &told);
        free(told.events);
        self->open_rides++;
        self->rooms_made++;
    } else {
        twin_expect(self, "the reason", made.reason, plain.reason);
    }
    twin_agree(self, KARRI_OK, KARRI_OK);
    return made;
}

bool twin_is_guessing(const twin *self)
{
    for (size_t index = 0; index < self->oracle.vehicle_count; index++)
        for (uint32_t at = 0; at <= self->oracle.vehicles[index].last; at++)
            if (self->oracle.vehicles[index].stops[at].guessed)
                return true;
    return false;
}

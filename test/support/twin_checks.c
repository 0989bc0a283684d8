/* Compares what the library says with what the oracle holds. */
#include "test/support/twin.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SAME(self, given, expected, field)                                                         \
    twin_expect(self, #given " " #field, (int64_t)(given)->field, (int64_t)(expected)->field)

static void same_loads(twin *self, const uint32_t *given, const uint32_t *expected)
{
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        twin_expect(self, "a kind of load", given[kind], expected[kind]);
}

bool twin_expect(twin *self, const char *what, int64_t given, int64_t expected)
{
    if (given != expected && !self->fault[0])
        (void)snprintf(self->fault, sizeof self->fault,
                       "call %zu (%s): %s is %" PRId64 " and not %" PRId64 ". %s", self->calls,
                       self->call, what, given, expected, self->error.message);
    return given == expected;
}

bool twin_ran_out(twin *self, karri_status status)
{
    /* The library may do without an allocation that only saves time or space. */
    if (!self->memory.failed && status != KARRI_ERR_NOMEM)
        return false;
    bool failed = failing_allocator_disarm(&self->memory);
    self->memory.failed = false;
    self->failed_allocations += failed;
    return status == KARRI_ERR_NOMEM && twin_expect(self, "an allocation's failure", failed, true);
}

bool twin_must_repeat(twin *self, karri_status status, karri_time time)
{
    if (!twin_ran_out(self, status))
        return false;
    if (self->dispatcher) {
        if (karri_now(self->dispatcher) == time)
            oracle_advance(&self->oracle, time);
        twin_agree(self, status, KARRI_ERR_NOMEM);
    }
    return true;
}

void twin_excuse_delays(twin *self)
{
    self->excused_delays = self->oracle.rides_made_late;
}

bool twin_must_read_again(twin *self, const char *call, karri_status status)
{
    if (twin_ran_out(self, status))
        return true;
    twin_expect(self, call, status, KARRI_OK);
    return false;
}

void twin_compare_decision(twin *self, const karri_decision *given, const karri_decision *expected)
{
    if (twin_is_tracing(self)) {
        twin_trace_decision("library", given);
        twin_trace_decision("oracle", expected);
    }
    SAME(self, given, expected, direct);
    SAME(self, given, expected, outcome);
    SAME(self, given, expected, reason);
    SAME(self, given, expected, cost);
    SAME(self, given, expected, vehicle);
    SAME(self, given, expected, pickup_after);
    SAME(self, given, expected, dropoff_after);
    SAME(self, given, expected, pickup);
    SAME(self, given, expected, dropoff);
    SAME(self, given, expected, diverted_at);
    SAME(self, given, expected, pickup_time);
    SAME(self, given, expected, dropoff_time);
    SAME(self, given, expected, walk_to_pickup);
    SAME(self, given, expected, walk_from_dropoff);
    SAME(self, given, expected, arrival_time);
    SAME(self, given, expected, request);
    SAME(self, given, expected, sets_out);
    SAME(self, given, expected, latest_pickup);
    SAME(self, given, expected, latest_dropoff);
}

static bool is_news_for_a_rider(const karri_event *event)
{
    return event->kind == KARRI_EVENT_REPLANNED || event->kind == KARRI_EVENT_LATE;
}

static bool have_one_subject(const karri_event *one, const karri_event *other)
{
    if (is_news_for_a_rider(one) != is_news_for_a_rider(other))
        return false;
    return is_news_for_a_rider(one) ? one->request == other->request
                                    : one->vehicle == other->vehicle;
}

static void compare_event(twin *self, const karri_event *event, const karri_event *expected)
{
    SAME(self, event, expected, kind);
    SAME(self, event, expected, time);
    SAME(self, event, expected, vehicle);
    SAME(self, event, expected, request);
    SAME(self, event, expected, node);
    SAME(self, event, expected, node_time);
    SAME(self, event, expected, pickup_time);
    SAME(self, event, expected, dropoff_time);
    SAME(self, event, expected, load);
    same_loads(self, event->loads, expected->loads);
}

void twin_match_event(twin *self, const karri_event *event)
{
    oracle *model = &self->oracle;
    twin_expect(self, "events being in order of time", event->time >= self->latest_event, true);
    self->latest_event = event->time;
    size_t at = 0;
    while (at < model->event_count && !have_one_subject(event, &model->events[at]))
        at++;
    if (at == model->event_count) {
        twin_expect(self, "the kind of an event", event->kind, 0);
        return;
    }
    compare_event(self, event, &model->events[at]);
    model->event_count--;
    memmove(&model->events[at], &model->events[at + 1], (model->event_count - at) * sizeof *event);
}

static void compare_position(twin *self, const oracle_vehicle *vehicle)
{
    karri_vehicle_state state = {.size = sizeof state};
    READ(self, karri_get_vehicle(self->dispatcher, vehicle->given.id, &state, NULL));
    karri_waypoint position = oracle_position(&self->oracle, vehicle);
    uint32_t loads[KARRI_LOAD_KINDS];
    twin_expect(self, "a vehicle's status", state.status, oracle_status(vehicle));
    twin_expect(self, "a vehicle's node", state.node, position.node);
    twin_expect(self, "a vehicle's time", state.time, position.time);
    twin_expect(self, "a vehicle's target", state.target, oracle_heading(vehicle));
    twin_expect(self, "a vehicle's load", state.load, oracle_load(vehicle, loads));
    twin_expect(self, "stops_ahead", state.stops_ahead, vehicle->last);
    twin_expect(self, "where it was last reported", state.last_reported,
                self->oracle.options.flags & KARRI_HOST_DRIVES ? vehicle->last_seen
                                                               : KARRI_NO_NODE);
    SAME(self, &state, vehicle, overdue_since);
    SAME(self, &state, vehicle, retiring);
    SAME(self, &state, vehicle, paused);
    SAME(self, &state, &vehicle->given, start);
    SAME(self, &state, &vehicle->given, end);
    SAME(self, &state, &vehicle->given, capacity);
    SAME(self, &state, &vehicle->given, tags);
    same_loads(self, state.loads, loads);
    same_loads(self, state.capacities, vehicle->given.capacities);
}

static void compare_stop(twin *self, const karri_stop *stop, const karri_stop *expected)
{
    SAME(self, stop, expected, node);
    SAME(self, stop, expected, arrival);
    SAME(self, stop, expected, departure);
    SAME(self, stop, expected, sets_off);
    SAME(self, stop, expected, boarding);
    SAME(self, stop, expected, alighting);
    SAME(self, stop, expected, load);
    SAME(self, stop, expected, flags);
    SAME(self, stop, expected, break_id);
    same_loads(self, stop->loads, expected->loads);
}

/* When a vehicle came to rest no longer matters once that is past, so the library need not say. */
static karri_stop without_the_past(karri_stop start, karri_time now)
{
    karri_time since = earlier_of(later_of(start.departure, now), start.sets_off);
    if (start.arrival == start.departure)
        start.arrival = start.departure = since;
    return start;
}

static void compare_stops(twin *self, const oracle_vehicle *vehicle)
{
    karri_stop stops[ORACLE_MAX_STOPS];
    stops[0] = (karri_stop){.size = sizeof *stops};
    size_t count = 0;
    READ(self, karri_get_stops(self->dispatcher, vehicle->given.id, stops, ORACLE_MAX_STOPS, &count,
                               NULL));
    if (!twin_expect(self, "the number of stops", (int64_t)count, vehicle->last + 1))
        return;
    karri_stop start = without_the_past(stops[0], self->oracle.now);
    karri_stop expected_start = without_the_past(vehicle->stops[0].plan, self->oracle.now);
    if (vehicle->target != KARRI_NO_NODE)
        expected_start.sets_off = expected_start.departure;
    compare_stop(self, &start, &expected_start);
    for (size_t at = 1; at < count; at++)
        compare_stop(self, &stops[at], &vehicle->stops[at].plan);
}

/* Each call looks at another leg, since all of them would take too long. */
static void compare_leg(twin *self, const oracle_vehicle *vehicle)
{
    if (oracle_heading(vehicle) == KARRI_NO_NODE)
        return;
    uint32_t leg = vehicle->last ? self->calls % vehicle->last : 0;
    const oracle_stop *stop = &vehicle->stops[leg];
    karri_waypoint start = {.node = stop->plan.node, .time = stop->plan.sets_off};
    const bool is_move = leg == 0 && vehicle->target != KARRI_NO_NODE;
    size_t length =
        is_move ? oracle_timed_path(&self->oracle, vehicle->move_start, vehicle->target, 0)
                : oracle_timed_path(&self->oracle, start, stop[1].plan.node, stop[1].plan.arrival);
    karri_waypoint *path = must_resize(NULL, length, sizeof *path);
    path[0] = (karri_waypoint){.size = sizeof *path};
    size_t count = 0;
    READ(self, karri_get_leg(self->dispatcher, vehicle->given.id, leg, path, length, &count, NULL));
    twin_expect(self, "the length of a leg", (int64_t)count, (int64_t)length);
    for (size_t at = 0; at < length && !self->fault[0]; at++) {
        const karri_waypoint *expected = &self->oracle.path[at];
        twin_expect(self, "a leg's node", path[at].node, expected->node);
        twin_expect(self, "a leg's time", path[at].time, expected->time);
        twin_expect(self, "a leg's meters being equal", path[at].meters == expected->meters, true);
    }
    free(path);
}

static void compare_ride(twin *self, const karri_ride *ride, const karri_ride *expected)
{
    SAME(self, ride, expected, request);
    SAME(self, ride, expected, status);
    SAME(self, ride, expected, vehicle);
    SAME(self, ride, expected, pickup);
    SAME(self, ride, expected, dropoff);
    SAME(self, ride, expected, pickup_stop);
    SAME(self, ride, expected, dropoff_stop);
    SAME(self, ride, expected, pickup_time);
    SAME(self, ride, expected, dropoff_time);
    SAME(self, ride, expected, promised_pickup);
    SAME(self, ride, expected, promised_dropoff);
    SAME(self, ride, expected, latest_pickup);
    SAME(self, ride, expected, latest_dropoff);
    SAME(self, ride, expected, part);
    SAME(self, ride, expected, riders);
    SAME(self, ride, expected, flags);
    same_loads(self, ride->loads, expected->loads);
}

/* Returns how many rides the library has on the vehicle. */
static size_t compare_rides(twin *self, const oracle_vehicle *vehicle)
{
    karri_ride rides[ORACLE_MAX_RIDES];
    rides[0] = (karri_ride){.size = sizeof *rides};
    size_t count = 0;
    READ(self, karri_get_rides(self->dispatcher, vehicle->given.id, rides, ORACLE_MAX_RIDES, &count,
                               NULL));
    twin_expect(self, "the number of rides", (int64_t)count, vehicle->ride_count);
    for (size_t index = 0; index < count && !self->fault[0]; index++) {
        const karri_ride *expected = &vehicle->rides[index].plan;
        karri_ride by_id = {.size = sizeof by_id};
        READ(self, karri_get_ride(self->dispatcher, expected->request, &by_id, NULL));
        compare_ride(self, &rides[index], expected);
        if (by_id.part != KARRI_FIRST_RIDE || expected->part != KARRI_LAST_RIDE)
            compare_ride(self, &by_id, expected); /* the id stands for a journey's next ride */
    }
    return count;
}

static void compare_fleet(twin *self)
{
    size_t expected = self->oracle.vehicle_count;
    karri_id *ids = must_resize(NULL, expected + 1, sizeof *ids);
    size_t count = 0;
    READ(self, karri_fleet_vehicles(self->fleet, ids, expected + 1, &count, NULL));
    twin_expect(self, "the number of vehicles", (int64_t)count, (int64_t)expected);
    for (size_t index = 0; index < count && !self->fault[0]; index++)
        twin_expect(self, "a vehicle's id", (int64_t)ids[index],
                    (int64_t)self->oracle.vehicles[index].given.id);
    free(ids);
}

void twin_compare_state(twin *self)
{
    twin_expect(self, "the clock", karri_now(self->dispatcher), self->oracle.now);
    compare_fleet(self);
    size_t on_routes = 0;
    for (size_t index = 0; index < self->oracle.vehicle_count && !self->fault[0]; index++) {
        const oracle_vehicle *vehicle = &self->oracle.vehicles[index];
        compare_stops(self, vehicle);
        on_routes += compare_rides(self, vehicle);
        /* Locating a vehicle warms the library's caches, so a search must also find them cold. */
        if ((self->calls + index) % 3 == 0) {
            compare_position(self, vehicle);
            compare_leg(self, vehicle);
        }
    }
    twin_expect(self, "the number of rides that are on a route or have arrived",
                (int64_t)(on_routes + self->oracle.arrived_rides), (int64_t)self->open_rides);
    if (self->oracle.options.flags & KARRI_HOST_DRIVES)
        twin_excuse_delays(self); /* any report may be overdue */
    twin_expect(self, "the number of rides made late", (int64_t)self->oracle.rides_made_late,
                (int64_t)self->excused_delays);
    twin_expect(self, "a path being wrong", self->oracle.saw_wrong_path, false);
}

karri_status twin_agree(twin *self, karri_status given, karri_status expected)
{
    twin_expect(self, "the status", given, expected);
    if (given != KARRI_OK) {
        twin_expect(self, "the error's status", self->error.status, given);
        twin_expect(self, "the message being empty", self->error.message[0] == '\0', false);
    }
    twin_compare_state(self);
    return given;
}

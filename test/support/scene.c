#include "test/support/scene.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char text[2000]; /* the latest list in words */

town *main_street(karri_time drive)
{
    town *place = town_new(SCENE_NODES);
    for (karri_node node = 1; node < STREET_NODES; node++)
        town_add_street(place, node - 1, node, drive, KARRI_NEVER);
    return place;
}

static int scene_for(void **state, uint32_t search)
{
    scene *self = must_resize(NULL, 1, sizeof *self);
    *self = (scene){.town = main_street(SECONDS(100)),
                    .options = with_search(default_options(), search)};
    self->options.flags = KARRI_EVENTS;
    twin_init(&self->twin);
    *state = self;
    return 0;
}

int scene_for_labels(void **state)
{
    return scene_for(state, SEARCH_LABELS);
}

int scene_for_karri(void **state)
{
    return scene_for(state, SEARCH_KARRI);
}

int scene_for_loud(void **state)
{
    return scene_for(state, SEARCH_LOUD);
}

int scene_end(void **state)
{
    scene *self = *state;
    twin_note(&self->twin, "the end");
    if (self->twin.dispatcher)
        twin_compare_state(&self->twin);
    bool failed = twin_end(&self->twin)[0] != '\0';
    if (failed)
        print_error("%s\n", self->twin.fault);
    town_free(self->town);
    town_free(self->other_town);
    free(self);
    return failed ? -1 : 0;
}

void scene_price_vehicles_only(scene *self)
{
    self->options.trip_weight = self->options.wait_penalty = self->options.trip_penalty = 0;
}

void scene_start(scene *self)
{
    twin_start(&self->twin, town_finish(self->town), &self->options);
}

scene *scene_start_with_van(void **state, uint32_t flags)
{
    scene *self = *state;
    self->options.flags |= flags;
    scene_start(self);
    scene_add_vehicle(self, 1, 0, 4);
    return self;
}

scene *scene_start_for_policies(void **state)
{
    scene *self = *state;
    scene_price_vehicles_only(self);
    self->options.flags |= KARRI_HARD_WAIT | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS;
    scene_start(self);
    return self;
}

void scene_add_vehicle(scene *self, karri_id id, karri_node node, uint32_t capacity)
{
    karri_vehicle vehicle = {
        .size = sizeof vehicle, .id = id, .node = node, .end = KARRI_NEVER, .capacity = capacity};
    assert_int_equal(twin_add_vehicle(&self->twin, &vehicle), KARRI_OK);
}

karri_request request_of(karri_id id, karri_time time, karri_node origin, karri_node destination)
{
    return (karri_request){.size = sizeof(karri_request),
                           .id = id,
                           .time = time,
                           .origin = origin,
                           .destination = destination};
}

karri_decision scene_insert(scene *self, karri_request request)
{
    karri_decision decision;
    assert_int_equal(twin_insert(&self->twin, &request, &decision), KARRI_OK);
    assert_string_equal(self->twin.fault, "");
    return decision;
}

karri_decision scene_request(scene *self, karri_id id, karri_time time, karri_node origin,
                             karri_node destination)
{
    return scene_insert(self, request_of(id, time, origin, destination));
}

karri_request booking_of(karri_id id, karri_time time, karri_node origin, karri_node destination,
                         karri_time earliest)
{
    karri_request request = request_of(id, time, origin, destination);
    request.flags = KARRI_REQUEST_EARLIEST;
    request.earliest = earliest;
    return request;
}

karri_request only_on(karri_id vehicle, karri_request request)
{
    request.flags |= KARRI_REQUEST_VEHICLE;
    request.vehicle = vehicle;
    return request;
}

twin_quote scene_quote(scene *self, karri_request request)
{
    twin_quote quote;
    assert_int_equal(twin_get_quote(&self->twin, &request, &quote), KARRI_OK);
    assert_string_equal(self->twin.fault, "");
    return quote;
}

karri_status scene_add_break(scene *self, karri_id vehicle, karri_id id, karri_node node,
                             karri_time earliest, karri_time latest, karri_time duration)
{
    const karri_break added = {sizeof added, node, id, vehicle, earliest, latest, duration};
    return twin_add_break(&self->twin, &added);
}

karri_vehicle_state scene_vehicle(scene *self, karri_id id)
{
    karri_vehicle_state state = {.size = sizeof state};
    assert_int_equal(karri_get_vehicle(self->twin.dispatcher, id, &state, NULL), KARRI_OK);
    return state;
}

karri_ride scene_ride(scene *self, karri_id id)
{
    karri_ride ride = {.size = sizeof ride};
    assert_int_equal(karri_get_ride(self->twin.dispatcher, id, &ride, NULL), KARRI_OK);
    return ride;
}

static void append(const char *item)
{
    size_t length = strlen(text);
    (void)snprintf(text + length, sizeof text - length, "%s%s", length ? ", " : "", item);
}

static double in_seconds(karri_time time)
{
    return (double)time / KARRI_SECOND;
}

const char *scene_events(scene *self)
{
    static const char *const kinds[] = {"",         "arrived",  "alighted",  "boarded",
                                        "departed", "idle",     "holding",   "break",
                                        "resumed",  "diverted", "replanned", "late"};
    const uint32_t of_node = BIT(KARRI_EVENT_ARRIVED) | BIT(KARRI_EVENT_DEPARTED) |
                             BIT(KARRI_EVENT_IDLE) | BIT(KARRI_EVENT_HOLDING) |
                             BIT(KARRI_EVENT_DIVERTED);
    text[0] = '\0';
    for (karri_event event; twin_poll(&self->twin, &event, 1) == 1;) {
        assert_in_range(event.kind, KARRI_EVENT_ARRIVED, KARRI_EVENT_LATE);
        char item[80];
        (void)snprintf(item, sizeof item, "%g %s %" PRIu64, in_seconds(event.time),
                       kinds[event.kind], BIT(event.kind) & of_node ? event.node : event.request);
        append(item);
    }
    return text;
}

const char *scene_route(scene *self, karri_id vehicle)
{
    karri_stop stops[32] = {{.size = sizeof(karri_stop)}};
    size_t count = 0;
    assert_int_equal(karri_get_stops(self->twin.dispatcher, vehicle, stops, 32, &count, NULL),
                     KARRI_OK);
    text[0] = '\0';
    for (size_t at = 0; at < count; at++) {
        char item[80];
        (void)snprintf(item, sizeof item, "%u %g-%g", stops[at].node, in_seconds(stops[at].arrival),
                       in_seconds(stops[at].departure));
        append(item);
    }
    return text;
}

void assert_insertion_at(karri_decision decision, karri_id vehicle, uint32_t i, uint32_t j,
                         karri_cost cost, const char *file, int line)
{
    if (decision.outcome == KARRI_OUTCOME_RIDE && decision.vehicle == vehicle &&
        decision.pickup_after == i && decision.dropoff_after == j && decision.cost == cost)
        return;
    fail_msg("%s:%d: outcome %u, vehicle %" PRIu64 ", i = %u, j = %u, cost %" PRId64, file, line,
             decision.outcome, decision.vehicle, decision.pickup_after, decision.dropoff_after,
             decision.cost);
}

void assert_no_fault(const char *fault, uint64_t seed, uint32_t search)
{
    if (fault[0])
        fail_msg("seed %" PRIu64 ", search %u: %s", seed, search, fault);
}

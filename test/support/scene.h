/* For cmocka tests that are worked out on paper: a twin in a small town, with times in seconds.
 * Besides what a test asserts, every call is checked against the oracle. */
#ifndef TEST_SUPPORT_SCENE_H
#define TEST_SUPPORT_SCENE_H

#include "test/support/searches.h"
#include "test/support/twin.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define SECONDS(count) ((count)*KARRI_SECOND)
#define COST(seconds) ((seconds)*INT64_C(1000))

/* A scene's town is a main street of nodes 0 to 9, with 100 s of driving between neighbours and no
 * pavement, and two more nodes without edges. A test adds what it needs before scene_start(). */
enum { STREET_NODES = 10, HOUSE = 10, YARD = 11, SCENE_NODES = 12 };

typedef struct scene {
    town *town, *other_town; /* both are freed with the scene */
    karri_options options;   /* the defaults, with KARRI_EVENTS */
    twin twin;
} scene;

/* The entries of a test that runs once with each method. Its *state is a scene. */
#define WITH_EVERY_METHOD(test)                                                                    \
    {#test " (labels)", test, scene_for_labels, scene_end, NULL},                                  \
        {#test " (karri)", test, scene_for_karri, scene_end, NULL},                                \
    {                                                                                              \
#test " (loud)", test, scene_for_loud, scene_end, NULL                                     \
    }

/* The entry of a test to which the method makes no difference. */
#define ONCE(test) cmocka_unit_test_setup_teardown(test, scene_for_labels, scene_end)

int scene_for_labels(void **state);
int scene_for_karri(void **state);
int scene_for_loud(void **state);
int scene_end(void **state);

/* An unfinished town like a scene's, with this drive between neighbours. */
town *main_street(karri_time drive);

/* Leaves nothing in the cost but the vehicle's time. */
void scene_price_vehicles_only(scene *self);

/* Finishes the town and creates the dispatcher, with no vehicles yet. */
void scene_start(scene *self);

/* Start the scene that is a test's *state: with these further flags and vehicle 1 at node 0; or
 * with hard waits, all events, and only the vehicles' time in the cost. */
scene *scene_start_with_van(void **state, uint32_t flags);
scene *scene_start_for_policies(void **state);

/* Adds a vehicle that is always in service. */
void scene_add_vehicle(scene *self, karri_id id, karri_node node, uint32_t capacity);

/* A request for one rider, a way to insert any request, and both in one. */
karri_request request_of(karri_id id, karri_time time, karri_node origin, karri_node destination);
karri_decision scene_insert(scene *self, karri_request request);
karri_decision scene_request(scene *self, karri_id id, karri_time time, karri_node origin,
                             karri_node destination);

/* A request that is booked for `earliest`, and a request that only this vehicle may take. */
karri_request booking_of(karri_id id, karri_time time, karri_node origin, karri_node destination,
                         karri_time earliest);
karri_request only_on(karri_id vehicle, karri_request request);

twin_quote scene_quote(scene *self, karri_request request);

karri_status scene_add_break(scene *self, karri_id vehicle, karri_id id, karri_node node,
                             karri_time earliest, karri_time latest, karri_time duration);

karri_vehicle_state scene_vehicle(scene *self, karri_id id);
karri_ride scene_ride(scene *self, karri_id id);

/* Polls all events, and asserts that they read so: "0 departed 0, 100 arrived 1, 160 boarded 7".
 * Each gives its time in seconds, and its node, or the id of its request or its break. */
#define assert_events(self, expected) assert_string_equal(scene_events(self), expected)
const char *scene_events(scene *self);

/* Asserts a route's nodes, arrivals and departures, in seconds: "0 0-0, 1 100-160". */
#define assert_route(self, vehicle, expected)                                                      \
    assert_string_equal(scene_route(self, vehicle), expected)
const char *scene_route(scene *self, karri_id vehicle);

/* Asserts that the decision is a ride on that vehicle, after those stops, at that cost. */
#define assert_insertion(decision, vehicle_id, i, j, expected_cost)                                \
    assert_insertion_at(decision, vehicle_id, i, j, expected_cost, __FILE__, __LINE__)
void assert_insertion_at(karri_decision decision, karri_id vehicle, uint32_t i, uint32_t j,
                         karri_cost cost, const char *file, int line);

/* Asserts that the decision is a rejection for that KARRI_REASON_. No ride or walk has one. */
#define assert_rejected(decision, expected_reason)                                                 \
    assert_int_equal((decision).reason, expected_reason)

/* Fails a random test if there is a fault, and names what it takes to repeat it. */
void assert_no_fault(const char *fault, uint64_t seed, uint32_t search);

#endif

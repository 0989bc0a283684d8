/* The rules for requests: quotes, cancellation, a request's own terms, hard limits and reasons.
 * The street has 100 s between nodes, and a stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1 };

static scene *start(void **state)
{
    scene *street = *state;
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    return street;
}

static void a_quote_changes_no_route_until_it_is_committed(void **state)
{
    scene *street = start(state);
    twin_quote first = scene_quote(street, request_of(1, SECONDS(10), 1, 3));
    twin_quote second = scene_quote(street, request_of(2, SECONDS(10), 5, 4));
    assert_int_equal(karri_now(street->twin.dispatcher), SECONDS(10));
    assert_route(street, VAN, "0 0-0");

    assert_int_equal(twin_commit(&street->twin, &first), KARRI_OK);
    assert_route(street, VAN, "0 10-10, 1 110-170, 3 370-430");
    assert_int_equal(twin_commit(&street->twin, &second), KARRI_ERR_STALE);
    assert_int_equal(twin_commit(&street->twin, &first), KARRI_ERR_STALE);
}

static void a_quote_goes_stale_with_the_clock_or_the_fleet(void **state)
{
    scene *street = start(state);
    twin_quote quote = scene_quote(street, request_of(1, 0, 1, 3));
    twin_advance(&street->twin, 1);
    assert_int_equal(twin_commit(&street->twin, &quote), KARRI_ERR_STALE);

    quote = scene_quote(street, request_of(1, 1, 1, 3));
    scene_add_vehicle(street, VAN + 1, 9, 4);
    assert_int_equal(twin_commit(&street->twin, &quote), KARRI_ERR_STALE);

    /* Neither of these changes anything. */
    quote = scene_quote(street, request_of(1, 1, 1, 3));
    twin_advance(&street->twin, 1);
    assert_rejected(scene_request(street, 2, 1, HOUSE, 3), KARRI_REASON_NO_PICKUP);
    assert_int_equal(twin_commit(&street->twin, &quote), KARRI_OK);
}

static void only_the_quote_as_given_can_be_committed(void **state)
{
    scene *street = start(state);
    twin_quote quote = scene_quote(street, request_of(1, 0, 1, 3));
    twin_quote altered[] = {quote, quote, quote, quote};
    altered[0].request.destination = 4;
    altered[1].request.riders = 5;
    altered[2].given.dropoff_after = 7;
    altered[3].given.vehicle = VAN + 1;
    for (size_t index = 0; index < sizeof altered / sizeof *altered; index++)
        assert_int_equal(karri_commit_quote(street->twin.dispatcher, &altered[index].request,
                                            &altered[index].given, NULL),
                         KARRI_ERR_STALE);
    assert_int_equal(twin_commit(&street->twin, &quote), KARRI_OK);
}

static void an_id_is_free_once_its_ride_is_over(void **state)
{
    scene *street = start(state);
    assert_int_equal(scene_request(street, 1, 0, 1, 3).dropoff_time, SECONDS(360));
    karri_request again = request_of(1, SECONDS(360) - 1, 3, 5);
    karri_decision decision;
    assert_int_equal(twin_insert(&street->twin, &again, &decision), KARRI_ERR_DUPLICATE);
    assert_int_equal(karri_now(street->twin.dispatcher), 0);
    assert_int_equal(scene_request(street, 1, SECONDS(360), 3, 5).outcome, KARRI_OUTCOME_RIDE);
}

static void cancelling_removes_the_stops_that_no_one_needs(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 9);
    scene_request(street, 2, 0, 1, 5);
    assert_route(street, VAN, "0 0-0, 1 100-160, 5 560-620, 9 1020-1080");
    assert_int_equal(twin_cancel(&street->twin, 2), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 1 100-160, 9 960-1020");
    assert_int_equal(twin_cancel(&street->twin, 2), KARRI_ERR_NOT_FOUND);

    twin_advance(&street->twin, SECONDS(160));
    assert_int_equal(twin_cancel(&street->twin, 1), KARRI_ERR_STATE);
}

static void a_vehicle_that_loses_all_stops_rests_at_its_next_node(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 5, 9);
    twin_advance(&street->twin, SECONDS(150));
    assert_int_equal(twin_cancel(&street->twin, 1), KARRI_OK);
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_MOVING);
    twin_advance(&street->twin, SECONDS(1000));
    assert_events(street, "0 departed 0, 200 arrived 2, 200 idle 2");
}

static void a_vehicle_stops_waiting_for_a_rider_who_cancels(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 1, KARRI_NEVER, SECONDS(300));
    start(state);
    scene_request(street, 1, 0, HOUSE, 9);
    twin_advance(&street->twin, SECONDS(200));
    assert_int_equal(twin_cancel(&street->twin, 1), KARRI_OK);
    assert_events(street, "0 departed 0, 100 arrived 1, 200 idle 1");
}

static void a_request_sets_its_own_terms(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 1, KARRI_NEVER, SECONDS(400));
    town_add_edge(street->town, 1, 2, KARRI_NEVER, SECONDS(10));
    start(state);
    karri_request request = request_of(1, 0, HOUSE, 5);
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_NO_PICKUP);
    request.radius = SECONDS(400);
    request.max_wait = SECONDS(350);
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_NO_PICKUP);

    /* The van leaves node 1 at 400 and is at node 5 by 800. */
    request.flags = KARRI_REQUEST_RADIUS;
    assert_int_equal(scene_quote(street, request).given.cost, COST(860 + 800));
    request.flags |= KARRI_REQUEST_MAX_WAIT;
    assert_int_equal(scene_quote(street, request).given.cost, COST(860 + 800 + 50));
    request.riders = 5;
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_NO_VEHICLE);

    request = request_of(1, 0, 1, 2);
    assert_int_equal(scene_quote(street, request).given.outcome, KARRI_OUTCOME_WALK);
    request.flags = KARRI_REQUEST_NO_WALK;
    assert_int_equal(scene_quote(street, request).given.outcome, KARRI_OUTCOME_RIDE);
    request.destination = request.origin;
    assert_int_equal(scene_quote(street, request).given.outcome, KARRI_OUTCOME_WALK);
}

static void a_rejection_gives_its_reason(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_HARD_WAIT | KARRI_HARD_TRIP;
    start(state);
    assert_rejected(scene_request(street, 1, 0, HOUSE, YARD), KARRI_REASON_NO_PICKUP);
    assert_rejected(scene_request(street, 1, 0, 1, YARD), KARRI_REASON_NO_DROPOFF);
    /* A wait of 660; and a trip of 360, with a limit of 290. */
    assert_rejected(scene_request(street, 1, 0, 6, 7), KARRI_REASON_WAIT);
    assert_rejected(scene_request(street, 1, 0, 2, 3), KARRI_REASON_TRIP);
    assert_route(street, VAN, "0 0-0");
}

/* The walk breaks the limit on the trip, but that is not why there is no ride. */
static void a_walk_never_decides_the_reason(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, 1, 5, KARRI_NEVER, SECONDS(3400));
    street->options.flags |= KARRI_HARD_WAIT | KARRI_HARD_TRIP;
    start(state);
    karri_request request = request_of(1, 0, 1, 5);
    request.riders = 5;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_VEHICLE);
    request.riders = request.loads[0] = 1;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_ROOM);
    twin_set_shift_end(&street->twin, VAN, SECONDS(100));
    assert_rejected(scene_request(street, 1, SECONDS(200), 1, 5), KARRI_REASON_NO_VEHICLE);
}

/* The van would leave node 6 at 660 and reach node 8 at 860. Each step lifts the reason before. */
static void the_first_reason_that_applies_is_given(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, 0, 6, 8);
    request.flags = KARRI_REQUEST_ARRIVE_BY | KARRI_REQUEST_MAX_RIDE | KARRI_REQUEST_HARD_WAIT |
                    KARRI_REQUEST_HARD_TRIP;
    request.arrive_by = SECONDS(400);
    request.max_ride = SECONDS(200) - 1;
    request.loads[6] = request.any_tags = 1;
    request.riders = 5;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_VEHICLE);
    request.riders = 1;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NOT_ALLOWED);
    request.any_tags = 0;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_ROOM);
    request.loads[6] = 0;
    const uint32_t limits[][2] = {{KARRI_REASON_ARRIVE_BY, KARRI_REQUEST_ARRIVE_BY},
                                  {KARRI_REASON_MAX_RIDE, KARRI_REQUEST_MAX_RIDE},
                                  {KARRI_REASON_WAIT, KARRI_REQUEST_HARD_WAIT},
                                  {KARRI_REASON_TRIP, KARRI_REQUEST_HARD_TRIP}};
    for (size_t index = 0; index < 4; index++) {
        assert_rejected(scene_insert(street, request), limits[index][0]);
        request.flags &= ~limits[index][1];
    }
    assert_int_equal(scene_insert(street, request).outcome, KARRI_OUTCOME_RIDE);
}

static void a_request_may_soften_the_dispatchers_limits(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_HARD_WAIT | KARRI_HARD_TRIP;
    start(state);
    karri_request request = request_of(1, 0, 6, 7);
    request.flags = KARRI_REQUEST_SOFT_TRIP;
    assert_rejected(scene_insert(street, request), KARRI_REASON_WAIT);
    request.flags = KARRI_REQUEST_SOFT_WAIT;
    assert_rejected(scene_insert(street, request), KARRI_REASON_TRIP);
    request.flags |= KARRI_REQUEST_SOFT_TRIP;
    assert_int_equal(scene_insert(street, request).pickup_time, SECONDS(660));
}

static void a_request_may_be_limited_to_some_vehicles(void **state)
{
    scene *street = start(state);
    for (karri_id id = 2; id <= 3; id++) { /* with the tags 0b010 and 0b110 */
        karri_vehicle tagged = {.size = sizeof tagged,
                                .id = id,
                                .node = 3 * id,
                                .end = KARRI_NEVER,
                                .capacity = 4,
                                .tags = 4 * id - 6};
        twin_add_vehicle(&street->twin, &tagged);
    }
    karri_request request = request_of(1, 0, 1, 2);
    assert_int_equal(scene_quote(street, only_on(3, request)).given.vehicle, 3);
    assert_rejected(scene_quote(street, only_on(99, request)).given, KARRI_REASON_NOT_ALLOWED);
    request.any_tags = 6;
    assert_int_equal(scene_quote(street, request).given.vehicle, 2);
    request.all_tags = 6;
    assert_int_equal(scene_quote(street, request).given.vehicle, 3);
    request.flags = KARRI_REQUEST_SOFT_VEHICLES;
    assert_int_equal(scene_quote(street, request).given.vehicle, 3);
    request.all_tags = 7;
    assert_int_equal(scene_quote(street, request).given.vehicle, VAN);
    request.flags = 0;
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_NOT_ALLOWED);
}

static void hard_limits_leave_the_best_option_within_them(void **state)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    street->options.flags |= KARRI_HARD_WAIT;
    start(state);
    scene_request(street, 1, 0, 1, 9);
    scene_add_vehicle(street, VAN + 1, 9, 4);

    /* The van would cost two stop times, but leave node 5 at 620. */
    karri_request request = request_of(2, 0, 5, 6);
    request.flags = KARRI_REQUEST_MAX_WAIT;
    request.max_wait = SECONDS(620);
    assert_insertion(scene_quote(street, request).given, VAN, 1, 1, COST(120));
    request.max_wait--;
    assert_insertion(scene_quote(street, request).given, VAN + 1, 0, 0, COST(620));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_quote_changes_no_route_until_it_is_committed),
        WITH_EVERY_METHOD(a_quote_goes_stale_with_the_clock_or_the_fleet),
        WITH_EVERY_METHOD(only_the_quote_as_given_can_be_committed),
        WITH_EVERY_METHOD(an_id_is_free_once_its_ride_is_over),
        WITH_EVERY_METHOD(cancelling_removes_the_stops_that_no_one_needs),
        WITH_EVERY_METHOD(a_vehicle_that_loses_all_stops_rests_at_its_next_node),
        WITH_EVERY_METHOD(a_vehicle_stops_waiting_for_a_rider_who_cancels),
        WITH_EVERY_METHOD(a_request_sets_its_own_terms),
        WITH_EVERY_METHOD(a_rejection_gives_its_reason),
        WITH_EVERY_METHOD(a_walk_never_decides_the_reason),
        WITH_EVERY_METHOD(the_first_reason_that_applies_is_given),
        WITH_EVERY_METHOD(a_request_may_soften_the_dispatchers_limits),
        WITH_EVERY_METHOD(a_request_may_be_limited_to_some_vehicles),
        WITH_EVERY_METHOD(hard_limits_leave_the_best_option_within_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

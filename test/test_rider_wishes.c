/* Private rides, and another stop time at the dropoff. The street has 100 s between nodes, and a
 * stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, CAB = 2 };

static scene *start(void **state)
{
    scene *street = *state;
    street->options.beta = SECONDS(3000);
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    return street;
}

static karri_request private_request(karri_id id, karri_node origin, karri_node destination)
{
    karri_request request = request_of(id, 0, origin, destination);
    request.flags |= KARRI_REQUEST_PRIVATE;
    return request;
}

static karri_request alighting_for(karri_time seconds, karri_request request)
{
    request.flags |= KARRI_REQUEST_DROPOFF_STOP_TIME;
    request.dropoff_stop_time = SECONDS(seconds);
    return request;
}

static void no_one_joins_a_private_ride(void **state)
{
    scene *street = start(state);
    scene_insert(street, private_request(1, 1, 4));
    twin_roll_back(&street->twin, 0);
    scene_request(street, 2, 0, 2, 5);
    assert_route(street, VAN, "0 0-0, 1 100-160, 4 460-520, 2 720-780, 5 1080-1140");
    twin_advance(&street->twin, SECONDS(200));
    assert_int_equal(scene_vehicle(street, VAN).load, 1);
    twin_restore_elsewhere(&street->twin, SEARCH_LABELS);
    assert_int_equal(scene_request(street, 3, SECONDS(200), 2, 5).pickup_time, SECONDS(780));
}

static void a_private_ride_joins_no_one_but_may_share_its_stops(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 3);
    assert_int_equal(scene_quote(street, private_request(2, 2, 4)).given.pickup_time, SECONDS(580));
    scene_insert(street, private_request(3, 3, 5));
    scene_request(street, 4, 0, 5, 6);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 5 620-680, 6 780-840");
}

static void a_rejection_says_that_there_is_no_room_to_be_alone(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 5);
    twin_set_shift_end(&street->twin, VAN, SECONDS(750));
    assert_rejected(scene_insert(street, private_request(2, 2, 4)), KARRI_REASON_NO_ROOM);
    assert_int_equal(scene_request(street, 2, 0, 2, 4).outcome, KARRI_OUTCOME_RIDE);
}

static void a_host_cannot_make_a_private_ride_shared(void **state)
{
    scene *street = start(state);
    scene_insert(street, private_request(1, 1, 4));
    scene_request(street, 2, 0, 2, 5);
    karri_visit visits[4];
    for (size_t k = 0; k < 4; k++)
        visits[k] = (karri_visit){.size = sizeof *visits,
                                  .kind = k < 2 ? KARRI_VISIT_PICKUP : KARRI_VISIT_DROPOFF,
                                  .vehicle = VAN,
                                  .id = 1 + k % 2};
    uint32_t reason = 0;
    assert_int_equal(twin_report_routes(&street->twin, visits, 4, &reason), KARRI_ERR_INFEASIBLE);
    assert_int_equal(reason, KARRI_REASON_NO_ROOM);
}

static void both_wishes_outlast_a_breakdown(void **state)
{
    scene *street = start(state);
    scene_insert(street, alighting_for(5, private_request(1, 1, 4)));
    scene_add_vehicle(street, CAB, 0, 4);
    scene_insert(street, only_on(CAB, request_of(2, 0, 1, 4)));
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    twin_remove_vehicle(&street->twin, VAN, rides, &count);
    assert_route(street, CAB, "0 0-0, 1 100-160, 4 460-520, 1 820-880, 4 1180-1185");
}

static void a_stop_lasts_as_long_as_its_slowest_party_needs(void **state)
{
    scene *street = start(state);
    assert_int_equal(scene_insert(street, alighting_for(10, request_of(1, 0, 1, 3))).cost,
                     COST(370 + 360));
    twin_roll_back(&street->twin, 0);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-370");
    scene_insert(street, alighting_for(200, request_of(2, 0, 1, 3)));
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-560");
}

/* The leg from 1 to 3 has 20 s to spare: too little for a usual stop. */
static void a_short_dropoff_fits_where_a_usual_one_does_not(void **state)
{
    scene *street = start(state);
    karri_request tight = request_of(1, 0, 1, 3);
    tight.flags |= KARRI_REQUEST_ARRIVE_BY | KARRI_REQUEST_EARLIEST;
    tight.arrive_by = SECONDS(380);
    scene_insert(street, tight);
    scene_insert(street, alighting_for(20, request_of(2, 0, 1, 2)));
    assert_route(street, VAN, "0 0-0, 1 100-160, 2 260-280, 3 380-440");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(no_one_joins_a_private_ride),
        WITH_EVERY_METHOD(a_private_ride_joins_no_one_but_may_share_its_stops),
        WITH_EVERY_METHOD(a_rejection_says_that_there_is_no_room_to_be_alone),
        ONCE(a_host_cannot_make_a_private_ride_shared),
        WITH_EVERY_METHOD(both_wishes_outlast_a_breakdown),
        WITH_EVERY_METHOD(a_stop_lasts_as_long_as_its_slowest_party_needs),
        WITH_EVERY_METHOD(a_short_dropoff_fits_where_a_usual_one_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

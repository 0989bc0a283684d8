/* Rides booked ahead, appointments, a rider's own terms and kinds of load. The street has 100 s
 * between nodes, and a stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, WHEELCHAIRS = 0, PARCELS = KARRI_LOAD_KINDS - 1 };

/* The van is at node 0, and has room for a wheelchair and two parcels. */
static scene *start(void **state)
{
    scene *street = *state;
    karri_vehicle van = {.size = sizeof van,
                         .id = VAN,
                         .end = KARRI_NEVER,
                         .capacity = 4,
                         .capacities = {[WHEELCHAIRS] = 1, [PARCELS] = 2}};
    scene_start(street);
    twin_add_vehicle(&street->twin, &van);
    return street;
}

static void a_vehicle_holds_until_it_is_time_to_set_off(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 0, 1);
    karri_decision decision = scene_insert(street, booking_of(2, 0, 5, 7, SECONDS(3600)));
    assert_insertion(decision, VAN, 1, 1, COST(600 + 2 * 60 + 200));
    assert_int_equal(decision.sets_out, SECONDS(3600));
    assert_int_equal(decision.latest_pickup, SECONDS(3600 + 600));
    assert_int_equal(decision.latest_dropoff, SECONDS(3600 + 460));
    twin_advance(&street->twin, SECONDS(3140) - 1);
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_HOLDING);
    twin_advance(&street->twin, SECONDS(3600));
    assert_events(street, "0 departed 0, 0 arrived 0, 60 boarded 1, 60 departed 0, 160 arrived 1, "
                          "160 alighted 1, 220 holding 1, 3140 departed 1, 3540 arrived 5, "
                          "3600 boarded 2, 3600 departed 5");
}

static void a_booked_party_walks_from_when_it_sets_out(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 2, KARRI_NEVER, SECONDS(200));
    start(state);
    scene_insert(street, booking_of(1, 0, HOUSE, 5, SECONDS(1000)));
    assert_route(street, VAN, "0 0-0, 2 1140-1200, 5 1500-1560");
    karri_decision walk = scene_insert(street, booking_of(2, 0, HOUSE, 2, SECONDS(1000)));
    assert_int_equal(walk.outcome, KARRI_OUTCOME_WALK);
    assert_int_equal(walk.arrival_time, SECONDS(1200));
}

/* The trip's limit is 460 s, so the party sets out that long before its appointment. */
static void an_appointment_is_hard_and_says_when_to_set_out(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, SECONDS(10), 5, 7);
    request.flags = KARRI_REQUEST_ARRIVE_BY;
    request.arrive_by = SECONDS(2000);
    assert_int_equal(scene_quote(street, request).given.pickup_time, SECONDS(1540));
    request.arrive_by = SECONDS(770);
    assert_int_equal(scene_quote(street, request).given.latest_dropoff, SECONDS(770));
    request.arrive_by--;
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_ARRIVE_BY);
    request.arrive_by = 0;
    request.origin = HOUSE;
    assert_rejected(scene_quote(street, request).given, KARRI_REASON_ARRIVE_BY);
    request.destination = HOUSE;
    assert_int_equal(scene_quote(street, request).given.outcome, KARRI_OUTCOME_WALK);
}

static void no_later_rider_lengthens_a_ride_past_its_limit(void **state)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    start(state);
    karri_request request = request_of(1, 0, 1, 9);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(800 + 2 * 60);
    scene_insert(street, request);
    assert_insertion(scene_request(street, 2, 0, 2, 3), VAN, 1, 1, COST(2 * 60));
    assert_int_equal(scene_request(street, 3, 0, 4, 9).pickup_after, 4);
}

static void a_trips_own_limit_replaces_the_formula(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, 0, 1, 3);
    request.flags = KARRI_REQUEST_MAX_TRIP;
    request.max_trip = SECONDS(300);
    assert_insertion(scene_insert(street, request), VAN, 0, 0, COST(420 + 360 + 10 * 60));
}

static void each_kind_of_load_has_its_own_room(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, 0, 1, 5);
    request.loads[WHEELCHAIRS] = request.loads[PARCELS] = 1;
    scene_insert(street, request);
    request.id = 2;
    assert_int_equal(scene_quote(street, request).given.pickup_after, 2);
    request.loads[WHEELCHAIRS] = 0;
    assert_int_equal(scene_insert(street, request).pickup_after, 1);
    twin_advance(&street->twin, SECONDS(160));
    assert_int_equal(scene_vehicle(street, VAN).loads[PARCELS], 2);
    request = request_of(3, SECONDS(160), 1, 5);
    request.loads[PARCELS] = 3;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_ROOM);
}

static void a_walk_all_the_way_may_be_limited(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, 8, 9, KARRI_NEVER, SECONDS(400));
    town_add_edge(street->town, 9, 8, KARRI_NEVER, SECONDS(400) + 1);
    street->options.max_walk = SECONDS(400);
    start(state);
    assert_int_equal(scene_request(street, 1, 0, 8, 9).outcome, KARRI_OUTCOME_WALK);
    assert_int_equal(scene_request(street, 1, 0, 9, 8).outcome, KARRI_OUTCOME_RIDE);
}

static void by_default_no_one_walks_for_over_half_an_hour(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, 8, 9, KARRI_NEVER, SECONDS(1800));
    street->options.flags = 0;
    start(state);
    twin_retire(&street->twin, VAN);
    karri_request request = request_of(1, 0, 8, 9);
    assert_int_equal(scene_insert(street, request).outcome, KARRI_OUTCOME_WALK);
    request.destination_walk = 1;
    assert_rejected(scene_insert(street, request), KARRI_REASON_NO_VEHICLE);
}

static void the_way_to_a_node_is_walked(void **state)
{
    scene *street = start(state);
    karri_request request = request_of(1, 0, 0, 3);
    const karri_time direct = town_time(street->town, KARRI_DRIVE, 0, 3);
    request.origin_walk = SECONDS(400);
    request.destination_walk = SECONDS(50);
    const karri_decision ride = scene_insert(street, request);
    assert_int_equal(ride.pickup_time, SECONDS(400));
    assert_int_equal(ride.arrival_time, SECONDS(400) + direct + SECONDS(50));
    assert_int_equal(ride.direct, ride.arrival_time);
}

/* It is due at node 2 at 940, so it can go as far as node 5 and back. */
static void a_holding_vehicle_moves_only_if_it_stays_on_time(void **state)
{
    scene *street = start(state);
    scene_insert(street, booking_of(1, 0, 2, 1, SECONDS(1000)));
    assert_int_equal(twin_send(&street->twin, VAN, 6), KARRI_ERR_INFEASIBLE);
    assert_int_equal(twin_send(&street->twin, VAN, 5), KARRI_OK);
    assert_int_equal(
        scene_insert(street, booking_of(2, SECONDS(250), 1, 0, SECONDS(2000))).pickup_after, 2);
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_MOVING);
    twin_advance(&street->twin, SECONDS(940));
    assert_events(
        street,
        "0 holding 0, 0 departed 0, 500 arrived 5, 500 holding 5, 640 departed 5, 940 arrived 2");
}

static void a_vehicle_that_is_diverted_may_hold_where_it_turns_off(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_ROUTE_EVENTS;
    start(state);
    twin_send(&street->twin, VAN, 9);
    assert_int_equal(
        scene_insert(street, booking_of(1, SECONDS(250), 2, 1, SECONDS(1000))).diverted_at, 3);
    twin_advance(&street->twin, SECONDS(900));
    assert_events(street, "0 departed 0, 250 diverted 3, 300 holding 3, 840 departed 3");
}

static void a_stop_opens_earlier_once_its_booking_is_cancelled(void **state)
{
    scene *street = start(state);
    scene_insert(street, booking_of(1, 0, 1, 5, SECONDS(400)));
    assert_int_equal(twin_set_shift_end(&street->twin, VAN, SECONDS(860)), KARRI_OK);
    scene_request(street, 2, 0, 1, 5);
    assert_route(street, VAN, "0 0-0, 1 340-400, 5 800-860");
    twin_cancel(&street->twin, 1);
    assert_route(street, VAN, "0 0-0, 1 100-160, 5 560-620");
}

/* Without rider 1's stops, rider 3 could board at 360, but would then sit through the hold. */
static void a_cancellation_does_not_keep_a_rider_aboard_too_long(void **state)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    start(state);
    scene_request(street, 1, 0, 1, 2);
    scene_insert(street, booking_of(2, 0, 5, 9, SECONDS(740)));
    karri_request request = request_of(3, 0, 3, 9);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(700);
    assert_int_equal(scene_insert(street, request).pickup_time, SECONDS(480));
    twin_cancel(&street->twin, 1);
    assert_route(street, VAN, "0 0-0, 3 300-480, 5 680-740, 9 1140-1200");
}

/* Rider 3 shares the booked stop. Once that opens at once, it is the twin of the one before. */
static void a_stop_that_opens_earlier_merges_with_the_one_before(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 3);
    scene_insert(street, booking_of(2, 0, 3, 5, SECONDS(600)));
    twin_set_shift_end(&street->twin, VAN, SECONDS(860));
    karri_request request = request_of(3, 0, 3, 5);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(200);
    assert_int_equal(scene_insert(street, request).pickup_time, SECONDS(600));
    twin_cancel(&street->twin, 2);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 5 620-680");
}

static void a_vehicle_that_came_early_stays_no_longer_for_a_cancelled_booking(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_HOST_DRIVES;
    start(state);
    scene_insert(street, booking_of(1, 0, 1, 5, SECONDS(9000)));
    twin_advance(&street->twin, SECONDS(100));
    twin_report_arrival(&street->twin, VAN);
    assert_route(street, VAN, "1 100-9000, 5 9400-9460");
    twin_cancel(&street->twin, 1);
    assert_route(street, VAN, "1 100-160");
}

static void a_vehicle_that_has_nothing_left_to_hold_for_is_idle(void **state)
{
    scene *street = start(state);
    scene_insert(street, booking_of(1, 0, 1, 5, SECONDS(9000)));
    twin_report_position(&street->twin, VAN, 2, SECONDS(200));
    twin_cancel(&street->twin, 1);
    twin_advance(&street->twin, SECONDS(500));
    assert_events(street, "0 holding 0, 200 idle 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_vehicle_holds_until_it_is_time_to_set_off),
        WITH_EVERY_METHOD(a_booked_party_walks_from_when_it_sets_out),
        WITH_EVERY_METHOD(an_appointment_is_hard_and_says_when_to_set_out),
        WITH_EVERY_METHOD(no_later_rider_lengthens_a_ride_past_its_limit),
        WITH_EVERY_METHOD(a_trips_own_limit_replaces_the_formula),
        WITH_EVERY_METHOD(each_kind_of_load_has_its_own_room),
        WITH_EVERY_METHOD(a_walk_all_the_way_may_be_limited),
        WITH_EVERY_METHOD(by_default_no_one_walks_for_over_half_an_hour),
        WITH_EVERY_METHOD(the_way_to_a_node_is_walked),
        WITH_EVERY_METHOD(a_holding_vehicle_moves_only_if_it_stays_on_time),
        WITH_EVERY_METHOD(a_vehicle_that_is_diverted_may_hold_where_it_turns_off),
        WITH_EVERY_METHOD(a_stop_opens_earlier_once_its_booking_is_cancelled),
        WITH_EVERY_METHOD(a_cancellation_does_not_keep_a_rider_aboard_too_long),
        WITH_EVERY_METHOD(a_stop_that_opens_earlier_merges_with_the_one_before),
        WITH_EVERY_METHOD(a_vehicle_that_came_early_stays_no_longer_for_a_cancelled_booking),
        WITH_EVERY_METHOD(a_vehicle_that_has_nothing_left_to_hold_for_is_idle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

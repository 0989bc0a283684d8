/* When the day does not go to plan: delays, cancellations, no-shows and breakdowns. The street has
 * 100 s between nodes, and a stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, CAB = 2, NO_ONE = 99, LUNCH = 7 };

/* Rider 1 is promised node 7 by 760. Others could all go first if that were forgotten. */
static void assert_the_promise_still_binds(scene *street)
{
    assert_int_equal(scene_ride(street, 1).latest_dropoff, SECONDS(760));
    for (karri_id id = 2; id < 6; id++)
        scene_request(street, id, street->twin.oracle.now, 1, 0);
    assert_int_equal(scene_ride(street, 1).dropoff_time, SECONDS(760));
}

static void a_delay_that_is_withdrawn_leaves_the_promises(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_request(street, 1, 0, 5, 7);
    twin_report_position(&street->twin, VAN, 1, SECONDS(3600));
    assert_int_equal(scene_ride(street, 1).flags, KARRI_RIDE_LATE);
    twin_roll_back(&street->twin, 0);
    twin_report_position(&street->twin, VAN, 1, SECONDS(100));
    assert_int_equal(scene_ride(street, 1).flags, 0);
    assert_the_promise_still_binds(street);
}

static void a_rush_hour_that_ends_leaves_the_promises(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_request(street, 1, 0, 5, 7);
    street->other_town = town_finish(main_street(SECONDS(900)));
    twin_switch(&street->twin, street->other_town);
    twin_switch(&street->twin, street->town);
    assert_the_promise_still_binds(street);
}

static void riders_are_told_of_new_times_and_of_a_promise_that_fails(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    scene_request(street, 1, 0, 2, 5);
    twin_report_position(&street->twin, VAN, 1, SECONDS(100));
    assert_events(street, "0 departed 0");
    twin_report_position(&street->twin, VAN, 1, SECONDS(170));
    assert_events(street, "0 replanned 1");
    twin_report_position(&street->twin, VAN, 1, SECONDS(170) + 1);
    twin_restore_elsewhere(&street->twin, SEARCH_LABELS);
    twin_report_position(&street->twin, VAN, 1, SECONDS(400));
    assert_events(street, "0 replanned 1, 0 late 1, 0 replanned 1");
}

/* The delay passes the promise, the max_ride, the break's latest and the end of the shift. */
static void a_late_vehicle_takes_a_rider_who_makes_nothing_later(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    karri_request first = request_of(1, 0, 0, 4);
    first.flags = KARRI_REQUEST_MAX_RIDE;
    first.max_ride = SECONDS(460);
    scene_insert(street, first);
    scene_request(street, 2, 0, 2, 4);
    scene_add_break(street, VAN, LUNCH, 4, SECONDS(600), SECONDS(600), SECONDS(60));
    assert_int_equal(twin_set_shift_end(&street->twin, VAN, SECONDS(660)), KARRI_OK);
    twin_advance(&street->twin, SECONDS(100));
    twin_report_position(&street->twin, VAN, 1, SECONDS(900));
    assert_route(street, VAN, "1 900-900, 2 1000-1060, 4 1260-1320, 4 1320-1380");
    assert_int_equal(scene_request(street, 3, SECONDS(100), 2, 4).dropoff_time, SECONDS(1260));
    assert_rejected(scene_request(street, 4, SECONDS(100), 3, 4), KARRI_REASON_NO_VEHICLE);
}

/* Each report puts the van's setting off a little later, so that the clock never reaches it. */
static void a_vehicle_that_never_stood_still_may_arrive(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_HOST_DRIVES);
    twin_report_position(&street->twin, VAN, 1, SECONDS(101));
    scene_request(street, 1, 0, 2, 7);
    twin_advance(&street->twin, SECONDS(100));
    twin_report_position(&street->twin, VAN, 2, SECONDS(201));
    twin_advance(&street->twin, SECONDS(200));
    assert_int_equal(twin_report_arrival(&street->twin, VAN), KARRI_OK);
    assert_route(street, VAN, "2 200-260, 7 760-820");
}

static void a_move_that_never_began_may_end_but_not_before_the_shift(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_HOST_DRIVES);
    twin_report_position(&street->twin, VAN, 1, SECONDS(101));
    twin_send(&street->twin, VAN, 2);
    assert_int_equal(twin_report_arrival(&street->twin, VAN), KARRI_OK);
    karri_vehicle cab = {
        .size = sizeof cab, .id = CAB, .start = 1, .end = KARRI_NEVER, .capacity = 1};
    twin_add_vehicle(&street->twin, &cab);
    twin_send(&street->twin, CAB, 2);
    assert_int_equal(twin_report_arrival(&street->twin, CAB), KARRI_ERR_STATE);
}

/* With no slack at all, each rider is served after the one before. */
static scene *start_with_twin_stops(void **state, karri_time third_sets_out)
{
    scene *street = *state;
    street->options.alpha = 100;
    street->options.beta = street->options.max_wait = 0;
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 1);
    scene_request(street, 1, 0, 0, 2);
    scene_request(street, 2, 0, 3, 1);
    scene_insert(street, booking_of(3, 0, 2, 5, third_sets_out));
    return street;
}

static void stops_that_a_cancellation_brings_together_become_one(void **state)
{
    scene *street = start_with_twin_stops(state, 0);
    twin_cancel(&street->twin, 2);
    assert_route(street, VAN, "0 0-60, 2 260-320, 5 620-680");
}

static void a_stop_also_merges_into_the_one_where_the_vehicle_dwells(void **state)
{
    scene *street = start_with_twin_stops(state, 0);
    twin_advance(&street->twin, SECONDS(300));
    twin_report_no_show(&street->twin, 2);
    assert_route(street, VAN, "2 260-320, 5 620-680");
}

static void a_stop_that_opens_later_stays_apart(void **state)
{
    scene *street = start_with_twin_stops(state, SECONDS(900));
    twin_cancel(&street->twin, 2);
    assert_route(street, VAN, "0 0-60, 2 260-320, 2 840-900, 5 1200-1260");
}

static void stops_that_a_break_kept_apart_become_one(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_request(street, 1, 0, 0, 2);
    scene_add_break(street, VAN, LUNCH, 2, SECONDS(320), SECONDS(320), SECONDS(60));
    scene_request(street, 2, 0, 2, 5);
    twin_remove_break(&street->twin, VAN, LUNCH);
    assert_route(street, VAN, "0 0-60, 2 260-320, 5 620-680");
}

/* Rider 1 must leave node 1 at 160, and rider 3 walks there until 500. */
static void stops_stay_apart_if_one_would_break_a_promise(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 1, KARRI_NEVER, SECONDS(500));
    street->options.radius = SECONDS(500);
    street->options.max_wait = SECONDS(160);
    street->options.beta = SECONDS(1000);
    scene_price_vehicles_only(street);
    scene_start_with_van(state, 0);
    scene_request(street, 1, 0, 1, 9);
    scene_request(street, 2, 0, 1, 0);
    scene_request(street, 3, 0, HOUSE, 9);
    assert_route(street, VAN, "0 0-0, 1 100-160, 0 260-320, 1 420-500, 9 1300-1360");
    twin_cancel(&street->twin, 2);
    assert_route(street, VAN, "0 0-0, 1 100-160, 1 160-500, 9 1300-1360");
}

static void a_no_show_may_be_reported_after_the_vehicle_has_left(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_request(street, 1, 0, 1, 5);
    twin_advance(&street->twin, SECONDS(170));
    assert_int_equal(twin_cancel(&street->twin, 1), KARRI_ERR_STATE);
    assert_int_equal(twin_report_no_show(&street->twin, 1), KARRI_OK);
    assert_int_equal(twin_report_no_show(&street->twin, 1), KARRI_ERR_NOT_FOUND);
    assert_int_equal(scene_vehicle(street, VAN).load, 0);
    assert_route(street, VAN, "2 260-260");
}

/* At 200 the van is about to reach node 2, with riders 2 and 3 aboard and riders 1 and 4 to come.
 */
static scene *start_before_a_breakdown(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    karri_request party = booking_of(4, 0, 9, 8, SECONDS(9000));
    party.riders = 3;
    scene_insert(street, booking_of(1, 0, 7, 8, SECONDS(5000)));
    scene_request(street, 2, 0, 1, 2);
    scene_request(street, 3, 0, 1, 6);
    scene_insert(street, party);
    twin_advance(&street->twin, SECONDS(200));
    scene_add_vehicle(street, CAB, 4, 2);
    return street;
}

static void no_rider_vanishes_in_a_breakdown(void **state)
{
    scene *street = start_before_a_breakdown(state);
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    assert_int_equal(twin_remove_vehicle(&street->twin, VAN, rides, &count), KARRI_OK);
    assert_int_equal(count, 4);
    const karri_id order[] = {2, 3, 1, 4};
    const uint32_t outcomes[] = {KARRI_OUTCOME_WALK, KARRI_OUTCOME_RIDE, KARRI_OUTCOME_RIDE,
                                 KARRI_OUTCOME_REJECTED};
    for (size_t index = 0; index < count; index++) {
        assert_int_equal(rides[index].request, order[index]);
        assert_int_equal(rides[index].outcome, outcomes[index]);
    }
    assert_int_equal(rides[3].pickup, 9);
    assert_route(street, CAB, "4 200-200, 2 400-460, 6 860-920, 7 4940-5000, 8 5100-5160");
    assert_int_equal(twin_remove_vehicle(&street->twin, VAN, rides, &count), KARRI_ERR_NOT_FOUND);
}

static void a_vehicle_stays_unless_there_is_room_to_name_its_rides(void **state)
{
    scene *street = start_before_a_breakdown(state);
    karri_decision rides[3] = {{.size = sizeof *rides}};
    for (size_t capacity = 0; capacity <= 3; capacity += 3) {
        size_t count = 0;
        assert_int_equal(
            karri_remove_vehicle(street->twin.dispatcher, VAN, rides, capacity, &count, NULL),
            KARRI_ERR_BUFFER);
        assert_int_equal(count, 4);
    }
}

/* Rider 2 boards at node 3 at 560, and sits through 80 s of holding on a ride of 740 s. */
static scene *start_with_a_tight_ride(void **state, uint32_t flags)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    scene_start_with_van(state, flags);
    twin_report_position(&street->twin, VAN, 0, SECONDS(200));
    scene_insert(street, booking_of(1, 0, 5, 9, SECONDS(900)));
    karri_request request = request_of(2, 0, 3, 9);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(740);
    assert_int_equal(scene_insert(street, request).pickup_time, SECONDS(560));
    twin_advance(&street->twin, SECONDS(200));
    scene_events(street);
    return street;
}

static void a_vehicle_that_is_early_keeps_no_rider_aboard_too_long(void **state)
{
    scene *street = start_with_a_tight_ride(state, 0);
    twin_report_position(&street->twin, VAN, 2, SECONDS(200));
    assert_route(street, VAN, "2 200-200, 3 300-560, 5 840-900, 9 1300-1360");
    twin_advance(&street->twin, SECONDS(400));
    twin_report_position(&street->twin, VAN, 3, SECONDS(400));
    assert_int_equal(scene_ride(street, 2).pickup_time, SECONDS(560));
}

static void a_host_that_leaves_too_early_hears_of_it(void **state)
{
    scene *street = start_with_a_tight_ride(state, KARRI_HOST_DRIVES | KARRI_RIDE_EVENTS);
    twin_report_arrival(&street->twin, VAN);
    assert_int_equal(scene_ride(street, 2).pickup_time, SECONDS(560));
    twin_report_departure(&street->twin, VAN);
    assert_events(street,
                  "200 arrived 3, 200 boarded 2, 200 holding 3, 200 replanned 2, 200 late 2");
}

static void a_rescued_rider_hears_of_being_late(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    karri_request request = request_of(1, 0, 0, 4);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(400);
    scene_insert(street, request);
    twin_advance(&street->twin, SECONDS(260));
    scene_add_vehicle(street, CAB, 9, 4);
    scene_events(street);
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    twin_remove_vehicle(&street->twin, VAN, rides, &count);
    assert_events(street, "260 replanned 1, 260 late 1, 260 departed 9");
}

static void a_move_ends_if_new_roads_cut_it_off_from_the_next_stop(void **state)
{
    scene *street = *state;
    town_add_street(street->town, 3, YARD, SECONDS(100), KARRI_NEVER);
    scene_start_with_van(state, 0);
    scene_insert(street, booking_of(1, 0, 5, 9, SECONDS(9000)));
    assert_int_equal(twin_send(&street->twin, VAN, YARD), KARRI_OK);
    street->other_town = town_finish(main_street(SECONDS(100)));
    assert_int_equal(twin_switch(&street->twin, street->other_town), KARRI_OK);
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_HOLDING);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_delay_that_is_withdrawn_leaves_the_promises),
        WITH_EVERY_METHOD(a_rush_hour_that_ends_leaves_the_promises),
        WITH_EVERY_METHOD(riders_are_told_of_new_times_and_of_a_promise_that_fails),
        WITH_EVERY_METHOD(a_late_vehicle_takes_a_rider_who_makes_nothing_later),
        WITH_EVERY_METHOD(a_vehicle_that_never_stood_still_may_arrive),
        WITH_EVERY_METHOD(a_move_that_never_began_may_end_but_not_before_the_shift),
        WITH_EVERY_METHOD(stops_that_a_cancellation_brings_together_become_one),
        WITH_EVERY_METHOD(a_stop_also_merges_into_the_one_where_the_vehicle_dwells),
        WITH_EVERY_METHOD(a_stop_that_opens_later_stays_apart),
        WITH_EVERY_METHOD(stops_that_a_break_kept_apart_become_one),
        WITH_EVERY_METHOD(stops_stay_apart_if_one_would_break_a_promise),
        WITH_EVERY_METHOD(a_no_show_may_be_reported_after_the_vehicle_has_left),
        WITH_EVERY_METHOD(no_rider_vanishes_in_a_breakdown),
        WITH_EVERY_METHOD(a_vehicle_stays_unless_there_is_room_to_name_its_rides),
        WITH_EVERY_METHOD(a_vehicle_that_is_early_keeps_no_rider_aboard_too_long),
        WITH_EVERY_METHOD(a_host_that_leaves_too_early_hears_of_it),
        WITH_EVERY_METHOD(a_rescued_rider_hears_of_being_late),
        WITH_EVERY_METHOD(a_move_ends_if_new_roads_cut_it_off_from_the_next_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

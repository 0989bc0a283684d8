/* Prunings that look right and are not. In each scene the best option is one that such a pruning
 * would lose, to a rival or to a rejection. The street has 100 s between nodes, a stop takes 60 s,
 * and in most scenes only the vehicle's time costs anything. */
#include "test/support/scene.h"

enum { VAN = 1, RIVAL = 2 };

static scene *start(void **state)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    return street;
}

/* From 4 back to 3 costs the busy van 200 + 2 * 60, and a rival idle at 5 the same. */
static void a_tie_may_still_win_for_a_busy_vehicle(void **state)
{
    scene *street = start(state);
    scene_add_vehicle(street, RIVAL, 5, 4);
    scene_request(street, 1, 0, 1, 9);
    assert_insertion(scene_request(street, 2, 0, 4, 3), VAN, 1, 1, COST(320));
}

static void a_tie_may_still_win_for_an_idle_vehicle(void **state)
{
    scene *street = *state;
    scene_price_vehicles_only(street);
    scene_start(street);
    scene_add_vehicle(street, RIVAL, 5, 4);
    scene_add_vehicle(street, VAN, 0, 4);
    assert_int_equal(scene_request(street, 1, 0, 1, 9).vehicle, VAN);
    assert_insertion(scene_request(street, 2, 0, 4, 3), RIVAL, 0, 0, COST(320));
}

/* The rival's route ends at 2, so it can go on to 3 for 100 + 300: less than two stop times. */
static void joining_a_stop_adds_no_stop_time(void **state)
{
    scene *street = *state;
    street->options.stop_time = SECONDS(300);
    scene_price_vehicles_only(street);
    scene_start(street);
    scene_add_vehicle(street, RIVAL, 1, 1);
    scene_request(street, 1, 0, 1, 2);
    scene_add_vehicle(street, VAN, 2, 4);
    karri_request pair = request_of(2, 0, 2, 3);
    pair.riders = 2;
    assert_int_equal(scene_insert(street, pair).vehicle, VAN);
    assert_insertion(scene_request(street, 3, 0, 2, 3), VAN, 0, 1, COST(0));
}

/* Every promise is as tight as can be, yet the stops can be shared. */
static void a_leg_without_slack_can_be_joined(void **state)
{
    scene *street = *state;
    street->options.alpha = 100;
    street->options.beta = street->options.max_wait = 0;
    start(state);
    scene_request(street, 1, 0, 1, 5);
    scene_request(street, 2, 0, 5, 7);
    assert_route(street, VAN, "0 0-0, 1 100-160, 5 560-620, 7 820-880");
    assert_insertion(scene_request(street, 3, 0, 1, 5), VAN, 1, 2, COST(0));
}

/* The rival, idle at 2, costs 200 + 2 * 60. An idle vehicle at 3 would wait 290 for the rider and
 * cost more than that, but the van is there until 420 anyway. */
static void a_busy_vehicle_does_not_pay_for_a_long_walk(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 2, KARRI_NEVER, 0);
    town_add_edge(street->town, HOUSE, 3, KARRI_NEVER, SECONDS(290));
    start(state);
    scene_request(street, 1, 0, 1, 3);
    scene_add_vehicle(street, RIVAL, 2, 4);
    karri_decision decision = scene_request(street, 2, 0, HOUSE, 4);
    assert_insertion(decision, VAN, 2, 2, COST(160));
    assert_int_equal(decision.pickup, 3);
}

/* The van leaves node 3 with every seat taken. A rider who gets out there does not mind. */
static void a_dropoff_can_join_a_full_stop(void **state)
{
    scene *street = *state;
    street->options.beta = SECONDS(1000);
    start(state);
    scene_request(street, 1, 0, 1, 3);
    karri_request party = request_of(2, 0, 3, 5);
    party.riders = 4;
    scene_insert(street, party);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 5 620-680");
    assert_insertion(scene_request(street, 3, 0, 2, 3), VAN, 1, 2, COST(60));
}

/* Node 3 is on the van's way but 100 s on foot. The yard is a detour of 40, and at the door. */
static void the_least_detour_is_not_the_best_pickup(void **state)
{
    scene *street = *state;
    town_add_street(street->town, 3, YARD, SECONDS(20), KARRI_NEVER);
    town_add_edge(street->town, HOUSE, YARD, KARRI_NEVER, 0);
    town_add_edge(street->town, HOUSE, 3, KARRI_NEVER, SECONDS(100));
    street->options.walk_weight = 100;
    start(state);
    scene_request(street, 1, 0, 1, 9);
    karri_decision decision = scene_request(street, 2, 0, HOUSE, 6);
    assert_insertion(decision, VAN, 1, 1, COST(40 + 2 * 60));
    assert_int_equal(decision.pickup, YARD);
}

/* The first rider is promised to leave node 1 at 160. The house is 160 s from there. */
static scene *start_with_tight_pickup(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 1, KARRI_NEVER, SECONDS(160));
    street->options.max_wait = SECONDS(160);
    start(state);
    scene_request(street, 1, 0, 1, 3);
    return street;
}

static void joining_keeps_the_promised_departure(void **state)
{
    scene *street = start_with_tight_pickup(state);
    assert_insertion(scene_request(street, 2, 0, HOUSE, 3), VAN, 1, 2, COST(0));
    /* A tenth of a second too late: the van has to come back. */
    assert_insertion(scene_request(street, 3, 1, HOUSE, 3), VAN, 2, 2, COST(520));
}

static void joining_keeps_the_promised_departure_while_dwelling(void **state)
{
    scene *street = start_with_tight_pickup(state);
    assert_insertion(scene_request(street, 2, SECONDS(120), HOUSE, 3), VAN, 1, 1, COST(520));
}

/* The van is to wait at node 5 until 1000. The rival, idle at 3, would cost 100 + 2 * 60. */
static scene *start_with_long_wait(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 5, KARRI_NEVER, SECONDS(1000));
    street->options.radius = SECONDS(1000);
    return start(state);
}

static void a_later_wait_absorbs_a_detour(void **state)
{
    scene *street = start_with_long_wait(state);
    scene_request(street, 1, 0, 0, 1);
    scene_request(street, 2, 0, HOUSE, 9);
    assert_route(street, VAN, "0 0-60, 1 160-220, 5 620-1000, 9 1400-1460");
    scene_add_vehicle(street, RIVAL, 3, 4);
    assert_insertion(scene_request(street, 3, 0, 3, 2), VAN, 1, 1, COST(0));
}

static void a_later_wait_absorbs_a_detour_before_the_next_stop(void **state)
{
    scene *street = start_with_long_wait(state);
    scene_request(street, 1, 0, HOUSE, 9);
    scene_add_vehicle(street, RIVAL, 3, 4);
    assert_insertion(scene_request(street, 2, SECONDS(50), 3, 2), VAN, 0, 0, COST(0));
}

/* Only the last of three in a depot has both the seats and the time, with not a moment to spare. */
static void the_first_in_a_depot_does_not_speak_for_the_rest(void **state)
{
    scene *street = *state;
    street->options.stop_time = 0;
    scene_price_vehicles_only(street);
    scene_start(street);
    const karri_time ends[] = {SECONDS(100), SECONDS(300) - 1, SECONDS(300)};
    for (karri_id id = 0; id < 3; id++) {
        const karri_vehicle vehicle = {
            .size = sizeof vehicle, .id = id, .end = ends[id], .capacity = id > 0 ? 2 : 1};
        twin_add_vehicle(&street->twin, &vehicle);
    }
    karri_request pair = request_of(1, 0, 0, 3);
    pair.riders = 2;
    assert_insertion(scene_insert(street, pair), 2, 0, 0, COST(300));
}

/* The van is due at node 5 at 940. Boarding at node 3, the rider would sit through the hold, 840 s
 * in all. The yard is 190 s further, which shortens the ride to 650 s. */
static void a_longer_drive_may_shorten_the_time_aboard(void **state)
{
    scene *street = *state;
    town_add_street(street->town, 3, YARD, SECONDS(190), KARRI_NEVER);
    town_add_edge(street->town, HOUSE, 3, KARRI_NEVER, 0);
    town_add_edge(street->town, HOUSE, YARD, KARRI_NEVER, 0);
    start(state);
    scene_insert(street, booking_of(1, 0, 5, 9, SECONDS(1000)));
    karri_request request = request_of(2, 0, HOUSE, 7);
    request.flags = KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(700);
    karri_decision decision = scene_insert(street, request);
    assert_insertion(decision, VAN, 0, 1, COST(2 * 190 + 2 * 60));
    assert_int_equal(decision.pickup, YARD);
}

/* Node 1 and the yard are both 100 s from the van, and the yard is 60 s further from the break.
 * That drive is free, and comes off the wait for a walking rider after the break. */
static void a_longer_drive_to_a_break_may_cost_less(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, 0, YARD, SECONDS(100), KARRI_NEVER);
    town_add_edge(street->town, YARD, 2, SECONDS(160), KARRI_NEVER);
    town_add_edge(street->town, YARD, 1, KARRI_NEVER, SECONDS(10));
    town_add_edge(street->town, HOUSE, 3, KARRI_NEVER, SECONDS(1500));
    street->options.radius = SECONDS(1500);
    start(state);
    scene_add_break(street, VAN, 1, 2, 0, SECONDS(2000), 0);
    scene_request(street, 1, 0, HOUSE, 9);
    assert_route(street, VAN, "0 0-0, 2 200-200, 3 300-1500, 9 2100-2160");
    karri_request request = request_of(2, 0, 0, 1);
    request.flags = KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_HARD_WAIT;
    request.max_wait = SECONDS(100);
    karri_decision decision = scene_insert(street, request);
    assert_insertion(decision, VAN, 0, 0, COST(100 + 2 * 60 - 180));
    assert_int_equal(decision.dropoff, YARD);
}

/* The booking moves the van's end by over an hour, and the next ride by nothing. */
static void a_hold_absorbs_delay_but_no_work(void **state)
{
    scene *street = start(state);
    assert_insertion(scene_insert(street, booking_of(1, 0, 5, 9, SECONDS(5000))), VAN, 0, 0,
                     COST(900 + 2 * 60));
    assert_insertion(scene_quote(street, request_of(2, 0, 2, 1)).given, VAN, 0, 0, COST(320));
    scene_add_vehicle(street, RIVAL, 2, 4);
    assert_insertion(scene_request(street, 2, 0, 2, 1), RIVAL, 0, 0, COST(220));
}

/* Both stop at nodes 1 and 5, but only the rival for as long as the new rider needs. */
static void joining_costs_what_the_stop_time_grows_by(void **state)
{
    scene *street = start(state);
    scene_add_vehicle(street, RIVAL, 0, 4);
    scene_request(street, 1, 0, 1, 5);
    karri_request slow = request_of(2, 0, 1, 5);
    slow.flags = KARRI_REQUEST_STOP_TIME;
    slow.stop_time = SECONDS(200);
    scene_insert(street, only_on(RIVAL, slow));
    slow.id = 3;
    assert_insertion(scene_quote(street, only_on(VAN, slow)).given, VAN, 1, 2, COST(2 * 140));
    assert_insertion(scene_insert(street, slow), RIVAL, 1, 2, COST(0));
}

/* The van leaves node 3 at 420. A stop for a party that is there at 480 opens just then. */
static void a_pickup_that_opens_later_does_not_join(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 3);
    scene_insert(street, booking_of(2, 0, 3, 5, SECONDS(480)));
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-480, 5 680-740");
    twin_cancel(&street->twin, 2);
    assert_insertion(scene_insert(street, booking_of(2, 0, 3, 5, SECONDS(1000))), VAN, 2, 2,
                     COST(320));
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 3 940-1000, 5 1200-1260");
}

/* Had it left node 0 at once, the van would be at node 5 by now. */
static void a_holding_vehicle_is_not_under_way(void **state)
{
    scene *street = start(state);
    scene_insert(street, booking_of(1, 0, 5, 9, SECONDS(5000)));
    scene_add_vehicle(street, RIVAL, 0, 4);
    karri_decision decision = scene_request(street, 2, SECONDS(1000), 0, 1);
    assert_insertion(decision, VAN, 0, 0, COST(2 * 60));
    assert_int_equal(decision.pickup_time, SECONDS(1060));
    assert_int_equal(decision.diverted_at, KARRI_NO_NODE);
}

/* The van stands beside the rival and comes first, but must be at node 1 by 1000. */
static void a_vehicle_at_rest_is_not_free_for_ever(void **state)
{
    scene *street = start(state);
    scene_add_break(street, VAN, 1, 1, SECONDS(1000), SECONDS(1000), SECONDS(3000));
    scene_add_vehicle(street, RIVAL, 0, 4);
    karri_request request = request_of(1, 0, 0, 5);
    request.flags = KARRI_REQUEST_HARD_WAIT;
    assert_insertion(scene_insert(street, request), RIVAL, 0, 0, COST(500 + 2 * 60));
}

/* The van's drive from node 0 to node 5 was free. From node 0 it would cost 720, the rival 320. */
static void a_vehicle_bound_for_a_break_counts_from_where_it_is(void **state)
{
    scene *street = start(state);
    scene_add_break(street, VAN, 1, 9, 0, SECONDS(5000), SECONDS(60));
    scene_add_vehicle(street, RIVAL, 4, 4);
    karri_decision decision = scene_request(street, 1, SECONDS(500), 5, 6);
    assert_insertion(decision, VAN, 0, 0, COST(100 + 2 * 60));
    assert_int_equal(decision.diverted_at, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_tie_may_still_win_for_a_busy_vehicle),
        WITH_EVERY_METHOD(a_tie_may_still_win_for_an_idle_vehicle),
        WITH_EVERY_METHOD(joining_a_stop_adds_no_stop_time),
        WITH_EVERY_METHOD(a_leg_without_slack_can_be_joined),
        WITH_EVERY_METHOD(a_busy_vehicle_does_not_pay_for_a_long_walk),
        WITH_EVERY_METHOD(a_dropoff_can_join_a_full_stop),
        WITH_EVERY_METHOD(the_least_detour_is_not_the_best_pickup),
        WITH_EVERY_METHOD(joining_keeps_the_promised_departure),
        WITH_EVERY_METHOD(joining_keeps_the_promised_departure_while_dwelling),
        WITH_EVERY_METHOD(a_later_wait_absorbs_a_detour),
        WITH_EVERY_METHOD(a_later_wait_absorbs_a_detour_before_the_next_stop),
        WITH_EVERY_METHOD(the_first_in_a_depot_does_not_speak_for_the_rest),
        WITH_EVERY_METHOD(a_longer_drive_may_shorten_the_time_aboard),
        WITH_EVERY_METHOD(a_longer_drive_to_a_break_may_cost_less),
        WITH_EVERY_METHOD(a_hold_absorbs_delay_but_no_work),
        WITH_EVERY_METHOD(joining_costs_what_the_stop_time_grows_by),
        WITH_EVERY_METHOD(a_pickup_that_opens_later_does_not_join),
        WITH_EVERY_METHOD(a_holding_vehicle_is_not_under_way),
        WITH_EVERY_METHOD(a_vehicle_at_rest_is_not_free_for_ever),
        WITH_EVERY_METHOD(a_vehicle_bound_for_a_break_counts_from_where_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

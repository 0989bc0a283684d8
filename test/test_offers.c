/* Offers that hold, and a choice of options. The street has 100 s between nodes, and a stop takes
 * 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, CAB = 2, BUS = 3 };

static scene *start(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, 1, 3, KARRI_NEVER, SECONDS(450));
    street->options.trip_penalty = 0;
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    return street;
}

static karri_status take(scene *street, const twin_quote *offer)
{
    karri_decision decision;
    return twin_commit_offer(&street->twin, offer, &decision);
}

/* The party is promised node 4 by 600 and node 9 by 970, and the van gets there in 460 and 960. */
static void an_offer_holds_while_its_promises_can_be_kept(void **state)
{
    scene *street = start(state);
    twin_quote offer = scene_quote(street, request_of(1, 0, 4, 9));
    twin_advance(&street->twin, SECONDS(10));
    assert_int_equal(twin_commit(&street->twin, &offer), KARRI_ERR_STALE);
    assert_int_equal(take(street, &offer), KARRI_OK);
    karri_ride ride = scene_ride(street, 1);
    assert_int_equal(ride.dropoff_time, SECONDS(970));
    assert_int_equal(ride.promised_pickup, SECONDS(600));
    assert_int_equal(ride.promised_dropoff, SECONDS(970));
    assert_int_equal(take(street, &offer), KARRI_ERR_DUPLICATE);

    twin_cancel(&street->twin, 1);
    twin_advance(&street->twin, SECONDS(10) + 1);
    assert_int_equal(take(street, &offer), KARRI_ERR_STALE);
}

static void an_offer_keeps_its_vehicle_if_it_can(void **state)
{
    scene *street = start(state);
    twin_quote offer = scene_quote(street, request_of(1, 0, 4, 9));
    scene_add_vehicle(street, CAB, 3, 4);
    scene_add_vehicle(street, BUS, 4, 4);
    assert_int_equal(take(street, &offer), KARRI_OK);
    assert_int_equal(scene_ride(street, 1).vehicle, VAN);

    twin_cancel(&street->twin, 1);
    twin_advance(&street->twin, SECONDS(100));
    assert_int_equal(take(street, &offer), KARRI_OK);
    assert_int_equal(scene_ride(street, 1).vehicle, BUS);
}

static void a_party_sets_out_no_earlier_than_it_accepts(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 0, KARRI_NEVER, SECONDS(200));
    start(state);
    twin_quote at_once = scene_quote(street, request_of(1, 0, HOUSE, 9));
    twin_quote booked = scene_quote(street, booking_of(2, 0, HOUSE, 9, SECONDS(5000)));
    twin_advance(&street->twin, SECONDS(50));
    take(street, &at_once);
    take(street, &booked);
    assert_int_equal(scene_ride(street, 1).pickup_time, SECONDS(250));
    assert_int_equal(scene_ride(street, 2).pickup_time, SECONDS(5200));
}

static void only_an_offer_for_the_request_is_taken(void **state)
{
    scene *street = start(state);
    twin_quote rejection = scene_quote(street, request_of(1, 0, HOUSE, 9));
    assert_int_equal(take(street, &rejection), KARRI_ERR_INVALID);
    twin_quote walk = scene_quote(street, request_of(1, 0, 1, 3));
    assert_int_equal(walk.given.outcome, KARRI_OUTCOME_WALK);
    assert_int_equal(take(street, &walk), KARRI_OK);

    twin_quote offer = scene_quote(street, request_of(1, 0, 4, 9));
    twin_quote altered[] = {offer, offer, offer, offer, offer};
    altered[0].request.id = 2;
    altered[1].request.origin = 5;
    altered[2].given.dropoff = KARRI_NO_NODE;
    altered[3].given.pickup = HOUSE;
    altered[4].given.size = offsetof(karri_decision, request); /* it has no promises */
    for (size_t index = 0; index < sizeof altered / sizeof *altered; index++)
        assert_int_equal(karri_commit_offer(street->twin.dispatcher, &altered[index].request,
                                            &altered[index].given, NULL, NULL),
                         KARRI_ERR_INVALID);
    offer.request.time = 1;
    assert_int_equal(take(street, &offer), KARRI_ERR_CLOCK);
    assert_route(street, VAN, "0 0-0");
}

static void the_best_options_come_in_order_one_for_each_vehicle(void **state)
{
    scene *street = start(state);
    scene_add_vehicle(street, CAB, 2, 4);
    scene_add_vehicle(street, BUS, 1, 4);
    karri_request request = request_of(1, 0, 1, 3);
    twin_quote options[MOST_OPTIONS];
    size_t count = 0;
    assert_int_equal(twin_get_options(&street->twin, &request, options, MOST_OPTIONS, &count),
                     KARRI_OK);
    assert_int_equal(count, 4);
    assert_int_equal(options[0].given.outcome, KARRI_OUTCOME_WALK);
    assert_insertion(options[1].given, BUS, 0, 0, COST(320 + 260));
    assert_insertion(options[2].given, VAN, 0, 0, COST(420 + 360));
    assert_insertion(options[3].given, CAB, 0, 0, COST(420 + 360));
    assert_int_equal(twin_commit(&street->twin, &options[3]), KARRI_ERR_STALE);
    assert_int_equal(take(street, &options[3]), KARRI_OK);
    assert_int_equal(scene_ride(street, 1).vehicle, CAB);

    assert_int_equal(twin_get_options(&street->twin, &request, options, 1, &count),
                     KARRI_ERR_DUPLICATE);
    request = request_of(2, SECONDS(1), 4, 9);
    twin_get_options(&street->twin, &request, options, 2, &count);
    assert_int_equal(count, 2);
    request.origin = HOUSE;
    twin_get_options(&street->twin, &request, options, 2, &count);
    assert_int_equal(count, 0);
    request.time = 0;
    assert_int_equal(twin_get_options(&street->twin, &request, options, 1, &count),
                     KARRI_ERR_CLOCK);
}

static void an_offer_is_stale_once_its_pickup_is_out_of_reach(void **state)
{
    scene *street = *state;
    town_add_edge(street->town, HOUSE, 0, KARRI_NEVER, SECONDS(200));
    start(state);
    twin_quote offer = scene_quote(street, request_of(1, 0, HOUSE, 9));
    street->other_town = town_finish(main_street(SECONDS(100)));
    twin_switch(&street->twin, street->other_town);
    assert_int_equal(take(street, &offer), KARRI_ERR_STALE);
}

/* On the new roads the trip would have another limit, and node 1 lie beyond the radius. */
static void an_offer_keeps_its_points_and_promises_on_other_roads(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_HARD_TRIP;
    town_add_edge(street->town, HOUSE, 1, KARRI_NEVER, SECONDS(200));
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    twin_quote offer = scene_quote(street, request_of(1, 0, HOUSE, 6));
    twin_advance(&street->twin, SECONDS(100));
    street->other_town = main_street(SECONDS(20));
    town_add_edge(street->other_town, HOUSE, 1, KARRI_NEVER, SECONDS(400));
    twin_switch(&street->twin, town_finish(street->other_town));
    karri_decision ride;
    assert_int_equal(twin_commit_offer(&street->twin, &offer, &ride), KARRI_OK);
    assert_int_equal(ride.pickup, 1);
    assert_int_equal(ride.latest_pickup, offer.given.latest_pickup);
    assert_int_equal(ride.latest_dropoff, offer.given.latest_dropoff);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(an_offer_holds_while_its_promises_can_be_kept),
        WITH_EVERY_METHOD(an_offer_keeps_its_vehicle_if_it_can),
        WITH_EVERY_METHOD(a_party_sets_out_no_earlier_than_it_accepts),
        WITH_EVERY_METHOD(only_an_offer_for_the_request_is_taken),
        WITH_EVERY_METHOD(the_best_options_come_in_order_one_for_each_vehicle),
        WITH_EVERY_METHOD(an_offer_is_stale_once_its_pickup_is_out_of_reach),
        WITH_EVERY_METHOD(an_offer_keeps_its_points_and_promises_on_other_roads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

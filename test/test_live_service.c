/* What a service on real streets meets: silent radios, stray positions, and a standby that follows
 * it. The street has 100 s between nodes, and a stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, CAB = 2, BUS = 3, LUNCH = 7 };

/* The van has rider 1 aboard, is last heard of at node 2, and is due at node 6 at 660. */
static scene *fall_silent(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_HOST_DRIVES);
    scene_request(street, 1, 0, 0, 6);
    twin_report_arrival(&street->twin, VAN);
    twin_advance(&street->twin, SECONDS(60));
    twin_report_departure(&street->twin, VAN);
    twin_report_position(&street->twin, VAN, 2, SECONDS(260));
    return street;
}

static karri_decision break_down(scene *street)
{
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    scene_add_vehicle(street, CAB, 9, 4);
    assert_int_equal(twin_remove_vehicle(&street->twin, VAN, rides, &count), KARRI_OK);
    return rides[0];
}

static void a_silent_van_stays_where_it_was_last_reported(void **state)
{
    scene *street = fall_silent(state);
    twin_advance(&street->twin, SECONDS(900));
    scene_request(street, 2, SECONDS(900), 5, 7);
    twin_switch(&street->twin, street->town);
    twin_restore_elsewhere(&street->twin, SEARCH_LABELS);
    assert_int_equal(scene_vehicle(street, VAN).last_reported, 2);
    assert_int_equal(scene_vehicle(street, VAN).overdue_since, SECONDS(660) + 1);
    const karri_decision rescued = break_down(street);
    assert_int_equal(rescued.outcome, KARRI_OUTCOME_RIDE);
    assert_int_equal(rescued.pickup, 2);
}

static void the_plan_alone_delivers_no_one(void **state)
{
    scene *street = fall_silent(state);
    twin_advance(&street->twin, SECONDS(650));
    assert_int_equal(break_down(street).pickup, 2);
}

static void a_report_at_the_dropoff_does(void **state)
{
    scene *street = fall_silent(state);
    twin_advance(&street->twin, SECONDS(900));
    twin_report_position(&street->twin, VAN, 6, SECONDS(900));
    assert_int_equal(break_down(street).outcome, KARRI_OUTCOME_WALK);
}

static size_t count_replanned(karri_dispatcher *dispatcher)
{
    size_t replanned = 0, count = 0;
    karri_event event = {.size = sizeof event};
    while (karri_poll_events(dispatcher, &event, 1, &count, NULL) == KARRI_OK && count > 0)
        replanned += event.kind == KARRI_EVENT_REPLANNED;
    return replanned;
}

static karri_time pickup_time_of(karri_dispatcher *dispatcher, karri_id request)
{
    karri_ride ride = {.size = sizeof ride};
    assert_int_equal(karri_get_ride(dispatcher, request, &ride, NULL), KARRI_OK);
    return ride.pickup_time;
}

/* The oracle knows only small fleets. Each van is due at its pickup at 100, and half get there. */
static void a_silent_fleet_is_seldom_timed_anew_and_never_in_the_past(void **state)
{
    enum { VANS = 1000, TICKS = 600 };
    scene *street = scene_start_with_van(state, KARRI_HOST_DRIVES | KARRI_RIDE_EVENTS);
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    karri_fleet_new(&fleet, street->town->network, NULL, NULL);
    karri_dispatcher_new(&dispatcher, street->town->ch, fleet, &street->options, NULL);
    for (karri_id id = 100; id < 100 + VANS; id++) {
        const karri_vehicle van = {.size = sizeof van, .id = id, .end = KARRI_NEVER, .capacity = 1};
        const karri_request request = only_on(id, request_of(id, 0, 1, 5));
        karri_decision decision = {.size = sizeof decision};
        assert_int_equal(karri_fleet_add_vehicle(fleet, &van, NULL), KARRI_OK);
        assert_int_equal(karri_insert_request(dispatcher, &request, &decision, NULL), KARRI_OK);
    }
    const karri_id last = 99 + VANS;
    karri_advance(dispatcher, SECONDS(105), NULL);
    assert_int_equal(pickup_time_of(dispatcher, last), SECONDS(165));
    for (karri_id id = 100; id < 100 + VANS / 2; id++)
        assert_int_equal(karri_report_arrival(dispatcher, id, NULL), KARRI_OK);
    for (karri_time now = SECONDS(106); now < SECONDS(106 + TICKS); now += SECONDS(1)) {
        karri_advance(dispatcher, now, NULL);
        assert_true(pickup_time_of(dispatcher, 100) >= now);
        assert_in_range(pickup_time_of(dispatcher, last), now + SECONDS(60), 2 * now);
    }
    assert_in_range(count_replanned(dispatcher), VANS, 8 * VANS);

    /* Once the others are back, the last is expected at once again. */
    for (karri_id id = 100; id < last; id++)
        karri_report_position(dispatcher, id, 1, SECONDS(9000), NULL);
    karri_advance(dispatcher, SECONDS(2000), NULL);
    assert_int_equal(pickup_time_of(dispatcher, last), SECONDS(2060));
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

static void a_stray_position_does_not_end_a_break(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_add_break(street, VAN, LUNCH, 2, SECONDS(200), SECONDS(200), SECONDS(1800));
    twin_advance(&street->twin, SECONDS(300));
    twin_report_position(&street->twin, VAN, 3, SECONDS(300));
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_ON_BREAK);
    assert_int_equal(scene_request(street, 1, SECONDS(300), 2, 5).pickup_time, SECONDS(2160));
    twin_report_position(&street->twin, VAN, 2, SECONDS(310));
    assert_route(street, VAN, "2 200-2000, 2 2000-2060, 5 2360-2420");
}

static void no_move_ends_after_the_shift(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    twin *both = &street->twin;
    twin_set_shift_end(both, VAN, SECONDS(500));
    assert_int_equal(twin_send(both, VAN, 6), KARRI_ERR_INFEASIBLE);
    assert_int_equal(twin_send(both, VAN, 5), KARRI_OK);
    twin_report_position(both, VAN, 1, SECONDS(101));
    assert_int_equal(scene_vehicle(street, VAN).target, 1);

    assert_int_equal(twin_send(both, VAN, 4), KARRI_OK);
    twin_advance(both, SECONDS(150));
    street->other_town = town_finish(main_street(SECONDS(200)));
    twin_switch(both, street->other_town);
    assert_int_equal(scene_vehicle(street, VAN).target, 2);

    twin_advance(both, SECONDS(600)); /* off duty, it may still be sent home */
    assert_int_equal(twin_send(both, VAN, 0), KARRI_OK);
}

static void assert_events_are_of(scene *street, karri_id first, karri_id second)
{
    karri_event events[16];
    const size_t count = twin_poll(&street->twin, events, 16);
    assert_true(count >= 2);
    assert_int_equal(events[0].vehicle, first);
    assert_int_equal(events[count - 1].vehicle, second);
}

/* The bus takes the place in memory that the van has left, which a snapshot does not record. */
static void vehicles_are_told_in_the_order_of_their_adding(void **state)
{
    ((scene *)*state)->options.beta = SECONDS(1000);
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    scene_add_vehicle(street, CAB, 0, 4);
    twin_retire(&street->twin, VAN);
    scene_add_vehicle(street, BUS, 9, 4);
    scene_insert(street, only_on(CAB, request_of(1, 0, 2, 0)));
    scene_insert(street, only_on(BUS, request_of(2, 0, 7, 9)));
    scene_events(street);
    street->other_town = town_finish(main_street(SECONDS(110)));
    twin_switch(&street->twin, street->other_town);
    assert_events_are_of(street, CAB, BUS);

    const karri_request third = request_of(3, 0, 9, 8), fourth = request_of(4, 0, 0, 1);
    const karri_id ids[] = {3, 3, 2, 2, 4, 4, 1, 1};
    karri_visit visits[8];
    for (size_t k = 0; k < 8; k++)
        visits[k] = (karri_visit){.size = sizeof *visits,
                                  .kind = k % 2 ? KARRI_VISIT_DROPOFF : KARRI_VISIT_PICKUP,
                                  .vehicle = k < 4 ? BUS : CAB,
                                  .id = ids[k],
                                  .node = KARRI_NO_NODE};
    visits[0].request = &third;
    visits[4].request = &fourth;
    uint32_t reason = 0;
    assert_int_equal(twin_set_routes(&street->twin, visits, 8, &reason), KARRI_OK);
    assert_events_are_of(street, CAB, BUS);
}

static void a_paused_vehicle_keeps_its_riders_and_takes_no_more(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    scene_add_vehicle(street, CAB, 9, 4);
    scene_request(street, 1, 0, 1, 3);
    assert_int_equal(twin_pause(&street->twin, VAN, true), KARRI_OK);
    twin_roll_back(&street->twin, 0);
    assert_int_equal(scene_request(street, 2, 0, 1, 3).vehicle, CAB);
    assert_int_equal(scene_ride(street, 1).vehicle, VAN);
    twin_advance(&street->twin, SECONDS(500));
    assert_int_equal(twin_send(&street->twin, VAN, 0), KARRI_OK);
    twin_pause(&street->twin, VAN, false);
    assert_int_equal(scene_request(street, 3, SECONDS(500), 3, 0).vehicle, VAN);
}

static void a_vehicle_changes_only_so_that_its_riders_still_fit(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    karri_request party = request_of(1, 0, 1, 3);
    party.riders = 6;
    party.loads[0] = party.all_tags = 1;
    assert_rejected(scene_insert(street, party), KARRI_REASON_NO_VEHICLE);
    karri_vehicle van = {
        .size = sizeof van, .id = VAN, .capacity = 6, .tags = 1, .capacities = {1}};
    assert_int_equal(twin_change_vehicle(&street->twin, &van), KARRI_OK);
    assert_int_equal(scene_insert(street, party).vehicle, VAN);

    karri_vehicle lesser[] = {van, van, van};
    lesser[0].capacity = 5;
    lesser[1].capacities[0] = 0;
    lesser[2].tags = 2;
    for (size_t k = 0; k < 3; k++)
        assert_int_equal(twin_change_vehicle(&street->twin, &lesser[k]), KARRI_ERR_INFEASIBLE);
    twin_advance(&street->twin, SECONDS(200)); /* the party is aboard */
    assert_int_equal(twin_change_vehicle(&street->twin, &lesser[2]), KARRI_OK);
    van.capacity = 0;
    assert_int_equal(karri_change_vehicle(street->twin.dispatcher, &van, NULL), KARRI_ERR_INVALID);
}

/* The party takes all the seats, so the new time fits only in place of the old. */
static void a_booking_changes_or_stays_as_it_was(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_HARD_WAIT | KARRI_ROUTE_EVENTS);
    karri_request booking = booking_of(1, 0, 2, 9, SECONDS(3000));
    booking.riders = 4;
    scene_insert(street, booking);
    karri_decision decision;
    booking.earliest = SECONDS(3060);
    assert_int_equal(twin_change_request(&street->twin, &booking, &decision), KARRI_OK);
    assert_int_equal(decision.pickup_time, SECONDS(3060));
    scene_events(street);

    booking.riders = 5;
    booking.time = SECONDS(2850);
    assert_int_equal(twin_change_request(&street->twin, &booking, &decision), KARRI_OK);
    assert_rejected(decision, KARRI_REASON_NO_VEHICLE);
    assert_route(street, VAN, "0 2800-2800, 2 3000-3060, 9 3760-3820");
    assert_events(street, "2800 departed 0");

    booking.time = SECONDS(3060);
    assert_int_equal(twin_change_request(&street->twin, &booking, &decision), KARRI_ERR_STATE);
    booking.id = 2;
    assert_int_equal(twin_change_request(&street->twin, &booking, &decision), KARRI_ERR_NOT_FOUND);
}

/* Rider 1 has waited since 0, was promised the pickup by 600, and must arrive by 2000. */
static void routes_are_taken_as_they_are_late_or_not(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    twin_advance(&street->twin, SECONDS(3000));
    karri_request request = request_of(1, 0, 1, 3);
    request.flags = KARRI_REQUEST_ARRIVE_BY | KARRI_REQUEST_EARLIEST;
    request.arrive_by = SECONDS(2000);
    karri_visit visits[2] = {
        {.size = sizeof *visits, .vehicle = VAN, .id = 1, .node = KARRI_NO_NODE}};
    visits[1] = visits[0];
    visits[0].kind = KARRI_VISIT_PICKUP;
    visits[0].request = &request;
    visits[0].time = SECONDS(600);
    visits[1].kind = KARRI_VISIT_DROPOFF;
    uint32_t reason = 0;
    assert_int_equal(twin_set_routes(&street->twin, visits, 2, &reason), KARRI_ERR_INFEASIBLE);
    request.riders = 5;
    assert_int_equal(twin_report_routes(&street->twin, visits, 2, &reason), KARRI_ERR_INFEASIBLE);
    assert_int_equal(reason, KARRI_REASON_NO_ROOM);
    request.riders = 1;
    assert_int_equal(twin_report_routes(&street->twin, visits, 2, &reason), KARRI_OK);
    twin_roll_back(&street->twin, 0);
    const karri_ride ride = scene_ride(street, 1);
    assert_int_equal(ride.flags, KARRI_RIDE_LATE);
    assert_int_equal(ride.promised_pickup, SECONDS(600));
    assert_int_equal(ride.promised_dropoff, SECONDS(2000));
    assert_route(street, VAN, "0 3000-3000, 1 3100-3160, 3 3360-3420");
}

static void a_ride_that_was_due_before_time_began_survives_a_snapshot(void **state)
{
    scene *street = scene_start_with_van(state, 0);
    karri_request request = request_of(1, 0, 1, 3);
    request.flags = KARRI_REQUEST_ARRIVE_BY;
    request.arrive_by = SECONDS(10);
    request.destination_walk = SECONDS(20);
    const karri_visit visits[] = {{sizeof *visits, KARRI_VISIT_PICKUP, VAN, 1, &request, .node = 1},
                                  {sizeof *visits, KARRI_VISIT_DROPOFF, VAN, 1, .node = 3}};
    uint32_t reason = 0;
    assert_int_equal(twin_report_routes(&street->twin, visits, 2, &reason), KARRI_OK);
    twin_roll_back(&street->twin, 0);
    assert_int_equal(scene_ride(street, 1).promised_dropoff, 0);
}

static void improving_gives_a_late_rider_to_a_sooner_vehicle(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    scene_request(street, 1, 0, 2, 5);
    scene_add_vehicle(street, CAB, 9, 4);
    twin_report_position(&street->twin, VAN, 1, SECONDS(6000));
    twin_advance(&street->twin, SECONDS(900));
    twin_improve(&street->twin,
                 &(karri_improve_options){.size = sizeof(karri_improve_options), .trials = 1});
    const karri_ride ride = scene_ride(street, 1);
    assert_int_equal(ride.vehicle, CAB);
    assert_int_equal(ride.pickup_time, SECONDS(1660));
    assert_int_equal(ride.promised_pickup, SECONDS(600));
}

static void a_deadline_alone_is_a_budget(void **state)
{
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    scene_insert(street, booking_of(1, 0, 8, 9, SECONDS(3000)));
    scene_add_vehicle(street, CAB, 8, 4);
    const karri_improve_options deadline = {.size = sizeof deadline, .microseconds = 200000};
    assert_true(twin_improve(&street->twin, &deadline).trials > 1);
    assert_int_equal(scene_ride(street, 1).vehicle, CAB);
}

/* The dropoff is planned for 560, and promised by 630. */
static void a_rider_hears_only_of_changes_that_add_up_to_the_threshold(void **state)
{
    ((scene *)*state)->options.replan_threshold = SECONDS(60);
    scene *street = scene_start_with_van(state, KARRI_RIDE_EVENTS);
    twin *both = &street->twin;
    scene_request(street, 1, 0, 2, 5);
    twin_report_position(both, VAN, 1, SECONDS(70));
    twin_report_position(both, VAN, 1, SECONDS(159));
    twin_restore_elsewhere(both, SEARCH_LABELS);
    assert_events(street, "0 departed 0");
    twin_report_position(both, VAN, 1, SECONDS(160));
    assert_events(street, "0 replanned 1");
    for (int wobble = 0; wobble < 3; wobble++) {
        twin_report_position(both, VAN, 1, SECONDS(171));
        twin_report_position(both, VAN, 1, SECONDS(169));
    }
    assert_events(street, "0 replanned 1, 0 late 1");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_silent_van_stays_where_it_was_last_reported),
        ONCE(the_plan_alone_delivers_no_one),
        ONCE(a_report_at_the_dropoff_does),
        ONCE(a_silent_fleet_is_seldom_timed_anew_and_never_in_the_past),
        WITH_EVERY_METHOD(a_stray_position_does_not_end_a_break),
        ONCE(no_move_ends_after_the_shift),
        ONCE(vehicles_are_told_in_the_order_of_their_adding),
        WITH_EVERY_METHOD(a_paused_vehicle_keeps_its_riders_and_takes_no_more),
        WITH_EVERY_METHOD(a_vehicle_changes_only_so_that_its_riders_still_fit),
        WITH_EVERY_METHOD(a_booking_changes_or_stays_as_it_was),
        WITH_EVERY_METHOD(routes_are_taken_as_they_are_late_or_not),
        WITH_EVERY_METHOD(improving_gives_a_late_rider_to_a_sooner_vehicle),
        ONCE(a_ride_that_was_due_before_time_began_survives_a_snapshot),
        ONCE(a_deadline_alone_is_a_budget),
        ONCE(a_rider_hears_only_of_changes_that_add_up_to_the_threshold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

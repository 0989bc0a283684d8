/* The dispatcher's memory: any allocation may fail, and what it holds follows what is live. */
#include "test/support/random_host.h"
#include "test/support/scene.h"

#define DAY SECONDS(86400)

/* Fails the first allocation of a host's whole life, then in another life the second, and so on.
 * The twin checks the status, that nothing changed, the repeated call, and that nothing leaks. */
static void fail_each_allocation(uint64_t seed, uint32_t search, bool lasting)
{
    awkward maker = awkward_new((dice){.state = seed});
    town *usual = town_finish(awkward_grid(&maker, 4, 3));
    town *rush_hour = awkward_rush_hour(&maker, usual);
    random_host host;
    long successes = 0;
    do {
        random_host_init_in(&host, maker, usual, rush_hour);
        failing_allocator_arm(&host.twin.memory, successes, lasting);
        successes += sample_step();
        assert_no_fault(random_host_run(&host, search, 40), seed, search);
    } while (host.twin.failed_allocations > 0);
    town_free(rush_hour);
    town_free(usual);
    assert_true(successes > 10);
}

static void any_allocation_of_a_random_host_may_fail(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(4); seed++)
        fail_each_allocation(seed, search_for_seed(seed), seed / 2 % 2);
}

/* Makes every call that changes state, often enough that what it grows has to grow. */
static void make_every_call(twin *both, const town *rush_hour)
{
    for (karri_id id = 0; id < 20; id++) {
        karri_vehicle vehicle = {
            .size = sizeof vehicle, .id = id, .node = id % 10, .end = KARRI_NEVER, .capacity = 9};
        twin_add_vehicle(both, &vehicle);
    }
    for (karri_id id = 0; id < 24; id += 2) {
        karri_request request = request_of(id, SECONDS(20 * id), id % 7, 9 - id % 3);
        karri_decision decision;
        twin_insert(both, &request, &decision);
        twin_quote quotes[2];
        for (int index = 0; index < 2; index++) {
            request = request_of(id + 1, request.time, HOUSE, 8 + index);
            twin_get_quote(both, &request, &quotes[index]);
        }
        twin_commit(both, &quotes[id / 2 % 2]);
    }
    twin_cancel(both, 23);
    twin_send(both, 19, 0);
    twin_report_position(both, 0, 4, SECONDS(500));
    twin_retire(both, 18);
    twin_switch(both, rush_hour);
    twin_roll_back(both, 0);
    twin_advance(both, DAY);
    karri_event events[256];
    twin_poll(both, events, 256);
}

static void plan_a_service(twin *both)
{
    for (karri_id id = 0; id < 4; id++) {
        karri_vehicle vehicle = {
            .size = sizeof vehicle, .id = id, .node = 3 * id, .end = DAY, .capacity = 9};
        twin_add_vehicle(both, &vehicle);
        for (karri_id rest = 0; rest < 5; rest++) {
            karri_time time = DAY / (1 + rest);
            twin_add_break(both, &(karri_break){sizeof(karri_break), id, rest, id, time, time, 0});
        }
    }
    karri_request requests[16];
    karri_decision decisions[16];
    for (karri_id id = 0; id < 16; id++)
        requests[id] = booking_of(id, 0, id % 7, 9 - id % 3, SECONDS(id / 4 * 900));
    size_t count = 0;
    twin_insert_many(both, requests, 16, decisions, &count);
    twin_quote options[MOST_OPTIONS];
    requests[0] = request_of(16, SECONDS(100), HOUSE, 8);
    twin_get_options(both, requests, options, MOST_OPTIONS, &count);
    twin_advance(both, SECONDS(105));
    assert_int_equal(twin_commit_offer(both, &options[0], decisions), KARRI_OK);
}

/* The same for the calls of a service with bookings and breaks. */
static void make_every_service_call(twin *both, const town *rush_hour)
{
    plan_a_service(both);
    karri_vehicle spare = {
        .size = sizeof spare, .id = 4, .node = 5, .end = KARRI_NEVER, .capacity = 9};
    twin_add_vehicle(both, &spare);
    const karri_request fresh = request_of(17, SECONDS(100), 5, 6);
    const uint32_t size = sizeof(karri_visit);
    const karri_visit visits[] = {
        {size, KARRI_VISIT_ABOARD, 4, .id = 17, .request = &fresh, .node = 5, .time = SECONDS(100)},
        {size, KARRI_VISIT_DROPOFF, 4, .id = 17, .node = 6},
        {size, KARRI_VISIT_PICKUP, 4, .id = 15},
        {size, KARRI_VISIT_DROPOFF, 4, .id = 15}};
    uint32_t reason = 0;
    assert_int_equal(twin_set_routes(both, visits, 4, &reason), KARRI_OK);
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    twin_remove_vehicle(both, 0, rides, &count);
    assert_true(count > 3);
    twin_report_no_show(both, 17);
    twin_remove_break(both, 1, 4);
    twin_set_shift_end(both, 2, DAY + 1);
    twin_set_shift_end(both, 3, KARRI_NEVER);
    twin_pin(both, 14, true);
    twin_switch(both, rush_hour);
    twin_roll_back(both, 0);
    twin_rebalance(both, &(karri_rebalance_options){.size = sizeof(karri_rebalance_options)}, 2);
    twin_improve(both,
                 &(karri_improve_options){.size = sizeof(karri_improve_options), .trials = 5});
    twin_advance(both, 2 * DAY);
    assert_int_equal(both->oracle.arrived_rides, both->open_rides);
}

static void fail_each_allocation_of(scene *street, void (*make_calls)(twin *, const town *))
{
    town_add_edge(street->town, HOUSE, 2, KARRI_NEVER, SECONDS(50));
    town_add_edge(street->town, HOUSE, 3, KARRI_NEVER, SECONDS(90));
    town_finish(street->town);
    street->other_town = town_finish(main_street(SECONDS(130)));
    twin both;
    long successes = 0;
    do {
        twin_init(&both);
        failing_allocator_arm(&both.memory, successes, false);
        successes += sample_step();
        twin_start(&both, street->town, &street->options);
        make_calls(&both, street->other_town);
        assert_string_equal(twin_end(&both), "");
    } while (both.failed_allocations > 0);
    assert_true(successes > 10);
}

static void any_allocation_of_any_call_may_fail(void **state)
{
    fail_each_allocation_of(*state, make_every_call);
}

static void any_allocation_of_any_service_call_may_fail(void **state)
{
    scene *street = *state;
    street->options.flags |= KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS;
    fail_each_allocation_of(street, make_every_service_call);
}

/* A vehicle at each node of the street, with the node as its id. */
static karri_fleet *parked_fleet(const town *place, const karri_allocator *allocator)
{
    karri_fleet *fleet = NULL;
    assert_int_equal(karri_fleet_new(&fleet, place->network, allocator, NULL), KARRI_OK);
    for (karri_node node = 0; node < STREET_NODES; node++) {
        karri_vehicle vehicle = {
            .size = sizeof vehicle, .id = node, .node = node, .end = KARRI_NEVER, .capacity = 1};
        assert_int_equal(karri_fleet_add_vehicle(fleet, &vehicle, NULL), KARRI_OK);
    }
    return fleet;
}

static void assert_each_vehicle_is_found(karri_dispatcher *dispatcher)
{
    for (karri_node node = 0; node < STREET_NODES; node++) {
        const karri_request request = request_of(node, 0, node, (node + 5) % STREET_NODES);
        karri_decision quote = {.size = sizeof quote};
        assert_int_equal(karri_quote_request(dispatcher, &request, &quote, NULL), KARRI_OK);
        assert_int_equal(quote.outcome, KARRI_OUTCOME_RIDE);
        assert_int_equal(quote.vehicle, node);
    }
}

/* The twin's fleet starts empty, so it never fails while a new dispatcher indexes vehicles. */
static void a_fleet_survives_a_dispatcher_that_failed(void **state)
{
    scene *street = *state;
    const town *place = town_finish(street->town);
    long successes = 0;
    for (bool failed = true; failed; successes++) {
        failing_allocator memory;
        failing_allocator_init(&memory);
        karri_fleet *fleet = parked_fleet(place, &memory.allocator);
        karri_dispatcher *made = NULL;
        failing_allocator_arm(&memory, successes, false);
        karri_status status = karri_dispatcher_new(&made, place->ch, fleet, &street->options, NULL);
        failed = failing_allocator_disarm(&memory);
        assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
        if (failed)
            status = karri_dispatcher_new(&made, place->ch, fleet, &street->options, NULL);
        assert_int_equal(status, KARRI_OK);
        assert_each_vehicle_is_found(made);
        karri_dispatcher_free(made);
        karri_fleet_free(fleet);
        assert_int_equal(memory.live_blocks, 0);
    }
    assert_true(successes > 10);
}

/* The same demand each day under new ids, with some cancellations, and a fleet that is replaced. */
static void run_day(scene *street, karri_id day)
{
    enum { VEHICLES = 5, REQUESTS = 400 };
    dice demand = {.state = 1};
    for (karri_id vehicle = 0; vehicle < VEHICLES; vehicle++)
        scene_add_vehicle(street, day * VEHICLES + vehicle, 2 * vehicle, 4);
    for (karri_time index = 0; index < REQUESTS; index++) {
        karri_node origin = roll(&demand, STREET_NODES);
        karri_id id = day * REQUESTS + index;
        scene_request(street, id, day * DAY + SECONDS(100 * index), origin,
                      roll(&demand, STREET_NODES));
        if (index % 10 == 0)
            twin_cancel(&street->twin, id);
        karri_event events[64];
        twin_poll(&street->twin, events, 64);
    }
    for (karri_id vehicle = 0; vehicle < VEHICLES; vehicle++)
        assert_int_equal(twin_retire(&street->twin, day * VEHICLES + vehicle), KARRI_OK);
    twin_advance(&street->twin, (day + 1) * DAY);
    scene_events(street);
}

static void ten_days_take_no_more_memory_than_one(void **state)
{
    scene *street = *state;
    scene_start(street);
    run_day(street, 0);
    failing_allocator first = street->twin.memory;
    for (karri_id day = 1; day < 10; day++)
        run_day(street, day);
    assert_true(street->twin.oracle.arrived_rides > 3000);
    assert_in_range(street->twin.memory.live_bytes, 1, first.live_bytes * 11 / 10);
    assert_in_range(street->twin.memory.peak_bytes, 1, first.peak_bytes * 11 / 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_of_a_random_host_may_fail),
        WITH_EVERY_METHOD(any_allocation_of_any_call_may_fail),
        WITH_EVERY_METHOD(any_allocation_of_any_service_call_may_fail),
        WITH_EVERY_METHOD(a_fleet_survives_a_dispatcher_that_failed),
        WITH_EVERY_METHOD(ten_days_take_no_more_memory_than_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

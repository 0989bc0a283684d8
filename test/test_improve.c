/* karri_improve(). The street has 100 s between nodes, a stop takes 60 s, and only the vehicles'
 * time counts. In every call the twin checks the promises, the cost saved and the events. */
#include "test/support/awkward.h"
#include "test/support/scene.h"

#include <string.h>

enum { VAN = 1, CAB = 2, BUS = 3, TRIALS = 40 };

/* The van at node 0 takes the ride, before a cab that is 500 s nearer joins the fleet. */
static void give_to_the_wrong_vehicle(scene *street, karri_request request)
{
    const karri_vehicle van = {
        .size = sizeof van, .id = VAN, .end = KARRI_NEVER, .capacity = 4, .tags = 1};
    twin_add_vehicle(&street->twin, &van);
    assert_int_equal(scene_insert(street, request).vehicle, VAN);
    scene_add_vehicle(street, CAB, 5, 4);
}

static karri_request booking(void)
{
    return booking_of(1, 0, 6, 8, SECONDS(2000));
}

static karri_improvement improve(scene *street, karri_time pin_within)
{
    const karri_improve_options options = {
        .size = sizeof options, .trials = TRIALS, .pin_within = pin_within};
    return twin_improve(&street->twin, &options);
}

static void a_ride_goes_to_a_cheaper_vehicle(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    const karri_improvement result = improve(street, 0);
    assert_int_equal(result.saved, COST(500));
    assert_int_equal(result.rides_changed, 1);
    assert_int_equal(result.trials, TRIALS);
    assert_route(street, CAB, "5 0-0, 6 1940-2000, 8 2200-2260");
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_IDLE);
    assert_int_equal(improve(street, 0).rides_changed, 0);
}

/* Neither vehicle can serve both in time, so no ride can move alone. */
static void two_rides_trade_vehicles(void **state)
{
    scene *street = scene_start_for_policies(state);
    scene_add_vehicle(street, VAN, 4, 1);
    scene_add_vehicle(street, CAB, 9, 1);
    assert_int_equal(scene_insert(street, booking_of(1, 0, 6, 7, SECONDS(2000))).vehicle, VAN);
    assert_int_equal(scene_insert(street, booking_of(2, 0, 1, 0, SECONDS(2000))).vehicle, CAB);
    assert_int_equal(improve(street, 0).saved, COST(200 + 800 - 300 - 300));
    assert_int_equal(scene_ride(street, 1).vehicle, CAB);
    assert_int_equal(scene_ride(street, 2).vehicle, VAN);
}

static void pinned_rides_stay(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    twin_pin(&street->twin, 1, true);
    assert_int_equal(improve(street, 0).saved, 0);
    twin_pin(&street->twin, 1, false);
    assert_int_equal(improve(street, SECONDS(2000)).saved, 0);
    assert_int_equal(improve(street, SECONDS(2000) - 1).saved, COST(500));
}

static void a_ride_keeps_the_kind_of_vehicle_that_it_prefers(void **state)
{
    scene *street = scene_start_for_policies(state);
    karri_request choosy = booking();
    choosy.all_tags = 1;
    choosy.flags |= KARRI_REQUEST_SOFT_VEHICLES;
    give_to_the_wrong_vehicle(street, choosy);
    twin_retire(&street->twin, VAN); /* so that no vehicle of that kind would take it again */
    assert_int_equal(improve(street, 0).saved, 0);
}

static void a_vehicle_that_loses_its_next_stop_turns_off(void **state)
{
    scene *street = scene_start_for_policies(state);
    karri_request patient = request_of(1, 0, 6, 8);
    patient.flags |= KARRI_REQUEST_SOFT_WAIT;
    give_to_the_wrong_vehicle(street, patient);
    twin_advance(&street->twin, SECONDS(150));
    /* The van still drives 50 s of its 450, and the cab 100. */
    assert_int_equal(improve(street, 0).saved, COST(300));
    assert_route(street, CAB, "5 150-150, 6 250-310, 8 510-570");
    twin_advance(&street->twin, SECONDS(200));
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_IDLE);
    assert_int_equal(scene_vehicle(street, VAN).node, 2);
}

/* Trials take the bus's ride out along with the van's, and put it back. */
static void a_vehicle_with_the_same_plan_keeps_its_move(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    scene_add_vehicle(street, BUS, 0, 4);
    scene_insert(street, only_on(BUS, booking_of(2, 0, 4, 1, SECONDS(2000))));
    assert_int_equal(twin_send(&street->twin, BUS, 3), KARRI_OK);
    twin_advance(&street->twin, SECONDS(150));
    assert_int_equal(improve(street, 0).saved, COST(500));
    assert_int_equal(scene_vehicle(street, BUS).status, KARRI_VEHICLE_MOVING);
    assert_int_equal(scene_vehicle(street, BUS).target, 3);
}

/* The model leaves out the drive to a break, so by that alone the cab would be cheaper. */
static void a_ride_on_the_way_to_a_break_stays(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    assert_int_equal(scene_add_break(street, VAN, 1, 9, SECONDS(5000), SECONDS(5000), 0), KARRI_OK);
    assert_int_equal(improve(street, 0).rides_changed, 0);
}

static void a_deadline_ends_an_endless_budget(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    const karri_improve_options options = {
        .size = sizeof options, .trials = UINT64_MAX, .microseconds = 500};
    assert_true(twin_improve(&street->twin, &options).trials < UINT64_MAX);
}

static void wrong_options_are_refused(void **state)
{
    scene *street = scene_start_for_policies(state);
    give_to_the_wrong_vehicle(street, booking());
    karri_dispatcher *dispatcher = street->twin.dispatcher;
    karri_improve_options options = {.size = sizeof options, .trials = TRIALS};
    karri_improvement unsized = {0};
    assert_int_equal(karri_improve(NULL, &options, NULL, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_improve(dispatcher, NULL, NULL, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_improve(dispatcher, &options, &unsized, NULL), KARRI_ERR_INVALID);
    options.pin_within = -1;
    assert_int_equal(karri_improve(dispatcher, &options, NULL, NULL), KARRI_ERR_INVALID);
    options = (karri_improve_options){.size = sizeof options, .reserved = 1};
    assert_int_equal(karri_improve(dispatcher, &options, NULL, NULL), KARRI_ERR_UNSUPPORTED);
    options.reserved = 0; /* and no trials */
    assert_int_equal(karri_improve(dispatcher, &options, NULL, NULL), KARRI_OK);
    assert_int_equal(scene_ride(street, 1).vehicle, VAN);
}

/* ---- Random days ---- */

enum { VEHICLES = 6, REQUESTS = 16 };

typedef struct day {
    twin twin;
    town *town;
} day;

/* What came of improving one. */
typedef struct outcome {
    karri_improvement result;
    karri_ride rides[REQUESTS];
} outcome;

/* The first vehicle leaves before the last is added, so that slots are out of order. */
static void day_start(day *self, uint64_t seed, uint32_t search)
{
    awkward maker = awkward_new((dice){.state = seed});
    maker.service = true;
    self->town = town_finish(awkward_grid(&maker, 4, 3));
    karri_options options = with_search(awkward_options(&maker), search);
    options.flags |= KARRI_EVENTS | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS | KARRI_NO_WALK;
    twin_init(&self->twin);
    twin_start(&self->twin, self->town, &options);
    karri_time now = 0;
    for (karri_id id = 0; id < REQUESTS; id++) {
        if (id < VEHICLES) {
            const karri_vehicle vehicle = awkward_vehicle(&maker, self->town, id, now);
            const karri_break rest = awkward_break(&maker, self->town, &vehicle, now);
            twin_add_vehicle(&self->twin, &vehicle);
            if (id % 2 == 1)
                twin_add_break(&self->twin, &rest);
        }
        karri_decision decisions[ORACLE_MAX_RIDES];
        size_t count = 0;
        if (id == VEHICLES - 2)
            twin_remove_vehicle(&self->twin, 0, decisions, &count);
        now += id % 8 == 7 ? awkward_time(&maker, 1) : 0;
        const karri_request request = awkward_request(&maker, self->town, id, now);
        twin_insert(&self->twin, &request, decisions);
    }
}

static void day_improve(day *self, uint64_t seed, outcome *out)
{
    const karri_improve_options options = {.size = sizeof options, .trials = TRIALS, .seed = seed};
    memset(out, 0, sizeof *out);
    out->result = twin_improve(&self->twin, &options);
    for (karri_id id = 0; id < REQUESTS; id++) {
        out->rides[id].size = sizeof *out->rides;
        (void)karri_get_ride(self->twin.dispatcher, id, &out->rides[id], NULL);
    }
    assert_no_fault(twin_end(&self->twin), seed, 0);
    town_free(self->town);
}

static void the_plan_depends_on_neither_the_method_nor_a_restore(void **state)
{
    (void)state;
    uint64_t improved = 0;
    for (uint64_t seed = 0; seed < seed_count(20); seed++) {
        day random;
        outcome expected, given;
        day_start(&random, seed, SEARCH_LABELS);
        day_improve(&random, seed, &expected);
        improved += expected.result.saved > 0;
        for (uint32_t search = 0; search < METHOD_COUNT; search++) {
            day_start(&random, seed, search);
            if (search == SEARCH_LABELS || seed % 2 == 1)
                twin_restore_elsewhere(&random.twin, search);
            day_improve(&random, seed, &given);
            assert_memory_equal(&given, &expected, sizeof given);
        }
    }
    assert_true(improved >= 3);
}

/* The twin checks that a call which fails changes nothing, and makes it again. */
static void any_allocation_may_fail(void **state)
{
    (void)state;
    uint64_t swept = 0;
    for (uint64_t seed = 0; swept < seed_count(METHOD_COUNT); seed++) {
        const uint32_t search = swept % METHOD_COUNT;
        day random;
        outcome expected, given;
        day_start(&random, seed, search);
        day_improve(&random, seed, &expected);
        if (expected.result.saved == 0)
            continue;
        long successes = 0;
        do {
            day_start(&random, seed, search);
            failing_allocator_arm(&random.twin.memory, successes++, seed % 2);
            day_improve(&random, seed, &given);
            assert_memory_equal(&given, &expected, sizeof given);
        } while (random.twin.failed_allocations > 0);
        assert_true(successes > 5);
        swept++;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_ride_goes_to_a_cheaper_vehicle),
        WITH_EVERY_METHOD(two_rides_trade_vehicles),
        ONCE(pinned_rides_stay),
        ONCE(a_ride_keeps_the_kind_of_vehicle_that_it_prefers),
        WITH_EVERY_METHOD(a_vehicle_that_loses_its_next_stop_turns_off),
        WITH_EVERY_METHOD(a_vehicle_with_the_same_plan_keeps_its_move),
        ONCE(a_ride_on_the_way_to_a_break_stays),
        ONCE(a_deadline_ends_an_endless_budget),
        ONCE(wrong_options_are_refused),
        cmocka_unit_test(the_plan_depends_on_neither_the_method_nor_a_restore),
        cmocka_unit_test(any_allocation_may_fail)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

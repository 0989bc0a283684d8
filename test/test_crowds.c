/* Sizes that small towns never reach: a crowded depot, and hundreds of meeting points. */
#include "test/support/awkward.h"
#include "test/support/scene.h"

static void fill_one_depot(uint64_t seed, uint32_t search)
{
    awkward maker = awkward_new((dice){.state = seed});
    town *place = town_finish(awkward_grid(&maker, 4, 4));
    karri_options options = with_search(awkward_options(&maker), search);
    twin both;
    twin_init(&both);
    twin_start(&both, place, &options);
    karri_node depot = awkward_road_node(&maker, place);
    for (karri_id id = 0; id < 100; id++) {
        karri_vehicle vehicle = awkward_vehicle(&maker, place, id, 0);
        vehicle.node = depot;
        twin_add_vehicle(&both, &vehicle);
    }
    karri_time now = 0;
    for (karri_id id = 0; id < 100 && !both.fault[0]; id++) {
        now += one_in(&maker.dice, 3) ? awkward_time(&maker, 3) : 0;
        karri_request request = awkward_request(&maker, place, id, now);
        request.riders = PICK(&maker.dice, 1, 1, 2, 4, 8);
        karri_decision decision;
        twin_insert(&both, &request, &decision);
        if (one_in(&maker.dice, 4))
            twin_retire(&both, roll(&maker.dice, 100));
    }
    assert_no_fault(twin_end(&both), seed, search);
    town_free(place);
}

static void a_fleet_in_one_depot_with_mixed_seats_and_shifts(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(12); seed += sample_step())
        fill_one_depot(seed, search_for_seed(seed));
}

enum { PLAZA_SIDE = 28, STATION = PLAZA_SIDE * PLAZA_SIDE - 1, STADIUM = STATION - 1 };

/* A grid where every node is a short walk from the station, and a short walk to the stadium. */
static town *plaza(awkward *maker)
{
    town *place = town_new(PLAZA_SIDE * PLAZA_SIDE);
    for (karri_node node = 1; node < STADIUM; node++) {
        town_add_street(place, node - 1, node, 1 + awkward_time(maker, 1), KARRI_NEVER);
        if (node >= PLAZA_SIDE)
            town_add_street(place, node - PLAZA_SIDE, node, awkward_time(maker, 2), KARRI_NEVER);
        town_add_edge(place, STATION, node, KARRI_NEVER, awkward_time(maker, 30));
        town_add_edge(place, node, STADIUM, KARRI_NEVER, awkward_time(maker, 30));
    }
    return town_finish(place);
}

static void meet_on_the_plaza(const town *place, awkward maker, uint32_t search)
{
    karri_options options = with_search(default_options(), search);
    options.flags = KARRI_NO_WALK;
    options.radius = maker.tick * maker.grain * 30;
    twin both;
    twin_init(&both);
    twin_start(&both, place, &options);
    for (karri_id id = 0; id < 12; id++) {
        karri_request request = request_of(id, SECONDS(20 * id), STATION, STADIUM);
        /* Once there are hundreds at both ends, which LOUD would take long over. */
        if (id > 0 || search == SEARCH_LOUD)
            *(id % 2 ? &request.origin : &request.destination) = 1 + roll(&maker.dice, STADIUM - 1);
        karri_vehicle vehicle = {
            .size = sizeof vehicle, .id = id, .node = 60 * id, .end = KARRI_NEVER, .capacity = 4};
        if (id % 5 == 0)
            twin_add_vehicle(&both, &vehicle);
        karri_decision decision;
        twin_insert(&both, &request, &decision);
        assert_int_equal(decision.outcome, KARRI_OUTCOME_RIDE);
    }
    assert_no_fault(twin_end(&both), 0, search);
}

static void a_request_with_over_seven_hundred_meeting_points(void **state)
{
    (void)state;
    awkward maker = {.dice.state = 1, .tick = 10, .grain = 20};
    town *place = plaza(&maker);
    for (uint32_t search = 0; search < PLAIN_SEARCH_COUNT - 1; search++)
        meet_on_the_plaza(place, maker, search);
    /* Each bundle size, with other strategies each time. */
    for (uint32_t bundle = 0; bundle < 5; bundle++)
        meet_on_the_plaza(place, maker, PLAIN_SEARCH_COUNT + 22 * bundle);
    town_free(place);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fleet_in_one_depot_with_mixed_seats_and_shifts),
        cmocka_unit_test(a_request_with_over_seven_hundred_meeting_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

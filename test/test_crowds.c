/* Sizes that small towns never reach: a crowded depot, hundreds of meeting points, and a city. */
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

/* Where the oracle is too slow, two ways of searching check each other. */
typedef struct service {
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
} service;

enum { NODES_A_VEHICLE = 16 };

static karri_id fleet_size(const town *city)
{
    return city->node_count / NODES_A_VEHICLE;
}

static service open_service(const town *city, awkward maker, karri_options options)
{
    service self;
    assert_int_equal(karri_fleet_new(&self.fleet, city->network, NULL, NULL), KARRI_OK);
    for (karri_id id = 0; id < fleet_size(city); id++) {
        karri_vehicle vehicle = awkward_vehicle(&maker, city, id, 0);
        assert_int_equal(karri_fleet_add_vehicle(self.fleet, &vehicle, NULL), KARRI_OK);
    }
    assert_int_equal(karri_dispatcher_new(&self.dispatcher, city->ch, self.fleet, &options, NULL),
                     KARRI_OK);
    return self;
}

/* Inserts the request, and now and then steers a vehicle, which may well refuse. */
static karri_decision serve(service self, const karri_request *request)
{
    karri_decision decision = {.size = sizeof decision};
    assert_int_equal(karri_insert_request(self.dispatcher, request, &decision, NULL), KARRI_OK);
    karri_id vehicle = request->destination / NODES_A_VEHICLE;
    if (request->id % 12 == 0)
        (void)karri_cancel_request(self.dispatcher, request->id - 3, NULL);
    else if (request->id % 12 == 4)
        (void)karri_send_vehicle(self.dispatcher, vehicle, request->origin, NULL);
    else if (request->id % 12 == 8)
        (void)karri_report_position(self.dispatcher, vehicle, request->origin, request->time, NULL);
    return decision;
}

/* Returns how many rides share a route with an earlier one. */
static int compare_methods(const town *city, awkward *maker, karri_options options, uint32_t search)
{
    service labels = open_service(city, *maker, with_search(options, SEARCH_LABELS));
    service paper = open_service(city, *maker, with_search(options, search));
    int shared = 0;
    karri_time now = 0;
    for (karri_id id = 0; id < 100 + 2 * fleet_size(city); id++) {
        now += awkward_time(maker, 1) * 1200 / city->node_count;
        karri_request request = awkward_request(maker, city, id, now);
        karri_decision one = serve(labels, &request);
        karri_decision other = serve(paper, &request);
        assert_memory_equal(&one, &other, sizeof one);
        shared += one.dropoff_after > 0;
    }
    karri_dispatcher_free(labels.dispatcher);
    karri_dispatcher_free(paper.dispatcher);
    karri_fleet_free(labels.fleet);
    karri_fleet_free(paper.fleet);
    return shared;
}

/* With over 4,096 nodes, a cell of the labels method holds several and its bounds are loose. */
static void labels_decide_as_karri_in_a_city(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(1); seed++) {
        awkward maker = {
            .dice.state = seed, .tick = seed % 2 ? 1 : 70, .grain = seed % 2 ? 400 : 4};
        town *city = town_prepare(awkward_grid(&maker, 400, 12), 0);
        karri_options usual = default_options();
        usual.flags = KARRI_NO_WALK;
        assert_in_range(compare_methods(city, &maker, usual, SEARCH_KARRI), 30, 700);
        compare_methods(city, &maker, awkward_options(&maker), SEARCH_KARRI);
        town_free(city);
    }
}

static void every_search_decides_as_labels_in_a_district(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(3); seed++) {
        awkward maker = awkward_new((dice){.state = seed});
        town *district = town_prepare(awkward_grid(&maker, 20, 16), 0);
        for (uint64_t round = 0; round < 6; round++) {
            uint32_t search = round ? (seed * 6 + round) * 37 % SEARCH_COUNT : SEARCH_KARRI;
            compare_methods(district, &maker, awkward_options(&maker), search);
        }
        town_free(district);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fleet_in_one_depot_with_mixed_seats_and_shifts),
        cmocka_unit_test(a_request_with_over_seven_hundred_meeting_points),
        cmocka_unit_test(labels_decide_as_karri_in_a_city),
        cmocka_unit_test(every_search_decides_as_labels_in_a_district),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The dispatcher is exact up to its limits, and refuses what lies past them. */
#include "test/support/awkward.h"
#include "test/support/scene.h"

#define HOUR SECONDS(3600)
#define DAY (24 * HOUR)

enum { VAN = 1 };

/* Makes requests at random, and returns how many of them ride. */
static int request_at_random(scene *place, dice *demand, int count, karri_time time, karri_time gap)
{
    int rides = 0;
    for (; count > 0; count--, time += gap) {
        karri_node origin = roll(demand, place->town->node_count);
        karri_node destination = roll(demand, place->town->node_count);
        karri_decision decision =
            scene_request(place, place->twin.calls, time, origin, destination);
        rides += decision.outcome == KARRI_OUTCOME_RIDE;
    }
    return rides;
}

static void replace_town(scene *place, town *other)
{
    town_free(place->town);
    place->town = other;
}

static void the_clock_may_be_unix_time(void **state)
{
    scene *street = *state;
    karri_time today = SECONDS(1800000000);
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_request(street, 1, today, 3, 9);
    karri_decision decision = scene_request(street, 2, today + SECONDS(50), 2, 6);
    assert_insertion(decision, VAN, 0, 1, COST(910));
    assert_int_equal(decision.dropoff_time, today + SECONDS(720));
}

/* Bursts of demand come weeks apart, and a rider waits for a shift that starts a year on. */
static void a_run_may_last_a_year(void **state)
{
    scene *street = *state;
    scene_start(street);
    karri_vehicle next_year = {
        .size = sizeof next_year, .start = 365 * DAY, .end = KARRI_NEVER, .capacity = 4};
    twin_add_vehicle(&street->twin, &next_year);
    assert_int_equal(scene_request(street, 0, 0, 1, 9).pickup_time, 365 * DAY + SECONDS(160));
    scene_add_vehicle(street, VAN, 0, 4);
    scene_add_vehicle(street, VAN + 1, 9, 4);
    dice demand = {.state = 1};
    int rides = 0;
    for (karri_time day = 1; day <= 365; day += 28)
        rides += request_at_random(street, &demand, 12, day * DAY, SECONDS(70));
    assert_true(rides > 80);
}

static void a_bus_with_sixty_seats_fills_up(void **state)
{
    enum { NODES = 120, SEATS = 60 };
    scene *road = *state;
    replace_town(road, town_new(NODES));
    for (karri_node node = 1; node < NODES; node++)
        town_add_street(road->town, node - 1, node, SECONDS(30), KARRI_NEVER);
    scene_price_vehicles_only(road);
    road->options.max_wait = road->options.beta = DAY;
    scene_start(road);
    scene_add_vehicle(road, VAN, 0, SEATS);
    dice demand = {.state = 1};
    for (karri_id id = 0; id < 75; id++) {
        karri_node origin = roll(&demand, NODES / 2);
        scene_request(road, id, SECONDS(id), origin, NODES / 2 + roll(&demand, NODES / 2));
    }
    const oracle_vehicle *bus = &road->twin.oracle.vehicles[0];
    karri_time fullest = 0;
    for (uint32_t at = 0; at <= bus->last; at++)
        fullest = later_of(fullest, bus->stops[at].plan.load);
    assert_int_equal(fullest, SEATS);
    assert_true(bus->last > 80);
}

static void a_ferry_may_take_twelve_hours(void **state)
{
    scene *coast = *state;
    town_add_street(coast->town, 9, HOUSE, 12 * HOUR, 12 * HOUR);
    town_add_street(coast->town, HOUSE, YARD, SECONDS(100), SECONDS(1800));
    coast->options.radius = SECONDS(1800);
    scene_start(coast);
    scene_add_vehicle(coast, VAN, 0, 4);
    assert_int_equal(scene_request(coast, 0, 0, 0, YARD).dropoff_time, 12 * HOUR + SECONDS(1060));
    scene_add_vehicle(coast, VAN + 1, 5, 4);
    dice demand = {.state = 1};
    assert_true(request_at_random(coast, &demand, 80, 0, SECONDS(900)) > 40);
}

static void no_sum_overflows_at_the_largest_values(void **state)
{
    scene *street = *state;
    karri_options *options = &street->options;
    replace_town(street, main_street(KARRI_MAX_DURATION));
    town_add_street(street->town, HOUSE, 2, KARRI_NEVER, KARRI_MAX_RADIUS);
    town_add_street(street->town, YARD, 7, KARRI_NEVER, KARRI_MAX_RADIUS);
    town_add_street(street->town, HOUSE, YARD, KARRI_NEVER, KARRI_MAX_DURATION);
    options->radius = options->stop_time = KARRI_MAX_RADIUS;
    options->max_wait = options->beta = KARRI_MAX_DURATION;
    options->alpha = options->trip_weight = options->walk_weight = KARRI_MAX_WEIGHT;
    options->wait_penalty = options->trip_penalty = KARRI_MAX_WEIGHT;
    scene_start(street);
    karri_vehicle last = {.size = sizeof last,
                          .start = KARRI_MAX_TIME,
                          .end = KARRI_NEVER,
                          .capacity = KARRI_MAX_CAPACITY};
    twin_add_vehicle(&street->twin, &last);
    karri_request party = request_of(0, 0, 0, 9);
    party.riders = KARRI_MAX_CAPACITY - 2;
    assert_true(scene_insert(street, party).cost > 2 * KARRI_MAX_TIME * KARRI_MAX_WEIGHT);

    dice demand = {.state = 1};
    assert_true(request_at_random(street, &demand, 10, 0, DAY) > 3);
    scene_add_vehicle(street, VAN, 4, 4);
    assert_true(request_at_random(street, &demand, 31, KARRI_MAX_TIME - 30 * DAY, DAY) > 15);
}

static karri_status create_with(const town *place, const karri_options *options)
{
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    assert_int_equal(karri_fleet_new(&fleet, place->network, NULL, NULL), KARRI_OK);
    karri_status status = karri_dispatcher_new(&dispatcher, place->ch, fleet, options, NULL);
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
    return status;
}

/* The limits of requests, vehicles and the clock are among test/support/wrong_calls.c. */
static void settings_past_a_limit_are_refused(void **state)
{
    scene *street = *state;
    town_finish(street->town);
    karri_options options;
    const struct {
        karri_time *field, most;
    } times[] = {{&options.radius, KARRI_MAX_RADIUS},
                 {&options.stop_time, KARRI_MAX_RADIUS},
                 {&options.max_wait, KARRI_MAX_DURATION},
                 {&options.beta, KARRI_MAX_DURATION}};
    for (size_t index = 0; index < sizeof times / sizeof *times; index++) {
        options = street->options;
        *times[index].field = times[index].most + 1;
        assert_int_equal(create_with(street->town, &options), KARRI_ERR_LIMIT);
        *times[index].field = -1;
        assert_int_equal(create_with(street->town, &options), KARRI_ERR_INVALID);
    }
    uint32_t *weights[] = {&options.alpha, &options.trip_weight, &options.walk_weight,
                           &options.wait_penalty, &options.trip_penalty};
    for (size_t index = 0; index < sizeof weights / sizeof *weights; index++) {
        options = street->options;
        *weights[index] = KARRI_MAX_WEIGHT + 1;
        assert_int_equal(create_with(street->town, &options), KARRI_ERR_LIMIT);
    }
}

/* For towns and routes that are too large for the oracle. The vehicle starts from node 0. */
static void start_without_oracle(scene *place, karri_fleet **fleet, karri_dispatcher **dispatcher)
{
    karri_vehicle bus = {
        .size = sizeof bus, .id = VAN, .end = KARRI_NEVER, .capacity = KARRI_MAX_CAPACITY};
    town_prepare(place->town, 0);
    assert_int_equal(karri_fleet_new(fleet, place->town->network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_fleet_add_vehicle(*fleet, &bus, NULL), KARRI_OK);
    assert_int_equal(
        karri_dispatcher_new(dispatcher, place->town->ch, *fleet, &place->options, NULL), KARRI_OK);
}

enum { FAR_END = KARRI_MAX_MEETING_POINTS + 1 };

/* Node k of a long road is k tenths on foot from node 0, and as many to node 0. */
static scene *long_road(scene *road)
{
    replace_town(road, town_new(FAR_END + 1));
    for (karri_node node = 1; node <= FAR_END; node++)
        town_add_street(road->town, node - 1, node, 1, node < FAR_END ? 1 : KARRI_NEVER);
    return road;
}

static void meeting_points_past_the_limit_are_refused(void **state)
{
    scene *road = long_road(*state);
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    start_without_oracle(road, &fleet, &dispatcher);
    karri_request requests[] = {request_of(1, 5, 0, FAR_END), request_of(2, 6, FAR_END, 0)};
    for (size_t index = 0; index < 2; index++) {
        karri_request *request = &requests[index];
        karri_decision decision = {.size = sizeof decision};
        karri_time before = karri_now(dispatcher);
        request->flags = KARRI_REQUEST_RADIUS;
        request->radius = KARRI_MAX_MEETING_POINTS;
        assert_int_equal(karri_insert_request(dispatcher, request, &decision, NULL),
                         KARRI_ERR_LIMIT);
        assert_int_equal(karri_now(dispatcher), before);
        if (road->options.method == KARRI_METHOD_LOUD)
            continue; /* it would search the whole road from each of them */
        request->radius--;
        assert_int_equal(karri_quote_request(dispatcher, request, &decision, NULL), KARRI_OK);
        assert_int_equal(decision.outcome, KARRI_OUTCOME_RIDE);
    }
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

/* A thread may move the clock for the request after its own, which another is still preparing. */
static void such_a_refusal_within_a_batch_moves_no_clock(void **state)
{
    enum { ROUNDS = 24, LONGEST = 16 + ROUNDS };
    scene *road = long_road(*state);
    road->options.threads = 3;
    road->options.radius = 30;
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    start_without_oracle(road, &fleet, &dispatcher);
    karri_id id = 0;
    for (size_t count = LONGEST - ROUNDS; count < LONGEST; count++) {
        karri_request requests[LONGEST];
        karri_decision decisions[LONGEST] = {{.size = sizeof *decisions}};
        for (size_t index = 0; index < count; index++, id++)
            requests[index] = request_of(id, (karri_time)id, (karri_node)id, (karri_node)id + 100);
        requests[count - 1].flags = KARRI_REQUEST_RADIUS;
        requests[count - 1].radius = KARRI_MAX_MEETING_POINTS;
        size_t decided = 0;
        assert_int_equal(
            karri_insert_requests(dispatcher, requests, count, decisions, &decided, NULL),
            KARRI_ERR_LIMIT);
        assert_int_equal(decided, count - 1);
        assert_int_equal(karri_now(dispatcher), requests[count - 2].time);
    }
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

static void a_route_takes_no_ride_past_the_limit(void **state)
{
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    start_without_oracle(*state, &fleet, &dispatcher);
    for (karri_id id = 0; id <= KARRI_MAX_RIDES; id++) {
        karri_request request = request_of(id, 0, 1, 5);
        karri_decision decision = {.size = sizeof decision};
        assert_int_equal(karri_insert_request(dispatcher, &request, &decision, NULL),
                         id < KARRI_MAX_RIDES ? KARRI_OK : KARRI_ERR_LIMIT);
    }
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

static void a_ride_may_be_booked_as_far_ahead_as_the_limit(void **state)
{
    scene *street = *state;
    scene_start(street);
    scene_add_vehicle(street, VAN, 0, 4);
    dice demand = {.state = 1};
    for (karri_time today = 0; today < 300 * DAY; today += 50 * DAY) {
        karri_request far = booking_of(UINT64_MAX - today, today, 3, 9, today + KARRI_MAX_LEAD);
        assert_int_equal(scene_insert(street, far).pickup_time, far.earliest);
        assert_true(request_at_random(street, &demand, 6, today, SECONDS(70)) > 0);
    }
}

static void a_vehicle_takes_no_break_past_the_limit(void **state)
{
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    start_without_oracle(*state, &fleet, &dispatcher);
    for (karri_time day = 0; day <= KARRI_MAX_BREAKS; day++) {
        const karri_break lunch = {sizeof lunch,     2,   day, VAN, day * DAY + HOUR,
                                   day * DAY + HOUR, HOUR};
        assert_int_equal(karri_add_break(dispatcher, &lunch, NULL),
                         day < KARRI_MAX_BREAKS ? KARRI_OK : KARRI_ERR_LIMIT);
    }
    /* The route is now nearly three years long, and its first gap is still found. */
    karri_request request = request_of(1, 0, 1, 5);
    karri_decision decision = {.size = sizeof decision};
    assert_int_equal(karri_insert_request(dispatcher, &request, &decision, NULL), KARRI_OK);
    assert_insertion(decision, VAN, 0, 0, COST(620 + 560));
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(the_clock_may_be_unix_time),
        WITH_EVERY_METHOD(a_run_may_last_a_year),
        WITH_EVERY_METHOD(a_bus_with_sixty_seats_fills_up),
        WITH_EVERY_METHOD(a_ferry_may_take_twelve_hours),
        WITH_EVERY_METHOD(no_sum_overflows_at_the_largest_values),
        WITH_EVERY_METHOD(settings_past_a_limit_are_refused),
        WITH_EVERY_METHOD(meeting_points_past_the_limit_are_refused),
        WITH_EVERY_METHOD(such_a_refusal_within_a_batch_moves_no_clock),
        WITH_EVERY_METHOD(a_route_takes_no_ride_past_the_limit),
        WITH_EVERY_METHOD(a_ride_may_be_booked_as_far_ahead_as_the_limit),
        WITH_EVERY_METHOD(a_vehicle_takes_no_break_past_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

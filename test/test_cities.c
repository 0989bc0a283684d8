/* Networks and fleets for which the oracle is too slow. Two ways of searching check each other, and
 * no insertion may make an earlier rider late. */
#include "test/support/awkward.h"
#include "test/support/scene.h"

typedef struct service {
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
} service;

/* The same day under the method labels and under another search. */
typedef struct rivals {
    const town *city;
    awkward *maker;
    service both[2];
    karri_id vehicles, requests;
    karri_time now;
    karri_node last_origin;
} rivals;

static rivals open_rivals(const town *city, awkward *maker, karri_options model, uint32_t search)
{
    rivals self = {.city = city, .maker = maker};
    for (int k = 0; k < 2; k++) {
        service *each = &self.both[k];
        const karri_options options = with_search(model, k == 0 ? SEARCH_LABELS : search);
        assert_int_equal(karri_fleet_new(&each->fleet, city->network, NULL, NULL), KARRI_OK);
        assert_int_equal(
            karri_dispatcher_new(&each->dispatcher, city->ch, each->fleet, &options, NULL),
            KARRI_OK);
    }
    return self;
}

static void close_rivals(rivals *self)
{
    for (int k = 0; k < 2; k++) {
        karri_dispatcher_free(self->both[k].dispatcher);
        karri_fleet_free(self->both[k].fleet);
    }
}

/* Of the new vehicles, one in `rarity` works today. The fewer do, the more rides are shared. */
static void grow_fleet(rivals *self, karri_id size, uint32_t rarity)
{
    for (; self->vehicles < size; self->vehicles++) {
        karri_vehicle vehicle = awkward_vehicle(self->maker, self->city, self->vehicles, self->now);
        if (!one_in(&self->maker->dice, rarity))
            vehicle.start = vehicle.end = self->now;
        for (int k = 0; k < 2; k++)
            assert_int_equal(karri_fleet_add_vehicle(self->both[k].fleet, &vehicle, NULL),
                             KARRI_OK);
    }
}

/* Each keeps its promises or, if a report has made it late already, gets no later. */
static void assert_no_one_delayed(service self, const karri_ride *before, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        karri_ride after = {.size = sizeof after};
        assert_int_equal(karri_get_ride(self.dispatcher, before[k].request, &after, NULL),
                         KARRI_OK);
        assert_true(after.pickup_time <= before[k].latest_pickup);
        assert_true(after.dropoff_time <= before[k].latest_dropoff);
    }
}

/* Decides the request, and returns how many riders its vehicle had already. */
static size_t insert(service self, const karri_request *request, karri_decision *decision)
{
    enum { MOST_RIDES = 256 };
    karri_ride before[MOST_RIDES] = {{.size = sizeof *before}};
    size_t count = 0;
    *decision = (karri_decision){.size = sizeof *decision};
    assert_int_equal(karri_quote_request(self.dispatcher, request, decision, NULL), KARRI_OK);
    if (decision->outcome != KARRI_OUTCOME_RIDE)
        return 0;
    assert_int_equal(
        karri_get_rides(self.dispatcher, decision->vehicle, before, MOST_RIDES, &count, NULL),
        KARRI_OK);
    assert_int_equal(karri_commit_quote(self.dispatcher, request, decision, NULL), KARRI_OK);
    assert_no_one_delayed(self, before, count);
    return count;
}

/* Now and then a host cancels or steers, which may well be refused. */
static void steer(service self, const karri_request *request, karri_id vehicle)
{
    if (request->id % 12 == 0)
        (void)karri_cancel_request(self.dispatcher, request->id - 3, NULL);
    else if (request->id % 12 == 4)
        (void)karri_send_vehicle(self.dispatcher, vehicle, request->origin, NULL);
    else if (request->id % 12 == 8)
        (void)karri_report_position(self.dispatcher, vehicle, request->origin, request->time, NULL);
}

/* Most trips are short, since only those are cheap enough to rule out far vehicles. They come in
 * clusters, so that they are shared all the same. */
static karri_request next_request(rivals *self)
{
    dice *source = &self->maker->dice;
    const uint32_t nodes = self->city->node_count;
    self->now += awkward_time(self->maker, 1) * 1200 / nodes;
    karri_request request = awkward_request(self->maker, self->city, self->requests, self->now);
    if (one_in(source, 4))
        return request;
    if (!one_in(source, 4))
        request.origin = (self->last_origin + roll(source, 3)) % nodes;
    request.destination = (request.origin + 1 + roll(source, 6)) % nodes;
    self->last_origin = request.origin;
    return request;
}

static void compare_options(const rivals *self, const karri_request *request)
{
    enum { WANTED = 4 };
    karri_decision quotes[2][WANTED] = {{{.size = sizeof **quotes}}, {{.size = sizeof **quotes}}};
    size_t counts[2];
    for (int k = 0; k < 2; k++)
        assert_int_equal(karri_quote_options(self->both[k].dispatcher, request, quotes[k], WANTED,
                                             &counts[k], NULL),
                         KARRI_OK);
    assert_int_equal(counts[0], counts[1]);
    assert_memory_equal(quotes[0], quotes[1], counts[0] * sizeof **quotes);
}

/* Returns how many earlier riders had their promises put to the test. */
static size_t serve(rivals *self, karri_id requests)
{
    size_t tested = 0;
    for (const karri_id end = self->requests + requests; self->requests < end; self->requests++) {
        const karri_request request = next_request(self);
        const karri_id steered = roll(&self->maker->dice, self->vehicles);
        if (request.id % 8 == 0)
            compare_options(self, &request);
        karri_decision decisions[2];
        for (int k = 0; k < 2; k++) {
            tested += insert(self->both[k], &request, &decisions[k]);
            steer(self->both[k], &request, steered);
        }
        assert_memory_equal(&decisions[0], &decisions[1], sizeof *decisions);
    }
    return tested;
}

static size_t serve_a_day(const town *city, awkward *maker, karri_options model, uint32_t search)
{
    enum { NODES_A_VEHICLE = 16 };
    rivals day = open_rivals(city, maker, model, search);
    grow_fleet(&day, city->node_count / NODES_A_VEHICLE, 1);
    const size_t tested = serve(&day, 100 + 2 * day.vehicles);
    close_rivals(&day);
    return tested;
}

static karri_options everyone_rides(void)
{
    karri_options options = default_options();
    options.flags = KARRI_NO_WALK;
    return options;
}

/* In a city the cells of the labels method are large, and its bounds loose. */
static void labels_decide_as_karri_in_a_city(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(1); seed++) {
        awkward maker = {
            .dice.state = seed, .tick = seed % 2 ? 1 : 70, .grain = seed % 2 ? 400 : 4};
        town *city = town_prepare(awkward_grid(&maker, 400, 12), 0);
        assert_true(serve_a_day(city, &maker, everyone_rides(), SEARCH_KARRI) > 0);
        serve_a_day(city, &maker, awkward_options(&maker), SEARCH_KARRI);
        town_free(city);
    }
}

/* From 4,096 vehicles on the index cuts time finer, and from 16,384 on it keeps legs by sector, if
 * the roads have over 1,536 nodes. It is made anew for each size, with rides under way. */
static void labels_decide_as_karri_while_the_fleet_grows_large(void **state)
{
    (void)state;
    static const karri_id sizes[] = {60, 4100, 16400};
    for (uint64_t seed = 0; seed < seed_count(1); seed++) {
        awkward maker = {.dice.state = seed, .tick = 400, .grain = 4, .service = seed % 2 == 0};
        town *city = town_prepare(awkward_grid(&maker, 240, 10), 0);
        rivals day = open_rivals(city, &maker, everyone_rides(), SEARCH_KARRI);
        for (size_t k = 0; k < sizeof sizes / sizeof *sizes; k++) {
            grow_fleet(&day, sizes[k], k == 0 ? 1 : 30);
            assert_true(serve(&day, 300) > 0);
        }
        grow_fleet(&day, day.vehicles + 2000, 1);
        serve(&day, 50);
        close_rivals(&day);
        town_free(city);
    }
}

static void start_rush_hours(rivals *self)
{
    const karri_time period = 40 * self->maker->tick * self->maker->grain;
    const karri_speed speeds[] = {{sizeof *speeds, 130, 0}, {sizeof *speeds, 45, period / 3}};
    for (int k = 0; k < 2; k++)
        assert_int_equal(karri_set_traffic(self->both[k].dispatcher, speeds, 2, period, NULL),
                         KARRI_OK);
}

/* Labels searches so many meeting points in bands, and karri all at once. */
static void labels_decide_as_karri_with_a_wide_radius(void **state)
{
    (void)state;
    for (uint64_t seed = 0; seed < seed_count(6); seed += sample_step()) {
        awkward maker = {.dice.state = seed, .tick = 20, .grain = 5, .service = true};
        town *district = town_prepare(awkward_grid(&maker, 30, 12), 0);
        karri_options model = seed < 2 ? everyone_rides() : awkward_options(&maker);
        model.radius = 25 * maker.tick * maker.grain;
        rivals day = open_rivals(district, &maker, model, SEARCH_KARRI);
        if (seed % 2 == 1)
            start_rush_hours(&day);
        grow_fleet(&day, 12, 1);
        serve(&day, 100);
        close_rivals(&day);
        town_free(district);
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
            serve_a_day(district, &maker, awkward_options(&maker), search);
        }
        town_free(district);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_decide_as_karri_in_a_city),
        cmocka_unit_test(labels_decide_as_karri_while_the_fleet_grows_large),
        cmocka_unit_test(labels_decide_as_karri_with_a_wide_radius),
        cmocka_unit_test(every_search_decides_as_labels_in_a_district),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

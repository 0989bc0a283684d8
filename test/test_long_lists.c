/* Calls that take short cuts on a long list of options, or on a route that is booked for days. */
#include "test/support/random_host.h"
#include "test/support/scene.h"

#include <stdlib.h>

/* ---- Options ---- */

enum { VEHICLES = 120 };

static karri_time time_on_foot(const karri_decision *ride)
{
    return ride->walk_to_pickup + ride->walk_from_dropoff;
}

static int compare_rides(const void *one, const void *other)
{
    const karri_decision *a = one, *b = other;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    if (time_on_foot(a) != time_on_foot(b))
        return time_on_foot(a) < time_on_foot(b) ? -1 : 1;
    return a->vehicle < b->vehicle ? -1 : 1;
}

/* Returns the number of options. */
static size_t compare_with_each_vehicle(karri_dispatcher *dispatcher, karri_request request,
                                        size_t capacity)
{
    static karri_decision listed[VEHICLES], asked[VEHICLES];
    size_t count = 0, rides = 0;
    listed[0].size = sizeof *listed;
    assert_int_equal(karri_quote_options(dispatcher, &request, listed, capacity, &count, NULL),
                     KARRI_OK);
    for (karri_id id = 0; id < VEHICLES; id++) {
        const karri_request named = only_on(id, request);
        asked[rides].size = sizeof *asked;
        assert_int_equal(karri_quote_request(dispatcher, &named, &asked[rides], NULL), KARRI_OK);
        rides += asked[rides].outcome == KARRI_OUTCOME_RIDE;
    }
    qsort(asked, rides, sizeof *asked, compare_rides);
    assert_int_equal(count, rides < capacity ? rides : capacity);
    assert_memory_equal(listed, asked, count * sizeof *listed);
    return count;
}

static size_t list_options_all_day(const town *district, awkward *maker, uint32_t search)
{
    karri_options options = with_search(awkward_options(maker), search);
    options.flags |= KARRI_NO_WALK;
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    karri_fleet_new(&fleet, district->network, NULL, NULL);
    const karri_node depot = awkward_road_node(maker, district);
    for (karri_id id = 0; id < VEHICLES; id++) {
        karri_vehicle vehicle = awkward_vehicle(maker, district, id, 0);
        vehicle.node = one_in(&maker->dice, 3) ? depot : vehicle.node;
        karri_fleet_add_vehicle(fleet, &vehicle, NULL);
    }
    karri_dispatcher_new(&dispatcher, district->ch, fleet, &options, NULL);
    const speed_table traffic = awkward_traffic(maker);
    if (one_in(&maker->dice, 3))
        karri_set_traffic(dispatcher, traffic.speeds, traffic.count, traffic.period, NULL);
    size_t listed = 0;
    for (karri_id id = 0; id < 100; id++) {
        karri_request request =
            awkward_request(maker, district, id, karri_now(dispatcher) + awkward_time(maker, 1));
        request.flags &= ~(uint32_t)(KARRI_REQUEST_VEHICLE | KARRI_REQUEST_SOFT_VEHICLES);
        if (id % 10 == 9 && request.origin != request.destination)
            listed += compare_with_each_vehicle(dispatcher, request,
                                                PICK(&maker->dice, 2, 3, 10, 40, VEHICLES));
        karri_decision decision = {.size = sizeof decision};
        assert_int_equal(karri_insert_request(dispatcher, &request, &decision, NULL), KARRI_OK);
    }
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
    return listed;
}

static void the_options_are_the_best_rides_of_the_best_vehicles(void **state)
{
    (void)state;
    size_t listed = 0;
    for (uint64_t seed = 0; seed < seed_count(16); seed += sample_step()) {
        awkward maker = awkward_new((dice){.state = seed});
        town *district = town_prepare(awkward_grid(&maker, 14, 12), 0);
        listed += list_options_all_day(district, &maker, search_for_seed(seed));
        town_free(district);
    }
    assert_true(listed > 0);
}

/* ---- Routes ---- */

static karri_id some_vehicle(random_host *host)
{
    const oracle *model = &host->twin.oracle;
    return model->vehicles[roll(&host->maker.dice, (uint32_t)model->vehicle_count)].given.id;
}

/* Bookings come in any order, and most lie far enough apart for a gap. */
static void book_days_ahead(random_host *host)
{
    twin *both = &host->twin;
    for (karri_id id = 1; id <= 24; id++) {
        karri_request request =
            awkward_request(&host->maker, both->oracle.town, id, both->oracle.now);
        request.flags &= ~(uint32_t)(KARRI_REQUEST_ARRIVE_BY | KARRI_REQUEST_VEHICLE);
        request.flags |= KARRI_REQUEST_EARLIEST | KARRI_REQUEST_NO_WALK | KARRI_REQUEST_RADIUS;
        request.earliest = request.time + awkward_time(&host->maker, 400);
        request.radius = 0;
        karri_decision decision;
        twin_insert(both, &request, &decision);
    }
}

static void give_loose_break(random_host *host, karri_id id)
{
    karri_break added = {.size = sizeof added, .id = 100 + id, .vehicle = some_vehicle(host)};
    added.node = awkward_road_node(&host->maker, host->twin.oracle.town);
    added.earliest = host->twin.oracle.now + awkward_time(&host->maker, 200);
    added.latest = added.earliest + awkward_time(&host->maker, 400);
    added.duration = awkward_time(&host->maker, 40);
    twin_add_break(&host->twin, &added);
}

static void breaks_and_breakdowns_on_booked_routes_agree_with_the_oracle(void **state)
{
    (void)state;
    static random_host host;
    size_t rescued = 0;
    for (uint64_t seed = 0; seed < seed_count(60); seed += sample_step()) {
        random_host_init(&host, (dice){.state = seed});
        random_host_start(&host, search_for_seed(seed), KARRI_EVENTS | KARRI_RIDE_EVENTS);
        book_days_ahead(&host);
        for (karri_id round = 0; host.twin.oracle.vehicle_count > 1; round++) {
            karri_decision rides[ORACLE_MAX_RIDES];
            size_t count = 0;
            give_loose_break(&host, round);
            twin_advance(&host.twin, host.twin.oracle.now + awkward_time(&host.maker, 10));
            twin_remove_vehicle(&host.twin, some_vehicle(&host), rides, &count);
            for (size_t r = 0; r < count; r++)
                rescued += rides[r].pickup_after > 2;
        }
        assert_no_fault(random_host_end(&host), seed, search_for_seed(seed));
    }
    assert_true(rescued > 0);
}

/* Its 600 legs fill more shelves than the labels method lets stand empty. */
static void a_month_of_bookings_passes_from_van_to_van(void **state)
{
    enum { BOOKINGS = 300, HOURS_APART = 2 };
    scene *street = *state;
    scene_start(street);
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    karri_fleet_new(&fleet, street->town->network, NULL, NULL);
    karri_dispatcher_new(&dispatcher, street->town->ch, fleet, &street->options, NULL);
    static karri_decision rides[BOOKINGS] = {{.size = sizeof *rides}};
    karri_vehicle van = {.size = sizeof van, .end = KARRI_NEVER, .capacity = 4};
    karri_fleet_add_vehicle(fleet, &van, NULL);
    for (karri_id k = 0; k < BOOKINGS; k++) {
        const karri_id id = k * 7 % BOOKINGS;
        const karri_request booking =
            booking_of(id, 0, 3, 9, SECONDS(3600 * HOURS_APART * (id + 1)));
        assert_int_equal(karri_insert_request(dispatcher, &booking, rides, NULL), KARRI_OK);
    }
    for (van.id = 1; van.id <= 2; van.id++) {
        size_t count = 0;
        karri_fleet_add_vehicle(fleet, &van, NULL);
        assert_int_equal(
            karri_remove_vehicle(dispatcher, van.id - 1, rides, BOOKINGS, &count, NULL), KARRI_OK);
        for (karri_id id = 0; id < BOOKINGS; id++) {
            assert_int_equal(rides[id].request, id);
            assert_int_equal(rides[id].pickup_after, 2 * id);
            assert_int_equal(rides[id].pickup_time, SECONDS(3600 * HOURS_APART * (id + 1)));
        }
    }
    const karri_request between = booking_of(BOOKINGS, 0, 8, 4, SECONDS(3600 * 401));
    assert_int_equal(karri_insert_request(dispatcher, &between, rides, NULL), KARRI_OK);
    assert_int_equal(rides[0].pickup_after, 400);
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_options_are_the_best_rides_of_the_best_vehicles),
        cmocka_unit_test(breaks_and_breakdowns_on_booked_routes_agree_with_the_oracle),
        WITH_EVERY_METHOD(a_month_of_bookings_passes_from_van_to_van),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

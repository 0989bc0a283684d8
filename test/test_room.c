/* karri_make_room(), putting pickups off, and long searches on several threads. The street has
 * 100 s between nodes, a stop takes 60 s, and only the vehicles' time counts. */
#include "test/support/dice.h"
#include "test/support/scene.h"

#include <string.h>

enum { VAN = 1, CAB = 2, RAMP = 1, TRIALS = 40 };

static karri_decision make_room(scene *street, karri_request request, karri_time pin_within,
                                karri_improvement *result)
{
    const karri_room_options options = {
        .size = sizeof options, .trials = TRIALS, .pin_within = pin_within};
    *result = (karri_improvement){.size = sizeof *result};
    return twin_make_room(&street->twin, &request, &options, result);
}

static karri_improvement improve(scene *street)
{
    const karri_improve_options options = {.size = sizeof options, .trials = TRIALS};
    return twin_improve(&street->twin, &options);
}

/* A rider who could take any vehicle gets the only one with a ramp. Returns a request that needs
 * that, at the same time and too far off. */
static karri_request block_the_ramp(scene *street)
{
    const karri_vehicle van = {
        .size = sizeof van, .id = VAN, .node = 8, .end = KARRI_NEVER, .capacity = 4, .tags = RAMP};
    twin_add_vehicle(&street->twin, &van);
    scene_add_vehicle(street, CAB, 6, 4);
    assert_int_equal(scene_insert(street, booking_of(1, 0, 8, 9, SECONDS(3000))).vehicle, VAN);
    karri_request wheelchair = booking_of(2, 0, 1, 0, SECONDS(3000));
    wheelchair.all_tags = RAMP;
    return wheelchair;
}

static void a_rider_makes_way_for_one_who_has_no_choice(void **state)
{
    scene *street = scene_start_for_policies(state);
    karri_improvement result;
    const karri_decision made = make_room(street, block_the_ramp(street), 0, &result);
    assert_insertion(made, VAN, 0, 0, COST(700 + 60 + 100 + 60 + 200));
    assert_int_equal(made.pickup_time, SECONDS(3000));
    assert_int_equal(result.rides_changed, 1);
    assert_route(street, CAB, "6 0-0, 8 2940-3000, 9 3100-3160");
}

static void no_pin_is_broken_for_room(void **state)
{
    scene *street = scene_start_for_policies(state);
    const karri_request wheelchair = block_the_ramp(street);
    karri_improvement result;
    assert_rejected(make_room(street, wheelchair, SECONDS(3000), &result), KARRI_REASON_WAIT);
    twin_pin(&street->twin, 1, true);
    assert_rejected(make_room(street, wheelchair, 0, &result), KARRI_REASON_WAIT);
    assert_int_equal(result.trials, TRIALS);
    assert_int_equal(result.rides_changed, 0);
    assert_route(street, VAN, "8 0-0, 8 2940-3000, 9 3100-3160");
}

static void no_trial_is_spent_on_a_rider_whom_no_vehicle_suits(void **state)
{
    scene *street = scene_start_for_policies(state);
    karri_request request = block_the_ramp(street);
    request.all_tags = 2;
    karri_improvement result;
    assert_int_equal(make_room(street, request, 0, &result).outcome, KARRI_OUTCOME_REJECTED);
    assert_int_equal(result.trials, 0);
}

/* The streets crawl until long before the rides, which are planned at their own hour's speed. */
static void room_is_made_at_the_speed_of_the_ride(void **state)
{
    scene *street = scene_start_for_policies(state);
    const speed_table table = {{{.size = sizeof(karri_speed), .speed = 5},
                                {.size = sizeof(karri_speed), .time = SECONDS(1000), .speed = 50}},
                               2,
                               SECONDS(86400)};
    twin_set_traffic(&street->twin, &table);
    karri_improvement result;
    assert_int_equal(make_room(street, block_the_ramp(street), 0, &result).vehicle, VAN);
    assert_route(street, VAN, "8 0-0, 1 2940-3000, 0 3200-3260");
    assert_route(street, CAB, "6 0-0, 8 2940-3000, 9 3200-3260");
}

/* Setting off at once, either vehicle would crawl for longer than the van's whole drive takes. */
static void a_ride_moves_by_the_drive_at_its_own_hour(void **state)
{
    scene *street = scene_start_for_policies(state);
    const speed_table table = {{{.size = sizeof(karri_speed), .speed = 5},
                                {.size = sizeof(karri_speed), .time = SECONDS(5000), .speed = 100}},
                               2,
                               SECONDS(86400)};
    twin_set_traffic(&street->twin, &table);
    scene_add_vehicle(street, VAN, 3, 4);
    scene_insert(street, booking_of(1, 0, 6, 8, SECONDS(9000)));
    scene_add_vehicle(street, CAB, 5, 4);
    assert_int_equal(improve(street).saved, COST(200));
}

static void a_waiting_rider_changes_vehicle_only_for_a_clear_saving(void **state)
{
    scene *street = *state;
    town_add_street(street->town, HOUSE, 1, SECONDS(80), KARRI_NEVER);
    town_add_street(street->town, YARD, 1, SECONDS(60), KARRI_NEVER);
    scene_start_for_policies(state);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_request(street, 1, 0, 1, 3);
    scene_add_vehicle(street, CAB, HOUSE, 4);
    assert_int_equal(improve(street).rides_changed, 0);
    scene_add_vehicle(street, 3, YARD, 4);
    assert_int_equal(improve(street).saved, COST(40));
}

/* ---- Putting pickups off ---- */

static void no_rider_sits_through_a_hold(void **state)
{
    scene *street = scene_start_for_policies(state);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_insert(street, booking_of(1, 0, 1, 5, SECONDS(1000)));
    scene_insert(street, booking_of(2, 0, 2, 5, SECONDS(1400)));
    assert_route(street, VAN, "0 0-0, 1 940-1000, 2 1340-1400, 5 1700-1760");
    improve(street);
    assert_route(street, VAN, "0 0-0, 1 1180-1240, 2 1340-1400, 5 1700-1760");
}

/* The van cannot come back in time for the second rider, and holding for that one with the first
 * aboard would take too long. */
static void a_later_pickup_keeps_a_max_ride(void **state)
{
    scene *street = scene_start_for_policies(state);
    karri_request first = booking_of(1, 0, 1, 9, SECONDS(1000));
    first.flags |= KARRI_REQUEST_MAX_RIDE;
    first.max_ride = SECONDS(900);
    karri_request second = booking_of(2, 0, 2, 9, SECONDS(1500));
    second.flags |= KARRI_REQUEST_MAX_WAIT;
    second.max_wait = SECONDS(30);
    scene_add_vehicle(street, VAN, 0, 4);
    scene_insert(street, first);
    karri_improvement result;
    assert_int_equal(make_room(street, second, 0, &result).outcome, KARRI_OUTCOME_RIDE);
    assert_int_equal(result.rides_changed, 1);
    assert_route(street, VAN, "0 0-0, 1 1280-1340, 2 1440-1500, 9 2200-2260");
}

/* ---- Threads ---- */

enum { SIDE = 8, FLEET = 5, BOOKINGS = 36, LONG_SEARCH = 800 };

typedef struct booked_day {
    karri_decision decisions[BOOKINGS];
    karri_improvement searches[BOOKINGS + 1];
    karri_ride rides[BOOKINGS];
} booked_day;

static town *grid_town(void)
{
    return town_prepare(town_grid(SIDE, 70, 80), 0);
}

static void book_and_improve(karri_dispatcher *dispatcher, uint64_t seed, booked_day *out)
{
    dice chance = {.state = seed};
    for (karri_id id = 0; id < BOOKINGS; id++) {
        const karri_node origin = roll(&chance, SIDE * SIDE);
        const karri_node destination = roll(&chance, SIDE * SIDE);
        const karri_request request =
            booking_of(id, 0, origin, destination, SECONDS(2000 + roll(&chance, 2400)));
        const karri_room_options options = {.size = sizeof options, .trials = LONG_SEARCH};
        out->decisions[id].size = sizeof *out->decisions;
        out->searches[id].size = sizeof *out->searches;
        assert_int_equal(karri_make_room(dispatcher, &request, &options, &out->decisions[id],
                                         &out->searches[id], NULL),
                         KARRI_OK);
    }
    const karri_improve_options options = {.size = sizeof options, .trials = LONG_SEARCH};
    out->searches[BOOKINGS].size = sizeof *out->searches;
    assert_int_equal(karri_improve(dispatcher, &options, &out->searches[BOOKINGS], NULL), KARRI_OK);
    for (karri_id id = 0; id < BOOKINGS; id++) {
        out->rides[id].size = sizeof *out->rides;
        (void)karri_get_ride(dispatcher, id, &out->rides[id], NULL);
    }
}

static void play_day(const town *place, uint64_t seed, uint32_t threads, booked_day *out)
{
    karri_options options = default_options();
    options.flags = KARRI_HARD_WAIT | KARRI_HARD_TRIP | KARRI_NO_WALK;
    options.threads = threads;
    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    assert_int_equal(karri_fleet_new(&fleet, place->network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_dispatcher_new(&dispatcher, place->ch, fleet, &options, NULL), KARRI_OK);
    for (karri_id id = 0; id < FLEET; id++) {
        const karri_vehicle added = {
            .size = sizeof added, .id = id, .capacity = 4, .end = KARRI_NEVER};
        assert_int_equal(karri_fleet_add_vehicle(fleet, &added, NULL), KARRI_OK);
    }
    memset(out, 0, sizeof *out);
    book_and_improve(dispatcher, seed, out);
    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
}

/* Helpers join only after a search's first trials. */
static bool has_found_room_late(const booked_day *day)
{
    enum { TRIALS_ALONE = 256 };
    for (size_t k = 0; k < BOOKINGS; k++)
        if (day->decisions[k].outcome == KARRI_OUTCOME_RIDE &&
            day->searches[k].trials > TRIALS_ALONE)
            return true;
    return false;
}

static void any_number_of_threads_finds_the_same_plan(void **state)
{
    (void)state;
    static booked_day alone, together;
    town *place = grid_town();
    uint64_t seed = 0;
    do {
        assert_true(seed < 30);
        play_day(place, ++seed, 1, &alone);
    } while (!has_found_room_late(&alone) || alone.searches[BOOKINGS].saved == 0);
    for (uint32_t threads = 2; threads <= 4; threads += 2) {
        play_day(place, seed, threads, &together);
        assert_memory_equal(&together, &alone, sizeof alone);
    }
    town_free(place);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_rider_makes_way_for_one_who_has_no_choice),
        ONCE(no_pin_is_broken_for_room),
        ONCE(no_trial_is_spent_on_a_rider_whom_no_vehicle_suits),
        ONCE(room_is_made_at_the_speed_of_the_ride),
        ONCE(a_ride_moves_by_the_drive_at_its_own_hour),
        ONCE(a_waiting_rider_changes_vehicle_only_for_a_clear_saving),
        ONCE(no_rider_sits_through_a_hold),
        ONCE(a_later_pickup_keeps_a_max_ride),
        cmocka_unit_test(any_number_of_threads_finds_the_same_plan)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Speeds by the time of day, worked out on paper. The street has 100 s between nodes at full speed,
 * a stop takes 60 s, and only the vehicle's time costs anything. */
#include "test/support/scene.h"

enum { VAN = 1, RIVAL = 2, HOUR = 3600 };

/* One speed until a time of each day, and another from then on. */
static speed_table two_speeds(uint32_t first, karri_time seconds, uint32_t second)
{
    return (speed_table){
        {{sizeof(karri_speed), first, 0}, {0, second, SECONDS(seconds)}}, 2, KARRI_DAY};
}

static scene *start(void **state, speed_table table)
{
    scene *street = *state;
    street->options.max_wait = street->options.beta = SECONDS(2000);
    scene_price_vehicles_only(street);
    scene_start(street);
    assert_int_equal(twin_set_traffic(&street->twin, &table), KARRI_OK);
    scene_add_vehicle(street, VAN, 0, 4);
    return street;
}

static karri_request due_by(karri_time seconds, karri_request request)
{
    request.flags |= KARRI_REQUEST_ARRIVE_BY;
    request.arrive_by = SECONDS(seconds);
    return request;
}

static void a_booking_is_planned_and_promised_at_its_own_hour(void **state)
{
    scene *street = start(state, two_speeds(100, 8 * HOUR, 50));
    const karri_decision ride = scene_insert(street, booking_of(1, 0, 1, 3, SECONDS(30000)));
    assert_insertion(ride, VAN, 0, 0, COST(200 + 60 + 400 + 60));
    assert_int_equal(ride.direct, SECONDS(400));
    assert_route(street, VAN, "0 0-0, 1 29940-30000, 3 30400-30460");
    assert_int_equal(scene_ride(street, 1).promised_dropoff, SECONDS(30000 + 680 + 2000));
    twin_advance(&street->twin, SECONDS(29740));
    assert_events(street, "0 holding 0, 29740 departed 0");
}

/* Half of the way falls before the table's first time, where its last speed still holds. */
static void the_table_repeats(void **state)
{
    const speed_table week = {
        {{sizeof(karri_speed), 200, SECONDS(260)}, {0, 25, KARRI_DAY}}, 2, 7 * KARRI_DAY};
    scene *street = start(state, week);
    const karri_decision ride = scene_request(street, 1, 7 * KARRI_DAY, 0, 1);
    assert_int_equal(ride.dropoff_time, 7 * KARRI_DAY + SECONDS(60 + 200 + 25));
}

static void a_new_table_retimes_routes_and_keeps_promises(void **state)
{
    scene *street = start(state, two_speeds(100, HOUR, 100));
    scene_insert(street, due_by(600, request_of(1, 0, 0, 4)));
    twin_advance(&street->twin, SECONDS(110));
    const speed_table jam = two_speeds(50, HOUR, 100), none = {.count = 0};
    twin_set_traffic(&street->twin, &jam);
    twin_restore_elsewhere(&street->twin, 0);
    assert_route(street, VAN, "1 160-160, 4 760-820");
    assert_int_equal(scene_ride(street, 1).promised_dropoff, SECONDS(600));
    assert_int_equal(scene_ride(street, 1).flags, KARRI_RIDE_LATE);
    twin_set_traffic(&street->twin, &none);
    assert_route(street, VAN, "1 160-160, 4 460-520");
}

static void a_bad_table_is_refused_by_row_and_changes_nothing(void **state)
{
    static const struct {
        karri_speed second;
        const char *message;
    } cases[] = {{{0, 4, 9}, "speeds[1]: the speed is 4 hundredths, not 5 to 300"},
                 {{0, 301, 9}, "speeds[1]: the speed is 301 hundredths, not 5 to 300"},
                 {{0, 50, 5}, "speeds[1]: the time 5 is not after the one before it"},
                 {{0, 50, 10}, "speeds[1]: the time 10 is not within the period of 10"}};
    scene *street = start(state, two_speeds(50, HOUR, 100));
    karri_dispatcher *dispatcher = street->twin.dispatcher;
    karri_error error = {.size = sizeof error};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const karri_speed speeds[] = {{sizeof *speeds, 100, 5}, cases[k].second};
        assert_int_equal(karri_set_traffic(dispatcher, speeds, 2, 10, &error), KARRI_ERR_INVALID);
        assert_string_equal(error.message, cases[k].message);
    }
    const karri_speed one = {sizeof one, 100, 0};
    assert_int_equal(karri_set_traffic(dispatcher, &one, 1, 0, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_set_traffic(dispatcher, &one, KARRI_MAX_SPEEDS + 1, 10, NULL),
                     KARRI_ERR_LIMIT);
    assert_int_equal(scene_request(street, 1, 0, 0, 1).dropoff_time, SECONDS(60 + 200));
}

/* ---- Prunings that hold only at one speed ---- */

/* At a quarter of the speed, a stop of 60 s loses 15 s of way. The leg has 30 s of slack. */
static void a_stop_may_delay_a_later_one_by_less_than_its_time(void **state)
{
    scene *street = start(state, two_speeds(25, 1000, 100));
    assert_int_equal(scene_insert(street, due_by(1295, request_of(1, 0, 0, 5))).dropoff_time,
                     SECONDS(1265));
    assert_insertion(scene_request(street, 2, 0, 1, 5), VAN, 0, 1, COST(15));
    assert_route(street, VAN, "0 0-60, 1 460-520, 5 1280-1340");
}

/* The van's stop comes on its first leg, and its second gets 45 s shorter. The rival only stays 20
 * s longer at each of two stops. */
static void later_work_may_fall(void **state)
{
    scene *street = start(state, two_speeds(25, 1000, 100));
    scene_request(street, 1, 0, 0, 2);
    scene_request(street, 2, 0, 2, 5);
    assert_route(street, VAN, "0 0-60, 2 860-920, 5 1280-1340");
    const karri_vehicle rival = {.size = sizeof rival,
                                 .id = RIVAL,
                                 .node = 1,
                                 .capacity = 4,
                                 .start = SECONDS(1000),
                                 .end = KARRI_NEVER};
    twin_add_vehicle(&street->twin, &rival);
    karri_request brief = only_on(RIVAL, request_of(3, 0, 1, 5));
    brief.flags |= KARRI_REQUEST_STOP_TIME;
    brief.stop_time = SECONDS(40);
    scene_insert(street, brief);
    assert_int_equal(scene_quote(street, only_on(RIVAL, request_of(4, 0, 1, 5))).given.cost,
                     COST(40));
    assert_insertion(scene_request(street, 4, 0, 1, 5), VAN, 0, 2, COST(15));
}

/* A stop of 60 s pushes as much of the leg into the jam, where it takes 240 s. That is past the
 * first rider's 100 s of slack, so the van comes back for the second. */
static void a_delay_may_grow_along_a_tour(void **state)
{
    scene *street = start(state, two_speeds(100, 500, 25));
    assert_int_equal(scene_insert(street, due_by(840, request_of(1, 0, 0, 5))).dropoff_time,
                     SECONDS(740));
    assert_insertion(scene_request(street, 2, 0, 1, 5), VAN, 1, 1, COST(1600 + 60 + 1600 + 60));
}

/* The van would drive to its booking in the jam, for an hour. A ride now takes it most of the way
 * in less, so it adds no work, while the rival is at the door. */
static void a_ride_in_a_gap_may_bring_driving_forward_to_a_faster_hour(void **state)
{
    scene *street = start(state, two_speeds(100, 5000, 25));
    scene_insert(street, booking_of(1, 0, 9, 8, SECONDS(10000)));
    scene_add_vehicle(street, RIVAL, 6, 4);
    assert_insertion(scene_request(street, 2, 0, 6, 5), VAN, 0, 0, COST(0));
}

/* The ride takes 400 s if it starts now, so only the van that comes later keeps a max_ride of 150.
 */
static void a_later_pickup_may_keep_a_limit_on_the_ride(void **state)
{
    scene *street = start(state, two_speeds(25, 1000, 100));
    scene_add_vehicle(street, RIVAL, 5, 4);
    karri_request request = request_of(1, 0, 5, 6);
    request.flags |= KARRI_REQUEST_MAX_RIDE;
    request.max_ride = SECONDS(150);
    assert_insertion(scene_insert(street, request), VAN, 0, 0, COST(1250 + 60 + 100 + 60));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(a_booking_is_planned_and_promised_at_its_own_hour),
        ONCE(the_table_repeats),
        WITH_EVERY_METHOD(a_new_table_retimes_routes_and_keeps_promises),
        ONCE(a_bad_table_is_refused_by_row_and_changes_nothing),
        WITH_EVERY_METHOD(a_stop_may_delay_a_later_one_by_less_than_its_time),
        WITH_EVERY_METHOD(later_work_may_fall),
        WITH_EVERY_METHOD(a_delay_may_grow_along_a_tour),
        WITH_EVERY_METHOD(a_ride_in_a_gap_may_bring_driving_forward_to_a_faster_hour),
        WITH_EVERY_METHOD(a_later_pickup_may_keep_a_limit_on_the_ride),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

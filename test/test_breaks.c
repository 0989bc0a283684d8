/* Breaks, returns to the depot, and the end of a shift. The street has 100 s between nodes, and a
 * stop takes 60 s. */
#include "test/support/scene.h"

enum { VAN = 1, NO_ONE = 99, LUNCH = 7, TEA = 8, HOME = 9 };

/* The van is at node 0, and its shift ends at 5000. The yard cannot be reached. */
static scene *start(void **state)
{
    scene *street = *state;
    karri_vehicle van = {.size = sizeof van, .id = VAN, .end = SECONDS(5000), .capacity = 4};
    town_add_edge(street->town, YARD, 9, SECONDS(100), KARRI_NEVER);
    scene_start(street);
    twin_add_vehicle(&street->twin, &van);
    return street;
}

/* At node 2 for 600 s, starting between 1000 and 1200. */
static karri_status add_lunch(scene *street, karri_id vehicle)
{
    return scene_add_break(street, vehicle, LUNCH, 2, SECONDS(1000), SECONDS(1200), SECONDS(600));
}

static void return_home(scene *street)
{
    assert_int_equal(scene_add_break(street, VAN, HOME, 0, SECONDS(5000), SECONDS(5000), 0),
                     KARRI_OK);
}

static void events_tell_of_a_break(void **state)
{
    scene *street = start(state);
    return_home(street);
    assert_int_equal(add_lunch(street, VAN), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 2 1000-1600, 0 5000-5000");
    twin_advance(&street->twin, SECONDS(1000));
    assert_int_equal(scene_vehicle(street, VAN).status, KARRI_VEHICLE_ON_BREAK);
    assert_int_equal(twin_send(&street->twin, VAN, 3), KARRI_ERR_STATE);
    twin_advance(&street->twin, SECONDS(5000));
    assert_events(street,
                  "0 holding 0, 800 departed 0, 1000 arrived 2, 1000 break 7, 1600 resumed 7, "
                  "1600 holding 2, 4800 departed 2, 5000 arrived 0, 5000 break 9, "
                  "5000 resumed 9, 5000 idle 0");
}

static void a_break_is_reached_empty_and_in_time(void **state)
{
    scene *street = start(state);
    add_lunch(street, VAN);
    assert_int_equal(scene_quote(street, request_of(1, SECONDS(280), 1, 5)).given.pickup_after, 0);
    assert_int_equal(scene_request(street, 1, SECONDS(280) + 1, 1, 5).pickup_after, 1);
}

static void no_rider_boards_during_a_break(void **state)
{
    scene *street = start(state);
    add_lunch(street, VAN);
    scene_request(street, 1, SECONDS(1100), 2, 3);
    assert_route(street, VAN, "2 1000-1600, 2 1600-1660, 3 1760-1820");
}

/* Before the ride the break would delay it, and during it the van is not empty. */
static void a_new_break_takes_the_cheapest_place(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 3);
    assert_int_equal(scene_add_break(street, VAN, TEA, 0, 0, SECONDS(720), SECONDS(60)), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 0 720-780");
    twin_remove_break(&street->twin, VAN, TEA);
    assert_int_equal(scene_add_break(street, VAN, TEA, 1, 0, SECONDS(500), SECONDS(60)), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 1 100-160, 1 160-220, 3 420-480");
}

static void a_break_that_does_not_fit_is_refused(void **state)
{
    scene *street = start(state);
    scene_request(street, 1, 0, 1, 3);
    const karri_status infeasible[] = {
        scene_add_break(street, VAN, TEA, 9, 0, SECONDS(800), 0),              /* too far */
        scene_add_break(street, VAN, TEA, 1, 0, SECONDS(500), SECONDS(101)),   /* the promise */
        scene_add_break(street, VAN, TEA, 3, SECONDS(5000), SECONDS(5000), 1), /* the shift */
        scene_add_break(street, VAN, TEA, YARD, 0, SECONDS(5000), 0)};
    for (size_t index = 0; index < sizeof infeasible / sizeof *infeasible; index++)
        assert_int_equal(infeasible[index], KARRI_ERR_INFEASIBLE);
    assert_int_equal(add_lunch(street, NO_ONE), KARRI_ERR_NOT_FOUND);
    assert_int_equal(add_lunch(street, VAN), KARRI_OK);
    assert_int_equal(add_lunch(street, VAN), KARRI_ERR_DUPLICATE);
    twin_retire(&street->twin, VAN);
    assert_int_equal(scene_add_break(street, VAN, TEA, 2, SECONDS(3000), SECONDS(3000), 0),
                     KARRI_ERR_STATE);
}

static void a_break_may_be_removed_until_it_is_over(void **state)
{
    scene *street = start(state);
    twin *both = &street->twin;
    add_lunch(street, VAN);
    assert_int_equal(twin_remove_break(both, VAN, TEA), KARRI_ERR_NOT_FOUND);
    assert_int_equal(twin_remove_break(both, NO_ONE, LUNCH), KARRI_ERR_NOT_FOUND);
    twin_advance(both, SECONDS(850));
    assert_int_equal(twin_remove_break(both, VAN, LUNCH), KARRI_OK);
    twin_advance(both, SECONDS(950));
    assert_events(street, "0 holding 0, 800 departed 0, 900 arrived 1, 900 idle 1");

    add_lunch(street, VAN);
    twin_advance(both, SECONDS(1100));
    assert_int_equal(twin_remove_break(both, VAN, LUNCH), KARRI_OK);
    assert_events(street,
                  "950 departed 1, 1050 arrived 2, 1050 break 7, 1100 resumed 7, 1100 idle 2");
    assert_int_equal(twin_remove_break(both, VAN, LUNCH), KARRI_ERR_NOT_FOUND);
}

static void a_shift_ends_no_earlier_than_its_route_or_move(void **state)
{
    scene *street = start(state);
    twin *both = &street->twin;
    assert_int_equal(twin_set_shift_end(both, NO_ONE, 0), KARRI_ERR_NOT_FOUND);
    twin_send(both, VAN, 1);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(100) - 1), KARRI_ERR_INFEASIBLE);
    scene_request(street, 1, 0, 1, 3);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(420) - 1), KARRI_ERR_INFEASIBLE);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(420)), KARRI_OK);
    assert_rejected(scene_request(street, 2, 0, 3, 4), KARRI_REASON_NO_VEHICLE);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(580)), KARRI_OK);
    assert_int_equal(scene_request(street, 2, 0, 3, 4).vehicle, VAN);
}

static void the_return_to_the_depot_moves_with_the_shift(void **state)
{
    scene *street = start(state);
    twin *both = &street->twin;
    return_home(street);
    scene_request(street, 1, 0, 1, 3);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(720) - 1), KARRI_ERR_INFEASIBLE);
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(720)), KARRI_OK);
    assert_route(street, VAN, "0 0-0, 1 100-160, 3 360-420, 0 720-720");
    twin_advance(both, SECONDS(450));
    assert_int_equal(twin_set_shift_end(both, VAN, SECONDS(9000)), KARRI_OK);
    assert_route(street, VAN, "2 520-520, 0 9000-9000");
    assert_int_equal(twin_set_shift_end(both, VAN, KARRI_NEVER), KARRI_OK);
    assert_int_equal(scene_vehicle(street, VAN).stops_ahead, 0);
}

static void no_break_starts_after_the_shift(void **state)
{
    scene *street = start(state);
    twin_report_position(&street->twin, VAN, 0, SECONDS(6000));
    assert_int_equal(scene_add_break(street, VAN, TEA, 0, 0, SECONDS(9000), 0),
                     KARRI_ERR_INFEASIBLE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_EVERY_METHOD(events_tell_of_a_break),
        WITH_EVERY_METHOD(a_break_is_reached_empty_and_in_time),
        WITH_EVERY_METHOD(no_rider_boards_during_a_break),
        WITH_EVERY_METHOD(a_new_break_takes_the_cheapest_place),
        WITH_EVERY_METHOD(a_break_that_does_not_fit_is_refused),
        WITH_EVERY_METHOD(a_break_may_be_removed_until_it_is_over),
        WITH_EVERY_METHOD(a_shift_ends_no_earlier_than_its_route_or_move),
        WITH_EVERY_METHOD(the_return_to_the_depot_moves_with_the_shift),
        WITH_EVERY_METHOD(no_break_starts_after_the_shift),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

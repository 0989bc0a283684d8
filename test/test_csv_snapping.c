/* Where a rider's coordinates go, and what the way there takes. A thousandth of a degree north is
 * 111.2 m, or 89 s. */
#include "test/support/csv_files.h"

#include <math.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define FROM "time,origin_lat,origin_lon,destination,radius,origin_walk\n1,"
#define TO "time,origin,destination_lat,destination_lon\n1,stop,"
#define READS_AS(text, outcome) assert_reads_as(*state, REQUESTS_CSV, text, outcome)

/* Going north: a stop; a street without stops; a park, 180 s from the stop; a closed yard; a path
 * with no way back; a stop on a motorway; and an island. Just south of the stop ends a path that is
 * 400 s from it. */
static int build_park(void **state)
{
    csv_files_set_up(state);
    csv_files_write_text(
        *state, NODES_CSV,
        "id,lat,lon,stop\nstop,52.5,13.4,1\nstreet,52.501,13.4,0\npark,52.502,13.4,1\n"
        "yard,52.503,13.4,1\nshed,52.503,13.4,1\nslide,52.504,13.4,1\nmotorway,52.51,13.4,1\n"
        "isle,52.6,13.4,1\ncape,52.601,13.4,1\nloop,52.4995,13.4,1");
    csv_files_try(
        *state, EDGES_CSV,
        "from,to,drive,walk\nstop,street,9,90\nstreet,stop,9,90\nstreet,park,,90\npark,street,,90\n"
        "yard,shed,,1\nshed,yard,,1\npark,slide,,9\nstop,motorway,9,\nmotorway,stop,9,\n"
        "isle,cape,9,90\ncape,isle,9,90\nloop,stop,,400\nstop,loop,,400");
    return 0;
}

static void the_way_to_the_node_is_walked(void **state)
{
    csv_files *files = *state;
    READS_AS(FROM "52.503,13.4,stop,,", "1 10 park>stop 1 walks=890,0|");
    karri_snap snap = {.size = sizeof snap};
    assert_int_equal(karri_scenario_get_snap(files->scenario, 0, &snap, NULL), KARRI_OK);
    assert_true(fabs(snap.origin_meters - 111.2) < 0.1 && snap.destination_meters == 0);
    assert_true(snap.origin_latitude == 52.503 && isnan(snap.destination_latitude));
    assert_int_equal(karri_scenario_get_snap(files->scenario, 1, &snap, NULL), KARRI_ERR_INVALID);
    READS_AS(FROM "52.503,13.4,stop,,10", "1 10 park>stop 1 walks=990,0|");
    files->options.walk_speed = 2.5;
    READS_AS(FROM "52.503,13.4,stop,,", "1 10 park>stop 1 walks=445,0|");
    files->options.walk_speed = NAN;
    assert_int_equal(csv_files_read_scenario(files), KARRI_ERR_INVALID);
}

static void a_rider_takes_the_node_that_serves_best(void **state)
{
    READS_AS(FROM "52.5008,13.4,stop,,", "1 10 street>stop 1 walks=178,0|");
    READS_AS(FROM "52.50055,13.4,stop,,", "1 10 stop>stop 1 walks=489,0|");
    READS_AS(FROM "52.51,13.4,stop,,", "1 10 motorway>stop 1|");
    READS_AS(TO "52.504,13.4", "1 10 stop>slide 1|");
}

static void no_rider_is_put_on_a_path_with_no_stop_in_reach(void **state)
{
    csv_files *files = *state;
    READS_AS(FROM "52.4995,13.4,stop,,", "1 10 stop>stop 1 walks=445,0|");
    READS_AS(FROM "52.502,13.4,stop,180,", "1 10 park>stop 1 radius=1800|");
    READS_AS(FROM "52.502,13.4,stop,179.9,", "1 10 street>stop 1 radius=1799 walks=890,0|");
    READS_AS(FROM "52.502,13.4,stop,180,2", "1 10 stop>stop 1 radius=1800 walks=1799,0|");
    files->options.radius = 100 * KARRI_SECOND;
    READS_AS(FROM "52.502,13.4,stop,,", "1 10 stop>stop 1 walks=1779,0|");
    files->options.max_snap = 50; /* no stop is left, but the rider may still walk all the way */
    READS_AS(FROM "52.502,13.4,stop,,", "1 10 park>stop 1|");
    files->options.flags = KARRI_SCENARIO_SNAP_TO_STOPS;
    READS_AS(FROM "52.502,13.4,stop,,", "1 10 ->stop 1|");
    READS_AS(FROM "52.502,13.4,stop,300,", "1 10 park>stop 1 radius=3000|");
    files->options.flags = 1U << 31;
    assert_int_equal(csv_files_read_scenario(files), KARRI_ERR_UNSUPPORTED);
}

static void an_island_is_served_if_it_has_a_depot(void **state)
{
    READS_AS(TO "52.601,13.4", "1 10 stop>- 1|");
    assert_reads_as(*state, VEHICLES_CSV, "node,capacity,start,end,id\nisle,4,0,9,v",
                    "v isle 4 0 90|1 10 stop>cape 1|");
}

#define PARK_TEST(test) cmocka_unit_test_setup_teardown(test, build_park, csv_files_tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        PARK_TEST(the_way_to_the_node_is_walked),
        PARK_TEST(a_rider_takes_the_node_that_serves_best),
        PARK_TEST(no_rider_is_put_on_a_path_with_no_stop_in_reach),
        PARK_TEST(an_island_is_served_if_it_has_a_depot),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

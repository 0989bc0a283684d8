/* What the columns of the plain tables mean, and which values they refuse. */
#include "test/support/csv_files.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define NODES "id,lat,lon,stop\n"
#define EDGES "from,to,drive,walk,length\n"
#define VEHICLES "id,node,capacity,start,end\n"
#define PARKED "id,lat,lon,capacity,start,end\n"
#define REQUESTS "id,time,origin,destination,riders\n"
#define PINNED "id,time,origin_lat,origin_lon,Destination Lat,Destination-Lon\n"
#define READS_AS(name, text, outcome)                                                              \
    assert_string_equal(csv_files_try(*state, name, text), outcome)

static void nodes_and_edges(void **state)
{
    csv_files_write_text(*state, NODES_CSV,
                         NODES "x,-33.5,151.25,\ny,\xe2\x88\x92"
                               "1e-3,0,0\nz,90,-180,FALSE\nw,0,0,2\n");
#define FOUR(x, y) "x -33.5 151.25 " #x "|y -0.001 0 " #y "|z 90 -180 1|w 0 0 0|"
    READS_AS(EDGES_CSV, EDGES "x,y,8,26.85,34.5\ny,z,,0,\nw,w,,,\n",
             FOUR(6, 3) "x>y 80 269 34.5|y>z - 0 0|w>w - - 0|");
    READS_AS(EDGES_CSV, "to,from,drive\nx,x,604800\n", FOUR(6, 1) "x>x 6048000 - 0|");
    READS_AS(EDGES_CSV, EDGES, FOUR(0, 1));
    READS_AS(NODES_CSV, NODES "x,6.123233995736766e-17,1e-300,", "x 6.12323399574e-17 1e-300 0|");
    READS_AS(NODES_CSV, NODES, "");
    READS_AS(EDGES_CSV, EDGES "x,x,1,1,1", "edges.csv:2: from \"x\" is an unknown node");
}

static void faulty_nodes_and_edges(void **state)
{
    READS_AS(EDGES_CSV, EDGES "a,e,1,1,1", "edges.csv:2: to \"e\" is an unknown node");
    READS_AS(EDGES_CSV, EDGES "a,b,-1,1,1", "edges.csv:2: drive \"-1\" is negative");
    READS_AS(EDGES_CSV, EDGES "a,b,1,n/a,1", "edges.csv:2: walk \"n/a\" is not a number");
    READS_AS(EDGES_CSV, EDGES "a,b,1,1,1 200",
             "edges.csv:2: length \"1 200\" is not a number; leave out thousands separators");
    READS_AS(EDGES_CSV, EDGES "a,b,604800.05,1,1",
             "edges.csv:2: drive \"604800.05\" is above the limit of 604800 seconds");
    READS_AS(EDGES_CSV, EDGES "a,b,1,1,1e400",
             "edges.csv:2: length \"1e400\" is above the limit of 1000000000 meters");
    READS_AS(NODES_CSV, NODES "a,1,1,\na,2,2,",
             "nodes.csv:3: id \"a\" is a duplicate: an earlier row has it");
    READS_AS(NODES_CSV, NODES ",1,1,", "nodes.csv:2: id is blank");
    READS_AS(NODES_CSV, NODES "a,1,1,maybe", "nodes.csv:2: stop \"maybe\" must be 0 or 1");
    READS_AS(NODES_CSV, NODES "a,1,181,",
             "nodes.csv:2: lon \"181\" is not from -180 to 180 degrees");
    READS_AS(NODES_CSV, NODES "a,151.2,-33.9,",
             "nodes.csv:2: lat \"151.2\" is not from -90 to 90 degrees; latitude and longitude "
             "seem to be swapped");
}

static void a_long_id_is_refused_and_cut_short_between_characters(void **state)
{
    csv_files *files = *state;
    char text[2 * KARRI_MAX_NAME], expected[200];
    snprintf(text, sizeof text, REQUESTS "%0*d,1,a,b,", KARRI_MAX_NAME, 0);
    csv_files_write_text(files, REQUESTS_CSV, text);
    assert_int_equal(csv_files_read_scenario(files), KARRI_OK);
    snprintf(text, sizeof text, REQUESTS "%065d\xc3\xa9%0*d,1,a,b,", 0, KARRI_MAX_NAME - 66, 0);
    snprintf(expected, sizeof expected,
             "requests.csv:2: id \"%065d...\" is longer than the limit of 1024 bytes", 0);
    READS_AS(REQUESTS_CSV, text, expected);
    assert_int_equal(files->error.status, KARRI_ERR_LIMIT);
}

static void an_id_that_only_looks_right_is_explained(void **state)
{
    csv_files_write_text(*state, NODES_CSV, NODES "007,0,0,\nM\xc3\xbcller,0,0,");
    assert_refuses(*state, EDGES_CSV, EDGES "7.0,007,1,,",
                   "from \"7.0\" is an unknown node; there is \"007\", but");
    assert_refuses(*state, EDGES_CSV, EDGES "m\xc3\xbcller,007,1,,",
                   "; there is \"M\xc3\xbcller\", but");
    assert_refuses(*state, EDGES_CSV, EDGES "Mu\xcc\x88ller,007,1,,",
                   "how Unicode composes their accents");
    READS_AS(EDGES_CSV, EDGES "Mller,007,1,,", "edges.csv:2: from \"Mller\" is an unknown node");
}

static void an_id_may_have_a_guard_against_spreadsheets(void **state)
{
    csv_files_write_text(*state, NODES_CSV, NODES "-E1,0,0,\n=x,0,0,\n'=x,0,0,");
    READS_AS(EDGES_CSV, EDGES "'-E1,'=x,1,,", "-E1 0 0 6|=x 0 0 0|'=x 0 0 6|-E1>'=x 10 - 0|");
}

static void vehicles(void **state)
{
    READS_AS(VEHICLES_CSV, VEHICLES "z,d,60.0,6:00,6:00\ny,c,10000,0,90",
             "z d 60 216000 216000|y c 10000 0 900|");
    READS_AS(VEHICLES_CSV, VEHICLES "v,path,4,0,1",
             "vehicles.csv:2: node \"path\" has no drivable edge");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,0,0,1",
             "vehicles.csv:2: capacity \"0\" must be a whole number, at least 1");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,2.5,0,1",
             "vehicles.csv:2: capacity \"2.5\" must be a whole number, at least 1");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,10001,0,1",
             "vehicles.csv:2: capacity \"10001\" is above the limit of 10000");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,0,", "vehicles.csv:2: end is blank");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,22:00,2:00\nw,a,4,0,1",
             "vehicles.csv:2: end is before start; past midnight, go on counting, as in 26:00");
}

static void requests_come_by_time_then_file_order(void **state)
{
    enum { COUNT = 100, TIMES = 5 };
    csv_files *files = *state;
    char text[COUNT * 20] = REQUESTS;
    for (int k = 0; k < COUNT; k++)
        sprintf(text + strlen(text), "%d,%d,a,path,%d\n", k, TIMES - 1 - k % TIMES, k + 1);
    csv_files_try(files, REQUESTS_CSV, text);
    karri_request request = {.size = sizeof request};
    for (int k = 0; k < COUNT; k++) {
        const char *name = NULL;
        int time = k / (COUNT / TIMES), row = k % (COUNT / TIMES) * TIMES + TIMES - 1 - time;
        assert_int_equal(karri_scenario_get_request(files->scenario, k, &request, &name, NULL), 0);
        sprintf(text, "%d", row);
        assert_string_equal(name, text);
        assert_int_equal(request.id, k);
        assert_int_equal(request.time, time * KARRI_SECOND);
        assert_int_equal(request.riders, row + 1);
    }
    assert_int_equal(karri_scenario_get_request(files->scenario, COUNT, &request, NULL, NULL),
                     KARRI_ERR_INVALID);
}

static void both_files_share_the_first_day(void **state)
{
    csv_files_write_text(*state, REQUESTS_CSV, REQUESTS "r,2024-03-02T01:00,a,b,");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,2024-03-01T22:00,2024-03-02T06:00",
             "v a 4 792000 1080000|r 900000 a>b 1|");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,6:00,2024-03-03", "v a 4 216000 864000|r 36000 a>b 1|");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,0,9999999999", "v a 4 0 99999999990|r 36000 a>b 1|");
}

static void coordinates_snap_to_usable_nodes(void **state)
{
    csv_files *files = *state;
    csv_files_write_text(files, VEHICLES_CSV, PARKED "v,52.504,13.4,4,0,1");
    READS_AS(REQUESTS_CSV, PINNED "r,1,52.504,13.4,52.4956,13.4\ns,2,0,0,52.4955,13.4",
             "v c 4 0 10|r 10 b>a 1 walks=2669,3914|s 20 ->- 1|");
    files->options.max_snap = 250;
    READS_AS(REQUESTS_CSV,
             "id,time,origin,origin_lat,origin_lon,destination\n"
             "r,1,d,52.5,13.4,a\ns,1,,52.5,13.4,a\nt,1,,52.504,13.4,a",
             "v c 4 0 10|r 10 d>a 1|s 10 a>a 1|t 10 ->a 1|");
    files->options.max_snap = 200;
    READS_AS(REQUESTS_CSV, PINNED,
             "vehicles.csv:2: lat \"52.504\" and lon \"13.4\" are too far from the main roads; "
             "move the vehicle, or allow a longer snap");
    files->options.max_snap = NAN;
    assert_int_equal(csv_files_read_scenario(files), KARRI_ERR_INVALID);
}

static void swapped_coordinates_are_named(void **state)
{
    csv_files *files = *state;
    const double snaps[] = {0, 1, INFINITY};
    for (size_t k = 0; k < sizeof snaps / sizeof *snaps; k++) {
        files->options.max_snap = snaps[k];
        READS_AS(REQUESTS_CSV, PINNED "r,1,52.5,13.4,13.41,52.5",
                 "requests.csv:2: destination_lat \"13.41\" and destination_lon \"52.5\" are far "
                 "from the network, but on it the other way round: latitude and longitude are "
                 "swapped, here or in the nodes");
    }
}

static void a_town_on_the_diagonal_is_not_taken_for_swapped(void **state)
{
    csv_files_write_text(*state, NODES_CSV, NODES "a,31,31.1,");
    csv_files_try(*state, EDGES_CSV, EDGES "a,a,1,,");
    READS_AS(REQUESTS_CSV, PINNED "r,1,31.1,31,31,31.1", "r 10 ->a 1|");
}

static void either_file_may_be_left_out(void **state)
{
    csv_files *files = *state;
    assert_int_equal(karri_scenario_read(&files->scenario, files->network, NULL, NULL, NULL, NULL),
                     KARRI_OK);
    assert_int_equal(karri_scenario_vehicle_count(files->scenario), 0);
    assert_int_equal(karri_scenario_request_count(files->scenario), 0);
    READS_AS(REQUESTS_CSV, REQUESTS, "");
}

/* Leaks show when the next reading frees the handles. */
static void each_allocation_may_fail(void **state)
{
    csv_files *files = *state;
    static char text[100000];
    snprintf(text, sizeof text,
             "id,time,origin_lat,origin_lon,destination,x,load_dog\n\xe9,2,52.5,13.4,b,,%*s\n\"s\","
             "1,52.501,13.4,a,y,2",
             90000, "");
    csv_files_write_text(files, REQUESTS_CSV, text);
    csv_files_write_text(
        files, VEHICLES_CSV,
        "id,lat,lon,capacity,start,end,capacity_dog\nv,52.5,13.4,4,2024-03-01,9,1");
    csv_files_write_text(files, BREAKS_CSV, "vehicle,node,earliest,latest,duration\nv,b,3,4,5");
    files->options.flags = KARRI_SCENARIO_KEEP_UNREAD;
    for (long trial = 0, failed = 1; failed; trial++) {
        failing_allocator_arm(&files->memory, trial / 2, trial % 2);
        karri_status status = csv_files_read_network(files);
        if (status == KARRI_OK)
            status = csv_files_read_scenario(files);
        failed = failing_allocator_disarm(&files->memory);
        assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
        assert_int_equal(files->scenario == NULL, failed);
        assert_string_equal(files->outcome,
                            failed
                                ? "out of memory"
                                : "v a 4 0 90 dog=1|s 10 b>a 1 dog=2|\xe9 20 a>b 1|v b 30 40 50|");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(nodes_and_edges),
        CSV_TEST(faulty_nodes_and_edges),
        CSV_TEST(a_long_id_is_refused_and_cut_short_between_characters),
        CSV_TEST(an_id_that_only_looks_right_is_explained),
        CSV_TEST(an_id_may_have_a_guard_against_spreadsheets),
        CSV_TEST(vehicles),
        CSV_TEST(requests_come_by_time_then_file_order),
        CSV_TEST(both_files_share_the_first_day),
        CSV_TEST(coordinates_snap_to_usable_nodes),
        CSV_TEST(swapped_coordinates_are_named),
        CSV_TEST(a_town_on_the_diagonal_is_not_taken_for_swapped),
        CSV_TEST(either_file_may_be_left_out),
        CSV_TEST(each_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The columns of a real service: bookings, riders' own terms, kinds of load, and the breaks. */
#include "test/support/csv_files.h"

#include <stdio.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define VEHICLES "id,node,capacity,start,end"
#define REQUESTS "id,time,origin,destination"
#define BOOKINGS REQUESTS ",earliest,arrive_by\n"
#define TERMS REQUESTS ",radius,Max Wait,stop-time,max_trip,max_ride\n"
#define BREAKS "vehicle,node,earliest,latest,duration\n"
#define READS_AS(name, text, outcome) assert_reads_as(*state, name, text, outcome)
#define REFUSES(name, text, cause) assert_refuses(*state, name, text, cause)

static void a_blank_term_is_not_given_and_zero_is(void **state)
{
    READS_AS(REQUESTS_CSV, TERMS "r,9,a,b,1,2,3,4,5.05\ns,8,a,b,,,,,\nt,7,a,b,0,,0:01:30,,",
             "t 70 a>b 1 radius=0 stop_time=900|s 80 a>b 1|"
             "r 90 a>b 1 radius=10 max_wait=20 stop_time=30 max_trip=40 max_ride=51|");
    REFUSES(REQUESTS_CSV, TERMS "r,1,a,b,-1,,,,", "requests.csv:2: radius \"-1\" is negative");
    REFUSES(REQUESTS_CSV, TERMS "r,1,a,b,,10:00,,,", "max_wait \"10:00\" is not a duration");
    REFUSES(REQUESTS_CSV, TERMS "r,1,a,b,,,86401,,",
            "stop_time \"86401\" is above the limit of 86400");
    REFUSES(REQUESTS_CSV, TERMS "r,1,a,b,,,,,169:00:00", "is above the limit of 604800 seconds");
}

static void walks_at_both_ends_and_a_hard_wait(void **state)
{
#define WALKS REQUESTS ",origin_walk,destination_walk,hard_wait\n"
    READS_AS(REQUESTS_CSV, WALKS "r,1,a,b,12.5,,0\ns,2,a,b,,0:01:00,yes",
             "r 10 a>b 1 walks=125,0|s 20 a>b 1 hard_wait walks=0,600|");
    REFUSES(REQUESTS_CSV, WALKS "r,1,a,b,86401,,", "origin_walk \"86401\" is above the limit");
}

static void a_heading_is_not_overlooked_for_its_spelling(void **state)
{
    READS_AS(REQUESTS_CSV,
             "Time (s),origin,destination,arriveBy,Max Wait [sec],radius (old),()\n1,a,b,2,3,4,5",
             "1 10 a>b 1 arrive_by=20 max_wait=30|");
    READS_AS(REQUESTS_CSV, REQUESTS ",max_wait (min),max_wait\nr,1,a,b,2,120",
             "r 10 a>b 1 max_wait=1200|");
    REFUSES(REQUESTS_CSV, REQUESTS ",max_wait (min)\n",
            "the column \"max_wait (min)\" must be in seconds");
}

static void a_stop_time_with_a_date_is_when_the_trip_ended(void **state)
{
    READS_AS(REQUESTS_CSV, REQUESTS ",Stop Time\nr,1,a,b,2016-10-01 00:07:48", "r 10 a>b 1|");
}

static void bookings_take_every_form_of_time(void **state)
{
    READS_AS(REQUESTS_CSV, BOOKINGS "r,60,a,b,8:30 PM,2024-03-02T01:00\ns,2024-03-01,a,b,90.5,",
             "s 0 a>b 1 earliest=905|r 600 a>b 1 earliest=738000 arrive_by=900000|");
    READS_AS(REQUESTS_CSV, BOOKINGS "r,1709281800,a,b,1709281900,",
             "r 17092818000 a>b 1 earliest=17092819000|");
    READS_AS(REQUESTS_CSV, BOOKINGS "r,2024-03-02,a,b,,2024-03-01T23:00",
             "r 864000 a>b 1 arrive_by=828000|");
    REFUSES(REQUESTS_CSV, BOOKINGS "r,1709281800,a,b,8:30,", "but earliest \"8:30\"");
    REFUSES(REQUESTS_CSV, BOOKINGS "r,1709281800,a,b,,30600", "but arrive_by \"30600\"");
}

static void a_booked_time_of_day_lies_on_the_day_of_its_request(void **state)
{
    READS_AS(REQUESTS_CSV, BOOKINGS "r,2024-03-01,a,b,,\ns,2024-03-02T07:00,a,b,8:30,33:00",
             "r 0 a>b 1|s 1116000 a>b 1 earliest=1170000 arrive_by=1188000|");
}

static void a_booking_past_midnight_is_never_put_on_the_day_before(void **state)
{
    REFUSES(REQUESTS_CSV, BOOKINGS "r,2024-03-01 23:30,a,b,0:30,",
            "requests.csv:2: earliest is over an hour before time, and may mean the next day");
    REFUSES(REQUESTS_CSV, BOOKINGS "r,18:00,a,b,,9:00", "arrive_by is over an hour before");
    REFUSES(REQUESTS_CSV, BOOKINGS "r,0:10,a,b,23:30,0:15", "arrive_by is over an hour before");
    READS_AS(REQUESTS_CSV, BOOKINGS "r,2024-03-01 23:30,a,b,24:30,",
             "r 846000 a>b 1 earliest=882000|");
    READS_AS(REQUESTS_CSV, BOOKINGS "r,8:32,a,b,8:30,5",
             "r 307200 a>b 1 earliest=306000 arrive_by=50|");
}

static void a_lead_has_a_limit(void **state)
{
    READS_AS(REQUESTS_CSV, BOOKINGS "r,5,a,b,10368005,", "r 50 a>b 1 earliest=103680050|");
    READS_AS(REQUESTS_CSV, BOOKINGS "r,9,a,b,,\ns,5,a,b,,10368005.1",
             "requests.csv:3: arrive_by is further ahead of time than the limit of 120 days");
    REFUSES(REQUESTS_CSV, BOOKINGS "r,2024-01-01,a,b,2025-01-01,",
            "requests.csv:2: earliest is further");
    assert_int_equal(((csv_files *)*state)->error.status, KARRI_ERR_LIMIT);
}

static void a_short_struct_gets_no_flag_beyond_its_end(void **state)
{
    csv_files *files = *state;
    csv_files_try(files, REQUESTS_CSV,
                  REQUESTS ",radius,max_wait,earliest,max_ride\nr,1,a,b,2,3,4,5");
    const uint32_t old = KARRI_REQUEST_RADIUS | KARRI_REQUEST_MAX_WAIT;
    const uint32_t cases[][2] = {{offsetof(karri_request, radius), 0},
                                 {offsetof(karri_request, earliest), old},
                                 {offsetof(karri_request, earliest) + 4, old},
                                 {offsetof(karri_request, max_ride), old | KARRI_REQUEST_EARLIEST}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        karri_request request = {.size = cases[k][0], .max_ride = -1};
        assert_int_equal(karri_scenario_get_request(files->scenario, 0, &request, NULL, NULL), 0);
        assert_int_equal(request.flags, cases[k][1]);
        assert_int_equal(request.max_ride, -1);
    }
}

static void loads_match_capacities_by_name(void **state)
{
    csv_files *files = *state;
    csv_files_write_text(files, VEHICLES_CSV,
                         VEHICLES ",capacity_pram,Capacity Guide-Dog\nv,a,4,0,9,,2");
    READS_AS(REQUESTS_CSV,
             REQUESTS ",load_guide_dog,LOAD_PRAM,load_bike\nr,1,a,b,1,3.0,0\ns,2,a,b,,,",
             "v a 4 0 90 guide_dog=2|r 10 a>b 1 pram=3 guide_dog=1|s 20 a>b 1|");
    assert_null(karri_scenario_load_name(files->scenario, 2));
    assert_null(karri_scenario_load_name(NULL, 0));
    READS_AS(
        REQUESTS_CSV, REQUESTS ",load_bike\nr,1,a,b,\ns,1,a,b,1",
        "requests.csv:3: load_bike \"1\" is a load of the kind \"bike\", but the vehicles have no "
        "capacity_ column for that kind");
    REFUSES(REQUESTS_CSV, REQUESTS ",load_pram\nr,1,a,b,0.5", "must be a whole number, at least 0");
    REFUSES(REQUESTS_CSV, REQUESTS ",load_pram,Load Pram\n", "has the column \"Load Pram\" twice");
}

static void there_are_seven_kinds(void **state)
{
#define SEVEN ",capacity_a,capacity_b,capacity_c,capacity_d,capacity_e,capacity_f,capacity_g"
    READS_AS(VEHICLES_CSV, VEHICLES SEVEN "\nv,a,4,0,9,1,,,,,,7", "v a 4 0 90 a=1 g=7|");
    REFUSES(VEHICLES_CSV, VEHICLES SEVEN ",capacity_h\n",
            "vehicles.csv:1: the column \"capacity_h\" is an eighth kind");
}

static void without_vehicles_the_requests_name_the_kinds(void **state)
{
    csv_files *files = *state;
    csv_files_write_text(files, REQUESTS_CSV, REQUESTS ",load_bike\nr,1,a,b,2");
    assert_int_equal(karri_scenario_read(&files->scenario, files->network, NULL,
                                         files->paths[REQUESTS_CSV], NULL, NULL),
                     KARRI_OK);
    karri_request request = {.size = sizeof request};
    assert_int_equal(karri_scenario_get_request(files->scenario, 0, &request, NULL, NULL), 0);
    assert_int_equal(request.loads[0], 2);
    assert_string_equal(karri_scenario_load_name(files->scenario, 0), "bike");
}

static void breaks_come_by_opening_then_file_order(void **state)
{
#define FLEET "v a 4 600 9000|w a 4 0 9000|"
    csv_files_write_text(*state, VEHICLES_CSV, VEHICLES "\nv,a,4,60,900\nw,a,4,0,900");
    READS_AS(BREAKS_CSV, BREAKS "v,a,900,900,0\nw,c,0:01,99,5\nv,b,60,60,0:14:00",
             FLEET "w c 600 990 50|v b 600 600 8400|v a 9000 9000 0|");
    READS_AS(BREAKS_CSV,
             "vehicle;lat;lon;earliest;latest;duration\nw;52,5011;13,4;2024-03-01;9;1,5",
             FLEET "w b 0 90 15|");
    karri_break beyond = {.size = sizeof beyond};
    assert_int_equal(karri_scenario_get_break(((csv_files *)*state)->scenario, 1, &beyond, NULL),
                     KARRI_ERR_INVALID);
}

static void a_return_may_be_at_the_end_of_an_endless_shift(void **state)
{
    csv_files_write_text(*state, VEHICLES_CSV, VEHICLES "\nv,a,4,2024-03-01,9999999999");
    READS_AS(BREAKS_CSV, BREAKS "v,a,9999999999,9999999999,0",
             "v a 4 0 99999999990|v a 99999999990 99999999990 0|");
}

static void faulty_breaks(void **state)
{
    csv_files_write_text(*state, VEHICLES_CSV, VEHICLES "\nv,a,4,60,900");
    REFUSES(BREAKS_CSV, BREAKS "x,a,70,80,0", "breaks.csv:2: vehicle \"x\" is an unknown vehicle");
    REFUSES(BREAKS_CSV, BREAKS "v,path,70,80,0",
            "breaks.csv:2: node \"path\" has no drivable edge");
    REFUSES(BREAKS_CSV, BREAKS "v,,70,80,0", "breaks.csv:2: node is blank");
    REFUSES(BREAKS_CSV, BREAKS "v,a,70,80,", "breaks.csv:2: duration is blank");
    REFUSES(BREAKS_CSV, BREAKS "v,a,70,80,0\nv,a,80,70,0",
            "breaks.csv:3: latest is before earliest");
    REFUSES(BREAKS_CSV, BREAKS "v,a,0,59.9,0",
            "\"v\" cannot take this break: latest is before the start");
    REFUSES(BREAKS_CSV, BREAKS "v,a,0,60,840.1", "it would last past the end of its shift");
    REFUSES(BREAKS_CSV, "vehicle,earliest,latest,duration\n", "the column \"node\", or the pair");
    static char many[20 * KARRI_MAX_BREAKS] = BREAKS;
    for (int k = 0; k <= KARRI_MAX_BREAKS; k++)
        snprintf(many + strlen(many), sizeof many - strlen(many), "v,a,70,80,0\n");
    REFUSES(BREAKS_CSV, many,
            "breaks.csv:1002: vehicle \"v\" has more than the limit of 1000 breaks");
    REFUSES(VEHICLES_CSV, "node,capacity,start,end\na,4,0,900", "those have no column \"id\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(a_blank_term_is_not_given_and_zero_is),
        CSV_TEST(walks_at_both_ends_and_a_hard_wait),
        CSV_TEST(a_heading_is_not_overlooked_for_its_spelling),
        CSV_TEST(a_stop_time_with_a_date_is_when_the_trip_ended),
        CSV_TEST(bookings_take_every_form_of_time),
        CSV_TEST(a_booked_time_of_day_lies_on_the_day_of_its_request),
        CSV_TEST(a_booking_past_midnight_is_never_put_on_the_day_before),
        CSV_TEST(a_lead_has_a_limit),
        CSV_TEST(a_short_struct_gets_no_flag_beyond_its_end),
        CSV_TEST(loads_match_capacities_by_name),
        CSV_TEST(there_are_seven_kinds),
        CSV_TEST(without_vehicles_the_requests_name_the_kinds),
        CSV_TEST(breaks_come_by_opening_then_file_order),
        CSV_TEST(a_return_may_be_at_the_end_of_an_endless_shift),
        CSV_TEST(faulty_breaks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The table of speeds. */
#include "test/support/csv_files.h"

#include <stdio.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define HEADER "time,speed\n"
#define READS_AS(text, outcome) assert_reads_as(*state, TRAFFIC_CSV, text, outcome)
#define REFUSES(text, cause) assert_refuses(*state, TRAFFIC_CSV, text, cause)

static void ask_at(void **state, const char *time)
{
    char text[80];
    snprintf(text, sizeof text, "id,time,origin,destination\nr,%s,a,b", time);
    csv_files_write_text(*state, REQUESTS_CSV, text);
}

static void times_and_speeds_take_every_form(void **state)
{
#define RUSH "0 100|270000 55|324000 86|every 864000"
    READS_AS(HEADER "0,1\n27000,0.55\n32400,0.857", RUSH);
    READS_AS("Time;Speed\n0:00;100%\n7:30 AM;55 %\n09:00:00;0,86", RUSH);
    READS_AS(HEADER "2023-09-05T00:00,1\n2023-09-05T07:30,.55\n2023-09-05T09:00,.86", RUSH);
}

static void a_table_that_reaches_a_seventh_day_is_for_a_week(void **state)
{
    READS_AS(HEADER "8:00,0.5\n152:00,1", "288000 50|5472000 100|every 6048000");
    REFUSES(HEADER "0:00,0.5\n24:00,1", "traffic.csv:3: the time is out of range");
    REFUSES(HEADER "0:00,0.5\n168:00,1", "traffic.csv:3: the time is out of range");
}

/* The table starts on a Monday, and the requests on a Sunday of another year. */
static void dates_keep_their_weekday_and_leave_the_clock_alone(void **state)
{
    ask_at(state, "2024-03-03T00:01");
    READS_AS(HEADER "2023-09-04T08:00,0.5\n2023-09-10T08:00,1",
             "r 600 a>b 1|288000 100|1152000 50|every 6048000");
}

static void unix_times_go_only_with_unix_times(void **state)
{
    REFUSES(HEADER "1709281800,0.5", "is a Unix time, unlike those of the requests");
    ask_at(state, "1709251200");
    READS_AS(HEADER "1709281800,0.5\n1709341200,1",
             "r 17092512000 a>b 1|36000 100|306000 50|every 864000");
    REFUSES(HEADER "8:30,0.5", "goes by a local clock");
}

static void faults_name_their_row(void **state)
{
    REFUSES(HEADER "0,1\n600,50", "traffic.csv:3: speed \"50\" is out of range");
    REFUSES(HEADER "0,0.04", "traffic.csv:2: speed \"0.04\" is out of range");
    REFUSES(HEADER "0,-1", "traffic.csv:2: speed \"-1\" is negative");
    REFUSES(HEADER "0,fast", "traffic.csv:2: speed \"fast\" is not a number");
    REFUSES(HEADER "0,", "traffic.csv:2: speed is blank");
    REFUSES(HEADER "9:00,1\n8:00,1", "traffic.csv:3: the time is out of order");
    REFUSES(HEADER "9:00,1\n9:00,0.5", "traffic.csv:3: the time is out of order");
    REFUSES(HEADER "6,1\n7,0.7\n8,0.5\n9,0.6\n10,0.9\n16,0.6\n19,1", "look like hours");
    REFUSES(HEADER, "the table has no speeds");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(times_and_speeds_take_every_form),
        CSV_TEST(a_table_that_reaches_a_seventh_day_is_for_a_week),
        CSV_TEST(dates_keep_their_weekday_and_leave_the_clock_alone),
        CSV_TEST(unix_times_go_only_with_unix_times),
        CSV_TEST(faults_name_their_row),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Times that only a whole file, or all the files, can explain: dates in a column of their own, and
 * the epoch. */
#include "test/support/csv_files.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define DATED "origin,destination,date,time\n"
#define TIMED "origin,destination,time\n"
#define VEHICLES "id,node,capacity,start,end\n"
#define TWO_DAYS "1 288000 a>b 1|2 1116000 a>b 1|"
#define READS_AS(name, text, outcome) assert_reads_as(*state, name, text, outcome)
#define REFUSES(name, text, cause) assert_refuses(*state, name, text, cause)

static void a_date_may_have_its_own_column(void **state)
{
    static const char *const forms[] = {
        DATED "a,b,2024-03-01,8:00\na,b,2024-03-02,7:00",
        DATED "a,b,20240229,28800\na,b,20240301,25200",
        DATED "a,b,31.12.2023,8:00\na,b,01.01.2024,7:00",
        DATED "a,b,3/12/2024 0:00,8:00 AM\na,b,3/13/2024 0:00,7:00 AM",
        DATED "a,b,2024-03-01,8:00\na,b,2024-03-01,31:00",
        DATED "a,b,,2024-03-01T08:00\na,b,1999-01-01,2024-03-02T07:00",
        "origin,destination,Service Date,time\na,b,1 Mar 2024,8:00\na,b,2 Mar 2024,7:00"};
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++)
        READS_AS(REQUESTS_CSV, forms[k], TWO_DAYS);
    ((csv_files *)*state)->options.columns = "time=Call Time";
    READS_AS(REQUESTS_CSV,
             "origin,destination,call_date,call_time\na,b,2024-03-01,8:00\na,b,2024-03-02,7:00",
             TWO_DAYS);
}

static void a_date_column_that_says_nothing_new_changes_nothing(void **state)
{
    READS_AS(REQUESTS_CSV, DATED "a,b,2024-03-01,28800\na,b,2024-03-02,111600", TWO_DAYS);
    READS_AS(REQUESTS_CSV, DATED "a,b,Friday,8:00\na,b,Saturday,31:00", TWO_DAYS);
    READS_AS(REQUESTS_CSV, DATED "a,b,01/02/2024,8:00\na,b,01/02/2024,31:00", TWO_DAYS);
    READS_AS(REQUESTS_CSV, DATED "a,b,2024-03-01,1709281800", "1 17092818000 a>b 1|");
}

static void days_are_never_piled_onto_one_unasked(void **state)
{
    REFUSES(REQUESTS_CSV, DATED "a,b,Friday,8:00\na,b,Saturday,7:00",
            "requests.csv:2: date \"Friday\" is not a date");
    REFUSES(REQUESTS_CSV, DATED "a,b,2024-03-01,8:00\na,b,,7:00",
            "requests.csv:3: date \"\" is not a date");
    REFUSES(REQUESTS_CSV, DATED "a,b,01/02/2024,8:00\na,b,02/02/2024,7:00",
            "the day or the month may come first");
    REFUSES(REQUESTS_CSV, "origin,destination,day,time\na,b,1,8:00\na,b,2,7:00",
            "day \"1\" is not a date");
    ((csv_files *)*state)->options.columns = "date=";
    READS_AS(REQUESTS_CSV, DATED "a,b,2024-03-01,8:00\na,b,2024-03-02,7:00",
             "2 252000 a>b 1|1 288000 a>b 1|");
}

static void shifts_breaks_and_bookings_take_the_date_too(void **state)
{
    csv_files_write_text(*state, VEHICLES_CSV,
                         "id,node,capacity,date,start,end\nv,a,4,2024-03-01,6:00,26:00\nw,a,4,2024-"
                         "03-02,6:00,22:00");
    csv_files_write_text(
        *state, BREAKS_CSV,
        "vehicle,node,date,earliest,latest,duration\nw,a,2024-03-02,12:00,13:00,0");
    READS_AS(REQUESTS_CSV, "origin,destination,date,time,earliest\na,b,2024-03-02,7:00,8:00",
             "v a 4 216000 936000|w a 4 1080000 1656000|1 1116000 a>b 1 earliest=1152000|w a "
             "1296000 1332000 0|");
}

static void unix_times_need_shifts_in_their_epoch(void **state)
{
    csv_files_write_text(*state, REQUESTS_CSV, TIMED "a,b,1709281800");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,0:00,9999999999",
             "v a 4 0 99999999990|1 17092818000 a>b 1|");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,1709280000,1709290000\nw,a,4,0,0",
             "v a 4 17092800000 17092900000|w a 4 0 0|1 17092818000 a>b 1|");
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,6:00,22:00",
            "requests.csv:2: time \"1709281800\" is a Unix time, but start \"6:00\"");
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,0,86400", "is a Unix time, but end \"86400\"");
    csv_files_write_text(*state, VEHICLES_CSV, VEHICLES "v,a,4,1709280000,1709290000");
    REFUSES(REQUESTS_CSV, TIMED "a,b,8:30",
            "start \"1709280000\" is a Unix time, but time \"8:30\"");
    REFUSES(REQUESTS_CSV, TIMED "a,b,30600",
            "start \"1709280000\" is a Unix time, but time \"30600\"");
}

static void a_time_of_day_needs_one_offset_from_utc(void **state)
{
    csv_files_write_text(*state, REQUESTS_CSV,
                         TIMED "a,b,2024-03-31T00:30+01:00\na,b,2024-03-31T06:10+02:00");
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,6:00,22:00",
            "vehicles.csv:2: start \"6:00\" is ambiguous: the dates have several offsets");
    READS_AS(VEHICLES_CSV, VEHICLES "v,a,4,2024-03-31T06:00+02:00,86400",
             "v a 4 180000 864000|1 18000 a>b 1|2 186000 a>b 1|");
}

static void a_shift_is_not_squeezed_into_a_second(void **state)
{
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,0.25,0.75", "fractions of a day");
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,0.75,1.083333333", "fractions of a day");
    REFUSES(VEHICLES_CSV, VEHICLES "v,a,4,45352.25,45352.75", "day numbers");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(a_date_may_have_its_own_column),
        CSV_TEST(a_date_column_that_says_nothing_new_changes_nothing),
        CSV_TEST(days_are_never_piled_onto_one_unasked),
        CSV_TEST(shifts_breaks_and_bookings_take_the_date_too),
        CSV_TEST(unix_times_need_shifts_in_their_epoch),
        CSV_TEST(a_time_of_day_needs_one_offset_from_utc),
        CSV_TEST(a_shift_is_not_squeezed_into_a_second),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Numbers, times and dates in CSV files. */
#include "lib/csv/number.h"
#include "test/support/csv_files.h"
#include "test/support/sample_graph.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define NOT_A_TIME                                                                                 \
    "is not a time: write seconds (30600), H:MM[:SS] (8:30) or ISO 8601 (2024-03-01T08:30)"

/* Reads one request for each of the times, which have '|' between them. */
static karri_status read_times(csv_files *files, char separator, const char *times)
{
    char table[1000];
    int used = snprintf(table, sizeof table, "id@time@origin@destination\n");
    for (int row = 0; *times; row++) {
        int length = (int)strcspn(times, "|");
        used +=
            snprintf(table + used, sizeof table - used, "%d@\"%.*s\"@a@b\n", row, length, times);
        times += length + (times[length] == '|');
    }
    for (char *at = table; (at = strchr(at, '@'));)
        *at = separator;
    csv_files_write_text(files, REQUESTS_CSV, table);
    return csv_files_read_scenario(files);
}

static void assert_last_time(csv_files *files, char separator, const char *times, karri_time tenths)
{
    if (read_times(files, separator, times) != KARRI_OK)
        fail_msg("%s", files->outcome);
    karri_request request = {.size = sizeof request};
    size_t last = karri_scenario_request_count(files->scenario) - 1;
    assert_int_equal(karri_scenario_get_request(files->scenario, last, &request, NULL, NULL), 0);
    assert_int_equal(request.time, tenths);
}

static void assert_refused(csv_files *files, char separator, const char *times, const char *cause)
{
    assert_int_not_equal(read_times(files, separator, times), KARRI_OK);
    if (!strstr(files->outcome, cause))
        fail_msg("%s", files->outcome);
}

#define READS_AS(times, tenths) assert_last_time(*state, ',', times, tenths)
#define IS_REFUSED(times, cause) assert_refused(*state, ',', times, cause)

static void seconds_round_exactly_with_halves_up(void **state)
{
    READS_AS("0.05", 1);
    READS_AS("0.0499999999999999999999999", 0);
    READS_AS("0.35", 4);
    READS_AS("2.25", 23);
    READS_AS("9.95", 100);
    READS_AS("+.5", 5);
    READS_AS("7.", 70);
    READS_AS("-0.0", 0);
    READS_AS("0000000000000000000000012", 120);
    READS_AS("1,0805E+05", 1080500);
    READS_AS("125e-2", 13);
    READS_AS("1000000000000000000000000e-23", 100);
    READS_AS("1e-99999999999999999999", 0);
    READS_AS("0e99999999999999999999", 0);
    READS_AS("109951162777.6", KARRI_MAX_TIME);
    IS_REFUSED("109951162777.65", "is above the limit of 109951162777 seconds");
    IS_REFUSED("1e99999999999999999999", "is above the limit");
    IS_REFUSED("28,800.5", "leave out thousands separators");
    IS_REFUSED("-0.01", "requests.csv:2: time \"-0.01\" is negative");
    const char *const wrong[] = {".",   "-",   "1e",  "e1",      "0x10",
                                 "nan", "inf", "1 2", "1,234.5", "5s"};
    for (size_t k = 0; k < sizeof wrong / sizeof *wrong; k++)
        IS_REFUSED(wrong[k], NOT_A_TIME);
}

static void doubles_read_back_as_they_were_printed(void **state)
{
    (void)state;
    uint64_t choices = 1;
    for (int trial = 0; trial < 50000; trial++) {
        double value = sample_below(&choices, 360) - 180.0;
        value += sample_below(&choices, UINT32_MAX) / (double)UINT32_MAX;
        char digits[40];
        snprintf(digits, sizeof digits, "%.*e", 4 + trial % 16, value);
        decimal number;
        assert_true(decimal_parse(text_of(digits), &number));
        assert_true(decimal_to_double(number) == strtod(digits, NULL));
    }
}

static void a_mark_that_may_mean_thousands_needs_support(void **state)
{
    assert_last_time(*state, ',', "1.250", 13);
    assert_last_time(*state, ';', "1,250", 13);
    assert_last_time(*state, ';', "1.250|0.125", 13);
    assert_last_time(*state, '\t', "1,250|0,5", 13);
    assert_last_time(*state, '\t', "1234,250", 12343);
    assert_refused(*state, ',', "5|28,800|1,000", "requests.csv:3: time \"28,800\" is ambiguous");
    assert_refused(*state, ';', "28.800", "may separate decimals or thousands");
    assert_refused(*state, '\t', "28.800", "may separate decimals or thousands");
    assert_refused(*state, ';', "28,800|0.5", "may separate decimals or thousands");
}

static void times_of_day(void **state)
{
    READS_AS("8:30", 306000);
    READS_AS("08:30:15", 306150);
    READS_AS("0:00:59,95", 600);
    READS_AS("26:00", 936000);
    READS_AS("100:00:00", 3600000);
    READS_AS("12:05 AM", 3000);
    READS_AS("12:05:00pm", 435000);
    READS_AS("1:00\xe2\x80\xafp.m.", 468000);
    IS_REFUSED("-0:30", "is negative");
    IS_REFUSED("999999999999:00", "is above the limit of 3,484 years");
    const char *const wrong[] = {"8:5",   "8:60",    "8:30:60",  "8:",    ":30",
                                 "8:30:", "12:34.5", "13:00 PM", "8:30Z", "1:02:03:04"};
    for (size_t k = 0; k < sizeof wrong / sizeof *wrong; k++)
        IS_REFUSED(wrong[k], NOT_A_TIME);
}

static void dates_count_from_the_first_midnight(void **state)
{
    const karri_time day = 864000;
    READS_AS("2024-03-01T08:30", 306000);
    READS_AS("2024-03-01 08:30:15.25", 306153);
    READS_AS("20240301T083015", 306150);
    READS_AS("2024/3/1 8:30 PM", 738000);
    READS_AS("2024-03-01T24:00", day);
    READS_AS("2024-03-01|2024-02-28T23:00", 2 * day);
    READS_AS("2100-03-01|2100-02-28", day);
    READS_AS("1970-01-01|2024-01-01", 19723 * day);
    READS_AS("2023-12-31T23:59|2024-01-01T00:01", day + 600);
    READS_AS("2024-03-01T08:30|9:00", 324000);
    IS_REFUSED("2023-02-29", "is not a day of the calendar");
    IS_REFUSED("2024-13-01", "is not a day of the calendar");
    IS_REFUSED("2024-03-01T25:00", NOT_A_TIME);
    IS_REFUSED("2024-", NOT_A_TIME);
    IS_REFUSED("2024-03-01|9999-12-31", "is further from another date than the limit");
}

static void zones_follow_the_first_date(void **state)
{
    READS_AS("2024-03-01T08:30Z", 306000);
    READS_AS("2024-03-01T08:30:00-05:00", 306000);
    READS_AS("2024-03-31T03:00+02|2024-03-31T01:59+0100", 72000);
    READS_AS("2024-03-01T06:00+05:30|2024-03-01 01:00 UTC", 234000);
    IS_REFUSED("2024-03-01T08:30 CET", NOT_A_TIME);
    IS_REFUSED("2024-03-01T08:30Z|2024-03-01T09:00", "it has no time zone, unlike an earlier date");
}

static void ambiguous_dates_are_refused(void **state)
{
    IS_REFUSED("01/02/2024 08:30", "the day or the month may come first");
    IS_REFUSED("1.2.24", "the day or the month may come first");
    IS_REFUSED("1709281800|2024-03-01", "mixes dates with Unix times");
    IS_REFUSED("45352.5|45353.354167", "requests.csv:3: time \"45353.354167\" is ambiguous: the "
                                       "times may be seconds, or a spreadsheet's day numbers");
    READS_AS("45000|45353.354167", 453534);
}

static void the_year_may_come_last_where_there_is_one_reading(void **state)
{
    const karri_time day = 864000;
    READS_AS("01/19/2024 05:00:00 PM", 612000);
    READS_AS("14.03.2024 08:30", 306000);
    READS_AS("5-5-2024, 8:30", 306000);
    READS_AS("01/02/2024|01/13/2024", 11 * day);
    READS_AS("01/02/2024|13/01/2024", 19 * day);
    READS_AS("1/19/24 0:00|2024-01-18", day);
    READS_AS("Mar 1, 2024 8:30 AM|28-Feb-24|2024 February 29", 2 * day + 306000);
    IS_REFUSED("01/02/2024|2024-01-13|03/03/2024",
               "requests.csv:2: time \"01/02/2024\" is ambiguous");
    IS_REFUSED("14.03.24", "or the year");
    IS_REFUSED("01/13/2024|13/01/2024",
               "requests.csv:3: time \"13/01/2024\" has its day and month in another order");
    IS_REFUSED("30/02/2024", "is not a day of the calendar");
    IS_REFUSED("1 13 2024", NOT_A_TIME);
}

static void numbers_that_are_not_seconds_are_refused(void **state)
{
    IS_REFUSED("0.5|0.354166667", "requests.csv:3: time \"0.354166667\" is ambiguous: the times "
                                  "may be seconds, or a spreadsheet's fractions of a day");
    IS_REFUSED("0,3542|0,5729", "fractions of a day");
    IS_REFUSED("0.375|0.5", "fractions of a day");
    IS_REFUSED("0.3541666666666667|6.572916666666667", "fractions of a day");
    IS_REFUSED("45352.354166667|45400.5|45500.760416667|45600", "day numbers");
    IS_REFUSED("2024-03-01|45353.354167", "day numbers");
    IS_REFUSED("8.30|13.45", "hours and minutes");
    IS_REFUSED("0830|1345", "hours and minutes");
    IS_REFUSED("083000", "hours and minutes");
    IS_REFUSED("20240301|20240302", "may be seconds, or dates");
    IS_REFUSED("1709281800000", "write a Unix time in seconds");
    IS_REFUSED("1.70928E+09", "has lost its last digits");
}

static void odd_seconds_are_still_seconds(void **state)
{
    READS_AS("0.354166667|40", 400);
    READS_AS("0.15|0.25|0.35", 4);
    READS_AS("3.141592653|12.7182818284", 127);
    READS_AS("8.30|13.75", 138);
    READS_AS("0830|1375", 13750);
    READS_AS("0030|0045", 450);
    READS_AS("45000.123456789|45100.987654321|45200.5|45300.314159265", 453003);
    READS_AS("5|2e9", 20000000000);
}

static void the_locale_plays_no_part(void **state)
{
    if (!setlocale(LC_ALL, "de_DE.UTF-8") && !setlocale(LC_ALL, "fr_FR.UTF-8"))
        skip();
    csv_files *files = *state;
    csv_files_read_network(files);
    csv_files_try(files, REQUESTS_CSV,
                  "ID,TIME,origin_lat,origin_lon,destination\nr,1.25,52.501,13.4,a");
    assert_non_null(setlocale(LC_ALL, "C"));
    assert_string_equal(files->outcome, "r 13 b>a 1|");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(seconds_round_exactly_with_halves_up),
        CSV_TEST(doubles_read_back_as_they_were_printed),
        CSV_TEST(a_mark_that_may_mean_thousands_needs_support),
        CSV_TEST(times_of_day),
        CSV_TEST(dates_count_from_the_first_midnight),
        CSV_TEST(zones_follow_the_first_date),
        CSV_TEST(ambiguous_dates_are_refused),
        CSV_TEST(the_year_may_come_last_where_there_is_one_reading),
        CSV_TEST(numbers_that_are_not_seconds_are_refused),
        CSV_TEST(odd_seconds_are_still_seconds),
        CSV_TEST(the_locale_plays_no_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The table of new times for single streets, as a scenario hands it out. */
#include "test/support/csv_files.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define HEADER "time,from,to,drive\n"
#define EDGES "from,to,drive,walk\na,b,1,\nb,a,1,\nb,c,1,\nb,c,,9\nb,c,2,\nc,d,,9\n"

/* The table borrows the file of the breaks. */
static karri_status read_table(csv_files *files)
{
    const karri_scenario_options options = {.size = sizeof options,
                                            .edge_times_path = files->paths[BREAKS_CSV]};
    karri_scenario_free(files->scenario);
    return karri_scenario_read(&files->scenario, files->network, NULL, files->paths[REQUESTS_CSV],
                               &options, &files->error);
}

/* The message, or "START EDGE=DRIVE ...|" for each period, with -1 for a closed edge. */
static const char *periods_of(csv_files *files, const char *table)
{
    csv_files_try(files, EDGES_CSV, EDGES);
    csv_files_write_text(files, BREAKS_CSV, table);
    if (read_table(files) != KARRI_OK)
        return files->error.message;
    char *end = files->outcome;
    *end = '\0';
    for (size_t period = 0; period < karri_scenario_period_count(files->scenario); period++) {
        karri_time start = 0, drives[8];
        uint32_t edges[8];
        size_t count = 0;
        assert_int_equal(karri_scenario_get_edge_times(files->scenario, period, &start, edges,
                                                       drives, 8, &count, NULL),
                         KARRI_OK);
        end += snprintf(end, 32, "%" PRId64, start);
        for (size_t k = 0; k < count; k++)
            end += snprintf(end, 32, " %" PRIu32 "=%" PRId64, edges[k],
                            drives[k] == KARRI_NEVER ? -1 : drives[k]);
        end += snprintf(end, 32, "|");
    }
    return files->outcome;
}

static void rows_of_one_time_make_a_period(void **state)
{
    assert_string_equal(periods_of(*state, HEADER), "");
    assert_string_equal(periods_of(*state, HEADER "0,b,a,5\n0,a,b,\n60,a,b,2.5\n0:01,b,a,0\n"),
                        "0 1=50 0=-1|600 0=25 1=0|");
}

static void a_row_is_for_all_roads_between_its_nodes_or_else_opens_a_path(void **state)
{
    assert_string_equal(periods_of(*state, HEADER "0,b,c,7\n0,c,d,8\n"), "0 2=70 4=70 5=80|");
}

static void the_times_are_on_the_clock_of_the_requests(void **state)
{
    csv_files_write_text(*state, REQUESTS_CSV, "time,origin,destination\n2024-03-01T08:00,a,b\n");
    assert_string_equal(
        periods_of(*state, "date," HEADER "2024-03-01,1:00,a,b,1\n2024-03-02,1:00,a,b,2\n"),
        "36000 0=10|900000 0=20|");
    csv_files_write_text(*state, REQUESTS_CSV, "time,origin,destination\n1709281800,a,b\n");
    assert_string_equal(periods_of(*state, HEADER "0,a,b,1\n"), "0 0=10|");
    assert_non_null(strstr(periods_of(*state, HEADER "3600,a,b,1\n"), "is a Unix time, but"));
    assert_non_null(strstr(periods_of(*state, HEADER "0,d,c,1\n"),
                           ":2: no edge of the network leads from \"d\" to \"c\", only the other"));
}

static void a_period_must_exist_and_fit(void **state)
{
    csv_files *files = *state;
    periods_of(files, HEADER "0,b,c,7\n");
    karri_time start = 0, drive = 0;
    uint32_t edge = 0;
    size_t count = 0;
    assert_int_equal(
        karri_scenario_get_edge_times(files->scenario, 0, &start, &edge, &drive, 1, &count, NULL),
        KARRI_ERR_BUFFER);
    assert_int_equal(count, 2);
    assert_int_equal(
        karri_scenario_get_edge_times(files->scenario, 1, &start, NULL, NULL, 0, &count, NULL),
        KARRI_ERR_INVALID);
    assert_int_equal(karri_scenario_period_count(NULL), 0);
}

static void running_out_of_memory_leaks_nothing(void **state)
{
    csv_files *files = *state;
    periods_of(files, HEADER "0,b,c,7\n9,a,b,1\n");
    const size_t blocks = files->memory.live_blocks;
    bool failed = true;
    for (long successes = 0; failed; successes++) {
        failing_allocator_arm(&files->memory, successes, false);
        const karri_status status = read_table(files);
        failed = failing_allocator_disarm(&files->memory);
        assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
    }
    assert_int_equal(files->memory.live_blocks, blocks);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(rows_of_one_time_make_a_period),
        CSV_TEST(a_row_is_for_all_roads_between_its_nodes_or_else_opens_a_path),
        CSV_TEST(the_times_are_on_the_clock_of_the_requests),
        CSV_TEST(a_period_must_exist_and_fit),
        CSV_TEST(running_out_of_memory_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

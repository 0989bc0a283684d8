/* Timetables from files and from arrays: what is read, and what is refused with which words. */
#include "test/support/csv_files.h"
#include "test/support/scene.h"

#include <inttypes.h>
#include <karri/journeys.h>
#include <stdio.h>
#include <string.h>

#define STATIONS "id,node,change,hub\nWest,a,30,1\nEast,c,,\n"
#define CALLS_HEADER "trip,station,arrival,departure\n"

/* NULL takes the file away. */
static void write_file(const csv_files *files, const char *name, const char *text)
{
    char path[300];
    (void)snprintf(path, sizeof path, "%s/%s", files->folder, name);
    FILE *file = text ? fopen(path, "wb") : NULL;
    if (text)
        assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
    else
        (void)remove(path);
}

static void describe(const karri_timetable *timetable, char *out, size_t room)
{
    karri_station station = {.size = sizeof station};
    karri_call call = {.size = sizeof call};
    size_t at = 0;
    for (size_t k = 0; k < karri_timetable_station_count(timetable) &&
                       !karri_timetable_get_station(timetable, k, &station, NULL);
         k++)
        at += (size_t)snprintf(out + at, room - at, "%s %u %" PRId64 " %u|", station.name,
                               station.node, station.change, station.flags);
    for (size_t k = 0; k < karri_timetable_call_count(timetable) &&
                       !karri_timetable_get_call(timetable, k, &call, NULL);
         k++)
        at += (size_t)snprintf(out + at, room - at, "%s %u %" PRId64 "-%" PRId64 " %u|",
                               call.trip_name, call.station, call.arrival, call.departure,
                               call.flags);
}

/* Gives the stations and the calls with times in tenths, or the message without its folder. */
static const char *read_files(csv_files *files, const char *stations, const char *calls)
{
    if (!files->network)
        assert_int_equal(csv_files_read_network(files), KARRI_OK);
    write_file(files, "stations.csv", stations);
    write_file(files, "stop_times.csv", calls);
    karri_timetable *timetable = NULL;
    (void)karri_timetable_read(&timetable, files->network, files->folder, &files->error);
    write_file(files, "stations.csv", NULL);
    write_file(files, "stop_times.csv", NULL);
    if (!timetable)
        return files->error.message;
    describe(timetable, files->outcome, sizeof files->outcome);
    karri_timetable_free(timetable);
    return files->outcome;
}

static void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text, part);
}

static void both_files_are_read_with_their_defaults(void **state)
{
    assert_string_equal(read_files(*state, STATIONS, NULL), "West 0 300 1|East 2 1200 0|");
    assert_string_equal(read_files(*state, STATIONS,
                                   "trip,station,arrival,departure,board,alight\n"
                                   "S1,West,10,20.5,,0\nS1,East,25:00:00,25:00:30,0,\n"),
                        "West 0 300 1|East 2 1200 0|S1 0 100-205 2|S1 1 900000-900300 1|");
}

static void a_fault_is_named_with_its_row(void **state)
{
    static const struct {
        const char *stations, *calls, *row, *cause;
    } cases[] = {
        {"id,node\nWest,a\nEast,z\n", NULL, "stations.csv:3", "\"z\""},
        {"id,node\nWest,a\nWest,b\n", NULL, "stations.csv:3", "id of an earlier station"},
        {"id,node,hub\nWest,c,1\n", NULL, "stations.csv:2", "no one may board or alight"},
        {"id,node,hub\nWest,path,1\n", NULL, "stations.csv:2", "no drivable edge"},
        {"id,node,hub\nWest,a,1\nEast,a,1\n", NULL, "stations.csv:3", "another hub"},
        {STATIONS, CALLS_HEADER "S1,North,1,1\n", "stop_times.csv:2", "\"North\""},
        {STATIONS, CALLS_HEADER "S1,West,2,1\n", "stop_times.csv:2", "times fall"},
        {STATIONS, CALLS_HEADER "S1,West,1,5\nS1,East,4,6\n", "stop_times.csv:3", "times fall"},
        {STATIONS, CALLS_HEADER "S1,West,1,1\nS2,West,1,1\nS1,East,2,2\n", "stop_times.csv:4",
         "stand together"},
        {STATIONS, CALLS_HEADER "S1,West,noon,1\n", "stop_times.csv:2", "neither seconds nor"},
        {STATIONS, CALLS_HEADER "S1,West,0,0\nS2,West,86400001,86400001\n", "stop_times.csv:3",
         "1,000 days"},
        {NULL, CALLS_HEADER, "stations.csv", "No such file"}};
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        const char *message = read_files(*state, cases[k].stations, cases[k].calls);
        assert_holds(message, cases[k].row);
        assert_holds(message, cases[k].cause);
    }
}

static void no_failed_allocation_leaks(void **state)
{
    csv_files *files = *state;
    static const char calls[] = CALLS_HEADER "S1,West,1,1\nS1,East,2,2\n";
    assert_int_equal(csv_files_read_network(files), KARRI_OK);
    const size_t blocks = files->memory.live_blocks;
    long successes = 0;
    for (bool failed = true; failed; successes++) {
        failing_allocator_arm(&files->memory, successes, false);
        const char *outcome = read_files(files, STATIONS, calls);
        failed = failing_allocator_disarm(&files->memory);
        assert_holds(outcome, failed ? "memory" : "S1 1 20-20");
        assert_int_equal(files->memory.live_blocks, blocks);
    }
    assert_true(successes > 10);
}

static void arrays_are_checked_by_element_and_limits_at_once(void **state)
{
    csv_files *files = *state;
    assert_int_equal(csv_files_read_network(files), KARRI_OK);
    const karri_station station = {.size = sizeof station};
    karri_call calls[2] = {{.size = sizeof *calls, .trip_name = "S1"}, {.trip = 2}};
    karri_timetable *made = NULL;
    karri_error *error = &files->error;
    assert_int_equal(karri_timetable_new(&made, files->network, &station, 1, calls, 2, error),
                     KARRI_ERR_INVALID);
    assert_holds(error->message, "calls[1]: trip 2 is out of order");
    assert_int_equal(
        karri_timetable_new(&made, files->network, &station, KARRI_MAX_STATIONS + 1, NULL, 0, NULL),
        KARRI_ERR_LIMIT);
    assert_int_equal(
        karri_timetable_new(&made, files->network, &station, 1, calls, KARRI_MAX_CALLS + 1, NULL),
        KARRI_ERR_LIMIT);
    calls[1] = (karri_call){.trip = 1, .trip_name = "S2"};
    assert_int_equal(karri_timetable_new(&made, files->network, &station, 1, calls, 2, NULL),
                     KARRI_OK);
    uint32_t number = 0;
    assert_int_equal(karri_timetable_find_trip(made, "S2", &number, NULL), KARRI_OK);
    assert_int_equal(number, 1);
    assert_int_equal(karri_timetable_find_trip(made, "s2", &number, NULL), KARRI_ERR_NOT_FOUND);
    karri_timetable_free(made);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(both_files_are_read_with_their_defaults),
        CSV_TEST(a_fault_is_named_with_its_row),
        CSV_TEST(no_failed_allocation_leaks),
        CSV_TEST(arrays_are_checked_by_element_and_limits_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

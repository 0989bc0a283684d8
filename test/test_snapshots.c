/* What a snapshot holds, and what restoring refuses. */
#include "lib/store/bytes.h"
#include "test/support/sample_graph.h"
#include "test/support/stored_town.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const char VERSION_1[] = "test/data/snapshot-1.bin";
static const char VERSION_2[] = "test/data/snapshot-2.bin";
static const char VERSION_3[] = "test/data/snapshot-3.bin";

static void check_state_is(const stored_town *town, blob expected)
{
    blob now = blob_snapshot(town->dispatcher);
    assert_int_equal(now.length, expected.length);
    assert_memory_equal(now.bytes, expected.bytes, now.length);
    free(now.bytes);
}

static karri_status restore(stored_town *town, blob snapshot)
{
    return karri_restore(town->dispatcher, snapshot.bytes, snapshot.length, &town->error);
}

static void check_version_1_vehicles(const stored_town *town)
{
    enum { SIZE = sizeof(karri_vehicle_state) };
    static const karri_id order[] = {11, 12, 13, 10};
    static const karri_vehicle_state expected[] = {
        {SIZE, KARRI_VEHICLE_DRIVING, 0, 15, 0, 0, KARRI_NEVER, 4, 2, 3, .retiring = 0},
        {SIZE, KARRI_VEHICLE_DWELLING, 24, 4, 1300, 0, KARRI_NEVER, 4, 0, 1, .retiring = 1},
        {SIZE, KARRI_VEHICLE_MOVING, 3, 0, 1300, 0, KARRI_NEVER, 4, 0, 0, .retiring = 0},
        {SIZE, KARRI_VEHICLE_IDLE, 12, KARRI_NO_NODE, 9000, 9000, KARRI_NEVER, 4, 0, 0,
         .retiring = 0}};
    karri_id ids[4];
    size_t count = 0;
    assert_int_equal(karri_fleet_vehicles(town->fleet, ids, 4, &count, NULL), KARRI_OK);
    assert_memory_equal(ids, order, sizeof order);
    for (size_t k = 0; k < 4; k++) {
        karri_vehicle_state found = {.size = SIZE};
        assert_int_equal(karri_get_vehicle(town->dispatcher, ids[k], &found, NULL), KARRI_OK);
        if (found.status == KARRI_VEHICLE_DRIVING) /* on any of several shortest paths */
            found.time = found.node = 0;
        assert_int_equal(found.last_reported, KARRI_NO_NODE);
        assert_memory_equal(&found, &expected[k], offsetof(karri_vehicle_state, last_reported));
    }
}

static void check_version_1_rides(const stored_town *town)
{
    enum { SIZE = sizeof(karri_ride) };
    static const karri_ride expected[] = {
        {SIZE, KARRI_RIDE_ABOARD, 101, 11, 1, 20, 0, 2, 900, 3400, 6000, 4050, 2,
         .promised_pickup = 6000, .promised_dropoff = 4050},
        {SIZE, KARRI_RIDE_WAITING, 102, 12, 24, 4, 0, 1, 1300, 2900, 6700, 4300, 2,
         .promised_pickup = 6700, .promised_dropoff = 4300},
        {SIZE, KARRI_RIDE_WAITING, 103, 11, 15, 22, 1, 3, 3000, 4600, 7000, 4600, 2,
         .promised_pickup = 7000, .promised_dropoff = 4600}};
    for (size_t k = 0; k < 3; k++) {
        karri_ride found = {.size = SIZE};
        assert_int_equal(karri_get_ride(town->dispatcher, expected[k].request, &found, NULL),
                         KARRI_OK);
        assert_memory_equal(&found, &expected[k], SIZE);
    }
}

static void version_1_still_opens(void **state)
{
    stored_town *town = *state;
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_1, NULL), KARRI_OK);
    assert_int_equal(karri_now(town->dispatcher), 1200);
    karri_options options = {.size = sizeof options};
    assert_int_equal(karri_get_options(town->dispatcher, &options, NULL), KARRI_OK);
    assert_int_equal(options.flags, KARRI_EVENTS | KARRI_NO_WALK);
    assert_int_equal(options.radius, 1000);
    assert_int_equal(options.alpha, 150);
    assert_int_equal(options.max_walk, KARRI_NEVER);
    check_version_1_vehicles(town);
    check_version_1_rides(town);
    karri_event events[8] = {{.size = sizeof *events}};
    const karri_event boarding = {sizeof boarding, KARRI_EVENT_BOARDED, 900, 11, 101, 1, .load = 2};
    size_t count = 0;
    assert_int_equal(karri_poll_events(town->dispatcher, events, 8, &count, NULL), KARRI_OK);
    assert_int_equal(count, 7);
    assert_memory_equal(&events[4], &boarding, sizeof boarding);
}

static void check_version_2_vehicles(const stored_town *town)
{
    static const uint32_t statuses[] = {KARRI_VEHICLE_DRIVING, KARRI_VEHICLE_MOVING,
                                        KARRI_VEHICLE_ON_BREAK};
    static const uint32_t stops_ahead[] = {2, 3, 1};
    for (size_t k = 0; k < 3; k++) {
        karri_vehicle_state found = {.size = sizeof found};
        assert_int_equal(karri_get_vehicle(town->dispatcher, 21 + k, &found, NULL), KARRI_OK);
        assert_int_equal(found.status, statuses[k]);
        assert_int_equal(found.stops_ahead, stops_ahead[k]);
        assert_int_equal(found.tags, k + 1);
        assert_int_equal(found.capacities[6], 2);
    }
    karri_stop stops[2] = {{.size = sizeof *stops}};
    size_t count = 0;
    assert_int_equal(karri_get_stops(town->dispatcher, 23, stops, 2, &count, NULL), KARRI_OK);
    assert_int_equal(stops[0].break_id, 2);
    assert_int_equal(stops[0].departure, 6500);
    assert_int_equal(stops[1].arrival, 90000);
}

static void check_version_2_rides(const stored_town *town)
{
    enum { SIZE = sizeof(karri_ride) };
    static const karri_ride expected[] = {
        {SIZE, KARRI_RIDE_ABOARD, 201, 21, 0, 4, 0, 1, 600, 9900, 6000, 9900, 1, KARRI_RIDE_LATE,
         6000, 3240, .loads[6] = 2},
        {SIZE, KARRI_RIDE_WAITING, 202, 22, 20, 24, 1, 2, 50000, 51200, 56000, 58000, 3,
         KARRI_RIDE_PINNED, 56000, 58000, .loads[0] = 1}};
    for (size_t k = 0; k < 2; k++) {
        karri_ride found = {.size = SIZE};
        assert_int_equal(karri_get_ride(town->dispatcher, expected[k].request, &found, NULL),
                         KARRI_OK);
        assert_memory_equal(&found, &expected[k], SIZE);
    }
}

/* The file holds what stored_town_play_service() leaves. */
static void version_2_still_opens(void **state)
{
    stored_town *town = *state;
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_2, NULL), KARRI_OK);
    karri_options options = {.size = sizeof options};
    assert_int_equal(karri_get_options(town->dispatcher, &options, NULL), KARRI_OK);
    assert_int_equal(options.max_walk, 100);
    check_version_2_vehicles(town);
    check_version_2_rides(town);
    karri_event events[32] = {{.size = sizeof *events}};
    size_t count = 0;
    assert_int_equal(karri_poll_events(town->dispatcher, events, 32, &count, NULL), KARRI_OK);
    assert_int_equal(events[count - 1].kind, KARRI_EVENT_LATE);
    assert_int_equal(events[count - 1].dropoff_time, 9900);
    /* Ride 202 still has its own terms: no other vehicle may take it. */
    karri_decision rides[1] = {{.size = sizeof *rides}};
    assert_int_equal(karri_remove_vehicle(town->dispatcher, 22, rides, 1, &count, NULL), KARRI_OK);
    assert_int_equal(rides[0].reason, KARRI_REASON_NOT_ALLOWED);
}

static void check_version_3_vehicles(const stored_town *town)
{
    karri_vehicle_state found = {.size = sizeof found};
    assert_int_equal(karri_get_vehicle(town->dispatcher, 33, &found, NULL), KARRI_OK);
    assert_true(found.paused);
    assert_int_equal(karri_get_vehicle(town->dispatcher, 32, &found, NULL), KARRI_OK);
    assert_int_equal(found.last_reported, 20);
    assert_int_equal(found.overdue_since, 301);
    karri_stop stops[3] = {{.size = sizeof *stops}};
    size_t count = 0;
    assert_int_equal(karri_get_stops(town->dispatcher, 32, stops, 3, &count, NULL), KARRI_OK);
    assert_int_equal(stops[2].arrival, 1800);
    assert_int_equal(stops[2].departure, 1870);
}

static void check_version_3_journey(const stored_town *town)
{
    karri_part parts[8] = {{.size = sizeof *parts}};
    size_t count = 0;
    assert_int_equal(karri_get_journey(town->dispatcher, 301, parts, 8, &count, NULL), KARRI_OK);
    const karri_part *ride = parts[0].kind == KARRI_PART_WALK ? &parts[1] : parts;
    assert_int_equal(ride->vehicle, 31);
    assert_int_equal(ride[1].connect_by, 3900);
    assert_int_equal(ride[1].kind, KARRI_PART_TRIP);
    assert_int_equal(ride[1].arrival, 4700);
}

/* Ride 302 has been put off by 300 without a word, so 200 more reach the threshold. */
static void check_version_3_untold_change(const stored_town *town)
{
    karri_event events[16] = {{.size = sizeof *events}};
    size_t count = 0;
    assert_int_equal(karri_poll_events(town->dispatcher, events, 16, &count, NULL), KARRI_OK);
    assert_int_equal(karri_report_position(town->dispatcher, 32, 21, 800, NULL), KARRI_OK);
    assert_int_equal(karri_poll_events(town->dispatcher, events, 16, &count, NULL), KARRI_OK);
    assert_int_equal(count, 1);
    assert_int_equal(events[0].kind, KARRI_EVENT_REPLANNED);
}

static karri_decision quote_on_32(const stored_town *town, karri_time earliest)
{
    const karri_request request = {.size = sizeof request,
                                   .time = 600,
                                   .origin = 21,
                                   .destination = 23,
                                   .flags = KARRI_REQUEST_VEHICLE | KARRI_REQUEST_EARLIEST,
                                   .earliest = earliest,
                                   .vehicle = 32};
    karri_decision quote = {.size = sizeof quote};
    assert_int_equal(karri_quote_request(town->dispatcher, &request, &quote, NULL), KARRI_OK);
    return quote;
}

/* The file holds what stored_town_play_live() leaves. */
static void version_3_still_opens(void **state)
{
    stored_town *town = *state;
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_3, NULL), KARRI_ERR_STALE);
    assert_int_equal(karri_set_timetable(town->dispatcher, town->timetable, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_3, NULL), KARRI_OK);
    check_version_3_vehicles(town);
    check_version_3_journey(town);
    const karri_decision now = quote_on_32(town, 600);
    assert_true(now.pickup_after == 2 || now.dropoff_after == 0); /* not with the private party */
    assert_int_equal(quote_on_32(town, 30000).direct, 2 * now.direct);
    check_version_3_untold_change(town);
}

static void check_run_goes_on_alike(stored_town *town)
{
    karri_event read[2] = {{.size = sizeof *read}};
    size_t count = 0;
    assert_int_equal(karri_poll_events(town->dispatcher, read, 2, &count, NULL), KARRI_OK);
    blob morning = blob_snapshot(town->dispatcher);
    stored_town_exercise(town);
    blob evening = blob_snapshot(town->dispatcher);
    assert_int_equal(restore(town, morning), KARRI_OK);
    check_state_is(town, morning);
    stored_town_exercise(town);
    check_state_is(town, evening);
    assert_int_equal(karri_snapshot_file(town->dispatcher, town->path, NULL), KARRI_OK);
    blob file = blob_read(town->path);
    check_state_is(town, file);
    free(file.bytes);
    free(morning.bytes);
    free(evening.bytes);
}

static void a_restored_run_goes_on_alike(void **state)
{
    stored_town_play(*state);
    check_run_goes_on_alike(*state);
    stored_town_play_service(*state);
    check_run_goes_on_alike(*state);
    stored_town_play_live(*state);
    check_run_goes_on_alike(*state);
}

static void restoring_keeps_the_way_of_searching_and_spoils_quotes(void **state)
{
    stored_town *town = *state;
    karri_options options = {.size = sizeof options};
    assert_int_equal(karri_options_init(&options, NULL), KARRI_OK);
    options.flags = KARRI_PROFILE | KARRI_HARD_WAIT;
    options.kernels = KARRI_KERNELS_SCALAR;
    stored_town_reset(town, &options);
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_1, NULL), KARRI_OK);
    assert_int_equal(karri_get_options(town->dispatcher, &options, NULL), KARRI_OK);
    assert_int_equal(options.flags, KARRI_PROFILE | KARRI_EVENTS | KARRI_NO_WALK);
    assert_int_equal(options.kernels, KARRI_KERNELS_SCALAR);

    const karri_request request = {.size = sizeof request, .time = 1200, .destination = 9};
    karri_decision quote = {.size = sizeof quote};
    assert_int_equal(karri_quote_request(town->dispatcher, &request, &quote, NULL), KARRI_OK);
    assert_int_equal(karri_restore_file(town->dispatcher, VERSION_1, NULL), KARRI_OK);
    assert_int_equal(karri_commit_quote(town->dispatcher, &request, &quote, NULL), KARRI_ERR_STALE);
}

static void a_vehicle_may_stand_where_the_roads_have_closed(void **state)
{
    stored_town *town = *state;
    const karri_vehicle vehicle = {sizeof vehicle, 3, 1, 0, KARRI_NEVER, .capacity = 4};
    assert_int_equal(karri_fleet_add_vehicle(town->fleet, &vehicle, NULL), KARRI_OK);
    karri_network *flooded = sample_network(&(sample_graph){.vertex_count = STORED_NODES}, 1, NULL);
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_build(&ch, flooded, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_switch_ch(town->dispatcher, ch, NULL), KARRI_OK);
    blob stranded = blob_snapshot(town->dispatcher);
    assert_int_equal(restore(town, stranded), KARRI_OK);
    check_state_is(town, stranded);
    free(stranded.bytes);
    stored_town_reset(town, NULL);
    karri_ch_free(ch);
    karri_network_free(flooded);
}

static void a_short_buffer_learns_the_length(void **state)
{
    stored_town *town = *state;
    blob whole = blob_snapshot(town->dispatcher), part = blob_copy(NULL, whole.length - 1);
    size_t length = 0;
    assert_int_equal(karri_snapshot(town->dispatcher, part.bytes, part.length, &length, NULL),
                     KARRI_ERR_BUFFER);
    assert_int_equal(length, whole.length);
    assert_int_equal(part.bytes[0], 0);
    assert_int_equal(karri_snapshot(town->dispatcher, NULL, length, &length, NULL),
                     KARRI_ERR_INVALID);
    while (whole.length-- > 0)
        assert_int_equal(restore(town, whole), KARRI_ERR_FORMAT);
    free(whole.bytes);
    free(part.bytes);
}

/* Where things lie in the vehicles' section of the file of version 1, by docs/formats.md. */
enum { CAPACITY = 8, END = 18, PHASE = 26, FLAGS = 27, TIME = 28, MOVE = 44, NODES = 46 };
enum { RIDERS = 8, ABOARD = 10, DROPOFF = 13, PICKUP_NODE = 15, READY = 19, RIDE = 51 };
enum {
    DRIVER = 12,
    ITS_RIDE = DRIVER + NODES + 4 * 4 + 2,
    DWELLER = ITS_RIDE + 2 * RIDE,
    MOVER = DWELLER + NODES + 2 * 4 + 2 + RIDE,
    IDLER = MOVER + 16 + NODES + 4 + 2
};

static void a_forged_state_is_refused_and_changes_nothing(void **state)
{
    stored_town *town = *state;
    static const struct {
        size_t offset, width;
        uint64_t value;
        const char *reason;
    } forgeries[] = {
        {0, 8, 1300, "lags behind the clock"},
        {0, 8, KARRI_MAX_TIME, "lags behind the clock"},
        {0, 8, KARRI_MAX_TIME + 1, "time is out of range"},
        {DRIVER + CAPACITY, 2, 3, "overloaded"},
        {DRIVER + CAPACITY, 2, 0, "capacity is out of range"},
        {DRIVER + PHASE, 1, 3, "phase is unknown"},
        {DRIVER + NODES, 4, STORED_NODES, "node is out of range"},
        {DRIVER + NODES, 4, STORED_ISLAND, "no road joins"},
        {ITS_RIDE, 8, 102, "id occurs twice"},
        {ITS_RIDE + RIDERS, 2, 0, "party does not fit"},
        {ITS_RIDE + ABOARD, 1, 0, "does not fit its stops"},
        {ITS_RIDE + DROPOFF, 2, 4, "stops are out of order"},
        {ITS_RIDE + DROPOFF, 2, 1, "no one needs a stop"},
        {ITS_RIDE + RIDE + PICKUP_NODE, 4, 16, "does not fit its stops"},
        {ITS_RIDE + RIDE + READY, 8, 1201 + KARRI_MAX_RADIUS, "time is out of range"},
        {DWELLER, 8, 11, "id occurs twice"},
        {DWELLER + TIME, 8, 1201, "time is out of range"},
        {MOVER + PHASE, 1, 1, "time is out of range"},
        {MOVER + MOVE + 12, 4, STORED_ISLAND, "no road joins"},
        {IDLER + END, 8, 8999, "end is out of range"},
        {IDLER + PHASE, 1, 2, "phase does not fit"},
        {IDLER + FLAGS, 1, 1, "phase does not fit"},
    };
    stored_town_play(town);
    stored_town_exercise(town);
    blob before = blob_snapshot(town->dispatcher);
    for (size_t k = 0; k < sizeof forgeries / sizeof *forgeries; k++) {
        blob file = blob_read(VERSION_1);
        store_number(file.bytes + blob_find_section(file, "VEHS") + forgeries[k].offset,
                     forgeries[k].value, forgeries[k].width);
        blob_seal(file);
        if (restore(town, file) != KARRI_ERR_FORMAT ||
            !strstr(town->error.message, forgeries[k].reason))
            fail_msg("forgery %zu: %s", k, town->error.message);
        check_state_is(town, before);
        free(file.bytes);
    }
    free(before.bytes);
}

static void fail_each_allocation(stored_town *town, const char *path)
{
    assert_int_equal(karri_restore_file(town->dispatcher, path, NULL), KARRI_OK);
    blob after = blob_snapshot(town->dispatcher);
    stored_town_exercise(town);
    blob before = blob_snapshot(town->dispatcher);
    for (long successes = 0;; successes++) {
        const size_t live = town->memory.live_blocks;
        failing_allocator_arm(&town->memory, successes, false);
        karri_status status = karri_snapshot_file(town->dispatcher, town->path, NULL);
        if (status == KARRI_OK)
            status = karri_restore_file(town->dispatcher, path, NULL);
        if (!failing_allocator_disarm(&town->memory))
            break;
        if (status == KARRI_OK) { /* it did without memory that only saves time */
            check_state_is(town, after);
            assert_int_equal(restore(town, before), KARRI_OK);
            continue;
        }
        assert_int_equal(status, KARRI_ERR_NOMEM);
        assert_int_equal(town->memory.live_blocks, live);
        check_state_is(town, before);
    }
    check_state_is(town, after);
    free(before.bytes);
    free(after.bytes);
}

static void each_allocation_may_fail_and_changes_nothing(void **state)
{
    fail_each_allocation(*state, VERSION_1);
    fail_each_allocation(*state, VERSION_2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORED_TEST(version_1_still_opens),
        STORED_TEST(version_2_still_opens),
        STORED_TEST(version_3_still_opens),
        STORED_TEST(a_restored_run_goes_on_alike),
        STORED_TEST(restoring_keeps_the_way_of_searching_and_spoils_quotes),
        STORED_TEST(a_vehicle_may_stand_where_the_roads_have_closed),
        STORED_TEST(a_short_buffer_learns_the_length),
        STORED_TEST(a_forged_state_is_refused_and_changes_nothing),
        STORED_TEST(each_allocation_may_fail_and_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

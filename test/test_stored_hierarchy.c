/* Saving and loading a hierarchy. */
#include "lib/store/bytes.h"
#include "lib/store/container.h"
#include "test/support/sample_graph.h"
#include "test/support/stored_town.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const karri_ch_options NO_LABELS = {sizeof NO_LABELS, KARRI_CH_NO_LABELS, 0, 0};
static const karri_ch_options TWO_THREADS = {sizeof TWO_THREADS, 0, 2, 0};

/* Frees the hierarchy. */
static blob save(stored_town *town, karri_ch *ch)
{
    assert_int_equal(karri_ch_save(ch, town->path, NULL), KARRI_OK);
    karri_ch_free(ch);
    return blob_read(town->path);
}

static blob build(stored_town *town, const karri_network *network, const karri_ch_options *options)
{
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_build(&ch, network, options, NULL), KARRI_OK);
    return save(town, ch);
}

static void check_loads_as(stored_town *town, const karri_network *network, blob file,
                           const karri_ch_options *options, blob expected)
{
    blob_write(file, town->path);
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_load(&ch, network, town->path, options, NULL), KARRI_OK);
    blob again = save(town, ch);
    assert_int_equal(again.length, expected.length);
    assert_memory_equal(again.bytes, expected.bytes, again.length);
    free(again.bytes);
}

/* The grid's arrays are longer than the chunks in which a file is read. */
static void loading_gives_what_building_would(void **state)
{
    stored_town *town = *state;
    sample_graph samples[] = {{0}, sample_awkward(1, 150), sample_grid(2, 36, 50)};
    for (size_t k = 0; k < sizeof samples / sizeof *samples; k++) {
        karri_network *network = sample_network(&samples[k], 5, &town->memory.allocator);
        blob full = build(town, network, NULL), lean = build(town, network, &NO_LABELS);
        assert_true(lean.length < full.length);
        check_loads_as(town, network, full, &TWO_THREADS, full);
        check_loads_as(town, network, full, &NO_LABELS, lean);
        check_loads_as(town, network, lean, NULL, full);
        free(full.bytes);
        free(lean.bytes);
        karri_network_free(network);
        sample_free(&samples[k]);
    }
}

/* Large enough for four threads. */
static void any_number_of_threads_builds_the_same(void **state)
{
    stored_town *town = *state;
    sample_graph grid = sample_grid(3, 65, 50);
    karri_network *network = sample_network(&grid, 5, &town->memory.allocator);
    const karri_ch_options many = {.size = sizeof many, .threads = 4};
    blob alone = build(town, network, NULL), shared = build(town, network, &many);
    assert_int_equal(shared.length, alone.length);
    assert_memory_equal(shared.bytes, alone.bytes, alone.length);
    free(alone.bytes);
    free(shared.bytes);
    karri_network_free(network);
    sample_free(&grid);
}

static void unknown_sections_are_skipped_and_missing_ones_rebuilt(void **state)
{
    stored_town *town = *state;
    static const char *const derived[] = {"MARK", "NEAR", "GRID"};
    blob full = build(town, town->network, NULL);
    for (size_t k = 0; k < sizeof derived / sizeof *derived; k++) {
        blob renamed = blob_copy(full.bytes, full.length);
        renamed.bytes[blob_find_section(full, derived[k]) - 8 - TAG_SIZE] = '?';
        blob_seal(renamed);
        check_loads_as(town, town->network, renamed, NULL, full);
        free(renamed.bytes);
    }
    free(full.bytes);
}

static void check_stored_town(const stored_town *town, const char *stored)
{
    karri_ch *ch = NULL;
    karri_query *query = NULL;
    assert_int_equal(karri_ch_load(&ch, town->network, stored, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_query_new(&query, ch, NULL), KARRI_OK);
    for (int from = 0; from < STORED_ISLAND; from++)
        for (int to = 0; to < STORED_ISLAND; to++) {
            const int across = abs(from % STORED_SIDE - to % STORED_SIDE);
            const int along = abs(from / STORED_SIDE - to / STORED_SIDE);
            karri_waypoint path[STORED_NODES] = {{.size = sizeof *path}};
            size_t count = 0;
            karri_time walk = 0;
            assert_int_equal(
                karri_query_path(query, KARRI_DRIVE, from, to, path, STORED_NODES, &count, NULL),
                KARRI_OK);
            assert_int_equal(count, across + along + 1);
            assert_int_equal(path[count - 1].time, 300 * across + 400 * along);
            assert_int_equal(karri_query_time(query, KARRI_WALK, from, to, &walk, NULL), KARRI_OK);
            assert_int_equal(walk, 8 * path[count - 1].time);
        }
    karri_query_free(query);
    karri_ch_free(ch);
}

static void every_version_still_opens(void **state)
{
    check_stored_town(*state, "test/data/hierarchy-1.bin");
    check_stored_town(*state, "test/data/hierarchy-2.bin");
}

/* Folding its two tables must give what building one does. Its labels have more hubs than today's,
 * so they are passed over. */
static void the_table_of_version_1_loads_as_if_rebuilt(void **state)
{
    stored_town *town = *state;
    blob old = blob_read("test/data/hierarchy-1.bin");
    old.bytes[blob_find_section(old, "HUBS") - 8 - TAG_SIZE] = '?';
    blob_seal(old);
    blob bare = blob_copy(old.bytes, old.length);
    bare.bytes[blob_find_section(old, "CELL") - 8 - TAG_SIZE] = '?';
    blob_seal(bare);
    blob_write(bare, town->path);
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_load(&ch, town->network, town->path, NULL, NULL), KARRI_OK);
    blob rebuilt = save(town, ch);
    check_loads_as(town, town->network, old, NULL, rebuilt);
    free(old.bytes);
    free(bare.bytes);
    free(rebuilt.bytes);
}

static void forged_content_is_refused(void **state)
{
    stored_town *town = *state;
    enum { ORDER = 4 * STORED_NODES, OFFSETS = ORDER + 4, ARCS = ORDER + 4 + OFFSETS };
    static const struct {
        const char *tag;
        size_t offset;
        uint32_t value;
        const char *reason;
    } forgeries[] = {
        {"ROAD", 0, STORED_NODES, "rank each vertex once"},
        {"ROAD", ORDER + 8, 1000, "arcs are out of order"},
        {"ROAD", ARCS, 0, "arcs are out of order"},
        {"FOOT", ARCS + 4, 12, "no path of the network"},
        {"FOOT", ARCS + 4, STORED_NODES, "no path of the network"},
        {"MARK", 4, UINT32_MAX, "landmark's distance"},
        {"HUBS", 4, 0, "label is empty"},
        {"HUBS", OFFSETS - 4, 1000000000, "claims more"},
        {"HUBS", OFFSETS + 8, STORED_NODES, "label is out of"},
        {"HUBS", OFFSETS + 12, UINT32_MAX, "label is out of"},
        {"CELL", 0, 16384, "claims more"},
        {"CELL", 8, 64, "cell is out of range"},
    };
    for (size_t k = 0; k < sizeof forgeries / sizeof *forgeries; k++) {
        blob file = blob_read("test/data/hierarchy-1.bin");
        const size_t at = blob_find_section(file, forgeries[k].tag) + forgeries[k].offset;
        store_number(file.bytes + at, forgeries[k].value, 4);
        blob_seal(file);
        blob_write(file, town->path);
        karri_ch *ch = NULL;
        assert_int_equal(karri_ch_load(&ch, town->network, town->path, NULL, &town->error),
                         KARRI_ERR_FORMAT);
        if (!strstr(town->error.message, forgeries[k].reason))
            fail_msg("forgery %zu: %s", k, town->error.message);
        free(file.bytes);
    }
}

/* Each word of the packed labels in turn is made too large for any field. */
static void forged_packed_labels_are_refused(void **state)
{
    stored_town *town = *state;
    const blob whole = build(town, town->network, NULL);
    const size_t first = blob_find_section(whole, "NEAR");
    const size_t end = first + load_number(whole.bytes + first - 8, 8);
    for (size_t at = first; at < end; at += 4) {
        blob file = blob_copy(whole.bytes, whole.length);
        store_number(file.bytes + at, 0x7000f000, 4);
        blob_seal(file);
        blob_write(file, town->path);
        karri_ch *ch = NULL;
        assert_int_equal(karri_ch_load(&ch, town->network, town->path, NULL, NULL),
                         KARRI_ERR_FORMAT);
        free(file.bytes);
    }
    free(whole.bytes);
}

static karri_status build_save_load_query(const stored_town *town, const karri_ch_options *options)
{
    karri_ch *built = NULL, *loaded = NULL;
    karri_query *query = NULL;
    karri_status status = karri_ch_build(&built, town->network, options, NULL);
    if (status == KARRI_OK)
        status = karri_ch_save(built, town->path, NULL);
    if (status == KARRI_OK)
        status = karri_ch_load(&loaded, town->network, town->path, options, NULL);
    if (status == KARRI_OK)
        status = karri_query_new(&query, loaded, NULL);
    karri_query_free(query);
    karri_ch_free(loaded);
    karri_ch_free(built);
    return status;
}

static void each_allocation_from_build_to_query_may_fail(void **state)
{
    stored_town *town = *state;
    const size_t live = town->memory.live_blocks;
    for (uint32_t threads = 1; threads <= 2; threads++) {
        const karri_ch_options options = {.size = sizeof options, .threads = threads};
        bool failed = true;
        for (long successes = 0; failed; successes++) {
            failing_allocator_arm(&town->memory, successes, threads == 2);
            const karri_status status = build_save_load_query(town, &options);
            failed = failing_allocator_disarm(&town->memory);
            assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
            assert_int_equal(town->memory.live_blocks, live);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORED_TEST(loading_gives_what_building_would),
        STORED_TEST(any_number_of_threads_builds_the_same),
        STORED_TEST(unknown_sections_are_skipped_and_missing_ones_rebuilt),
        STORED_TEST(every_version_still_opens),
        STORED_TEST(the_table_of_version_1_loads_as_if_rebuilt),
        STORED_TEST(forged_content_is_refused),
        STORED_TEST(forged_packed_labels_are_refused),
        STORED_TEST(each_allocation_from_build_to_query_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

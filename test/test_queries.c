/* The public calls that build a hierarchy and ask it for times and paths. */
#include "test/support/sample_graph.h"
#include "test/support/stored_town.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static karri_query *new_query(const karri_ch *ch)
{
    karri_query *query = NULL;
    assert_int_equal(karri_query_new(&query, ch, NULL), KARRI_OK);
    return query;
}

static void times_follow_the_mode(void **state)
{
    stored_town *town = *state;
    karri_query *query = new_query(town->ch);
    karri_time time = 0;
    assert_int_equal(karri_query_time(query, KARRI_DRIVE, 0, 24, &time, NULL), KARRI_OK);
    assert_int_equal(time, 4 * 300 + 4 * 400);
    assert_int_equal(karri_query_time(query, KARRI_WALK, 7, 1, &time, NULL), KARRI_OK);
    assert_int_equal(time, 8 * (300 + 400));
    assert_int_equal(karri_query_time(query, KARRI_WALK, 3, STORED_ISLAND, &time, NULL), KARRI_OK);
    assert_int_equal(time, KARRI_NEVER);
    karri_query_free(query);
}

static void a_path_lists_nodes_times_and_meters(void **state)
{
    stored_town *town = *state;
    karri_query *query = new_query(town->ch);
    karri_waypoint path[5] = {{.size = sizeof *path}};
    size_t count = 0;
    assert_int_equal(karri_query_path(query, KARRI_DRIVE, 9, 5, NULL, 0, &count, NULL), KARRI_OK);
    assert_int_equal(count, 5);
    assert_int_equal(karri_query_path(query, KARRI_DRIVE, 9, 5, path, 4, &count, NULL),
                     KARRI_ERR_BUFFER);
    assert_int_equal(path[0].node, 0);
    assert_int_equal(karri_query_path(query, KARRI_WALK, 9, 5, path, 5, &count, NULL), KARRI_OK);
    for (uint32_t k = 0; k < 5; k++) {
        assert_int_equal(path[k].node, 9 - k);
        assert_int_equal(path[k].time, 8 * 300 * k);
        assert_true(path[k].meters == 301.0 * k);
    }
    assert_int_equal(
        karri_query_path(query, KARRI_DRIVE, STORED_ISLAND, STORED_ISLAND, path, 5, &count, NULL),
        KARRI_OK);
    assert_int_equal(count, 1);
    assert_int_equal(
        karri_query_path(query, KARRI_DRIVE, 2, STORED_ISLAND, path, 5, &count, &town->error),
        KARRI_ERR_UNREACHABLE);
    assert_string_equal(town->error.message, "no road leads from node 2 to node 25");
    karri_query_free(query);
}

static void expect_single_times(karri_query *query, karri_mode mode, const karri_node *nodes,
                                size_t rows, size_t columns)
{
    karri_time *times = calloc(rows * columns, sizeof *times);
    assert_int_equal(karri_query_matrix(query, mode, nodes, rows, nodes + 1, columns, times, NULL),
                     KARRI_OK);
    for (size_t k = 0; k < rows * columns; k += 1 + k % 5) {
        karri_time time = -1;
        karri_query_time(query, mode, nodes[k / columns], nodes[1 + k % columns], &time, NULL);
        assert_int_equal(times[k], time);
    }
    free(times);
}

static void expect_listed_meters(karri_query *query, karri_mode mode, karri_node from,
                                 karri_node to)
{
    karri_waypoint path[200] = {{.size = sizeof *path}};
    size_t count = 0;
    double meters = -1;
    const karri_status status = karri_query_path(query, mode, from, to, path, 200, &count, NULL);
    assert_int_equal(karri_query_meters(query, mode, from, to, &meters, NULL), status);
    assert_true(meters == (status == KARRI_OK ? path[count - 1].meters : -1));
}

static void a_matrix_and_a_length_agree_with_single_queries(void **state)
{
    stored_town *town = *state;
    for (uint64_t seed = 1, dice = 0; seed <= 24; seed++) {
        sample_graph streets = sample_awkward(seed, 6 * seed);
        karri_network *network = sample_network(&streets, 3, &town->memory.allocator);
        const karri_ch_options options = {.size = sizeof options, .flags = seed % 2};
        karri_ch *ch = NULL;
        assert_int_equal(karri_ch_build(&ch, network, &options, NULL), KARRI_OK);
        karri_query *query = new_query(ch);
        karri_node nodes[2100];
        for (size_t k = 0; k < 2100; k++)
            nodes[k] = sample_below(&dice, streets.vertex_count);
        for (karri_mode mode = KARRI_DRIVE; mode <= KARRI_WALK; mode++) {
            expect_single_times(query, mode, nodes, 2100, 3);
            expect_single_times(query, mode, nodes, 1 + seed % 7, 530);
            for (size_t k = 0; k < 300; k++)
                expect_listed_meters(query, mode, nodes[k], nodes[k + 1]);
        }
        karri_query_free(query);
        karri_ch_free(ch);
        karri_network_free(network);
        sample_free(&streets);
    }
}

static void a_matrix_survives_running_out_of_memory(void **state)
{
    stored_town *town = *state;
    karri_query *query = new_query(town->ch);
    const karri_node nodes[] = {0, 24, STORED_ISLAND};
    karri_time times[3];
    for (bool failed = true; failed;) {
        failing_allocator_arm(&town->memory, 1, false);
        const karri_status status =
            karri_query_matrix(query, KARRI_DRIVE, nodes, 1, nodes, 3, times, NULL);
        failed = failing_allocator_disarm(&town->memory);
        assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
    }
    assert_memory_equal(times, ((karri_time[]){0, 2800, KARRI_NEVER}), sizeof times);
    karri_query_free(query);
}

static void bad_arguments_are_refused(void **state)
{
    stored_town *town = *state;
    karri_query *query = new_query(town->ch);
    karri_time time = 0;
    assert_int_equal(karri_query_time(query, 2, 0, 1, &time, NULL), KARRI_ERR_INVALID);
    assert_int_not_equal(karri_query_time(query, KARRI_WALK, 0, STORED_NODES, &time, NULL),
                         KARRI_OK);
    assert_int_equal(karri_query_time(query, KARRI_WALK, 0, 1, NULL, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_query_time(NULL, KARRI_WALK, 0, 1, &time, NULL), KARRI_ERR_INVALID);
    const karri_node nodes[] = {0, STORED_NODES};
    assert_int_equal(
        karri_query_matrix(query, KARRI_DRIVE, nodes, 1, nodes, 2, &time, &town->error),
        KARRI_ERR_INVALID);
    assert_non_null(strstr(town->error.message, "to[1]"));
    assert_int_equal(karri_query_matrix(query, KARRI_DRIVE, nodes, 1, NULL, 0, NULL, NULL),
                     KARRI_OK);
    karri_query_free(query);

    karri_ch *ch = town->ch;
    const karri_ch_options unknown = {.size = sizeof unknown, .flags = 2};
    assert_int_equal(karri_ch_build(&ch, town->network, &unknown, NULL), KARRI_ERR_UNSUPPORTED);
    assert_null(ch);
    karri_network *unfinished = NULL;
    assert_int_equal(karri_network_new(&unfinished, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_ch_build(&ch, unfinished, NULL, NULL), KARRI_ERR_STATE);
    karri_network_free(unfinished);
}

static void half_a_year_of_ferries_is_past_the_limit(void **state)
{
    stored_town *town = *state;
    sample_graph ferries = {.vertex_count = 100};
    for (uint32_t port = 1; port < ferries.vertex_count; port++)
        sample_add_street(&ferries, port - 1, port, KARRI_MAX_DURATION);
    karri_network *network = sample_network(&ferries, 1, &town->memory.allocator);
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_build(&ch, network, NULL, &town->error), KARRI_ERR_LIMIT);
    assert_non_null(strstr(town->error.message, "155 days"));
    karri_network_free(network);
    sample_free(&ferries);
}

static blob build_and_save(stored_town *town, const karri_network *network, uint32_t threads)
{
    const karri_ch_options options = {.size = sizeof options, .threads = threads};
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_build(&ch, network, &options, NULL), KARRI_OK);
    assert_int_equal(karri_ch_save(ch, town->path, NULL), KARRI_OK);
    karri_ch_free(ch);
    return blob_read(town->path);
}

/* The allocator here counts without a lock, so it also shows that calls to it never overlap. */
static void several_threads_build_the_same_as_one(void **state)
{
    stored_town *town = *state;
    sample_graph grid = sample_grid(5, 46, 9);
    karri_network *network = sample_network(&grid, 3, &town->memory.allocator);
    blob alone = build_and_save(town, network, 1), together = build_and_save(town, network, 3);
    assert_int_equal(alone.length, together.length);
    assert_memory_equal(alone.bytes, together.bytes, alone.length);
    free(alone.bytes);
    free(together.bytes);
    karri_network_free(network);
    sample_free(&grid);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORED_TEST(times_follow_the_mode),
        STORED_TEST(a_path_lists_nodes_times_and_meters),
        STORED_TEST(a_matrix_and_a_length_agree_with_single_queries),
        STORED_TEST(a_matrix_survives_running_out_of_memory),
        STORED_TEST(bad_arguments_are_refused),
        STORED_TEST(half_a_year_of_ferries_is_past_the_limit),
        STORED_TEST(several_threads_build_the_same_as_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

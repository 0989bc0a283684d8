/* karri_ch_renew: new driving times on the same streets. */
#include "test/support/sample_graph.h"
#include "test/support/stored_town.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

static const karri_ch_options no_labels = {.size = sizeof no_labels, .flags = KARRI_CH_NO_LABELS};

static karri_ch *renewed(const karri_ch *old, const uint32_t *edges, const karri_time *drives,
                         size_t count, const karri_ch_options *options)
{
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_renew(&ch, old, edges, drives, count, options, NULL), KARRI_OK);
    return ch;
}

static karri_time time_between(const karri_ch *ch, karri_mode mode, karri_node from, karri_node to)
{
    karri_query *query = NULL;
    karri_time time = -1;
    assert_int_equal(karri_query_new(&query, ch, NULL), KARRI_OK);
    assert_int_equal(karri_query_time(query, mode, from, to, &time, NULL), KARRI_OK);
    karri_query_free(query);
    return time;
}

/* Each edge takes up to `longest`, or is closed. With `alike`, so does the next, its reverse. */
static void draw_times(karri_time *drives, size_t count, uint64_t *dice, uint32_t longest,
                       bool alike)
{
    for (size_t e = 0; e < count; e++) {
        drives[e] = sample_below(dice, 10) == 0 ? KARRI_NEVER : sample_below(dice, longest + 1);
        if (alike && e % 2 == 1)
            drives[e] = drives[e - 1];
    }
}

static void expect_dijkstra(const karri_ch *ch, const sample_graph *streets,
                            const karri_time *drives, uint32_t source)
{
    const karri_allocator memory = memory_default();
    sample_graph open = {.vertex_count = streets->vertex_count};
    for (size_t e = 0; e < streets->edges.count; e++)
        if (drives[e] != KARRI_NEVER)
            sample_add_edge(&open, streets->edges.items[e].tail, streets->edges.items[e].head,
                            drives[e]);
    graph roads;
    assert_true(graph_build(&roads, &memory, open.vertex_count, open.edges.items, open.edges.count,
                            FORWARD));
    int32_t *distance = sample_distances(&roads, source);
    karri_query *query = NULL;
    assert_int_equal(karri_query_new(&query, ch, NULL), KARRI_OK);
    for (uint32_t node = 0; node < open.vertex_count; node++) {
        karri_time time = -1;
        assert_int_equal(karri_query_time(query, KARRI_DRIVE, source, node, &time, NULL), KARRI_OK);
        assert_int_equal(time, distance[node] < UNREACHED ? distance[node] : KARRI_NEVER);
    }
    karri_query_free(query);
    free(distance);
    graph_free(&roads, &memory);
    sample_free(&open);
}

static void renew_many_times(stored_town *town, sample_graph streets, uint64_t dice, int rounds)
{
    const size_t count = streets.edges.count;
    karri_network *network = sample_network(&streets, 3, &town->memory.allocator);
    karri_time *drives = calloc(count + 1, sizeof *drives);
    karri_ch *ch = NULL;
    assert_int_equal(karri_ch_build(&ch, network, NULL, NULL), KARRI_OK);
    const karri_time walk = time_between(ch, KARRI_WALK, 0, streets.vertex_count - 1);
    for (int round = 0; round < rounds; round++) {
        const karri_ch_options options = {
            .size = sizeof options, .flags = round % 2, .threads = round % 3};
        draw_times(drives, count, &dice, round % 5 == 0 ? 2 : 900, round % 4 == 0);
        karri_ch *old = ch;
        ch = renewed(old, NULL, drives, count, &options);
        karri_ch_free(old);
        expect_dijkstra(ch, &streets, drives, sample_below(&dice, streets.vertex_count));
    }
    assert_int_equal(time_between(ch, KARRI_WALK, 0, streets.vertex_count - 1), walk);
    karri_ch_free(ch);
    karri_network_free(network);
    sample_free(&streets);
    free(drives);
}

static void distances_are_dijkstras_after_every_renewal(void **state)
{
    renew_many_times(*state, sample_grid(1, 14, 60), 1, 100);
    renew_many_times(*state, sample_mesh(1, 38, 2), 1, 2);
    for (uint64_t seed = 1; seed <= 30; seed++)
        renew_many_times(*state, sample_awkward(seed, 5 * seed), seed, 6);
}

static void a_hundred_renewals_take_no_more_memory_than_one(void **state)
{
    stored_town *town = *state;
    const size_t count = karri_network_edge_count(town->network);
    karri_time *drives = calloc(count, sizeof *drives);
    karri_ch *ch = renewed(town->ch, NULL, drives, count, NULL);
    size_t first_bytes = 0;
    for (uint64_t round = 0; round <= 100; round++) {
        uint64_t dice = round % 100;
        draw_times(drives, count, &dice, 900, false);
        karri_ch *old = ch;
        ch = renewed(old, NULL, drives, count, NULL);
        karri_ch_free(old);
        first_bytes = round == 0 ? town->memory.live_bytes : first_bytes;
    }
    assert_int_equal(town->memory.live_bytes, first_bytes);
    karri_ch_free(ch);
    free(drives);
}

/* The edges that end at a node of the stored town. Returns how many there are. */
static size_t edges_into(const stored_town *town, karri_node node, uint32_t *edges)
{
    size_t count = 0;
    for (uint32_t e = 0; e < karri_network_edge_count(town->network); e++) {
        karri_edge edge = {.size = sizeof edge};
        assert_int_equal(karri_network_get_edge(town->network, e, &edge, NULL), KARRI_OK);
        if (edge.to == node)
            edges[count++] = e;
    }
    return count;
}

static karri_decision ask(stored_town *town, karri_id id, karri_node destination)
{
    const karri_request request = {.size = sizeof request,
                                   .id = id,
                                   .origin = 1,
                                   .destination = destination,
                                   .flags = KARRI_REQUEST_NO_WALK | KARRI_REQUEST_RADIUS};
    karri_decision decision = {.size = sizeof decision};
    assert_int_equal(karri_insert_request(town->dispatcher, &request, &decision, NULL), KARRI_OK);
    return decision;
}

static void a_street_closes_and_opens_under_a_dispatcher(void **state)
{
    stored_town *town = *state;
    const karri_vehicle van = {.size = sizeof van, .capacity = 4, .end = KARRI_NEVER};
    assert_int_equal(karri_fleet_add_vehicle(town->fleet, &van, NULL), KARRI_OK);
    uint32_t edges[4];
    assert_int_equal(edges_into(town, 4, edges), 2);
    karri_ch *closed =
        renewed(town->ch, edges, (karri_time[]){KARRI_NEVER, KARRI_NEVER}, 2, &no_labels);
    karri_ch *open = renewed(closed, edges, (karri_time[]){7, 7}, 2, NULL);

    assert_int_equal(karri_switch_ch(town->dispatcher, closed, NULL), KARRI_OK);
    assert_int_equal(ask(town, 1, 4).outcome, KARRI_OUTCOME_REJECTED);
    assert_int_equal(karri_switch_ch(town->dispatcher, open, NULL), KARRI_OK);
    const karri_decision ride = ask(town, 2, 4);
    assert_int_equal(ride.dropoff_time - ride.pickup_time, 2 * 300 + 7);
    assert_int_equal(karri_switch_ch(town->dispatcher, closed, NULL), KARRI_ERR_UNREACHABLE);
    karri_ch_free(closed);

    karri_options in_force = {.size = sizeof in_force};
    assert_int_equal(karri_get_options(town->dispatcher, &in_force, NULL), KARRI_OK);
    assert_int_equal(in_force.method, KARRI_METHOD_KARRI);
    assert_int_equal(karri_switch_ch(town->dispatcher, town->ch, NULL), KARRI_OK);
    assert_int_equal(karri_get_options(town->dispatcher, &in_force, NULL), KARRI_OK);
    assert_int_equal(in_force.method, KARRI_METHOD_LABELS);
    karri_ch_free(open);
}

/* Such as in a service that starts again after a crash, with the times of the hour. */
static void what_is_stored_fits_a_network_with_the_same_times(void **state)
{
    stored_town *town = *state;
    const size_t count = karri_network_edge_count(town->network);
    karri_time *drives = calloc(count, sizeof *drives);
    for (size_t e = 0; e < count; e++) {
        karri_edge edge = {.size = sizeof edge};
        assert_int_equal(karri_network_get_edge(town->network, e, &edge, NULL), KARRI_OK);
        drives[e] = edge.drive + 50;
    }
    karri_ch *ch = renewed(town->ch, NULL, drives, count, NULL), *loaded = NULL;
    karri_network *built = NULL;
    assert_int_equal(karri_network_new(&built, NULL, NULL), KARRI_OK);
    for (karri_node node = 0; node < STORED_NODES; node++) {
        karri_place place = {.size = sizeof place};
        assert_int_equal(karri_network_get_node(town->network, node, &place, NULL), KARRI_OK);
        place.flags &= KARRI_NODE_NO_STOP;
        assert_int_equal(karri_network_add_node(built, &place, NULL, NULL), KARRI_OK);
    }
    for (size_t e = 0; e < count; e++) {
        karri_edge edge = {.size = sizeof edge};
        assert_int_equal(karri_network_get_edge(town->network, e, &edge, NULL), KARRI_OK);
        edge.drive = drives[e];
        assert_int_equal(karri_network_add_edge(built, &edge, NULL), KARRI_OK);
    }
    assert_int_equal(karri_network_finish(built, NULL), KARRI_OK);
    assert_int_equal(karri_ch_save(ch, town->path, NULL), KARRI_OK);
    assert_int_equal(karri_ch_load(&loaded, town->network, town->path, NULL, NULL),
                     KARRI_ERR_STALE);
    assert_int_equal(karri_ch_load(&loaded, built, town->path, NULL, NULL), KARRI_OK);
    assert_int_equal(time_between(loaded, KARRI_DRIVE, 0, 4), 4 * 350);

    karri_fleet *fleet = NULL;
    karri_dispatcher *dispatcher = NULL;
    const karri_vehicle van = {.size = sizeof van, .capacity = 4};
    assert_int_equal(karri_fleet_new(&fleet, town->network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_dispatcher_new(&dispatcher, ch, fleet, NULL, NULL), KARRI_OK);
    karri_dispatcher_free(dispatcher);
    karri_ch_free(ch);
    assert_int_equal(karri_fleet_add_vehicle(fleet, &van, NULL), KARRI_OK);
    karri_fleet_free(fleet);
    karri_ch_free(loaded);
    karri_network_free(built);
    free(drives);
}

static void expect_refusal(stored_town *town, const uint32_t *edges, const karri_time *drives,
                           size_t count, karri_status status, const char *words)
{
    karri_ch *ch = town->ch;
    assert_int_equal(karri_ch_renew(&ch, town->ch, edges, drives, count, NULL, &town->error),
                     status);
    assert_null(ch);
    assert_non_null(strstr(town->error.message, words));
}

static void bad_times_are_refused_by_their_index(void **state)
{
    const uint32_t edges[] = {0, 1, 9999};
    const karri_time drives[] = {5, 5, 5};
    expect_refusal(*state, NULL, drives, 3, KARRI_ERR_INVALID, "there are 3 driving times");
    expect_refusal(*state, edges, drives, 3, KARRI_ERR_INVALID, "edges[2] is edge 9999");
    expect_refusal(*state, edges, NULL, 2, KARRI_ERR_INVALID, "`drives` is NULL");
    expect_refusal(*state, edges, (karri_time[]){5, -1}, 2, KARRI_ERR_INVALID, "drives[1]");
    expect_refusal(*state, edges, (karri_time[]){KARRI_MAX_DURATION + 1}, 1, KARRI_ERR_LIMIT,
                   "drives[0]");
}

static void running_out_of_memory_leaks_nothing(void **state)
{
    stored_town *town = *state;
    const size_t before = town->memory.live_blocks;
    for (long successes = 0;; successes++) {
        karri_ch *ch = NULL;
        failing_allocator_arm(&town->memory, successes, false);
        const karri_status status =
            karri_ch_renew(&ch, town->ch, (uint32_t[]){0}, (karri_time[]){9}, 1, NULL, NULL);
        const bool failed = failing_allocator_disarm(&town->memory);
        assert_int_equal(status, failed ? KARRI_ERR_NOMEM : KARRI_OK);
        karri_ch_free(ch);
        assert_int_equal(town->memory.live_blocks, before);
        if (!failed)
            break;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        STORED_TEST(distances_are_dijkstras_after_every_renewal),
        STORED_TEST(a_hundred_renewals_take_no_more_memory_than_one),
        STORED_TEST(a_street_closes_and_opens_under_a_dispatcher),
        STORED_TEST(what_is_stored_fits_a_network_with_the_same_times),
        STORED_TEST(bad_times_are_refused_by_their_index),
        STORED_TEST(running_out_of_memory_leaks_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

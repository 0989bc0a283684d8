/* Building a network call by call, and what finishing it derives. */
#include "lib/network/network.h"
#include "test/support/failing_allocator.h"

#include <stdio.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { NODES = 7, EDGES = 8 };

static const karri_place PLACES[NODES] = {
    {sizeof(karri_place), 0, 52.52, 13.405, "Alexanderplatz"},
    {sizeof(karri_place), KARRI_NODE_NO_STOP, 52.521, 13.405, "b"},
    {sizeof(karri_place), 0, -33.8688, 151.2093, NULL},
    {sizeof(karri_place), 0, 52.52, 13.405, ""},
    {sizeof(karri_place), 0, 40.7128, -74.006, "M\xc3\xbcnzplatz"},
    {sizeof(karri_place), 0, -90, -180, NULL},
    {sizeof(karri_place), 0, 52.5199999, 13.4050001, "12345678"}};

static const karri_edge LINKS[EDGES] = {
    {sizeof(karri_edge), 0, 1, 0, 90, 800, 500},
    {sizeof(karri_edge), 0, 1, 0, 70, 900, 300},
    {sizeof(karri_edge), 0, 1, 0, 70, KARRI_NEVER, 200},
    {sizeof(karri_edge), 1, 0, 0, 0, KARRI_NEVER, 0},
    {sizeof(karri_edge), 2, 2, 0, 5, 5, 0},
    {sizeof(karri_edge), 3, 0, 0, KARRI_NEVER, KARRI_MAX_DURATION, 1},
    {sizeof(karri_edge), 4, 5, 0, KARRI_NEVER, KARRI_NEVER, 0},
    {sizeof(karri_edge), 6, 0, 0, 1, 1, 0}};

static karri_error error = {.size = sizeof error};

static void assert_fails(karri_status status, karri_status expected, const char *message)
{
    assert_int_equal(status, expected);
    assert_string_equal(error.message, message);
}

static karri_network *start(const karri_place *places, const karri_edge *edges)
{
    karri_network *network = NULL;
    assert_int_equal(karri_network_new(&network, NULL, NULL), KARRI_OK);
    for (karri_node k = 0, node = 0; k < NODES; k++) {
        assert_int_equal(karri_network_add_node(network, &places[k], &node, NULL), KARRI_OK);
        assert_int_equal(node, k);
    }
    for (size_t k = 0; k < EDGES; k++)
        assert_int_equal(karri_network_add_edge(network, &edges[k], NULL), KARRI_OK);
    return network;
}

static karri_network *build(const karri_place *places, const karri_edge *edges)
{
    karri_network *network = start(places, edges);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    return network;
}

static void reads_back_what_was_added_with_flags(void **state)
{
    (void)state;
    enum { ROAD = KARRI_NODE_ON_ROAD, MEETING = ROAD | KARRI_NODE_MEETING_POINT };
    /* Node 2 is on the road by its loop alone. */
    const uint32_t flags[NODES] = {MEETING, ROAD | KARRI_NODE_NO_STOP, MEETING, 0, 0, 0, MEETING};
    karri_network *network = build(PLACES, LINKS);
    assert_int_equal(karri_network_node_count(network), NODES);
    assert_int_equal(karri_network_edge_count(network), EDGES);
    for (karri_node node = 0; node < NODES; node++) {
        karri_place place = {.size = sizeof place};
        assert_int_equal(karri_network_get_node(network, node, &place, NULL), KARRI_OK);
        assert_int_equal(place.flags, flags[node]);
        assert_true(place.latitude == PLACES[node].latitude);
        assert_true(place.longitude == PLACES[node].longitude);
        assert_string_equal(place.name ? place.name : "-",
                            PLACES[node].name ? PLACES[node].name : "-");
    }
    for (size_t k = 0; k < EDGES; k++) {
        karri_edge edge = {.size = sizeof edge};
        assert_int_equal(karri_network_get_edge(network, k, &edge, NULL), KARRI_OK);
        assert_memory_equal(&edge, &LINKS[k], sizeof edge);
    }
    karri_network_free(network);
}

static void assert_arc(const karri_network *network, karri_mode mode, karri_node from,
                       karri_node to, int32_t length, float meters)
{
    const graph *pair = network->graphs[mode];
    uint32_t tail = network->vertex_of[from], head = network->vertex_of[to];
    uint32_t a = graph_find_arc(&pair[FORWARD], tail, head);
    assert_int_equal(pair[FORWARD].arcs[a].length, length);
    assert_int_equal(pair[BACKWARD].arcs[graph_find_arc(&pair[BACKWARD], head, tail)].length,
                     length);
    assert_float_equal(network->meters[mode][a], meters, 0.001);
}

static void an_arc_is_the_quickest_of_its_edges(void **state)
{
    (void)state;
    karri_network *network = build(PLACES, LINKS);
    assert_arc(network, KARRI_DRIVE, 0, 1, 70, 200);
    assert_arc(network, KARRI_WALK, 0, 1, 800, 500);
    assert_arc(network, KARRI_DRIVE, 1, 0, 0, 111.195F);
    assert_int_equal(network->graphs[KARRI_DRIVE][FORWARD].first[NODES], 3);
    assert_int_equal(network->graphs[KARRI_WALK][FORWARD].first[NODES], 3);
    karri_network_free(network);
}

/* Users' stored files depend on these values. They must be the same everywhere, and for ever. */
static void vertex_order_and_fingerprints_are_pinned(void **state)
{
    (void)state;
    const karri_node order[NODES] = {5, 1, 6, 0, 3, 4, 2};
    karri_network *network = build(PLACES, LINKS);
    assert_memory_equal(network->node_of, order, sizeof order);
    for (uint32_t v = 0; v < NODES; v++)
        assert_int_equal(network->vertex_of[order[v]], v);
    assert_int_equal(network->node_fingerprint, UINT64_C(0xec71700b375a5751));
    assert_int_equal(network->fingerprint, UINT64_C(0x67465420be1cde));
    karri_network_free(network);
}

static void fingerprints_change_with_what_they_cover(void **state)
{
    (void)state;
    enum { FIRST_OF_EDGES = 3, FIRST_UNCOVERED = 7, CHANGES = 9 };
    karri_network *original = build(PLACES, LINKS);
    for (int change = 0; change < CHANGES; change++) {
        karri_place places[NODES];
        karri_edge edges[EDGES];
        memcpy(places, PLACES, sizeof places);
        for (size_t k = 0; k < EDGES; k++)
            edges[k] = LINKS[change == 8 ? EDGES - 1 - k : k];
        places[0].latitude += change == 0 ? 1e-7 : 0;
        places[0].longitude += change == 1 ? 1e-7 : 0;
        places[3].name = change == 2 ? NULL : "";
        places[0].flags = change == 3 ? KARRI_NODE_NO_STOP : 0;
        edges[0].drive += change == 4;
        edges[0].walk += change == 5;
        edges[0].to += change == 6;
        edges[0].meters += change == 7;
        karri_network *changed = build(places, edges);
        assert_int_equal(changed->node_fingerprint == original->node_fingerprint,
                         change >= FIRST_OF_EDGES);
        assert_int_equal(changed->fingerprint == original->fingerprint, change >= FIRST_UNCOVERED);
        karri_network_free(changed);
    }
    karri_network_free(original);
}

static void names_are_found_and_never_move(void **state)
{
    (void)state;
    enum { COUNT = 20000 };
    karri_network *network = start(PLACES, LINKS);
    karri_place first = {.size = sizeof first};
    assert_int_equal(karri_network_get_node(network, 0, &first, NULL), KARRI_OK);
    char name[40];
    karri_node node = 0;
    for (int k = 0; k < 2 * COUNT; k++) {
        snprintf(name, sizeof name, "%0*d", 1 + k % 20, k % COUNT);
        karri_place place = {.size = sizeof place, .name = name};
        assert_int_equal(karri_network_add_node(network, &place, NULL, NULL),
                         k < COUNT ? KARRI_OK : KARRI_ERR_DUPLICATE);
        assert_int_equal(karri_network_find_node(network, name, &node, NULL), KARRI_OK);
        assert_int_equal(node, NODES + k % COUNT);
    }
    assert_string_equal(first.name, "Alexanderplatz");
    assert_fails(karri_network_find_node(network, "Alexanderplat", &node, &error),
                 KARRI_ERR_NOT_FOUND, "no node is named \"Alexanderplat\"");
    karri_network_free(network);
}

static void bad_nodes_and_edges_change_nothing(void **state)
{
    (void)state;
    char long_name[KARRI_MAX_NAME + 2] = {0};
    memset(long_name, 'x', KARRI_MAX_NAME + 1);
    karri_network *network = start(PLACES, LINKS);
#define ADD(kind, ...) karri_network_add_##kind(network, __VA_ARGS__, &error)
#define ADD_NODE(...) ADD(node, &(karri_place){.size = sizeof(karri_place), __VA_ARGS__}, NULL)
#define ADD_EDGE(...) ADD(edge, &(karri_edge){.size = sizeof(karri_edge), __VA_ARGS__})
    assert_fails(ADD_NODE(.latitude = NAN), KARRI_ERR_INVALID,
                 "the latitude must be from -90 to 90 degrees");
    assert_fails(ADD_NODE(.longitude = -180.1), KARRI_ERR_INVALID,
                 "the longitude must be from -180 to 180 degrees");
    assert_fails(ADD_NODE(.name = "b"), KARRI_ERR_DUPLICATE, "there is a node named \"b\" already");
    assert_fails(ADD_NODE(.name = long_name), KARRI_ERR_LIMIT,
                 "a node's name has at most 1024 bytes");
    assert_int_equal(ADD_NODE(.flags = 8), KARRI_ERR_UNSUPPORTED);
    assert_fails(ADD_EDGE(.to = NODES), KARRI_ERR_INVALID,
                 "edge.to is node 7, but the network has 7 nodes");
    assert_fails(ADD_EDGE(.drive = -1), KARRI_ERR_INVALID,
                 "edge.drive is -1, and must be at least 0");
    assert_int_equal(ADD_EDGE(.walk = KARRI_MAX_DURATION + 1), KARRI_ERR_LIMIT);
    assert_int_equal(ADD_EDGE(.meters = NAN), KARRI_ERR_INVALID);
    assert_int_equal(ADD_EDGE(.reserved = 1), KARRI_ERR_UNSUPPORTED);
    assert_int_equal(ADD(edge, NULL), KARRI_ERR_INVALID);
    assert_int_equal(karri_network_node_count(network), NODES);
    assert_int_equal(karri_network_edge_count(network), EDGES);
    assert_int_equal(ADD_NODE(.name = long_name + 1), KARRI_OK);
    karri_network_free(network);
}

static void calls_out_of_order_are_refused(void **state)
{
    (void)state;
    karri_network *network = start(PLACES, LINKS);
    karri_node node = 0;
    assert_int_equal(karri_network_nearest(network, 0, 0, KARRI_NEAREST_NODE, &node, NULL, NULL),
                     KARRI_ERR_STATE);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_ERR_STATE);
    assert_int_equal(karri_network_add_node(network, &PLACES[2], NULL, NULL), KARRI_ERR_STATE);
    assert_int_equal(karri_network_add_edge(network, &LINKS[0], NULL), KARRI_ERR_STATE);
    karri_network_free(network);
    karri_network_free(NULL);
}

static karri_status take_step(karri_network **network, size_t step, failing_allocator *memory)
{
    if (step == 0)
        return karri_network_new(network, &memory->allocator, NULL);
    if (step <= NODES)
        return karri_network_add_node(*network, &PLACES[step - 1], NULL, NULL);
    if (step <= NODES + EDGES)
        return karri_network_add_edge(*network, &LINKS[step - 1 - NODES], NULL);
    return karri_network_finish(*network, NULL);
}

static void each_failed_allocation_can_be_retried(void **state)
{
    (void)state;
    karri_network *undisturbed = build(PLACES, LINKS);
    for (long successes = 0, failures = 1; failures > 0; successes++) {
        failing_allocator memory;
        failing_allocator_init(&memory);
        failing_allocator_arm(&memory, successes, false);
        karri_network *network = NULL;
        failures = 0;
        for (size_t step = 0; step < NODES + EDGES + 2; step++) {
            karri_status status = take_step(&network, step, &memory);
            failures += status == KARRI_ERR_NOMEM;
            if (status == KARRI_ERR_NOMEM)
                status = take_step(&network, step, &memory);
            assert_int_equal(status, KARRI_OK);
        }
        assert_int_equal(failures, failing_allocator_disarm(&memory));
        assert_int_equal(network->fingerprint, undisturbed->fingerprint);
        karri_network_free(network);
        assert_int_equal(memory.live_blocks, 0);
    }
    karri_network_free(undisturbed);
}

static void arrays_give_what_single_calls_do(void **state)
{
    (void)state;
    /* As from a later version, and with the size set in the first element alone. */
    struct {
        karri_edge edge;
        uint64_t unknown;
    } wide[EDGES] = {0};
    for (size_t k = 0; k < EDGES; k++) {
        wide[k].edge = LINKS[k];
        wide[k].edge.size = k == 0 ? sizeof *wide : 0;
    }
    karri_network *network = NULL, *single = build(PLACES, LINKS);
    assert_int_equal(karri_network_new(&network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_network_add_nodes(network, NULL, 0, NULL), KARRI_OK);
    assert_int_equal(karri_network_add_nodes(network, NULL, 1, NULL), KARRI_ERR_INVALID);
    assert_fails(karri_network_add_edges(network, LINKS, EDGES, &error), KARRI_ERR_INVALID,
                 "edges[0]: edge.from is node 0, but the network has 0 nodes");
    assert_int_equal(karri_network_add_nodes(network, PLACES, NODES, NULL), KARRI_OK);
    wide[EDGES - 1].unknown = 1;
    assert_int_equal(karri_network_add_edges(network, &wide->edge, EDGES, NULL),
                     KARRI_ERR_UNSUPPORTED);
    assert_int_equal(karri_network_add_edges(network, &wide->edge, EDGES - 1, NULL), KARRI_OK);
    assert_int_equal(karri_network_add_edges(network, &LINKS[EDGES - 1], 1, NULL), KARRI_OK);
    assert_int_equal(karri_network_finish(network, NULL), KARRI_OK);
    assert_int_equal(network->fingerprint, single->fingerprint);
    assert_int_equal(karri_network_add_nodes(network, PLACES, 0, NULL), KARRI_ERR_STATE);
    karri_network_free(network);
    karri_network_free(single);
}

static void a_refused_array_leaves_no_name_behind(void **state)
{
    (void)state;
    enum { COUNT = 3000, KEPT = 1000 };
    static char names[COUNT][24];
    static karri_place places[COUNT];
    for (int k = 0; k < COUNT; k++) {
        snprintf(names[k], sizeof names[k], k % 2 ? "%d" : "a long name, %d", k % (COUNT - 2));
        places[k] = (karri_place){.size = sizeof *places, .name = k == KEPT ? NULL : names[k]};
    }
    karri_network *network = NULL;
    assert_int_equal(karri_network_new(&network, NULL, NULL), KARRI_OK);
    assert_int_equal(karri_network_add_nodes(network, places, KEPT, NULL), KARRI_OK);
    assert_fails(karri_network_add_nodes(network, places + KEPT, COUNT - KEPT, &error),
                 KARRI_ERR_DUPLICATE,
                 "places[1998]: there is a node named \"a long name, 0\" already");
    assert_int_equal(karri_network_node_count(network), KEPT);
    for (karri_node k = 0; k < COUNT - 2; k++) {
        karri_node node = KARRI_NO_NODE;
        (void)karri_network_find_node(network, names[k], &node, NULL);
        assert_int_equal(node, k < KEPT ? k : KARRI_NO_NODE);
    }
    assert_int_equal(karri_network_add_nodes(network, places + KEPT, COUNT - KEPT - 2, NULL),
                     KARRI_OK);
    karri_network_free(network);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_back_what_was_added_with_flags),
        cmocka_unit_test(an_arc_is_the_quickest_of_its_edges),
        cmocka_unit_test(vertex_order_and_fingerprints_are_pinned),
        cmocka_unit_test(fingerprints_change_with_what_they_cover),
        cmocka_unit_test(names_are_found_and_never_move),
        cmocka_unit_test(bad_nodes_and_edges_change_nothing),
        cmocka_unit_test(calls_out_of_order_are_refused),
        cmocka_unit_test(each_failed_allocation_can_be_retried),
        cmocka_unit_test(arrays_give_what_single_calls_do),
        cmocka_unit_test(a_refused_array_leaves_no_name_behind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

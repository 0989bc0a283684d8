/* Finds the main roads. The library names one of their nodes; the others are those that can both
 * reach it and be reached from it. */
#include "roads.h"

#include "fail.h"

#include <stdlib.h>

#define NO_ARC UINT32_MAX

typedef enum direction { ALONG_EDGES, AGAINST_EDGES } direction;

typedef struct arc {
    karri_node head;
    uint32_t next; /* from the same node */
} arc;

/* The drivable edges, as a linked list for each node. */
typedef struct graph {
    uint32_t *first;
    arc *arcs;
} graph;

static karri_place node_at(const karri_network *network, karri_node node)
{
    karri_place place = {.size = sizeof place};
    check(karri_network_get_node(network, node, &place, &last_error));
    return place;
}

static karri_edge edge_at(const karri_network *network, size_t index)
{
    karri_edge edge = {.size = sizeof edge};
    check(karri_network_get_edge(network, index, &edge, &last_error));
    return edge;
}

karri_node nearest_main_road(const karri_network *network, karri_node node)
{
    karri_place place = node_at(network, node);
    karri_node road = KARRI_NO_NODE;
    karri_status status = karri_network_nearest(network, place.latitude, place.longitude,
                                                KARRI_NEAREST_ROAD, &road, NULL, &last_error);
    if (status == KARRI_ERR_NOT_FOUND)
        return KARRI_NO_NODE;
    check(status);
    return road;
}

static graph list_roads(const karri_network *network, direction way)
{
    size_t nodes = karri_network_node_count(network), edges = karri_network_edge_count(network);
    graph roads = {allocate(nodes, sizeof *roads.first), allocate(edges, sizeof *roads.arcs)};
    for (size_t node = 0; node < nodes; node++)
        roads.first[node] = NO_ARC;
    for (uint32_t i = 0; i < edges; i++) {
        karri_edge edge = edge_at(network, i);
        if (edge.drive == KARRI_NEVER)
            continue;
        karri_node tail = way == ALONG_EDGES ? edge.from : edge.to;
        roads.arcs[i] = (arc){way == ALONG_EDGES ? edge.to : edge.from, roads.first[tail]};
        roads.first[tail] = i;
    }
    return roads;
}

static bool *search_from_main_roads(const karri_network *network, direction way)
{
    size_t nodes = karri_network_node_count(network);
    bool *reached = allocate(nodes, sizeof *reached);
    karri_node start = nodes ? nearest_main_road(network, 0) : KARRI_NO_NODE;
    if (start == KARRI_NO_NODE)
        return reached;
    graph roads = list_roads(network, way);
    karri_node *queue = allocate(nodes, sizeof *queue);
    queue[0] = start;
    reached[start] = true;
    for (size_t next = 0, count = 1; next < count; next++) {
        for (uint32_t i = roads.first[queue[next]]; i != NO_ARC; i = roads.arcs[i].next) {
            karri_node head = roads.arcs[i].head;
            if (!reached[head])
                queue[count++] = head;
            reached[head] = true;
        }
    }
    free(queue);
    free(roads.arcs);
    free(roads.first);
    return reached;
}

bool *find_ways_back(const karri_network *network)
{
    return search_from_main_roads(network, AGAINST_EDGES);
}

karri_network *keep_stops_on_main_roads(karri_network *network)
{
    bool *way_there = search_from_main_roads(network, ALONG_EDGES);
    bool *way_back = find_ways_back(network);
    karri_network *copy = NULL;
    check(karri_network_new(&copy, NULL, &last_error));
    for (karri_node node = 0; node < karri_network_node_count(network); node++) {
        karri_place place = node_at(network, node);
        bool is_side_road =
            place.flags & KARRI_NODE_ON_ROAD && !(way_there[node] && way_back[node]);
        place.flags = is_side_road ? KARRI_NODE_NO_STOP : place.flags & KARRI_NODE_NO_STOP;
        check(karri_network_add_node(copy, &place, NULL, &last_error));
    }
    for (size_t i = 0; i < karri_network_edge_count(network); i++) {
        karri_edge edge = edge_at(network, i);
        check(karri_network_add_edge(copy, &edge, &last_error));
    }
    free(way_back);
    free(way_there);
    karri_network_free(network);
    check(karri_network_finish(copy, &last_error));
    return copy;
}

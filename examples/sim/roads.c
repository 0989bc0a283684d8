/* Finds the main roads of each island, by Kosaraju's algorithm for strongly connected components.
 */
#include "roads.h"

#include "fail.h"

#include <math.h>
#include <string.h>

#define NO_ARC UINT32_MAX

enum { ALONG = 1, AGAINST = 2 };

typedef struct arc {
    karri_node head;
    uint32_t next; /* from the same node */
    int way;       /* ALONG or AGAINST its edge */
} arc;

/* The drivable edges, both ways, as a linked list for each node. */
typedef struct graph {
    size_t nodes;
    uint32_t *first;
    arc *arcs;
    karri_node *queue; /* room for a search */
} graph;

karri_place node_at(const karri_network *network, karri_node node)
{
    karri_place place = {.size = sizeof place};
    check(karri_network_get_node(network, node, &place, &last_error));
    return place;
}

karri_edge edge_at(const karri_network *network, size_t index)
{
    karri_edge edge = {.size = sizeof edge};
    check(karri_network_get_edge(network, index, &edge, &last_error));
    return edge;
}

/* A list of NO_ARC, which is also KARRI_NO_NODE. */
static uint32_t *unset_list(size_t count)
{
    return memset(allocate(count, sizeof(uint32_t)), 0xff, count * sizeof(uint32_t));
}

static graph list_roads(const karri_network *network)
{
    size_t nodes = karri_network_node_count(network), edges = karri_network_edge_count(network);
    graph roads = {nodes, unset_list(nodes), allocate(2 * edges, sizeof(arc)), unset_list(nodes)};
    for (uint32_t i = 0, count = 0; i < edges; i++) {
        karri_edge edge = edge_at(network, i);
        if (edge.drive == KARRI_NEVER)
            continue;
        roads.arcs[count] = (arc){edge.to, roads.first[edge.from], ALONG};
        roads.first[edge.from] = count++;
        roads.arcs[count] = (arc){edge.from, roads.first[edge.to], AGAINST};
        roads.first[edge.to] = count++;
    }
    return roads;
}

/* The nodes in the order in which a depth-first search along the edges leaves them. For free(). */
static karri_node *list_postorder(const graph *roads)
{
    karri_node *order = unset_list(roads->nodes), *stack = roads->queue;
    uint32_t *next = memcpy(unset_list(roads->nodes), roads->first, roads->nodes * sizeof *next);
    bool *seen = allocate(roads->nodes, sizeof *seen);
    for (karri_node root = 0, left = 0; root < roads->nodes; root++) {
        size_t depth = !seen[root];
        stack[0] = root;
        while (depth > 0) {
            karri_node node = stack[depth - 1];
            seen[node] = true;
            if (next[node] == NO_ARC) {
                order[left++] = stack[--depth];
                continue;
            }
            arc road = roads->arcs[next[node]];
            next[node] = road.next;
            if (road.way == ALONG && !seen[road.head])
                stack[depth++] = road.head;
        }
    }
    free(seen);
    free(next);
    return order;
}

/* Spreads the labels of the first `count` nodes of the queue, breadth first, to the nodes that have
 * none. Gives the new length of the queue. */
static uint32_t spread(const graph *roads, uint32_t count, int ways, karri_node *labels)
{
    for (uint32_t next = 0; next < count; next++) {
        karri_node node = roads->queue[next];
        for (uint32_t i = roads->first[node]; i != NO_ARC; i = roads->arcs[i].next) {
            arc road = roads->arcs[i];
            if (road.way & ways && labels[road.head] == KARRI_NO_NODE) {
                labels[road.head] = labels[node];
                roads->queue[count++] = road.head;
            }
        }
    }
    return count;
}

/* Labels with `root` all that it reaches, unless it has a label. Gives the number of those nodes.
 */
static uint32_t claim(const graph *roads, karri_node root, int ways, karri_node *labels)
{
    if (labels[root] != KARRI_NO_NODE)
        return 0;
    labels[root] = roads->queue[0] = root;
    return spread(roads, 1, ways, labels);
}

/* Of an island's equally large components, the one with the least node wins, as in the library. */
static void mark_main_roads(const graph *roads, road_node *survey)
{
    size_t nodes = roads->nodes;
    karri_node *order = list_postorder(roads), *component = unset_list(nodes);
    karri_node *island = unset_list(nodes), *largest = unset_list(nodes);
    uint32_t *size = allocate(nodes, sizeof *size);
    for (size_t i = nodes; i-- > 0;)
        size[order[i]] = claim(roads, order[i], AGAINST, component);
    for (karri_node node = 0; node < nodes; node++) {
        if (claim(roads, node, ALONG | AGAINST, island) ||
            size[component[node]] > size[largest[island[node]]])
            largest[island[node]] = component[node];
    }
    for (karri_node node = 0; node < nodes; node++)
        survey[node].is_main = component[node] == largest[island[node]];
    free(size);
    free(largest);
    free(island);
    free(component);
    free(order);
}

/* For each node, the node of the main roads from which a search reaches it first. For free(). */
static karri_node *search_from_main_roads(const graph *roads, const road_node *survey, int ways)
{
    karri_node *labels = unset_list(roads->nodes);
    uint32_t count = 0;
    for (karri_node node = 0; node < roads->nodes; node++)
        if (survey[node].is_main)
            labels[node] = roads->queue[count++] = node;
    spread(roads, count, ways, labels);
    return labels;
}

road_node *survey_roads(const karri_network *network)
{
    graph roads = list_roads(network);
    road_node *survey = allocate(roads.nodes, sizeof *survey);
    mark_main_roads(&roads, survey);
    karri_node *way_back = search_from_main_roads(&roads, survey, AGAINST);
    karri_node *closest = search_from_main_roads(&roads, survey, ALONG | AGAINST);
    for (karri_node node = 0; node < roads.nodes; node++)
        survey[node].refuge = way_back[node] != KARRI_NO_NODE ? node : closest[node];
    free(closest);
    free(way_back);
    free(roads.queue);
    free(roads.arcs);
    free(roads.first);
    return survey;
}

static bool has_stop_in_dead_end(const karri_network *network, const road_node *roads)
{
    for (karri_node node = 0; node < karri_network_node_count(network); node++)
        if (!roads[node].is_main && node_at(network, node).flags & KARRI_NODE_MEETING_POINT)
            return true;
    return false;
}

karri_network *adapt_network(karri_network *network, const road_node *roads, double stretch)
{
    if (stretch == 1 && !(roads && has_stop_in_dead_end(network, roads)))
        return network;
    karri_network *copy = NULL;
    check(karri_network_new(&copy, NULL, &last_error));
    for (karri_node node = 0; node < karri_network_node_count(network); node++) {
        karri_place place = node_at(network, node);
        place.flags &= ~(uint32_t)(KARRI_NODE_ON_ROAD | KARRI_NODE_MEETING_POINT);
        place.flags |= !roads || roads[node].is_main ? 0 : KARRI_NODE_NO_STOP;
        check(karri_network_add_node(copy, &place, NULL, &last_error));
    }
    for (size_t i = 0; i < karri_network_edge_count(network); i++) {
        karri_edge edge = edge_at(network, i);
        if (edge.walk != KARRI_NEVER)
            edge.walk = llround(fmin(stretch * (double)edge.walk, KARRI_MAX_DURATION));
        check(karri_network_add_edge(copy, &edge, &last_error));
    }
    karri_network_free(network);
    check(karri_network_finish(copy, &last_error));
    return copy;
}

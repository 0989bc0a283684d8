/* Finishing a network: its flags, graphs and fingerprints. */
#include "ch/base/invariant.h"
#include "lib/base/errors.h"
#include "lib/network/hash.h"
#include "lib/network/network.h"
#include "lib/network/order.h"

#include <string.h>

static bool set_flags(karri_network *network)
{
    uint8_t *flags = memory_zeroed(&network->memory, network->node_count, sizeof *flags);
    if (!flags)
        return false;
    for (size_t e = 0; e < network->edges.count; e++) {
        const network_edge *edge = &network->edges.items[e];
        if (edge->length[KARRI_DRIVE] != CLOSED) {
            flags[network->vertex_of[edge->from]] = KARRI_NODE_ON_ROAD;
            flags[network->vertex_of[edge->to]] = KARRI_NODE_ON_ROAD;
        }
    }
    for (uint32_t v = 0; v < network->node_count; v++) {
        if (network->nodes.items[network->node_of[v]].no_stop)
            flags[v] |= KARRI_NODE_NO_STOP;
        else if (flags[v] & KARRI_NODE_ON_ROAD)
            flags[v] |= KARRI_NODE_MEETING_POINT;
    }
    network->flags = flags;
    return true;
}

/* False for an edge that no shortest path of this mode can use. */
static bool graph_edge_of(const karri_network *network, size_t index, karri_mode mode,
                          graph_edge *out)
{
    const network_edge *edge = &network->edges.items[index];
    *out = (graph_edge){network->vertex_of[edge->from], network->vertex_of[edge->to],
                        edge->length[mode]};
    return out->length != CLOSED && out->tail != out->head;
}

static bool build_graphs(karri_network *network, karri_mode mode)
{
    const karri_allocator *memory = &network->memory;
    graph_edge *edges = memory_allocate(memory, network->edges.count, sizeof *edges);
    if (!edges)
        return false;
    size_t count = 0;
    for (size_t e = 0; e < network->edges.count; e++)
        count += graph_edge_of(network, e, mode, &edges[count]);
    graph *pair = network->graphs[mode];
    bool built = graph_build(&pair[FORWARD], memory, network->node_count, edges, count, FORWARD) &&
                 graph_build(&pair[BACKWARD], memory, network->node_count, edges, count, BACKWARD);
    if (built && mode == KARRI_WALK)
        network->walks_both_ways = graph_equals(&pair[FORWARD], &pair[BACKWARD]);
    memory_release(memory, edges);
    return built;
}

/* An arc stands for the quickest of its parallel edges, and of those for the shortest. */
static bool measure_arcs(karri_network *network, karri_mode mode)
{
    const graph *forward = &network->graphs[mode][FORWARD];
    const point *points = network->nearest.points;
    uint32_t arc_count = forward->first[network->node_count];
    float *meters = memory_allocate(&network->memory, arc_count, sizeof *meters);
    if (!meters)
        return false;
    for (uint32_t a = 0; a < arc_count; a++)
        meters[a] = INFINITY;
    for (size_t e = 0; e < network->edges.count; e++) {
        graph_edge edge;
        if (!graph_edge_of(network, e, mode, &edge))
            continue;
        double length = network->edges.items[e].meters;
        if (length == 0)
            length = meters_of_chord(chord_between(&points[edge.tail], &points[edge.head]));
        uint32_t a = graph_find_arc(forward, edge.tail, edge.head);
        INVARIANT(a < arc_count && forward->arcs[a].length <= edge.length);
        if (forward->arcs[a].length == edge.length)
            meters[a] = MIN(meters[a], (float)length);
    }
    network->meters[mode] = meters;
    return true;
}

static uint64_t word_of(uint32_t low, uint32_t high)
{
    return (uint64_t)high << 32 | low;
}

/* Fingerprints are stored in users' files, so their definition must never change. Each is a chain
 * of hash_word() calls. (a, b) is the word with a in its low half and b in its high half.
 *
 * The nodes' chain starts from 0 and takes their count. Then, for each node in order: its grid
 * position (north, east); its name's length plus one, or 0 for no name; and the name's bytes. The
 * vertex order follows from these. */
static uint64_t fingerprint_nodes(const karri_network *network)
{
    uint64_t hash = hash_word(0, network->node_count);
    for (karri_node node = 0; node < network->node_count; node++) {
        grid_position where = grid_position_of(network->nodes.items[node].where);
        const char *name = network->names.text.items[node];
        size_t length = name ? strlen(name) : 0;
        hash = hash_word(hash, word_of(where.north, where.east));
        hash = hash_text(hash_word(hash, name ? length + 1 : 0), name, length);
    }
    return hash;
}

/* The network's chain goes on from there with the number of each node that allows no stop, then the
 * count of edges, then the sum modulo 2^64 of one chain for each edge: from 0, (from, to) and
 * (drive, walk), with 2^32 - 1 for a closed mode. So the edges' order and meters play no part. */
static uint64_t fingerprint_network(const karri_network *network)
{
    uint64_t hash = network->node_fingerprint, sum = 0;
    for (karri_node node = 0; node < network->node_count; node++)
        if (network->nodes.items[node].no_stop)
            hash = hash_word(hash, node);
    for (size_t e = 0; e < network->edges.count; e++) {
        const network_edge *edge = &network->edges.items[e];
        sum += hash_word(
            hash_word(0, word_of(edge->from, edge->to)),
            word_of((uint32_t)edge->length[KARRI_DRIVE], (uint32_t)edge->length[KARRI_WALK]));
    }
    return hash_word(hash_word(hash, network->edges.count), sum);
}

static void release_graphs(karri_network *network, karri_mode mode)
{
    graph_free(&network->graphs[mode][FORWARD], &network->memory);
    graph_free(&network->graphs[mode][BACKWARD], &network->memory);
    memory_release(&network->memory, network->meters[mode]);
    network->meters[mode] = NULL;
}

void network_release_indexes(karri_network *network)
{
    const karri_allocator *memory = &network->memory;
    release_graphs(network, KARRI_DRIVE);
    memory_release(memory, network->flags);
    network->flags = NULL;
    if (network->original)
        return;
    release_graphs(network, KARRI_WALK);
    nearest_free(&network->nearest, memory);
    memory_release(memory, network->vertex_of);
    memory_release(memory, network->node_of);
    network->vertex_of = network->node_of = NULL;
}

/* What a copy with other driving times has of its own. */
static bool index_roads(karri_network *network)
{
    return set_flags(network) && build_graphs(network, KARRI_DRIVE);
}

static bool index_all(karri_network *network)
{
    network->node_fingerprint = fingerprint_nodes(network);
    return order_vertices(network) && index_roads(network) && build_graphs(network, KARRI_WALK) &&
           nearest_build(network) && measure_arcs(network, KARRI_WALK);
}

karri_status network_finish(karri_network *network, karri_error *error)
{
    INVARIANT(!network->finished);
    network->finished = (network->original ? index_roads(network) : index_all(network)) &&
                        measure_arcs(network, KARRI_DRIVE);
    if (!network->finished) {
        network_release_indexes(network);
        return FAIL_NOMEM(error);
    }
    network->fingerprint = fingerprint_network(network);
    return KARRI_OK;
}

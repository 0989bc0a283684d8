/* The network handle.
 *
 * Hosts know a place by its `node` number. Inside the library it has a `vertex` number, chosen so
 * that near places are near in memory. That order depends on the nodes alone, not on the edges, so
 * routes carry over to a network with other travel times. */
#ifndef LIB_NETWORK_NETWORK_H
#define LIB_NETWORK_NETWORK_H

#include "ch/graph.h"
#include "lib/network/names.h"
#include "lib/network/nearest.h"

/* The length of an edge for a mode that may not use it. */
#define CLOSED (-1)

/* Far above any edge, and low enough that the sum of any path's lengths stays finite. */
#define MAX_EDGE_METERS 1000000000

typedef struct network_node {
    coordinates where;
    bool no_stop;
} network_node;

typedef struct network_edge {
    karri_node from, to;
    int32_t length[2]; /* the travel time in tenths of a second, or CLOSED; by karri_mode */
    double meters;
} network_edge;

struct karri_network {
    karri_allocator memory;
    uint32_t node_count;
    bool finished;

    /* As they were added: */
    ARRAY(network_node) nodes;
    ARRAY(network_edge) edges;
    name_table names;     /* of each node */
    name_table unread[2]; /* the headings of its files that were not read: nodes, then edges */

    /* Set when it is finished: */
    uint32_t *vertex_of;       /* each node */
    karri_node *node_of;       /* each vertex */
    uint8_t *flags;            /* KARRI_NODE_ of each vertex */
    graph graphs[2][2];        /* by karri_mode, then direction */
    bool walks_both_ways;      /* the two graphs for walking are the same */
    float *meters[2];          /* by karri_mode: of each arc of the FORWARD graph */
    uint64_t node_fingerprint; /* of the nodes' count, names and coordinates */
    uint64_t fingerprint;      /* of that and all else that a decision depends on */
    nearest_index nearest;

    /* NULL, but in a copy with other driving times: the host's network. The copy owns only its
     * edges, its flags, and its graphs and meters for driving. */
    const karri_network *original;
};

/* The host's network, which outlives all copies of it. */
static inline const karri_network *network_streets(const karri_network *network)
{
    return network->original ? network->original : network;
}

/* An empty network, or NULL if memory runs out. */
karri_network *network_new(const karri_allocator *memory);
void network_free(karri_network *network);

/* Checks a host's time for an edge, and turns it into a length. */
karri_status network_length_of(karri_time time, const char *name, int32_t *length,
                               karri_error *error);

/* Append what the caller has checked, to a network that is not finished. `name` may be NULL.
 * Errors: LIMIT, NOMEM, DUPLICATE. */
karri_status network_push_node(karri_network *network, network_node node, const char *name,
                               size_t name_length, karri_error *error);
karri_status network_push_edge(karri_network *network, network_edge edge, karri_error *error);

/* Takes back the nodes and edges that were added since there were this many. */
void network_truncate(karri_network *network, uint32_t node_count, size_t edge_count);

/* Builds the indexes, and makes the network read-only. If memory runs out it stays as it was. */
karri_status network_finish(karri_network *network, karri_error *error);

/* Copies a finished network, or such a copy. Set its edges' driving times, and then finish it.
 * NULL if memory runs out. */
karri_network *network_copy_streets(const karri_network *network);

/* Releases what network_finish() builds, however far it got. */
void network_release_indexes(karri_network *network);

/* Return KARRI_OK or fail with a message; `role` names the argument, such as "origin". */
karri_status network_check_finished(const karri_network *network, karri_error *error);
karri_status network_check_node(const karri_network *network, karri_node node, const char *role,
                                karri_error *error);
karri_status network_check_on_road(const karri_network *network, karri_node node, const char *role,
                                   karri_error *error);

#endif

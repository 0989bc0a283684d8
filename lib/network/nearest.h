/* Finding the node of a kind that is nearest to some coordinates.
 *
 * The vertex order keeps near places together, so runs of it have small bounding boxes, and a
 * complete binary tree of those needs no sorting of its own. Each box also knows its least node of
 * each kind. A search thus skips boxes with none, and settles a tie for the node added first
 * without visiting all that are equally near. */
#ifndef LIB_NETWORK_NEAREST_H
#define LIB_NETWORK_NEAREST_H

#include "lib/network/globe.h"

#include <karri/karri.h>
#include <stdbool.h>

enum { NEAREST_KINDS = KARRI_NEAREST_MEETING_POINT + 1 }; /* those of karri_nearest */

typedef struct nearest_box {
    point low, high;
    karri_node first[NEAREST_KINDS]; /* the least node inside of each kind, or KARRI_NO_NODE */
} nearest_box;

typedef struct nearest_index {
    point *points;      /* of each vertex */
    uint8_t *kinds;     /* of each vertex: bit k is set if it is of kind k */
    nearest_box *boxes; /* the root is 1, and the children of k are 2k and 2k + 1 */
    uint32_t leaf_count;
} nearest_index;

static inline bool nearest_is_of_kind(const nearest_index *index, uint32_t vertex, int kind)
{
    return index->kinds[vertex] >> kind & 1;
}

/* Needs the vertex order, the flags and the graphs. On failure it can still be freed. */
bool nearest_build(karri_network *network);
void nearest_free(nearest_index *index, const karri_allocator *memory);

/* The nearest node of a kind and its distance, or KARRI_NO_NODE if none is within `max_meters`. */
karri_node nearest_find(const karri_network *network, coordinates where, int kind,
                        double max_meters, double *meters);

/* Meters to add to a vertex's distance: at least 0, and INFINITY to rule it out. */
typedef double nearest_handicap(const void *context, uint32_t vertex, double meters);

/* Of the nodes within `max_meters`, the one that is nearest once each has its handicap, or
 * KARRI_NO_NODE. *meters is its true distance, or 0. */
karri_node nearest_with_handicap(const karri_network *network, coordinates where, double max_meters,
                                 nearest_handicap *handicap, const void *context, double *meters);

#endif

/* Finding the nearest node: a binary tree of bounding boxes over runs of the vertex order. */
#ifndef LIB_NETWORK_NEAREST_H
#define LIB_NETWORK_NEAREST_H

#include "lib/network/globe.h"

#include <karri/karri.h>
#include <stdbool.h>

enum { NEAREST_KINDS = KARRI_NEAREST_MEETING_POINT + 1 };

typedef struct nearest_box {
    point low, high;
    karri_node first[NEAREST_KINDS]; /* the least node inside of each kind, or KARRI_NO_NODE */
} nearest_box;

typedef struct nearest_index {
    point *points;      /* of each vertex */
    uint8_t *kind;      /* of each vertex: the strictest karri_nearest that it meets */
    nearest_box *boxes; /* the root is 1, and the children of k are 2k and 2k + 1 */
    uint32_t leaf_count;
} nearest_index;

/* Needs the vertex order, the flags and the road graphs. On failure it can still be freed. */
bool nearest_build(karri_network *network);
void nearest_free(nearest_index *index, const karri_allocator *memory);

/* The nearest node of a kind and its distance, or KARRI_NO_NODE if none is within `max_meters`. */
karri_node nearest_find(const karri_network *network, coordinates where, karri_nearest kind,
                        double max_meters, double *meters);

#endif

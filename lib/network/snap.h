/* Where a rider sets out from, or ends up, who is known only by coordinates.
 *
 * The rider walks the straight line to a node, and the footpaths from there to a stop. Of the nodes
 * with a stop in reach, the one with the shortest such way is taken, but the straight line counts
 * three times in that choice: nothing says that it crosses no river and no fence. */
#ifndef LIB_NETWORK_SNAP_H
#define LIB_NETWORK_SNAP_H

#include "lib/network/network.h"

/* The *stops* are the meeting points that a vehicle can drive to and back from: those of the main
 * roads, and those around a depot elsewhere, as on an island. Empty when zeroed. */
typedef struct stop_walks {
    bool *is_stop;    /* of each vertex */
    int32_t *walk[2]; /* of each vertex: FORWARD from its nearest stop, and BACKWARD to it */
    bool any_stop;
} stop_walks;

/* False if memory runs out; it can then still be freed. O(edges log nodes). */
bool stop_walks_build(stop_walks *self, const karri_network *network, const karri_node *depots,
                      size_t depot_count);
void stop_walks_free(stop_walks *self, const karri_allocator *memory);

typedef struct snap_terms {
    direction way;     /* BACKWARD for an origin, FORWARD for a destination */
    karri_time radius; /* what is left of it for the straight line and the footpaths */
    double speed;      /* meters a second */
    double max_meters; /* of the straight line */
} snap_terms;

/* The node and the length of the straight line, or KARRI_NO_NODE. Where no node has a stop in
 * reach, it is the nearest from which one can walk at all: the rider may still go all the way on
 * foot. */
karri_node snap_rider(const karri_network *network, const stop_walks *stops, coordinates where,
                      snap_terms terms, double *meters);

static inline karri_time walk_of_meters(double meters, double speed)
{
    return llround(meters / speed * KARRI_SECOND);
}

#endif

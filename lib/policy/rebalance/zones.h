/* Rebalancing sees the network as zones, each much smaller than the area that a vehicle can reach
 * within a rider's wait. They depend only on the host's own network and on that drive. So they
 * outlast new driving times on the same streets, and keeping them changes no move. */
#ifndef LIB_POLICY_REBALANCE_ZONES_H
#define LIB_POLICY_REBALANCE_ZONES_H

#include "lib/network/network.h"

#define MINUTE (60 * KARRI_SECOND)
#define HOUR (60 * MINUTE)

#define NO_ZONE UINT32_MAX

typedef struct zone_map {
    const karri_allocator *memory;
    const karri_network *streets;
    uint32_t count;
    uint32_t *centers; /* vertices; drives from and to a zone are measured from and to its center */
    /* Of each vertex. One off the roads has the zone of a road that it can walk to, or NO_ZONE. */
    uint32_t *zone_of;
    uint32_t main_vertex; /* one on the main roads, or NO_VERTEX */
    graph neighbors[2];   /* by direction: about the length of the drive from a zone to the next */
    /* Those links in an order in which one pass over them finds nearly shortest paths. */
    ARRAY(graph_edge) sweep;
} zone_map;

/* Zones have the length `radius`, or `wide_radius` in a network that would have thousands.
 * False if memory runs out; `self` can be freed either way. */
bool zone_map_init(zone_map *self, const karri_allocator *memory, const karri_network *streets,
                   int32_t radius, int32_t wide_radius);
void zone_map_free(zone_map *self);

#endif

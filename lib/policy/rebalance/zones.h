/* Rebalancing sees the network as zones, each much smaller than the area that a vehicle can reach
 * within a rider's wait. They depend only on the network and on that drive, so keeping them from
 * call to call changes no move. */
#ifndef LIB_POLICY_REBALANCE_ZONES_H
#define LIB_POLICY_REBALANCE_ZONES_H

#include "lib/hierarchy/prepared.h"

#define MINUTE (60 * KARRI_SECOND)
#define HOUR (60 * MINUTE)

#define NO_ZONE UINT32_MAX

enum { FULL_STRENGTH = 16 };

/* A zone that a vehicle can serve from another, and how well: from 1 to FULL_STRENGTH. */
typedef struct served_zone {
    uint32_t zone;
    int32_t strength;
} served_zone;

typedef struct zone {
    size_t first_served;
    uint32_t served_count;
    uint32_t center; /* a vertex; drives from and to the zone are measured from and to it */
    bool on_main_roads;
} zone;

typedef struct zone_map {
    const karri_allocator *memory;
    ARRAY(zone) zones;
    ARRAY(served_zone) served;
    /* Of each vertex. One off the roads has the zone of a road that it can walk to, or NO_ZONE. */
    uint32_t *zone_of;
    graph neighbors[2]; /* by direction: about the time that it takes from a zone to the next */
} zone_map;

/* `approach` is the longest drive to a rider. NULL if memory runs out. */
zone_map *zone_map_new(const karri_allocator *memory, const karri_network *network, ch_query *road,
                       int32_t approach);
void zone_map_free(zone_map *self);

#endif

/* The last-stop buckets. An entry's key is the drive from a vehicle's last stop up to the hub. A
 * vehicle always has an entry at that stop's own rank, which is all that Dijkstra searches read. */
#ifndef LIB_METHODS_PAPER_LAST_STOP_BUCKETS_H
#define LIB_METHODS_PAPER_LAST_STOP_BUCKETS_H

#include "lib/methods/paper/buckets.h"

/* Saves a scan from reading the route. */
typedef struct route_end {
    karri_time departure;
    uint32_t vertex;
    bool entered;
} route_end;

typedef struct last_stop_buckets {
    buckets entries;       /* owned by slots */
    ARRAY(route_end) ends; /* by slot */
    bool at_all_hubs;
} last_stop_buckets;

/* On failure it can still be freed. */
bool last_stop_buckets_init(last_stop_buckets *self, const fleet_index *owner, bool sorted,
                            bool at_all_hubs);
void last_stop_buckets_free(last_stop_buckets *self);

/* As method.index_update. */
bool last_stop_buckets_update(last_stop_buckets *self, climber *searches, uint32_t slot);

static inline karri_time free_from(const last_stop_buckets *self, uint32_t slot, karri_time now)
{
    return MAX(self->ends.items[slot].departure, now);
}

#endif

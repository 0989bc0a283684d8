/* For a search that collects many options: the pickups after a vehicle's last stop that it has
 * tried. From there on all vehicles drive alike. So one that leaves a pickup later than two others,
 * or after more work, is no better for any dropoff. Two, since a journey's other ride may need one.
 */
#ifndef LIB_INSERT_FREE_PICKUPS_H
#define LIB_INSERT_FREE_PICKUPS_H

#include "ch/base/memory.h"

typedef struct free_pickup {
    karri_time time, work; /* on leaving it */
    karri_time time_left;  /* of the shift */
    uint32_t lane, slot;
} free_pickup;

typedef ARRAY(free_pickup) free_pickups;

static inline bool outdoes(const free_pickup *one, const free_pickup *other)
{
    return one->lane == other->lane && one->time <= other->time && one->work <= other->work &&
           one->time + one->work < other->time + other->work && one->time_left >= other->time_left;
}

static inline bool is_outdone(const free_pickups *tried, const free_pickup *asked)
{
    const free_pickup *first = NULL;
    for (size_t k = 0; k < tried->count; k++) {
        const free_pickup *each = &tried->items[k];
        if (!outdoes(each, asked))
            continue;
        if (first && first->slot != each->slot)
            return true;
        first = each;
    }
    return false;
}

#endif

/* Which rides and vehicles are near a ride, in place and time. They are worked out on first use,
 * since a short search looks at few rides. For one thread. */
#ifndef LIB_POLICY_IMPROVE_NEIGHBORS_H
#define LIB_POLICY_IMPROVE_NEIGHBORS_H

#include "lib/policy/improve/bearings.h"

enum { MOST_NEIGHBORS = 32 };

typedef enum relation {
    NEAR_PICKUP,  /* rides with a stop near the ride's pickup */
    NEAR_DROPOFF, /* or near its dropoff */
    ALONGSIDE,    /* rides whose pickup and dropoff are both near the ride's */
    RIDE_RELATIONS,
    STARTS_NEAR = RIDE_RELATIONS, /* drafts that may take it, and start near its pickup */
    RELATIONS
} relation;

/* Indices of rides or of drafts, nearest first. A list of rides starts with the ride itself. */
typedef struct neighbor_list {
    uint32_t count;
    uint32_t items[MOST_NEIGHBORS];
} neighbor_list;

typedef struct neighbors {
    const problem *given;
    bearing_table *table;
    struct place *places;           /* each ride's two ends, and then each draft's start */
    neighbor_list (*of)[RELATIONS]; /* by ride; empty until first used */
} neighbors;

/* False if memory runs out; `self` can be freed either way. */
bool neighbors_init(neighbors *self, const problem *given, bearing_table *table);
void neighbors_free(neighbors *self);

void neighbors_find(neighbors *self, uint32_t index, relation kind);

static inline const neighbor_list *neighbors_of(neighbors *self, uint32_t index, relation kind)
{
    if (self->of[index][kind].count == 0)
        neighbors_find(self, index, kind);
    return &self->of[index][kind];
}

#endif

/* The vehicles that the clock is about to change. In a large fleet each is several cache misses in
 * a row, which are started here for all of them at once, a step at a time. No step changes a
 * result, and the fleet may change between them. */
#ifndef LIB_BATCH_PREFETCH_VEHICLES_H
#define LIB_BATCH_PREFETCH_VEHICLES_H

#include "lib/policy/engine.h"

enum { MOST_PREFETCHED = 16 };

typedef struct due_vehicles {
    size_t count;
    uint32_t slots[MOST_PREFETCHED];
} due_vehicles;

/* Lists the first few of those that are due by a time, and starts loading their records. */
void due_vehicles_list(due_vehicles *out, const engine *owner, karri_time time);

/* The later steps: their stops and rides, and then the nodes and index entries of those. */
void due_vehicles_prefetch_routes(const due_vehicles *self, const engine *owner);
void due_vehicles_prefetch_places(const due_vehicles *self, const engine *owner);

/* The same for a search's winner, before it is edited. The slot may be NO_SLOT. */
void prefetch_winner(const engine *owner, uint32_t slot);

#endif

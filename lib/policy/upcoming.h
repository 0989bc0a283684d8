/* The vehicles that the clock is about to change. In a large fleet each is several cache misses in
 * a row, which are started here for all of them at once, a step at a time. No step changes a
 * result, and the fleet may change between them. */
#ifndef LIB_POLICY_UPCOMING_H
#define LIB_POLICY_UPCOMING_H

#include "lib/policy/engine.h"

enum { MOST_UPCOMING = 16 };

typedef struct upcoming {
    size_t count;
    uint32_t slots[MOST_UPCOMING];
} upcoming;

/* Lists the first few of those that are due by a time, and starts loading their records. */
void upcoming_list(upcoming *out, const engine *owner, karri_time time);

/* The later steps: their stops and rides, and then the nodes and index entries of those. */
void upcoming_prefetch_routes(const upcoming *self, const engine *owner);
void upcoming_prefetch_places(const upcoming *self, const engine *owner);

/* The same for a search's winner, before it is edited. The slot may be NO_SLOT. */
void prefetch_winner(const engine *owner, uint32_t slot);

#endif

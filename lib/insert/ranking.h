/* The best few options of a trip, at most one for each vehicle, found in one search.
 *
 * Methods know of one best option alone, and prune by its cost. In a ranking search that is the
 * last option that still has a place, except while a vehicle is being tried: then it is that
 * vehicle's own best, if it has one. */
#ifndef LIB_INSERT_RANKING_H
#define LIB_INSERT_RANKING_H

#include "lib/insert/search.h"

/* Zero it, and set `wanted`. */
struct ranking {
    size_t wanted;
    ARRAY(candidate) candidates; /* may hold some more than are wanted, in any order */
    id_map place_of_slot;
    candidate last_wanted; /* as of the latest sorting; if `has_enough` */
    bool has_enough;
};

/* Before and after a vehicle is tried. The first returns what the second has to be given. */
candidate ranking_enter(search *worker, uint32_t slot);
void ranking_leave(search *worker, uint32_t slot, const candidate *outer);

/* After the search: adds the walk if that is its best, and leaves the wanted options in order.
 * False if memory runs out. */
bool ranking_finish(search *worker);

void ranking_free(ranking *self, const karri_allocator *memory);

#endif

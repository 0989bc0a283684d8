/* The exact evaluation of insertions, for all five types and every method. */
#ifndef LIB_INSERT_INSERTIONS_H
#define LIB_INSERT_INSERTIONS_H

#include "lib/insert/search.h"

/* The insertions into one route with the pickup after stop i, and the dropoff after one of the
 * stops first_j to last_j. */
typedef struct insertion_range {
    uint32_t slot;
    uint32_t i, first_j, last_j;
} insertion_range;

/* Offers the best of them. `to_pickups` is the row from `start`, which is leg_start() or
 * search_last_seen(). If the vehicle has driven on since, it is located only if an insertion might
 * win. Checks every constraint itself, and finds dropoffs that join a stop without any row. */
void try_insertions(search *self, insertion_range range, anchor start, const int32_t *to_pickups);

/* The same for the pickup after the last stop, given the row from there. */
void try_after_last_stop(search *self, uint32_t slot, const int32_t *to_pickups);

/* A lower bound on all of those that needs no route: the vehicle is free at `start` or later. */
karri_cost bound_after_last_stop(const search *self, anchor start, bool joinable,
                                 const int32_t *to_pickups);

#endif

/* Going through the insertions on a leg, for all five of the paper's types and for every method. */
#ifndef LIB_INSERT_INSERTIONS_H
#define LIB_INSERT_INSERTIONS_H

#include "lib/insert/search.h"

/* The insertions into one route with the pickup after stop i, and the dropoff after one of the
 * stops first_j to last_j. */
typedef struct insertion_range {
    uint32_t slot;
    uint32_t i, first_j, last_j;
    int32_t least_from; /* no dropoff that can win on leg i is a shorter drive from its end */
} insertion_range;

/* Keeps the best of them, if it comes before the search's best. `to_pickups` is the row of
 * lengths from `start`, which is leg_start() or fleet_index_leg_start(); NULL stands for no way. If
 * the vehicle has driven on since, it is located only if an insertion might win. Checks every
 * constraint itself, and finds dropoffs that join a stop without any row. */
void try_insertions(search *self, insertion_range range, anchor start, const int32_t *to_pickups);

/* The greatest length from `start` to a pickup on leg i that can still win. `least_length_on`
 * bounds that from a pickup to the leg's end. */
int32_t pickup_limit(const search *self, const route *vehicle, uint32_t i, anchor start,
                     bool may_join, int32_t least_length_on);

/* try_insertions() for an open leg, on which the dropoff follows the pickup. */
void try_open_leg(search *self, uint32_t slot, uint32_t k, const int32_t *to_pickups);

/* Every insertion into one route, with exact rows. */
void try_whole_route(search *self, uint32_t slot);

/* A row of least durations to the pickups. A vehicle could leave each at `leaves` plus that drive.
 */
typedef struct pickup_row {
    const search *owner;
    const int32_t *to;
    karri_time leaves;
} pickup_row;

/* The least over the pickups of the time of leaving one, plus its lane of `onward`. The second is
 * for a vehicle that holds for a booking, and counts only its time at work. */
karri_time soonest_by_pickups(pickup_row row, const int32_t *onward);
karri_time least_work_by_pickups(pickup_row row, const int32_t *onward);

/* A lower bound for an open leg that needs no route. The vehicle is free at `free_at` or later, and
 * no wait follows its break. */
karri_cost bound_open_leg(pickup_row row, karri_time free_at);

#endif

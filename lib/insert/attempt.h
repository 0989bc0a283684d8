/* The state of going through the insertions on one leg. lib/insert/pickups.c picks out the pickups
 * that may win there, and lib/insert/insertions.c pairs them with dropoffs. */
#ifndef LIB_INSERT_ATTEMPT_H
#define LIB_INSERT_ATTEMPT_H

#include "lib/insert/insertions.h"

/* Going through one range. */
typedef struct attempt {
    search *search;
    const route *vehicle;
    insertion_range range;
    leg_origin start;
    detour_speeds speeds;
    const int32_t *to_pickups, *from_pickups; /* least durations; an open leg has no second row */
    const int32_t *lengths[ROW_KINDS];        /* of the latest row of each kind, for the price */
    const int32_t *to_break; /* the lengths FROM_DROPOFFS of the open leg, once they are needed */
    bool provisional;        /* the vehicle has left `start`, so nothing can be priced */
    bool promising;          /* and a bound is low enough to win */
    bool exhaustive;         /* dominated points are tried too */
    bool bound_missed;
} attempt;

static inline bool is_beaten(const attempt *self, karri_cost bound)
{
    return bound > self->search->best.cost || self->promising;
}

static inline const stop *stop_at(const attempt *self, uint32_t k)
{
    return &self->vehicle->stops.items[k];
}

static inline uint32_t dropoff_at_pickup(const search *owner, const candidate_pickup *pickup)
{
    const prepared_request *request = &owner->request;
    return lane_of(&request->dropoffs, request->pickups.points.items[pickup->lane].vertex);
}

/* Puts the lanes of the pickups that may win as new stops into the request's `sifted`. */
sieve_result sift_pickups(const attempt *self);

/* Puts the pickups that may win into the search's `candidates`, in order of lane, and returns their
 * number. They are those that were sifted and the one at the leg's start, but for `left_out`. */
uint32_t list_pickups(const attempt *self, uint32_t sifted, uint32_t left_out);

/* The same for one pickup alone. */
bool list_one_pickup(const attempt *self, uint32_t lane);

/* Keeps those that matter for a dropoff after a later stop. Returns how many remain, and sets the
 * least of each field. */
uint32_t drop_dominated(const attempt *self, uint32_t count, boarding *least);

#endif

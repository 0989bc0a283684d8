/* The state of going through the insertions on one leg. lib/insert/insertions.c sets it up,
 * pickups.c picks out the pickups that may win there, and dropoffs.c pairs them with dropoffs. */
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

/* ---- Rows ---- */

static inline const int32_t *leg_lengths(const attempt *self, row_kind kind, uint32_t k,
                                         int32_t limit)
{
    search *owner = self->search;
    if (owner->uses_leg_rows)
        return owner->method->leg_row(owner->finder, kind, self->range.slot, k);
    const bool at_end = kind == FROM_PICKUPS || kind == FROM_DROPOFFS;
    return search_row_within(owner, kind, stop_at(self, k + at_end)->vertex, limit);
}

/* Keeps a row of lengths for the price, and returns its durations for the bounds. */
static inline const int32_t *take_row(attempt *self, row_kind kind, const int32_t *lengths,
                                      int32_t speed)
{
    self->lengths[kind] = lengths;
    return search_durations(self->search, kind, lengths, speed);
}

static inline const int32_t *leg_row(attempt *self, row_kind kind, uint32_t k, int32_t speed,
                                     int32_t longest_drive)
{
    return take_row(self, kind, leg_lengths(self, kind, k, longest_length(speed, longest_drive)),
                    speed);
}

/* A bound on the FROM_DROPOFFS row of leg k. The first such row costs as much as merging all the
 * dropoffs' labels, which a request is often spared by this. */
static inline int32_t least_drive_from_dropoffs(const attempt *self, uint32_t k, int32_t speed)
{
    const search *owner = self->search;
    if (!owner->method->least_length)
        return 0;
    return least_duration(speed, owner->method->least_length(owner->finder, FROM_DROPOFFS,
                                                             stop_at(self, k + 1)->vertex));
}

/* The drive to the end of the pickup's leg, from a place that is at least this far from the pickup.
 */
static inline int32_t limit_to_leg_end(const attempt *self, int32_t to_pickup, int32_t from_pickup)
{
    const search *owner = self->search;
    const karri_time boards = self->start.time + to_pickup;
    return drive_on_limit(&owner->terms, stop_at(self, self->range.i), self->start.paid_until,
                          boards, boards + from_pickup, owner->request.onward, owner->best.cost);
}

/* ---- Pickups, and their dropoffs ---- */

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

/* Tries the dropoffs of the range with each of that many listed pickups. */
void try_listed(attempt *self, uint32_t count);

#endif

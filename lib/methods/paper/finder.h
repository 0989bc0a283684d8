/* A worker's half of the paper's methods. Each phase has a file, and so has each strategy for the
 * last stops. */
#ifndef LIB_METHODS_PAPER_FINDER_H
#define LIB_METHODS_PAPER_FINDER_H

#include "lib/insert/insertions.h"
#include "lib/methods/paper/collective.h"
#include "lib/methods/paper/index.h"

/* A leg on which a pickup may win, with the least of each field over the pickups. */
typedef struct pickup_leg {
    karri_cost bound;
    boarding least;
    uint32_t slot, i;
} pickup_leg;

/* Rows that are handed to insertions.h: a leg's by row_kind, then the exact ones by row_kind. */
enum { FIRST_EXACT_ROW = ROW_KINDS, ONE_PICKUP = 2 * ROW_KINDS, HANDED_ROWS };

typedef struct paper_finder {
    search *owner;
    const paper_index *index; /* during a find */
    search_settings choices;  /* from paper_choices() */
    bucket_reader reader;
    ch_query *pair_query; /* for LOUD */
    heap dijkstra_queue;  /* by vertex; only if a strategy needs it */
    collective_search collective;

    /* For this request: */
    point_spaces spaces;
    ARRAY(int32_t) pd_rows;
    bool has_all_pd_rows;
    row_table at_pickups, at_dropoffs; /* by leg: a TO_ row, then a FROM_ row, less the leeway */
    ARRAY(pickup_leg) pickup_legs;     /* in order of bound */
    row_table from_last_stops;         /* by slot */
    bool knows_last_stops;             /* whether those rows lead to the dropoffs */
    ARRAY(int32_t) handed[HANDED_ROWS];
} paper_finder;

/* The size of bundle that an option stands for. The work for each vertex and each bucket outweighs
 * that for each lane, so by default nearly every request has one bundle. */
enum { WIDEST_BUNDLE = 256 };

static inline uint32_t bundle_width(uint32_t choice, const point_set *points)
{
    if (choice != KARRI_AUTO)
        return choice;
    return points->count == 1 ? 1 : WIDEST_BUNDLE;
}

/* Collective searches compare points by differences in time. Those say too little about a booking,
 * a party that is not just setting out, a limit on the time aboard, or traffic. */
static inline uint32_t strategy_for(const search *owner, uint32_t chosen)
{
    const cost_terms *terms = &owner->terms;
    const bool is_plain = terms->sets_out == terms->now && !terms->booked &&
                          terms->max_ride == NO_RIDE_LIMIT && !terms->traffic;
    return chosen == KARRI_SEARCH_COLLECTIVE && !is_plain ? KARRI_SEARCH_INDIVIDUAL : chosen;
}

/* The phases. Each returns false if memory runs out. */
bool find_pd_distances(paper_finder *self);
bool search_ellipses(paper_finder *self);
void try_ordinary(paper_finder *self);
bool find_pickups_after_last_stop(paper_finder *self);
bool find_dropoffs_after_last_stop(paper_finder *self); /* after search_ellipses() */

/* A pickup's distances to the dropoffs, after find_pd_distances(). */
const int32_t *pd_row(paper_finder *self, uint32_t pickup);

/* As method.leg_row, after search_ellipses(). */
const int32_t *elliptic_row(paper_finder *self, row_kind kind, uint32_t slot, uint32_t k);

/* Tries the pickups on a leg, with the dropoff after stop first_j or any later one. */
void try_pickup_leg(paper_finder *self, const pickup_leg *leg, uint32_t first_j);

#endif

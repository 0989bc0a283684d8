/* The paper's methods, KaRRi and its baseline LOUD, on the plain hierarchy. Each phase has a file,
 * and so has each strategy for the last stops. See docs/paper-methods.md. */
#ifndef LIB_METHODS_PAPER_FINDER_H
#define LIB_METHODS_PAPER_FINDER_H

#include "lib/insert/insertions.h"
#include "lib/methods/paper/collective.h"
#include "lib/methods/paper/last_stop_buckets.h"
#include "lib/methods/paper/leg_buckets.h"

/* A leg on which a pickup may win, with the least of each field over the pickups. */
typedef struct pickup_leg {
    karri_cost bound;
    boarding least;
    uint32_t slot, i;
} pickup_leg;

/* Rows that are handed to insertions.h. The first four are by row_kind. */
enum { FROM_VEHICLE = ROW_KINDS, ONE_PICKUP, HANDED_ROWS };

typedef struct paper_finder {
    finder calls;
    search *owner;
    karri_options choices; /* with the last-stop searches and LOUD's settings filled in */
    leg_buckets legs;
    last_stop_buckets last_stops;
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

/* The phases. Each returns false if memory runs out. */
bool find_pd_distances(paper_finder *self);
bool search_ellipses(paper_finder *self);
void try_ordinary(paper_finder *self);
bool find_pickups_after_last_stop(paper_finder *self);
bool find_dropoffs_after_last_stop(paper_finder *self); /* after search_ellipses() */

/* A pickup's distances to the dropoffs, after find_pd_distances(). */
const int32_t *pd_row(paper_finder *self, uint32_t pickup);

/* As finder.leg_row, after search_ellipses(). */
const int32_t *elliptic_row(paper_finder *self, row_kind kind, uint32_t slot, uint32_t k);

/* Tries the pickups on a leg, with the dropoff after stop first_j or any later one. */
void try_pickup_leg(paper_finder *self, const pickup_leg *leg, uint32_t first_j);

#endif

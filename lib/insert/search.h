/* The search for one request's best option: its inputs, its scratch space and the best so far.
 * It reads the fleet and never changes it. A `finder` supplies the method. */
#ifndef LIB_INSERT_SEARCH_H
#define LIB_INSERT_SEARCH_H

#include "lib/fleet/edits.h"
#include "lib/hierarchy/prepared.h"
#include "lib/insert/bounds.h"
#include "lib/insert/meeting_points.h"
#include "lib/insert/profile.h"
#include "simd/kernels.h"

/* A method: it keeps an index of the routes, picks out the insertions that may win, and hands them
 * to insertions.h, which asks it for distances. Its own struct starts with this one. */
typedef struct finder finder;
struct finder {
    /* Brings the index up to date with a slot, which may be new, changed or free. If memory runs
     * out it returns false, and is called for the slot again before the next find. */
    bool (*update)(finder *self, uint32_t slot);

    /* Starts on a request that has pickups and dropoffs: fills the search's three `onward` rows,
     * and makes dropoffs_from() work. This reads no route. Returns false if memory runs out. */
    bool (*measure)(finder *self);

    /* Then offers every insertion that may win. Returns false if memory runs out. */
    bool (*find)(finder *self);

    /* A row lasts until the next call for its kind. A lane may be too high only if the insertion
     * cannot win with the true distance either, and NULL stands for a row of such lanes. */
    const int32_t *(*leg_row)(finder *self, row_kind kind, uint32_t slot, uint32_t k);

    /* The TO_PICKUPS row of the vertex where a driving vehicle is, and the TO_DROPOFFS row of a
     * pickup. */
    const int32_t *(*pickups_from)(finder *self, uint32_t vertex);
    const int32_t *(*dropoffs_from)(finder *self, uint32_t pickup);

    void (*free)(finder *self);
};

/* An insertion, or walking all the way if `where.slot` is NO_SLOT. */
typedef struct option {
    karri_cost cost; /* NO_COST - 1 while there is none, so that `>` prunes all that is illegal */
    int32_t walk;
    uint32_t number;          /* the vehicle's, plus one; 0 on foot */
    uint32_t pickup, dropoff; /* lanes */
    karri_time pickup_time;
    insertion where;
} option;

/* Where a vehicle was last found on a leg. It only saves work: see search_locate(). */
typedef struct sighting {
    anchor leg_start, seen;
    uint32_t leg_end;
} sighting;

/* A pickup that may be part of the best insertion on some leg. */
typedef struct candidate_pickup {
    boarding pickup;
    uint32_t lane;
    int32_t to, from;
} candidate_pickup;

typedef struct search {
    const karri_allocator *memory;
    const karri_fleet *fleet;
    const karri_ch *ch;
    karri_options options; /* with the method and the kernels resolved */
    kernels kernels;
    profile *profile;
    finder *finder;
    ch_query *queries[2]; /* by karri_mode */
    walk_search walker;
    ARRAY(sighting) sightings; /* by slot */

    /* The request: */
    uint32_t origin, destination;
    bool may_walk;
    karri_time direct;
    cost_terms terms;
    point_set pickups, dropoffs;
    option best;

    /* Rows for this request. The three `onward` rows have, for each pickup, the least drive to any
     * dropoff, plus 0, its walk or its weighted walk. */
    int32_t *zeros, *weighted_walks;
    int32_t *onward_drive, *onward_reach, *onward_weighted;
    ending onward; /* the least of each */
    ARRAY(int32_t) row_space;
    ARRAY(candidate_pickup) candidates;
} search;

/* Creates the search, and the finder of the options' method. NULL if memory runs out. It does not
 * look at the fleet yet. */
search *search_new(const karri_fleet *fleet, const karri_ch *ch, const karri_options *options,
                   profile *timing);
void search_free(search *self);

finder *labels_finder_new(search *owner);
finder *paper_finder_new(search *owner);

/* Takes a checked request, and finds its meeting points and its terms. This reads no route. */
karri_status search_begin(search *self, const karri_request *request, karri_error *error);

/* Sets `best`, once the fleet is at the request's time and the finder is up to date. */
bool search_best(search *self);

static inline bool search_has_option(const search *self)
{
    return self->best.cost < NO_COST - 1;
}

/* Keeps an option if it comes before the best in the model's order. An insertion may be offered
 * with drives that are too long, provided that it is offered with the true ones too. */
void search_offer(search *self, const option *offered);

static inline ending onward_from(const search *self, uint32_t pickup)
{
    return (ending){self->onward_drive[pickup], self->onward_reach[pickup], self->onward.walk,
                    self->onward_weighted[pickup]};
}

static inline const route *route_at(const search *self, uint32_t slot)
{
    return &self->fleet->vehicles.items[slot];
}

/* The start of leg k, or the later point of it where the vehicle was last found. A time before the
 * clock means that the vehicle has moved on, and that the anchor only gives lower bounds. */
anchor search_last_seen(const search *self, uint32_t slot, uint32_t k);

/* Where a driving vehicle's new first leg would start. */
anchor search_locate(search *self, uint32_t slot);

#endif

/* A worker's search for one trip's best option. It reads the fleet and its index and writes only
 * itself, so any number of workers can search one fleet at once.
 *
 *     search_prepare() or search_prepare_ride()    reads no route
 *     search_best(), as often as needed            the caller may change the search's `terms`,
 *                                                  `filter` and `longest_walk` in between */
#ifndef LIB_INSERT_SEARCH_H
#define LIB_INSERT_SEARCH_H

#include "lib/insert/bands.h"
#include "lib/insert/fleet_index.h"
#include "lib/insert/free_pickups.h"
#include "lib/insert/suited.h"
#include "lib/plan/coefficients.h"
#include "lib/plan/insertion.h"
#include "lib/plan/journey.h"
#include "lib/plan/top_speeds.h"

/* The `longest_walk` of a search for rides alone. */
#define NO_WALKING (-1)

/* A trip with its meeting points, and the distances between them. */
typedef struct prepared_request {
    trip trip;
    journey_wishes wishes;
    point_set pickups, dropoffs;
    int32_t end_walks; /* to the origin's node, and from the destination's */
    bool is_banded;    /* its points are measured only a band at a time, and so has no rows yet */

    /* Rows with a lane for each dropoff; `zeros` has enough for the pickups too. The last two are
     * the walks and the weighted walks as lengths, at the terms' top speed. */
    int32_t *zeros, *weighted_walks;
    const int32_t *walk_lengths, *weighted_lengths;
    /* For each pickup, the least drive to any dropoff, plus 0, its walk or its weighted walk. A
     * method fills in lengths, which then become durations. */
    int32_t *onward_drive, *onward_rider_time, *onward_weighted;
    dropoff_times onward; /* the least of each */
    int32_t slowing;      /* least_slowing(), which the last two include while a method searches */
    uint32_t *sifted;     /* scratch space for the sieve */
    int32_t *sieve_costs; /* likewise */
    int32_t *durations[ROW_KINDS]; /* and for search_durations(), in traffic */
    ARRAY(int32_t) row_space;
} prepared_request;

/* An insertion, or walking all the way if `slot` is NO_SLOT. */
typedef struct candidate {
    karri_cost cost; /* NO_COST - 1 while there is none, so that `>` prunes all that is illegal */
    int32_t walk;    /* all its time on foot */
    uint32_t slot;
    uint32_t number; /* the vehicle's, plus one; 0 on foot */
    ride_times times;
    insertion where;
} candidate;

/* A pickup that may be part of the best insertion on some leg. */
typedef struct candidate_pickup {
    boarding pickup;
    karri_cost bound; /* on any insertion with it */
    uint32_t lane;
    int32_t to, from; /* the least durations of its drives */
    int32_t slowing;  /* slowing_from() it, straight to any dropoff */
    bool joins;
} candidate_pickup;

/* Is handed each option that a search finds, some of them more than once. */
typedef void candidate_collector(void *context, const candidate *found);

typedef struct ranking ranking;

struct search {
    /* Borrowed, and only read. All but the first are copied from it, to be near at hand. */
    const fleet_index *index;
    const karri_allocator *memory;
    const karri_fleet *fleet;
    const karri_ch *ch;
    const method *method;
    kernels kernels;

    prepared_request request;

    /* What counts and what is allowed, and the result: */
    cost_terms terms;
    vehicle_filter filter;
    karri_time longest_walk;     /* all the way */
    ARRAY(uint32_t) passed_over; /* the slots of vehicles that are not to be offered */
    uint64_t passed_over_bits;   /* bit slot % 64 of each, which spares most looks at that list */
    candidate best;
    /* If set, it gets every option within the ceiling, and `best` stays as it is. It may miss one
     * whose dropoff two other vehicles reach no later and at no higher cost. */
    candidate_collector *collect;
    void *collect_context;
    ranking *ranking; /* if set, it gets the best few options: see lib/insert/ranking.h */

    /* Scratch space: */
    suited_vehicles suited;
    bool uses_leg_rows; /* the method's, in place of exact ones */
    bool out_of_memory;
    profile *profile;
    void *finder;
    ch_query *queries[2]; /* by karri_mode */
    point_finder walker;
    point_bands bands;
    ARRAY(candidate_pickup) candidates;
    ARRAY(stop_delay) delays;
    free_pickups free_pickups;      /* only while it collects */
    ARRAY(cached_position) located; /* by the latest search, for fleet_index_note_position() */
};

/* NULL if memory runs out. */
search *search_new(const fleet_index *index, profile *timing);
void search_free(search *self);

/* Where a checked request's pickups (FORWARD) or dropoffs lie. */
static inline walk_area search_area(const search *self, const karri_request *request, direction way)
{
    const karri_node end = way == FORWARD ? request->origin : request->destination;
    const karri_time walked = way == FORWARD ? request->origin_walk : request->destination_walk;
    return (walk_area){way, self->ch->network->vertex_of[end],
                       radius_beyond(&self->index->rules, request, walked)};
}

/* Takes a checked request, finds its meeting points and sets the terms for a search at its time. */
karri_status search_prepare(search *self, const karri_request *request, karri_error *error);

/* Prepares to put a ride into some route at `now`, at its own meeting points and within its
 * promises. False if memory runs out. */
bool search_prepare_ride(search *self, const ride *placed, karri_time now);

/* Prepares to search for a trip at `now`, between points that are given in order of walk. False if
 * memory runs out. */
bool search_prepare_between(search *self, const trip *asked, karri_time now, point_list pickups,
                            point_list dropoffs);

/* Keeps the points of a prepared search, and gives it the terms of another trip. */
void search_set_trip(search *self, const trip *asked, karri_time now);

/* Keeps a vehicle out of the searches for this trip, or lets all in again. False if memory runs
 * out.
 */
bool search_pass_over(search *self, uint32_t slot);
void search_pass_over_none(search *self);

/* Sets `best`. The fleet must stand at the terms' `now`, with its index up to date for their stop
 * time. False if memory runs out. */
bool search_best(search *self);

/* The same for rides alone that cost at most `ceiling`. search_has_ride() tells of one. */
bool search_within(search *self, karri_cost ceiling);

static inline bool search_has_option(const search *self)
{
    return self->best.cost < NO_COST - 1;
}

static inline bool search_has_ride(const search *self)
{
    return self->best.slot != NO_SLOT;
}

/* Fills the request's onward rows, at the terms' top speed. False if memory runs out. */
bool search_measure_onward(search *self);

/* ---- Between this folder's files ---- */

/* The same by way of only those dropoffs that the terms' max_ride allows. */
bool search_measure_band(search *self);

/* Sets `onward` to what holds for any points. */
static inline void search_forget_onward(search *self)
{
    self->request.onward = (dropoff_times){.walk = self->request.dropoffs.walks.items[0]};
}

/* ---- For methods ---- */

static inline const route *route_at(const search *self, uint32_t slot)
{
    return fleet_route(self->fleet, slot);
}

static inline bool search_passes_over(const search *self, uint32_t slot)
{
    if (!(self->passed_over_bits >> slot % 64 & 1))
        return false;
    for (size_t k = 0; k < self->passed_over.count; k++)
        if (self->passed_over.items[k] == slot)
            return true;
    return false;
}

/* Whether a vehicle could take the party at all. */
static inline bool search_allows(const search *self, uint32_t slot)
{
    const route *vehicle = route_at(self, slot);
    return !vehicle->closed && load_fits(self->terms.load, vehicle->capacity) &&
           !search_passes_over(self, slot) &&
           (self->suited.how_many == SUITED_ALL ||
            filter_allows(&self->filter, vehicle->id, vehicle->tags));
}

/* A quick test for long lists, which reads no route. It is only for a method's find(). */
static inline bool search_may_allow(const search *self, uint32_t slot)
{
    return self->suited.how_many == SUITED_ALL || slot_set_has(&self->suited.many, slot);
}

/* Whether an option comes before the best in the model's order. */
bool search_prefers(const search *self, const candidate *offered);

static inline dropoff_times onward_from(const search *self, uint32_t pickup)
{
    const prepared_request *request = &self->request;
    return (dropoff_times){request->onward_drive[pickup], request->onward_rider_time[pickup],
                           request->onward.walk, request->onward_weighted[pickup]};
}

static inline meeting_point point_at(const point_set *points, uint32_t lane)
{
    return (meeting_point){points->points.items[lane].vertex, points->points.items[lane].distance};
}

static inline int32_t least_pickup_walk(const search *self)
{
    return self->request.pickups.walks.items[0];
}

/* Makes the request's onward rows count this slowing, in place of the one that they do. */
void search_set_slowing(search *self, int32_t slowing);

/* The most work that an insertion can add, and still be as cheap as the best. Only bounds in
 * traffic need it. */
static inline karri_time most_work(const search *self)
{
    return self->terms.traffic ? work_budget(&self->terms, self->request.onward, self->best.cost)
                               : UNREACHED;
}

static inline detour_speeds search_speeds(const search *self, const route *vehicle, uint32_t k,
                                          leg_origin start)
{
    return speeds_on_leg(&self->terms, vehicle, k, start, most_work(self));
}

/* Lower bounds on the durations of a row's lengths. They last until the next call for this kind.
 * NULL stays what it is. */
static inline const int32_t *search_durations(const search *self, row_kind kind,
                                              const int32_t *lengths, int32_t top_speed)
{
    const prepared_request *request = &self->request;
    if (top_speed == FULL_SPEED || !lengths)
        return lengths;
    const bool of_pickups = kind == TO_PICKUPS || kind == FROM_PICKUPS;
    self->kernels.rows.scale_row(request->durations[kind], lengths, duration_scale(top_speed),
                                 of_pickups ? request->pickups.lanes : request->dropoffs.lanes);
    return request->durations[kind];
}

/* The method's exact row of lengths, or NULL with `out_of_memory` set. */
const int32_t *search_row(search *self, row_kind kind, uint32_t vertex);

/* The same, but a distance above the limit may be UNREACHED. Below 0 there is no row. */
const int32_t *search_row_within(search *self, row_kind kind, uint32_t vertex, int32_t limit);

/* The same as least durations, with a limit on those. */
static inline const int32_t *search_drives(search *self, row_kind kind, uint32_t vertex,
                                           int32_t top_speed, int32_t limit)
{
    return search_durations(self, kind,
                            search_row_within(self, kind, vertex, longest_length(top_speed, limit)),
                            top_speed);
}

/* Where a vehicle that drives will next be. The search notes it in `located`. */
anchor search_locate(search *self, uint32_t slot);

/* Leg k from `start`, which is leg_start() or a later place on it. For a vehicle on its way, what
 * the plan pays for may be too much, which only lowers a bound. */
static inline leg_origin leg_origin_at(const route *vehicle, uint32_t k, anchor start,
                                       karri_time now)
{
    const stop *from = &vehicle->stops.items[k];
    const bool on_its_way = k == 0 && is_on_its_way(vehicle, now);
    const bool paid_is_known = !on_its_way || (from->leg == LEG_OPEN && start.time >= now);
    return (leg_origin){start.time, paid_is_known ? start.time + paid_drive(from) : from[1].arrival,
                        start.vertex};
}

#endif

/* What a search for a better plan is given: drafts of some vehicles' routes, and the rides in them
 * that may move. It is only read once it is made, so threads share it.
 *
 * A draft is a private copy of a route that starts where its vehicle could next turn off. It has no
 * move and is not under way, so any of its stops can change. Nothing here depends on a slot's
 * number, so a restored fleet gives the same problem. */
#ifndef LIB_POLICY_IMPROVE_PROBLEM_H
#define LIB_POLICY_IMPROVE_PROBLEM_H

#include "lib/policy/improve/cost.h"

#define NOT_MOVABLE NO_SLOT
#define NO_ROUTE NO_SLOT

typedef struct draft {
    route route;
    plan_cost cost;
} draft;

typedef struct movable_ride {
    ride ride;
    ride_times deadlines; /* its promises, or its present times where those are later */
    uint32_t home;        /* the draft that it starts in, or NO_ROUTE for the newcomer */
    uint32_t rank;        /* in the order of listing, for ties */
    uint32_t home_number; /* of that draft's vehicle */
    int32_t change_cost;  /* of its going to any other */
    bool is_choosy;       /* its filter counts */
} movable_ride;

typedef struct problem {
    engine *engine;
    const karri_allocator *memory;
    const cost_weights *weights;
    karri_time now;
    ARRAY(draft) drafts;       /* in the order of the slots given */
    ARRAY(uint32_t) slots;     /* of each draft */
    ARRAY(movable_ride) rides; /* in the order of their being ready */
    ARRAY(uint32_t) late;      /* those of them that are past a promise */
    uint32_t newcomer;         /* the ride that has no place yet, or NOT_MOVABLE */
    karri_time mean_drive;     /* from a ride's pickup to its dropoff */
} problem;

/* Drafts the routes of these slots. A ride is movable if it boards after `pinned_until` and is not
 * pinned. `newcomer` may be NULL. False if memory runs out; `self` can be freed either way. */
bool problem_init(problem *self, engine *owner, const uint32_t *slots, size_t count,
                  karri_time pinned_until, const ride *newcomer);
void problem_free(problem *self);

/* In a draft, a ride's `published_slot` holds its index among the movable rides, or NOT_MOVABLE. */
static inline uint32_t movable_index(const ride *each)
{
    return each->published_slot;
}

/* Whether a vehicle could take a party at all. */
static inline bool may_take(const route *vehicle, const trip *asked, bool is_choosy)
{
    return !vehicle->closed && load_fits(without_privacy(asked->load), vehicle->capacity) &&
           (!is_choosy || filter_allows(&asked->filter, vehicle->id, vehicle->tags));
}

static inline bool may_go_to(const movable_ride *each, const route *vehicle, uint32_t index)
{
    return index == each->home || may_take(vehicle, &each->ride.trip, each->is_choosy);
}

static inline karri_cost upheaval_cost(const movable_ride *each, const route *vehicle)
{
    return vehicle->number == each->home_number ? 0 : each->change_cost;
}

/* Makes `copy` equal to `original`, in its own arrays. */
static inline bool draft_copy(draft *copy, const draft *original, const karri_allocator *memory)
{
    copy->cost = original->cost;
    return route_copy(&copy->route, &original->route, memory);
}

/* Releases an array of drafts, which may be NULL. */
void drafts_free(draft *all, size_t count, const karri_allocator *memory);

#endif

/* One trial of the search for a better plan: take some neighboring rides out of their routes, and
 * put each back where it is cheapest. This is the ruin and recreate of Christiaens and Vanden
 * Berghe's "Slack Induction by String Removals" (2020).
 *
 * A trial changes only its thread's own copy of the plan, and what comes of it depends only on that
 * plan and on its dice and `only`. */
#ifndef LIB_POLICY_IMPROVE_TRIAL_H
#define LIB_POLICY_IMPROVE_TRIAL_H

#include "lib/policy/improve/dice.h"
#include "lib/policy/improve/drives.h"
#include "lib/policy/improve/neighbors.h"

enum { MOST_TAKEN = 40, MOST_UNPLACED = 8 };

/* Some of the drafts, by their indices, in the order of their adding. */
typedef struct draft_set {
    uint32_t *items;
    bool *has;
    uint32_t count;
} draft_set;

/* False if memory runs out. A zeroed set can be freed. */
bool draft_set_init(draft_set *self, const problem *given);
void draft_set_free(draft_set *self, const karri_allocator *memory);

static inline void draft_set_add(draft_set *self, uint32_t index)
{
    if (!self->has[index])
        self->items[self->count++] = index;
    self->has[index] = true;
}

static inline void draft_set_clear(draft_set *self)
{
    while (self->count > 0)
        self->has[self->items[--self->count]] = false;
}

/* The rides that a plan has no place for. Only making room has any. */
typedef struct unplaced_rides {
    uint32_t items[MOST_UNPLACED];
    uint32_t count;
} unplaced_rides;

/* What one thread's trials work with. */
typedef struct trial {
    const problem *given;
    drive_table drives;
    bearing_table bearings;
    neighbors near;

    /* The plan: */
    draft *drafts;
    uint32_t *draft_of; /* by ride; NO_ROUTE if it has no place */
    unplaced_rides unplaced;
    uint64_t *hardness; /* by ride: for how many trials it has had no place */

    /* The trial at hand: */
    random_stream dice;
    uint32_t only; /* the one ride that it moves, looking everywhere; usually NOT_MOVABLE */
    uint32_t longest_string; /* of stops that it takes from a route */
    bool is_trade;           /* the rides of its first two touched drafts go to the other */
    draft_set touched;
    uint32_t taken[MOST_UNPLACED + MOST_TAKEN];
    uint32_t taken_count;

    /* Scratch space: */
    draft_set candidates;
    route sketch;
    ARRAY(stop_delay) delays;
} trial;

/* The drafts are left empty, for trial_adopt(). False if memory runs out; `self` can be freed
 * either way, as can one that is zeroed. */
bool trial_init(trial *self, const problem *given, ch_query *road);
void trial_free(trial *self);

/* Replaces one draft of the plan by a copy. False if memory runs out. */
bool trial_adopt(trial *self, uint32_t index, const draft *original);

/* Makes a trial. It is worth keeping if it leaves fewer or easier rides without a place, or as hard
 * ones and a full cost that has changed and has risen by at most `allowance`. Returns KARRI_OK and
 * sets `change` if so, and KARRI_ERR_INFEASIBLE or KARRI_ERR_NOMEM otherwise. Either way it has
 * changed `unplaced` and the `touched` drafts. */
karri_status trial_run(trial *self, karri_cost allowance, plan_cost *change);

/* ---- Its two halves ---- */

/* Adds rides to `taken`, and takes them out. The drafts keep their old `cost`. */
karri_status trial_take_out(trial *self);

/* A place for a ride. */
typedef struct placement {
    karri_cost cost; /* what it adds to the full cost */
    uint32_t draft;  /* NO_ROUTE while none is known */
    insertion where;
} placement;

/* Improves on `best` if one draft has a cheaper place for a ride. False if memory runs out. */
bool trial_find_place(trial *self, uint32_t index, uint32_t in_draft, placement *best);

/* Puts a ride where that has found a place. */
karri_status trial_place(trial *self, uint32_t index, const placement *found);

#endif

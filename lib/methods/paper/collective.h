/* The frame of a collective BCH search: labels climb backward from the meeting points, and at each
 * rank only those that no other dominates scan its bucket and climb on. Ranks are taken in order,
 * so all of a rank's labels have arrived when it is settled. */
#ifndef LIB_METHODS_PAPER_COLLECTIVE_H
#define LIB_METHODS_PAPER_COLLECTIVE_H

#include "lib/insert/search.h"
#include "lib/methods/paper/rank_queue.h"

/* A dropoff, or a pickup and a dropoff, and the drive down to the first of them. */
typedef struct point_label {
    karri_cost bound;   /* on its cost; a label that dominates another has no higher one */
    uint64_t tie_order; /* of two labels that cost a vehicle the same, the lower wins */
    int32_t drive;
    int32_t pickup_walk;
    dropoff_times end; /* from the pickup on, or from the dropoff if there is no pickup */
    uint32_t lane;
    uint32_t next; /* the label that arrived at the same rank before it, plus one */
} point_label;

typedef struct collective_rules {
    void *context;

    /* Sets a label's bound, and says whether it can still win. */
    bool (*assess)(void *context, point_label *label);

    bool (*is_dominated)(void *context, const point_label *label, const point_label *rivals,
                         size_t count);

    /* Scans a rank's bucket. Returns false if memory runs out. */
    bool (*scan)(void *context, uint32_t rank, const point_label *settled);
} collective_rules;

typedef struct collective_search {
    search *owner;
    const hierarchy *ch;
    rank_queue queue;
    uint32_t *latest_label; /* by rank: the last to arrive plus one; 0 between searches */
    ARRAY(point_label) labels, at_rank;
    bool out_of_memory;
} collective_search;

/* It can be freed on failure, and when zeroed. */
bool collective_init(collective_search *self, search *owner);
void collective_free(collective_search *self, const karri_allocator *memory);

/* Puts a label at a meeting point. A run must follow, and reports any lack of memory. */
void collective_start(collective_search *self, const collective_rules *rules, uint32_t vertex,
                      point_label first);
bool collective_run(collective_search *self, const collective_rules *rules);

/* Whether `a` comes first in the model's order, or is the same, if it costs at most `excess` more.
 */
static inline bool wins_with_excess(const point_label *a, const point_label *b, karri_cost excess)
{
    return excess < 0 || (excess == 0 && a->tie_order <= b->tie_order);
}

#endif

/* Upward searches from one vertex. They yield its hubs: the ranks that can be the highest on a
 * shortest path from or to it, and perhaps a few more. No search allocates. */
#ifndef LIB_METHODS_PAPER_CLIMB_H
#define LIB_METHODS_PAPER_CLIMB_H

#include "ch/labels.h"
#include "lib/insert/profile.h"
#include "lib/methods/paper/rank_queue.h"

typedef struct climb_side {
    int32_t *distance;    /* by rank; UNREACHED between searches */
    label_entry *reached; /* in order of rank; those that are struck out have UNREACHED */
    uint32_t count;
    label hubs; /* of the last climb(), while they last: a new last stop was just a dropoff */

    /* The hubs of each rank of the core, from the top rank down. */
    ARRAY(label_entry) core_hubs;
    ARRAY(size_t) core_first;
} climb_side;

typedef struct climber {
    const hierarchy *ch;
    profile *profile;
    rank_queue queue;
    uint32_t core;       /* the lowest rank whose hubs are kept, or the number of ranks */
    climb_side sides[2]; /* by direction */
} climber;

/* On failure it can still be freed. */
bool climber_init(climber *self, const karri_allocator *memory, const hierarchy *ch,
                  profile *timing);
void climber_free(climber *self, const karri_allocator *memory);

/* Nearly every climb ends in the same few top ranks, where arcs are many. This keeps their hubs, so
 * that climbs stop there. Returns false if memory runs out. */
bool climber_keep_core(climber *self, const karri_allocator *memory);

/* A vertex's hubs in order of rank, its own first. They last until the next search that way. */
label climb(climber *self, direction way, uint32_t vertex);

/* The same without most of the ranks that are no hubs, for entries that will last. */
label climb_pruned(climber *self, direction way, uint32_t vertex);

/* The FORWARD hubs of `from` and the BACKWARD hubs of `to` that lie within their ellipse: the drive
 * from one to the other by way of the hub is at most `leeway`. */
void climb_ellipse(climber *self, uint32_t from, uint32_t to, int32_t leeway, label hubs[2]);

#endif

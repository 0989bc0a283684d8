/* The labels method's index: a span for each leg on which someone could still board, in the list
 * that suits its kind.
 *
 *     open legs         by the region where the vehicle stands; a depot's vehicles share a span
 *     tour legs, gaps   on shelves by time, and within a shelf by sector
 *     moves             vehicles on a move with nothing paid ahead, renewed as the clock goes
 *     roaming legs      vehicles on their way to a break
 *     roaming gaps      vehicles on a move with a riders' stop ahead
 *
 * A roaming vehicle's span starts where it was last found. Nothing follows it as the clock moves:
 * a search that cannot rule it out locates it, and the span is then renewed. */
#ifndef LIB_METHODS_LABELS_INDEX_H
#define LIB_METHODS_LABELS_INDEX_H

#include "lib/insert/fleet_index.h"
#include "lib/methods/labels/depot_queue.h"
#include "lib/methods/labels/span_list.h"

/* A leg's window is the time in which a pickup on it can be left. A shelf holds the legs whose
 * windows open within one slice of time, and are about as long as each other. */
typedef struct shelf {
    int32_t opens, closes; /* no window on it opens earlier, or closes later */
    uint32_t level;        /* its slice is 2^level times the shortest */
    uint32_t first_list;   /* of one for each sector */
} shelf;

/* By `opens` and then level, from the latest down: routes are indexed from the back, and so append.
 */
typedef ARRAY(shelf) shelves;

/* Where a leg's span is. */
typedef struct placement {
    uint32_t list;     /* or NOWHERE, or IN_QUEUE */
    uint32_t position; /* in a queue: the vertex */
} placement;

#define NOWHERE UINT32_MAX
#define IN_QUEUE (UINT32_MAX - 1)

/* A vehicle's, by stops_after. One cache line holds all of a short route. */
enum { LAST_LEGS = 5 };

typedef struct placements {
    placement last[LAST_LEGS];
    size_t count;
    placement *earlier;
    size_t earlier_capacity;
} placements;

enum { MOST_REGIONS = CELLS_MAX / REGION_BYTES };

/* The first lists. Those of the regions follow, and then those of the shelves. */
enum { ROAMING_LEGS, ROAMING_GAPS, MOVES, FIRST_REGION };

/* How far a move's span has followed its path. That is the route's, whose every change is logged
 * before the clock is followed again. */
typedef struct move_cursor {
    const waypoint *next, *last; /* NULL for a move that ends where it starts */
    karri_time departure;
} move_cursor;

typedef struct labels_index {
    const fleet_index *owner;
    karri_time epoch;
    uint32_t regions;

    /* The larger the fleet, the finer its legs are sorted. */
    size_t made_for; /* slots */
    uint32_t slice_shift, sectors;
    uint8_t sector_of_region[MOST_REGIONS];

    ARRAY(span_list) lists;
    shelves tour_legs, gaps;
    ARRAY(uint32_t) spare_lists; /* the first lists of shelves that have gone */
    size_t churn; /* legs lost and shelves made, since all empty shelves were last dropped */
    ARRAY(placements) vehicles; /* by slot */
    ARRAY(queue_node) queue_nodes;
    uint32_t *queue_after; /* for each vertex: the position of its queue's span plus one, or 0 */

    /* No span in a region has an earlier departure. It is worked out anew now and then. */
    int32_t first_free;
    size_t updates_since_first_free;

    ARRAY(move_cursor) move_cursors; /* by slot */
    karri_time moves_renewed_at, moves_hold_until;
    int32_t longest_stretch; /* that any move drives beyond its span until then */
} labels_index;

/* As in `method`. */
void *labels_index_new(fleet_index *owner);
void labels_index_free(void *index);
bool labels_index_update(void *index, uint32_t slot);
bool labels_index_is_outgrown(const void *index);
bool labels_index_follow_clock(void *index);

/* Completes a span that has just been written to the list of moves. */
void moves_enter(labels_index *self, uint32_t slot, uint32_t position);

/* leg_start() for a vehicle in the list of moves, without a search of its path. */
anchor moves_position(const labels_index *self, uint32_t slot, karri_time now);

/* The stop at which an indexed leg starts. */
static inline uint32_t leg_place(const route *vehicle, const span_owner *whose)
{
    return last_stop(vehicle) - whose->stops_after;
}

/* The list for a window in a cell, on a shelf that is made if need be. NOWHERE if memory runs out.
 */
uint32_t shelves_list_for(labels_index *self, shelves *family, int32_t opens, int32_t closes,
                          uint32_t cell);

/* Drops all empty shelves now and then. A route has just become shorter by so many legs. */
void shelves_tidy(labels_index *self, size_t lost_legs);

#endif

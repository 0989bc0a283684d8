/* The vehicles that stand free at one vertex, in order of number. They share one span, so a depot
 * costs a search no more than one vehicle does. A queue is a treap, so that joining and leaving
 * take O(log vehicles) in whatever order they come. */
#ifndef LIB_METHODS_LABELS_DEPOT_QUEUE_H
#define LIB_METHODS_LABELS_DEPOT_QUEUE_H

#include "lib/fleet/id_map.h"

/* What a vehicle has, or the most of each that any of several has. */
typedef struct queue_offer {
    uint64_t tags;
    int32_t closes; /* as in its span */
    uint16_t seats;
    uint16_t load_lanes; /* a bit for each lane in which it has room */
} queue_offer;

/* There is one for each slot. A link is a slot, or NO_SLOT. */
typedef struct queue_node {
    uint32_t number;
    uint32_t lower, higher;
    queue_offer own, of_subtree;
} queue_node;

void queue_join(queue_node *nodes, uint32_t *root, uint32_t slot, uint32_t number,
                queue_offer offer);
void queue_leave(queue_node *nodes, uint32_t *root, uint32_t slot);

static inline bool queue_has_one(const queue_node *nodes, uint32_t root)
{
    return nodes[root].lower == NO_SLOT && nodes[root].higher == NO_SLOT;
}

/* The first vehicle whose number is at least this, or NO_SLOT. */
uint32_t queue_first_from(const queue_node *nodes, uint32_t root, uint32_t number);

#endif

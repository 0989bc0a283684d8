/* The graph that remains while vertices are contracted. Finding, adding and removing an edge are
 * quick, whatever the degrees are. */
#ifndef CH_CONTRACTION_OVERLAY_H
#define CH_CONTRACTION_OVERLAY_H

#include "ch/hierarchy.h"

/* A length in the high half and a number of edges in the low half. Every cycle then weighs
 * something, so no shortest path has one, even where lengths are zero. */
typedef uint64_t weight;

static inline int32_t weight_length(weight path)
{
    return (int32_t)(path >> 32);
}

static inline uint32_t weight_hops(weight path)
{
    return (uint32_t)path;
}

/* An edge as one of its ends sees it. */
typedef struct overlay_arc {
    uint32_t head;
    uint32_t edge;
    weight weight;
} overlay_arc;

typedef struct overlay_edge {
    uint32_t place[2]; /* in its tail's FORWARD list, and in its head's BACKWARD one */
    uint32_t via;      /* NO_VERTEX unless it is a shortcut */
} overlay_edge;

typedef struct overlay_slot {
    uint64_t ends; /* the tail and the head, or 0 in a free slot */
    uint32_t edge;
} overlay_slot;

typedef struct overlay_list {
    size_t first;
    uint32_t count, capacity;
} overlay_list;

typedef struct overlay {
    const karri_allocator *memory;
    uint32_t vertex_count;
    overlay_list *lists[2];
    ARRAY(overlay_arc) arcs; /* the lists' storage; one that is full moves to the end */
    ARRAY(overlay_edge) edges;
    /* An edge is found in the shorter of its two lists, unless both of its ends started with many
     * arcs. Those edges are in a hash table. */
    bool *is_junction;
    overlay_slot *slots;
    size_t slot_count, slots_taken;
} overlay;

/* Valid until the next overlay_connect. */
typedef struct neighbours {
    overlay_arc *arcs;
    uint32_t count;
} neighbours;

static inline neighbours overlay_neighbours(const overlay *self, direction way, uint32_t vertex)
{
    const overlay_list *list = &self->lists[way][vertex];
    return (neighbours){&self->arcs.items[list->first], list->count};
}

/* Returns as hierarchy_build does. On failure `out` can still be freed. */
karri_status overlay_init(overlay *out, const karri_allocator *memory, const graph *input);
void overlay_free(overlay *self);

/* The FORWARD arc between two remaining vertices, or NULL. */
overlay_arc *overlay_find(const overlay *self, uint32_t tail, uint32_t head);

/* Adds an edge, or replaces a heavier one. Returns as hierarchy_build does. */
karri_status overlay_connect(overlay *self, uint32_t tail, uint32_t head, weight path,
                             uint32_t via);

/* Takes a vertex out of its neighbours' lists. Its own stay, and are its upward arcs. */
void overlay_remove(overlay *self, uint32_t vertex);

enum { OVERLAY_FORESIGHT = 8 };

/* Starts loading what the vertices after `next` in an order will need, the sooner the more of it.
 * At least OVERLAY_FORESIGHT must follow. */
void overlay_prefetch(const overlay *self, const uint32_t *next);

#endif

/* The state of a Dijkstra search that is run many times on one graph, each over a small part. */
#ifndef LIB_POLICY_REBALANCE_DIJKSTRA_H
#define LIB_POLICY_REBALANCE_DIJKSTRA_H

#include "ch/base/heap.h"
#include "ch/graph.h"

typedef struct dijkstra {
    heap queue;
    int32_t *distance; /* by vertex, or UNREACHED */
    uint32_t *reached;
    uint32_t reached_count;
} dijkstra;

/* The queue takes `ids`, which is at least `vertices`. False if memory runs out; `self` can be
 * freed either way. */
static inline bool dijkstra_init(dijkstra *self, const karri_allocator *memory, uint32_t vertices,
                                 uint32_t ids)
{
    *self = (dijkstra){.distance = memory_allocate(memory, vertices, sizeof *self->distance),
                       .reached = memory_allocate(memory, vertices, sizeof *self->reached)};
    for (uint32_t vertex = 0; self->distance && vertex < vertices; vertex++)
        self->distance[vertex] = UNREACHED;
    return heap_init(&self->queue, memory, ids) && self->distance && self->reached;
}

static inline void dijkstra_free(dijkstra *self, const karri_allocator *memory)
{
    heap_free(&self->queue, memory);
    memory_release(memory, self->distance);
    memory_release(memory, self->reached);
}

static inline void dijkstra_relax(dijkstra *self, uint32_t vertex, int32_t distance)
{
    if (distance >= self->distance[vertex])
        return;
    if (self->distance[vertex] == UNREACHED)
        self->reached[self->reached_count++] = vertex;
    self->distance[vertex] = distance;
    heap_set(&self->queue, vertex, distance);
}

/* Relaxes those of a vertex's arcs that end below a limit. */
static inline void dijkstra_expand(dijkstra *self, const graph *arcs, uint32_t vertex,
                                   int32_t limit)
{
    const int32_t distance = self->distance[vertex];
    for (uint32_t a = arcs->first[vertex]; a < arcs->first[vertex + 1]; a++)
        if (distance + arcs->arcs[a].length < limit)
            dijkstra_relax(self, arcs->arcs[a].head, distance + arcs->arcs[a].length);
}

static inline void dijkstra_clear(dijkstra *self)
{
    heap_clear(&self->queue);
    while (self->reached_count > 0)
        self->distance[self->reached[--self->reached_count]] = UNREACHED;
}

#endif

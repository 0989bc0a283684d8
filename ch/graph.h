/* A directed graph as adjacency arrays. */
#ifndef CH_GRAPH_H
#define CH_GRAPH_H

#include "ch/base/memory.h"
#include "simd/basics.h"

#define NO_VERTEX UINT32_MAX

/* Along the edges or against them. Whatever exists for both is an array of two. */
typedef enum direction { FORWARD = 0, BACKWARD = 1 } direction;

static inline direction opposite(direction way)
{
    return way == FORWARD ? BACKWARD : FORWARD;
}

typedef struct arc {
    uint32_t head;
    int32_t length;
} arc;

/* After the arcs from graph_build this many more can be read, so that a loop may take several. */
enum { GRAPH_SPARE_ARCS = 4 };

/* The arcs of vertex v are arcs[first[v]] up to arcs[first[v + 1]]. */
typedef struct graph {
    uint32_t vertex_count;
    uint32_t *first;
    arc *arcs;
} graph;

typedef struct graph_edge {
    uint32_t tail, head;
    int32_t length;
} graph_edge;

/* Builds the graph of these edges, or its reverse. Drops loops, keeps the shortest of parallel
 * edges, and sorts each vertex's arcs by head. On failure `out` can still be freed. */
bool graph_build(graph *out, const karri_allocator *memory, uint32_t vertex_count,
                 const graph_edge *edges, size_t edge_count, direction way);
void graph_free(graph *self, const karri_allocator *memory);

/* The index of the arc from tail to head in a graph from graph_build, which must have it. */
uint32_t graph_find_arc(const graph *self, uint32_t tail, uint32_t head);

/* Whether two graphs on the same vertices have the same arcs. */
bool graph_equals(const graph *a, const graph *b);

#endif

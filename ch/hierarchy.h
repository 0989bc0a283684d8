/* A contraction hierarchy. It never changes once built; searches keep their own state. */
#ifndef CH_HIERARCHY_H
#define CH_HIERARCHY_H

#include "ch/base/team.h"
#include "ch/graph.h"

/* No upward path is this long, so no distance reaches UNREACHED / 2. */
#define HIERARCHY_MAX_CLIMB (INT32_C(1) << 27)

/* What an arc stands for: an edge, or a descent to a lower vertex and a climb from there. */
typedef struct shortcut {
    uint32_t via;   /* a vertex, or NO_VERTEX for an edge */
    int32_t to_via; /* the length of the descent */
    /* Among the arcs of `via`, the descent is a BACKWARD one and the climb a FORWARD one. Each is
     * NO_ARC if it is an edge, which saves looking. */
    uint32_t half[2];
} shortcut;

#define NO_ARC UINT32_MAX

typedef struct hierarchy {
    uint32_t vertex_count;
    uint32_t *rank;   /* of each vertex; the most important has the highest */
    uint32_t *vertex; /* of each rank */
    /* Indexed by rank, with every head above its tail. FORWARD holds the up-edges, and BACKWARD
     * the down-edges reversed. */
    graph upward[2];
    shortcut *shortcuts[2]; /* what each of those arcs stands for */
    /* The meters of each arc, or NULL. NaN if a path over it may hold a cycle that takes no time,
     * which a list of the path leaves out. */
    double *meters[2];
} hierarchy;

typedef struct contraction_plan {
    /* The vertex of each rank in an older hierarchy, or NULL. That order is kept for as long as the
     * graph stays sparse. */
    const uint32_t *order;
    const float *meters; /* of each arc of the graph, or NULL */
    /* Every arc has a reverse of the same length, which halves the searches. */
    bool two_way;
    /* Search less, for a few more shortcuts and another choice among equally short paths. */
    bool hasty;
} contraction_plan;

/* Contracts a graph from graph_build. Returns KARRI_OK, KARRI_ERR_NOMEM, or KARRI_ERR_LIMIT if an
 * upward path reaches HIERARCHY_MAX_CLIMB. On failure `out` can still be freed. */
karri_status hierarchy_build(hierarchy *out, const team *workers, const graph *input,
                             contraction_plan plan);
void hierarchy_free(hierarchy *self, const karri_allocator *memory);

/* The steps of making one, which building and loading share. The first two only allocate. */
bool hierarchy_allocate_ranks(hierarchy *self, const karri_allocator *memory, uint32_t count);
bool hierarchy_allocate_arcs(hierarchy *self, const karri_allocator *memory, direction way,
                             size_t count);

/* Takes the ranks, the arcs' heads and each `via`, and works out the lengths and the halves, and
 * the arcs' meters if given those of `input`.
 * Returns as hierarchy_build does, or KARRI_ERR_FORMAT if an arc is no walk in `input` or has more
 * edges than a path can. */
karri_status hierarchy_link(hierarchy *self, const karri_allocator *memory, const graph *input,
                            const float *meters);

/* The index of the arc between two ranks, or NO_ARC. */
static inline uint32_t hierarchy_find_arc(const graph *upward, uint32_t tail, uint32_t head)
{
    uint32_t at = upward->first[tail], count = upward->first[tail + 1] - at;
    for (; count > 1; count -= count / 2)
        at += upward->arcs[at + count / 2].head <= head ? count / 2 : 0;
    return count == 1 && upward->arcs[at].head == head ? at : NO_ARC;
}

#endif

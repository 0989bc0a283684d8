/* Witness searches: which paths through a vertex have no equal that avoids it. A search that gives
 * up early only costs a shortcut too many. */
#ifndef CH_CONTRACTION_WITNESS_H
#define CH_CONTRACTION_WITNESS_H

#include "ch/contraction/overlay.h"
#include "ch/contraction/path_trees.h"

enum { WITNESS_MOST_SETTLED = 500 };

/* The head of a FORWARD arc of the vertex in question. */
typedef struct witness_target {
    overlay_arc out;
    /* The arc's length, less the shortest other arc into its head. A witness's last vertex but one
     * is at most that much farther from the source than the vertex in question. */
    int32_t lead;
} witness_target;

typedef struct witness_search {
    const overlay *remaining;
    bool two_way; /* every edge has a reverse of the same weight */
    /* NULL, or the distances among the remaining vertices, and each one's number there. They spare
     * the searches. No edge may then have length zero. */
    const path_trees *known;
    const uint32_t *known_as;
    uint32_t via;
    witness_target *targets; /* the greatest lead first */
    uint32_t target_count;
    weight *weights; /* of each vertex, from the source */
    uint32_t *reached;
    uint32_t reached_count;
    /* Vertices in the order of settling, each as a length and then its number. Those that the
     * budget would not reach fall off the end. */
    uint64_t queue[WITNESS_MOST_SETTLED];
    uint32_t settled, queued, budget;
} witness_search;

/* On failure `out` can still be freed. */
bool witness_init(witness_search *out, const karri_allocator *memory, const overlay *remaining,
                  bool two_way);
void witness_free(witness_search *self, const karri_allocator *memory);

/* Readies the searches around a vertex. Its own shortcuts may be added between them. */
void witness_aim(witness_search *self, uint32_t via);

/* Searches from the far end of one of its BACKWARD arcs, and settles at most `budget` vertices.
 * With a budget of 0 it finds no witness, and needs no aiming. */
void witness_run(witness_search *self, overlay_arc in, uint32_t budget);

/* Whether the last search leaves the path over its arc and a FORWARD one in need of a shortcut. In
 * a two-way graph, a path and its reverse are both judged by the search from the end of the
 * heavier arc, so that the other searches stay small. */
static inline bool witness_missing(const witness_search *self, overlay_arc in, overlay_arc out)
{
    weight path = in.weight + out.weight;
    /* With as many edges as there are vertices it has a cycle, and so is no shortest path. */
    return self->weights[out.head] > path && weight_hops(path) < self->remaining->vertex_count &&
           (!self->two_way || in.weight >= out.weight + (in.head > out.head));
}

#endif

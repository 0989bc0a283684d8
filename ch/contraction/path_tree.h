/* The tree of the shortest paths from a root that pass no chosen vertex. */
#ifndef CH_CONTRACTION_PATH_TREE_H
#define CH_CONTRACTION_PATH_TREE_H

#include "ch/base/heap.h"
#include "ch/graph.h"

#define NO_NODE UINT32_MAX

/* A node of a tree. The root is the first, and its own parent. */
typedef struct path_step {
    uint32_t vertex, parent;
} path_step;

typedef struct tree_visit {
    int32_t distance;
    uint32_t parent; /* a node, or NO_NODE if a chosen vertex covers the path */
} tree_visit;

typedef struct tree_search {
    const graph *core;
    heap queue;
    tree_visit *visits; /* of each vertex */
} tree_search;

/* On failure `out` can still be freed. */
bool tree_search_init(tree_search *out, const karri_allocator *memory, const graph *core);
void tree_search_free(tree_search *self, const karri_allocator *memory);

/* Writes the tree, each node after its parent, and returns its size: 0 if the root is chosen. */
uint32_t tree_search_run(const tree_search *self, const bool *chosen, uint32_t root,
                         path_step *tree);

#endif

/* The paths are those of a sample of shortest-path trees, cut off at each vertex chosen. When
 * little is left of them a new sample is grown, of more and smaller trees. */
#include "ch/contraction/cover.h"

#include "ch/base/heap.h"

#include <math.h>

#define NO_NODE UINT32_MAX

/* A prime above any vertex count, so that its multiples visit every root, in a scattered order. */
#define ROOT_STRIDE UINT64_C(2654435761)

enum {
    NODES_PER_VERTEX = 160, /* the size of a sample */
    RESAMPLE_AT = 3         /* once it has shrunk by this factor */
};

/* A tree's nodes stand in preorder, so that those of a subtree follow its top. */
typedef struct tree_node {
    uint32_t twin; /* the next node of the same vertex, in another tree */
    uint16_t vertex;
    uint16_t rise;   /* how many places its parent stands before it; 0 for a root */
    uint16_t extent; /* the nodes of its subtree */
    uint16_t size;   /* and those of them that are not cut off */
} tree_node;

typedef struct core_vertex {
    uint32_t paths, trees; /* of the sample, that it lies on */
    uint32_t first_node;
} core_vertex;

typedef struct pending_node {
    uint32_t vertex, parent;
} pending_node;

typedef struct cover {
    const graph *core;
    const uint16_t *parents;
    core_vertex *vertices;
    bool *chosen;
    tree_node *nodes;
    uint32_t node_count, live_count;
    uint32_t root;
    heap queue;
    pending_node *stack;
} cover;

/* Adds the part of a root's tree that no chosen vertex covers. */
static void add_tree(cover *self, uint32_t root)
{
    const graph core = *self->core;
    const uint16_t *parents = &self->parents[(size_t)root * core.vertex_count];
    const bool *chosen = self->chosen;
    pending_node *stack = self->stack;
    uint32_t index = self->node_count;
    stack[0] = (pending_node){root, index};
    for (uint32_t pending = 1; pending > 0; index++) {
        const pending_node here = stack[--pending];
        self->nodes[index] =
            (tree_node){self->vertices[here.vertex].first_node, (uint16_t)here.vertex,
                        (uint16_t)(index - here.parent), 0, 1};
        self->vertices[here.vertex].first_node = index;
        for (uint32_t k = core.first[here.vertex], end = core.first[here.vertex + 1]; k < end;
             k++) {
            const uint32_t head = core.arcs[k].head;
            stack[pending] = (pending_node){head, index};
            pending += (uint32_t)(parents[head] == here.vertex) & !chosen[head];
        }
    }
    for (tree_node *node = &self->nodes[index]; node > &self->nodes[self->node_count];) {
        node--;
        node->extent = node->size;
        self->vertices[node->vertex].paths += node->size;
        self->vertices[node->vertex].trees++;
        if (node->rise > 0)
            (node - node->rise)->size += node->size;
    }
    self->node_count = index;
}

/* Returns whether the sample is complete, with a tree from every vertex that is left. */
static bool grow_sample(cover *self)
{
    const uint32_t count = self->core->vertex_count;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        self->vertices[vertex] = (core_vertex){0, 0, NO_NODE};
    heap_clear(&self->queue);
    self->node_count = 0;
    uint32_t roots = 0;
    for (; roots < count && self->node_count <= (NODES_PER_VERTEX - 1) * count; roots++) {
        self->root = (uint32_t)((self->root + ROOT_STRIDE) % count);
        if (!self->chosen[self->root])
            add_tree(self, self->root);
    }
    self->live_count = self->node_count;
    return roots == count;
}

static void cut_off(cover *self, tree_node *top)
{
    const uint16_t size = top->size;
    self->live_count -= size;
    for (tree_node *node = top; node->rise > 0;) {
        node -= node->rise;
        node->size -= size;
        self->vertices[node->vertex].paths -= size;
    }
    for (tree_node *node = top, *end = top + top->extent; node < end;) {
        if (node->size == 0) {
            node += node->extent;
            continue;
        }
        self->vertices[node->vertex].paths -= node->size;
        self->vertices[node->vertex].trees--;
        (node++)->size = 0;
    }
}

/* Low for a vertex that covers many paths, and adds an entry to few labels for them. */
static int32_t cover_priority(const core_vertex *vertex)
{
    uint64_t worth = 256 * (uint64_t)vertex->paths * vertex->paths / (vertex->trees + 1);
    return -(int32_t)sqrt((double)worth);
}

static uint32_t choose_next(cover *self)
{
    uint32_t best = heap_pop(&self->queue);
    while (self->queue.count > 0 &&
           cover_priority(&self->vertices[best]) > heap_min_key(&self->queue)) {
        heap_set(&self->queue, best, cover_priority(&self->vertices[best]));
        best = heap_pop(&self->queue);
    }
    self->chosen[best] = true;
    for (uint32_t at = self->vertices[best].first_node; at != NO_NODE; at = self->nodes[at].twin)
        if (self->nodes[at].size > 0)
            cut_off(self, &self->nodes[at]);
    return best;
}

static void choose_all(cover *self, uint32_t *order)
{
    const uint32_t count = self->core->vertex_count;
    for (uint32_t chosen = 0; chosen < count;) {
        bool complete = grow_sample(self);
        for (uint32_t vertex = 0; vertex < count; vertex++)
            if (!self->chosen[vertex])
                heap_set(&self->queue, vertex, cover_priority(&self->vertices[vertex]));
        while (chosen < count && (complete || self->live_count > self->node_count / RESAMPLE_AT))
            order[chosen++] = choose_next(self);
    }
}

bool cover_order(uint32_t *order, const karri_allocator *memory, const graph *core,
                 const path_trees *trees)
{
    const uint32_t count = core->vertex_count;
    INVARIANT(count < NO_PARENT);
    cover state = {.core = core, .parents = trees->parents};
    state.vertices = memory_allocate(memory, count, sizeof *state.vertices);
    state.chosen = memory_zeroed(memory, count, sizeof *state.chosen);
    state.nodes = memory_allocate(memory, count, NODES_PER_VERTEX * sizeof *state.nodes);
    state.stack = memory_allocate(memory, (size_t)count + 1, sizeof *state.stack);
    const bool allocated = heap_init(&state.queue, memory, count) && state.vertices &&
                           state.chosen && state.nodes && state.stack;
    if (allocated)
        choose_all(&state, order);
    heap_free(&state.queue, memory);
    memory_release(memory, state.vertices);
    memory_release(memory, state.chosen);
    memory_release(memory, state.nodes);
    memory_release(memory, state.stack);
    return allocated;
}

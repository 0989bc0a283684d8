/* The paths are those of a sample of shortest-path trees, cut off at each vertex chosen. When
 * little is left of them a new sample is grown, of more and smaller trees. */
#include "ch/contraction/cover.h"

#include "ch/base/heap.h"
#include "ch/contraction/path_tree.h"

#include <math.h>

/* A prime above any vertex count, so that its multiples visit every root, in a scattered order. */
#define ROOT_STRIDE UINT64_C(2654435761)

enum {
    RESAMPLE_AT = 3,  /* once it has shrunk by this factor */
    MOST_AT_ONCE = 64 /* trees that are grown side by side */
};

typedef struct tree_node {
    uint32_t vertex;
    uint32_t parent, child, sibling; /* a root is its own parent */
    uint32_t twin;                   /* the next node of the same vertex, in another tree */
    uint32_t size;                   /* of its subtree; 0 once it is cut off */
} tree_node;

typedef struct core_vertex {
    uint32_t paths, trees; /* of the sample, that it lies on */
    uint32_t first_node;
} core_vertex;

typedef struct cover {
    const graph *core;
    const team *workers;
    core_vertex *vertices;
    bool *chosen;
    tree_node *nodes;
    uint32_t node_count, live_count;
    uint32_t full_count; /* a sample with more nodes takes no further tree */
    uint32_t root;       /* the last that was sampled */
    heap queue;
    uint32_t *stack;
    tree_search *searches; /* of each worker */
    /* The trees from the next roots. Each has room for all vertices. */
    path_step *grown;
    uint32_t grown_counts[MOST_AT_ONCE];
} cover;

static void add_node(cover *self, uint32_t vertex, uint32_t parent)
{
    uint32_t index = self->node_count++;
    tree_node *node = &self->nodes[index];
    *node = (tree_node){vertex, parent, NO_NODE, NO_NODE, self->vertices[vertex].first_node, 1};
    self->vertices[vertex].first_node = index;
    if (parent != index) {
        node->sibling = self->nodes[parent].child;
        self->nodes[parent].child = index;
    }
}

static uint32_t root_after(const cover *self, size_t steps)
{
    return (uint32_t)((self->root + steps * ROOT_STRIDE) % self->core->vertex_count);
}

static void grow_tree(void *context, uint32_t worker, size_t index)
{
    cover *self = context;
    self->grown_counts[index] =
        tree_search_run(&self->searches[worker], self->chosen, root_after(self, index + 1),
                        &self->grown[index * self->core->vertex_count]);
}

/* Grows some trees, and adds them in order while there is room, so that the sample is the same on
 * any number of threads. Returns how many it added. */
static uint32_t add_trees(cover *self, uint32_t wanted)
{
    team_for(self->workers, wanted, grow_tree, self);
    uint32_t added = 0;
    for (; added < wanted && self->node_count <= self->full_count; added++) {
        const path_step *tree = &self->grown[(size_t)added * self->core->vertex_count];
        const uint32_t first = self->node_count;
        for (uint32_t k = 0; k < self->grown_counts[added]; k++)
            add_node(self, tree[k].vertex, first + tree[k].parent);
    }
    self->root = root_after(self, added);
    return added;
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
    while (roots < count && self->node_count <= self->full_count) {
        const uint32_t usual_size = roots > 0 ? self->node_count / roots + 1 : count;
        const uint32_t fitting = (self->full_count - self->node_count) / usual_size + 1;
        roots += add_trees(self, MIN(fitting, MIN(count - roots, MOST_AT_ONCE)));
    }
    for (uint32_t index = self->node_count; index-- > 0;) {
        const tree_node *node = &self->nodes[index];
        self->vertices[node->vertex].paths += node->size;
        self->vertices[node->vertex].trees++;
        if (node->parent != index)
            self->nodes[node->parent].size += node->size;
    }
    self->live_count = self->node_count;
    return roots == count;
}

static void cut_off(cover *self, uint32_t top)
{
    const uint32_t size = self->nodes[top].size;
    self->live_count -= size;
    for (uint32_t at = top; self->nodes[at].parent != at;) {
        at = self->nodes[at].parent;
        self->nodes[at].size -= size;
        self->vertices[self->nodes[at].vertex].paths -= size;
    }
    uint32_t count = 0;
    self->stack[count++] = top;
    while (count > 0) {
        tree_node *node = &self->nodes[self->stack[--count]];
        self->vertices[node->vertex].paths -= node->size;
        self->vertices[node->vertex].trees--;
        node->size = 0;
        for (uint32_t child = node->child; child != NO_NODE; child = self->nodes[child].sibling)
            if (self->nodes[child].size > 0)
                self->stack[count++] = child;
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
            cut_off(self, at);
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

bool cover_order(uint32_t *order, const team *workers, const graph *core, uint32_t paths_per_vertex)
{
    const karri_allocator *memory = workers->memory;
    const uint32_t count = core->vertex_count;
    cover state = {.core = core, .workers = workers, .full_count = (paths_per_vertex - 1) * count};
    state.vertices = memory_zeroed(memory, count, sizeof *state.vertices);
    state.chosen = memory_zeroed(memory, count, sizeof *state.chosen);
    state.nodes = memory_allocate(memory, count, paths_per_vertex * sizeof *state.nodes);
    state.grown = memory_allocate(memory, count, MOST_AT_ONCE * sizeof *state.grown);
    state.stack = memory_allocate(memory, count, sizeof *state.stack);
    state.searches = memory_zeroed(memory, workers->size, sizeof *state.searches);
    bool allocated = heap_init(&state.queue, memory, count) && state.vertices && state.chosen &&
                     state.nodes && state.grown && state.stack && state.searches;
    for (uint32_t worker = 0; allocated && worker < workers->size; worker++)
        allocated = tree_search_init(&state.searches[worker], memory, core);
    if (allocated)
        choose_all(&state, order);
    for (uint32_t worker = 0; state.searches && worker < workers->size; worker++)
        tree_search_free(&state.searches[worker], memory);
    heap_free(&state.queue, memory);
    memory_release(memory, state.vertices);
    memory_release(memory, state.chosen);
    memory_release(memory, state.nodes);
    memory_release(memory, state.grown);
    memory_release(memory, state.stack);
    memory_release(memory, state.searches);
    return allocated;
}

/* A Dijkstra search that ends when every path in its queue is covered. */
#include "ch/contraction/path_tree.h"

bool tree_search_init(tree_search *out, const karri_allocator *memory, const graph *core)
{
    out->core = core;
    out->visits = memory_allocate(memory, core->vertex_count, sizeof *out->visits);
    return heap_init(&out->queue, memory, core->vertex_count) && out->visits;
}

void tree_search_free(tree_search *self, const karri_allocator *memory)
{
    heap_free(&self->queue, memory);
    memory_release(memory, self->visits);
}

uint32_t tree_search_run(const tree_search *self, const bool *chosen, uint32_t root,
                         path_step *tree)
{
    if (chosen[root])
        return 0;
    const graph core = *self->core;
    tree_visit *visits = self->visits;
    heap queue = self->queue;
    for (uint32_t vertex = 0; vertex < core.vertex_count; vertex++)
        visits[vertex] = (tree_visit){UNREACHED, NO_NODE};
    uint32_t uncovered = 1, size = 0;
    visits[root] = (tree_visit){0, 0};
    heap_set(&queue, root, 0);
    while (uncovered > 0) {
        const uint32_t vertex = heap_pop(&queue);
        const tree_visit here = visits[vertex];
        const uint32_t node = here.parent == NO_NODE ? NO_NODE : size;
        tree[size] = (path_step){vertex, here.parent};
        size += node != NO_NODE;
        uncovered -= node != NO_NODE;
        for (uint32_t k = core.first[vertex]; k < core.first[vertex + 1]; k++) {
            const arc next = core.arcs[k];
            tree_visit *there = &visits[next.head];
            if (here.distance + next.length >= there->distance)
                continue;
            uncovered -= there->parent != NO_NODE;
            *there = (tree_visit){here.distance + next.length, chosen[next.head] ? NO_NODE : node};
            uncovered += there->parent != NO_NODE;
            heap_set(&queue, next.head, there->distance);
        }
    }
    heap_clear(&queue);
    return size;
}

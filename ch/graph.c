/* Building adjacency arrays from a list of edges, by two counting sorts. */
#include "ch/graph.h"

#include <string.h>

/* A stable counting sort of edge indices by one end: linear whatever the degrees are. */
static void sort_by_end(const graph_edge *edges, size_t edge_count, bool by_tail,
                        const uint32_t *order, uint32_t *sorted, graph *scratch)
{
    uint32_t *next = scratch->first;
    for (uint32_t v = 0; v <= scratch->vertex_count; v++)
        next[v] = 0;
    for (size_t e = 0; e < edge_count; e++)
        next[(by_tail ? edges[e].tail : edges[e].head) + 1]++;
    for (uint32_t v = 0; v < scratch->vertex_count; v++)
        next[v + 1] += next[v];
    for (uint32_t k = 0; k < edge_count; k++) {
        uint32_t e = order ? order[k] : k;
        sorted[next[by_tail ? edges[e].tail : edges[e].head]++] = e;
    }
}

static void fill_arcs(graph *out, const graph_edge *edges, size_t edge_count, const uint32_t *order,
                      direction way)
{
    uint32_t count = 0;
    size_t k = 0;
    for (uint32_t v = 0; v < out->vertex_count; v++) {
        out->first[v] = count;
        for (; k < edge_count; k++) {
            const graph_edge *edge = &edges[order[k]];
            if ((way == FORWARD ? edge->tail : edge->head) != v)
                break;
            uint32_t head = way == FORWARD ? edge->head : edge->tail;
            if (count > out->first[v] && out->arcs[count - 1].head == head)
                out->arcs[count - 1].length = MIN(out->arcs[count - 1].length, edge->length);
            else if (head != v)
                out->arcs[count++] = (arc){head, edge->length};
        }
    }
    out->first[out->vertex_count] = count;
}

bool graph_build(graph *out, const karri_allocator *memory, uint32_t vertex_count,
                 const graph_edge *edges, size_t edge_count, direction way)
{
    out->vertex_count = vertex_count;
    out->first = memory_allocate(memory, (size_t)vertex_count + 1, sizeof *out->first);
    out->arcs = memory_zeroed(memory, edge_count + GRAPH_SPARE_ARCS, sizeof *out->arcs);
    uint32_t *order = memory_allocate(memory, 2 * edge_count, sizeof *order);
    bool built = out->first && out->arcs && order;
    if (built) {
        sort_by_end(edges, edge_count, way == BACKWARD, NULL, order + edge_count, out);
        sort_by_end(edges, edge_count, way == FORWARD, order + edge_count, order, out);
        fill_arcs(out, edges, edge_count, order, way);
    }
    memory_release(memory, order);
    return built;
}

void graph_free(graph *self, const karri_allocator *memory)
{
    memory_release(memory, self->first);
    memory_release(memory, self->arcs);
    *self = (graph){0};
}

uint32_t graph_find_arc(const graph *self, uint32_t tail, uint32_t head)
{
    uint32_t low = self->first[tail], high = self->first[tail + 1] - 1;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (self->arcs[middle].head < head)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool graph_equals(const graph *a, const graph *b)
{
    const size_t vertices = a->vertex_count;
    return memcmp(a->first, b->first, (vertices + 1) * sizeof *a->first) == 0 &&
           memcmp(a->arcs, b->arcs, a->first[vertices] * sizeof *a->arcs) == 0;
}

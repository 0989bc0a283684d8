#include "test/support/sample_graph.h"

#include "ch/base/heap.h"

#include <stdlib.h>

static void require(bool success)
{
    if (!success)
        abort();
}

uint32_t sample_below(uint64_t *state, uint32_t bound)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)((*state >> 32) * bound >> 32);
}

void sample_add_edge(sample_graph *self, uint32_t tail, uint32_t head, int32_t length)
{
    const karri_allocator memory = memory_default();
    require(ARRAY_PUSH(&memory, self->edges, (graph_edge){tail, head, length}));
}

void sample_add_street(sample_graph *self, uint32_t one, uint32_t other, int32_t length)
{
    sample_add_edge(self, one, other, length);
    sample_add_edge(self, other, one, length);
}

void sample_free(sample_graph *self)
{
    const karri_allocator memory = memory_default();
    memory_release(&memory, self->edges.items);
}

sample_graph sample_awkward(uint64_t seed, uint32_t vertex_count)
{
    static const uint32_t length_bounds[] = {1, 2, 3, 10, 1000};
    sample_graph sample = {.vertex_count = vertex_count};
    uint64_t state = seed;
    uint32_t edge_count = vertex_count * (2 + sample_below(&state, 5)) / 2;
    for (uint32_t k = 0; k < edge_count; k++) {
        uint32_t tail = sample_below(&state, vertex_count);
        uint32_t reach = sample_below(&state, 8) == 0 ? vertex_count : 6;
        uint32_t head = (tail + sample_below(&state, reach)) % vertex_count;
        int32_t length = (int32_t)sample_below(&state, length_bounds[seed % 5]);
        if (sample_below(&state, 3) == 0)
            sample_add_edge(&sample, tail, head, length);
        else
            sample_add_street(&sample, tail, head, length);
    }
    return sample;
}

sample_graph sample_grid(uint64_t seed, uint32_t side, uint32_t longest)
{
    sample_graph sample = {.vertex_count = side * side};
    for (uint32_t at = 0, column = 0; at < sample.vertex_count; at++) {
        if (column > 0)
            sample_add_street(&sample, at, at - 1, 1 + (int32_t)sample_below(&seed, longest));
        if (at >= side)
            sample_add_street(&sample, at, at - side, 1 + (int32_t)sample_below(&seed, longest));
        column = column + 1 < side ? column + 1 : 0;
    }
    return sample;
}

sample_graph sample_mesh(uint64_t seed, uint32_t side, uint32_t longest)
{
    sample_graph self = sample_grid(seed, side, longest);
    for (uint32_t k = 0; side > 0 && k < 6 * self.vertex_count; k++) {
        const uint32_t from = k / 6, across = sample_below(&seed, 4), down = sample_below(&seed, 4);
        if (from % side + across < side && from / side + down < side)
            sample_add_street(&self, from, from + down * side + across,
                              (int32_t)(across + down + sample_below(&seed, longest)));
    }
    return self;
}

int32_t *sample_distances(const graph *roads, uint32_t source)
{
    const karri_allocator memory = memory_default();
    int32_t *distance = calloc(roads->vertex_count, sizeof *distance);
    heap queue;
    require(heap_init(&queue, &memory, roads->vertex_count) && distance);
    for (uint32_t vertex = 0; vertex < roads->vertex_count; vertex++)
        distance[vertex] = vertex == source ? 0 : UNREACHED;
    heap_set(&queue, source, 0);
    while (queue.count > 0) {
        uint32_t tail = heap_pop(&queue);
        for (uint32_t k = roads->first[tail]; k < roads->first[tail + 1]; k++) {
            arc next = roads->arcs[k];
            if (distance[tail] + next.length < distance[next.head]) {
                distance[next.head] = distance[tail] + next.length;
                heap_set(&queue, next.head, distance[next.head]);
            }
        }
    }
    heap_free(&queue, &memory);
    return distance;
}

karri_network *sample_network(const sample_graph *self, int32_t pace,
                              const karri_allocator *allocator)
{
    karri_network *network = NULL;
    require(karri_network_new(&network, allocator, NULL) == KARRI_OK);
    for (uint32_t node = 0; node < self->vertex_count; node++) {
        karri_place place = {.size = sizeof place,
                             .latitude = node * 7 % 16 / 1024.0,
                             .longitude = node % 1024 / 1024.0};
        require(karri_network_add_node(network, &place, NULL, NULL) == KARRI_OK);
    }
    for (size_t k = 0; k < self->edges.count; k++) {
        graph_edge given = self->edges.items[k];
        karri_edge edge = {.size = sizeof edge,
                           .from = given.tail,
                           .to = given.head,
                           .drive = given.length,
                           .walk = (karri_time)given.length * pace,
                           .meters = given.length + 1};
        require(karri_network_add_edge(network, &edge, NULL) == KARRI_OK);
    }
    require(karri_network_finish(network, NULL) == KARRI_OK);
    return network;
}

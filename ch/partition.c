/* Cells as the vertices that are nearest to each of some evenly spread seeds. */
#include "ch/partition.h"

#include "ch/base/heap.h"

uint32_t count_connected(const graph both[2])
{
    uint32_t count = 0;
    for (uint32_t v = 0; v < both[FORWARD].vertex_count; v++)
        count += has_arcs(both, v);
    return count;
}

/* Seeds at even steps through the numbering are dense where streets are. A vertex that no seed
 * reaches stays in the cell of its step. */
static void sow(uint16_t *cell, int32_t *distance, heap *queue, const graph both[2],
                uint32_t cell_count)
{
    const uint64_t connected = count_connected(both);
    uint32_t seen = 0, seeds = 0;
    for (uint32_t v = 0; v < both[FORWARD].vertex_count; v++) {
        distance[v] = UNREACHED;
        if (has_arcs(both, v) && seen++ * (uint64_t)cell_count >= seeds * connected) {
            seeds++;
            distance[v] = 0;
            heap_set(queue, v, 0);
        }
        cell[v] = (uint16_t)(MAX(seeds, 1) - 1);
    }
}

/* Each vertex joins its nearest seed, with arcs taken either way. */
static void grow(uint16_t *cell, int32_t *distance, heap *queue, const graph both[2])
{
    while (queue->count > 0) {
        const uint32_t v = heap_pop(queue);
        for (const graph *way = both; way < both + 2; way++) {
            for (uint32_t a = way->first[v]; a < way->first[v + 1]; a++) {
                const arc next = way->arcs[a];
                if (distance[v] + next.length >= distance[next.head])
                    continue;
                distance[next.head] = distance[v] + next.length;
                cell[next.head] = cell[v];
                heap_set(queue, next.head, distance[next.head]);
            }
        }
    }
}

bool partition_graph(uint16_t *cell, const karri_allocator *memory, const graph both[2],
                     uint32_t cell_count)
{
    const uint32_t vertex_count = both[FORWARD].vertex_count;
    int32_t *distance = memory_allocate(memory, vertex_count, sizeof *distance);
    heap queue;
    bool ready = heap_init(&queue, memory, vertex_count) && distance;
    if (ready) {
        sow(cell, distance, &queue, both, cell_count);
        grow(cell, distance, &queue, both);
    }
    heap_free(&queue, memory);
    memory_release(memory, distance);
    return ready;
}

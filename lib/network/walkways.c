/* Two breadth-first searches from all stops at once, one along the footpaths and one against. */
#include "lib/network/walkways.h"

#include "lib/network/network.h"

static void mark_reached(const graph *paths, const bool *stop, uint32_t *queue, bool *reached)
{
    uint32_t count = 0;
    for (uint32_t v = 0; v < paths->vertex_count; v++) {
        reached[v] = stop[v];
        if (stop[v])
            queue[count++] = v;
    }
    for (uint32_t k = 0; k < count; k++) {
        for (uint32_t a = paths->first[queue[k]]; a < paths->first[queue[k] + 1]; a++) {
            uint32_t head = paths->arcs[a].head;
            if (!reached[head]) {
                reached[head] = true;
                queue[count++] = head;
            }
        }
    }
}

static bool has_arc(const graph *paths, uint32_t vertex)
{
    return paths->first[vertex] < paths->first[vertex + 1];
}

bool mark_walkways(const karri_network *network, const bool *stop, bool *walkway)
{
    const graph *along = &network->graphs[KARRI_WALK][FORWARD];
    const graph *against = &network->graphs[KARRI_WALK][BACKWARD];
    uint32_t *queue = memory_allocate(&network->memory, network->node_count, sizeof *queue);
    bool *leads_to_stop = memory_allocate(&network->memory, network->node_count, sizeof(bool));
    bool allocated = queue && leads_to_stop;
    if (allocated) {
        mark_reached(along, stop, queue, walkway);
        mark_reached(against, stop, queue, leads_to_stop);
        for (uint32_t v = 0; v < network->node_count; v++)
            walkway[v] =
                walkway[v] && leads_to_stop[v] && (has_arc(along, v) || has_arc(against, v));
    }
    memory_release(&network->memory, queue);
    memory_release(&network->memory, leads_to_stop);
    return allocated;
}

/* Kosaraju's algorithm: list the vertices as a depth-first search leaves them, then take them last
 * to first, and collect what can reach each and is not yet taken. Each such set is one strongly
 * connected component. The stacks are explicit, since a road may be millions of nodes long. */
#include "lib/network/components.h"

#include "lib/network/network.h"

#define UNSEEN UINT32_MAX

/* Lists the vertices in the order in which a depth-first search leaves them. */
static void list_postorder(const graph *roads, uint32_t *order, uint32_t *stack, uint32_t *next_arc)
{
    for (uint32_t v = 0; v < roads->vertex_count; v++)
        next_arc[v] = UNSEEN;
    for (uint32_t root = 0; root < roads->vertex_count; root++) {
        uint32_t depth = 0;
        if (next_arc[root] == UNSEEN) {
            next_arc[root] = roads->first[root];
            stack[depth++] = root;
        }
        while (depth > 0) {
            uint32_t v = stack[depth - 1];
            if (next_arc[v] == roads->first[v + 1]) {
                *order++ = stack[--depth];
                continue;
            }
            uint32_t head = roads->arcs[next_arc[v]++].head;
            if (next_arc[head] == UNSEEN) {
                next_arc[head] = roads->first[head];
                stack[depth++] = head;
            }
        }
    }
}

typedef struct component {
    uint32_t root, size;
    karri_node least;
} component;

/* Gives `root` to all vertices without one that can reach it. */
static component collect(const karri_network *network, uint32_t root, uint32_t *queue,
                         uint32_t *root_of)
{
    const graph *reverse = &network->graphs[KARRI_DRIVE][BACKWARD];
    component found = {root, 0, KARRI_NO_NODE};
    root_of[root] = root;
    queue[found.size++] = root;
    for (uint32_t k = 0; k < found.size; k++) {
        uint32_t v = queue[k];
        found.least = MIN(found.least, network->node_of[v]);
        for (uint32_t a = reverse->first[v]; a < reverse->first[v + 1]; a++) {
            uint32_t tail = reverse->arcs[a].head;
            if (root_of[tail] == UNSEEN) {
                root_of[tail] = root;
                queue[found.size++] = tail;
            }
        }
    }
    return found;
}

bool mark_main_roads(const karri_network *network, const karri_allocator *memory, bool *member)
{
    const size_t count = network->node_count;
    uint32_t *order = memory_zeroed(memory, 3 * count, sizeof *order);
    if (!order)
        return false;
    uint32_t *pending = order + count, *root_of = pending + count;
    list_postorder(&network->graphs[KARRI_DRIVE][FORWARD], order, pending, root_of);
    for (size_t v = 0; v < count; v++)
        root_of[v] = UNSEEN;
    component largest = {0};
    for (size_t k = count; k-- > 0;) {
        if (root_of[order[k]] != UNSEEN || !(network->flags[order[k]] & KARRI_NODE_ON_ROAD))
            continue;
        component found = collect(network, order[k], pending, root_of);
        if (found.size > largest.size ||
            (found.size == largest.size && found.least < largest.least))
            largest = found;
    }
    for (size_t v = 0; v < count; v++)
        member[v] = root_of[v] == largest.root;
    memory_release(memory, order);
    return true;
}

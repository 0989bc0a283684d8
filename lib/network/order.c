/* Orders nodes along a Hilbert curve through the whole grid of positions, ties by node number. */
#include "lib/network/order.h"

#include "ch/base/invariant.h"
#include "lib/network/network.h"

enum { DIGIT_BITS = 8, DIGIT_VALUES = 1 << DIGIT_BITS };

/* The curve visits a square's quarters in the order SW, NW, NE, SE. Within the southern two it runs
 * mirrored in a diagonal. Masks stand in for branches, which would be taken at random. */
static uint64_t hilbert_index(grid_position where)
{
    uint32_t x = where.east, y = where.north;
    uint64_t index = 0;
    for (int bit = 31; bit >= 0; bit--) {
        uint32_t east = x >> bit & 1, north = y >> bit & 1;
        index = index << 2 | (3 * east ^ north);
        uint32_t mirror = (x ^ y ^ (0 - east)) & (north - 1);
        x ^= mirror;
        y ^= mirror;
    }
    return index;
}

/* A stable counting sort of nodes by one digit of their keys. */
static void sort_by_digit(const uint64_t *keys, int shift, const karri_node *nodes,
                          karri_node *sorted, uint32_t count)
{
    uint32_t next[DIGIT_VALUES + 1] = {0};
    for (karri_node node = 0; node < count; node++)
        next[(keys[node] >> shift) % DIGIT_VALUES + 1]++;
    for (int digit = 0; digit < DIGIT_VALUES; digit++)
        next[digit + 1] += next[digit];
    for (uint32_t k = 0; k < count; k++)
        sorted[next[(keys[nodes[k]] >> shift) % DIGIT_VALUES]++] = nodes[k];
}

bool order_vertices(karri_network *network)
{
    const karri_allocator *memory = &network->memory;
    const uint32_t count = network->node_count;
    network->vertex_of = memory_zeroed(memory, count, sizeof *network->vertex_of);
    network->node_of = memory_allocate(memory, count, sizeof *network->node_of);
    if (!network->vertex_of || !network->node_of)
        return false;
    uint64_t *keys = memory_allocate(memory, count, sizeof *keys);
    if (!keys)
        return false;
    for (karri_node node = 0; node < count; node++) {
        keys[node] = hilbert_index(grid_position_of(network->nodes.items[node].where));
        network->node_of[node] = node;
    }
    /* A radix sort, lowest digit first, two digits a round so that it ends in node_of. */
    karri_node *scratch = network->vertex_of;
    for (int shift = 0; shift < 64; shift += 2 * DIGIT_BITS) {
        sort_by_digit(keys, shift, network->node_of, scratch, count);
        sort_by_digit(keys, shift + DIGIT_BITS, scratch, network->node_of, count);
    }
    for (uint32_t v = 0; v < count; v++) {
        INVARIANT(v == 0 || keys[network->node_of[v - 1]] <= keys[network->node_of[v]]);
        network->vertex_of[network->node_of[v]] = v;
    }
    memory_release(memory, keys);
    return true;
}

#include "lib/methods/labels/depot_queue.h"

#include "simd/basics.h"

/* A node stands above those of lower priority. Scrambling the number balances the tree. */
static uint32_t priority(const queue_node *node)
{
    const uint32_t mixed = (node->number ^ node->number >> 16) * UINT32_C(0x85EBCA6B);
    return (mixed ^ mixed >> 13) * UINT32_C(0xC2B2AE35);
}

static uint32_t *link_towards(queue_node *from, uint32_t number)
{
    return number < from->number ? &from->lower : &from->higher;
}

static void add_offer(queue_offer *sum, const queue_node *nodes, uint32_t root)
{
    if (root == NO_SLOT)
        return;
    const queue_offer added = nodes[root].of_subtree;
    *sum = (queue_offer){sum->tags | added.tags, MAX(sum->closes, added.closes),
                         MAX(sum->seats, added.seats), sum->load_lanes | added.load_lanes};
}

/* Joining and leaving change only the nodes on the ways to the two neighbours of a number. */
// NOLINTNEXTLINE(misc-no-recursion): as deep as the tree, which is balanced
static void sum_up(queue_node *nodes, uint32_t root, uint32_t number)
{
    if (root == NO_SLOT)
        return;
    queue_node *top = &nodes[root];
    if (number <= top->number)
        sum_up(nodes, top->lower, number);
    if (number >= top->number)
        sum_up(nodes, top->higher, number);
    top->of_subtree = top->own;
    add_offer(&top->of_subtree, nodes, top->lower);
    add_offer(&top->of_subtree, nodes, top->higher);
}

void queue_join(queue_node *nodes, uint32_t *root, uint32_t slot, uint32_t number,
                queue_offer offer)
{
    queue_node *joined = &nodes[slot];
    joined->number = number;
    joined->own = offer;
    uint32_t *link = root;
    while (*link != NO_SLOT && priority(&nodes[*link]) > priority(joined))
        link = link_towards(&nodes[*link], number);
    /* The subtree there is split into the new node's two sides. */
    uint32_t rest = *link, *lower = &joined->lower, *higher = &joined->higher;
    *link = slot;
    while (rest != NO_SLOT) {
        uint32_t **side = nodes[rest].number < number ? &lower : &higher;
        **side = rest;
        *side = link_towards(&nodes[rest], number);
        rest = **side;
    }
    *lower = *higher = NO_SLOT;
    sum_up(nodes, *root, number);
}

void queue_leave(queue_node *nodes, uint32_t *root, uint32_t slot)
{
    uint32_t *link = root;
    while (*link != slot)
        link = link_towards(&nodes[*link], nodes[slot].number);
    /* Its two sides are merged into its place. */
    uint32_t lower = nodes[slot].lower, higher = nodes[slot].higher;
    while (lower != NO_SLOT && higher != NO_SLOT) {
        uint32_t *top = priority(&nodes[lower]) > priority(&nodes[higher]) ? &lower : &higher;
        *link = *top;
        link = link_towards(&nodes[*top], nodes[slot].number);
        *top = *link;
    }
    *link = lower != NO_SLOT ? lower : higher;
    sum_up(nodes, *root, nodes[slot].number);
}

uint32_t queue_first_from(const queue_node *nodes, uint32_t root, uint32_t number)
{
    uint32_t first = NO_SLOT;
    for (uint32_t at = root; at != NO_SLOT;) {
        const bool qualifies = nodes[at].number >= number;
        first = qualifies ? at : first;
        at = qualifies ? nodes[at].lower : nodes[at].higher;
    }
    return first;
}

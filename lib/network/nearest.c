/* Builds and searches the tree of bounding boxes. */
#include "lib/network/nearest.h"

#include "ch/base/invariant.h"
#include "lib/network/components.h"
#include "lib/network/network.h"

enum { LEAF_VERTICES = 8, MAX_TREE_DEPTH = 32 };

/* Distances within a micrometre are equal, so that rounding never decides a tie. */
#define TIE (1e-6 / EARTH_RADIUS)

static const nearest_box EMPTY_BOX = {
    {{2, 2, 2}}, {{-2, -2, -2}}, {KARRI_NO_NODE, KARRI_NO_NODE, KARRI_NO_NODE}};

static void enclose(nearest_box *box, const nearest_box *part)
{
    for (int k = 0; k < 3; k++) {
        box->low.axis[k] = MIN(box->low.axis[k], part->low.axis[k]);
        box->high.axis[k] = MAX(box->high.axis[k], part->high.axis[k]);
    }
    for (int kind = 0; kind < NEAREST_KINDS; kind++)
        box->first[kind] = MIN(box->first[kind], part->first[kind]);
}

static void fill_boxes(karri_network *network)
{
    nearest_index *index = &network->nearest;
    for (uint32_t k = 0; k < 2 * index->leaf_count; k++)
        index->boxes[k] = EMPTY_BOX;
    for (uint32_t v = 0; v < network->node_count; v++) {
        nearest_box alone = EMPTY_BOX;
        alone.low = alone.high = index->points[v];
        for (int kind = 0; kind < NEAREST_KINDS; kind++)
            if (nearest_is_of_kind(index, v, kind))
                alone.first[kind] = network->node_of[v];
        enclose(&index->boxes[index->leaf_count + v / LEAF_VERTICES], &alone);
    }
    for (uint32_t k = 2 * index->leaf_count - 1; k > 1; k--)
        enclose(&index->boxes[k / 2], &index->boxes[k]);
}

static bool find_kinds(const karri_network *network, uint8_t *kinds)
{
    const size_t count = network->node_count;
    bool *main_road = memory_allocate(&network->memory, count, sizeof *main_road);
    bool found = main_road && mark_main_roads(network, &network->memory, main_road);
    for (size_t v = 0; found && v < count; v++) {
        bool stop = main_road[v] && (network->flags[v] & KARRI_NODE_MEETING_POINT);
        kinds[v] = (uint8_t)(1 << KARRI_NEAREST_NODE | main_road[v] << KARRI_NEAREST_ROAD |
                             stop << KARRI_NEAREST_MEETING_POINT);
    }
    memory_release(&network->memory, main_road);
    return found;
}

bool nearest_build(karri_network *network)
{
    nearest_index *index = &network->nearest;
    const karri_allocator *memory = &network->memory;
    index->leaf_count = 1;
    while (index->leaf_count * LEAF_VERTICES < network->node_count)
        index->leaf_count *= 2;
    index->points = memory_allocate(memory, network->node_count, sizeof *index->points);
    index->kinds = memory_allocate(memory, network->node_count, sizeof *index->kinds);
    index->boxes = memory_allocate(memory, 2 * (size_t)index->leaf_count, sizeof *index->boxes);
    if (!index->points || !index->kinds || !index->boxes || !find_kinds(network, index->kinds))
        return false;
    for (uint32_t v = 0; v < network->node_count; v++)
        index->points[v] = point_of(network->nodes.items[network->node_of[v]].where);
    fill_boxes(network);
    return true;
}

void nearest_free(nearest_index *index, const karri_allocator *memory)
{
    memory_release(memory, index->points);
    memory_release(memory, index->kinds);
    memory_release(memory, index->boxes);
    *index = (nearest_index){0};
}

/* A node and its distance, or a bound on both for all that a box holds. */
typedef struct candidate {
    double chord;
    karri_node node;
    uint32_t box;
} candidate;

/* Nearer wins, and of two that are equally near, the node that was added first. */
static bool beats(candidate a, candidate b)
{
    return a.node != KARRI_NO_NODE && a.chord <= b.chord + (a.node < b.node ? TIE : -TIE);
}

static candidate bound_of(const nearest_index *index, uint32_t at, const point *target, int kind)
{
    const nearest_box *box = &index->boxes[at];
    point closest;
    for (int k = 0; k < 3; k++) {
        double raised = MAX(target->axis[k], box->low.axis[k]);
        closest.axis[k] = MIN(raised, box->high.axis[k]);
    }
    return (candidate){chord_between(&closest, target), box->first[kind], at};
}

static candidate scan_leaf(const karri_network *network, uint32_t leaf, const point *target,
                           int kind, candidate best)
{
    uint32_t end = MIN((leaf + 1) * LEAF_VERTICES, network->node_count);
    for (uint32_t v = leaf * LEAF_VERTICES; v < end; v++) {
        candidate here = {.chord = chord_between(&network->nearest.points[v], target),
                          .node = network->node_of[v]};
        if (nearest_is_of_kind(&network->nearest, v, kind) && beats(here, best))
            best = here;
    }
    return best;
}

/* Puts the two halves of a box on a stack, with the nearer on top, and says how many that is. */
static size_t push_halves(candidate *top, const nearest_index *index, uint32_t box,
                          const point *target, int kind)
{
    candidate left = bound_of(index, 2 * box, target, kind);
    candidate right = bound_of(index, 2 * box + 1, target, kind);
    bool left_first = beats(left, right);
    top[0] = left_first ? right : left;
    top[1] = left_first ? left : right;
    return 2;
}

karri_node nearest_find(const karri_network *network, coordinates where, int kind,
                        double max_meters, double *meters)
{
    const nearest_index *index = &network->nearest;
    INVARIANT(network->finished && kind >= 0 && kind < NEAREST_KINDS);
    const point target = point_of(where);
    /* A chord is never longer than its arc, so this start excludes nothing within reach. */
    candidate best = {.chord = max_meters / EARTH_RADIUS, .node = KARRI_NO_NODE};
    candidate stack[MAX_TREE_DEPTH];
    size_t depth = 0;
    stack[depth++] = bound_of(index, 1, &target, kind);
    while (depth > 0) {
        candidate next = stack[--depth];
        if (!beats(next, best))
            continue;
        if (next.box >= index->leaf_count) {
            best = scan_leaf(network, next.box - index->leaf_count, &target, kind, best);
            continue;
        }
        INVARIANT(depth + 2 <= MAX_TREE_DEPTH);
        depth += push_halves(stack + depth, index, next.box, &target, kind);
    }
    *meters = meters_of_chord(best.chord);
    return *meters <= max_meters ? best.node : KARRI_NO_NODE;
}

typedef struct handicap_search {
    const karri_network *network;
    point target;
    double max_meters;
    nearest_handicap *handicap;
    const void *context;
    candidate best; /* with its handicap */
} handicap_search;

static void weigh_leaf(handicap_search *search, uint32_t leaf)
{
    const karri_network *network = search->network;
    for (uint32_t v = leaf * LEAF_VERTICES;
         v < MIN((leaf + 1) * LEAF_VERTICES, network->node_count); v++) {
        candidate here = {.chord = chord_between(&network->nearest.points[v], &search->target),
                          .node = network->node_of[v]};
        double meters = beats(here, search->best) ? meters_of_chord(here.chord) : INFINITY;
        if (meters > search->max_meters)
            continue;
        here.chord += search->handicap(search->context, v, meters) / EARTH_RADIUS;
        if (isfinite(here.chord) && beats(here, search->best))
            search->best = here;
    }
}

karri_node nearest_with_handicap(const karri_network *network, coordinates where, double max_meters,
                                 nearest_handicap *handicap, const void *context, double *meters)
{
    const nearest_index *index = &network->nearest;
    handicap_search search = {network,    point_of(where),
                              max_meters, handicap,
                              context,    .best = {.chord = INFINITY, .node = KARRI_NO_NODE}};
    candidate stack[MAX_TREE_DEPTH] = {bound_of(index, 1, &search.target, KARRI_NEAREST_NODE)};
    for (size_t depth = 1; depth > 0;) {
        candidate next = stack[--depth];
        if (!beats(next, search.best) || next.chord > max_meters / EARTH_RADIUS + TIE)
            continue;
        if (next.box >= index->leaf_count)
            weigh_leaf(&search, next.box - index->leaf_count);
        else
            depth +=
                push_halves(stack + depth, index, next.box, &search.target, KARRI_NEAREST_NODE);
    }
    const karri_node node = search.best.node;
    *meters = node == KARRI_NO_NODE
                  ? 0
                  : meters_of_chord(
                        chord_between(&index->points[network->vertex_of[node]], &search.target));
    return node;
}

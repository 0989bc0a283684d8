/* Building a hierarchy: vertices leave the graph one by one, the least important first, and
 * shortcuts keep the distances between the rest. A local priority orders most of them, and
 * ch/contraction/cover.h the core that is left.
 *
 * The order and the shortcuts decide which of two equally short paths a vehicle takes. So a change
 * to either changes the decisions of a day, though each stays right. */
#include "ch/base/heap.h"
#include "ch/base/sort.h"
#include "ch/contraction/cover.h"
#include "ch/contraction/witness.h"

#include <math.h>

enum {
    ESTIMATE_BUDGET = 16, /* vertices that a witness search settles for a priority */
    MOST_PAIRS = 10000,   /* of arcs in and out; a vertex with more waits until it has fewer */
    HASTY_ESTIMATE_BUDGET = 4,
    FEW_PAIRS = 4,
    /* The core has so many times the root of the vertices. Labels gain from a large one. */
    CORE_FACTOR = 9,
    HASTY_CORE_FACTOR = 4,
    /* The core of a dense graph needs no witness searches, so it grows with what those cost. */
    LARGEST_CORE_FACTOR = 20,
    CORE_PER_ARC = 100,
    /* The graph is dense once the vertices of one window leave with so many arcs on average. The
     * roads of a city stay far below that until the core; a grid does not. */
    DENSE_ARCS = 18,
    WINDOW = 512,
    SAMPLED_ARCS = 2, /* into a vertex of a dense graph, from which its priority is estimated */
    LEVEL_WEIGHT = 2000,
    ARCS_WEIGHT = 1000,
    HOPS_WEIGHT = 2000,
    /* Coarse, so that many vertices tie and leave in the order in which they lie in memory. */
    PRIORITY_STEP = 1000
};

typedef struct contraction {
    hierarchy *ch;
    const team *workers;
    const graph *input;
    contraction_plan plan;
    overlay remaining;
    witness_search witness;
    heap queue;      /* of the remaining vertices, by priority */
    uint32_t *level; /* of each vertex: the most arcs on an upward path to it */
    bool *stale;     /* whether a vertex has lost a neighbour since its priority was set */
    uint32_t contracted;
    uint32_t core; /* how many vertices are left to ch/contraction/cover.h */
    uint64_t window_arcs;
    bool dense;
} contraction;

typedef struct tally {
    uint64_t arcs, hops;
} tally;

static void count_arc(tally *sum, weight path)
{
    sum->arcs++;
    sum->hops += weight_hops(path);
}

/* In haste, a vertex along a single street gets all of its shortcuts, without a search. */
static uint32_t start_searches(contraction *self, uint32_t vertex, uint32_t budget)
{
    const uint64_t in = self->remaining.lists[BACKWARD][vertex].count;
    const uint64_t out = self->remaining.lists[FORWARD][vertex].count;
    if (self->plan.hasty && in * out <= FEW_PAIRS)
        return 0;
    witness_aim(&self->witness, vertex);
    return budget;
}

static tally estimate_shortcuts(contraction *self, uint32_t vertex, neighbours in, neighbours out)
{
    const bool hasty = self->plan.hasty && !self->dense;
    const uint32_t budget =
        start_searches(self, vertex, hasty ? HASTY_ESTIMATE_BUDGET : ESTIMATE_BUDGET);
    const uint32_t sampled = self->dense ? MIN(in.count, SAMPLED_ARCS) : in.count;
    const bool halved = self->witness.two_way = self->plan.two_way && sampled == in.count;
    tally added = {0, 0};
    for (uint32_t k = 0; k < sampled; k++) {
        const overlay_arc from = in.arcs[sampled == in.count ? k : k * in.count / sampled];
        witness_run(&self->witness, from, budget);
        for (uint32_t o = 0; o < out.count; o++)
            if (witness_missing(&self->witness, from, out.arcs[o]))
                count_arc(&added, from.weight + out.arcs[o].weight);
    }
    self->witness.two_way = self->plan.two_way;
    if (sampled < in.count)
        return (tally){added.arcs * in.count / sampled, added.hops * in.count / sampled};
    return halved ? (tally){2 * added.arcs, 2 * added.hops} : added;
}

/* Low for a vertex whose shortcuts are few and short beside its own arcs. The level spreads the
 * contractions evenly, which keeps upward paths short. */
static int32_t priority(contraction *self, uint32_t vertex)
{
    neighbours in = overlay_neighbours(&self->remaining, BACKWARD, vertex);
    neighbours out = overlay_neighbours(&self->remaining, FORWARD, vertex);
    const uint64_t last = INT32_MAX / 2, pairs = (uint64_t)in.count * out.count;
    if (pairs > MOST_PAIRS || in.count + out.count > MOST_PAIRS / 10)
        return (int32_t)(last + MIN(pairs, last));
    const tally added = estimate_shortcuts(self, vertex, in, out);
    tally removed = {1, 1};
    for (uint32_t o = 0; o < out.count; o++)
        count_arc(&removed, out.arcs[o].weight);
    for (uint32_t i = 0; i < in.count; i++)
        count_arc(&removed, in.arcs[i].weight);
    uint64_t sum = (uint64_t)LEVEL_WEIGHT * self->level[vertex] +
                   ARCS_WEIGHT * added.arcs / removed.arcs +
                   HOPS_WEIGHT * added.hops / removed.hops;
    return (int32_t)MIN(sum / PRIORITY_STEP, last);
}

static karri_status add_shortcut(contraction *self, uint32_t via, overlay_arc in, overlay_arc out)
{
    const weight path = in.weight + out.weight;
    const karri_status status = overlay_connect(&self->remaining, in.head, out.head, path, via);
    return status == KARRI_OK && self->plan.two_way
               ? overlay_connect(&self->remaining, out.head, in.head, path, via)
               : status;
}

/* Ordering a core takes up to the square of its size, which this keeps linear in the graph's. */
static uint32_t core_size(uint32_t vertex_count, uint32_t factor)
{
    const uint32_t most = MIN(vertex_count / 8, NO_PARENT - 1);
    return MIN(most, (uint32_t)(factor * sqrt(vertex_count)));
}

static void watch_density(contraction *self, uint32_t gone)
{
    const uint32_t count = self->ch->vertex_count;
    self->window_arcs +=
        self->remaining.lists[FORWARD][gone].count + self->remaining.lists[BACKWARD][gone].count;
    if (self->contracted % WINDOW != 0)
        return;
    self->dense |= self->window_arcs > (uint64_t)DENSE_ARCS * WINDOW &&
                   count - self->contracted > core_size(count, CORE_FACTOR);
    if (self->dense) {
        const uint64_t wanted = CORE_PER_ARC * self->window_arcs / WINDOW;
        self->core = (uint32_t)clamp((int64_t)wanted, core_size(count, CORE_FACTOR),
                                     core_size(count, LARGEST_CORE_FACTOR));
    }
    self->window_arcs = 0;
}

/* Adding a shortcut may move the lists, so their arcs are fetched afresh each time. */
static karri_status contract(contraction *self, uint32_t vertex)
{
    overlay *remaining = &self->remaining;
    const uint32_t budget = start_searches(self, vertex, WITNESS_MOST_SETTLED);
    for (uint32_t i = 0; i < remaining->lists[BACKWARD][vertex].count; i++) {
        overlay_arc in = overlay_neighbours(remaining, BACKWARD, vertex).arcs[i];
        witness_run(&self->witness, in, budget);
        for (uint32_t o = 0; o < remaining->lists[FORWARD][vertex].count; o++) {
            overlay_arc out = overlay_neighbours(remaining, FORWARD, vertex).arcs[o];
            if (!witness_missing(&self->witness, in, out))
                continue;
            karri_status status = add_shortcut(self, vertex, in, out);
            if (status != KARRI_OK)
                return status;
        }
    }
    overlay_remove(remaining, vertex);
    self->ch->rank[vertex] = self->contracted;
    self->ch->vertex[self->contracted++] = vertex;
    watch_density(self, vertex);
    return KARRI_OK;
}

static void raise_neighbours(contraction *self, uint32_t vertex)
{
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        neighbours around = overlay_neighbours(&self->remaining, way, vertex);
        for (uint32_t k = 0; k < around.count; k++) {
            uint32_t *level = &self->level[around.arcs[k].head];
            *level = MAX(*level, self->level[vertex] + 1);
            self->stale[around.arcs[k].head] = true;
        }
    }
}

/* A priority is brought up to date only when its vertex comes first. */
static karri_status contract_by_priority(contraction *self)
{
    for (uint32_t k = self->contracted; k < self->ch->vertex_count; k++) {
        const uint32_t vertex = self->plan.order ? self->plan.order[k] : k;
        heap_set(&self->queue, vertex, priority(self, vertex));
    }
    karri_status status = KARRI_OK;
    while (self->queue.count > self->core && status == KARRI_OK) {
        uint32_t vertex = heap_pop(&self->queue);
        if (self->stale[vertex]) {
            self->stale[vertex] = false;
            heap_set(&self->queue, vertex, priority(self, vertex));
            continue;
        }
        status = contract(self, vertex);
        raise_neighbours(self, vertex);
    }
    return status;
}

/* Copies what remains into a graph of its own, whose vertex k is members[k]. */
static bool extract_core(contraction *self, graph *core, uint32_t *members, uint32_t *by_place)
{
    const overlay *remaining = &self->remaining;
    uint32_t *place = self->level; /* which is no longer needed */
    uint32_t count = 0;
    size_t arc_count = 0;
    for (; self->queue.count > 0; count++) {
        members[count] = heap_pop(&self->queue);
        place[members[count]] = count;
        arc_count += remaining->lists[FORWARD][members[count]].count;
    }
    for (uint32_t vertex = 0; vertex < remaining->vertex_count; vertex++)
        if (place[vertex] < count && members[place[vertex]] == vertex)
            *by_place++ = place[vertex];
    core->vertex_count = count;
    core->first = memory_zeroed(remaining->memory, (size_t)count + 1, sizeof *core->first);
    core->arcs = memory_allocate(remaining->memory, arc_count, sizeof *core->arcs);
    if (!core->first || !core->arcs)
        return false;
    for (uint32_t tail = 0; tail < count; tail++) {
        neighbours out = overlay_neighbours(remaining, FORWARD, members[tail]);
        for (uint32_t k = 0; k < out.count; k++)
            core->arcs[core->first[tail] + k] =
                (arc){place[out.arcs[k].head], weight_length(out.arcs[k].weight)};
        core->first[tail + 1] = core->first[tail] + out.count;
    }
    return true;
}

static bool has_empty_arc(const graph *input)
{
    bool found = false;
    for (uint32_t k = 0; k < input->first[input->vertex_count]; k++)
        found |= input->arcs[k].length == 0;
    return found;
}

static karri_status contract_core(contraction *self)
{
    const karri_allocator *memory = self->workers->memory;
    uint32_t count = self->queue.count;
    uint32_t *members = memory_allocate(memory, count, sizeof *members);
    uint32_t *order = memory_allocate(memory, count, sizeof *order);
    uint32_t *by_place = memory_allocate(memory, count, sizeof *by_place);
    graph core = {0};
    path_trees trees = {0};
    const bool with_distances = self->dense && !has_empty_arc(self->input);
    bool ordered = members && order && by_place && extract_core(self, &core, members, by_place) &&
                   path_trees_build(&trees, self->workers, &core, by_place, with_distances) &&
                   cover_order(order, memory, &core, &trees);
    self->witness.known = with_distances ? &trees : NULL;
    self->witness.known_as = self->level;
    karri_status status = ordered ? KARRI_OK : KARRI_ERR_NOMEM;
    while (status == KARRI_OK && count-- > 0)
        status = contract(self, members[order[count]]);
    graph_free(&core, memory);
    self->witness.known = NULL;
    path_trees_free(&trees, memory);
    memory_release(memory, by_place);
    memory_release(memory, order);
    memory_release(memory, members);
    return status;
}

static bool head_is_lower(const overlay_arc *a, const overlay_arc *b)
{
    return a->head < b->head;
}

DEFINE_SORT(sort_by_head, overlay_arc, head_is_lower)

/* Turns the lists that the vertices had when they left into an upward graph, spoiling them. It goes
 * by vertex and not by rank, as neighbours then follow each other in memory. */
static bool collect_arcs(hierarchy *ch, const overlay *remaining, direction way)
{
    size_t total = 0;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++)
        total += remaining->lists[way][vertex].count;
    if (!hierarchy_allocate_arcs(ch, remaining->memory, way, total))
        return false;
    graph *upward = &ch->upward[way];
    upward->first[0] = 0;
    for (uint32_t rank = 0; rank < ch->vertex_count; rank++)
        upward->first[rank + 1] =
            upward->first[rank] + remaining->lists[way][ch->vertex[rank]].count;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++) {
        const uint32_t first = upward->first[ch->rank[vertex]];
        neighbours above = overlay_neighbours(remaining, way, vertex);
        for (uint32_t k = 0; k < above.count; k++)
            above.arcs[k].head = ch->rank[above.arcs[k].head];
        sort_by_head(above.arcs, above.count);
        for (uint32_t k = 0; k < above.count; k++) {
            INVARIANT(above.arcs[k].head > ch->rank[vertex]);
            upward->arcs[first + k].head = above.arcs[k].head;
            ch->shortcuts[way][first + k].via = remaining->edges.items[above.arcs[k].edge].via;
        }
    }
    return true;
}

static karri_status contract_in_new_order(contraction *self)
{
    const karri_allocator *memory = self->workers->memory;
    uint32_t count = self->remaining.vertex_count;
    self->level = memory_zeroed(memory, count, sizeof *self->level);
    self->stale = memory_zeroed(memory, count, sizeof *self->stale);
    if (!self->level || !self->stale || !heap_init(&self->queue, memory, count))
        return KARRI_ERR_NOMEM;
    const karri_status status = contract_by_priority(self);
    return status == KARRI_OK ? contract_core(self) : status;
}

/* Under new lengths an old order costs a road network a few shortcuts, but a grid many times the
 * work of a new order. */
static karri_status contract_in_order(contraction *self)
{
    karri_status status = KARRI_OK;
    while (self->plan.order && !self->dense && status == KARRI_OK) {
        if (self->contracted == self->ch->vertex_count)
            return KARRI_OK;
        const uint32_t *next = &self->plan.order[self->contracted];
        if (self->ch->vertex_count - self->contracted > OVERLAY_FORESIGHT)
            overlay_prefetch(&self->remaining, next);
        status = contract(self, *next);
    }
    return status == KARRI_OK ? contract_in_new_order(self) : status;
}

static karri_status contract_all(contraction *self)
{
    const karri_allocator *memory = self->workers->memory;
    if (!hierarchy_allocate_ranks(self->ch, memory, self->remaining.vertex_count) ||
        !witness_init(&self->witness, memory, &self->remaining, self->plan.two_way))
        return KARRI_ERR_NOMEM;
    karri_status status = contract_in_order(self);
    for (direction way = FORWARD; way <= BACKWARD && status == KARRI_OK; way++)
        if (!collect_arcs(self->ch, &self->remaining, way))
            status = KARRI_ERR_NOMEM;
    return status;
}

karri_status hierarchy_build(hierarchy *out, const team *workers, const graph *input,
                             contraction_plan plan)
{
    const karri_allocator *memory = workers->memory;
    *out = (hierarchy){0};
    contraction state = {.ch = out, .workers = workers, .input = input, .plan = plan};
    state.core = core_size(input->vertex_count, plan.hasty ? HASTY_CORE_FACTOR : CORE_FACTOR);
    karri_status status = overlay_init(&state.remaining, memory, input);
    if (status == KARRI_OK)
        status = contract_all(&state);
    overlay_free(&state.remaining);
    witness_free(&state.witness, memory);
    heap_free(&state.queue, memory);
    memory_release(memory, state.level);
    memory_release(memory, state.stale);
    return status == KARRI_OK ? hierarchy_link(out, memory, input, plan.meters) : status;
}

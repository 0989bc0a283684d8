/* A walk of a few minutes reaches some dozens of vertices. Dijkstra's algorithm then spends its
 * time on branches that cannot be predicted, so a small search goes in rounds instead, as Bellman
 * and Ford's does: each relaxes the arcs of all vertices that the last one improved, with no branch
 * on a distance. The result is sorted afterwards. Both steps grow faster than Dijkstra's, which
 * takes over once a search outgrows fixed bounds. */
#include "lib/insert/walk_search.h"

#include "ch/base/invariant.h"

#include <string.h>

enum {
    INDEX_BITS = 10,
    MOST_IMPROVED = 1 << INDEX_BITS, /* in all rounds */
    MOST_STEPS = 512                 /* in one round */
};

_Static_assert(KARRI_MAX_RADIUS < INT32_MAX >> INDEX_BITS, "a key holds a walk and an index");

typedef struct walk_rounds {
    arc steps[MOST_STEPS +
              GRAPH_SPARE_ARCS]; /* each to a vertex, with its length from the center */
    arc improved[MOST_IMPROVED + MOST_STEPS]; /* the steps that were the shortest so far */
    int32_t keys[MOST_IMPROVED], sorted[MOST_IMPROVED];
    size_t improved_count;
} walk_rounds;

bool walk_search_init(walk_search *self, const karri_allocator *memory,
                      const karri_network *network, const row_kernels *rows)
{
    const uint32_t count = network->node_count;
    *self = (walk_search){.memory = memory,
                          .network = network,
                          .rows = *rows,
                          .found = memory_allocate(memory, count, sizeof *self->found),
                          .distance = memory_allocate(memory, count, sizeof *self->distance),
                          .rounds = memory_allocate(memory, 1, sizeof *self->rounds)};
    if (!heap_init(&self->queue, memory, count) || !self->found || !self->distance || !self->rounds)
        return false;
    for (uint32_t v = 0; v < count; v++)
        self->distance[v] = UNREACHED;
    return true;
}

void walk_search_free(walk_search *self)
{
    heap_free(&self->queue, self->memory);
    memory_release(self->memory, self->found);
    memory_release(self->memory, self->distance);
    memory_release(self->memory, self->rounds);
}

/* The vertices that are numbered next to the center, about as many as the walk reaches in a city.
 */
typedef struct neighbours {
    uint32_t first, end;
} neighbours;

static neighbours neighbours_of(const walk_search *self, walk_area area)
{
    const uint32_t around = area.radius > 0 ? (uint32_t)MIN(8 + area.radius / 128, 96) : 0;
    return (neighbours){area.center - MIN(area.center, around),
                        MIN(area.center + around + 1, self->network->node_count)};
}

void walk_search_prefetch_center(const walk_search *self, walk_area area)
{
    const graph *paths = &self->network->graphs[KARRI_WALK][area.way];
    const neighbours near = neighbours_of(self, area);
    PREFETCH(&paths->first[near.first]);
    PREFETCH(&paths->first[near.end]);
}

void walk_search_prefetch(const walk_search *self, walk_area area)
{
    const graph *paths = &self->network->graphs[KARRI_WALK][area.way];
    const neighbours near = neighbours_of(self, area);
    PREFETCH(&self->network->flags[area.center]);
    prefetch_range(&self->distance[near.first], &self->distance[near.end]);
    prefetch_range(&paths->first[near.first], &paths->first[near.end]);
    prefetch_range(&paths->arcs[paths->first[near.first]], &paths->arcs[paths->first[near.end]]);
}

/* Takes the steps that are within the radius and shorter than what is known. Each is written to the
 * list whether or not that then counts it. */
static void take_steps(walk_search *self, const graph *paths, size_t step_count, walk_area area)
{
    walk_rounds *rounds = self->rounds;
    const graph held = *paths; /* a copy, which stores cannot change */
    arc *improved = &rounds->improved[rounds->improved_count];
    int32_t *distance = self->distance;
    for (const arc *next = rounds->steps; next < &rounds->steps[step_count]; next++) {
        const arc step = *improved = *next;
        /* A step too far goes back to the center, which needs no new cache line. */
        const uint32_t head = step.length <= area.radius ? step.head : area.center;
        PREFETCH(&held.arcs[held.first[head]]);
        const int32_t known = distance[head];
        distance[head] = MIN(step.length, known);
        improved += step.length < known;
    }
    rounds->improved_count = (size_t)(improved - rounds->improved);
}

/* Lists the steps out of the vertices improved since `since`. Returns their number, or SIZE_MAX for
 * too many. Arcs are copied a few at a time, and those of the next vertices overwritten or left
 * uncounted. */
static size_t list_steps(walk_rounds *rounds, const graph *paths, size_t since)
{
    const uint32_t *first = paths->first;
    const arc *arcs = paths->arcs;
    size_t count = 0;
    for (size_t k = since; k < rounds->improved_count; k++) {
        const arc from = rounds->improved[k];
        const size_t start = first[from.head], degree = first[from.head + 1] - start;
        if (count + degree > MOST_STEPS)
            return SIZE_MAX;
        size_t copied = 0;
        do {
            arc few[GRAPH_SPARE_ARCS];
            memcpy(few, &arcs[start + copied], sizeof few);
            for (size_t a = 0; a < GRAPH_SPARE_ARCS; a++)
                rounds->steps[count + copied + a] = (arc){few[a].head, few[a].length + from.length};
            copied += GRAPH_SPARE_ARCS;
        } while (UNLIKELY(copied < degree));
        count += degree;
    }
    return count;
}

/* Leaves the distances of `improved` set. False if the search is too large. */
static bool search_in_rounds(walk_search *self, const graph *paths, walk_area area)
{
    walk_rounds *rounds = self->rounds;
    rounds->improved[0] = (arc){area.center, self->distance[area.center] = 0};
    rounds->improved_count = 1;
    for (size_t since = 0; since < rounds->improved_count;) {
        const size_t steps = list_steps(rounds, paths, since);
        if (steps == SIZE_MAX)
            return false;
        since = rounds->improved_count;
        take_steps(self, paths, steps, area);
        if (rounds->improved_count > MOST_IMPROVED)
            return false;
        self->arcs_relaxed += steps;
    }
    return true;
}

/* A vertex is found by the last step that improved it. */
static uint32_t sort_reached(walk_search *self)
{
    walk_rounds *rounds = self->rounds;
    uint32_t count = 0;
    for (size_t k = 0; k < rounds->improved_count; k++) {
        const arc step = rounds->improved[k];
        rounds->keys[count] = step.length << INDEX_BITS | (int32_t)k;
        count += self->distance[step.head] == step.length;
    }
    self->rows.sort_keys(rounds->sorted, rounds->keys, count);
    for (uint32_t k = 0; k < count; k++) {
        const arc step = rounds->improved[rounds->sorted[k] & (MOST_IMPROVED - 1)];
        self->found[k] = (waypoint){step.head, step.length};
    }
    return count;
}

static uint32_t search_by_dijkstra(walk_search *self, const graph *paths, uint32_t center,
                                   int32_t radius)
{
    int32_t *distance = self->distance;
    uint32_t count = 0;
    for (size_t k = 0; k < self->rounds->improved_count; k++)
        distance[self->rounds->improved[k].head] = UNREACHED;
    distance[center] = 0;
    heap_set(&self->queue, center, 0);
    while (self->queue.count > 0) {
        const uint32_t v = heap_pop(&self->queue);
        self->found[count++] = (waypoint){v, distance[v]};
        const arc *next = &paths->arcs[paths->first[v]], *end = &paths->arcs[paths->first[v + 1]];
        self->arcs_relaxed += (uint64_t)(end - next);
        for (; next < end; next++) {
            const int32_t walk = distance[v] + next->length;
            if (walk <= radius && walk < distance[next->head]) {
                distance[next->head] = walk;
                heap_set(&self->queue, next->head, walk);
            }
        }
    }
    return count;
}

uint32_t walk_search_run(walk_search *self, walk_area area)
{
    const uint32_t center = area.center;
    const int32_t radius = area.radius;
    INVARIANT(radius >= 0 && radius <= KARRI_MAX_RADIUS && self->distance[center] == UNREACHED);
    const graph *paths = &self->network->graphs[KARRI_WALK][area.way];
    const uint32_t count = search_in_rounds(self, paths, area)
                               ? sort_reached(self)
                               : search_by_dijkstra(self, paths, center, radius);
    for (uint32_t k = 0; k < count; k++)
        self->distance[self->found[k].vertex] = UNREACHED;
    return count;
}

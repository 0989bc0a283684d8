/* Bellman and Ford's method, for a bundle of near roots at once. A vertex has a row of distances,
 * with a lane for each root, and relaxing its arcs is what the kernel does to a label.
 *
 * Lengths are shifted up, which leaves room below them for an arc's place among those into its
 * head. One more round with those places added then shows which arc a distance came by. */
#include "ch/contraction/path_trees.h"

#include "ch/base/heap.h"
#include "ch/base/sort.h"
#include "simd/kernels.h"

#include <string.h>

enum { LANES = 64 };

typedef struct bundle {
    int32_t *rows;   /* by vertex */
    uint32_t *order; /* of relaxing: by the distance from the nearest root */
    int32_t *nearest;
    heap queue;
    uint8_t *lane; /* of each vertex that is a root, plus one */
    bool *stale;   /* whether a vertex's row may be too long */
} bundle;

typedef struct forest {
    const graph *forward;
    const uint32_t *by_place;
    row_kernels kernels;
    uint32_t *first_in;   /* of each vertex, among the two below */
    label_entry *arcs_in; /* a tail and a shifted length, in the order in which ties are won */
    label_entry *placed;  /* the same with its place added */
    int shift;
    uint32_t *row_start;
    bundle *bundles; /* of each worker */
    path_trees *out;
} forest;

static bool wins_ties(const label_entry *a, const label_entry *b)
{
    return a->distance != b->distance ? a->distance > b->distance : a->hub < b->hub;
}

DEFINE_SORT(sort_for_ties, label_entry, wins_ties)

static void list_arcs_in(forest *self)
{
    const graph *forward = self->forward;
    const uint32_t count = forward->vertex_count;
    for (uint32_t k = 0; k < forward->first[count]; k++)
        self->first_in[forward->arcs[k].head]++;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        while (self->first_in[vertex] > UINT32_C(1) << self->shift)
            self->shift++;
        self->row_start[vertex] = vertex * LANES;
    }
    for (uint32_t vertex = 0; vertex < count; vertex++)
        self->first_in[vertex + 1] += self->first_in[vertex];
    for (uint32_t tail = 0; tail < count; tail++)
        for (uint32_t k = forward->first[tail]; k < forward->first[tail + 1]; k++) {
            const int64_t shifted = (int64_t)forward->arcs[k].length << self->shift;
            self->arcs_in[--self->first_in[forward->arcs[k].head]] =
                (label_entry){tail, (int32_t)MIN(shifted, UNREACHED)};
        }
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        const uint32_t first = self->first_in[vertex], end = self->first_in[vertex + 1];
        sort_for_ties(&self->arcs_in[first], end - first);
        for (uint32_t k = first; k < end; k++)
            self->placed[k] = (label_entry){self->arcs_in[k].hub,
                                            self->arcs_in[k].distance + (int32_t)(k - first)};
    }
}

/* Lists the vertices that the roots reach, by Dijkstra's method. Returns how many there are. */
static uint32_t list_by_distance(const graph *forward, bundle *own, const uint32_t *roots,
                                 uint32_t root_count)
{
    for (uint32_t vertex = 0; vertex < forward->vertex_count; vertex++)
        own->nearest[vertex] = UNREACHED;
    for (uint32_t lane = 0; lane < root_count; lane++)
        heap_set(&own->queue, roots[lane], own->nearest[roots[lane]] = 0);
    uint32_t count = 0;
    while (own->queue.count > 0) {
        const uint32_t vertex = own->order[count++] = heap_pop(&own->queue);
        for (uint32_t k = forward->first[vertex]; k < forward->first[vertex + 1]; k++) {
            const arc next = forward->arcs[k];
            const int32_t distance = own->nearest[vertex] + next.length;
            if (distance < own->nearest[next.head])
                heap_set(&own->queue, next.head, own->nearest[next.head] = distance);
        }
    }
    return count;
}

static void start_bundle(const bundle *own, size_t count, const uint32_t *roots,
                         uint32_t root_count)
{
    for (int32_t *row = own->rows; row < &own->rows[count * LANES]; row += LANES)
        for (size_t lane = 0; lane < LANES; lane++)
            row[lane] = UNREACHED;
    memset(own->lane, 0, count);
    for (uint32_t lane = 0; lane < root_count; lane++) {
        own->lane[roots[lane]] = (uint8_t)(lane + 1);
        own->stale[roots[lane]] = true;
    }
}

static void relax(const forest *self, const bundle *own, const label_entry *arcs, uint32_t vertex,
                  int32_t *out)
{
    const hub_rows rows = {self->row_start, own->rows, LANES};
    const uint32_t first = self->first_in[vertex];
    self->kernels.merge_label(out, &arcs[first], self->first_in[vertex + 1] - first, &rows);
}

/* Returns whether the vertex's row changed. */
static bool refresh(const forest *self, const bundle *own, uint32_t vertex)
{
    int32_t fresh[LANES], *row = &own->rows[(size_t)vertex * LANES];
    own->stale[vertex] = false;
    relax(self, own, self->arcs_in, vertex, fresh);
    if (own->lane[vertex] > 0)
        fresh[own->lane[vertex] - 1] = 0;
    if (memcmp(row, fresh, sizeof fresh) == 0)
        return false;
    memcpy(row, fresh, sizeof fresh);
    const graph forward = *self->forward;
    bool *stale = own->stale;
    for (uint32_t k = forward.first[vertex], end = forward.first[vertex + 1]; k < end; k++)
        stale[forward.arcs[k].head] = true;
    return true;
}

static void note_parents(const forest *self, const bundle *own, const uint32_t *roots,
                         uint32_t root_count)
{
    const size_t count = self->forward->vertex_count;
    const int32_t place_mask = (INT32_C(1) << self->shift) - 1;
    uint16_t *parents[LANES];
    for (uint32_t lane = 0; lane < root_count; lane++)
        parents[lane] = &self->out->parents[roots[lane] * count];
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        int32_t best[LANES];
        relax(self, own, self->placed, vertex, best);
        const label_entry *arcs = &self->arcs_in[self->first_in[vertex]];
        for (uint32_t lane = 0; lane < root_count; lane++)
            parents[lane][vertex] =
                best[lane] < UNREACHED ? (uint16_t)arcs[best[lane] & place_mask].hub : NO_PARENT;
    }
    for (uint32_t lane = 0; lane < root_count; lane++)
        parents[lane][roots[lane]] = NO_PARENT;
}

static void note_distances(const forest *self, const bundle *own, uint32_t root, uint32_t lane)
{
    const size_t count = self->forward->vertex_count;
    for (size_t vertex = 0; vertex < count; vertex++) {
        const int32_t shifted = own->rows[vertex * LANES + lane];
        self->out->distances[root * count + vertex] =
            shifted < UNREACHED ? shifted >> self->shift : UNREACHED;
    }
}

/* Rounds go outwards, but for a few that go inwards, in case the roots lie far apart. */
static void grow_bundle(void *context, uint32_t worker, size_t index)
{
    enum { INWARDS_EVERY = 8 };
    const forest *self = context;
    bundle own = self->bundles[worker];
    const uint32_t *roots = &self->by_place[index * LANES];
    const uint32_t root_count = (uint32_t)MIN(self->forward->vertex_count - index * LANES, LANES);
    const uint32_t reached = list_by_distance(self->forward, &own, roots, root_count);
    start_bundle(&own, self->forward->vertex_count, roots, root_count);
    for (uint32_t round = 1, changes = 1; changes > 0; round++) {
        changes = 0;
        for (uint32_t k = 0; k < reached; k++) {
            const uint32_t vertex = own.order[round % INWARDS_EVERY == 0 ? reached - 1 - k : k];
            changes += own.stale[vertex] && refresh(self, &own, vertex);
        }
    }
    note_parents(self, &own, roots, root_count);
    for (uint32_t lane = 0; self->out->distances && lane < root_count; lane++)
        note_distances(self, &own, roots[lane], lane);
}

static bool bundle_init(bundle *out, const karri_allocator *memory, size_t count)
{
    out->rows = memory_allocate(memory, count, LANES * sizeof *out->rows);
    out->order = memory_allocate(memory, count, sizeof *out->order);
    out->nearest = memory_allocate(memory, count, sizeof *out->nearest);
    out->lane = memory_allocate(memory, count, sizeof *out->lane);
    out->stale = memory_zeroed(memory, count, sizeof *out->stale);
    return heap_init(&out->queue, memory, (uint32_t)count) && out->rows && out->order &&
           out->nearest && out->lane && out->stale;
}

static void bundle_free(bundle *self, const karri_allocator *memory)
{
    memory_release(memory, self->rows);
    memory_release(memory, self->order);
    memory_release(memory, self->nearest);
    heap_free(&self->queue, memory);
    memory_release(memory, self->lane);
    memory_release(memory, self->stale);
}

static bool forest_allocate(forest *self, const team *workers)
{
    const karri_allocator *memory = workers->memory;
    const size_t count = self->forward->vertex_count, arc_count = self->forward->first[count];
    self->first_in = memory_zeroed(memory, count + 1, sizeof *self->first_in);
    self->arcs_in = memory_allocate(memory, arc_count, sizeof *self->arcs_in);
    self->placed = memory_allocate(memory, arc_count, sizeof *self->placed);
    self->row_start = memory_allocate(memory, count, sizeof *self->row_start);
    self->bundles = memory_zeroed(memory, workers->size, sizeof *self->bundles);
    bool ready =
        self->first_in && self->arcs_in && self->placed && self->row_start && self->bundles;
    for (uint32_t worker = 0; ready && worker < workers->size; worker++)
        ready = bundle_init(&self->bundles[worker], memory, count);
    return ready;
}

static void forest_free(forest *self, const team *workers)
{
    const karri_allocator *memory = workers->memory;
    for (uint32_t worker = 0; self->bundles && worker < workers->size; worker++)
        bundle_free(&self->bundles[worker], memory);
    memory_release(memory, self->bundles);
    memory_release(memory, self->first_in);
    memory_release(memory, self->arcs_in);
    memory_release(memory, self->placed);
    memory_release(memory, self->row_start);
}

bool path_trees_build(path_trees *out, const team *workers, const graph *forward,
                      const uint32_t *by_place, bool with_distances)
{
    const size_t count = forward->vertex_count;
    *out = (path_trees){.vertex_count = forward->vertex_count};
    out->parents = memory_allocate(workers->memory, count, count * sizeof *out->parents);
    if (with_distances)
        out->distances = memory_allocate(workers->memory, count, count * sizeof *out->distances);
    forest self = {.out = out,
                   .forward = forward,
                   .by_place = by_place,
                   .kernels = kernels_choose(cpu_has_avx2()).rows};
    const bool ready =
        out->parents && (out->distances || !with_distances) && forest_allocate(&self, workers);
    if (ready) {
        list_arcs_in(&self);
        team_for(workers, (count + LANES - 1) / LANES, grow_bundle, &self);
    }
    forest_free(&self, workers);
    return ready;
}

void path_trees_free(path_trees *self, const karri_allocator *memory)
{
    memory_release(memory, self->parents);
    memory_release(memory, self->distances);
}

#include "ch/contraction/witness.h"

#include "ch/base/sort.h"

#include <string.h>

#define UNSEEN UINT64_MAX

/* From a vertex with more arcs than this, only those to the targets are followed. */
enum { CROWDED = 256 };

bool witness_init(witness_search *out, const karri_allocator *memory, const overlay *remaining,
                  bool two_way)
{
    uint32_t count = remaining->vertex_count;
    *out = (witness_search){.remaining = remaining, .two_way = two_way};
    out->targets = memory_allocate(memory, count, sizeof *out->targets);
    out->weights = memory_allocate(memory, count, sizeof *out->weights);
    out->reached = memory_allocate(memory, (size_t)count + 1, sizeof *out->reached);
    if (!out->targets || !out->weights || !out->reached)
        return false;
    memset(out->weights, 0xff, count * sizeof *out->weights);
    return true;
}

void witness_free(witness_search *self, const karri_allocator *memory)
{
    memory_release(memory, self->targets);
    memory_release(memory, self->weights);
    memory_release(memory, self->reached);
}

/* A lower bound on the arcs into a vertex, but for the one from `except`. */
static int32_t shortest_arc_into(const overlay *remaining, uint32_t vertex, uint32_t except)
{
    const neighbours in = overlay_neighbours(remaining, BACKWARD, vertex);
    if (in.count > CROWDED)
        return 0;
    int32_t shortest = HIERARCHY_MAX_CLIMB;
    for (uint32_t k = 0; k < in.count; k++) {
        const int32_t length = weight_length(in.arcs[k].weight);
        shortest = MIN(shortest, in.arcs[k].head == except ? HIERARCHY_MAX_CLIMB : length);
    }
    return shortest;
}

static bool leads_more(const witness_target *a, const witness_target *b)
{
    return a->lead > b->lead;
}

DEFINE_SORT(sort_by_lead, witness_target, leads_more)

void witness_aim(witness_search *self, uint32_t via)
{
    const neighbours out = overlay_neighbours(self->remaining, FORWARD, via);
    /* The shortcuts over `via` will be arcs into the targets too. */
    const int32_t least_lead = -shortest_arc_into(self->remaining, via, NO_VERTEX);
    for (uint32_t k = 0; k < out.count; k++) {
        const int32_t lead = weight_length(out.arcs[k].weight) -
                             shortest_arc_into(self->remaining, out.arcs[k].head, via);
        self->targets[k] = (witness_target){out.arcs[k], MAX(lead, least_lead)};
    }
    sort_by_lead(self->targets, out.count);
    self->target_count = out.count;
    self->via = via;
}

static uint64_t queue_entry(weight path, uint32_t vertex)
{
    return path >> 32 << 32 | vertex;
}

/* An insertion sort, which for so few vertices is quicker than a heap. */
static void enqueue(witness_search *self, uint64_t entry, uint64_t former)
{
    uint64_t *queue = self->queue;
    uint32_t at = self->queued;
    if (at > self->settled && former <= queue[at - 1] && former >= queue[self->settled]) {
        while (queue[--at] > former)
            ;
        if (queue[at] != former)
            at = self->queued;
    }
    if (at == self->budget) {
        if (at == self->settled || entry > queue[--at])
            return;
    } else if (at == self->queued) {
        self->queued++;
    }
    for (; at > self->settled && entry < queue[at - 1]; at--)
        queue[at] = queue[at - 1];
    queue[at] = entry;
}

/* Any vertex may be a target, but only one that is nearer than `too_far` can lead on to one. */
static void relax(witness_search *self, weight start, neighbours next, weight too_far)
{
    weight *weights = self->weights;
    uint32_t *reached = &self->reached[self->reached_count];
    for (const overlay_arc *each = next.arcs; each < next.arcs + next.count; each++) {
        const uint32_t head = each->head;
        const weight path = start + each->weight, known = weights[head];
        weights[head] = MIN(path, known);
        *reached = head;
        reached += known == UNSEEN;
        if (path < MIN(known, too_far)) {
            PREFETCH(overlay_neighbours(self->remaining, FORWARD, head).arcs);
            enqueue(self, queue_entry(path, head), queue_entry(known, head));
        }
    }
    self->reached_count = (uint32_t)(reached - self->reached);
}

static void settle(witness_search *self, uint32_t vertex, weight too_far)
{
    const weight start = self->weights[vertex];
    const neighbours next = overlay_neighbours(self->remaining, FORWARD, vertex);
    if (next.count <= MAX(CROWDED, self->target_count)) {
        relax(self, start, next, too_far);
        return;
    }
    for (uint32_t k = 0; k < self->target_count; k++) {
        overlay_arc *direct = overlay_find(self->remaining, vertex, self->targets[k].out.head);
        if (direct)
            relax(self, start, (neighbours){direct, 1}, too_far);
    }
}

static int32_t known_distance(const witness_search *self, uint32_t from, uint32_t to)
{
    const size_t row = (size_t)self->known_as[from] * self->known->vertex_count;
    return self->known->distances[row + self->known_as[to]];
}

/* Whether a shortest path starts with an arc to another vertex. It may pass `via` later on, but
 * that makes it a question about a shorter path. */
static bool has_other_start(const witness_search *self, uint32_t from, uint32_t to, int32_t length)
{
    const neighbours next = overlay_neighbours(self->remaining, FORWARD, from);
    for (const overlay_arc *each = next.arcs; each < next.arcs + next.count; each++)
        if (each->head != self->via &&
            weight_length(each->weight) + known_distance(self, each->head, to) == length)
            return true;
    return false;
}

/* Marks the targets that the known distances show to have a witness. Returns false if some of
 * them are too long to be known. */
static bool look_up_witnesses(witness_search *self, overlay_arc in)
{
    bool all_known = true;
    for (uint32_t k = 0; k < self->target_count; k++)
        all_known &= known_distance(self, in.head, self->targets[k].out.head) < UNREACHED;
    for (uint32_t k = 0; all_known && k < self->target_count; k++) {
        const overlay_arc out = self->targets[k].out;
        const int32_t length = weight_length(in.weight + out.weight);
        if (witness_missing(self, in, out) && (known_distance(self, in.head, out.head) < length ||
                                               has_other_start(self, in.head, out.head, length)))
            self->weights[self->reached[self->reached_count++] = out.head] = 0;
    }
    return all_known;
}

void witness_run(witness_search *self, overlay_arc in, uint32_t budget)
{
    for (uint32_t k = 0; k < self->reached_count; k++)
        self->weights[self->reached[k]] = UNSEEN;
    self->weights[self->reached[0] = in.head] = 0;
    self->reached_count = 1;
    if (budget == 0 || (self->known && look_up_witnesses(self, in)))
        return;
    self->weights[self->reached[self->reached_count++] = self->via] = 0; /* no path may enter it */
    self->queue[0] = queue_entry(0, in.head);
    self->settled = 0;
    self->queued = 1;
    self->budget = budget;

    const witness_target *open = self->targets, *end = open + self->target_count;
    while (self->settled < self->queued) {
        while (open < end && !witness_missing(self, in, open->out))
            open++;
        if (open == end)
            break;
        const weight too_far = (weight)(weight_length(in.weight) + open->lead + 1) << 32;
        if (self->queue[self->settled] >= too_far)
            break;
        settle(self, (uint32_t)self->queue[self->settled++], too_far);
    }
}

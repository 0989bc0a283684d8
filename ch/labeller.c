/* Labels are built from the top rank down. A vertex's label is its upper neighbours' labels, each
 * longer by the arc to it, less the hubs that a higher hub leads to as fast. */
#include "ch/labels.h"

typedef struct candidate {
    label_entry entry;
    uint32_t offers; /* the neighbours whose labels have this hub */
} candidate;

typedef enum verdict {
    DROPPED,
    UNJUDGED,
    TIED,      /* a path through a higher hub is as short */
    UNRIVALLED /* it is the highest vertex on all shortest paths to it */
} verdict;

typedef struct labeller {
    const karri_allocator *memory;
    const hierarchy *ch;
    /* The finished labels, the top rank first: that of rank r is from end[r + 1] up to end[r]. */
    ARRAY(label_entry) entries[2];
    uint32_t *end[2];
    candidate *candidates[2]; /* the label in the making, and room to merge it into */
    uint32_t candidate_count;
    int32_t *distance; /* of each rank: its candidate's, or UNREACHED */
    uint8_t *verdicts; /* of each rank that is a candidate */
} labeller;

static label finished_label(const labeller *self, direction way, uint32_t rank)
{
    const uint32_t *end = &self->end[way][rank];
    return (label){&self->entries[way].items[end[1]], end[0] - end[1]};
}

static void merge_offers(labeller *self, label offered, int32_t length)
{
    candidate *old = self->candidates[0], *merged = self->candidates[1];
    uint32_t count = 0, at = 0;
    for (uint32_t k = 0; k < offered.count; k++) {
        candidate next = {{offered.entries[k].hub, offered.entries[k].distance + length}, 1};
        while (at < self->candidate_count && old[at].entry.hub < next.entry.hub)
            merged[count++] = old[at++];
        if (at < self->candidate_count && old[at].entry.hub == next.entry.hub) {
            next.entry.distance = MIN(next.entry.distance, old[at].entry.distance);
            next.offers += old[at++].offers;
        }
        merged[count++] = next;
    }
    while (at < self->candidate_count)
        merged[count++] = old[at++];
    self->candidates[0] = merged;
    self->candidates[1] = old;
    self->candidate_count = count;
}

/* Compares a candidate with the paths to it through higher hubs. */
static verdict judge(const labeller *self, direction way, uint32_t hub)
{
    const label back = finished_label(self, opposite(way), hub);
    const int32_t own = self->distance[hub];
    bool tied = false;
    for (uint32_t k = 1; k < back.count; k++) {
        const int32_t through = self->distance[back.entries[k].hub] + back.entries[k].distance;
        if (through < own)
            return DROPPED;
        tied |= through == own;
    }
    return tied ? TIED : UNRIVALLED;
}

/* No distance needs a tied hub, but ch/path.c may step down to it. From an unrivalled hub that step
 * leads to another, unless it has length zero: the upper hub itself may then be the rival. */
static bool may_be_stepped_to(labeller *self, direction way, uint32_t hub)
{
    const graph *upward = &self->ch->upward[way];
    for (uint32_t k = upward->first[hub]; k < upward->first[hub + 1]; k++) {
        const arc next = upward->arcs[k];
        uint8_t *above = &self->verdicts[next.head];
        if (self->distance[hub] + next.length != self->distance[next.head] || *above == DROPPED)
            continue;
        if (*above == UNJUDGED)
            *above = (uint8_t)judge(self, way, next.head);
        if (next.length == 0 || *above == TIED)
            return true;
    }
    return false;
}

/* A shortest path to a higher vertex starts with an upward arc. So a hub that every neighbour
 * offers has its true distance, and is kept without being judged. */
static void keep_needed_candidates(labeller *self, direction way, uint32_t neighbour_count)
{
    const candidate *candidates = self->candidates[0];
    for (uint32_t k = self->candidate_count; k-- > 0;) {
        const uint32_t hub = candidates[k].entry.hub;
        self->distance[hub] = candidates[k].entry.distance;
        verdict found = candidates[k].offers == neighbour_count ? UNJUDGED : judge(self, way, hub);
        if (found == TIED && !may_be_stepped_to(self, way, hub))
            found = DROPPED;
        self->verdicts[hub] = (uint8_t)found;
    }
    for (uint32_t k = 0; k < self->candidate_count; k++) {
        if (self->verdicts[candidates[k].entry.hub] != DROPPED)
            self->entries[way].items[self->entries[way].count++] = candidates[k].entry;
        self->distance[candidates[k].entry.hub] = UNREACHED;
    }
}

static karri_status add_label(labeller *self, direction way, uint32_t rank)
{
    const graph *upward = &self->ch->upward[way];
    self->candidate_count = 0;
    for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++)
        merge_offers(self, finished_label(self, way, upward->arcs[k].head), upward->arcs[k].length);
    uint64_t most = (uint64_t)self->entries[way].count + self->candidate_count + 1;
    if (most > UINT32_MAX)
        return KARRI_ERR_LIMIT;
    if (!ARRAY_RESERVE(self->memory, self->entries[way], (size_t)most))
        return KARRI_ERR_NOMEM;
    self->entries[way].items[self->entries[way].count++] = (label_entry){rank, 0};
    keep_needed_candidates(self, way, upward->first[rank + 1] - upward->first[rank]);
    self->end[way][rank] = (uint32_t)self->entries[way].count;
    return KARRI_OK;
}

static karri_status add_all_labels(labeller *self)
{
    uint32_t count = self->ch->vertex_count;
    self->distance = memory_allocate(self->memory, count, sizeof *self->distance);
    self->verdicts = memory_allocate(self->memory, count, sizeof *self->verdicts);
    if (!self->distance || !self->verdicts)
        return KARRI_ERR_NOMEM;
    for (uint32_t rank = 0; rank < count; rank++)
        self->distance[rank] = UNREACHED;
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        self->end[way] = memory_zeroed(self->memory, (size_t)count + 1, sizeof *self->end[way]);
        self->candidates[way] = memory_allocate(self->memory, count, sizeof(candidate));
        if (!self->end[way] || !self->candidates[way])
            return KARRI_ERR_NOMEM;
    }
    karri_status status = KARRI_OK;
    for (uint32_t rank = count; rank-- > 0;)
        for (direction way = FORWARD; way <= BACKWARD && status == KARRI_OK; way++)
            status = add_label(self, way, rank);
    return status;
}

static karri_status pack_by_vertex(hub_labels *out, const labeller *self, direction way)
{
    const uint32_t count = self->ch->vertex_count;
    if (!labels_reserve(out, self->memory, way, count, self->entries[way].count))
        return KARRI_ERR_NOMEM;
    karri_status status = KARRI_OK;
    for (uint32_t vertex = 0; vertex < count && status == KARRI_OK; vertex++)
        status = labels_append(out, self->memory, way, vertex,
                               finished_label(self, way, self->ch->rank[vertex]));
    return status;
}

karri_status labels_build(hub_labels *out, const karri_allocator *memory, const hierarchy *ch)
{
    if (!labels_start(out, memory, ch))
        return KARRI_ERR_NOMEM;
    labeller state = {.memory = memory, .ch = ch};
    karri_status status = add_all_labels(&state);
    /* One direction at a time, so that only half of the labels ever exist twice. */
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        if (status == KARRI_OK)
            status = pack_by_vertex(out, &state, way);
        memory_release(memory, state.entries[way].items);
        memory_release(memory, state.end[way]);
        memory_release(memory, state.candidates[way]);
    }
    memory_release(memory, state.distance);
    memory_release(memory, state.verdicts);
    return status;
}

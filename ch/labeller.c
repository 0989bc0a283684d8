/* A vertex's label is its upper neighbours' labels, each longer by the arc to it, less the hubs
 * that a higher hub leads to as fast. */
#include "ch/labeller.h"

#include "ch/base/sort.h"

typedef enum verdict {
    DROPPED,
    UNJUDGED,
    TIED,      /* a path through a higher hub is as short */
    UNRIVALLED /* it is the highest vertex on all shortest paths to it */
} verdict;

bool labeller_init(labeller *out, const karri_allocator *memory, const hierarchy *ch,
                   const hub_labels *codes, label_words *const finished[2])
{
    const uint32_t count = codes->code_count;
    *out = (labeller){.ch = ch, .codes = codes, .finished = finished};
    out->distance = memory_allocate(memory, count, sizeof *out->distance);
    out->offers = memory_zeroed(memory, count, sizeof *out->offers);
    out->verdicts = memory_zeroed(memory, count, sizeof *out->verdicts);
    out->candidates = memory_allocate(memory, count, sizeof *out->candidates);
    out->tied = memory_allocate(memory, count, sizeof *out->tied);
    for (uint32_t hub = 0; out->distance && hub < count; hub++)
        out->distance[hub] = UNREACHED;
    return out->distance && out->offers && out->verdicts && out->candidates && out->tied;
}

void labeller_free(labeller *self, const karri_allocator *memory)
{
    memory_release(memory, self->distance);
    memory_release(memory, self->offers);
    memory_release(memory, self->verdicts);
    memory_release(memory, self->candidates);
    memory_release(memory, self->tied);
}

/* Returns the new number of candidates. */
static inline uint32_t offer(const labeller *self, uint32_t count, uint32_t hub, int32_t distance)
{
    self->distance[hub] = MIN(self->distance[hub], distance);
    self->candidates[count].hub = hub;
    return count + (self->offers[hub]++ == 0);
}

static void offer_label(labeller *self, packed_label offered, int32_t length)
{
    uint32_t count = self->candidate_count;
    for (uint32_t e = 0; e < offered.wide_count; e++)
        count = offer(self, count, offered.wide[e].hub, offered.wide[e].distance + length);
    for (const packed_entry *next = offered.narrow; *next < PACKED_FILLER; next++)
        count = offer(self, count, entry_hub(*next), entry_distance(*next) + length);
    self->candidate_count = count;
}

/* Compares a candidate with the paths to it through higher hubs. */
static verdict judge(const labeller *self, direction way, uint32_t hub)
{
    const packed_label back =
        label_open(self->finished[opposite(way)][self->codes->rank_of_code[hub]]);
    int32_t *distance = self->distance;
    const int32_t own = distance[hub];
    int32_t least = distance[hub] = UNREACHED; /* it is in its own label, and no rival */
    for (uint32_t e = 0; e < back.wide_count && least >= own; e++)
        least = MIN(least, distance[back.wide[e].hub] + back.wide[e].distance);
    const int32_t farthest = MIN(own, PACKED_FAR - 1);
    for (const packed_entry *next = back.narrow; least >= own; next += PACKED_BATCH) {
#pragma GCC unroll 4
        for (int k = 0; k < PACKED_BATCH; k++)
            least = MIN(least, distance[entry_hub(next[k])] + entry_distance(next[k]));
        if (entry_distance(next[PACKED_BATCH - 1]) > farthest)
            break;
    }
    distance[hub] = own;
    if (least == own)
        return TIED;
    return least < own ? DROPPED : UNRIVALLED;
}

/* No distance needs a tied hub, but ch/path.c may step down to it. From an unrivalled hub that step
 * leads to another, unless it has length zero: the upper hub itself may then be the rival. */
static bool may_be_stepped_to(labeller *self, direction way, uint32_t rank)
{
    const graph *upward = &self->ch->upward[way];
    const uint32_t *code = self->codes->code_of_rank;
    for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++) {
        const arc next = upward->arcs[k];
        uint8_t *above = &self->verdicts[code[next.head]];
        if (self->distance[code[rank]] + next.length != self->distance[code[next.head]] ||
            *above == DROPPED)
            continue;
        if (*above == UNJUDGED)
            *above = (uint8_t)judge(self, way, code[next.head]);
        if (next.length == 0 || *above == TIED)
            return true;
    }
    return false;
}

static bool is_higher(const uint32_t *a, const uint32_t *b)
{
    return *a > *b;
}

DEFINE_SORT(sort_downwards, uint32_t, is_higher)

/* A shortest path to a higher vertex starts with an upward arc. So a hub that every neighbour
 * offers has its true distance, and is kept without being judged. */
static void judge_candidates(labeller *self, direction way, uint32_t neighbour_count)
{
    uint32_t tied_count = 0;
    for (uint32_t k = 0; k < self->candidate_count; k++) {
        const uint32_t hub = self->candidates[k].hub;
        const verdict found =
            self->offers[hub] == neighbour_count ? UNJUDGED : judge(self, way, hub);
        self->verdicts[hub] = (uint8_t)found;
        if (found == TIED)
            self->tied[tied_count++] = self->codes->rank_of_code[hub];
    }
    sort_downwards(self->tied, tied_count);
    for (uint32_t k = 0; k < tied_count; k++)
        if (!may_be_stepped_to(self, way, self->tied[k]))
            self->verdicts[self->codes->code_of_rank[self->tied[k]]] = DROPPED;
}

label labeller_run(labeller *self, direction way, uint32_t rank)
{
    const graph *upward = &self->ch->upward[way];
    self->candidate_count = 0;
    for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++)
        prefetch_label(self->finished[way][upward->arcs[k].head]);
    for (uint32_t k = upward->first[rank]; k < upward->first[rank + 1]; k++)
        offer_label(self, label_open(self->finished[way][upward->arcs[k].head]),
                    upward->arcs[k].length);
    judge_candidates(self, way, upward->first[rank + 1] - upward->first[rank]);
    uint32_t kept = 0;
    for (uint32_t k = 0, count = self->candidate_count; k < count; k++) {
        const uint32_t hub = self->candidates[k].hub;
        self->candidates[kept] = (label_entry){hub, self->distance[hub]};
        kept += self->verdicts[hub] != DROPPED;
        self->distance[hub] = UNREACHED;
        self->offers[hub] = 0;
    }
    self->candidates[kept++] = (label_entry){self->codes->code_of_rank[rank], 0};
    return (label){self->candidates, kept};
}

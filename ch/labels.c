/* Packing and unpacking labels. ch/labeller.c works out what is in them. */
#include "ch/labels.h"

#include "ch/base/invariant.h"

/* Codes are handed out in tiers from the top rank down, and within a tier in order of vertex. A
 * table by code is then read in few cache lines: its start for the top hubs, and for the lower
 * ones, which all lie near the label's vertex, a short stretch of each tier. */
static void assign_codes(hub_labels *self, const hierarchy *ch)
{
    static const uint32_t tier_starts[] = {0, 1023, UINT16_MAX};
    enum { TIERS = sizeof tier_starts / sizeof *tier_starts };
    uint32_t next_code[TIERS];
    for (size_t tier = 0; tier < TIERS; tier++)
        next_code[tier] = tier_starts[tier] + 1;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++) {
        const uint32_t rank = ch->rank[vertex], ranks_above = ch->vertex_count - 1 - rank;
        size_t tier = TIERS - 1;
        while (ranks_above < tier_starts[tier])
            tier--;
        self->rank_of_code[next_code[tier]] = rank;
        self->code_of_rank[rank] = next_code[tier]++;
    }
}

bool labels_start(hub_labels *out, const karri_allocator *memory, const hierarchy *ch)
{
    const size_t count = ch->vertex_count;
    *out = (hub_labels){.first = memory_zeroed(memory, count + 1, sizeof *out->first),
                        .code_count = ch->vertex_count + 1,
                        .rank_of_code = memory_zeroed(memory, count + 1, sizeof(uint32_t)),
                        .code_of_rank = memory_allocate(memory, count, sizeof(uint32_t))};
    if (!out->first || !out->rank_of_code || !out->code_of_rank)
        return false;
    assign_codes(out, ch);
    return true;
}

/* In a city fewer than one entry in sixteen is wide. Where more are, the words grow later. */
bool labels_reserve(hub_labels *self, const karri_allocator *memory, direction way,
                    uint32_t vertex_count, size_t entry_count)
{
    return ARRAY_RESERVE(memory, self->words[way],
                         (size_t)vertex_count * PACKED_BATCH + entry_count + entry_count / 16);
}

static bool is_narrow(label_entry coded)
{
    return coded.hub <= UINT16_MAX && coded.distance < PACKED_FAR;
}

static label_entry coded_entry(const hub_labels *self, label_entry ranked)
{
    return (label_entry){self->code_of_rank[ranked.hub], ranked.distance};
}

/* Entries in order of rank are roughly in order of distance, which suits an insertion sort. */
static void sort_by_distance(packed_entry *entries, uint32_t count)
{
    for (uint32_t next = 1; next < count; next++) {
        const packed_entry entry = entries[next];
        uint32_t at = next;
        for (; at > 0 && entry < entries[at - 1]; at--)
            entries[at] = entries[at - 1];
        entries[at] = entry;
    }
}

karri_status labels_append(hub_labels *self, const karri_allocator *memory, direction way,
                           uint32_t vertex, label ranked)
{
    INVARIANT(self->first[vertex][way] == self->words[way].count);
    uint32_t wide_count = 0;
    for (uint32_t e = 0; e < ranked.count; e++)
        wide_count += !is_narrow(coded_entry(self, ranked.entries[e]));
    const uint32_t narrow_count = ranked.count - wide_count;
    const uint32_t filled_count = (narrow_count / PACKED_BATCH + 1) * PACKED_BATCH;
    const uint64_t end =
        (uint64_t)self->words[way].count + 1 + 2 * (uint64_t)wide_count + filled_count;
    if (end > UINT32_MAX)
        return KARRI_ERR_LIMIT;
    if (!ARRAY_RESERVE(memory, self->words[way], (size_t)end))
        return KARRI_ERR_NOMEM;

    uint32_t *words = &self->words[way].items[self->words[way].count];
    words[0] = wide_count;
    label_entry *wide = (label_entry *)&words[1];
    packed_entry *narrow = (packed_entry *)&wide[wide_count];
    for (uint32_t e = 0; e < ranked.count; e++) {
        INVARIANT(e == 0 || ranked.entries[e - 1].hub < ranked.entries[e].hub);
        const label_entry coded = coded_entry(self, ranked.entries[e]);
        if (is_narrow(coded))
            *narrow++ = pack_entry(coded);
        else
            *wide++ = coded;
    }
    sort_by_distance(narrow - narrow_count, narrow_count);
    for (uint32_t e = narrow_count; e < filled_count; e++)
        *narrow++ = PACKED_FILLER;
    self->words[way].count = self->first[vertex + 1][way] = (uint32_t)end;
    self->longest = MAX(self->longest, ranked.count);
    return KARRI_OK;
}

label label_unpack(packed_label packed, int32_t limit, label_entry *room)
{
    uint32_t count = 0;
    for (; count < packed.wide_count; count++)
        room[count] = packed.wide[count];
    limit = MIN(limit, PACKED_FAR - 1);
    for (const packed_entry *next = packed.narrow; entry_distance(*next) <= limit; next++)
        room[count++] = (label_entry){entry_hub(*next), entry_distance(*next)};
    return (label){room, count};
}

void labels_free(hub_labels *self, const karri_allocator *memory)
{
    memory_release(memory, self->first);
    memory_release(memory, self->words[FORWARD].items);
    memory_release(memory, self->words[BACKWARD].items);
    memory_release(memory, self->rank_of_code);
    memory_release(memory, self->code_of_rank);
    *self = (hub_labels){0};
}

/* Packing and unpacking labels. ch/labeller.c works out what is in them. */
#include "ch/labels.h"

#include "ch/base/sort.h"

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

static bool is_narrow(label_entry coded)
{
    return coded.hub <= UINT16_MAX && coded.distance < PACKED_FAR;
}

static bool is_nearer(const packed_entry *a, const packed_entry *b)
{
    return *a < *b;
}

DEFINE_SORT(sort_long_label, packed_entry, is_nearer)

/* Overwrites as many words again after the entries, and their padding. */
static void sort_by_distance(packed_entry *entries, uint32_t count, const row_kernels *rows)
{
    enum { MOST_FOR_KERNEL = 400 };
    const uint32_t sign = UINT32_C(1) << 31; /* the kernel's keys have one */
    if (count > MOST_FOR_KERNEL) {
        sort_long_label(entries, count);
        return;
    }
    uint32_t *keys = &entries[count];
    for (uint32_t e = 0; e < count; e++)
        keys[e] = entries[e] ^ sign;
    rows->sort_keys((int32_t *)entries, (int32_t *)keys, count);
    for (uint32_t e = 0; e < count; e++)
        entries[e] ^= sign;
}

size_t label_pack(uint32_t *words, label coded, const row_kernels *rows)
{
    label_entry *wide = (label_entry *)&words[1];
    uint32_t wide_count = 0, count = 0;
    for (uint32_t e = 0; e < coded.count; e++)
        if (!is_narrow(coded.entries[e]))
            wide[wide_count++] = coded.entries[e];
    words[0] = wide_count;
    packed_entry *narrow = (packed_entry *)&wide[wide_count];
    for (uint32_t e = 0; e < coded.count; e++)
        if (is_narrow(coded.entries[e]))
            narrow[count++] = pack_entry(coded.entries[e]);
    sort_by_distance(narrow, count, rows);
    for (uint32_t e = 0; e < PACKED_BATCH; e++)
        narrow[count + e] = PACKED_FILLER;
    return 1 + 2 * (size_t)wide_count + (size_t)(count / PACKED_BATCH + 1) * PACKED_BATCH;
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

/* Checking labels that come from a file, so that no query on them can leave its arrays. */
#include "ch/labels.h"

/* What a label's entries have shown so far. */
typedef struct inspection {
    const hub_labels *labels;
    uint32_t own_rank;
    uint32_t entries, own_entries;
    bool sound;
} inspection;

static inline void inspect_entry(inspection *self, label_entry entry)
{
    const bool is_hub = entry.hub - 1 < self->labels->code_count - 1;
    const uint32_t rank = self->labels->rank_of_code[is_hub ? entry.hub : 0];
    self->sound &=
        is_hub & (rank >= self->own_rank) & ((uint32_t)entry.distance < HIERARCHY_MAX_CLIMB);
    self->own_entries += (rank == self->own_rank) & (entry.distance == 0);
    self->entries++;
}

/* Whether the words are a count, that many wide entries, and whole batches that end in a filler. */
static bool is_well_framed(label_words words)
{
    const uint64_t count = (uint64_t)(words.end - words.first);
    const uint64_t before_narrow = 1 + 2 * (uint64_t)words.first[0];
    return count > before_narrow && (count - before_narrow) % PACKED_BATCH == 0 &&
           words.end[-1] == PACKED_FILLER;
}

/* Returns how many entries a label has, or 0 unless it has its own vertex, no lower rank, and its
 * narrow entries in order. */
static uint32_t count_sound_entries(const hub_labels *labels, label_words words, uint32_t own_rank)
{
    if (!is_well_framed(words))
        return 0;
    inspection seen = {.labels = labels, .own_rank = own_rank, .sound = true};
    const packed_label packed = label_open(words);
    for (uint32_t e = 0; e < packed.wide_count; e++)
        inspect_entry(&seen, packed.wide[e]);
    const packed_entry *next = packed.narrow;
    for (; *next < PACKED_FILLER; next++) {
        inspect_entry(&seen, (label_entry){entry_hub(*next), entry_distance(*next)});
        seen.sound &= next[0] < next[1];
    }
    for (; next < words.end; next++)
        seen.sound &= *next == PACKED_FILLER;
    return seen.sound && seen.own_entries == 1 && seen.entries < labels->code_count ? seen.entries
                                                                                    : 0;
}

bool labels_check(hub_labels *self, const hierarchy *ch, direction way)
{
    if (self->first[0][way] != 0 || self->first[ch->vertex_count][way] != self->words[way].count)
        return false;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++)
        if (self->first[vertex][way] >= self->first[vertex + 1][way])
            return false;
    for (uint32_t vertex = 0; vertex < ch->vertex_count; vertex++) {
        const uint32_t entries =
            count_sound_entries(self, label_words_of(self, way, vertex), ch->rank[vertex]);
        if (entries == 0)
            return false;
        self->longest = MAX(self->longest, entries);
    }
    return true;
}

/* Hub labels: each vertex's upward search space, pruned to the hubs that shortest paths need.
 * The distance from u to v is the least sum over the hubs that u's FORWARD label and v's BACKWARD
 * label share. Every distance in a label is a true one.
 *
 * A request reads hundreds of labels, mostly from main memory, so they are kept small. A hub goes
 * by a *code* in place of its rank: the top ranks, which fill the labels, have codes of 16 bits,
 * and an entry takes 4 bytes unless its code or its distance needs more. */
#ifndef CH_LABELS_H
#define CH_LABELS_H

#include "ch/hierarchy.h"
#include "simd/packed.h"
#include "simd/rows.h"

/* A list of hubs, each with its distance. */
typedef struct label {
    const label_entry *entries;
    uint32_t count;
} label;

/* Indexed by vertex, so that the labels of neighbours are near in memory. A label's words are the
 * number of its wide entries, those entries, and its narrow ones, as in packed_label. */
typedef struct hub_labels {
    uint32_t (*first)[2]; /* by vertex and direction: where its label starts among the words */
    ARRAY(uint32_t) words[2];
    uint32_t code_count; /* the vertices, and one for the filler */
    uint32_t *rank_of_code;
    uint32_t *code_of_rank;
    uint32_t longest; /* the most entries in a label */
} hub_labels;

/* Where a label lies. Finding that out reads none of its words. */
typedef struct label_words {
    const uint32_t *first, *end;
} label_words;

static inline label_words label_words_of(const hub_labels *labels, direction way, uint32_t vertex)
{
    const uint32_t *words = labels->words[way].items;
    return (label_words){&words[labels->first[vertex][way]],
                         &words[labels->first[vertex + 1][way]]};
}

static inline packed_label label_open(label_words words)
{
    const label_entry *wide = (const label_entry *)&words.first[1];
    return (packed_label){wide, &words.first[1 + 2 * (size_t)words.first[0]], words.first[0]};
}

static inline packed_label label_of(const hub_labels *labels, direction way, uint32_t vertex)
{
    return label_open(label_words_of(labels, way, vertex));
}

/* Most labels span at most FEW_LINES cache lines, and start loading with no branch to mispredict.
 */
static inline void prefetch_label(label_words wanted)
{
    enum { FEW_LINES = 4, LINE_WORDS = CACHE_LINE / sizeof(uint32_t) };
    prefetch_object(wanted.first, (size_t)FEW_LINES * CACHE_LINE);
    const size_t length = (size_t)(wanted.end - wanted.first);
    for (size_t word = (size_t)FEW_LINES * LINE_WORDS; UNLIKELY(word < length); word += LINE_WORDS)
        PREFETCH(&wanted.first[word]);
    PREFETCH(wanted.end - 1);
}

/* Copies a label into `room`, which holds `longest` entries, with codes for hubs. Entries that are
 * farther than `limit` may be left out. */
label label_unpack(packed_label packed, int32_t limit, label_entry *room);

/* Packs a label whose hubs are codes, and returns how many words it takes. It may write more. */
size_t label_pack(uint32_t *words, label coded, const row_kernels *rows);

static inline size_t label_packing_room(uint32_t entry_count)
{
    return 1 + 2 * ((size_t)entry_count + PACKED_BATCH) + VECTOR_LANES;
}

/* Returns KARRI_OK, KARRI_ERR_NOMEM, or KARRI_ERR_LIMIT if the entries outgrow 32-bit offsets.
 * On failure `out` can still be freed. */
karri_status labels_build(hub_labels *out, const team *workers, const hierarchy *ch);
void labels_free(hub_labels *self, const karri_allocator *memory);

/* Hands out the codes, and leaves every label empty. On failure `out` can still be freed. */
bool labels_start(hub_labels *out, const karri_allocator *memory, const hierarchy *ch);

/* For labels whose `first` and `words` were filled in after labels_start(): says whether those of
 * one direction are well formed, and works out `longest`. Their distances may still be wrong. */
bool labels_check(hub_labels *self, const hierarchy *ch, direction way);

#endif

/* Working out one label from the finished labels above it. ch/labels_build.c runs it for all. */
#ifndef CH_LABELLER_H
#define CH_LABELLER_H

#include "ch/labels.h"

/* One thread's scratch space. Hubs go by their codes. */
typedef struct labeller {
    const hierarchy *ch;
    const hub_labels *codes;
    label_words *const *finished; /* by direction and rank */
    int32_t *distance;            /* of each hub: its candidate's, or UNREACHED */
    uint32_t *offers;             /* of each hub: the neighbours whose labels have it */
    uint8_t *verdicts;            /* of each hub that is a candidate */
    label_entry *candidates;
    uint32_t candidate_count;
    uint32_t *tied; /* the ranks of some candidates */
} labeller;

/* On failure `out` can still be freed. */
bool labeller_init(labeller *out, const karri_allocator *memory, const hierarchy *ch,
                   const hub_labels *codes, label_words *const finished[2]);
void labeller_free(labeller *self, const karri_allocator *memory);

/* The label of a rank, in no order. It lasts until the next call. */
label labeller_run(labeller *self, direction way, uint32_t rank);

#endif

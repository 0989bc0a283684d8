/* The drives between the places of a plan, each asked of the hierarchy once. A search looks at the
 * same few over and over, but at far fewer than a full matrix would hold. For one thread. */
#ifndef LIB_POLICY_IMPROVE_DRIVES_H
#define LIB_POLICY_IMPROVE_DRIVES_H

#include "ch/query.h"

typedef struct known_drive {
    uint32_t from, to; /* both 0 in a free entry */
    int32_t drive;
} known_drive;

/* A hash table with linear probing. */
typedef struct drive_table {
    const karri_allocator *memory;
    ch_query *road;
    known_drive *entries;
    uint32_t bits, count;
} drive_table;

/* False if memory runs out; `self` can be freed either way. */
bool drive_table_init(drive_table *self, const karri_allocator *memory, ch_query *road);
void drive_table_free(drive_table *self);

/* Fills the free entry at which a lookup has ended. */
int32_t drive_table_learn(drive_table *self, known_drive *entry, uint32_t from, uint32_t to);

static inline int32_t drive_between(drive_table *self, uint32_t from, uint32_t to)
{
    if (from == to)
        return 0;
    const uint64_t hash = ((uint64_t)from << 32 | to) * UINT64_C(0x9e3779b97f4a7c15);
    const size_t mask = ((size_t)1 << self->bits) - 1;
    for (size_t at = (size_t)(hash >> (64 - self->bits));; at = (at + 1) & mask) {
        known_drive *entry = &self->entries[at];
        if (entry->from == from && entry->to == to)
            return entry->drive;
        if (entry->from == entry->to)
            return drive_table_learn(self, entry, from, to);
    }
}

#endif

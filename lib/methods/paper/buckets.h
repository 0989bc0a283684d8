/* A bucket for each rank, holding an entry for each owner (a leg or a vehicle) that has the rank as
 * a hub. Each owner's entries are also on record, so that they can be withdrawn without a search.
 */
#ifndef LIB_METHODS_PAPER_BUCKETS_H
#define LIB_METHODS_PAPER_BUCKETS_H

#include "lib/methods/paper/spaces.h"

/* From where a leg is entered. A moving vehicle is entered anew at each node that it passes. */
static inline anchor indexed_start(const route *vehicle, uint32_t k, karri_time now)
{
    const stop *from = &vehicle->stops.items[k];
    return k == 0 && vehicle->moving ? leg_start(vehicle, 0, now)
                                     : (anchor){from->departure, from->vertex};
}

/* A part of the arena, with room for a power of two of entries, or for none. */
typedef struct block {
    uint32_t start;
    uint32_t count : 27, size_class : 5;
} block;

enum { SIZE_CLASSES = 27 };

typedef struct buckets {
    const fleet_index *owner;
    bool sorted;
    block *by_rank;       /* entries name an owner */
    ARRAY(block) records; /* by owner; entries name a rank */
    ARRAY(label_entry) arena;
    uint32_t free_blocks[SIZE_CLASSES]; /* the start of a chain of unused blocks, or 0 */
    size_t longest;                     /* no bucket has more entries */
    ARRAY(uint32_t) places;             /* scratch; has room for any record */
} buckets;

/* On failure it can still be freed. */
bool buckets_init(buckets *self, const fleet_index *owner, bool sorted);
void buckets_free(buckets *self);

/* Enters an owner that has no entries at each hub, with the distance less `discount` as its key.
 * On failure it has none still. */
bool buckets_enter(buckets *self, uint32_t owner, label hubs, int32_t discount);
void buckets_withdraw(buckets *self, uint32_t owner);

/* The hubs and keys of an owner that was entered. They last until the buckets change. */
label buckets_record(const buckets *self, uint32_t owner);

static inline label buckets_whole(const buckets *self, uint32_t rank)
{
    const block bucket = self->by_rank[rank];
    return (label){&self->arena.items[bucket.start], bucket.count};
}

/* Starts to load the buckets at these hubs, which lie far apart in memory. */
static inline void buckets_prefetch(const buckets *self, label hubs)
{
    for (uint32_t k = 0; k < hubs.count; k++)
        PREFETCH(buckets_whole(self, hubs.entries[k].hub).entries);
}

/* What a worker needs to scan buckets. */
typedef struct bucket_reader {
    const search *owner;
    ARRAY(label_entry) picked; /* a scan's result; must have room for the longest bucket */
} bucket_reader;

/* A bucket's entries with a key of at most `limit`. They last until the next scan. */
label buckets_scan(const buckets *self, bucket_reader *reader, uint32_t rank, int32_t limit);

/* Lowers some lanes of each scanned entry's row in `table` to its key plus `row`. An owner without
 * a row is passed over, unless `admit` is set. Returns false if memory runs out. */
typedef struct scan_target {
    row_table *table;
    const bundle_kernels *kernels;
    uint32_t first, lanes;
    bool admit;
} scan_target;

bool buckets_spread(bucket_reader *reader, label scanned, const int32_t *row,
                    const scan_target *target);

#endif

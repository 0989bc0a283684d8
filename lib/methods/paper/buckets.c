#include "lib/methods/paper/buckets.h"

#include <string.h>

bool buckets_init(buckets *self, const fleet_index *owner, bool sorted)
{
    *self = (buckets){.owner = owner, .sorted = sorted};
    self->by_rank = memory_zeroed(owner->memory, owner->ch->network->node_count, sizeof(block));
    /* No block starts at 0, which ends a chain. */
    return self->by_rank && ARRAY_EXTEND(owner->memory, self->arena, 1);
}

void buckets_free(buckets *self)
{
    if (!self->owner)
        return;
    const karri_allocator *memory = self->owner->memory;
    memory_release(memory, self->by_rank);
    memory_release(memory, self->records.items);
    memory_release(memory, self->arena.items);
    memory_release(memory, self->places.items);
}

static uint32_t room_of(uint32_t size_class)
{
    return size_class == 0 ? 0 : UINT32_C(1) << size_class;
}

static void release_block(buckets *self, block *unused)
{
    if (unused->size_class > 0) {
        self->arena.items[unused->start].hub = self->free_blocks[unused->size_class];
        self->free_blocks[unused->size_class] = unused->start;
    }
    *unused = (block){0};
}

/* Returns its start, or 0 if memory runs out. */
static uint32_t claim_block(buckets *self, uint32_t size_class)
{
    const uint32_t reused = self->free_blocks[size_class];
    if (reused != 0) {
        self->free_blocks[size_class] = self->arena.items[reused].hub;
        return reused;
    }
    const karri_allocator *memory = self->owner->memory;
    const size_t start = self->arena.count, room = room_of(size_class);
    if (room > UINT32_MAX - start || !ARRAY_RESERVE(memory, self->arena, start + room))
        return 0;
    self->longest = MAX(self->longest, room);
    self->arena.count += room;
    return (uint32_t)start;
}

static bool make_room(buckets *self, block *small, uint32_t needed)
{
    uint32_t size_class = small->size_class;
    if (needed <= room_of(size_class))
        return true;
    while (size_class < SIZE_CLASSES && room_of(size_class) < needed)
        size_class++;
    const uint32_t start = size_class < SIZE_CLASSES ? claim_block(self, size_class) : 0;
    if (start == 0)
        return false;
    const block large = {start, small->count, size_class & 31};
    memcpy(&self->arena.items[start], &self->arena.items[small->start],
           small->count * sizeof(label_entry));
    release_block(self, small);
    *small = large;
    return true;
}

static int64_t order_of(label_entry entry)
{
    return entry.distance * (INT64_C(1) << 32) + entry.hub;
}

/* Where an entry is, or belongs, in a sorted bucket. Three probes a step wait for memory at once.
 */
static uint32_t sorted_place(const label_entry *entries, uint32_t count, label_entry wanted)
{
    const int64_t order = order_of(wanted);
    uint32_t at = 0;
    for (uint32_t quarter; (quarter = count / 4) > 0; count -= 3 * quarter) {
        const label_entry *last = &entries[at + quarter - 1];
        at += quarter * (uint32_t)((order_of(last[0]) < order) + (order_of(last[quarter]) < order) +
                                   (order_of(last[2 * quarter]) < order));
    }
    uint32_t below = 0;
    for (uint32_t k = 0; k < count; k++)
        below += order_of(entries[at + k]) < order;
    return at + below;
}

/* Finds an owner's entries, or their places, in all its buckets. In a pass of their own the cache
 * misses of these searches overlap. */
static void find_places(buckets *self, uint32_t owner, label record)
{
    for (uint32_t k = 0; k < record.count; k++) {
        const label bucket = buckets_whole(self, record.entries[k].hub);
        self->places.items[k] = sorted_place(bucket.entries, bucket.count,
                                             (label_entry){owner, record.entries[k].distance});
    }
}

static void insert(buckets *self, block *bucket, label_entry entry, uint32_t place)
{
    label_entry *entries = &self->arena.items[bucket->start];
    const uint32_t count = bucket->count++;
    const uint32_t at = self->sorted ? place : count;
    memmove(&entries[at + 1], &entries[at], (count - at) * sizeof entry);
    entries[at] = entry;
}

static void erase(buckets *self, block *bucket, uint32_t owner, uint32_t at)
{
    label_entry *entries = &self->arena.items[bucket->start];
    const uint32_t last = --bucket->count;
    if (last == 0) {
        release_block(self, bucket);
    } else if (self->sorted) {
        memmove(&entries[at], &entries[at + 1], (last - at) * sizeof *entries);
    } else {
        entries[self->owner->kernels.buckets.find_owner(entries, last, owner)] = entries[last];
    }
}

bool buckets_enter(buckets *self, uint32_t owner, label hubs, int32_t discount)
{
    if (!ARRAY_EXTEND(self->owner->memory, self->records, (size_t)owner + 1))
        return false;
    block *record = &self->records.items[owner];
    if (!make_room(self, record, hubs.count) ||
        !ARRAY_EXTEND(self->owner->memory, self->places, hubs.count))
        return false;
    buckets_prefetch(self, hubs);
    for (uint32_t k = 0; k < hubs.count; k++) {
        block *bucket = &self->by_rank[hubs.entries[k].hub];
        if (!make_room(self, bucket, bucket->count + 1U))
            return false;
    }
    label_entry *keyed = &self->arena.items[record->start];
    for (uint32_t k = 0; k < hubs.count; k++)
        keyed[record->count++] =
            (label_entry){hubs.entries[k].hub, hubs.entries[k].distance - discount};
    if (self->sorted)
        find_places(self, owner, buckets_record(self, owner));
    for (uint32_t k = 0; k < hubs.count; k++)
        insert(self, &self->by_rank[keyed[k].hub], (label_entry){owner, keyed[k].distance},
               self->places.items[k]);
    return true;
}

label buckets_record(const buckets *self, uint32_t owner)
{
    const block record = self->records.items[owner];
    return (label){&self->arena.items[record.start], record.count};
}

void buckets_withdraw(buckets *self, uint32_t owner)
{
    if (owner >= self->records.count)
        return;
    const label record = buckets_record(self, owner);
    buckets_prefetch(self, record);
    if (self->sorted)
        find_places(self, owner, record);
    for (uint32_t k = 0; k < record.count; k++)
        erase(self, &self->by_rank[record.entries[k].hub], owner, self->places.items[k]);
    release_block(self, &self->records.items[owner]);
}

label buckets_scan(const buckets *self, bucket_reader *reader, uint32_t rank, int32_t limit)
{
    const bucket_kernels *scans = &reader->owner->kernels.buckets;
    const label bucket = buckets_whole(self, rank);
    label within = bucket;
    if (bucket.count == 0 || (self->sorted && bucket.entries[0].distance > limit))
        return (label){bucket.entries, 0};
    if (self->sorted)
        within.count = scans->count_within(within.entries, bucket.count, limit);
    else
        within =
            (label){reader->picked.items,
                    scans->copy_within(reader->picked.items, within.entries, bucket.count, limit)};
    profile_work(reader->owner->profile)->entries_scanned +=
        self->sorted ? within.count : bucket.count;
    return within;
}

bool buckets_spread(bucket_reader *reader, label scanned, const int32_t *row,
                    const scan_target *target)
{
    if (scanned.count == 0)
        return true;
    row_table *table = target->table;
    label_entry *listed = reader->picked.items;
    uint32_t count = scanned.count;
    if (target->admit) {
        for (uint32_t e = 0; e < count; e++) {
            const label_entry entry = scanned.entries[e];
            if (!row_table_admit(table, entry.hub))
                return false;
            listed[e] = (label_entry){table->row_of.items[entry.hub], entry.distance};
        }
    } else {
        count = reader->owner->kernels.buckets.copy_listed(listed, scanned.entries, count,
                                                           table->row_of.items);
    }
    const strided_rows rows = row_table_lanes(table, target->first, target->lanes);
    target->kernels->spread(&rows, listed, count, row);
    return true;
}

/* Linear probing. Removal closes its gap, so no tombstones pile up over a long run. */
#include "lib/fleet/id_map.h"

static size_t home(const id_map *self, karri_id id)
{
    /* Hosts count in the low bits or pack fields into the high ones: mix both. */
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = (id ^ (id >> 32)) * golden_ratio;
    return (size_t)(mixed >> 32) & (self->capacity - 1);
}

/* Where the key is, or the gap where it would go. */
static size_t probe(const id_map *self, ride_key key)
{
    size_t at = home(self, key.id);
    while (self->entries[at].slot != NO_SLOT &&
           (self->entries[at].id != key.id || self->entries[at].part != key.part))
        at = (at + 1) & (self->capacity - 1);
    return at;
}

bool id_map_reserve(id_map *self, const karri_allocator *memory, size_t more)
{
    const size_t needed = 2 * (self->count + more);
    if (needed <= self->capacity)
        return true;
    id_map grown = {.capacity = self->capacity ? 2 * self->capacity : 16};
    while (grown.capacity < needed)
        grown.capacity *= 2;
    grown.entries = memory_allocate(memory, grown.capacity, sizeof *grown.entries);
    if (!grown.entries)
        return false;
    for (size_t at = 0; at < grown.capacity; at++)
        grown.entries[at] = (id_entry){.slot = NO_SLOT};
    for (size_t at = 0; at < self->capacity; at++)
        if (self->entries[at].slot != NO_SLOT)
            id_map_add_ride(&grown, (ride_key){self->entries[at].id, self->entries[at].part},
                            self->entries[at].slot);
    id_map_free(self, memory);
    *self = grown;
    return true;
}

void id_map_free(id_map *self, const karri_allocator *memory)
{
    memory_release(memory, self->entries);
}

uint32_t id_map_find_ride(const id_map *self, ride_key key)
{
    return self->count > 0 ? self->entries[probe(self, key)].slot : NO_SLOT;
}

void id_map_add_ride(id_map *self, ride_key key, uint32_t slot)
{
    id_entry *entry = &self->entries[probe(self, key)];
    if (entry->slot == NO_SLOT)
        self->count++;
    *entry = (id_entry){key.id, key.part, slot};
}

void id_map_remove_ride(id_map *self, ride_key key)
{
    const size_t mask = self->capacity - 1;
    size_t gap = probe(self, key);
    for (size_t at = (gap + 1) & mask; self->entries[at].slot != NO_SLOT; at = (at + 1) & mask) {
        if (((at - home(self, self->entries[at].id)) & mask) >= ((at - gap) & mask)) {
            self->entries[gap] = self->entries[at];
            gap = at;
        }
    }
    self->entries[gap].slot = NO_SLOT;
    self->count--;
}

/* A hash map from hosts' ids, or from rides' keys, to vehicles' slots. */
#ifndef LIB_FLEET_ID_MAP_H
#define LIB_FLEET_ID_MAP_H

#include "ch/base/memory.h"
#include "lib/plan/trip.h"

#define NO_SLOT UINT32_MAX

typedef struct id_entry {
    karri_id id;
    uint32_t part; /* of a ride's key; otherwise 0 */
    uint32_t slot;
} id_entry;

/* Empty when zeroed. */
typedef struct id_map {
    id_entry *entries;
    size_t count, capacity;
} id_map;

/* Makes room for this many more ids. */
bool id_map_reserve(id_map *self, const karri_allocator *memory, size_t more);
void id_map_free(id_map *self, const karri_allocator *memory);

/* The key's slot, or NO_SLOT. */
uint32_t id_map_find_ride(const id_map *self, ride_key key);

/* Sets a key's slot. If the key is new, room must have been reserved. */
void id_map_add_ride(id_map *self, ride_key key, uint32_t slot);

/* The key must be present. */
void id_map_remove_ride(id_map *self, ride_key key);

/* The same for what an id alone names, such as a vehicle. */
static inline uint32_t id_map_find(const id_map *self, karri_id id)
{
    return id_map_find_ride(self, (ride_key){.id = id});
}

static inline void id_map_add(id_map *self, karri_id id, uint32_t slot)
{
    id_map_add_ride(self, (ride_key){.id = id}, slot);
}

static inline void id_map_remove(id_map *self, karri_id id)
{
    id_map_remove_ride(self, (ride_key){.id = id});
}

#endif

/* A hash map from hosts' ids to vehicles' slots. */
#ifndef LIB_FLEET_ID_MAP_H
#define LIB_FLEET_ID_MAP_H

#include "ch/base/memory.h"

#define NO_SLOT UINT32_MAX

typedef struct id_entry {
    karri_id id;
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

/* The id's slot, or NO_SLOT. */
uint32_t id_map_find(const id_map *self, karri_id id);

/* Sets an id's slot. If the id is new, room must have been reserved. */
void id_map_add(id_map *self, karri_id id, uint32_t slot);

/* The id must be present. */
void id_map_remove(id_map *self, karri_id id);

#endif

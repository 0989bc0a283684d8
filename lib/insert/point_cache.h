/* The meeting points of the places that requests have named before. Demand keeps returning to the
 * same places, and a stored list takes a few cache lines to read, where a search waits for dozens.
 *
 * Lists are appended to one block of a fixed size. When it is full, all are forgotten. */
#ifndef LIB_INSERT_POINT_CACHE_H
#define LIB_INSERT_POINT_CACHE_H

#include "lib/insert/walk_search.h"

typedef struct point_list {
    const waypoint *points;
    uint32_t count;
} point_list;

typedef struct point_cache {
    uint32_t (*start)[2]; /* by center and direction: of its list among the slots, or 0 */
    waypoint *slots;      /* each list follows a slot that holds its length and its radius */
    uint32_t vertex_count, used, capacity;
} point_cache;

/* Allocates at most `bytes`, and keeps nothing if those are too few. On failure `self` can still be
 * freed. */
bool point_cache_init(point_cache *self, const karri_allocator *memory, uint32_t vertex_count,
                      size_t bytes);
void point_cache_free(point_cache *self, const karri_allocator *memory);

/* A search of no radius is quicker than a look at the cache. */
static inline bool point_cache_keeps(const point_cache *self, walk_area area)
{
    return self->capacity > 0 && area.radius > 0;
}

static inline void point_cache_prefetch_center(const point_cache *self, walk_area area)
{
    if (point_cache_keeps(self, area))
        PREFETCH(&self->start[area.center]);
}

/* Returns whether some list is kept for the center, and starts loading it. */
bool point_cache_prefetch(const point_cache *self, walk_area area);

/* The list, which lasts until the next is kept; `points` is NULL if there is none. */
point_list point_cache_find(const point_cache *self, walk_area area);
void point_cache_keep(point_cache *self, walk_area area, point_list list);

#endif

#include "lib/insert/point_cache.h"

#include <string.h>

/* So that a small network gets a small cache, whatever the bound. */
enum { MOST_SLOTS_PER_VERTEX = 256 };

bool point_cache_init(point_cache *self, const karri_allocator *memory, uint32_t vertex_count,
                      size_t bytes)
{
    *self = (point_cache){.vertex_count = vertex_count};
    const size_t index_bytes = vertex_count * sizeof *self->start;
    if (bytes <= 2 * index_bytes)
        return true;
    const uint64_t most = MIN((uint64_t)vertex_count * MOST_SLOTS_PER_VERTEX, INT32_MAX);
    self->capacity = (uint32_t)MIN((bytes - index_bytes) / sizeof *self->slots, most);
    self->start = memory_zeroed(memory, vertex_count, sizeof *self->start);
    self->slots = memory_allocate(memory, self->capacity, sizeof *self->slots);
    return self->start && self->slots;
}

void point_cache_free(point_cache *self, const karri_allocator *memory)
{
    memory_release(memory, self->start);
    memory_release(memory, self->slots);
}

static uint32_t start_of(const point_cache *self, walk_area area)
{
    return point_cache_keeps(self, area) ? self->start[area.center][area.way] : 0;
}

bool point_cache_prefetch(const point_cache *self, walk_area area)
{
    enum { USUAL_LENGTH = 32 };
    const uint32_t start = start_of(self, area);
    if (start > 0)
        prefetch_range(&self->slots[start - 1],
                       &self->slots[MIN(start + USUAL_LENGTH, self->used)]);
    return start > 0;
}

point_list point_cache_find(const point_cache *self, walk_area area)
{
    const uint32_t start = start_of(self, area);
    if (start == 0 || self->slots[start - 1].distance != area.radius)
        return (point_list){NULL, 0};
    return (point_list){&self->slots[start], self->slots[start - 1].vertex};
}

void point_cache_keep(point_cache *self, walk_area area, point_list list)
{
    if (!point_cache_keeps(self, area) || list.count >= self->capacity)
        return;
    if (list.count >= self->capacity - self->used) {
        memset(self->start, 0, self->vertex_count * sizeof *self->start);
        self->used = 0;
    }
    self->slots[self->used++] = (waypoint){list.count, area.radius};
    self->start[area.center][area.way] = self->used;
    memcpy(&self->slots[self->used], list.points, list.count * sizeof *list.points);
    self->used += list.count;
}

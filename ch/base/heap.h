/* An addressable 4-ary min-heap of ids below a fixed bound. It never allocates after heap_init.
 * Equal keys come out in order of id, so every search on it is deterministic. */
#ifndef CH_BASE_HEAP_H
#define CH_BASE_HEAP_H

#include "ch/base/invariant.h"
#include "ch/base/memory.h"

typedef struct heap {
    int64_t *entries;   /* key in the high half, id in the low half: one comparison orders both */
    uint32_t *position; /* of each id, plus one; 0 if it is absent */
    uint32_t count;
} heap;

static inline bool heap_init(heap *queue, const karri_allocator *memory, uint32_t ids)
{
    queue->count = 0;
    queue->entries = memory_allocate(memory, ids, sizeof *queue->entries);
    queue->position = memory_zeroed(memory, ids, sizeof *queue->position);
    return queue->entries && queue->position;
}

static inline void heap_free(heap *queue, const karri_allocator *memory)
{
    memory_release(memory, queue->entries);
    memory_release(memory, queue->position);
    *queue = (heap){0};
}

static inline void heap_place(heap *queue, uint32_t at, int64_t entry)
{
    queue->entries[at] = entry;
    queue->position[(uint32_t)entry] = at + 1;
}

static inline void heap_sift_up(heap *queue, uint32_t at, int64_t entry)
{
    for (; at > 0 && entry < queue->entries[(at - 1) / 4]; at = (at - 1) / 4)
        heap_place(queue, at, queue->entries[(at - 1) / 4]);
    heap_place(queue, at, entry);
}

static inline void heap_sift_down(heap *queue, uint32_t at, int64_t entry)
{
    for (uint32_t first = 4 * at + 1; first < queue->count; first = 4 * at + 1) {
        uint32_t end = first + 4 < queue->count ? first + 4 : queue->count;
        int64_t least = queue->entries[first];
        uint32_t child = first;
        for (uint32_t other = first + 1; other < end; other++) {
            bool less = queue->entries[other] < least;
            child = less ? other : child;
            least = less ? queue->entries[other] : least;
        }
        if (entry < least)
            break;
        heap_place(queue, at, least);
        at = child;
    }
    heap_place(queue, at, entry);
}

/* Inserts an id, or changes its key either way. */
static inline void heap_set(heap *queue, uint32_t id, int32_t key)
{
    int64_t entry = key * (INT64_C(1) << 32) + id;
    uint32_t place = queue->position[id];
    if (place == 0)
        heap_sift_up(queue, queue->count++, entry);
    else if (entry < queue->entries[place - 1])
        heap_sift_up(queue, place - 1, entry);
    else
        heap_sift_down(queue, place - 1, entry);
}

static inline int32_t heap_min_key(const heap *queue)
{
    INVARIANT(queue->count > 0);
    return (int32_t)(queue->entries[0] >> 32);
}

static inline uint32_t heap_pop(heap *queue)
{
    INVARIANT(queue->count > 0);
    uint32_t id = (uint32_t)queue->entries[0];
    queue->position[id] = 0;
    if (--queue->count > 0)
        heap_sift_down(queue, 0, queue->entries[queue->count]);
    return id;
}

static inline void heap_clear(heap *queue)
{
    while (queue->count > 0)
        queue->position[(uint32_t)queue->entries[--queue->count]] = 0;
}

#endif

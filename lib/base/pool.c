#include "lib/base/pool.h"

#include "lib/base/threads.h"
#include "simd/basics.h"

#include <string.h>

/* A size is a number of cache lines: any up to 16, and from there on 8 to each doubling. */
enum { STEPS = 8, MOST_LINES = 1 << 14, SIZES = 13 * STEPS };

typedef struct pool {
    karri_allocator parent;
    char *lines;
    size_t line_count;
    monitor lock; /* guards the rest */
    size_t lines_used;
    void *released[SIZES]; /* lists, linked through the start of each block */
    uint8_t size_at[];     /* for each line that starts a block */
} pool;

/* Rounds a number of lines up to a size, and returns the number of that size. */
static size_t round_to_size(size_t *lines)
{
    size_t shift = 0;
    while ((*lines - 1) >> shift >= (size_t)2 * STEPS)
        shift++;
    const size_t steps = ((*lines - 1) >> shift) + 1;
    *lines = steps << shift;
    return shift * STEPS + steps;
}

static void *take_block(pool *self, size_t lines)
{
    const size_t size = round_to_size(&lines);
    void *block = self->released[size];
    if (block) {
        memcpy(&self->released[size], block, sizeof block);
    } else if (lines <= self->line_count - self->lines_used) {
        block = &self->lines[self->lines_used * CACHE_LINE];
        self->size_at[self->lines_used] = (uint8_t)size;
        self->lines_used += lines;
    }
    return block;
}

static void *pool_allocate(void *context, size_t bytes)
{
    pool *self = context;
    void *block = NULL;
    if (bytes > 0 && bytes <= (size_t)MOST_LINES * CACHE_LINE) {
        monitor_enter(&self->lock);
        block = take_block(self, (bytes + CACHE_LINE - 1) / CACHE_LINE);
        monitor_leave(&self->lock);
    }
    return block ? block : memory_allocate(&self->parent, bytes, 1);
}

static void pool_release(void *context, void *block)
{
    pool *self = context;
    const size_t line = ((uintptr_t)block - (uintptr_t)self->lines) / CACHE_LINE;
    if (line >= self->line_count) {
        memory_release(&self->parent, block);
        return;
    }
    monitor_enter(&self->lock);
    void **list = &self->released[self->size_at[line]];
    memcpy(block, list, sizeof block);
    *list = block;
    monitor_leave(&self->lock);
}

void pool_open(karri_allocator *memory, size_t bytes)
{
    const size_t line_count = bytes / CACHE_LINE;
    pool *self = memory_allocate(memory, 1, sizeof *self + line_count);
    char *lines = memory_allocate(memory, line_count, CACHE_LINE);
    if (self && lines) {
        *self = (pool){.parent = *memory, .lines = lines, .line_count = line_count};
        if (monitor_init(&self->lock)) {
            memory->allocate = pool_allocate;
            memory->release = pool_release;
            memory->context = self;
            return;
        }
    }
    memory_release(memory, self);
    memory_release(memory, lines);
}

const karri_allocator *pool_parent(const karri_allocator *memory)
{
    return memory->allocate == pool_allocate ? &((const pool *)memory->context)->parent : memory;
}

void pool_close(const karri_allocator *memory)
{
    if (memory->allocate != pool_allocate)
        return;
    pool *self = memory->context;
    const karri_allocator parent = self->parent;
    monitor_free(&self->lock);
    memory_release(&parent, self->lines);
    memory_release(&parent, self);
}

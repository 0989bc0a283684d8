/* The default allocator, and the checked calls to it or to the host's. */
#include "ch/base/memory.h"

#include "simd/basics.h"

#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20 };

/* Labels and tables are read at random, and with small pages most reads also miss the TLB. */
static void *system_allocate(void *context, size_t bytes)
{
    (void)context;
    void *block = NULL;
    if (posix_memalign(&block, bytes >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE, bytes) != 0)
        return NULL;
    if (bytes >= HUGE_PAGE)
        (void)madvise(block, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
    return block;
}
#else
static void *system_allocate(void *context, size_t bytes)
{
    (void)context;
    return malloc(bytes);
}
#endif

static void system_release(void *context, void *block)
{
    (void)context;
    free(block);
}

karri_allocator memory_default(void)
{
    return (karri_allocator){
        .size = sizeof(karri_allocator), .allocate = system_allocate, .release = system_release};
}

void *memory_allocate(const karri_allocator *memory, size_t count, size_t size)
{
    if (size != 0 && count > PTRDIFF_MAX / size)
        return NULL;
    size_t bytes = count * size;
    return memory->allocate(memory->context, bytes > 0 ? bytes : 1);
}

void *memory_zeroed(const karri_allocator *memory, size_t count, size_t size)
{
    void *block = memory_allocate(memory, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void memory_release(const karri_allocator *memory, void *block)
{
    if (block)
        memory->release(memory->context, block);
}

bool memory_grow(const karri_allocator *memory, void *items, size_t *capacity, size_t used,
                 size_t needed, size_t size)
{
    size_t roomy = *capacity + *capacity / 2 + 2;
    size_t grown = needed > roomy ? needed : roomy;
    void *block = memory_allocate(memory, grown, size);
    if (!block)
        return false;
    void *old = NULL;
    memcpy(&old, items, sizeof old);
    if (old)
        memcpy(block, old, used * size);
    memory_release(memory, old);
    memcpy(items, &block, sizeof block);
    *capacity = grown;
    return true;
}

void memory_extend(void *items, size_t *count, size_t needed, size_t size)
{
    if (*count >= needed)
        return;
    memset((char *)items + *count * size, 0, (needed - *count) * size);
    *count = needed;
}

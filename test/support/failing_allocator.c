#include "test/support/failing_allocator.h"

#include <stdlib.h>
#include <string.h>

typedef union header {
    size_t bytes;
    max_align_t alignment;
} header;

static void *allocate_or_fail(failing_allocator *self, size_t bytes)
{
    if (self->countdown == 0) {
        self->failed = true;
        self->countdown = self->lasting ? 0 : -1;
        return NULL;
    }
    self->countdown -= self->countdown > 0;
    header *block = malloc(sizeof *block + bytes);
    if (!block)
        return NULL;
    block->bytes = bytes;
    self->live_blocks++;
    self->live_bytes += bytes;
    if (self->live_bytes > self->peak_bytes)
        self->peak_bytes = self->live_bytes;
    /* Fresh pages are zero, which would hide a missing initialisation. */
    return memset(block + 1, 0xA5, bytes);
}

static void *allocate(void *context, size_t bytes)
{
    failing_allocator *self = context;
    pthread_mutex_lock(&self->lock);
    void *payload = allocate_or_fail(self, bytes);
    pthread_mutex_unlock(&self->lock);
    return payload;
}

static void release(void *context, void *payload)
{
    failing_allocator *self = context;
    header *block = (header *)payload - 1;
    pthread_mutex_lock(&self->lock);
    self->live_blocks--;
    self->live_bytes -= block->bytes;
    pthread_mutex_unlock(&self->lock);
    free(block);
}

void failing_allocator_init(failing_allocator *self)
{
    *self = (failing_allocator){.allocator = {.size = sizeof self->allocator,
                                              .allocate = allocate,
                                              .release = release,
                                              .context = self},
                                .countdown = -1,
                                .lock = PTHREAD_MUTEX_INITIALIZER};
}

void failing_allocator_arm(failing_allocator *self, long successes, bool lasting)
{
    self->countdown = successes;
    self->lasting = lasting;
    self->failed = false;
}

bool failing_allocator_disarm(failing_allocator *self)
{
    self->countdown = -1;
    return self->failed;
}

/* The threads that share a piece of preparing. lib/hierarchy/parallel.h starts them. */
#ifndef CH_BASE_TEAM_H
#define CH_BASE_TEAM_H

#include "ch/base/memory.h"

/* One turn of a loop. `worker` is below the team's size, and no two threads have the same. */
typedef void team_task(void *context, uint32_t worker, size_t index);

typedef struct team {
    const karri_allocator *memory; /* which any of its threads may call */
    uint32_t size;
    void (*share)(void *threads, size_t count, team_task *task, void *context);
    void *threads;
} team;

static inline team team_of_one(const karri_allocator *memory)
{
    return (team){.memory = memory, .size = 1};
}

/* Runs the task for each index below `count`, in any order, and returns when all have ended. */
static inline void team_for(const team *self, size_t count, team_task *task, void *context)
{
    if (self->size > 1 && count > 1) {
        self->share(self->threads, count, task, context);
        return;
    }
    for (size_t index = 0; index < count; index++)
        task(context, 0, index);
}

#endif

/* Helpers that sleep until the calling thread has a loop to share, and a lock that keeps the host's
 * allocator to one thread at a time. */
#include "lib/hierarchy/parallel.h"

#include "lib/base/threads.h"

#include <stdatomic.h>

typedef struct shared_loop {
    team_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
} shared_loop;

typedef struct helper {
    struct workshop *shop;
    uint32_t number; /* from 1; the caller is 0 */
    thread thread;
} helper;

typedef struct workshop {
    const karri_allocator *host;
    karri_allocator guarded; /* the host's, behind the lock */
    job side;
    karri_status side_status;
    monitor lock;
    /* Behind the lock: */
    shared_loop *open; /* which helpers may join, or NULL */
    uint32_t joined;   /* the helpers that are in a loop */
    bool closed;
} workshop;

static void *guarded_allocate(void *context, size_t bytes)
{
    workshop *self = context;
    monitor_enter(&self->lock);
    void *block = self->host->allocate(self->host->context, bytes);
    monitor_leave(&self->lock);
    return block;
}

static void guarded_release(void *context, void *block)
{
    workshop *self = context;
    monitor_enter(&self->lock);
    self->host->release(self->host->context, block);
    monitor_leave(&self->lock);
}

static void take_turns(shared_loop *loop, uint32_t worker)
{
    for (size_t index; (index = atomic_fetch_add(&loop->next, 1)) < loop->count;)
        loop->task(loop->context, worker, index);
}

/* The caller waits only for helpers that have joined, so a busy one holds no loop up. */
static void share(void *threads, size_t count, team_task *task, void *context)
{
    workshop *self = threads;
    shared_loop loop = {.task = task, .context = context, .count = count};
    monitor_enter(&self->lock);
    self->open = &loop;
    monitor_wake_all(&self->lock);
    monitor_leave(&self->lock);
    take_turns(&loop, 0);
    monitor_enter(&self->lock);
    self->open = NULL;
    while (self->joined > 0)
        monitor_wait(&self->lock);
    monitor_leave(&self->lock);
}

static karri_status run_alone(job work, const karri_allocator *memory)
{
    const team alone = team_of_one(memory);
    return work.run ? work.run(work.context, &alone) : KARRI_OK;
}

static void helper_main(void *context)
{
    const helper *self = context;
    workshop *shop = self->shop;
    if (self->number == 1)
        shop->side_status = run_alone(shop->side, &shop->guarded);
    monitor_enter(&shop->lock);
    while (!shop->closed) {
        shared_loop *loop = shop->open;
        if (!loop) {
            monitor_wait(&shop->lock);
            continue;
        }
        shop->joined++;
        monitor_leave(&shop->lock);
        take_turns(loop, self->number);
        monitor_enter(&shop->lock);
        shop->open = NULL; /* it has no turn left, and no other opens while a helper is in it */
        if (--shop->joined == 0)
            monitor_wake_all(&shop->lock);
    }
    monitor_leave(&shop->lock);
}

static karri_status run_with_helpers(workshop *self, job chief, uint32_t threads)
{
    helper helpers[KARRI_MAX_THREADS];
    team workers = {.memory = &self->guarded, .size = 1, .share = share, .threads = self};
    for (; workers.size < threads && workers.size < KARRI_MAX_THREADS; workers.size++) {
        helper *next = &helpers[workers.size];
        *next = (helper){.shop = self, .number = workers.size};
        if (!thread_start(&next->thread, helper_main, next))
            break;
    }
    const karri_status status = chief.run(chief.context, &workers);
    monitor_enter(&self->lock);
    self->closed = true;
    monitor_wake_all(&self->lock);
    monitor_leave(&self->lock);
    for (uint32_t number = 1; number < workers.size; number++)
        thread_join(&helpers[number].thread);
    if (status != KARRI_OK)
        return status;
    return workers.size > 1 ? self->side_status : run_alone(self->side, self->host);
}

karri_status run_jobs(job chief, job side, const karri_allocator *memory, uint32_t threads)
{
    workshop shop = {.host = memory, .side = side};
    shop.guarded = (karri_allocator){
        .allocate = guarded_allocate, .release = guarded_release, .context = &shop};
    if (!monitor_init(&shop.lock))
        return KARRI_ERR_NOMEM;
    const karri_status status = run_with_helpers(&shop, chief, threads);
    monitor_free(&shop.lock);
    return status;
}

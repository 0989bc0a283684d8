/* A second thread for preparing, and a lock that keeps the host's allocator to one at a time. */
#include "lib/hierarchy/parallel.h"

#include "lib/base/threads.h"

typedef struct worker {
    const karri_allocator *host;
    karri_allocator guarded; /* the host's, behind the lock */
    monitor lock;
    thread thread;
    job work;
    karri_status status;
} worker;

static void worker_main(void *context)
{
    worker *self = context;
    self->status = self->work.run(self->work.context, &self->guarded);
}

static bool worker_start(worker *self)
{
    if (!monitor_init(&self->lock))
        return false;
    if (thread_start(&self->thread, worker_main, self))
        return true;
    monitor_free(&self->lock);
    return false;
}

static void *guarded_allocate(void *context, size_t bytes)
{
    worker *self = context;
    monitor_enter(&self->lock);
    void *block = self->host->allocate(self->host->context, bytes);
    monitor_leave(&self->lock);
    return block;
}

static void guarded_release(void *context, void *block)
{
    worker *self = context;
    monitor_enter(&self->lock);
    self->host->release(self->host->context, block);
    monitor_leave(&self->lock);
}

karri_status run_both(job first, job second, const karri_allocator *memory, uint32_t threads)
{
    worker other = {.host = memory, .work = second};
    other.guarded = (karri_allocator){
        .allocate = guarded_allocate, .release = guarded_release, .context = &other};
    if (threads < 2 || !worker_start(&other)) {
        karri_status status = first.run(first.context, memory);
        return status != KARRI_OK ? status : second.run(second.context, memory);
    }
    karri_status status = first.run(first.context, &other.guarded);
    thread_join(&other.thread);
    monitor_free(&other.lock);
    return status != KARRI_OK ? status : other.status;
}

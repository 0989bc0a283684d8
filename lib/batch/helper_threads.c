#include "lib/batch/helper_threads.h"

#include "lib/base/threads.h"

#include <stdatomic.h>

typedef struct member {
    helper_threads *all;
    search *search;
    profile profile;
    thread thread;
    char apart[CACHE_LINE];
} member;

struct helper_threads {
    const karri_allocator *memory;
    uint64_t process; /* in which the threads run */
    uint32_t size;
    atomic_uint at_work;

    monitor call;    /* guards the rest */
    helper_job *job; /* NULL while no thread may join one */
    void *context;
    uint64_t jobs_called;
    bool dismissed;

    member members[];
};

uint32_t threads_worth_having(uint32_t allowed)
{
#ifdef KARRI_CHECKED
    return allowed; /* tests want every interleaving, on any machine */
#else
    const uint32_t cores = allowed > 1 ? usable_cores() : 1;
    return MIN(allowed, cores);
#endif
}

static void serve(void *context)
{
    member *self = context;
    helper_threads *all = self->all;
    uint64_t jobs_seen = 0;
    monitor_enter(&all->call);
    while (!all->dismissed) {
        if (!all->job || jobs_seen == all->jobs_called) {
            monitor_wait(&all->call);
            continue;
        }
        jobs_seen = all->jobs_called;
        helper_job *job = all->job;
        void *job_context = all->context;
        atomic_fetch_add(&all->at_work, 1);
        monitor_leave(&all->call);
        job(job_context, self->search);
        atomic_fetch_sub(&all->at_work, 1);
        monitor_enter(&all->call);
    }
    monitor_leave(&all->call);
}

helper_threads *helper_threads_new(const fleet_index *index, bool timed)
{
    const uint32_t size = index->settings.threads - 1;
    helper_threads *self = memory_zeroed(index->memory, 1, sizeof *self + size * sizeof(member));
    if (!self || !monitor_init(&self->call)) {
        memory_release(index->memory, self);
        return NULL;
    }
    self->memory = index->memory;
    self->process = process_id();
    atomic_init(&self->at_work, 0);
    for (; self->size < size; self->size++) {
        member *next = &self->members[self->size];
        *next = (member){.all = self, .profile = profile_new(timed)};
        next->search = search_new(index, &next->profile);
        if (!next->search) {
            helper_threads_free(self);
            return NULL;
        }
        if (!thread_start(&next->thread, serve, next)) {
            search_free(next->search);
            break;
        }
    }
    return self;
}

bool helper_threads_are_lost(const helper_threads *self)
{
    return self->process != process_id();
}

static void dismiss(helper_threads *self)
{
    monitor_enter(&self->call);
    self->dismissed = true;
    monitor_wake_all(&self->call);
    monitor_leave(&self->call);
    for (uint32_t k = 0; k < self->size; k++)
        thread_join(&self->members[k].thread);
    monitor_free(&self->call);
}

void helper_threads_free(helper_threads *self)
{
    if (!self)
        return;
    if (!helper_threads_are_lost(self)) /* lost ones still wait on the monitor, or hold it */
        dismiss(self);
    for (uint32_t k = 0; k < self->size; k++)
        search_free(self->members[k].search);
    memory_release(self->memory, self);
}

uint32_t helper_threads_size(const helper_threads *self)
{
    return self->size;
}

static void offer_job(helper_threads *self, helper_job *job, void *context)
{
    monitor_enter(&self->call);
    self->job = job;
    self->context = context;
    self->jobs_called++;
    if (job)
        monitor_wake_all(&self->call);
    monitor_leave(&self->call);
}

void helper_threads_run(helper_threads *self, search *own, helper_job *job, void *context)
{
    offer_job(self, job, context);
    job(context, own);
    offer_job(self, NULL, NULL);
    for (uint32_t rounds = 0; atomic_load(&self->at_work) > 0;)
        thread_spin(&rounds);
    for (uint32_t k = 0; k < self->size; k++)
        profile_take(own->profile, &self->members[k].profile);
}

#include "lib/batch/helper_threads.h"

#include "lib/base/threads.h"

#include <stdatomic.h>

typedef struct member {
    helper_threads *all;
    search *search;
    profile profile;
    thread thread;
    uint64_t stalled; /* nanoseconds of its latest job without a core */
    char apart[CACHE_LINE];
} member;

struct helper_threads {
    const karri_allocator *memory;
    uint64_t process; /* in which the threads run */
    uint32_t size, started;
    bool has_tried_to_start;
    uint64_t alone_until; /* in real_nanoseconds() */
    uint32_t wariness;    /* rises with each job that stalls, and falls with each other */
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

/* Returns for how long the thread had no core. */
static uint64_t do_job(helper_job *job, void *context, search *worker)
{
    const uint64_t real = real_nanoseconds(), running = running_nanoseconds();
    job(context, worker);
    profile_enter(worker->profile, PHASE_NONE);
    const uint64_t ran = running_nanoseconds() - running, took = real_nanoseconds() - real;
    return took > ran ? took - ran : 0;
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
        self->stalled = do_job(job, job_context, self->search);
        atomic_fetch_sub(&all->at_work, 1);
        monitor_enter(&all->call);
    }
    monitor_leave(&all->call);
}

helper_threads *helper_threads_new(const fleet_index *index, uint32_t size, bool timed)
{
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
    for (uint32_t k = 0; k < self->started; k++)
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
    return self->has_tried_to_start ? self->started : self->size;
}

bool helper_threads_is_worthwhile(const helper_threads *self)
{
    return (self->started > 0 || !self->has_tried_to_start) &&
           real_nanoseconds() >= self->alone_until;
}

static void start_threads(helper_threads *self)
{
    self->has_tried_to_start = true;
    while (self->started < self->size &&
           thread_start(&self->members[self->started].thread, serve, &self->members[self->started]))
        self->started++;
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

/* Staying alone for many times the stall keeps such trials to a small share of a busy machine. One
 * stall by itself says little: an idle machine has them too. */
static void review_job(helper_threads *self, search *own, uint64_t since, uint64_t stalled)
{
    enum { TOLERATED_SHARE = 4, WARINESS_FOR_STALL = 6, MOST_WARINESS = 16 };
    for (uint32_t k = 0; k < self->started; k++) {
        member *each = &self->members[k];
        stalled = MAX(stalled, each->stalled);
        each->stalled = 0;
        profile_take(own->profile, &each->profile);
    }
    const uint64_t now = real_nanoseconds();
    if (stalled <= (now - since) / TOLERATED_SHARE) {
        self->wariness -= self->wariness > 0;
        return;
    }
    self->alone_until = now + self->wariness * stalled;
    self->wariness = MIN(self->wariness + WARINESS_FOR_STALL, MOST_WARINESS);
}

void helper_threads_run(helper_threads *self, search *own, helper_job *job, void *context)
{
    if (!self->has_tried_to_start)
        start_threads(self);
    const uint64_t since = real_nanoseconds();
    offer_job(self, job, context);
    const uint64_t stalled = do_job(job, context, own);
    offer_job(self, NULL, NULL);
    for (uint32_t rounds = 0; atomic_load(&self->at_work) > 0;)
        thread_spin(&rounds);
    review_job(self, own, since, stalled);
}

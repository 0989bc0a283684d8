/* A batch on several threads. Each thread takes the next request and prepares it, which reads no
 * route. Requests are then decided in turn, and only the thread whose turn it is ever writes:
 *
 *     wait for the readers to leave
 *     commit the request before, move the clock, update the index
 *     search, or complete a search that was done early
 *     leave the verdict for the next turn to commit
 *
 * While that thread searches, a window is open in which the others may search early. Leaving the
 * commit to the next turn lets it go on to prepare another request, and not wait for them. A thread
 * that opened no window has no one to wait for, and the next is mostly still preparing. So it
 * commits at once, and also moves the clock for the next. */
#include "lib/base/errors.h"
#include "lib/base/threads.h"
#include "lib/batch/batch.h"
#include "lib/batch/early_search.h"
#include "lib/batch/prefetch_request.h"
#include "lib/fleet/clock.h"

#include <stdatomic.h>
#include <string.h>

/* The bit of `readers` that admits more, and the turn that follows a failure. */
#define WINDOW_IS_OPEN (UINT32_C(1) << 31)
#define NO_MORE_TURNS SIZE_MAX

enum { POSITIONS_KEPT = 16, SOUND_KEPT = 7 };

typedef struct pipeline {
    const engine *engine;
    const batch *requests;
    size_t end, threads;

    _Alignas(CACHE_LINE) atomic_size_t next; /* request to be taken */
    /* At index % SOUND_KEPT: requests whose meeting points are known not to be too many. */
    atomic_size_t sound[SOUND_KEPT];
    _Alignas(CACHE_LINE) atomic_size_t turn;
    atomic_uint readers; /* that search early */

    /* The rest belongs to the thread whose turn it is. Readers may look at the journal's count. */
    _Alignas(CACHE_LINE) size_t decided;
    karri_status status;
    karri_error *error;
    bool has_pending;
    verdict pending; /* of request `decided` */
    size_t located_count;
    cached_position located[POSITIONS_KEPT];
    change_journal journal;
} pipeline;

/* One thread's request. */
typedef struct ticket {
    engine engine; /* with this thread's search */
    size_t index;
    karri_request request;
    bool is_prepared, was_searched, was_completed;
    uint64_t seen; /* of the journal, when it was searched */

    /* Threads mostly take turns, so each can load ahead for the request that it will get next. */
    karri_request guess;
    enum { NO_GUESS, POINTS_UNKNOWN, POINTS_FOUND } prefetched;
} ticket;

static void guess_next(const pipeline *self, ticket *own)
{
    const batch *requests = self->requests;
    const size_t index = own->index + self->threads;
    if (index >= self->end ||
        requests->read(requests->context, index, &own->guess, NULL) != KARRI_OK)
        return;
    own->prefetched = POINTS_UNKNOWN;
    prefetch_request_ends(own->engine.search, &own->guess);
}

static void find_next_points(pipeline *self, ticket *own)
{
    search *worker = own->engine.search;
    if (own->prefetched != POINTS_UNKNOWN)
        return;
    profile_enter(worker->profile, PHASE_MEETING_POINTS);
    const size_t index = own->index + self->threads;
    if (prefetch_request_points(worker, &own->guess))
        atomic_store_explicit(&self->sound[index % SOUND_KEPT], index, memory_order_relaxed);
    profile_enter(worker->profile, PHASE_NONE);
    own->prefetched = POINTS_FOUND;
}

/* A failure is left for the request's turn, where it happens again and is reported in order. */
static void prepare(const pipeline *self, ticket *own)
{
    const batch *requests = self->requests;
    own->is_prepared =
        requests->read(requests->context, own->index, &own->request, NULL) == KARRI_OK &&
        own->request.time >= 0 && own->request.time <= KARRI_MAX_TIME &&
        search_prepare(own->engine.search, &own->request, NULL) == KARRI_OK;
    if (own->prefetched != NO_GUESS)
        prefetch_request_paths(own->engine.search, &own->guess);
    profile_enter(own->engine.search->profile, PHASE_NONE);
}

/* Returns whether the window was open. */
static bool try_searching_early(pipeline *self, ticket *own)
{
    unsigned readers = atomic_load_explicit(&self->readers, memory_order_relaxed);
    if (!(readers & WINDOW_IS_OPEN) ||
        !atomic_compare_exchange_weak(&self->readers, &readers, readers + 1))
        return false;
    own->seen = self->journal.count;
    own->was_searched = search_early(own->engine.search);
    profile_enter(own->engine.search->profile, PHASE_NONE);
    atomic_fetch_sub(&self->readers, 1);
    return true;
}

/* Returns false if the turn will never come. */
static bool await_turn(pipeline *self, ticket *own)
{
    bool may_search = own->is_prepared;
    for (uint32_t rounds = 0;; thread_spin(&rounds)) {
        const size_t turn = atomic_load_explicit(&self->turn, memory_order_acquire);
        if (turn == own->index || turn == NO_MORE_TURNS)
            return turn == own->index;
        may_search = may_search && !try_searching_early(self, own);
        if (!may_search || rounds > 0)
            find_next_points(self, own);
    }
}

static void await_readers(pipeline *self)
{
    for (uint32_t rounds = 0; atomic_load_explicit(&self->readers, memory_order_acquire) > 0;)
        thread_spin(&rounds);
}

static karri_status commit_pending(pipeline *self, engine *own)
{
    if (!self->has_pending)
        return KARRI_OK;
    self->has_pending = false;
    TRY(verdict_commit(own, &self->pending, self->error));
    self->requests->write(self->requests->context, self->decided++, &self->pending.decision);
    return KARRI_OK;
}

static bool bring_fleet_to(pipeline *self, engine *own, karri_time time, karri_time stop_time)
{
    search *worker = own->search;
    profile_enter(worker->profile, PHASE_CLOCK);
    if (!clock_advance(own->fleet, time))
        return false;
    profile_enter(worker->profile, PHASE_UPDATE);
    journal_note(&self->journal, own->fleet);
    for (size_t k = 0; k < self->located_count; k++)
        fleet_index_note_position(own->index, own->fleet, self->located[k]);
    self->located_count = 0;
    return fleet_index_update(own->index, own->fleet, stop_time);
}

static bool search_in_window(pipeline *self, ticket *own)
{
    atomic_fetch_or(&self->readers, WINDOW_IS_OPEN);
    find_next_points(self, own);
    const bool searched = search_best(own->engine.search);
    atomic_fetch_and(&self->readers, ~WINDOW_IS_OPEN);
    return searched;
}

static bool search_in_turn(pipeline *self, ticket *own)
{
    search *worker = own->engine.search;
    if (worker->filter.is_soft)
        return engine_search(&own->engine, worker);
    own->was_completed = own->was_searched && search_complete(worker, &self->journal, own->seen);
    if (!own->was_completed && !search_in_window(self, own))
        return false;
    self->located_count = MIN(worker->located.count, POSITIONS_KEPT);
    if (self->located_count > 0)
        memcpy(self->located, worker->located.items, self->located_count * sizeof *self->located);
    return true;
}

static karri_status decide(pipeline *self, ticket *own)
{
    engine *view = &own->engine;
    const cost_terms *terms = &view->search->terms;
    if (!own->is_prepared) {
        journal_note_unknown(&self->journal);
        TRY(self->requests->read(self->requests->context, own->index, &own->request, self->error));
        return request_decide(view, &own->request, &self->pending, self->error);
    }
    TRY(request_admit(view->fleet, &own->request, self->error));
    if (!bring_fleet_to(self, view, terms->now, shorter_stop_time(terms)) ||
        !search_in_turn(self, own))
        return FAIL_NOMEM(self->error);
    if (!search_has_option(view->search))
        await_readers(self); /* the searches for a reason may update the index */
    return request_conclude(view, &self->pending, self->error);
}

/* A request that will be refused must not move the clock. A lack of memory is left for its turn. */
static void work_for_next_turn(pipeline *self, ticket *own)
{
    const batch *requests = self->requests;
    const size_t index = own->index + 1;
    engine *view = &own->engine;
    karri_request next;
    const bool is_sound =
        atomic_load_explicit(&self->sound[index % SOUND_KEPT], memory_order_relaxed) == index &&
        requests->read(requests->context, index, &next, NULL) == KARRI_OK;
    self->status = commit_pending(self, view);
    if (self->status == KARRI_OK && is_sound && request_admit(view->fleet, &next, NULL) == KARRI_OK)
        (void)bring_fleet_to(self, view, next.time, view->index->least_stop_time);
}

static void take_turn(pipeline *self, ticket *own)
{
    await_readers(self);
    self->status = commit_pending(self, &own->engine);
    if (self->status == KARRI_OK)
        self->status = decide(self, own);
    self->has_pending = self->status == KARRI_OK;
    if (self->has_pending && own->was_completed)
        work_for_next_turn(self, own);
    profile_enter(own->engine.search->profile, PHASE_NONE);
    atomic_store_explicit(&self->turn, self->status == KARRI_OK ? own->index + 1 : NO_MORE_TURNS,
                          memory_order_release);
}

static void work(void *context, search *worker)
{
    pipeline *self = context;
    for (;;) {
        ticket own = {.engine = *self->engine, .index = atomic_fetch_add(&self->next, 1)};
        own.engine.search = worker;
        if (own.index >= self->end)
            return;
        guess_next(self, &own);
        prepare(self, &own);
        if (!await_turn(self, &own))
            return;
        take_turn(self, &own);
        if (own.prefetched == POINTS_FOUND)
            prefetch_request_labels(worker, &own.guess);
    }
}

karri_status pipeline_run(engine *self, helper_threads *helpers, const batch *requests, size_t end,
                          size_t *decided, karri_error *error)
{
    pipeline line = {.engine = self,
                     .requests = requests,
                     .end = end,
                     .threads = helper_threads_size(helpers) + 1,
                     .decided = *decided,
                     .error = error};
    atomic_init(&line.next, *decided);
    for (size_t k = 0; k < SOUND_KEPT; k++)
        atomic_init(&line.sound[k], SIZE_MAX);
    atomic_init(&line.turn, *decided);
    atomic_init(&line.readers, 0);
    helper_threads_run(helpers, self->search, work, &line);
    const karri_status status = line.status == KARRI_OK ? commit_pending(&line, self) : line.status;
    *decided = line.decided;
    return status;
}

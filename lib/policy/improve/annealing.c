/* Trials are numbered, and each has dice of its own, so what comes of one depends only on its
 * number and on the plan that it meets. Most are dropped. So each thread takes the next number, and
 * tries it on its own copy of the present plan, although earlier trials are still running:
 *
 * - A trial that is worth keeping waits until all before it are over.
 * - Keeping it voids all later ones that have begun, and their numbers are given out again.
 *
 * The plans thus follow each other exactly as they do on one thread. */
#include "lib/policy/improve/annealing.h"

#include "lib/base/threads.h"
#include "lib/policy/improve/temperature.h"
#include "lib/policy/improve/trial.h"

#include <stdatomic.h>
#include <string.h>

/* A search makes so many trials alone, so that a short one starts no thread. */
enum { TRIALS_ALONE = 256 };
/* More would mostly make trials that are voided. */
enum { MOST_WORKERS = 8 };

#define NO_TRIAL UINT64_MAX

typedef struct worker {
    struct annealing *all;
    trial trial;
    ch_query *own_road;
    thread thread;
    bool has_started;
    /* Under the lock: */
    uint64_t number;    /* of its trial; NO_TRIAL if it has none, or that is void */
    uint64_t last_kept; /* as of its copy of `hardness` */
    draft_set stale;    /* where its copy differs from the present plan */
} worker;

typedef struct annealing {
    const problem *given;
    const search_budget *budget;
    karri_cost first_temperature;
    worker *workers;

    atomic_bool is_locked; /* guards the rest; it is held too briefly to sleep on */
    uint32_t worker_count;
    uint64_t next_number, end_number;
    bool out_of_memory;

    /* The present plan: */
    draft *drafts; /* without stops where it is still the problem's */
    unplaced_rides unplaced;
    uint64_t *hardness; /* by ride, up to the trial `last_kept` */
    uint64_t last_kept;
    plan_cost change;

    annealed *best;
    draft_set since_best; /* where the present plan differs from that */
} annealing;

static void lock(annealing *self)
{
    for (uint32_t rounds = 0;
         atomic_exchange_explicit(&self->is_locked, true, memory_order_acquire);)
        thread_spin(&rounds);
}

static void unlock(annealing *self)
{
    atomic_store_explicit(&self->is_locked, false, memory_order_release);
}

/* ---- Under the lock ---- */

static void catch_up(worker *self)
{
    annealing *all = self->all;
    for (uint32_t k = 0; k < self->stale.count; k++) {
        const uint32_t d = self->stale.items[k];
        const draft *present =
            all->drafts[d].route.stops.count > 0 ? &all->drafts[d] : &all->given->drafts.items[d];
        all->out_of_memory |= !trial_adopt(&self->trial, d, present);
    }
    draft_set_clear(&self->stale);
    self->trial.unplaced = all->unplaced;
    if (all->unplaced.count == 0)
        return;
    uint64_t *hardness = self->trial.hardness;
    if (self->last_kept != all->last_kept)
        memcpy(hardness, all->hardness, all->given->rides.count * sizeof *hardness);
    self->last_kept = all->last_kept;
    for (size_t k = 0; k < all->unplaced.count; k++) {
        const uint32_t each = all->unplaced.items[k];
        hardness[each] = all->hardness[each] + self->number + 1 - all->last_kept;
    }
}

static void note_if_best(annealing *self)
{
    annealed *best = self->best;
    const bool is_for_room = self->given->newcomer != NOT_MOVABLE;
    if (is_for_room ? self->unplaced.count > 0
                    : self->change.full >= best->change.full || !is_welcome(self->change))
        return;
    for (uint32_t k = 0; k < self->since_best.count; k++) {
        const uint32_t d = self->since_best.items[k];
        self->out_of_memory |= !draft_copy(&best->drafts[d], &self->drafts[d], self->given->memory);
    }
    draft_set_clear(&self->since_best);
    best->change = self->change;
    best->has_room = is_for_room;
    if (is_for_room)
        self->end_number = self->next_number;
}

static void keep(worker *self, plan_cost change)
{
    annealing *all = self->all;
    const trial *made = &self->trial;
    for (uint32_t k = 0; k < made->touched.count; k++) {
        const uint32_t d = made->touched.items[k];
        all->out_of_memory |= !draft_copy(&all->drafts[d], &made->drafts[d], all->given->memory);
        draft_set_add(&all->since_best, d);
        for (worker *other = all->workers; other < all->workers + all->worker_count; other++)
            if (other != self)
                draft_set_add(&other->stale, d);
    }
    for (uint32_t k = 0; k < all->unplaced.count; k++)
        all->hardness[all->unplaced.items[k]] = made->hardness[all->unplaced.items[k]];
    all->unplaced = made->unplaced;
    all->change = plan_cost_plus(all->change, change);
    all->last_kept = all->next_number = self->number + 1;
    for (uint32_t w = 0; w < all->worker_count; w++)
        all->workers[w].number = NO_TRIAL;
    note_if_best(all);
}

static bool is_behind_another(const worker *self)
{
    for (uint32_t w = 0; w < self->all->worker_count; w++)
        if (self->all->workers[w].number < self->number)
            return true;
    return false;
}

/* Lets go of the lock while it waits. Returns false if the trial has become void. */
static bool await_turn(worker *self)
{
    for (uint32_t rounds = 0; self->number != NO_TRIAL && is_behind_another(self);) {
        unlock(self->all);
        thread_spin(&rounds);
        lock(self->all);
    }
    return self->number != NO_TRIAL;
}

static void conclude(worker *self, karri_status status, plan_cost change)
{
    draft_set *touched = &self->trial.touched;
    self->all->out_of_memory |= status == KARRI_ERR_NOMEM;
    if (status == KARRI_OK && await_turn(self))
        keep(self, change);
    else
        for (uint32_t k = 0; k < touched->count; k++)
            draft_set_add(&self->stale, touched->items[k]);
    draft_set_clear(touched);
    self->number = NO_TRIAL;
}

/* ---- A thread's work ---- */

/* The first trials each move one ride alone: the newcomer, or else each late one. */
static uint32_t urgent_ride(const problem *given, uint64_t number)
{
    if (given->newcomer != NOT_MOVABLE)
        return number == 0 ? given->newcomer : NOT_MOVABLE;
    return number < given->late.count ? given->late.items[number] : NOT_MOVABLE;
}

/* A thread that leaves while another still runs misses nothing: whoever keeps a trial goes on. */
static void work_until(worker *self, uint64_t end)
{
    annealing *all = self->all;
    lock(all);
    while (all->next_number < MIN(end, all->end_number) && !all->out_of_memory) {
        const int64_t spent = share_spent(all->budget, all->next_number);
        if (spent >= WHOLE)
            break;
        const uint64_t number = self->number = all->next_number++;
        catch_up(self);
        if (all->out_of_memory) {
            self->number = NO_TRIAL;
            break;
        }
        unlock(all);
        random_stream *dice = &self->trial.dice;
        *dice = random_start(hash_word(all->budget->seed, 0) + number);
        self->trial.only = urgent_ride(all->given, number);
        const karri_cost allowance = draw_allowance(dice, all->first_temperature, spent);
        plan_cost change = {0};
        const karri_status status = trial_run(&self->trial, allowance, &change);
        lock(all);
        conclude(self, status, change);
    }
    unlock(all);
}

static void help(void *context)
{
    work_until(context, NO_TRIAL);
}

/* No other thread may be running. */
static bool add_worker(annealing *self, ch_query *road)
{
    worker *added = &self->workers[self->worker_count++];
    *added = (worker){.all = self, .number = NO_TRIAL};
    if (!road)
        road = added->own_road =
            prepared_query_new(self->given->engine->index->ch, KARRI_DRIVE, self->given->memory);
    if (!road || !trial_init(&added->trial, self->given, road) ||
        !draft_set_init(&added->stale, self->given))
        return false;
    for (uint32_t d = 0; d < self->given->drafts.count; d++)
        draft_set_add(&added->stale, d);
    return true;
}

static bool run(annealing *self, uint32_t most_workers)
{
    if (!add_worker(self, self->given->engine->search->queries[KARRI_DRIVE]))
        return false;
    work_until(self->workers, TRIALS_ALONE);
    const bool is_long = self->next_number == TRIALS_ALONE && self->end_number > 2 * TRIALS_ALONE;
    while (is_long && self->worker_count < most_workers)
        if (!add_worker(self, NULL))
            return false;
    const uint32_t count = self->worker_count;
    for (worker *each = self->workers + 1; each < self->workers + count; each++)
        each->has_started = thread_start(&each->thread, help, each);
    work_until(self->workers, NO_TRIAL);
    for (worker *each = self->workers + 1; each < self->workers + count; each++)
        if (each->has_started)
            thread_join(&each->thread);
    self->best->trials = self->next_number;
    return !self->out_of_memory;
}

static void annealing_free(annealing *self)
{
    const karri_allocator *memory = self->given->memory;
    for (uint32_t w = 0; self->workers && w < self->worker_count; w++) {
        trial_free(&self->workers[w].trial);
        draft_set_free(&self->workers[w].stale, memory);
        ch_query_free(self->workers[w].own_road, memory);
    }
    memory_release(memory, self->workers);
    drafts_free(self->drafts, self->given->drafts.count, memory);
    memory_release(memory, self->hardness);
    draft_set_free(&self->since_best, memory);
}

bool anneal(const problem *given, const search_budget *budget, annealed *out)
{
    const karri_allocator *memory = given->memory;
    *out = (annealed){.drafts = memory_zeroed(memory, given->drafts.count, sizeof(draft))};
    if (!out->drafts || given->rides.count == 0)
        return out->drafts;
    const uint32_t most_workers = (uint32_t)clamp(budget->threads, 1, MOST_WORKERS);
    annealing self = {
        .given = given,
        .budget = budget,
        .first_temperature = first_temperature(given, budget),
        .end_number = MAX(budget->trials, given->newcomer == NOT_MOVABLE ? given->late.count : 0),
        .unplaced = {{given->newcomer}, given->newcomer != NOT_MOVABLE},
        .best = out};
    atomic_init(&self.is_locked, false);
    self.workers = memory_allocate(memory, most_workers, sizeof *self.workers);
    self.drafts = memory_zeroed(memory, given->drafts.count, sizeof *self.drafts);
    self.hardness = memory_zeroed(memory, given->rides.count, sizeof *self.hardness);
    const bool done = self.workers && self.drafts && self.hardness &&
                      draft_set_init(&self.since_best, given) && run(&self, most_workers);
    annealing_free(&self);
    return done;
}

#include "lib/batch/batch.h"

#include "lib/base/errors.h"
#include "lib/base/threads.h"

/* Waking the helpers takes as long as several requests. */
enum { FEWEST_FOR_HELPERS = 8 };

void batch_threads_free(batch_threads *self)
{
    helper_threads_free(self->helpers);
    *self = (batch_threads){0};
}

static karri_status run_faster_way(engine *self, batch_threads *threads, const batch *requests,
                                   size_t *decided, karri_error *error)
{
    const size_t longest = thread_choice_longest_run(&threads->choice);
    const size_t count = MIN(requests->count - *decided, longest);
    const uint64_t since = real_nanoseconds();
    if (threads->choice.alone)
        TRY(one_thread_run(self, requests, *decided + count, decided, error));
    else
        TRY(pipeline_run(self, threads->helpers, requests, *decided + count, decided, error));
    thread_choice_note(&threads->choice, count, real_nanoseconds() - since);
    return KARRI_OK;
}

karri_status batch_run(engine *self, batch_threads *threads, const batch *requests, size_t *decided,
                       karri_error *error)
{
    *decided = 0;
    /* A journey depends on two vehicles, so it cannot be searched ahead. */
    if (self->index->settings.threads == 1 || self->journeys ||
        requests->count < FEWEST_FOR_HELPERS)
        return one_thread_run(self, requests, requests->count, decided, error);
    if (threads->helpers && helper_threads_are_lost(threads->helpers))
        batch_threads_free(threads);
    if (!threads->helpers)
        threads->helpers = helper_threads_new(self->index, self->search->profile->timed);
    if (!threads->helpers)
        return FAIL_NOMEM(error);
    while (*decided < requests->count)
        TRY(run_faster_way(self, threads, requests, decided, error));
    return KARRI_OK;
}

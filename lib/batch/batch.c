#include "lib/batch/batch.h"

#include "lib/base/errors.h"
#include "lib/base/threads.h"

/* Waking the helpers takes as long as several requests, and it is asked anew now and then whether
 * the machine has the cores for it. */
enum { FEWEST_FOR_HELPERS = 8, MOST_AT_ONCE = 512 };

void batch_threads_free(batch_threads *self)
{
    helper_threads_free(self->helpers);
    *self = (batch_threads){0};
}

static karri_status run_faster_way(engine *self, batch_threads *threads, const batch *requests,
                                   size_t end, size_t *decided, karri_error *error)
{
    const size_t longest = thread_choice_longest_run(&threads->choice);
    const size_t count = MIN(end - *decided, longest);
    const uint64_t since = real_nanoseconds();
    if (thread_choice_wants_helpers(&threads->choice))
        TRY(pipeline_run(self, threads->helpers, requests, *decided + count, decided, error));
    else
        TRY(one_thread_run(self, requests, *decided + count, decided, error));
    thread_choice_note(&threads->choice, count, real_nanoseconds() - since);
    return KARRI_OK;
}

karri_status batch_run(engine *self, batch_threads *threads, const batch *requests, size_t *decided,
                       karri_error *error)
{
    const uint32_t helpers = self->index->settings.threads - 1;
    if (threads->helpers && helper_threads_are_lost(threads->helpers))
        batch_threads_free(threads);
    for (*decided = 0; *decided < requests->count;) {
        const size_t count = MIN(requests->count - *decided, MOST_AT_ONCE);
        const bool may_share = helpers > 0 && count >= FEWEST_FOR_HELPERS;
        if (may_share && !threads->helpers)
            threads->helpers =
                helper_threads_new(self->index, helpers, self->search->profile->timed);
        if (may_share && !threads->helpers)
            return FAIL_NOMEM(error);
        if (may_share && helper_threads_is_worthwhile(threads->helpers))
            TRY(run_faster_way(self, threads, requests, *decided + count, decided, error));
        else
            TRY(one_thread_run(self, requests, *decided + count, decided, error));
    }
    return KARRI_OK;
}

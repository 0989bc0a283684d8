#include "lib/policy/batch.h"

#include "lib/base/errors.h"
#include "lib/base/threads.h"

/* Waking the crew takes as long as several requests, and it is asked anew now and then whether the
 * machine has the cores for it. */
enum { FEWEST_FOR_CREW = 8, MOST_AT_ONCE = 512 };

static karri_status run_faster_way(engine *self, const batch *requests, size_t end, size_t *decided,
                                   karri_error *error)
{
    const size_t longest = pace_longest_run(&self->pace), count = MIN(end - *decided, longest);
    const uint64_t since = real_nanoseconds();
    TRY((pace_calls_crew(&self->pace) ? pipeline_run : alone_run)(self, requests, *decided + count,
                                                                  decided, error));
    pace_note(&self->pace, count, real_nanoseconds() - since);
    return KARRI_OK;
}

karri_status batch_run(engine *self, const batch *requests, size_t *decided, karri_error *error)
{
    for (*decided = 0; *decided < requests->count;) {
        const size_t count = MIN(requests->count - *decided, MOST_AT_ONCE);
        const bool has_crew =
            self->crew && count >= FEWEST_FOR_CREW && crew_is_worthwhile(self->crew);
        TRY((has_crew ? run_faster_way : alone_run)(self, requests, *decided + count, decided,
                                                    error));
    }
    return KARRI_OK;
}

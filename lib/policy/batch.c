#include "lib/policy/batch.h"

#include "lib/base/errors.h"
#include "lib/base/threads.h"
#include "lib/fleet/clock.h"
#include "lib/insert/foresight.h"
#include "lib/policy/upcoming.h"

/* Waking the crew takes as long as several requests, and it is asked anew now and then whether the
 * machine has the cores for it. */
enum { FEWEST_FOR_CREW = 8, MOST_AT_ONCE = 512 };

/* The request in hand, and those after it that have been read, so that their data can be loading.
 */
enum { READ_AHEAD = 3, RING = READ_AHEAD + 1 };

typedef struct outlook {
    size_t index, read; /* of the one in hand, and of the first that has not been read */
    karri_request ring[RING];
} outlook;

/* NULL if it has not been read. */
static const karri_request *request_after(const outlook *self, size_t steps)
{
    return self->index + steps < self->read ? &self->ring[(self->index + steps) % RING] : NULL;
}

/* A failure is left for the request's turn, where it happens again and is reported. */
static karri_status read_ahead(outlook *self, const batch *requests, size_t end, karri_error *error)
{
    for (; self->read < MIN(self->index + RING, end); self->read++) {
        const bool is_due = self->read == self->index;
        const karri_status status = requests->read(
            requests->context, self->read, &self->ring[self->read % RING], is_due ? error : NULL);
        if (status != KARRI_OK)
            return is_due ? status : KARRI_OK;
    }
    return KARRI_OK;
}

static karri_status decide_with_outlook(engine *self, const outlook *ahead, verdict *out,
                                        karri_error *error)
{
    search *worker = self->search;
    const karri_request *request = request_after(ahead, 0), *next = request_after(ahead, 1),
                        *second = request_after(ahead, 2), *third = request_after(ahead, 3);
    upcoming due = {0};
    TRY(request_admit(self->fleet, request, error));
    if (third)
        foresee_nodes(worker, third);
    TRY(search_prepare(worker, request, error));
    if (second)
        foresee_paths(worker, second);
    profile_enter(worker->profile, PHASE_CLOCK);
    if (!clock_advance(self->fleet, request->time))
        return FAIL_NOMEM(error);
    if (next)
        upcoming_list(&due, self, next->time);
    if (!engine_search(self, worker))
        return FAIL_NOMEM(error);
    profile_enter(worker->profile, PHASE_MEETING_POINTS);
    prefetch_winner(self, worker->best.slot);
    upcoming_prefetch_routes(&due, self);
    if (second)
        foresee_points(worker, second);
    if (third)
        foresee_ends(worker, third);
    if (next)
        foresee_labels(worker, next);
    upcoming_prefetch_places(&due, self);
    return request_conclude(self, out, error);
}

static karri_status run_alone(engine *self, const batch *requests, size_t end, size_t *decided,
                              karri_error *error)
{
    outlook ahead;
    ahead.read = *decided;
    for (; *decided < end; ++*decided) {
        verdict result;
        ahead.index = *decided;
        TRY(read_ahead(&ahead, requests, end, error));
        TRY(decide_with_outlook(self, &ahead, &result, error));
        TRY(verdict_commit(self, &result, error));
        requests->write(requests->context, *decided, &result.decision);
    }
    return KARRI_OK;
}

static karri_status run_faster_way(engine *self, const batch *requests, size_t end, size_t *decided,
                                   karri_error *error)
{
    const size_t longest = pace_longest_run(&self->pace), count = MIN(end - *decided, longest);
    const uint64_t since = real_nanoseconds();
    TRY((pace_calls_crew(&self->pace) ? pipeline_run : run_alone)(self, requests, *decided + count,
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
        TRY((has_crew ? run_faster_way : run_alone)(self, requests, *decided + count, decided,
                                                    error));
    }
    return KARRI_OK;
}

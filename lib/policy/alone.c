/* A batch on one thread. While a request is decided, the next three load what they will read, a
 * step each, and so do the vehicles that the clock will change next. */
#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/insert/foresight.h"
#include "lib/policy/batch.h"
#include "lib/policy/upcoming.h"

/* The request in hand, and those after it that have been read. */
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

static bool advance_and_search(engine *self, const outlook *ahead, upcoming *due)
{
    const karri_request *next = request_after(ahead, 1), *second = request_after(ahead, 2);
    if (second)
        foresee_paths(self->search, second);
    profile_enter(self->search->profile, PHASE_CLOCK);
    if (!clock_advance(self->fleet, self->search->terms.now))
        return false;
    due->count = 0;
    if (next)
        upcoming_list(due, self, next->time);
    return engine_search(self, self->search);
}

/* Finding a later request's points is the work during which the fleet's data arrives. */
static void load_after_search(engine *self, const outlook *ahead, const upcoming *due)
{
    const karri_request *next = request_after(ahead, 1), *second = request_after(ahead, 2),
                        *third = request_after(ahead, 3);
    search *worker = self->search;
    profile_enter(worker->profile, PHASE_MEETING_POINTS);
    prefetch_winner(self, worker->best.slot);
    upcoming_prefetch_routes(due, self);
    if (second)
        (void)foresee_points(worker, second);
    if (third)
        foresee_ends(worker, third);
    if (next)
        foresee_labels(worker, next);
    upcoming_prefetch_places(due, self);
}

/* As request_decide(). */
static karri_status decide(engine *self, const outlook *ahead, verdict *out, karri_error *error)
{
    const karri_request *request = request_after(ahead, 0), *third = request_after(ahead, 3);
    TRY(request_admit(self->fleet, request, error));
    if (third)
        foresee_nodes(self->search, third);
    TRY(search_prepare(self->search, request, error));
    upcoming due;
    if (!advance_and_search(self, ahead, &due))
        return FAIL_NOMEM(error);
    load_after_search(self, ahead, &due);
    return request_conclude(self, out, error);
}

karri_status alone_run(engine *self, const batch *requests, size_t end, size_t *decided,
                       karri_error *error)
{
    outlook ahead;
    ahead.read = *decided;
    for (; *decided < end; ++*decided) {
        verdict result;
        ahead.index = *decided;
        TRY(read_ahead(&ahead, requests, end, error));
        TRY(decide(self, &ahead, &result, error));
        TRY(verdict_commit(self, &result, error));
        requests->write(requests->context, *decided, &result.decision);
    }
    return KARRI_OK;
}

/* A batch on one thread. While a request is decided, the next three load what they will read, a
 * step each. */
#include "lib/base/errors.h"
#include "lib/batch/batch.h"
#include "lib/batch/prefetch_request.h"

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

static void prefetch_before_search(const search *worker, const outlook *ahead)
{
    const karri_request *second = request_after(ahead, 2), *third = request_after(ahead, 3);
    if (third)
        prefetch_request_nodes(worker, third);
    if (second)
        prefetch_request_paths(worker, second);
}

static void prefetch_after_search(search *worker, const outlook *ahead)
{
    const karri_request *next = request_after(ahead, 1), *second = request_after(ahead, 2),
                        *third = request_after(ahead, 3);
    profile_enter(worker->profile, PHASE_MEETING_POINTS);
    if (second)
        (void)prefetch_request_points(worker, second);
    if (third)
        prefetch_request_ends(worker, third);
    if (next)
        prefetch_request_labels(worker, next);
}

karri_status one_thread_run(engine *self, const batch *requests, size_t end, size_t *decided,
                            karri_error *error)
{
    outlook ahead;
    ahead.read = *decided;
    for (; *decided < end; ++*decided) {
        verdict result;
        ahead.index = *decided;
        TRY(read_ahead(&ahead, requests, end, error));
        prefetch_before_search(self->search, &ahead);
        TRY(request_search(self, request_after(&ahead, 0), error));
        prefetch_after_search(self->search, &ahead);
        TRY(request_conclude(self, &result, error));
        TRY(verdict_commit(self, &result, error));
        requests->write(requests->context, *decided, &result.decision);
    }
    return KARRI_OK;
}

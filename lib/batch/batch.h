/* Many requests in one call, decided exactly as single calls would decide them. */
#ifndef LIB_BATCH_BATCH_H
#define LIB_BATCH_BATCH_H

#include "lib/batch/helper_threads.h"
#include "lib/batch/thread_choice.h"
#include "lib/policy/request.h"

typedef struct batch {
    size_t count;
    void *context;
    /* Gives a checked request. Any thread may call it, for any index, at any time. */
    karri_status (*read)(const void *context, size_t index, karri_request *out, karri_error *error);
    /* Takes the decisions once they stand, one at a time and in order. */
    void (*write)(void *context, size_t index, const karri_decision *decision);
} batch;

/* What an engine's batches keep from one call to the next. It starts zeroed. */
typedef struct batch_threads {
    helper_threads *helpers; /* NULL until a batch is long enough for them */
    thread_choice choice;
} batch_threads;

/* Call it before the engine is freed. It leaves `self` zeroed. */
void batch_threads_free(batch_threads *self);

/* *decided is how many stand, which on failure is the index at fault. */
karri_status batch_run(engine *self, batch_threads *threads, const batch *requests, size_t *decided,
                       karri_error *error);

/* The same for those from *decided up to `end`: on this thread, or with the helpers. */
karri_status one_thread_run(engine *self, const batch *requests, size_t end, size_t *decided,
                            karri_error *error);
karri_status pipeline_run(engine *self, helper_threads *helpers, const batch *requests, size_t end,
                          size_t *decided, karri_error *error);

#endif

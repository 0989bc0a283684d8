/* Many requests in one call, decided exactly as single calls would decide them. */
#ifndef LIB_POLICY_BATCH_H
#define LIB_POLICY_BATCH_H

#include "lib/policy/request.h"

typedef struct batch {
    size_t count;
    void *context;
    /* Gives a checked request. Any thread may call it, for any index, at any time. */
    karri_status (*read)(const void *context, size_t index, karri_request *out, karri_error *error);
    /* Takes the decisions once they stand, one at a time and in order. */
    void (*write)(void *context, size_t index, const karri_decision *decision);
} batch;

/* *decided is how many stand, which on failure is the index at fault. */
karri_status batch_run(engine *self, const batch *requests, size_t *decided, karri_error *error);

/* The same for those from *decided up to `end`: on this thread, or with the engine's crew. */
karri_status alone_run(engine *self, const batch *requests, size_t end, size_t *decided,
                       karri_error *error);
karri_status pipeline_run(engine *self, const batch *requests, size_t end, size_t *decided,
                          karri_error *error);

#endif

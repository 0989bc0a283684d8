/* The threads that prepare a hierarchy. */
#ifndef LIB_HIERARCHY_PARALLEL_H
#define LIB_HIERARCHY_PARALLEL_H

#include "ch/base/team.h"

typedef struct job {
    karri_status (*run)(void *context, const team *workers);
    void *context;
} job;

/* Runs `chief` with a team of as many of `threads` as can be started. One of them first runs `side`
 * on its own, unless that is empty. Calls to the allocator never overlap. Returns the failure of
 * `chief`, or else that of `side`. */
karri_status run_jobs(job chief, job side, const karri_allocator *memory, uint32_t threads);

#endif

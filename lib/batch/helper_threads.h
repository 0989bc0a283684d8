/* The further threads of an engine, each with a search of its own. They sleep
 * whenever no job runs. */
#ifndef LIB_BATCH_HELPER_THREADS_H
#define LIB_BATCH_HELPER_THREADS_H

#include "lib/insert/search.h"

typedef struct helper_threads helper_threads;

/* It must come to an end on the calling thread alone, since the others may be late or missing. */
typedef void helper_job(void *context, search *worker);

/* How many of the threads that a host allows are worth having, the caller's included. */
uint32_t threads_worth_having(uint32_t allowed);

/* Starts those that the index's settings ask for, or as many as the system allows. NULL if memory
 * runs out. */
helper_threads *helper_threads_new(const fleet_index *index, bool timed);
void helper_threads_free(helper_threads *self);

/* Whether the process has forked, and this is the child. They can then only be freed. */
bool helper_threads_are_lost(const helper_threads *self);

uint32_t helper_threads_size(const helper_threads *self);

/* Runs a job on the calling thread, with `own`, and on the helpers. Returns when all have left it,
 * with their work added to the profile of `own`. */
void helper_threads_run(helper_threads *self, search *own, helper_job *job, void *context);

#endif

/* The further threads of an engine, each with a search of its own. They start when they are first
 * needed, and sleep whenever no job runs. */
#ifndef LIB_POLICY_CREW_H
#define LIB_POLICY_CREW_H

#include "lib/insert/search.h"

typedef struct crew crew;

/* It must come to an end on the calling thread alone, since the others may be late or missing. */
typedef void crew_job(void *context, search *worker);

/* How many threads besides the caller's are worth having. */
uint32_t crew_size_for(uint32_t threads);

/* NULL if memory runs out. */
crew *crew_new(const fleet_index *index, uint32_t size, bool timed);
void crew_free(crew *self);

/* The threads that run, or are yet to be started. */
uint32_t crew_size(const crew *self);

/* False for a while after a job in which some thread was kept off its core. Threads that wait for
 * each other are then slower than one alone. */
bool crew_is_worthwhile(const crew *self);

/* Runs a job on the calling thread, with `own`, and on the crew. Returns when all have left it,
 * with their work added to the profile of `own`. */
void crew_run(crew *self, search *own, crew_job *job, void *context);

#endif

/* Whether threads pay. Where a request is very quick, passing the fleet from one core's cache to
 * another's costs more than a second core gains. So the runs of a batch are timed, and now and then
 * one goes the other way. Either way gives the same decisions. */
#ifndef LIB_BATCH_THREAD_CHOICE_H
#define LIB_BATCH_THREAD_CHOICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Fewer requests than this say little, so short runs are added up. A trial needs no more. */
enum { TIMED_SAMPLE = 128 };

/* When zeroed it prefers the helpers. */
typedef struct thread_choice {
    bool prefers_alone;
    uint32_t samples, doublings; /* since the latest trial; of those before the next */
    uint64_t nanoseconds;        /* a request, lately, in the preferred way */
    uint64_t sampled_requests, sampled_nanoseconds; /* so far */
} thread_choice;

/* Whether the next run should use the helpers, and the most requests that it should take. */
bool thread_choice_wants_helpers(const thread_choice *self);
size_t thread_choice_longest_run(const thread_choice *self);

/* Notes a run that went as thread_choice_wants_helpers() said. */
void thread_choice_note(thread_choice *self, size_t requests, uint64_t nanoseconds);

#endif

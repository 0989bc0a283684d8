/* Whether a batch should use its helper threads. They lose where requests are very quick, since
 * passing the fleet between the cores' caches then costs more than a second core gains, and on a
 * busy machine, where each thread waits for others that have no core.
 *
 * One rule covers both: time the runs of a batch, and go the way that was faster when last timed.
 * Either way gives the same decisions. */
#ifndef LIB_BATCH_THREAD_CHOICE_H
#define LIB_BATCH_THREAD_CHOICE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* When zeroed it starts with the helpers. */
typedef struct thread_choice {
    bool alone;                     /* the way of the next run */
    bool is_trial;                  /* that way has not been timed lately */
    uint64_t each[2];               /* nanoseconds a request, by `alone`; 0 until timed */
    int64_t until_trial;            /* nanoseconds of work before the other way is timed again */
    uint64_t requests, nanoseconds; /* of the runs since the latest sample */
} thread_choice;

/* The most requests that the next run should take. */
size_t thread_choice_longest_run(const thread_choice *self);

/* Notes a run that went the way of `alone`, and chooses the way of the next. */
void thread_choice_note(thread_choice *self, size_t requests, uint64_t nanoseconds);

#endif

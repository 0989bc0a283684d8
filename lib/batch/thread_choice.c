#include "lib/batch/thread_choice.h"

/* Fewer requests than a sample say little, so short runs are added up. A trial needs no more. */
enum { SAMPLE = 128, LONGEST_RUN = 4 * SAMPLE };

/* After a trial has lost, the faster way works for many times what that cost, so that trials take a
 * small share of the time. The second term spaces out those that lose by next to nothing. */
enum { TIMES_THE_LOSS = 32, TIMES_THE_TRIAL = 16 };

size_t thread_choice_longest_run(const thread_choice *self)
{
    return self->is_trial ? SAMPLE : LONGEST_RUN;
}

void thread_choice_note(thread_choice *self, size_t requests, uint64_t nanoseconds)
{
    self->requests += requests;
    self->nanoseconds += nanoseconds;
    if (self->requests < SAMPLE)
        return;
    const uint64_t sample = self->nanoseconds / self->requests, other = self->each[!self->alone];
    uint64_t *own = &self->each[self->alone];
    /* The mean softens a single stall, which an idle machine has too. */
    *own = self->is_trial || *own == 0 ? sample : (*own + sample) / 2;
    self->until_trial -= (int64_t)self->nanoseconds;
    const bool has_lost = *own > other;
    if (self->is_trial) {
        const uint64_t loss = has_lost ? *own - other : other - *own;
        self->until_trial = (int64_t)(SAMPLE * (TIMES_THE_LOSS * loss + TIMES_THE_TRIAL * other));
    }
    /* After a trial that has lost, the way that it was timed against needs none. */
    const bool changes = has_lost || self->until_trial <= 0;
    self->is_trial = changes && !self->is_trial;
    self->alone ^= changes;
    self->requests = self->nanoseconds = 0;
}

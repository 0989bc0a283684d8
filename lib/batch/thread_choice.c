#include "lib/batch/thread_choice.h"

#include "simd/basics.h"

/* Each trial that loses doubles the number of samples until the next, and twice if it loses by far,
 * so trials cost little. */
enum { SAMPLES_BEFORE_TRIAL = 3, MOST_DOUBLINGS = 4 };

static bool is_trial(const thread_choice *self)
{
    return self->samples >= (uint32_t)SAMPLES_BEFORE_TRIAL << self->doublings;
}

bool thread_choice_wants_helpers(const thread_choice *self)
{
    return self->prefers_alone == is_trial(self);
}

size_t thread_choice_longest_run(const thread_choice *self)
{
    return is_trial(self) ? TIMED_SAMPLE : SIZE_MAX;
}

static void note_sample(thread_choice *self, uint64_t each)
{
    if (!is_trial(self)) {
        self->nanoseconds = self->samples++ == 0 ? each : (self->nanoseconds + each) / 2;
    } else if (each < self->nanoseconds) {
        *self = (thread_choice){.prefers_alone = !self->prefers_alone};
    } else {
        self->samples = 0;
        const bool lost_by_far = each > self->nanoseconds + self->nanoseconds / 4;
        self->doublings = MIN(self->doublings + 1 + lost_by_far, MOST_DOUBLINGS);
    }
}

void thread_choice_note(thread_choice *self, size_t requests, uint64_t nanoseconds)
{
    self->sampled_requests += requests;
    self->sampled_nanoseconds += nanoseconds;
    if (self->sampled_requests < TIMED_SAMPLE)
        return;
    const uint64_t each = self->sampled_nanoseconds / self->sampled_requests;
    self->sampled_requests = self->sampled_nanoseconds = 0;
    note_sample(self, each);
}

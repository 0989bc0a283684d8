#include "lib/policy/pace.h"

/* Each trial that loses doubles the number of runs until the next, so trials cost little. */
enum { RUNS_BEFORE_TRIAL = 3, MOST_DOUBLINGS = 4 };

static bool is_trial(const pace *self)
{
    return self->runs >= (uint32_t)RUNS_BEFORE_TRIAL << self->trials_lost;
}

bool pace_calls_crew(const pace *self)
{
    return self->prefers_alone == is_trial(self);
}

void pace_note(pace *self, size_t requests, uint64_t nanoseconds)
{
    const uint64_t each = nanoseconds / requests;
    if (!is_trial(self)) {
        self->nanoseconds = self->runs++ == 0 ? each : (self->nanoseconds + each) / 2;
    } else if (each < self->nanoseconds) {
        *self = (pace){.prefers_alone = !self->prefers_alone};
    } else {
        self->runs = 0;
        self->trials_lost += self->trials_lost < MOST_DOUBLINGS;
    }
}

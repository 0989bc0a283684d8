#include "lib/plan/traffic.h"

#include "ch/base/memory.h"
#include "lib/base/errors.h"

#include <inttypes.h>

_Static_assert(KARRI_MAX_SPEEDS < UINT16_MAX, "a step's number fits a slice's entry");

/* ---- Making a table ---- */

traffic *traffic_new(const karri_allocator *memory, size_t count, karri_time period)
{
    traffic *self = memory_zeroed(memory, 1, sizeof *self + (count + 2) * sizeof(speed_step));
    if (self)
        self->period = period;
    return self;
}

karri_status traffic_add(traffic *self, karri_time time, int64_t speed, karri_error *error)
{
    if (speed < KARRI_SLOWEST || speed > KARRI_FASTEST)
        return FAIL(error, KARRI_ERR_INVALID, "the speed is %" PRId64 " hundredths, not %d to %d",
                    speed, KARRI_SLOWEST, KARRI_FASTEST);
    if (time < 0 || time >= self->period)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the time %" PRId64 " is not within the period of %" PRId64, time,
                    self->period);
    if (self->count > 0 && time <= self->steps[self->count - 1].start)
        return FAIL(error, KARRI_ERR_INVALID, "the time %" PRId64 " is not after the one before it",
                    time);
    if (self->count == 0 && time > 0)
        self->count++; /* for the last speed, which holds until then */
    self->steps[self->count++] = (speed_step){.start = (int32_t)time, .speed = (int32_t)speed};
    return KARRI_OK;
}

void traffic_finish(traffic *self)
{
    speed_step *steps = self->steps;
    self->slowest = KARRI_FASTEST;
    if (steps[0].speed == 0)
        steps[0].speed = steps[self->count - 1].speed;
    steps[self->count].start = (int32_t)self->period;
    for (speed_step *each = steps; each < steps + self->count; each++) {
        each[1].progress = each->progress + (int64_t)each->speed * (each[1].start - each->start);
        self->fastest = MAX(self->fastest, each->speed);
        self->slowest = MIN(self->slowest, each->speed);
    }
    self->longest_length =
        (int32_t)MIN((int64_t)LONGEST_DRIVE * self->slowest / FULL_SPEED, UNREACHED - 1);
    while (self->period >> self->slice_shift >= TRAFFIC_SLICES)
        self->slice_shift++;
    uint16_t k = 0;
    for (karri_time slice = 0; slice << self->slice_shift < self->period; slice++) {
        while (steps[k + 1].start <= slice << self->slice_shift)
            k++;
        self->step_of_slice[slice] = k;
    }
}

/* ---- Reading it ---- */

/* A time, as the start of its period, the step in force, and the progress within the period. */
typedef struct moment {
    karri_time base;
    const speed_step *step;
    int64_t progress;
} moment;

static int64_t floor_quotient(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

static inline moment moment_at(const traffic *self, karri_time time)
{
    const bool is_first_period = time >= 0 && time < self->period;
    const karri_time base = is_first_period ? 0 : floor_quotient(time, self->period) * self->period;
    const speed_step *step = &self->steps[self->step_of_slice[(time - base) >> self->slice_shift]];
    while (step[1].start <= time - base)
        step++;
    return (moment){base, step, step->progress + step->speed * (time - base - step->start)};
}

/* The moment at which so much more progress has been made. */
static inline moment moment_after(const traffic *self, moment from, int64_t more)
{
    const int64_t of_period = self->steps[self->count].progress;
    moment then = {from.base, from.step, from.progress + more};
    if (then.progress < 0 || then.progress >= of_period) {
        const int64_t periods = floor_quotient(then.progress, of_period);
        then.base += periods * self->period;
        then.progress -= periods * of_period;
        then.step = periods > 0 ? self->steps : &self->steps[self->count - 1];
    }
    while (then.step[1].progress <= then.progress)
        then.step++;
    while (then.step->progress > then.progress)
        then.step--;
    return then;
}

/* Such a moment mostly lies between two tenths of a second. `rounding` is added to its progress. */
static inline karri_time time_of(moment at, int32_t rounding)
{
    return at.base + at.step->start + (at.progress - at.step->progress + rounding) / at.step->speed;
}

karri_time traffic_reach(const traffic *self, karri_time departure, int32_t length)
{
    const moment end = moment_after(self, moment_at(self, departure), (int64_t)length * FULL_SPEED);
    return time_of(end, end.step->speed - 1);
}

karri_time traffic_leave(const traffic *self, karri_time arrival, int32_t length)
{
    return time_of(moment_after(self, moment_at(self, arrival), (int64_t)length * -FULL_SPEED), 0);
}

int64_t length_driven(const traffic *self, karri_time from, karri_time until)
{
    if (!self)
        return until - from;
    const moment first = moment_at(self, from), last = moment_at(self, until);
    const int64_t periods = (last.base - first.base) / self->period;
    return (periods * self->steps[self->count].progress + last.progress - first.progress) /
           FULL_SPEED;
}

/* Moves on to the start of the next step, and returns its time. */
static inline karri_time next_step(const traffic *self, moment *at)
{
    if (++at->step == &self->steps[self->count]) {
        at->step = self->steps;
        at->base += self->period;
    }
    at->progress = at->step->progress;
    return at->base + at->step->start;
}

speed_range traffic_speeds(const traffic *self, karri_time from, karri_time until)
{
    if (until - from >= self->period)
        return (speed_range){self->slowest, self->fastest, self->count > 1, self->count > 1};
    moment at = moment_at(self, from);
    speed_range range = {.slowest = at.step->speed, .fastest = at.step->speed};
    for (int32_t before = at.step->speed; next_step(self, &at) < until; before = at.step->speed) {
        range.slowest = MIN(range.slowest, at.step->speed);
        range.fastest = MAX(range.fastest, at.step->speed);
        range.rises |= at.step->speed > before;
        range.falls |= at.step->speed < before;
    }
    return range;
}

/* A duration changes at a steady rate until the drive's start or its end meets a change of speed.
 * So the least is that of a drive which starts or ends at one, or at an end of the hours. Each is
 * rounded up, hence the tenth less. */
int32_t traffic_least_drive(const traffic *self, karri_time from, karri_time until, int32_t length)
{
    const karri_time first_end = traffic_reach(self, from, length);
    until = clamp(until, first_end, first_end + self->period);
    const karri_time last_start = traffic_leave(self, until, length);
    karri_time least = MIN(first_end - from, until - last_start), time = 0;
    for (moment at = moment_at(self, from); (time = next_step(self, &at)) < until;) {
        if (time <= last_start)
            least = MIN(least, traffic_reach(self, time, length) - time);
        if (time >= first_end)
            least = MIN(least, time - traffic_leave(self, time, length));
    }
    return (int32_t)MAX(least - 1, 0);
}

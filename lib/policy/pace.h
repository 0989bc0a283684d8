/* Whether threads pay. Where a request is very quick, passing the fleet from one core's cache to
 * another's costs more than a second core gains. So the runs of a batch are timed, and now and then
 * one goes the other way. Either way gives the same decisions. */
#ifndef LIB_POLICY_PACE_H
#define LIB_POLICY_PACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Fewer requests than this say little, so short runs are added up. A trial needs no more. */
enum { PACE_SAMPLE = 128 };

/* When zeroed it prefers the crew. */
typedef struct pace {
    bool prefers_alone;
    uint32_t samples, doublings; /* since the latest trial; of those before the next */
    uint64_t nanoseconds;        /* a request, lately, in the preferred way */
    uint64_t sampled_requests, sampled_nanoseconds; /* so far */
} pace;

/* Whether the next run should use the crew, and the most requests that it should take. */
bool pace_calls_crew(const pace *self);
size_t pace_longest_run(const pace *self);

/* Notes a run that went as pace_calls_crew() said. */
void pace_note(pace *self, size_t requests, uint64_t nanoseconds);

#endif

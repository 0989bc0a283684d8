/* The time and work of each phase. Work is always counted, a loop at a time; the clock is read
 * only if the host asked. */
#ifndef LIB_INSERT_PROFILE_H
#define LIB_INSERT_PROFILE_H

#include <karri/karri.h>
#include <stdbool.h>

typedef enum phase {
    PHASE_CLOCK,
    PHASE_MEETING_POINTS,
    PHASE_WALKING,
    PHASE_PD_DISTANCES,
    PHASE_LEG_DISTANCES, /* elliptic searches, or the filter that stands in for them */
    PHASE_ORDINARY,      /* with ordinary paired, and pickup before next stop */
    PHASE_PALS,
    PHASE_DALS,
    PHASE_UPDATE,
    PHASE_NONE
} phase;

typedef struct profile {
    bool timed;
    phase current;
    uint64_t since;
    karri_phase phases[PHASE_NONE + 1];
} profile;

profile profile_new(bool timed);
void profile_read_clock(profile *self);

/* Moves the totals of another profile into this one. */
void profile_take(profile *self, profile *other);

static inline void profile_enter(profile *self, phase next)
{
    if (self->timed)
        profile_read_clock(self);
    self->current = next;
}

/* The counters of the current phase. */
static inline karri_phase *profile_work(profile *self)
{
    return &self->phases[self->current];
}

#endif

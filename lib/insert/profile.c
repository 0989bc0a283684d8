#include "lib/insert/profile.h"

#include "lib/base/threads.h"

profile profile_new(bool timed)
{
    return (profile){.timed = timed,
                     .current = PHASE_NONE,
                     .phases = {[PHASE_CLOCK].name = "clock",
                                [PHASE_MEETING_POINTS].name = "meeting points",
                                [PHASE_WALKING].name = "walking",
                                [PHASE_PD_DISTANCES].name = "PD distances",
                                [PHASE_LEG_DISTANCES].name = "leg distances",
                                [PHASE_ORDINARY].name = "ordinary and PBNS",
                                [PHASE_PALS].name = "PALS",
                                [PHASE_DALS].name = "DALS",
                                [PHASE_UPDATE].name = "update"}};
}

void profile_read_clock(profile *self)
{
    const uint64_t now = real_nanoseconds();
    profile_work(self)->nanoseconds += now - self->since;
    self->since = now;
}

void profile_take(profile *self, profile *other)
{
    for (int k = 0; k < PHASE_NONE; k++) {
        karri_phase *sum = &self->phases[k], *part = &other->phases[k];
        sum->nanoseconds += part->nanoseconds;
        sum->edges_relaxed += part->edges_relaxed;
        sum->entries_scanned += part->entries_scanned;
        sum->insertions_tried += part->insertions_tried;
        *part = (karri_phase){.name = part->name};
    }
}

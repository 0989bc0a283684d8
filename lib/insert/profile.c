#include "lib/insert/profile.h"

#ifdef _WIN32
#include <windows.h>

uint64_t profile_nanoseconds(void)
{
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (uint64_t)((double)count.QuadPart * 1e9 / (double)frequency.QuadPart);
}
#else
#include <time.h>

uint64_t profile_nanoseconds(void)
{
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}
#endif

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
    const uint64_t now = profile_nanoseconds();
    profile_work(self)->nanoseconds += now - self->since;
    self->since = now;
}

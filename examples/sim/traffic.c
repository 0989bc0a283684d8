#include "traffic.h"

steady_speed speed_at(const inputs *given, karri_time time)
{
    const karri_time within = time % given->period;
    size_t begun = 0;
    for (size_t beyond = given->speed_count; begun < beyond;) {
        size_t middle = begun + (beyond - begun) / 2;
        if (given->speeds[middle].time <= within)
            begun = middle + 1;
        else
            beyond = middle;
    }
    karri_time next = begun < given->speed_count ? given->speeds[begun].time
                                                 : given->period + given->speeds[0].time;
    return (steady_speed){given->speeds[(begun ? begun : given->speed_count) - 1].speed,
                          time - within + next};
}

karri_time drive_in_traffic(const inputs *given, karri_time departure, karri_time drive)
{
    if (given->speed_count == 0)
        return drive;
    for (karri_time now = departure, left = 100 * drive;;) {
        steady_speed steady = speed_at(given, now);
        if (left <= (steady.until - now) * steady.speed)
            return now + (left + steady.speed - 1) / steady.speed - departure;
        left -= (steady.until - now) * steady.speed;
        now = steady.until;
    }
}

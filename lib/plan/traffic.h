/* Traffic: one speed for the whole network, which changes through the day. A drive's *length* is
 * its time at the network's own speed, so shortest paths are the same at any hour.
 *
 * NULL stands for no traffic: a drive then takes its length. */
#ifndef LIB_PLAN_TRAFFIC_H
#define LIB_PLAN_TRAFFIC_H

#include "simd/rows.h"

#include <karri/karri.h>

/* Speeds are in hundredths of the network's own. */
enum { FULL_SPEED = 100 };

/* No drive takes longer, so that sums of a few fit 32 bits as those of lengths do. */
#define LONGEST_DRIVE (UNREACHED / 2 - 1)

/* A speed, from a time within the period until the next step. */
typedef struct speed_step {
    int64_t progress; /* the sum of the speeds over all tenths of a second before `start` */
    int32_t start, speed;
} speed_step;

enum { TRAFFIC_SLICES = 1024 };

typedef struct traffic {
    karri_time period;
    int32_t slowest, fastest;
    int32_t longest_length; /* that takes at most LONGEST_DRIVE at any hour */
    uint32_t count;
    uint32_t slice_shift;
    uint16_t step_of_slice[TRAFFIC_SLICES]; /* in force at time slice << slice_shift */
    speed_step steps[];                     /* the first starts at 0, and one more at `period` */
} traffic;

/* Makes room for `count` speeds, which traffic_add() then takes in order of time. The table works
 * after traffic_finish(), and is one block of `memory`. NULL if that runs out. */
traffic *traffic_new(const karri_allocator *memory, size_t count, karri_time period);

/* Fails with KARRI_ERR_INVALID for a speed out of range, or a time out of order or of the period.
 */
karri_status traffic_add(traffic *self, karri_time time, int64_t speed, karri_error *error);
void traffic_finish(traffic *self);

karri_time traffic_reach(const traffic *self, karri_time departure, int32_t length);
karri_time traffic_leave(const traffic *self, karri_time arrival, int32_t length);

/* The length that is driven in full between two times. */
int64_t length_driven(const traffic *self, karri_time from, karri_time until);

/* The speeds between two times. */
typedef struct speed_range {
    int32_t slowest, fastest;
    bool rises, falls;
} speed_range;

speed_range traffic_speeds(const traffic *self, karri_time from, karri_time until);

/* No drive of this length takes less, if it starts at `from` or later and ends by `until`. */
int32_t traffic_least_drive(const traffic *self, karri_time from, karri_time until, int32_t length);

/* ---- Exact times ---- */

static inline bool is_drivable(const traffic *self, int32_t length)
{
    return length <= (self ? self->longest_length : UNREACHED - 1);
}

/* The soonest end of a drive that starts then, and the latest start of one that ends then. */
static inline karri_time reach(const traffic *self, karri_time departure, int32_t length)
{
    return self ? traffic_reach(self, departure, length) : departure + length;
}

static inline karri_time leave(const traffic *self, karri_time arrival, int32_t length)
{
    return self ? traffic_leave(self, arrival, length) : arrival - length;
}

typedef struct timed_leg {
    karri_time arrival;
    int32_t drive; /* from setting off */
} timed_leg;

/* A vehicle sets off at once, unless it would then come before the leg's end opens. */
static inline timed_leg time_leg(const traffic *self, karri_time departure, int32_t length,
                                 karri_time opens)
{
    const karri_time soonest = reach(self, departure, length);
    if (soonest >= opens)
        return (timed_leg){soonest, (int32_t)(soonest - departure)};
    return (timed_leg){opens, (int32_t)(opens - leave(self, opens, length))};
}

/* Of a drive that starts then, and waits for no opening. */
static inline int32_t duration_from(const traffic *self, karri_time departure, int32_t length)
{
    return (int32_t)(reach(self, departure, length) - departure);
}

/* ---- Bounds, for drives that are at no time faster than `top_speed` ---- */

static inline int32_t top_speed_between(const traffic *self, karri_time from, karri_time until)
{
    return self ? traffic_speeds(self, from, until).fastest : FULL_SPEED;
}

/* UNREACHED stays what it is. */
static inline int32_t least_duration(int32_t top_speed, int32_t length)
{
    if (top_speed == FULL_SPEED || length >= UNREACHED)
        return length;
    return (int32_t)MIN((int64_t)length * FULL_SPEED / top_speed, LONGEST_DRIVE);
}

/* Makes a row kernel give the same for each lane, or a little less. */
static inline row_scale duration_scale(int32_t top_speed)
{
    return (row_scale){((uint32_t)FULL_SPEED << SCALE_BITS) / (uint32_t)top_speed,
                       (int32_t)MIN((int64_t)LONGEST_DRIVE * top_speed / FULL_SPEED, UNREACHED)};
}

/* A length past which every drive takes longer than a limit. A limit below 0 allows none. */
static inline int32_t longest_length(int32_t top_speed, int32_t limit)
{
    if (top_speed == FULL_SPEED || limit < 0)
        return limit;
    if (limit >= LONGEST_DRIVE)
        return UNREACHED;
    /* A node on the way is reached up to a tenth before the time that is given for it. */
    return (int32_t)MIN(((int64_t)limit + 1) * top_speed / FULL_SPEED, UNREACHED);
}

/* A length whose least_duration() is no more than a time, such as a walk that is to be added to
 * lengths. UNREACHED stays what it is. */
static inline int32_t length_taking(int32_t top_speed, int32_t duration)
{
    if (top_speed == FULL_SPEED || duration >= UNREACHED)
        return duration;
    return (int32_t)MIN((int64_t)duration * top_speed / FULL_SPEED, UNREACHED / 4);
}

#endif

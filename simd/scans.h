/* Kernels on rows of one-byte bounds, and scans of flat arrays that look those rows up. */
#ifndef SIMD_SCANS_H
#define SIMD_SCANS_H

#include "simd/basics.h"

/* A row of bounds is a whole number of regions long. */
#define REGION_BYTES 64

typedef struct offset_rows {
    const uint8_t *const *rows;
    const uint8_t *offsets;
    uint32_t count;
} offset_rows;

/* A span is a leg as a scan sees it: 16 bytes, which start with the place where the leg does. Times
 * lie within [-UNREACHED, UNREACHED]. An array of spans is padded to padded_lanes() with any whose
 * places are in the rows. */

/* A duration in 16 bits, rounded up. The largest value stands for any longer one too. */
#define COARSE_SHIFT 3
#define LONGEST_COARSE (UINT16_MAX << COARSE_SHIFT)

static inline uint16_t coarse_duration(int64_t duration)
{
    return (uint16_t)((MIN(duration, (int64_t)LONGEST_COARSE) + (1 << COARSE_SHIFT) - 1) >>
                      COARSE_SHIFT);
}

static inline bool is_within(int32_t duration, uint16_t coarse)
{
    return MIN(duration, (int32_t)LONGEST_COARSE) <= coarse << COARSE_SHIFT;
}

/* A leg that is driven from its departure on. */
typedef struct leg_span {
    uint16_t from, to;
    int32_t departure;
    int32_t credit;   /* adds to the test's work_deadline */
    uint16_t leeway;  /* coarse: the longest that the leg may become */
    uint16_t full_in; /* coarse: from the departure until a new rider must be off again */
} leg_span;

/* A leg on which a vehicle has time to spare, and whose drive is paid for already. */
typedef struct gap_span {
    uint16_t from, to;
    int32_t departure, arrival;
    uint16_t slack;  /* coarse */
    uint16_t credit; /* coarse: the most work that an insertion on it can replace */
} gap_span;

/* A vehicle that stands at one place from its departure on, with nothing paid ahead of it. */
typedef struct open_span {
    uint16_t from, seats;
    int32_t departure;
    int32_t closes;   /* when it must be done */
    int32_t joinable; /* 1 if a pickup at that place could join a stop */
} open_span;

/* With to = row[from] * unit, and from = row[to] * unit, a leg is left again at
 *
 *     leave = max(departure + to, now) + (to > 0 ? pause : 0)
 *
 * It passes if that is within `deadline` and within work_deadline + credit, if leave + from is
 * within its leeway, and if leave + onward comes before it is full. */
typedef struct detour_test {
    const uint8_t *row;
    int32_t unit; /* the duration that 1 in a row stands for */
    int32_t now, pause;
    int32_t deadline, work_deadline, onward;
} detour_test;

/* A gap has hours of leeway, so its scan has to bound the cost. */
typedef struct gap_test {
    const uint8_t *near_pickups, *near_dropoffs, *to_destination;
    int32_t unit;                                 /* the duration that 1 in a row stands for */
    int32_t free_from;                            /* no vehicle sets off before this */
    int32_t earliest, deadline, arrival_deadline; /* at the pickup, and at the destination */
    int32_t pause;                                /* a stop's time */
    int32_t ride;                                 /* the least drive to a dropoff, and its stop */
    int32_t budget;                               /* the most work that can be added */
    /* What a later pickup takes from that budget, in 64ths; at most HIGHEST_LATENESS_RATE. */
    int32_t lateness_rate;
} gap_test;

/* These keep the product within 30 bits. Counting less only lowers a bound. */
enum { LATENESS_SHIFT = 6, HIGHEST_LATENESS_RATE = 1023, LONGEST_LATENESS = 1 << 20 };

/* A vehicle's arrival is max(departure - now, 0) + (to_row[from] * unit). It passes if the second
 * term is at most `farthest` and the sum at most `deadline`. */
typedef struct approach_test {
    const uint8_t *to_row;
    int32_t unit; /* the duration that 1 in a row stands for */
    int32_t now;
    int32_t farthest, deadline;
} approach_test;

typedef struct scan_kernels {
    /* For each k from `first` up to `end`, which start regions: out[k] = the least
     * min(rows[r][k] + offsets[r], 255) over one row or more. NULL stands for offsets of 0. */
    void (*merge_bounds)(uint8_t *out, const offset_rows *given, uint32_t first, uint32_t end);

    /* out[r] = the least bound in region r. */
    void (*region_minima)(uint8_t *out, const uint8_t *row, uint32_t regions);

    /* Lists the places of the bounds from `least` to `most`, in order, and returns their number.
     * `bounds` can be read up to a multiple of REGION_BYTES. */
    uint32_t (*list_within)(uint32_t *passed, const uint8_t *bounds, uint32_t count, uint8_t least,
                            uint8_t most);

    /* These write the indices of the spans that pass, in order, and return their number. */
    uint32_t (*scan_detours)(uint32_t *passed, const leg_span *spans, uint32_t count,
                             const detour_test *test);
    uint32_t (*scan_approaches)(uint32_t *passed, const open_span *spans, uint32_t count,
                                const approach_test *test);

    /* The same, and writes each gap's excess, also in the padding. Those pass whose excess is at
     * most 0. */
    uint32_t (*scan_gaps)(uint32_t *passed, int32_t *excesses, const gap_span *spans,
                          uint32_t count, const gap_test *test);

    /* The least arrival, whatever the test's limits, or INT32_MAX for no spans. */
    int32_t (*soonest_approach)(const open_span *spans, uint32_t count, const approach_test *test);
} scan_kernels;

/* The two terms of a span's arrival. */
static inline int32_t approach_lead(const open_span *item, const approach_test *test)
{
    return MAX(item->departure - test->now, 0);
}

static inline int32_t approach_drive(const open_span *item, const approach_test *test)
{
    return test->to_row[item->from] * test->unit;
}

static inline bool passes_detour(const leg_span *item, const detour_test *test)
{
    const int32_t to = test->row[item->from] * test->unit;
    const int32_t from = test->row[item->to] * test->unit;
    const int32_t leave = MAX(item->departure + to, test->now) + (to > 0 ? test->pause : 0);
    const int32_t spent = leave - item->departure;
    const bool in_time = leave <= MIN(test->deadline, test->work_deadline + item->credit);
    const bool fits = is_within(spent + from, item->leeway);
    const bool off_in_time = is_within(spent + test->onward, item->full_in);
    return in_time & fits & off_in_time;
}

/* By how much a gap's least work is above the test's budget, or INT32_MAX if nothing fits. Either
 * the dropoff is in the gap too, or the rider is still aboard at its end. */
static inline int32_t gap_excess(const gap_span *gap, const gap_test *test)
{
    const int32_t drive = test->near_pickups[gap->from] * test->unit;
    const int32_t to = drive + (drive > 0 ? test->pause : 0);
    const int32_t leave = MAX(MAX(gap->departure, test->free_from) + to, test->earliest);
    const int32_t lateness = MIN(leave - test->earliest, (int32_t)LONGEST_LATENESS);
    const int32_t late = leave - gap->arrival;
    const int32_t over_budget =
        to + (lateness * test->lateness_rate >> LATENESS_SHIFT) - test->budget;

    const int32_t by_dropoff = test->ride + (test->near_dropoffs[gap->to] * test->unit);
    const int32_t straight = test->near_pickups[gap->to] * test->unit;
    const int32_t arrival = gap->arrival + (test->to_destination[gap->to] * test->unit);
    const int32_t onward =
        arrival <= test->arrival_deadline ? MIN(straight, by_dropoff) : by_dropoff;
    if (leave > test->deadline || !is_within(late + onward, gap->slack))
        return INT32_MAX;
    return MIN(over_budget + onward, (int32_t)LONGEST_COARSE) - (gap->credit << COARSE_SHIFT);
}

static inline int32_t approach_arrival(const open_span *item, const approach_test *test)
{
    return approach_lead(item, test) + approach_drive(item, test);
}

static inline bool passes_approach(const open_span *item, const approach_test *test)
{
    const int32_t drive = approach_drive(item, test), arrival = approach_arrival(item, test);
    return (drive <= test->farthest) & (arrival <= test->deadline);
}

scan_kernels scan_kernels_scalar(void);
scan_kernels scan_kernels_avx2(void);

#endif

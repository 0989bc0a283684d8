/* The time axis of a page's charts, and what is counted along it. It is cut twice: into a few
 * periods for the bars, and into many slices for the curves. */
#ifndef SIM_REPORT_TIMELINE_H
#define SIM_REPORT_TIMELINE_H

#include <karri/karri.h>
#include <stdio.h>

#define HOUR (3600 * KARRI_SECOND)
#define DAY (24 * HOUR)

enum { SLICES = 168 };

/* From one time until just before another. */
typedef struct interval {
    karri_time from, to;
} interval;

#define ALL_TIME ((interval){0, KARRI_NEVER})
#define NO_INTERVAL ((interval){KARRI_NEVER, 0}) /* the hull of none */

/* The least interval that holds both. */
interval hull_of(interval one, interval other);

/* The same if `added` starts within the window, and otherwise `covered` as it is. */
interval widen_within(interval covered, interval added, interval window);

typedef struct timeline {
    karri_time start, period, periods;
} timeline;

/* The whole periods that hold both ends. A period is an hour, unless that would make too many. */
timeline fit_timeline(interval covered);
void put_timeline(FILE *file, timeline line);

/* Adds to each slice the share of it that the interval covers, which sums up to a mean count. */
void add_to_means(double *slices, timeline line, interval covered);

/* The most intervals that hold one instant: overall, first at `time`, and within each slice. */
typedef struct peak {
    size_t count;
    karri_time time;
    double slices[SLICES];
} peak;

peak find_peak(const interval *intervals, size_t count, timeline line);

/* Writes a JSON array. */
void put_slices(FILE *file, const double *slices);

#endif

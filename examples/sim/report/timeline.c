/* The time axis of a page's charts, and what is counted along it. */
#include "timeline.h"

#include "../fail.h"
#include "../figures.h"
#include "../text.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_PERIODS = 72 };

interval hull_of(interval one, interval other)
{
    return (interval){one.from < other.from ? one.from : other.from,
                      one.to > other.to ? one.to : other.to};
}

interval widen_within(interval covered, interval added, interval window)
{
    return added.from >= window.from && added.from < window.to ? hull_of(covered, added) : covered;
}

timeline fit_timeline(interval covered)
{
    karri_time last = covered.to, first = covered.from < last ? covered.from : last;
    karri_time period = HOUR;
    while (last / period - first / period >= MAX_PERIODS)
        period *= period == HOUR ? 3 : 2;
    return (timeline){first - first % period, period, last / period - first / period + 1};
}

void put_timeline(FILE *file, timeline line)
{
    fprintf(file, "\"start\":%.0f,\"period\":%.0f,\"end\":%.0f,\n", in_seconds(line.start),
            in_seconds(line.period), in_seconds(line.start + line.period * line.periods));
}

/* How many slices lie before a time, from 0 to SLICES. */
static double slices_before(timeline line, karri_time time)
{
    double slices = (double)(time - line.start) * SLICES / (double)(line.period * line.periods);
    return fmin(fmax(slices, 0), SLICES);
}

void add_to_means(double *slices, timeline line, interval covered)
{
    double start = slices_before(line, covered.from), end = slices_before(line, covered.to);
    for (int slice = (int)start; slice < end; slice++)
        slices[slice] += fmin(end, slice + 1) - fmax(start, slice);
}

static void raise_peak(peak *most, timeline line, interval lasting, size_t count)
{
    if (count > most->count) {
        most->count = count;
        most->time = lasting.from;
    }
    double end = slices_before(line, lasting.to);
    for (int slice = (int)slices_before(line, lasting.from); slice < end; slice++)
        most->slices[slice] = fmax(most->slices[slice], (double)count);
}

/* The count is read only between two distinct times, so an interval that ends as another starts
 * never counts together with it. */
peak find_peak(const interval *intervals, size_t count, timeline line)
{
    uint64_t *changes = allocate(2 * count, sizeof *changes); /* twice the time, and 1 for an end */
    for (size_t i = 0; i < count; i++) {
        changes[2 * i] = 2 * (uint64_t)intervals[i].from;
        changes[2 * i + 1] = 2 * (uint64_t)intervals[i].to + 1;
    }
    sort_keys(changes, 2 * count);
    peak most = {.time = line.start};
    int64_t open = 0;
    for (size_t i = 0; i + 1 < 2 * count; i++) {
        open += changes[i] % 2 ? -1 : 1;
        interval lasting = {(karri_time)(changes[i] / 2), (karri_time)(changes[i + 1] / 2)};
        if (lasting.from < lasting.to)
            raise_peak(&most, line, lasting, (size_t)open);
    }
    free(changes);
    return most;
}

void put_slices(FILE *file, const double *slices)
{
    for (int slice = 0; slice < SLICES; slice++)
        fprintf(file, "%s%.7g", slice ? "," : "[", slices[slice]);
    put(file, "]");
}

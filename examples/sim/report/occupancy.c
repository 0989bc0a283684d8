/* What the fleet does over time. The series are means, which flatten a peak the more the longer a
 * slice is, so the most vehicles at work at one instant are counted apart. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <stdlib.h>

/* What a vehicle does. At work it drives with 0 to FULL or more riders, stops, or is on a move. */
enum { FULL = 4, STOPPED, MOVING, HOLDING, ON_BREAK, ON_SHIFT, ACTIVITIES };

typedef struct occupancy {
    double vehicles[ACTIVITIES][SLICES];
} occupancy;

static interval work_of(const leg *driven)
{
    return (interval){driven->departure, driven->stop_end};
}

static interval shift_of(const inputs *given, size_t vehicle)
{
    return (interval){given->vehicles[vehicle].vehicle.start, given->vehicles[vehicle].vehicle.end};
}

static interval time_of(const rest *taken)
{
    return (interval){taken->start, taken->end};
}

interval working_interval(const history *past, interval window)
{
    interval covered = NO_INTERVAL;
    for (size_t i = 0; i < past->leg_count; i++)
        covered = widen_within(covered, work_of(&past->legs[i]), window);
    for (size_t i = 0; i < past->rest_count; i++)
        if (past->rests[i].is_break)
            covered = widen_within(covered, time_of(&past->rests[i]), window);
    return covered;
}

static void add_leg(occupancy *means, timeline line, const leg *driven)
{
    int activity = driven->load < FULL ? driven->load : FULL;
    add_to_means(means->vehicles[driven->purpose == LEG_MOVE ? MOVING : activity], line,
                 (interval){driven->departure, driven->arrival});
    add_to_means(means->vehicles[STOPPED], line, (interval){driven->arrival, driven->stop_end});
}

static void put_series(FILE *file, const char *before, const double *slices)
{
    put(file, before);
    put_slices(file, slices);
}

static void put_means(FILE *file, const study *day, timeline line)
{
    occupancy means = {0};
    for (size_t i = 0; i < day->past->leg_count; i++)
        add_leg(&means, line, &day->past->legs[i]);
    for (size_t i = 0; i < day->past->rest_count; i++) {
        const rest *taken = &day->past->rests[i];
        add_to_means(means.vehicles[taken->is_break ? ON_BREAK : HOLDING], line, time_of(taken));
    }
    for (size_t i = 0; i < day->given->vehicle_count; i++)
        add_to_means(means.vehicles[ON_SHIFT], line, shift_of(day->given, i));

    for (int load = 0; load <= FULL; load++)
        put_series(file, load ? ",\n" : "\"occupancy\":{\"driving\":[", means.vehicles[load]);
    put_series(file, "],\n\"stopped\":", means.vehicles[STOPPED]);
    put_series(file, ",\n\"moving\":", means.vehicles[MOVING]);
    put_series(file, ",\n\"holding\":", means.vehicles[HOLDING]);
    put_series(file, ",\n\"onBreak\":", means.vehicles[ON_BREAK]);
    put_series(file, ",\n\"onShift\":", means.vehicles[ON_SHIFT]);
    put(file, "},\n");
}

/* The legs of one vehicle never overlap, so counting legs counts vehicles. */
static void put_peak(FILE *file, const study *day, timeline line)
{
    interval *work = allocate(day->past->leg_count, sizeof *work);
    for (size_t i = 0; i < day->past->leg_count; i++)
        work[i] = work_of(&day->past->legs[i]);
    peak most = find_peak(work, day->past->leg_count, line);
    free(work);

    size_t on_shift = 0;
    for (size_t i = 0; i < day->given->vehicle_count; i++) {
        interval shift = shift_of(day->given, i);
        on_shift += shift.from <= most.time && most.time < shift.to;
    }
    fprintf(file, "\"peak\":{\"atWork\":%zu,\"onShift\":%zu,\"time\":%.1f", most.count, on_shift,
            in_seconds(most.time));
    put_series(file, ",\"slices\":", most.slices);
    put(file, "},\n");
}

void put_occupancy(FILE *file, const study *day, timeline line)
{
    put_means(file, day, line);
    put_peak(file, day, line);
}

/* The speed through the day: that of --traffic, and the one that the vehicles drove. */
#include "report.h"

#include "../fail.h"
#include "../text.h"
#include "../traffic.h"

/* In percent of the network's own, in the middle of each slice. */
static void put_table(FILE *file, const inputs *given, timeline line)
{
    double slices[SLICES];
    for (karri_time i = 0; i < SLICES; i++) {
        karri_time middle = line.start + line.period * line.periods / SLICES * (2 * i + 1) / 2;
        slices[i] = (double)speed_at(given, middle).speed;
    }
    put(file, "\"traffic\":");
    put_slices(file, slices);
    put(file, ",\n");
}

/* In km/h for each period, or 0 if no one drove. A leg counts at its middle. */
static void put_driven(FILE *file, const history *past, timeline line)
{
    struct {
        double meters, seconds;
    } *sums = allocate((size_t)line.periods, sizeof *sums);
    for (size_t i = 0; i < past->leg_count; i++) {
        const leg *driven = &past->legs[i];
        karri_time since_start = (driven->departure + driven->arrival) / 2 - line.start;
        if (since_start < 0 || since_start >= line.period * line.periods)
            continue;
        sums[since_start / line.period].meters += past->leg_meters[i];
        sums[since_start / line.period].seconds += in_seconds(driven->arrival - driven->departure);
    }
    put(file, "\"speeds\":[");
    for (karri_time i = 0; i < line.periods; i++)
        fprintf(file, "%s%.2f", i ? "," : "", 3.6 * ratio(sums[i].meters, sums[i].seconds));
    put(file, "],\n");
    free(sums);
}

void put_speeds(FILE *file, const study *day, timeline line)
{
    if (day->given->speed_count > 0)
        put_table(file, day->given, line);
    put_driven(file, day->past, line);
}

/* Puts the times of day of --shift on the requests' clock. It looks at the whole file of requests,
 * so that --first gives the start of the same day. */
#include "shifts.h"

#include "fail.h"
#include "figures.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define MINUTE (60 * KARRI_SECOND)
#define DAY (1440 * MINUTE)

/* With no --shift, vehicles stay this long past the last request. */
#define OVERTIME KARRI_MAX_DURATION

/* The time by which that percent of the requests want to travel, at the latest that each names. */
static karri_time travel_time(const inputs *given, size_t percent)
{
    size_t count = karri_scenario_request_count(given->scenario);
    double *times = allocate(count, sizeof *times);
    for (size_t i = 0; i < count; i++) {
        karri_request request = request_at(given, i);
        times[i] = (double)request.time;
        if (request.flags & KARRI_REQUEST_EARLIEST)
            times[i] = fmax(times[i], (double)request.earliest);
        if (request.flags & KARRI_REQUEST_ARRIVE_BY)
            times[i] = fmax(times[i], (double)request.arrive_by);
    }
    karri_time time = (karri_time)percentile(times, count, percent);
    free(times);
    return time;
}

/* Reads H or H:MM, and moves past it. Gives -1 for anything else. */
static karri_time read_clock(const char **at)
{
    char hours[3] = "", minutes[3] = "0";
    int length = 0;
    int fields = sscanf(*at, " %2[0-9] %n:%2[0-9] %n", hours, &length, minutes, &length);
    *at += length;
    long minute = strtol(minutes, NULL, 10);
    if (fields < 1 || (fields == 2 && strlen(minutes) != 2) || minute >= 60)
        return -1;
    return (60 * strtol(hours, NULL, 10) + minute) * MINUTE;
}

static shift read_shift(const char **at, const char *list)
{
    shift read = {read_clock(at), -1};
    if (**at == '-') {
        ++*at;
        read.end = read_clock(at);
    }
    if (read.start < 0 || read.end < 0 || (**at != ',' && **at != '\0'))
        fail_usage("--shift: '%s' is not like 6:00-22:00, or 6:00-14:00,14:00-22:00", list);
    while (read.end <= read.start)
        read.end += DAY;
    return read;
}

shift *list_shifts(const char *list, const inputs *given, size_t *count)
{
    shift *shifts = allocate(list ? strlen(list) : 1, sizeof *shifts);
    *count = 0;
    if (!list) {
        karri_time last = travel_time(given, 100);
        shifts[(*count)++].end =
            last < KARRI_MAX_TIME - OVERTIME ? last + OVERTIME : KARRI_MAX_TIME;
        return shifts;
    }
    /* Trip records have the odd row from another day, which the percentiles pass over. */
    karri_time midnight = travel_time(given, 1) / DAY * DAY;
    const char *at = list;
    do {
        shift read = read_shift(&at, list);
        shifts[(*count)++] = (shift){midnight + read.start, midnight + read.end};
    } while (*at++ == ',');
    if (travel_time(given, 99) >= midnight + 2 * DAY)
        fail("--shift is for one day, and the requests cover more; give --vehicles a file of "
             "shifts");
    return shifts;
}

/* What the report needs to play the day: where vehicles are, and who waits for them. Of a large
 * fleet it takes every so many vehicles, with their riders, which keeps these data under 5 MB. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <math.h>

enum { USUAL_LEGS = 8000, MAX_LEGS = 10000, MAX_VEHICLES = 1000, MAX_WAITING = 20000 };
enum { MAX_BENDS = 20, LEAST_STEP = 60 }; /* in a leg; and the map units between two */

/* A track is a list of frames. Each is the seconds, x and y since the one before, and the riders
 * aboard from then on. */
typedef struct track {
    FILE *file;
    long long second, x, y;
} track;

static void put_frame(track *pen, karri_time time, spot at, unsigned load)
{
    track next = {pen->file, time / KARRI_SECOND, llround(at.x), llround(at.y)};
    const long long numbers[] = {next.second - pen->second, next.x - pen->x, next.y - pen->y, load};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        put(pen->file, ",");
        put_fixed(pen->file, numbers[i], 0);
    }
    *pen = next;
}

static void put_leg(track *pen, const study *day, const projection *map, const leg *driven,
                    unsigned next_load)
{
    karri_waypoint end = trace_leg(day->finder, driven);
    double step = fmax(LEAST_STEP * map->meters_per_unit, end.meters / MAX_BENDS), drawn = 0;
    double pace = ratio((double)(driven->arrival - driven->departure), (double)end.time);
    put_frame(pen, driven->departure, project(map, day->given, driven->from), driven->load);
    for (size_t i = 1; i + 1 < day->finder->count; i++) {
        const karri_waypoint *point = &day->finder->points[i];
        if (point->meters < drawn + step)
            continue;
        drawn = point->meters;
        put_frame(pen, driven->departure + (karri_time)(pace * (double)point->time),
                  project(map, day->given, point->node), driven->load);
    }
    put_frame(pen, driven->arrival, project(map, day->given, driven->to),
              next_load < driven->load ? next_load : driven->load);
}

/* The end of the shift, and then the frames from its start on. */
static void put_track(FILE *file, const study *day, const projection *map, size_t vehicle,
                      const leg *const *legs, size_t count)
{
    const karri_vehicle *shown = &day->given->vehicles[vehicle].vehicle;
    track pen = {file, 0, 0, 0};
    karri_time end = shown->end;
    if (count < day->past->vehicles[vehicle].legs) /* it leaves the map where its track is cut */
        end = count ? legs[count - 1]->arrival : shown->start;
    fprintf(file, "[%.0f", in_seconds(end));
    put_frame(&pen, shown->start, project(map, day->given, shown->node), 0);
    for (size_t i = 0; i < count; i++)
        put_leg(&pen, day, map, legs[i], i + 1 < count ? legs[i + 1]->load : 0);
    put(file, "]");
}

static int by_vehicle(const void *one, const void *other)
{
    const leg *a = *(const leg *const *)one, *b = *(const leg *const *)other;
    if (a->vehicle != b->vehicle)
        return a->vehicle < b->vehicle ? -1 : 1;
    return (a > b) - (a < b);
}

/* Gives the time up to which the tracks are whole. */
static karri_time put_tracks(FILE *file, const study *day, const projection *map, size_t every)
{
    const leg **legs = allocate(MAX_LEGS, sizeof(leg *));
    size_t count = 0, next = 0;
    for (; next < day->past->leg_count && count < MAX_LEGS; next++)
        if (day->past->legs[next].vehicle % every == 0)
            legs[count++] = &day->past->legs[next];
    qsort((void *)legs, count, sizeof(leg *), by_vehicle);
    put(file, "\"tracks\":[");
    for (size_t vehicle = 0, end = 0; vehicle < day->given->vehicle_count; vehicle += every) {
        size_t first = end;
        while (end < count && legs[end]->vehicle == vehicle)
            end++;
        put(file, vehicle ? ",\n" : "");
        put_track(file, day, map, vehicle, legs + first, end - first);
    }
    put(file, "],\n");
    free((void *)legs);
    return next < day->past->leg_count ? day->past->legs[next].arrival : KARRI_NEVER;
}

/* For each ride: when it sets out, its wait, and x and y of its pickup. */
static void put_waiting(FILE *file, const study *day, const projection *map, size_t every)
{
    put(file, "\"waiting\":[");
    for (size_t i = 0, count = 0; i < day->given->request_count && count < MAX_WAITING; i++) {
        for (const ride *taken = first_ride(day->past, i); taken;
             taken = next_ride(day->past, i, taken)) {
            if (taken->vehicle % every != 0)
                continue;
            spot at = project(map, day->given, taken->pickup);
            fprintf(file, "%s[%lld,%lld,%lld,%lld]", count++ ? "," : "",
                    (long long)((taken->boarded - taken->wait) / KARRI_SECOND),
                    (long long)(taken->wait / KARRI_SECOND), llround(at.x), llround(at.y));
        }
    }
    put(file, "]");
}

void put_player(FILE *file, const study *day, const projection *map)
{
    size_t for_legs = day->past->leg_count / USUAL_LEGS;
    size_t for_vehicles =
        (day->given->vehicle_count - (day->given->vehicle_count > 0)) / MAX_VEHICLES;
    size_t every = 1 + (for_legs > for_vehicles ? for_legs : for_vehicles);
    fprintf(file, "\"player\":{\"every\":%zu,", every);
    karri_time whole_until = put_tracks(file, day, map, every);
    if (whole_until != KARRI_NEVER)
        fprintf(file, "\"until\":%.0f,", in_seconds(whole_until));
    put_waiting(file, day, map, every);
    put(file, "},\n");
}

/* The route on the report's map: a busy stretch in the day of the vehicle with the most rides. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <math.h>
#include <stdlib.h>

#define LEAST_HALF_SIDE 500.0 /* meters */

enum { MAX_STOPS = 10, MAX_LEGS = 60, MAX_WALKS = 40, MAX_POINTS = 300 };

typedef struct given_ride {
    const ride *taken;
    size_t request;
} given_ride;

typedef struct tour {
    const study *day;
    const projection *map;
    given_ride *rides; /* of the vehicle */
    size_t ride_count;
    leg *legs;         /* of its whole day */
    size_t first, end; /* of those that are shown */
    area covered;      /* by the paths written so far */
} tour;

static uint32_t busiest_vehicle(const study *day)
{
    uint32_t busiest = 0;
    for (uint32_t i = 1; i < day->given->vehicle_count; i++)
        if (day->past->vehicles[i].rides > day->past->vehicles[busiest].rides)
            busiest = i;
    return busiest;
}

static leg *legs_of(const history *past, uint32_t vehicle)
{
    leg *legs = allocate(past->vehicles[vehicle].legs, sizeof *legs);
    for (size_t i = 0, count = 0; i < past->leg_count; i++)
        if (past->legs[i].vehicle == vehicle)
            legs[count++] = past->legs[i];
    return legs;
}

/* Chooses the stretch, of an hour and MAX_STOPS stops at most, that carries the most riders. */
static void choose_legs(tour *shown, size_t count)
{
    const leg *legs = shown->legs;
    size_t best = 0;
    for (size_t first = 0; first < count; first++) {
        size_t carried = 0, stops = 0, end = first;
        for (size_t i = first; i < count && i < first + MAX_LEGS && stops < MAX_STOPS &&
                               legs[i].departure < legs[first].departure + HOUR;
             i++) {
            if (legs[i].ends_at_stop) {
                carried += 1U + legs[i].load;
                stops++;
                end = i + 1;
            }
        }
        /* A stretch that starts empty shows where each of its riders came from. */
        size_t score = carried * (legs[first].load == 0 ? 3 : 1);
        if (score > best) {
            best = score;
            shown->first = first;
            shown->end = end;
        }
    }
}

static void put_spot(FILE *file, tour *shown, karri_node node)
{
    spot at = project(shown->map, shown->day->given, node);
    fprintf(file, "[%.0f,%.0f]", at.x, at.y);
    area *box = &shown->covered;
    box->least = (spot){fmin(box->least.x, at.x), fmin(box->least.y, at.y)};
    box->beyond = (spot){fmax(box->beyond.x, at.x), fmax(box->beyond.y, at.y)};
}

/* Writes the path that was found last. */
static void put_path(FILE *file, tour *shown)
{
    const path_finder *path = shown->day->finder;
    put(file, "[");
    for (size_t i = 0; i + 1 < path->count; i += path->count / MAX_POINTS + 1) {
        put_spot(file, shown, path->points[i].node);
        put(file, ",");
    }
    put_spot(file, shown, path->points[path->count - 1].node);
    put(file, "]");
}

static bool is_at_hub(const study *day, given_ride given, bool boards)
{
    return day->record->decisions[given.request].outcome == KARRI_OUTCOME_JOURNEY &&
           given.taken ==
               ride_of(day->past, given.request, boards ? KARRI_LAST_RIDE : KARRI_FIRST_RIDE);
}

/* Writes who boards and alights at the end of a leg, and the walks that they take. */
static void put_riders(FILE *file, tour *shown, size_t index, size_t *walks_left)
{
    karri_node stop = shown->legs[index].to;
    size_t on = 0, off = 0;
    const char *separator = "";
    put(file, "\"walks\":[");
    for (size_t i = 0; i < shown->ride_count; i++) {
        const ride *taken = shown->rides[i].taken;
        bool boards = taken->pickup_leg == index;
        if (!boards && taken->dropoff_leg != index)
            continue;
        karri_request request = request_at(shown->day->given, shown->rides[i].request);
        *(boards ? &on : &off) += request.riders;
        karri_node from = boards ? request.origin : stop;
        karri_node to = boards ? stop : request.destination;
        if (from == to || is_at_hub(shown->day, shown->rides[i], boards) || *walks_left == 0)
            continue;
        --*walks_left;
        fprintf(file, "%s{\"boards\":%d,\"path\":", separator, boards);
        find_path(shown->day->finder, KARRI_WALK, from, to);
        put_path(file, shown);
        put(file, "}");
        separator = ",";
    }
    fprintf(file, "],\"on\":%zu,\"off\":%zu", on, off);
}

static void put_legs(FILE *file, tour *shown)
{
    size_t walks_left = MAX_WALKS;
    for (size_t i = shown->first; i < shown->end; i++) {
        const leg *driven = &shown->legs[i];
        fprintf(file, "%s{\"departure\":%.1f,\"arrival\":%.1f,\"load\":%u,\"path\":",
                i == shown->first ? "" : ",\n", in_seconds(driven->departure),
                in_seconds(driven->arrival), (unsigned)driven->load);
        trace_leg(shown->day->finder, driven);
        put_path(file, shown);
        put(file, ",");
        put_riders(file, shown, i, &walks_left);
        put(file, "}");
    }
}

/* A square with room for any shape of page around the tour. */
static area surroundings(const tour *shown)
{
    area box = shown->covered;
    spot middle = {(box.least.x + box.beyond.x) / 2, (box.least.y + box.beyond.y) / 2};
    double half_side = fmax(box.beyond.x - box.least.x, box.beyond.y - box.least.y);
    half_side = fmax(half_side, LEAST_HALF_SIDE / shown->map->meters_per_unit);
    return (area){{middle.x - half_side, middle.y - half_side},
                  {middle.x + half_side, middle.y + half_side}};
}

void put_tour(FILE *file, const study *day, const projection *map)
{
    if (day->total->served == 0) {
        put(file, "\"tour\":null,\n");
        return;
    }
    uint32_t vehicle = busiest_vehicle(day);
    tour shown = {
        .day = day, .map = map, .covered = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}};
    shown.rides = allocate(day->past->vehicles[vehicle].rides, sizeof *shown.rides);
    for (size_t i = 0; i < day->given->request_count; i++)
        for (const ride *taken = first_ride(day->past, i); taken;
             taken = next_ride(day->past, i, taken))
            if (taken->vehicle == vehicle)
                shown.rides[shown.ride_count++] = (given_ride){taken, i};
    shown.legs = legs_of(day->past, vehicle);
    choose_legs(&shown, day->past->vehicles[vehicle].legs);

    put(file, "\"tour\":{\"legs\":[");
    put_legs(file, &shown);
    put(file, "],\n");
    put_streets(file, day->given, map, surroundings(&shown));
    put(file, "\"vehicle\":");
    put_json_text(file, day->given->vehicles[vehicle].name);
    fprintf(file, ",\"rides\":%zu},\n", shown.ride_count);
    free(shown.legs);
    free(shown.rides);
}

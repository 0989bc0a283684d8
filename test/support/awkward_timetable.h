/* A timetable as plain arrays, and random awkward ones: stations that share a node, changes of no
 * time, trips that overtake, call somewhere twice or let no one on, and hubs without any trip. */
#ifndef TEST_SUPPORT_AWKWARD_TIMETABLE_H
#define TEST_SUPPORT_AWKWARD_TIMETABLE_H

#include "test/support/awkward.h"

#include <karri/journeys.h>

enum { MOST_STATIONS = 10, MOST_TRIPS = 40, MOST_CALLS_A_TRIP = 5 };

typedef struct plain_timetable {
    karri_journey_options options;
    karri_station stations[MOST_STATIONS];
    karri_call calls[MOST_TRIPS * MOST_CALLS_A_TRIP];
    karri_time delays[MOST_TRIPS]; /* as reported */
    uint32_t station_count, trip_count, call_count;
} plain_timetable;

/* Its trips start within some hundred streets' time of `now`. */
void awkward_timetable(awkward *self, const town *place, karri_time now, plain_timetable *out);

/* As awkward_time(), but within the limit of a change, a walk or a delay. */
karri_time short_time(awkward *self, uint32_t streets);

/* The hub at a node, or KARRI_NO_STATION. */
uint32_t hub_at(const plain_timetable *self, karri_node node);

#endif

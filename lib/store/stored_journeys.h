/* The section of a snapshot that a dispatcher with a timetable adds. */
#ifndef LIB_STORE_STORED_JOURNEYS_H
#define LIB_STORE_STORED_JOURNEYS_H

#include "lib/store/stored_route.h"
#include "lib/timetable/timetable.h"

typedef struct stored_journeys {
    const karri_fleet *fleet;
    const karri_timetable *timetable; /* NULL if there is none */
    journey_rules rules;
    karri_id *ids; /* of the journeys that are not forgotten, in rising order */
    size_t count;
} stored_journeys;

/* Sets `ids`, which the caller releases. False if memory runs out. */
bool list_stored_journeys(stored_journeys *self);

/* Takes a stored_journeys. */
void put_journeys(writer *out, const void *subject);

/* Reads the section, if it comes next, into a fleet that has its routes, and replaces *rules. */
void get_journeys(reader *in, karri_fleet *fleet, const karri_timetable *timetable,
                  journey_rules *rules);

#endif

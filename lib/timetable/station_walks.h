/* The walks to, between and from a timetable's stations. */
#ifndef LIB_TIMETABLE_STATION_WALKS_H
#define LIB_TIMETABLE_STATION_WALKS_H

#include "lib/insert/walk_search.h"
#include "lib/timetable/timetable.h"

/* Arcs to stations, each with the walk there. */
typedef ARRAY(arc) station_walks;

typedef struct walk_lists {
    uint32_t *first;   /* of each station, and one more */
    station_walks all; /* from each station, shortest first, and with that to itself */
} walk_lists;

/* Appends the stations in an area, nearest first, with `walked` added to each walk. False if memory
 * runs out. */
bool list_stations(station_walks *out, const karri_timetable *timetable, walk_search *walker,
                   walk_area area, int32_t walked);

/* Errors: LIMIT, NOMEM. On failure `out` can still be freed. */
karri_status walk_lists_build(walk_lists *out, const karri_timetable *timetable,
                              walk_search *walker, int32_t longest_walk, karri_error *error);
void walk_lists_free(walk_lists *self, const karri_allocator *memory);

/* For two that were built for this timetable. */
bool walk_lists_are_equal(const walk_lists *one, const walk_lists *other,
                          const karri_timetable *timetable);

#endif

/* What a search on a timetable needs of the streets: the walks between stations, and lower bounds
 * on the time from any station to any other.
 *
 * The bounds come from a few landmarks, by the triangle inequality, in a graph that has every hop
 * and every walk both ways and no waiting. */
#ifndef LIB_TIMETABLE_STATION_MAP_H
#define LIB_TIMETABLE_STATION_MAP_H

#include "lib/insert/walk_search.h"
#include "lib/timetable/timetable.h"

enum { STATION_LANDMARKS = 16, BEARING_LANES = 2 * STATION_LANDMARKS, BEARING_SHIFT = 5 };

/* One cache line: a station's distance from each landmark in units of 2^BEARING_SHIFT, and then
 * the same negated. No lane differs between two stations by more than the way between them. */
typedef struct station_bearings {
    int16_t lanes[BEARING_LANES];
} station_bearings;

/* Arcs to stations, each with the walk there. */
typedef ARRAY(arc) station_walks;

typedef struct station_map {
    uint32_t *first_walk; /* of each station, and one more */
    station_walks walks;  /* from each station, shortest first, and with that to itself */
    station_bearings *bearings;
} station_map;

/* Some stations, each with a time that is added to the way to it or from it. */
typedef struct station_set {
    station_bearings most; /* of each lane, less that time */
    int32_t least_offset;  /* UNREACHED if the set is empty */
} station_set;

/* Errors: LIMIT, NOMEM. On failure `out` can still be freed. */
karri_status station_map_build(station_map *out, const karri_timetable *timetable,
                               walk_search *walker, int32_t longest_walk, karri_error *error);
void station_map_free(station_map *self, const karri_allocator *memory);

/* Appends the stations in an area, nearest first, with `walked` added to each walk. False if memory
 * runs out. */
bool list_stations(station_walks *out, const karri_timetable *timetable, walk_search *walker,
                   walk_area area, int32_t walked);

static inline station_set station_set_empty(void)
{
    station_set none = {.least_offset = UNREACHED};
    for (int lane = 0; lane < BEARING_LANES; lane++)
        none.most.lanes[lane] = INT16_MIN;
    return none;
}

static inline void station_set_add(station_set *self, station_bearings added, int32_t offset)
{
    const int16_t units = (int16_t)MIN(offset >> BEARING_SHIFT, INT16_MAX / 2);
    for (int lane = 0; lane < BEARING_LANES; lane++) {
        const int16_t own = (int16_t)(added.lanes[lane] - units);
        self->most.lanes[lane] = MAX(self->most.lanes[lane], own);
    }
    self->least_offset = MIN(self->least_offset, offset);
}

/* At most the time between a station and any of the set, with that one's offset. */
static inline int32_t station_set_bound(const station_set *self, const station_bearings *other)
{
    if (self->least_offset >= UNREACHED)
        return UNREACHED;
    int16_t units = 0;
    for (int lane = 0; lane < BEARING_LANES; lane++) {
        const int16_t apart = (int16_t)(other->lanes[lane] - self->most.lanes[lane]);
        units = MAX(units, apart);
    }
    return MAX((units - 1) * (1 << BEARING_SHIFT), self->least_offset); /* one for the rounding */
}

#endif

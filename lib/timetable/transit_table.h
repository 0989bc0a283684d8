/* Lower bounds on the time by trips and walks from each station to each group of neighbouring
 * stations, as if no one ever had to wait for a departure. A change takes its time.
 *
 * A bound is one byte. Rows are by *place*: the hubs first, then the other stations, each in the
 * network's order of vertices. So a search in one part of town reads few cache lines of a row. */
#ifndef LIB_TIMETABLE_TRANSIT_TABLE_H
#define LIB_TIMETABLE_TRANSIT_TABLE_H

#include "lib/timetable/station_walks.h"
#include "simd/scans.h"

/* An entry e stands for a time of at least e << TRANSIT_SHIFT. */
enum { TRANSIT_SHIFT = 8 };

typedef struct station_place {
    uint32_t place, group;
} station_place;

typedef struct transit_table {
    station_place *places; /* by station */
    uint32_t group_count;
    size_t row_length, hub_row_length; /* whole regions */
    /* Each has a row for each group. Both count from being aboard a trip at a station. */
    uint8_t *to_group;   /* from every place */
    uint8_t *from_group; /* to the hubs' places; in the block of `to_group` */
} transit_table;

/* `same` is the table of this timetable and these walks, to be copied, or NULL. False if memory
 * runs out, and `out` can then still be freed. */
bool transit_table_build(transit_table *out, const karri_allocator *memory,
                         const karri_timetable *timetable, const walk_lists *walks,
                         const transit_table *same);
void transit_table_free(transit_table *self, const karri_allocator *memory);

/* Some stations, each with a time that is added to the way to it, or from it. Their rows are merged
 * a region at a time, when that is first read. */
typedef struct station_set {
    const transit_table *table;
    const scan_kernels *kernels;
    direction way; /* FORWARD for ways from the set to hubs, and BACKWARD for ways to the set */
    ARRAY(const uint8_t *) rows;
    ARRAY(uint8_t) offsets;
    uint8_t *merged;
    bool *is_merged; /* by region */
} station_set;

/* Each that returns a bool returns false if memory runs out. `self` can then still be freed. */
bool station_set_init(station_set *self, const karri_allocator *memory, const transit_table *table,
                      const scan_kernels *kernels, direction way);
void station_set_free(station_set *self, const karri_allocator *memory);
void station_set_clear(station_set *self);
bool station_set_add(station_set *self, const karri_allocator *memory, uint32_t at, int32_t offset);
void station_set_merge(station_set *self, uint32_t region);

/* At most the time between a station and any of the set, with that one's offset. UNREACHED if the
 * set is empty. */
static inline int32_t station_set_bound(station_set *self, uint32_t at)
{
    if (self->rows.count == 0)
        return UNREACHED;
    const uint32_t place = self->table->places[at].place;
    if (!self->is_merged[place / REGION_BYTES])
        station_set_merge(self, place / REGION_BYTES);
    return self->merged[place] << TRANSIT_SHIFT;
}

#endif

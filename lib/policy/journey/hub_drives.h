/* Lower bounds on the drives to and from the hubs, from the hierarchy's cell table. Where there is
 * no such table, all vertices share one cell and every bound is 0. */
#ifndef LIB_POLICY_JOURNEY_HUB_DRIVES_H
#define LIB_POLICY_JOURNEY_HUB_DRIVES_H

#include "lib/insert/search.h"
#include "lib/timetable/timetable.h"

typedef struct hub_place {
    uint32_t station;
    uint32_t cell;
    uint32_t column; /* in the rows of hub_row() */
} hub_place;

enum { FROM_ORIGIN, NEAR_DESTINATION, ONWARD_TO_DESTINATION, REQUEST_ROWS };

typedef struct hub_drives {
    const cell_table *cells; /* or NULL */
    uint32_t shift;
    hub_place *hubs; /* in order of cell, so that near ones share a cache line of a row */
    uint32_t count;
    uint32_t *hub_of; /* by station */
    /* A row for each cell. It is the cell table, unless the hubs' columns alone are far shorter. */
    const uint8_t *table;
    size_t stride;
    uint8_t *own_table;

    /* Of one request. No journey that may win arrives after `horizon`, and until then no vehicle
     * drives an entry of the table in less than `unit`. */
    karri_time horizon;
    int32_t top_speed, unit;
    /* By cell. The first and the last include the walk at their end. */
    uint8_t *rows[REQUEST_ROWS];
    ARRAY(const uint8_t *) merged;
    ARRAY(uint8_t) offsets;
} hub_drives;

/* On failure `self` can still be freed. */
bool hub_drives_init(hub_drives *self, const karri_allocator *memory, const karri_ch *ch,
                     const karri_timetable *timetable);
void hub_drives_free(hub_drives *self, const karri_allocator *memory);

/* Fills the rows for a prepared search, and journeys that cost at most `ceiling`. False if memory
 * runs out. */
bool hub_drives_measure(hub_drives *self, const search *asked, karri_cost ceiling);

static inline uint32_t cell_at(const hub_drives *self, uint32_t vertex)
{
    return self->cells ? self->cells->cell[vertex] : 0;
}

static inline const uint8_t *hub_row(const hub_drives *self, uint32_t cell)
{
    return &self->table[cell * self->stride];
}

/* The least time in which an entry of the table is driven. */
static inline int32_t unit_at(const hub_drives *self, int32_t top_speed)
{
    enum { LONGEST_UNIT = 1 << 16 };
    const int32_t unit = least_duration(top_speed, 1 << self->shift);
    return MIN(unit, LONGEST_UNIT);
}

/* With the party aboard. */
static inline int32_t request_drive(const hub_drives *self, int row, uint32_t cell)
{
    return self->rows[row][cell] * self->unit;
}

#endif

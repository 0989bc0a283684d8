/* The labels method. Bounds from the cell table pick out the few legs and last stops that may win;
 * those are measured with hub labels, cheapest bound first. See docs/architecture.md. */
#ifndef LIB_METHODS_LABELS_FINDER_H
#define LIB_METHODS_LABELS_FINDER_H

#include "lib/insert/insertions.h"
#include "lib/methods/labels/cell_bounds.h"
#include "lib/methods/labels/last_stop_index.h"
#include "lib/methods/labels/leg_index.h"
#include "lib/methods/labels/point_labels.h"

/* Insertions that the table could not rule out. */
typedef struct prospect {
    karri_cost bound;
    const span *span;
    const span_owner *owner;
    uint32_t first_j, last_j; /* for a leg */
} prospect;

/* How many prospects ahead their labels start loading. */
enum { LABELS_AHEAD = 5 };

/* Rows of the cell table, merged for this request. The first four are by row_kind. */
enum {
    TO_DESTINATION = ROW_KINDS, /* to a dropoff, and on foot from there */
    TO_ORIGIN,                  /* to the nearest pickup alone */
    TO_SHORTLIST,               /* to the pickups that can win after a last stop, with offsets */
    CELL_ROWS
};

typedef struct labels_finder {
    finder calls;
    search *owner;
    karri_time epoch;
    leg_index legs;
    last_stop_index last_stops;

    point_labels labels;
    cell_set cells;
    uint8_t *cell_rows[CELL_ROWS];
    ARRAY(uint32_t) passed; /* a scan's result */
    ARRAY(prospect) prospects;
} labels_finder;

/* The two phases. Each returns false if memory runs out. */
bool find_after_last_stops(labels_finder *self);
bool find_on_legs(labels_finder *self);

/* Puts the prospects in order of bound. */
void sort_prospects(labels_finder *self);

#endif

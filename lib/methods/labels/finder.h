/* A worker's half of the labels method: one request's rows, and its scans of the index. */
#ifndef LIB_METHODS_LABELS_FINDER_H
#define LIB_METHODS_LABELS_FINDER_H

#include "lib/insert/insertions.h"
#include "lib/methods/labels/cell_bounds.h"
#include "lib/methods/labels/index.h"
#include "lib/methods/labels/point_labels.h"
#include "lib/plan/outline_bounds.h"

/* A span that a scan has let through. */
typedef struct found_span {
    const span *span;
    const span_owner *owner;
} found_span;

/* A leg that the table could not rule out, with the dropoff positions that can still win. */
typedef struct bounded_leg {
    karri_cost bound;
    found_span found;
    uint32_t first_j, last_j;
} bounded_leg;

typedef struct scanned_gap {
    found_span found;
    int32_t excess;      /* as the scan has it */
    bool has_any_credit; /* and so passes at any budget */
} scanned_gap;

/* A gap with its bounds for a dropoff in it too, and for one after it. */
typedef struct ranked_gap {
    karri_cost paired, apart;
    found_span found;
} ranked_gap;

/* For a pickup and a dropoff on one leg; see pair_offsets.h. */
typedef struct pair_weights {
    int32_t *pickup_offsets, *dropoff_offsets; /* rows */
    karri_cost least;                          /* pickup_share() of any pickup */
    bool has_pickups, has_rows;
    ARRAY(int32_t) space;
} pair_weights;

/* How many legs ahead their labels start loading. */
enum { LABELS_AHEAD = 5 };

/* Rows of the cell table, merged for this request. */
enum {
    NEAR_PICKUPS,   /* to or from a pickup */
    NEAR_DROPOFFS,  /* to or from a dropoff */
    TO_DESTINATION, /* to a dropoff, and on foot from there */
    PAIR_PICKUPS,   /* with the offsets of `pairs` */
    PAIR_DROPOFFS,  /* likewise */
    CELL_ROWS
};

typedef struct labels_finder {
    search *owner;
    const labels_index *index; /* during a find */

    point_labels labels;
    int32_t unit; /* table_unit() at the terms' top speed */
    cell_set dropoff_cells;
    cell_set cells;                      /* scratch space */
    const uint8_t *cell_rows[CELL_ROWS]; /* each in the table itself, or in its `row_space` */
    uint8_t *row_space[CELL_ROWS];
    uint8_t *shortlist_space;      /* for the row to the pickups that can win on an open leg */
    uint8_t nearest[MOST_REGIONS]; /* the least of NEAR_PICKUPS in each region */
    bool has_pickup_row, has_dropoff_rows;
    pair_weights pairs;
    int64_t cheapest_onward; /* of any pickup, as onward_as_drive() has it; for open legs */

    ARRAY(uint32_t) chosen; /* lists to be scanned */
    ARRAY(uint32_t) passed; /* a scan's result */
    ARRAY(int32_t) excesses;
    ARRAY(scanned_gap) scanned;
    ARRAY(ranked_gap) ranked;
    ARRAY(found_span) found;
    ARRAY(bounded_leg) bounded;
} labels_finder;

/* The phases, in their order. Each returns false if memory runs out. Given `put_off`, the first
 * does nothing but set that if no vehicle on an open leg is free for a long while. */
bool find_on_open_legs(labels_finder *self, bool *put_off);
bool find_on_paid_legs(labels_finder *self);
bool find_on_roaming_legs(labels_finder *self);

/* Tries the vehicles of a depot's queue that can win, given their row. */
void try_queue(labels_finder *self, uint32_t root, const int32_t *to_pickups);

/* Sets one of `cell_rows` from a set. */
static inline void merge_cell_row(labels_finder *self, int row, cell_set *cells, bool with_offsets)
{
    self->cell_rows[row] = cell_set_merge(cells, with_offsets, self->row_space[row]);
}

/* Merge the row of the pickups, or the two rows of the dropoffs, unless that is done. */
void merge_pickup_row(labels_finder *self);
void merge_dropoff_rows(labels_finder *self);

/* The least duration that 1 in the cell table stands for. A row with offsets, which are durations
 * already, must not be read at a speed below the terms'. */
static inline int32_t table_unit(const labels_finder *self, int32_t top_speed)
{
    const int32_t unit = least_duration(top_speed, INT32_C(1) << self->owner->ch->cells.shift);
    return MIN(unit, UNREACHED / (UINT8_MAX + 1));
}

/* The largest entry of the table that is within a duration, which is not negative. */
static inline uint8_t table_entry_within(int32_t duration, int32_t unit)
{
    return duration >= UINT8_MAX * unit ? UINT8_MAX : (uint8_t)(duration / unit);
}

/* The same for a speed that the index holds, which counts only in traffic. */
static inline int32_t indexed_unit(const labels_finder *self, int32_t top_speed)
{
    return self->owner->terms.traffic ? table_unit(self, top_speed) : self->unit;
}

static inline int32_t drive_to_pickups(const labels_finder *self, uint32_t cell, int32_t unit)
{
    return self->cell_rows[NEAR_PICKUPS][cell] * unit;
}

/* NEAR_DROPOFFS and TO_DESTINATION at one cell. A few cells do not pay for merging those rows. */
static inline set_bounds dropoff_bounds(const labels_finder *self, uint32_t cell)
{
    if (!self->has_dropoff_rows)
        return cell_set_look_up(&self->dropoff_cells, cell);
    return (set_bounds){self->cell_rows[NEAR_DROPOFFS][cell],
                        self->cell_rows[TO_DESTINATION][cell]};
}

static inline void prefetch_dropoff_bounds(const labels_finder *self, uint32_t cell)
{
    if (!self->has_dropoff_rows)
        cell_set_prefetch(&self->dropoff_cells, cell);
    else /* it may be the table's own row, which no merge has brought into the cache */
        PREFETCH(&self->cell_rows[NEAR_DROPOFFS][cell]);
}

/* Starts loading what searches read of a vehicle, which is one cache line. */
static inline void prefetch_vehicle(const search *owner, uint32_t slot)
{
    PREFETCH(route_at(owner, slot));
}

/* A time for a scan's test. Clamped, a deadline still passes all that it should. */
static inline int32_t scan_time(const labels_finder *self, karri_time time)
{
    return (int32_t)clamp(time - self->index->epoch, -UNREACHED, UNREACHED);
}

/* Puts the bounded legs in order of bound. */
void sort_bounded_legs(labels_finder *self);

#endif

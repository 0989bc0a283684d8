/* Lower bounds on the drive between every cell and a set of places: the least of their cells' rows
 * in the table. */
#ifndef LIB_METHODS_LABELS_CELL_BOUNDS_H
#define LIB_METHODS_LABELS_CELL_BOUNDS_H

#include "lib/hierarchy/prepared.h"
#include "lib/insert/meeting_points.h"
#include "simd/kernels.h"

enum { CELL_HINTS = 256 };

/* The cells of some places, each with the least offset of a place in it. A cell is listed again
 * only if another has taken its hint, which costs a row and changes no bound. */
typedef struct cell_set {
    const karri_allocator *memory;
    const cell_table *table;
    const kernels *kernels;
    int32_t top_speed; /* at which offsets, which are durations, are turned into lengths */
    uint32_t count;
    uint16_t *cells;
    uint8_t *offsets;
    const uint8_t **rows;
    uint16_t last_index[CELL_HINTS]; /* by cell % CELL_HINTS: where it may be listed */
} cell_set;

/* A set has room for the meeting points of any request. On failure `self` can still be freed. */
bool cell_set_init(cell_set *self, const karri_allocator *memory, const karri_ch *ch,
                   const kernels *table);
void cell_set_free(cell_set *self);

void cell_set_clear(cell_set *self);
void cell_set_add(cell_set *self, uint32_t vertex, int32_t offset);

/* Replaces the set by the points, with their walks as offsets. */
void cell_set_take(cell_set *self, const point_set *points);

/* The bounds between a cell and the set, without and with the offsets, in the table's units. */
typedef struct set_bounds {
    int32_t plain, offset;
} set_bounds;

/* This reads the other cell's row, where those of the set mostly share a cache line. */
static inline set_bounds cell_set_look_up(const cell_set *self, uint32_t cell)
{
    const uint8_t *row = cell_row(self->table, cell);
    int32_t plain = UINT8_MAX, offset = UINT8_MAX;
    for (uint32_t k = 0; k < self->count; k++) {
        const int32_t bound = row[self->cells[k]];
        plain = MIN(plain, bound);
        offset = MIN(offset, bound + self->offsets[k]);
    }
    return (set_bounds){plain, offset};
}

static inline void cell_set_prefetch(const cell_set *self, uint32_t cell)
{
    const uint8_t *row = cell_row(self->table, cell);
    for (uint32_t k = 0; k < self->count; k++)
        PREFETCH(&row[self->cells[k]]);
}

/* A row for the scan kernels, or NULL if memory runs out. */
uint8_t *cell_row_new(const karri_allocator *memory, const cell_table *cells);

/* The row of bounds between each cell and the set, which is not empty. It is put into `room`,
 * unless it is a row of the table as it stands. */
const uint8_t *cell_set_merge(cell_set *self, bool with_offsets, uint8_t *room);

/* The same with the offsets, but only for these regions. */
void cell_set_merge_regions(cell_set *self, const uint32_t *regions, uint32_t count, uint8_t *room);

#endif

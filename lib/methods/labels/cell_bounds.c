#include "lib/methods/labels/cell_bounds.h"

#include "lib/plan/traffic.h"

_Static_assert(CELLS_ALIGNMENT % REGION_BYTES == 0, "a row of the table is whole regions");

bool cell_set_init(cell_set *self, const karri_allocator *memory, const karri_ch *ch,
                   const kernels *table)
{
    const uint32_t count = MIN(ch->network->node_count, KARRI_MAX_MEETING_POINTS);
    *self = (cell_set){.memory = memory,
                       .table = &ch->cells,
                       .kernels = table,
                       .top_speed = FULL_SPEED,
                       .cells = memory_zeroed(memory, count + 1, sizeof *self->cells),
                       .offsets = memory_allocate(memory, count + 1, 1),
                       .rows = memory_allocate(memory, count, sizeof *self->rows)};
    return self->cells && self->offsets && self->rows;
}

void cell_set_free(cell_set *self)
{
    const karri_allocator *memory = self->memory;
    memory_release(memory, self->cells);
    memory_release(memory, self->offsets);
    memory_release(memory, self->rows);
}

void cell_set_clear(cell_set *self)
{
    self->count = 0;
}

/* Whether the hint shows that a cell is not among the first `count`. It has no branch. */
static inline uint32_t is_unlisted(const uint16_t *cells, uint32_t count, uint32_t hint,
                                   uint16_t cell)
{
    return (hint >= count) | (cells[hint] != cell);
}

void cell_set_add(cell_set *self, uint32_t vertex, int32_t offset)
{
    const cell_table *table = self->table;
    const uint16_t cell = table->cell[vertex];
    uint16_t *index = &self->last_index[cell % CELL_HINTS];
    if (is_unlisted(self->cells, self->count, *index, cell)) {
        *index = (uint16_t)self->count++;
        self->cells[*index] = cell;
        self->rows[*index] = cell_row(table, cell);
        self->offsets[*index] = UINT8_MAX;
    }
    uint8_t *least = &self->offsets[*index];
    *least = (uint8_t)MIN(*least, length_taking(self->top_speed, offset) >> table->shift);
}

void cell_set_take(cell_set *self, const point_set *points)
{
    /* Points come nearest first, so a cell's first has its least offset. Which are first cannot be
     * predicted, so each is written to the end of the list, and counted in only if it is. */
    const cell_table table = *self->table;
    const waypoint *next = points->points.items, *end = next + points->count;
    uint16_t *cells = self->cells;
    uint8_t *offsets = self->offsets;
    const int32_t top_speed = self->top_speed;
    uint32_t count = 0;
    for (; next < end; next++) {
        const uint16_t cell = table.cell[next->vertex];
        uint16_t *index = &self->last_index[cell % CELL_HINTS];
        const uint32_t hint = *index, is_new = is_unlisted(cells, count, hint, cell);
        cells[count] = cell;
        offsets[count] =
            (uint8_t)MIN(length_taking(top_speed, next->distance) >> table.shift, UINT8_MAX);
        *index = (uint16_t)(hint ^ ((hint ^ count) & (0U - is_new)));
        count += is_new;
    }
    self->count = count;
    for (uint32_t k = 0; k < count; k++)
        self->rows[k] = cell_row(&table, cells[k]);
}

uint8_t *cell_row_new(const karri_allocator *memory, const cell_table *cells)
{
    return memory_zeroed(memory, cells->cell_count, 1);
}

static offset_rows rows_of(const cell_set *self, bool with_offsets)
{
    return (offset_rows){self->rows, with_offsets ? self->offsets : NULL, self->count};
}

const uint8_t *cell_set_merge(cell_set *self, bool with_offsets, uint8_t *room)
{
    const offset_rows given = rows_of(self, with_offsets);
    if (self->count == 1 && (!with_offsets || self->offsets[0] == 0))
        return self->rows[0];
    self->kernels->scans.merge_bounds(room, &given, 0, self->table->cell_count);
    return room;
}

void cell_set_merge_regions(cell_set *self, const uint32_t *regions, uint32_t count, uint8_t *room)
{
    const offset_rows given = rows_of(self, true);
    for (uint32_t k = 0; k < count; k++)
        self->kernels->scans.merge_bounds(room, &given, regions[k] * REGION_BYTES,
                                          (regions[k] + 1) * REGION_BYTES);
}

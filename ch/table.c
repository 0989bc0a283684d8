/* The table is filled a tile at a time. The targets' labels are merged into a hub matrix, and a row
 * is then one pass over a source's label. */
#include "ch/table.h"

#include "simd/kernels.h"

#include <string.h>

enum { TILE_ROWS = 2048, TILE_COLUMNS = HUB_BLOCK_LANES };

bool table_maker_init(table_maker *out, const karri_allocator *memory, uint32_t vertex_count)
{
    *out = (table_maker){.rows = kernels_choose(cpu_has_avx2()).rows};
    return hub_matrix_init(&out->targets, memory, vertex_count + 1);
}

void table_maker_free(table_maker *self)
{
    memory_release(self->targets.memory, self->sources.items);
    hub_matrix_free(&self->targets);
    *self = (table_maker){0};
}

static table_side part_of(table_side whole, size_t first, size_t most)
{
    return (table_side){&whole.nodes[first], whole.vertex_of, MIN(whole.count - first, most)};
}

static bool label_sources(table_maker *self, ch_query *query, table_side from, uint32_t *lengths)
{
    self->sources.count = 0;
    for (size_t k = 0; k < from.count; k++) {
        const label own = ch_label(query, FORWARD, from.vertex_of[from.nodes[k]]);
        if (!ARRAY_RESERVE(self->targets.memory, self->sources, self->sources.count + own.count))
            return false;
        memcpy(&self->sources.items[self->sources.count], own.entries,
               own.count * sizeof *own.entries);
        self->sources.count += lengths[k] = own.count;
    }
    return true;
}

static bool label_targets(table_maker *self, ch_query *query, table_side to)
{
    hub_matrix_start(&self->targets, (uint32_t)to.count);
    for (size_t k = 0; k < to.count; k++)
        if (!hub_matrix_add(&self->targets, ch_label(query, BACKWARD, to.vertex_of[to.nodes[k]])))
            return false;
    return true;
}

static bool fill_rows(table_maker *self, ch_query *query, table_side from, table_side to,
                      karri_time *out)
{
    uint32_t lengths[TILE_ROWS];
    if (!label_sources(self, query, from, lengths))
        return false;
    for (size_t left = 0; left < to.count; left += TILE_COLUMNS) {
        const table_side columns = part_of(to, left, TILE_COLUMNS);
        if (!label_targets(self, query, columns))
            return false;
        const label_entry *source = self->sources.items;
        for (size_t k = 0; k < from.count; source += lengths[k++]) {
            int32_t row[TILE_COLUMNS];
            hub_matrix_distances(&self->targets, &self->rows, (label){source, lengths[k]}, row);
            karri_time *times = &out[k * to.count + left];
            for (size_t t = 0; t < columns.count; t++)
                times[t] = row[t] < UNREACHED ? row[t] : KARRI_NEVER;
        }
    }
    return true;
}

bool table_fill(table_maker *self, ch_query *query, table_side from, table_side to, karri_time *out)
{
    for (size_t top = 0; top < from.count && to.count > 0; top += TILE_ROWS)
        if (!fill_rows(self, query, part_of(from, top, TILE_ROWS), to, &out[top * to.count]))
            return false;
    return true;
}

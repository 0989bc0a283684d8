/* Merging labels into rows of 32 bits. One table finds a hub's row, so one block is open at a time.
 */
#include "ch/hub_matrix.h"

#include "ch/base/invariant.h"

#include <string.h>

bool hub_matrix_init(hub_matrix *self, const karri_allocator *memory, uint32_t hub_count)
{
    *self = (hub_matrix){.memory = memory};
    self->start = memory_zeroed(memory, hub_count, sizeof *self->start);
    return self->start != NULL;
}

void hub_matrix_free(hub_matrix *self)
{
    memory_release(self->memory, self->start);
    memory_release(self->memory, self->blocks.items);
    memory_release(self->memory, self->hubs.items);
    memory_release(self->memory, self->values.items);
}

static void close_block(hub_matrix *self)
{
    if (self->blocks.count == 0)
        return;
    const hub_block block = self->blocks.items[self->open];
    for (uint32_t k = 0; k < block.hub_count; k++)
        self->start[self->hubs.items[block.first_hub + k]] = 0;
}

static void open_block(hub_matrix *self, uint32_t index)
{
    self->open = index;
    const hub_block block = self->blocks.items[index];
    for (uint32_t k = 0; k < block.hub_count; k++)
        self->start[self->hubs.items[block.first_hub + k]] = (k + 1) * block.lanes;
}

static void clear_row(int32_t *row, uint32_t lanes)
{
    static const int32_t unreached[VECTOR_LANES] = {UNREACHED, UNREACHED, UNREACHED, UNREACHED,
                                                    UNREACHED, UNREACHED, UNREACHED, UNREACHED};
    for (uint32_t l = 0; l < lanes; l += VECTOR_LANES)
        memcpy(&row[l], unreached, sizeof unreached);
}

static bool add_block(hub_matrix *self)
{
    const uint32_t lanes = padded_lanes(MIN(self->place_count - self->added, HUB_BLOCK_LANES));
    if (!ARRAY_RESERVE(self->memory, self->blocks, self->blocks.count + 1) ||
        !ARRAY_RESERVE(self->memory, self->hubs, 1) ||
        !ARRAY_RESERVE(self->memory, self->values, self->values.count + lanes))
        return false;
    close_block(self);
    self->open = (uint32_t)self->blocks.count++;
    self->blocks.items[self->open] =
        (hub_block){self->added, lanes, (uint32_t)self->hubs.count, 0, self->values.count};
    clear_row(&self->values.items[self->values.count], lanes);
    self->values.count += lanes;
    return true;
}

static void scatter(hub_matrix *self, hub_block *block, uint32_t lane, label place)
{
    const uint32_t lanes = block->lanes;
    uint32_t *start = self->start;
    uint32_t *hubs = &self->hubs.items[block->first_hub], rows = block->hub_count;
    int32_t *values = &self->values.items[block->first_value];
    for (const label_entry *entry = place.entries, *end = entry + place.count; entry < end;
         entry++) {
        uint32_t row = start[entry->hub];
        if (row == 0) {
            hubs[rows++] = entry->hub;
            row = rows * lanes;
            start[entry->hub] = row;
            clear_row(&values[row], lanes);
        }
        (values + lane)[row] = entry->distance;
    }
    block->hub_count = rows;
    self->hubs.count = block->first_hub + rows;
    self->values.count = block->first_value + (size_t)(rows + 1) * lanes;
}

void hub_matrix_start(hub_matrix *self, uint32_t place_count)
{
    close_block(self);
    self->blocks.count = self->hubs.count = self->values.count = 0;
    self->place_count = place_count;
    self->added = 0;
}

bool hub_matrix_add(hub_matrix *self, label place)
{
    INVARIANT(self->added < self->place_count);
    if (self->added % HUB_BLOCK_LANES == 0 && !add_block(self))
        return false;
    hub_block *block = &self->blocks.items[self->open];
    if (!ARRAY_RESERVE(self->memory, self->hubs, self->hubs.count + place.count) ||
        !ARRAY_RESERVE(self->memory, self->values,
                       self->values.count + (size_t)place.count * block->lanes))
        return false;
    scatter(self, block, self->added++ % HUB_BLOCK_LANES, place);
    return true;
}

bool hub_matrix_fill(hub_matrix *self, const label *places, uint32_t count)
{
    hub_matrix_start(self, count);
    for (uint32_t k = 0; k < count; k++)
        if (!hub_matrix_add(self, places[k]))
            return false;
    return true;
}

void hub_matrix_distances(hub_matrix *self, const row_kernels *rows, label other, int32_t *out)
{
    INVARIANT(self->added == self->place_count);
    for (uint32_t index = 0; index < self->blocks.count; index++) {
        if (index != self->open) {
            close_block(self);
            open_block(self, index);
        }
        /* A label starts with low hubs, which are rarely shared. */
        uint32_t skip = 0;
        while (skip < other.count && self->start[other.entries[skip].hub] == 0)
            skip++;
        const hub_block *block = &self->blocks.items[index];
        const hub_rows view = {self->start, &self->values.items[block->first_value], block->lanes};
        rows->merge_label(&out[block->first_lane], &other.entries[skip], other.count - skip, &view);
    }
}

label hub_matrix_collapse(const hub_matrix *self, const row_kernels *rows, const int32_t *offsets,
                          label_entry *room)
{
    for (size_t b = 0; b < self->blocks.count; b++) {
        const hub_block block = self->blocks.items[b];
        const int32_t *row = &self->values.items[block.first_value];
        for (uint32_t k = block.first_hub; k < block.first_hub + block.hub_count; k++) {
            row += block.lanes;
            room[k] = (label_entry){self->hubs.items[k],
                                    rows->least_sum(row, &offsets[block.first_lane], block.lanes)};
        }
    }
    return (label){room, (uint32_t)self->hubs.count};
}

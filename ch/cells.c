/* A cell's label is the merge of its vertices' labels, and the table is the distances among those
 * labels, a strip of columns at a time. */
#include "ch/cells.h"

#include "ch/hub_matrix.h"
#include "ch/partition.h"
#include "simd/kernels.h"

#include <math.h>

enum {
    STRIP = CELLS_ALIGNMENT,
    MOST_CELLS = 13312,
    LARGE_CELL = 20, /* vertices */
    MOST_SHIFT = 16,
    LONG_TRIP = 2700 * KARRI_SECOND
};

typedef struct table_builder {
    const karri_allocator *memory;
    cell_table *table;
    graph members;       /* from each cell to its vertices */
    uint32_t *entry_of;  /* each hub, plus one, in the label being merged */
    label_entry *member; /* room for one vertex's label */
    ARRAY(label_entry) entries[2];
    label *labels[2]; /* of each cell */
    hub_matrix strip;
    row_kernels rows;
} table_builder;

/* More cells give tighter bounds, but longer rows to read for each request and a larger table. */
static uint32_t choose_cell_count(uint32_t vertices)
{
    const uint32_t wanted = MAX((uint32_t)(20 * sqrt(vertices)), vertices / LARGE_CELL);
    const uint32_t count = MIN(wanted, MIN(vertices / 3, MOST_CELLS));
    return MAX(count / CELLS_ALIGNMENT, 1) * CELLS_ALIGNMENT;
}

/* Vertices without arcs are left out: they reach nothing, so any bound holds for them. Cells are
 * numbered after the vertices, since a graph drops loops. */
static bool list_members(table_builder *self, const graph road[2])
{
    const uint32_t vertices = road[FORWARD].vertex_count;
    graph_edge *edges = memory_allocate(self->memory, vertices, sizeof *edges);
    if (!edges)
        return false;
    size_t count = 0;
    for (uint32_t v = 0; v < vertices; v++)
        if (has_arcs(road, v))
            edges[count++] = (graph_edge){vertices + self->table->cell[v], v, 0};
    bool listed = graph_build(&self->members, self->memory, vertices + self->table->cell_count,
                              edges, count, FORWARD);
    memory_release(self->memory, edges);
    return listed;
}

static bool merge_into_cell(table_builder *self, direction way, label member, size_t cell_start)
{
    if (!ARRAY_RESERVE(self->memory, self->entries[way], self->entries[way].count + member.count))
        return false;
    label_entry *merged = &self->entries[way].items[cell_start];
    for (uint32_t e = 0; e < member.count; e++) {
        const label_entry entry = member.entries[e];
        uint32_t *known = &self->entry_of[entry.hub];
        if (*known == 0)
            *known = (uint32_t)(++self->entries[way].count - cell_start);
        else if (merged[*known - 1].distance <= entry.distance)
            continue;
        merged[*known - 1] = entry;
    }
    return true;
}

static bool label_cells(table_builder *self, const hub_labels *labels, direction way)
{
    const uint32_t cells = self->table->cell_count;
    const uint32_t *first = &self->members.first[self->members.vertex_count - cells];
    self->labels[way] = memory_allocate(self->memory, cells, sizeof(label));
    if (!self->labels[way] || !ARRAY_RESERVE(self->memory, self->entries[way], 1))
        return false;
    for (uint32_t c = 0; c < cells; c++) {
        const size_t start = self->entries[way].count;
        for (uint32_t m = first[c]; m < first[c + 1]; m++)
            if (!merge_into_cell(self, way,
                                 label_unpack(label_of(labels, way, self->members.arcs[m].head),
                                              UNREACHED, self->member),
                                 start))
                return false;
        for (size_t e = start; e < self->entries[way].count; e++)
            self->entry_of[self->entries[way].items[e].hub] = 0;
        self->labels[way][c].count = (uint32_t)(self->entries[way].count - start);
    }
    const label_entry *next = self->entries[way].items;
    for (uint32_t c = 0; c < cells; next += self->labels[way][c++].count)
        self->labels[way][c].entries = next;
    return true;
}

/* Bounds matter nearby. So the unit is the finest at which a byte holds the mean distance or, where
 * that is longer than most trips, half of it. */
static bool choose_shift(table_builder *self)
{
    const size_t step = self->table->cell_count / STRIP;
    label sample[STRIP];
    for (size_t k = 0; k < STRIP; k++)
        sample[k] = self->labels[BACKWARD][k * step];
    if (!hub_matrix_fill(&self->strip, sample, STRIP))
        return false;
    int64_t sum = 0, count = 0;
    for (size_t k = 0; k < STRIP; k++) {
        int32_t row[STRIP];
        hub_matrix_distances(&self->strip, &self->rows, self->labels[FORWARD][k * step], row);
        for (size_t l = 0; l < STRIP; l++) {
            sum += row[l] < UNREACHED ? row[l] : 0;
            count += row[l] < UNREACHED;
        }
    }
    const int64_t mean = sum / MAX(count, 1), range = clamp(LONG_TRIP, mean / 2, mean);
    while (self->table->shift < MOST_SHIFT && UINT8_MAX << self->table->shift < range)
        self->table->shift++;
    return true;
}

static bool fill_table(table_builder *self)
{
    const size_t cells = self->table->cell_count;
    const uint32_t shift = self->table->shift;
    for (size_t target = 0; target < cells; target += STRIP) {
        if (!hub_matrix_fill(&self->strip, &self->labels[BACKWARD][target], STRIP))
            return false;
        for (size_t source = 0; source < cells; source++) {
            int32_t row[STRIP];
            hub_matrix_distances(&self->strip, &self->rows, self->labels[FORWARD][source], row);
            uint8_t *bounds = &self->table->bounds[source * cells + target];
            for (size_t t = 0; t < STRIP; t++)
                bounds[t] = (uint8_t)MIN(row[t] >> shift, UINT8_MAX);
        }
    }
    /* A vertex with only a loop has no arcs, yet is at distance 0 from itself. */
    for (size_t c = 0; c < cells; c++)
        self->table->bounds[c * cells + c] = 0;
    cells_make_symmetric(self->table);
    return true;
}

/* Copies a square of the table, turned over its diagonal. */
static void read_mirrored(uint8_t out[STRIP][STRIP], const uint8_t *square, size_t cells)
{
    for (size_t a = 0; a < STRIP; a++)
        for (size_t b = 0; b < STRIP; b++)
            out[b][a] = square[a * cells + b];
}

/* A square at a time, so that the table is read and written in whole cache lines. */
void cells_make_symmetric(cell_table *self)
{
    const size_t cells = self->cell_count;
    for (size_t top = 0; top < cells; top += STRIP) {
        for (size_t left = 0; left < cells; left += STRIP) {
            uint8_t mirror[STRIP][STRIP], *square = &self->bounds[top * cells + left];
            read_mirrored(mirror, &self->bounds[left * cells + top], cells);
            for (size_t a = 0; a < STRIP; a++, square += cells)
                for (size_t b = 0; b < STRIP; b++)
                    square[b] = MIN(square[b], mirror[a][b]);
        }
    }
}

bool cells_build(cell_table *out, const karri_allocator *memory, const graph road[2],
                 const hub_labels *labels)
{
    const uint32_t vertices = road[FORWARD].vertex_count;
    const uint32_t cells = choose_cell_count(count_connected(road));
    *out = (cell_table){.cell_count = cells};
    out->cell = memory_allocate(memory, vertices, sizeof *out->cell);
    out->bounds = memory_allocate(memory, cells, cells);

    table_builder self = {
        .memory = memory, .table = out, .rows = kernels_choose(cpu_has_avx2()).rows};
    self.entry_of = memory_zeroed(memory, labels->code_count, sizeof *self.entry_of);
    self.member = memory_allocate(memory, labels->longest, sizeof *self.member);
    bool built = hub_matrix_init(&self.strip, memory, labels->code_count) && self.entry_of &&
                 self.member && out->cell && out->bounds &&
                 partition_graph(out->cell, memory, road, cells) && list_members(&self, road) &&
                 label_cells(&self, labels, FORWARD) && label_cells(&self, labels, BACKWARD) &&
                 choose_shift(&self) && fill_table(&self);

    hub_matrix_free(&self.strip);
    graph_free(&self.members, memory);
    memory_release(memory, self.entry_of);
    memory_release(memory, self.member);
    for (int way = FORWARD; way <= BACKWARD; way++) {
        memory_release(memory, self.entries[way].items);
        memory_release(memory, self.labels[way]);
    }
    return built;
}

void cells_free(cell_table *self, const karri_allocator *memory)
{
    memory_release(memory, self->cell);
    memory_release(memory, self->bounds);
    *self = (cell_table){0};
}

/* A cell's label is the merge of its vertices' labels, and the table is the distances among those
 * labels, a strip of columns at a time. */
#include "ch/cells.h"

#include "ch/hub_matrix.h"
#include "ch/partition.h"
#include "simd/kernels.h"

#include <math.h>
#include <string.h>

enum {
    STRIP = CELLS_ALIGNMENT,
    MOST_CELLS = 13312,
    LARGE_CELL = 20,    /* vertices */
    USUAL_ENTRIES = 96, /* in a cell's label */
    MOST_SHIFT = 16,
    LONG_TRIP = 2700 * KARRI_SECOND
};

/* The labels of all cells in one direction. */
typedef struct cell_labels {
    uint32_t *entry_of;  /* each hub, plus one, in the label being merged */
    label_entry *member; /* room for one vertex's label */
    ARRAY(label_entry) entries;
    label *of_cell;
    bool made;
    char apart[CACHE_LINE]; /* from the other direction's thread */
} cell_labels;

typedef struct table_worker {
    hub_matrix strip;
    bool failed;
} table_worker;

typedef struct table_builder {
    const karri_allocator *memory;
    const hub_labels *vertex_labels;
    cell_table *table;
    graph members; /* from each cell to its vertices */
    cell_labels labels[2];
    table_worker *each;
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

static bool merge_into_cell(cell_labels *self, const karri_allocator *memory, label member,
                            size_t cell_start)
{
    if (!ARRAY_RESERVE(memory, self->entries, self->entries.count + member.count))
        return false;
    label_entry *merged = &self->entries.items[cell_start];
    uint32_t count = (uint32_t)(self->entries.count - cell_start);
    for (uint32_t e = 0; e < member.count; e++) {
        const label_entry entry = member.entries[e];
        uint32_t *known = &self->entry_of[entry.hub];
        if (*known == 0) {
            merged[count] = entry;
            *known = ++count;
        }
        merged[*known - 1].distance = MIN(merged[*known - 1].distance, entry.distance);
    }
    self->entries.count = cell_start + count;
    return true;
}

static bool label_cells(table_builder *self, direction way)
{
    const hub_labels *labels = self->vertex_labels;
    const uint32_t cells = self->table->cell_count;
    const uint32_t *first = &self->members.first[self->members.vertex_count - cells];
    cell_labels *own = &self->labels[way];
    own->entry_of = memory_zeroed(self->memory, labels->code_count, sizeof *own->entry_of);
    own->member = memory_allocate(self->memory, labels->longest, sizeof *own->member);
    own->of_cell = memory_allocate(self->memory, cells, sizeof *own->of_cell);
    if (!own->entry_of || !own->member || !own->of_cell ||
        !ARRAY_RESERVE(self->memory, own->entries, (size_t)cells * USUAL_ENTRIES))
        return false;
    for (uint32_t c = 0; c < cells; c++) {
        const size_t start = own->entries.count;
        for (uint32_t m = first[c]; m < first[c + 1]; m++) {
            const packed_label member = label_of(labels, way, self->members.arcs[m].head);
            if (!merge_into_cell(own, self->memory, label_unpack(member, UNREACHED, own->member),
                                 start))
                return false;
        }
        for (size_t e = start; e < own->entries.count; e++)
            own->entry_of[own->entries.items[e].hub] = 0;
        own->of_cell[c].count = (uint32_t)(own->entries.count - start);
    }
    const label_entry *next = own->entries.items;
    for (uint32_t c = 0; c < cells; next += own->of_cell[c++].count)
        own->of_cell[c].entries = next;
    return true;
}

static void label_one_way(void *context, uint32_t worker, size_t way)
{
    (void)worker;
    table_builder *self = context;
    self->labels[way].made = label_cells(self, (direction)way);
}

/* Bounds matter nearby. So the unit is the finest at which a byte holds the mean distance or, where
 * that is longer than most trips, half of it. */
static bool choose_shift(table_builder *self)
{
    const size_t step = self->table->cell_count / STRIP;
    hub_matrix *strip = &self->each[0].strip;
    label sample[STRIP];
    for (size_t k = 0; k < STRIP; k++)
        sample[k] = self->labels[BACKWARD].of_cell[k * step];
    if (!hub_matrix_fill(strip, sample, STRIP))
        return false;
    int64_t sum = 0, count = 0;
    for (size_t k = 0; k < STRIP; k++) {
        int32_t row[STRIP];
        hub_matrix_distances(strip, &self->rows, self->labels[FORWARD].of_cell[k * step], row);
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

static void fill_strip(void *context, uint32_t worker, size_t index)
{
    const table_builder *self = context;
    table_worker *own = &self->each[worker];
    const size_t cells = self->table->cell_count, target = index * STRIP;
    const uint32_t shift = self->table->shift;
    own->failed |= !hub_matrix_fill(&own->strip, &self->labels[BACKWARD].of_cell[target], STRIP);
    for (size_t source = 0; source < cells && !own->failed; source++) {
        int32_t row[STRIP];
        hub_matrix_distances(&own->strip, &self->rows, self->labels[FORWARD].of_cell[source], row);
        uint8_t *bounds = &self->table->bounds[source * cells + target];
        for (size_t t = 0; t < STRIP; t++)
            bounds[t] = (uint8_t)MIN(row[t] >> shift, UINT8_MAX);
    }
}

static bool fill_table(table_builder *self, const team *workers)
{
    const size_t cells = self->table->cell_count;
    team_for(workers, cells / STRIP, fill_strip, self);
    for (uint32_t worker = 0; worker < workers->size; worker++)
        if (self->each[worker].failed)
            return false;
    /* A vertex with only a loop has no arcs, yet is at distance 0 from itself. */
    for (size_t c = 0; c < cells; c++)
        self->table->bounds[c * cells + c] = 0;
    cells_make_symmetric(self->table, workers);
    return true;
}

enum { SQUARE = STRIP * STRIP };

static void interleave_halves(uint8_t *restrict out, const uint8_t *restrict in)
{
    for (size_t k = 0; k < SQUARE / 2; k++) {
        out[2 * k] = in[k];
        out[2 * k + 1] = in[SQUARE / 2 + k];
    }
}

/* Interleaving rotates the bits of each index by one, and compilers make vector code of it. As many
 * rounds as a row's number has bits swap rows and columns. */
static void transpose(uint8_t square[SQUARE])
{
    uint8_t other[SQUARE];
    for (size_t rotated = 1; rotated < STRIP; rotated *= 4) {
        interleave_halves(other, square);
        interleave_halves(square, other);
    }
}

static void lower_both(uint8_t *restrict a, uint8_t *restrict b)
{
    for (size_t k = 0; k < STRIP; k++)
        a[k] = b[k] = MIN(a[k], b[k]);
}

/* The squares of a strip of rows from the diagonal on, each with its mirror image. */
static void mirror_strip(void *context, uint32_t worker, size_t index)
{
    (void)worker;
    const cell_table *self = context;
    const size_t cells = self->cell_count, top = index * STRIP;
    for (size_t left = top; left < cells; left += STRIP) {
        uint8_t square[SQUARE], *mirror = &self->bounds[left * cells + top];
        for (size_t row = 0; row < STRIP; row++)
            memcpy(&square[row * STRIP], &mirror[row * cells], STRIP);
        transpose(square);
        for (size_t row = 0; row < STRIP; row++)
            lower_both(&square[row * STRIP], &self->bounds[(top + row) * cells + left]);
        transpose(square);
        for (size_t row = 0; row < STRIP; row++)
            memcpy(&mirror[row * cells], &square[row * STRIP], STRIP);
    }
}

void cells_make_symmetric(cell_table *self, const team *workers)
{
    team_for(workers, self->cell_count / STRIP, mirror_strip, self);
}

static bool measure_cells(table_builder *self, const team *workers)
{
    for (uint32_t worker = 0; worker < workers->size; worker++)
        if (!hub_matrix_init(&self->each[worker].strip, self->memory,
                             self->vertex_labels->code_count))
            return false;
    team_for(workers, 2, label_one_way, self);
    return self->labels[FORWARD].made && self->labels[BACKWARD].made && choose_shift(self) &&
           fill_table(self, workers);
}

bool cells_build(cell_table *out, const team *workers, const graph road[2],
                 const hub_labels *labels)
{
    const karri_allocator *memory = workers->memory;
    const uint32_t cells = choose_cell_count(count_connected(road));
    *out = (cell_table){.cell_count = cells};
    out->cell = memory_allocate(memory, road[FORWARD].vertex_count, sizeof *out->cell);
    out->bounds = memory_allocate(memory, cells, cells);

    table_builder self = {.memory = memory,
                          .vertex_labels = labels,
                          .table = out,
                          .each = memory_zeroed(memory, workers->size, sizeof *self.each),
                          .rows = kernels_choose(cpu_has_avx2()).rows};
    const bool built = self.each && out->cell && out->bounds &&
                       partition_graph(out->cell, memory, road, cells) &&
                       list_members(&self, road) && measure_cells(&self, workers);

    for (uint32_t worker = 0; self.each && worker < workers->size; worker++)
        hub_matrix_free(&self.each[worker].strip);
    memory_release(memory, self.each);
    graph_free(&self.members, memory);
    for (cell_labels *own = self.labels; own < self.labels + 2; own++) {
        memory_release(memory, own->entry_of);
        memory_release(memory, own->member);
        memory_release(memory, own->entries.items);
        memory_release(memory, own->of_cell);
    }
    return built;
}

void cells_free(cell_table *self, const karri_allocator *memory)
{
    memory_release(memory, self->cell);
    memory_release(memory, self->bounds);
    *self = (cell_table){0};
}

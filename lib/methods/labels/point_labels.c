#include "lib/methods/labels/point_labels.h"

/* How many points ahead a label starts loading. Half-way there, the lookups of its hubs do. */
enum { LANES_AHEAD = 6 };

bool point_labels_init(point_labels *self, const karri_allocator *memory, const karri_ch *ch,
                       const kernels *table)
{
    *self = (point_labels){.memory = memory, .ch = ch, .kernels = table};
    bool ready = true;
    for (int kind = 0; kind < ROW_KINDS; kind++)
        ready &= hub_matrix_init(&self->matrices[kind], memory, ch->network->node_count);
    return ready;
}

void point_labels_free(point_labels *self)
{
    const karri_allocator *memory = self->memory;
    for (int kind = 0; kind < ROW_KINDS; kind++) {
        hub_matrix_free(&self->matrices[kind]);
        memory_release(memory, self->rows[kind].items);
    }
    memory_release(memory, self->collapsed.items);
    memory_release(memory, self->shared.items);
}

static const point_set *points_of(const point_labels *self, row_kind kind)
{
    return kind == TO_PICKUPS || kind == FROM_PICKUPS ? self->pickups : self->dropoffs;
}

/* Which label of the other vertex a row reads. The points give the opposite one. */
static direction way_of(row_kind kind)
{
    return kind == TO_PICKUPS || kind == TO_DROPOFFS ? FORWARD : BACKWARD;
}

static label point_label(const point_labels *self, row_kind kind, uint32_t lane)
{
    return label_of(&self->ch->labels, opposite(way_of(kind)),
                    points_of(self, kind)->points.items[lane].vertex);
}

void point_labels_prefetch_place(const point_labels *self, row_kind kind, uint32_t vertex)
{
    PREFETCH(&self->ch->labels.first[way_of(kind)][vertex]);
}

void point_labels_prefetch(const point_labels *self, row_kind kind, uint32_t vertex)
{
    prefetch_label(label_of(&self->ch->labels, way_of(kind), vertex));
}

static bool fill_matrix(point_labels *self, row_kind kind)
{
    const point_set *points = points_of(self, kind);
    hub_matrix_start(&self->matrices[kind], points->count);
    for (uint32_t lane = 0; lane < points->count; lane++) {
        if (lane + LANES_AHEAD < points->count)
            prefetch_label(point_label(self, kind, lane + LANES_AHEAD));
        if (lane + LANES_AHEAD / 2 < points->count)
            hub_matrix_prefetch(&self->matrices[kind],
                                point_label(self, kind, lane + LANES_AHEAD / 2));
        if (!hub_matrix_add(&self->matrices[kind], point_label(self, kind, lane)))
            return false;
    }
    return ARRAY_RESERVE(self->memory, self->rows[kind], points->lanes);
}

static bool fill(point_labels *self, row_kind kind)
{
    if (!self->filled[kind] && !(self->filled[kind] = fill_matrix(self, kind)))
        self->out_of_memory = true;
    return self->filled[kind];
}

static void prefetch_points(const point_labels *self)
{
    for (row_kind kind = 0; kind < ROW_KINDS; kind++) {
        const point_set *points = points_of(self, kind);
        const uint32_t *first = self->ch->labels.first[opposite(way_of(kind))];
        for (uint32_t lane = 0; lane < points->count; lane++)
            PREFETCH(&first[points->points.items[lane].vertex]);
    }
    for (row_kind kind = 0; kind < ROW_KINDS; kind++)
        for (uint32_t lane = 0; lane < MIN(points_of(self, kind)->count, LANES_AHEAD); lane++)
            prefetch_label(point_label(self, kind, lane));
    for (row_kind kind = 0; kind < ROW_KINDS; kind++)
        for (uint32_t lane = 0; lane < MIN(points_of(self, kind)->count, LANES_AHEAD / 2); lane++)
            hub_matrix_prefetch(&self->matrices[kind], point_label(self, kind, lane));
}

const int32_t *point_labels_row(point_labels *self, row_kind kind, uint32_t vertex)
{
    if (!fill(self, kind))
        return NULL;
    const label other = label_of(&self->ch->labels, way_of(kind), vertex);
    hub_matrix_distances(&self->matrices[kind], &self->kernels->rows, other,
                         self->rows[kind].items);
    self->entries_scanned += other.count;
    return self->rows[kind].items;
}

/* Lists the hubs that dropoffs share with pickups, and each one's row of distances to dropoffs. */
static bool list_shared_hubs(point_labels *self)
{
    const hub_matrix *dropoffs = &self->matrices[TO_DROPOFFS];
    if (!ARRAY_RESERVE(self->memory, self->collapsed, dropoffs->hubs.count) ||
        !ARRAY_RESERVE(self->memory, self->shared, dropoffs->hubs.count))
        return false;
    size_t count = 0;
    for (size_t b = 0; b < dropoffs->blocks.count; b++) {
        const hub_block *block = &dropoffs->blocks.items[b];
        for (uint32_t k = 0; k < block->hub_count; k++) {
            const uint32_t hub = dropoffs->hubs.items[block->first_hub + k];
            self->collapsed.items[count].hub = hub;
            self->shared.items[count] = (shared_hub){hub_block_row(dropoffs, block, k), block};
            count += hub_matrix_may_have(&self->matrices[FROM_PICKUPS], hub);
        }
    }
    self->collapsed.count = count;
    return true;
}

/* Collapses the dropoffs into one label, each counted with an offset, and measures from every
 * pickup to that. */
static void measure_onward(point_labels *self, const int32_t *offsets, int32_t *out)
{
    const row_kernels *rows = &self->kernels->rows;
    const label collapsed = {self->collapsed.items, (uint32_t)self->collapsed.count};
    for (uint32_t k = 0; k < collapsed.count; k++) {
        const shared_hub hub = self->shared.items[k];
        self->collapsed.items[k].distance =
            rows->least_sum(hub.row, &offsets[hub.block->first_lane], hub.block->lanes);
    }
    hub_matrix_distances(&self->matrices[FROM_PICKUPS], rows, collapsed, out);
}

bool point_labels_begin(point_labels *self, const point_set *pickups, const point_set *dropoffs,
                        onward_rows onward)
{
    self->pickups = pickups;
    self->dropoffs = dropoffs;
    self->out_of_memory = false;
    for (int kind = 0; kind < ROW_KINDS; kind++)
        self->filled[kind] = false;
    prefetch_points(self);
    if (!fill(self, TO_DROPOFFS) || !fill(self, FROM_PICKUPS) || !fill(self, TO_PICKUPS) ||
        !list_shared_hubs(self))
        return false;
    measure_onward(self, onward.zeros, onward.drive);
    measure_onward(self, dropoffs->walks.items, onward.reach);
    measure_onward(self, onward.weighted_walks, onward.weighted);
    return true;
}

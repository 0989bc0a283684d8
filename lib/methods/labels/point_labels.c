#include "lib/methods/labels/point_labels.h"

#include "ch/base/invariant.h"

/* Extending a matrix visits every point again, so its first depth is generous: a vehicle's way to
 * the pickups is mostly within FIRST_DEPTH, and any other within BEYOND_TRIP of the trip's length.
 */
enum {
    LONGEST_DEPTH = PACKED_FAR - 1,
    FIRST_DEPTH = 1200 * KARRI_SECOND,
    BEYOND_TRIP = 450 * KARRI_SECOND
};

/* The order in which the matrices are filled, and in which their labels are listed. The last is
 * often not needed. */
static const row_kind filling_order[ROW_KINDS] = {TO_PICKUPS, TO_DROPOFFS, FROM_PICKUPS,
                                                  FROM_DROPOFFS};

bool point_labels_init(point_labels *self, const karri_allocator *memory, const karri_ch *ch,
                       const kernels *table)
{
    *self = (point_labels){.memory = memory, .ch = ch, .kernels = table};
    bool ready = true;
    for (int kind = 0; kind < ROW_KINDS; kind++)
        ready &= packed_matrix_init(&self->merged[kind].packed, memory, &ch->labels);
    return ready && ARRAY_RESERVE(memory, self->unpacked, ch->labels.longest);
}

void point_labels_free(point_labels *self)
{
    for (int kind = 0; kind < ROW_KINDS; kind++) {
        packed_matrix_free(&self->merged[kind].packed);
        hub_matrix_free(&self->merged[kind].wide);
        memory_release(self->memory, self->merged[kind].row.items);
    }
    memory_release(self->memory, self->places.items);
    memory_release(self->memory, self->unpacked.items);
    memory_release(self->memory, self->shared_hubs.items);
    memory_release(self->memory, self->offsets.items);
    memory_release(self->memory, self->collapsed.items);
}

static const point_set *points_of(const point_labels *self, row_kind kind)
{
    return kind == TO_PICKUPS || kind == FROM_PICKUPS ? self->pickups : self->dropoffs;
}

/* Finds the labels for the kinds of row from `first` up to `end` in the filling order. They are one
 * list, so that filling one matrix starts loading the labels of the next. */
static void list_places(point_labels *self, int first, int end)
{
    label_words *next = self->merged[filling_order[first]].places;
    for (int k = first; k < end; k++) {
        const row_kind kind = filling_order[k];
        const point_set *set = points_of(self, kind);
        const hub_labels labels = self->ch->labels;
        const direction way = opposite(label_way(kind));
        for (const waypoint *each = set->points.items, *last = each + set->count; each < last;
             each++)
            *next++ = label_words_of(&labels, way, each->vertex);
    }
    const label_words last = next[-1];
    for (int k = 0; k < PLACES_AHEAD; k++)
        next[k] = last;
    for (int k = 0; k < PLACES_AHEAD; k++)
        prefetch_label(self->merged[filling_order[first]].places[k]);
}

/* Gives each kind of row its part of that list, and its room. */
static bool lay_out(point_labels *self)
{
    const size_t count = 2 * ((size_t)self->pickups->count + self->dropoffs->count);
    if (!ARRAY_RESERVE(self->memory, self->places, count + PLACES_AHEAD))
        return false;
    label_words *next = self->places.items;
    for (int k = 0; k < ROW_KINDS; k++) {
        const point_set *points = points_of(self, filling_order[k]);
        merged_points *merged = &self->merged[filling_order[k]];
        merged->form = NOT_MERGED;
        merged->places = next;
        next += points->count;
        if (!ARRAY_RESERVE(self->memory, merged->row, points->lanes))
            return false;
    }
    list_places(self, 0, ROW_KINDS - 1);
    return true;
}

static bool merge_wide(point_labels *self, row_kind kind)
{
    merged_points *merged = &self->merged[kind];
    if (merged->form == MERGED_WIDE)
        return true;
    if (!merged->wide.start &&
        !hub_matrix_init(&merged->wide, self->memory, self->ch->labels.code_count))
        return false;
    const uint32_t count = points_of(self, kind)->count;
    hub_matrix_start(&merged->wide, count);
    for (uint32_t lane = 0; lane < count; lane++)
        if (!hub_matrix_add(&merged->wide, label_unpack(label_open(merged->places[lane]), UNREACHED,
                                                        self->unpacked.items)))
            return false;
    merged->form = MERGED_WIDE;
    return true;
}

/* Has the points' labels merged up to a depth at least: in 16 bits, unless they are too many. */
static bool merge(point_labels *self, row_kind kind, uint32_t depth)
{
    merged_points *merged = &self->merged[kind];
    depth = MIN(depth, LONGEST_DEPTH);
    karri_status status = KARRI_OK;
    if (merged->form == NOT_MERGED) {
        if (kind == FROM_DROPOFFS)
            list_places(self, ROW_KINDS - 1, ROW_KINDS);
        status = packed_matrix_fill(&merged->packed, merged->places, points_of(self, kind)->count,
                                    depth);
    } else if (merged->form == MERGED_PACKED && merged->packed.depth < depth) {
        status = packed_matrix_extend(&merged->packed, merged->places, depth);
    } else {
        return true;
    }
    merged->form = status == KARRI_OK ? MERGED_PACKED : NOT_MERGED;
    return status == KARRI_OK || (status == KARRI_ERR_LIMIT && merge_wide(self, kind));
}

/* Returns a distance that no lane within the limit is above, or PACKED_FAR. */
static uint32_t measure_packed(const point_labels *self, row_kind kind, const packed_label *other,
                               uint32_t limit, int32_t *out)
{
    const packed_rows rows = packed_matrix_rows(&self->merged[kind].packed);
    const uint32_t largest =
        self->kernels->packed.merge_label(out, other, &rows, MIN(limit, LONGEST_DEPTH));
    return MIN(largest, limit);
}

static bool measure_wide(point_labels *self, row_kind kind, const packed_label *other,
                         int32_t limit)
{
    merged_points *merged = &self->merged[kind];
    if (!merge_wide(self, kind))
        return false;
    int32_t *row = merged->row.items;
    hub_matrix_distances(&merged->wide, &self->kernels->rows,
                         label_unpack(*other, limit, self->unpacked.items), row);
    for (uint32_t lane = 0; lane < merged->wide.place_count; lane++)
        row[lane] = row[lane] <= limit ? row[lane] : UNREACHED;
    return true;
}

/* Measures with the depth that the matrix has, and again with more if the row shows a need for it.
 * A depth at least doubles. */
static bool measure_row(point_labels *self, row_kind kind, const packed_label *other,
                        uint32_t limit)
{
    merged_points *merged = &self->merged[kind];
    if (merged->form == NOT_MERGED && !merge(self, kind, self->trip_depth + BEYOND_TRIP))
        return false;
    while (merged->form == MERGED_PACKED) {
        const uint32_t needed = measure_packed(self, kind, other, limit, merged->row.items);
        const uint32_t depth = merged->packed.depth;
        if (needed <= depth)
            return true;
        if (depth == LONGEST_DEPTH)
            break;
        if (!merge(self, kind, MAX(needed, 2 * depth)))
            return false;
    }
    return measure_wide(self, kind, other, (int32_t)limit);
}

const int32_t *point_labels_row(point_labels *self, row_kind kind, uint32_t vertex, int32_t limit)
{
    INVARIANT(limit >= 0 && limit <= UNREACHED);
    const label_words words = label_words_of(&self->ch->labels, label_way(kind), vertex);
    const packed_label other = label_open(words);
    self->entries_scanned += (uint64_t)(words.end - words.first);
    if (measure_row(self, kind, &other, (uint32_t)limit))
        return self->merged[kind].row.items;
    self->out_of_memory = true;
    return NULL;
}

/* An onward row is measured from the pickups to one label, into which all dropoffs are collapsed,
 * each counted with its offset. */
typedef struct onward_task {
    const int32_t *offsets[OFFSET_ROWS];
    int32_t *out[OFFSET_ROWS];
} onward_task;

static bool reserve_onward(point_labels *self)
{
    const size_t hubs = self->merged[TO_DROPOFFS].packed.hubs.count;
    return ARRAY_RESERVE(self->memory, self->shared_hubs, hubs + 1) &&
           ARRAY_RESERVE(self->memory, self->collapsed, OFFSET_ROWS * hubs + 1) &&
           ARRAY_EXTEND(self->memory, self->offsets,
                        (size_t)OFFSET_ROWS * packed_lanes(self->dropoffs->count));
}

/* Returns the largest lane, or PACKED_FAR. */
static uint32_t measure_onward_packed(point_labels *self, const onward_task *task)
{
    static const packed_entry no_entries[PACKED_BATCH] = {PACKED_FILLER, PACKED_FILLER,
                                                          PACKED_FILLER, PACKED_FILLER};
    const packed_matrix *dropoffs = &self->merged[TO_DROPOFFS].packed;
    const size_t lanes = packed_lanes(dropoffs->count);
    uint16_t *offsets = self->offsets.items; /* in the padding, any will do */
    for (size_t l = 0, count = dropoffs->count; l < count; l++)
#pragma GCC unroll 3
        for (size_t k = 0; k < OFFSET_ROWS; k++)
            offsets[k * lanes + l] = pack_distance(task->offsets[k][l]);
    const uint32_t count = packed_matrix_shared_hubs(dropoffs, &self->merged[FROM_PICKUPS].packed,
                                                     self->shared_hubs.items);
    const packed_rows rows = packed_matrix_rows(dropoffs);
    self->kernels->packed.collapse_rows(self->collapsed.items, self->shared_hubs.items, count,
                                        &rows, self->offsets.items);
    uint32_t largest = 0;
    for (size_t k = 0; k < OFFSET_ROWS; k++) {
        const packed_label collapsed = {&self->collapsed.items[k * count], no_entries, count};
        const uint32_t own =
            measure_packed(self, FROM_PICKUPS, &collapsed, UNREACHED, task->out[k]);
        largest = MAX(largest, own);
    }
    return largest;
}

static bool measure_onward_wide(point_labels *self, const onward_task *task)
{
    const hub_matrix *dropoffs = &self->merged[TO_DROPOFFS].wide;
    if (!merge_wide(self, TO_DROPOFFS) || !merge_wide(self, FROM_PICKUPS) ||
        !ARRAY_RESERVE(self->memory, self->collapsed, dropoffs->hubs.count))
        return false;
    const row_kernels *rows = &self->kernels->rows;
    for (size_t k = 0; k < OFFSET_ROWS; k++)
        hub_matrix_distances(
            &self->merged[FROM_PICKUPS].wide, rows,
            hub_matrix_collapse(dropoffs, rows, task->offsets[k], self->collapsed.items),
            task->out[k]);
    return true;
}

/* As measure_row() does, for two matrices at once. */
static bool measure_onward(point_labels *self, const onward_task *task)
{
    for (;;) {
        if (!merge(self, TO_DROPOFFS, self->trip_depth) ||
            !merge(self, FROM_PICKUPS, self->trip_depth + BEYOND_TRIP) || !reserve_onward(self))
            return false;
        if (self->merged[TO_DROPOFFS].form == MERGED_WIDE ||
            self->merged[FROM_PICKUPS].form == MERGED_WIDE)
            break;
        const uint32_t needed = measure_onward_packed(self, task);
        if (needed <= self->trip_depth)
            return true;
        if (self->trip_depth == LONGEST_DEPTH)
            break;
        self->trip_depth = MIN(needed, LONGEST_DEPTH);
    }
    return measure_onward_wide(self, task);
}

/* A guess at the longest drive from a pickup to a dropoff. A wrong one only costs time. */
static uint32_t guess_trip_depth(const point_labels *self)
{
    enum { MARGIN = 300 * KARRI_SECOND };
    const cell_table *cells = &self->ch->cells;
    const waypoint *pickups = self->pickups->points.items, *dropoffs = self->dropoffs->points.items;
    const uint32_t least =
        (uint32_t)cell_row(cells, cells->cell[pickups->vertex])[cells->cell[dropoffs->vertex]]
        << cells->shift;
    const uint32_t walk = (uint32_t)pickups[self->pickups->count - 1].distance;
    return MIN(least + walk / 3 + MARGIN, LONGEST_DEPTH);
}

bool point_labels_begin(point_labels *self, const point_set *pickups, const point_set *dropoffs,
                        onward_rows onward)
{
    INVARIANT(pickups->count > 0 && dropoffs->count > 0);
    self->pickups = pickups;
    self->dropoffs = dropoffs;
    self->out_of_memory = false;
    self->trip_depth = guess_trip_depth(self);
    const onward_task task = {{onward.zeros, onward.walks, onward.weighted_walks},
                              {onward.drive, onward.rider_time, onward.weighted}};
    return lay_out(self) && merge(self, TO_PICKUPS, FIRST_DEPTH) && measure_onward(self, &task);
}

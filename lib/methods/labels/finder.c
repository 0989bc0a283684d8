#include "lib/methods/labels/finder.h"

#include "ch/base/sort.h"
#include "lib/methods/labels/method.h"

static bool bound_less(const bounded_leg *a, const bounded_leg *b)
{
    return a->bound < b->bound;
}
DEFINE_SORT(sort_by_bound, bounded_leg, bound_less)

void sort_bounded_legs(labels_finder *self)
{
    sort_by_bound(self->bounded.items, self->bounded.count);
}

void merge_pickup_row(labels_finder *self)
{
    if (self->has_pickup_row)
        return;
    cell_set_take(&self->cells, &self->owner->request.pickups);
    merge_cell_row(self, NEAR_PICKUPS, &self->cells, false);
    self->owner->kernels.scans.region_minima(self->nearest, self->cell_rows[NEAR_PICKUPS],
                                             self->owner->ch->cells.cell_count / REGION_BYTES);
    self->has_pickup_row = true;
}

void merge_dropoff_rows(labels_finder *self)
{
    if (self->has_dropoff_rows)
        return;
    merge_cell_row(self, NEAR_DROPOFFS, &self->dropoff_cells, false);
    merge_cell_row(self, TO_DESTINATION, &self->dropoff_cells, true);
    self->has_dropoff_rows = true;
}

static bool measure(void *finder)
{
    labels_finder *self = finder;
    const prepared_request *request = &self->owner->request;
    self->has_pickup_row = self->has_dropoff_rows = false;
    const int32_t top_speed = self->owner->terms.top_speed;
    self->unit = table_unit(self, top_speed);
    self->cells.top_speed = self->dropoff_cells.top_speed = top_speed;
    cell_set_take(&self->dropoff_cells, &request->dropoffs);
    if (self->dropoff_cells.count == 1 && self->dropoff_cells.offsets[0] == 0)
        merge_dropoff_rows(self); /* they are a row of the table */
    return point_labels_begin(&self->labels, &request->pickups, &request->dropoffs,
                              (onward_rows){request->zeros, request->walk_lengths,
                                            request->weighted_lengths, request->onward_drive,
                                            request->onward_rider_time, request->onward_weighted});
}

/* Open legs first: they are cheap to search, and their best cost prunes the others. In a fleet that
 * is booked for days they come last. */
static bool find(void *finder)
{
    labels_finder *self = finder;
    self->index = self->owner->index->of_method;
    self->labels.entries_scanned = 0;
    self->pairs.has_pickups = self->pairs.has_rows = false; /* the terms may have changed */
    bool put_off = false;
    const bool searched = find_on_open_legs(self, self->index->gaps.count > 0 ? &put_off : NULL) &&
                          find_on_paid_legs(self) && find_on_roaming_legs(self) &&
                          (!put_off || find_on_open_legs(self, NULL));
    profile_work(self->owner->profile)->entries_scanned += self->labels.entries_scanned;
    return searched && !self->labels.out_of_memory;
}

static const int32_t *row(void *finder, row_kind kind, uint32_t vertex, int32_t limit)
{
    return point_labels_row(&((labels_finder *)finder)->labels, kind, vertex, limit);
}

static const int32_t *dropoffs_from(void *finder, uint32_t pickup)
{
    labels_finder *self = finder;
    return row(self, TO_DROPOFFS, self->owner->request.pickups.points.items[pickup].vertex,
               UNREACHED);
}

static int32_t least_length(void *finder, row_kind kind, uint32_t vertex)
{
    labels_finder *self = finder;
    const cell_table *cells = &self->owner->ch->cells;
    if (kind == TO_DROPOFFS || kind == FROM_DROPOFFS)
        return dropoff_bounds(self, cells->cell[vertex]).plain << cells->shift;
    merge_pickup_row(self);
    return self->cell_rows[NEAR_PICKUPS][cells->cell[vertex]] << cells->shift;
}

/* Neighbours in the list lie all round a circle, so each cell's bounds are kept for its next point.
 */
static point_list keep_pairable(void *finder, point_list points, point_list partners,
                                pair_limits limits, waypoint *room)
{
    labels_finder *self = finder;
    self->cells.top_speed = limits.top_speed;
    cell_set_clear(&self->cells);
    for (uint32_t k = 0; k < partners.count; k++)
        cell_set_add(&self->cells, partners.points[k].vertex, partners.points[k].distance);
    const int64_t unit = table_unit(self, limits.top_speed);
    uint16_t known_cells[CELL_HINTS];
    set_bounds known[CELL_HINTS];
    memset(known_cells, UINT8_MAX, sizeof known_cells);
    uint32_t count = 0;
    for (const waypoint *each = points.points; each < &points.points[points.count]; each++) {
        const uint16_t cell = self->owner->ch->cells.cell[each->vertex];
        set_bounds *bounds = &known[cell % CELL_HINTS];
        if (known_cells[cell % CELL_HINTS] != cell)
            *bounds = cell_set_look_up(&self->cells, known_cells[cell % CELL_HINTS] = cell);
        room[count] = *each;
        count += bounds->plain * unit <= limits.drive &&
                 each->distance + bounds->offset * unit <= limits.trip;
    }
    return (point_list){room, count};
}

static void finder_free(void *finder)
{
    labels_finder *self = finder;
    const karri_allocator *memory = self->owner->memory;
    point_labels_free(&self->labels);
    cell_set_free(&self->dropoff_cells);
    cell_set_free(&self->cells);
    for (int k = 0; k < CELL_ROWS; k++)
        memory_release(memory, self->row_space[k]);
    memory_release(memory, self->shortlist_space);
    memory_release(memory, self->chosen.items);
    memory_release(memory, self->passed.items);
    memory_release(memory, self->pairs.space.items);
    memory_release(memory, self->excesses.items);
    memory_release(memory, self->scanned.items);
    memory_release(memory, self->found.items);
    memory_release(memory, self->bounded.items);
    memory_release(memory, self->ranked.items);
    memory_release(memory, self);
}

static void *finder_new(search *owner)
{
    labels_finder *self = memory_allocate(owner->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (labels_finder){.owner = owner};
    bool ready = point_labels_init(&self->labels, owner->memory, owner->ch, &owner->kernels);
    ready &= cell_set_init(&self->cells, owner->memory, owner->ch, &owner->kernels);
    ready &= cell_set_init(&self->dropoff_cells, owner->memory, owner->ch, &owner->kernels);
    for (int k = 0; k < CELL_ROWS; k++)
        ready &= (self->row_space[k] = cell_row_new(owner->memory, &owner->ch->cells)) != NULL;
    self->shortlist_space = cell_row_new(owner->memory, &owner->ch->cells);
    if (ready && self->shortlist_space)
        return self;
    finder_free(self);
    return NULL;
}

const method labels_method = {.index_new = labels_index_new,
                              .index_free = labels_index_free,
                              .index_update = labels_index_update,
                              .index_is_outgrown = labels_index_is_outgrown,
                              .index_follow_clock = labels_index_follow_clock,
                              .updates_quickly = true,
                              .finder_new = finder_new,
                              .finder_free = finder_free,
                              .measure = measure,
                              .find = find,
                              .row = row,
                              .dropoffs_from = dropoffs_from,
                              .least_length = least_length,
                              .keep_pairable = keep_pairable};

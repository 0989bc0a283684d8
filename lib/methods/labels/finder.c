#include "lib/methods/labels/finder.h"

#include "ch/base/sort.h"

static bool bound_less(const prospect *a, const prospect *b)
{
    return a->bound < b->bound;
}
DEFINE_SORT(sort_by_bound, prospect, bound_less)

void sort_prospects(labels_finder *self)
{
    sort_by_bound(self->prospects.items, self->prospects.count);
}

static bool index_vehicle(labels_finder *self, karri_time epoch, uint32_t slot, bool anew)
{
    return leg_index_update(&self->legs, self->owner, epoch, slot, anew) &&
           last_stop_index_update(&self->last_stops, self->owner, epoch, slot);
}

static bool update(finder *calls, uint32_t slot)
{
    labels_finder *self = (labels_finder *)calls;
    return index_vehicle(self, self->epoch, slot, false);
}

/* Every five months of the clock. A failure leaves the old epoch, so the next find starts over. */
static bool renew_epoch(labels_finder *self)
{
    const karri_fleet *fleet = self->owner->fleet;
    if (fleet->now - self->epoch < EPOCH_LENGTH)
        return true;
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
        if (!index_vehicle(self, fleet->now, slot, true))
            return false;
    self->epoch = fleet->now;
    return true;
}

static bool measure(finder *calls)
{
    labels_finder *self = (labels_finder *)calls;
    const search *owner = self->owner;
    return point_labels_begin(&self->labels, &owner->pickups, &owner->dropoffs,
                              (onward_rows){owner->zeros, owner->weighted_walks,
                                            owner->onward_drive, owner->onward_reach,
                                            owner->onward_weighted});
}

/* Last stops first: they are cheap to search, and their best cost prunes the legs. */
static bool find(finder *calls)
{
    labels_finder *self = (labels_finder *)calls;
    self->labels.entries_scanned = 0;
    const bool searched = renew_epoch(self) && find_after_last_stops(self) && find_on_legs(self);
    profile_work(self->owner->profile)->entries_scanned += self->labels.entries_scanned;
    return searched && !self->labels.out_of_memory;
}

static const int32_t *leg_row(finder *calls, row_kind kind, uint32_t slot, uint32_t k)
{
    labels_finder *self = (labels_finder *)calls;
    const stop *from = &route_at(self->owner, slot)->stops.items[k];
    const bool onward = kind == FROM_PICKUPS || kind == FROM_DROPOFFS;
    return point_labels_row(&self->labels, kind, from[onward].vertex);
}

static const int32_t *pickups_from(finder *calls, uint32_t vertex)
{
    return point_labels_row(&((labels_finder *)calls)->labels, TO_PICKUPS, vertex);
}

static const int32_t *dropoffs_from(finder *calls, uint32_t pickup)
{
    labels_finder *self = (labels_finder *)calls;
    return point_labels_row(&self->labels, TO_DROPOFFS,
                            self->owner->pickups.points.items[pickup].vertex);
}

static void release(finder *calls)
{
    labels_finder *self = (labels_finder *)calls;
    const karri_allocator *memory = self->owner->memory;
    leg_index_free(&self->legs, memory);
    last_stop_index_free(&self->last_stops, memory);
    point_labels_free(&self->labels);

    cell_set_free(&self->cells);
    for (int row = 0; row < CELL_ROWS; row++)
        memory_release(memory, self->cell_rows[row]);
    memory_release(memory, self->passed.items);
    memory_release(memory, self->prospects.items);
    memory_release(memory, self);
}

finder *labels_finder_new(search *owner)
{
    labels_finder *self = memory_allocate(owner->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (labels_finder){
        .calls = {update, measure, find, leg_row, pickups_from, dropoffs_from, release},
        .owner = owner};
    bool ready = point_labels_init(&self->labels, owner->memory, owner->ch, &owner->kernels);

    ready &= cell_set_init(&self->cells, owner->memory, &owner->ch->cells, &owner->kernels);
    ready &= last_stop_index_init(&self->last_stops, owner);
    for (int row = 0; row < CELL_ROWS; row++)
        ready &= (self->cell_rows[row] = cell_row_new(owner->memory, &owner->ch->cells)) != NULL;
    if (!ready) {
        release(&self->calls);
        return NULL;
    }
    return &self->calls;
}

#include "lib/methods/labels/pair_offsets.h"

static karri_cost share_of(const search *owner, uint32_t lane)
{
    return pickup_share(&owner->terms, owner->request.pickups.walks.items[lane],
                        owner->request.onward_weighted[lane]);
}

static void offset_pickups(pair_weights *pairs, const search *owner)
{
    const point_set *pickups = &owner->request.pickups;
    const int64_t rate = approach_rate(&owner->terms);
    pairs->least = NO_COST;
    for (uint32_t lane = 0; lane < pickups->count; lane++)
        pairs->least = MIN(pairs->least, share_of(owner, lane));
    for (uint32_t lane = 0; lane < pickups->lanes; lane++)
        pairs->pickup_offsets[lane] =
            lane < pickups->count ? affordable_time(share_of(owner, lane) - pairs->least, rate)
                                  : UNREACHED;
}

/* A dropoff's walk may be made up for by a shorter drive to it, but from no pickup by more than the
 * gap between that one's least drive and its least weighted way. */
static void offset_dropoffs(pair_weights *pairs, const search *owner)
{
    const prepared_request *request = &owner->request;
    int32_t made_up = 0;
    for (uint32_t lane = 0; lane < request->pickups.count; lane++)
        made_up = MAX(made_up, request->onward_weighted[lane] - request->slowing -
                                   request->onward_drive[lane]);
    for (uint32_t lane = 0; lane < request->dropoffs.lanes; lane++)
        pairs->dropoff_offsets[lane] = affordable_work(
            joint_rate(&owner->terms) * MAX(request->weighted_walks[lane] - made_up, 0));
}

static void merge_offset_row(labels_finder *self, int row, const point_set *points,
                             const int32_t *offsets)
{
    cell_set_clear(&self->cells);
    for (uint32_t lane = 0; lane < points->count; lane++)
        cell_set_add(&self->cells, points->points.items[lane].vertex, offsets[lane]);
    merge_cell_row(self, row, &self->cells, true);
}

bool weigh_pickups(labels_finder *self)
{
    const search *owner = self->owner;
    const uint32_t lanes = owner->request.pickups.lanes;
    pair_weights *pairs = &self->pairs;
    if (pairs->has_pickups)
        return true;
    if (!ARRAY_RESERVE(owner->memory, pairs->space, lanes + owner->request.dropoffs.lanes))
        return false;
    pairs->pickup_offsets = pairs->space.items;
    pairs->dropoff_offsets = &pairs->space.items[lanes];
    offset_pickups(pairs, owner);
    pairs->has_pickups = true;
    return true;
}

bool weigh_pairs(labels_finder *self)
{
    const prepared_request *request = &self->owner->request;
    pair_weights *pairs = &self->pairs;
    if (pairs->has_rows)
        return true;
    if (!weigh_pickups(self))
        return false;
    offset_dropoffs(pairs, self->owner);
    merge_offset_row(self, PAIR_PICKUPS, &request->pickups, pairs->pickup_offsets);
    merge_offset_row(self, PAIR_DROPOFFS, &request->dropoffs, pairs->dropoff_offsets);
    pairs->has_rows = true;
    return true;
}

/* The distances from pickups to dropoffs. KaRRi meets each bundle of pickups with the dropoffs'
 * search spaces, and LOUD runs a query for each pair. */
#include "lib/methods/paper/finder.h"

/* With more distances than this, a row is worked out again whenever it is needed. */
enum { MOST_DISTANCES_KEPT = 1 << 20 };

static void query_each_pair(paper_finder *self, uint32_t pickup, int32_t *row)
{
    const search *owner = self->owner;
    const uint64_t before = ch_query_arcs_relaxed(self->pair_query);
    for (uint32_t d = 0; d < owner->request.dropoffs.lanes; d++)
        row[d] =
            d < owner->request.dropoffs.count
                ? ch_distance(self->pair_query, owner->request.pickups.points.items[pickup].vertex,
                              owner->request.dropoffs.points.items[d].vertex, UNREACHED)
                : UNREACHED;
    profile_work(owner->profile)->edges_relaxed += ch_query_arcs_relaxed(self->pair_query) - before;
}

static void note_onward(search *owner, uint32_t pickup, const int32_t *row)
{
    const row_kernels *rows = &owner->kernels.rows;
    const uint32_t lanes = owner->request.dropoffs.lanes;
    owner->request.onward_drive[pickup] = rows->least_sum(row, owner->request.zeros, lanes);
    owner->request.onward_rider_time[pickup] =
        rows->least_sum(row, owner->request.walk_lengths, lanes);
    owner->request.onward_weighted[pickup] =
        rows->least_sum(row, owner->request.weighted_lengths, lanes);
}

static int32_t *place_of_row(const paper_finder *self, size_t pickup)
{
    return &self->pd_rows
                .items[self->has_all_pd_rows ? pickup * self->owner->request.dropoffs.lanes : 0];
}

static bool measure_in_bundles(paper_finder *self)
{
    search *owner = self->owner;
    const uint32_t choice = self->choices.pd_bundle, lanes = owner->request.dropoffs.lanes;
    const space_list *dropoffs = point_spaces_search(
        &self->spaces, TO_DROPOFFS, bundle_width(choice, &owner->request.dropoffs));
    const space_list *pickups = point_spaces_search(&self->spaces, FROM_PICKUPS,
                                                    bundle_width(choice, &owner->request.pickups));
    if (!dropoffs || !pickups)
        return false;
    for (size_t s = 0; s < pickups->spaces.count; s++) {
        const space *source = &pickups->spaces.items[s];
        int32_t *rows = place_of_row(self, source->points.first);
        point_spaces_meet(&self->spaces, pickups, source, dropoffs, rows, lanes);
        for (uint32_t k = 0; k < source->points.count; k++)
            note_onward(owner, source->points.first + k, &rows[(size_t)k * lanes]);
    }
    return true;
}

static bool measure_in_pairs(paper_finder *self)
{
    for (uint32_t pickup = 0; pickup < self->owner->request.pickups.count; pickup++) {
        query_each_pair(self, pickup, place_of_row(self, pickup));
        note_onward(self->owner, pickup, place_of_row(self, pickup));
    }
    return true;
}

bool find_pd_distances(paper_finder *self)
{
    search *owner = self->owner;
    const size_t pickups = owner->request.pickups.count, lanes = owner->request.dropoffs.lanes;
    self->has_all_pd_rows = pickups * lanes <= MOST_DISTANCES_KEPT;
    if (!ARRAY_RESERVE(owner->memory, self->pd_rows,
                       (self->has_all_pd_rows ? pickups : WIDEST_BUNDLE) * lanes) ||
        !(self->pair_query ? measure_in_pairs : measure_in_bundles)(self))
        return false;
    for (size_t p = pickups; p < owner->request.pickups.lanes; p++)
        owner->request.onward_drive[p] = owner->request.onward_rider_time[p] =
            owner->request.onward_weighted[p] = UNREACHED;
    return true;
}

const int32_t *pd_row(paper_finder *self, uint32_t pickup)
{
    int32_t *row = place_of_row(self, pickup);
    if (self->has_all_pd_rows)
        return row;
    const search *owner = self->owner;
    if (self->pair_query)
        query_each_pair(self, pickup, row);
    else
        point_spaces_meet_hubs(&self->spaces,
                               climb(&self->spaces.climber, FORWARD,
                                     owner->request.pickups.points.items[pickup].vertex),
                               &self->spaces.lists[TO_DROPOFFS], row,
                               owner->request.dropoffs.lanes);
    return row;
}

/* Pickup after last stop. A vehicle is tried as soon as it is met, to lower the limit of the
 * search, and again when its row is final. */
#include "lib/methods/paper/last_stop_search.h"

static karri_cost bound_by_drive(const void *context, int32_t drive)
{
    const search *owner = context;
    return bound_by_approach(&owner->terms, drive, least_pickup_walk(owner), owner->request.onward);
}

/* This is never 0, so it lets in the pickups that join a last stop, to which the bound is blind. */
static int32_t longest_drive(const search *owner)
{
    return longest_length(owner->terms.top_speed,
                          longest_within(bound_by_drive, owner, owner->best.cost));
}

/* The nearest pickup with the best way onward, and no stop time if it may join. */
static karri_cost bound_vehicle(const paper_finder *finder, uint32_t slot, const int32_t *row)
{
    const search *owner = finder->owner;
    const karri_time start = free_from(&finder->index->last_stops, slot, owner->terms.now);
    const int32_t drive = least_duration(
        owner->terms.top_speed,
        owner->kernels.rows.least_sum(row, owner->request.zeros, owner->request.pickups.lanes));
    const karri_time leaves = start + drive + (drive > 0 ? owner->terms.stop_time : 0);
    return bound_by_work(&owner->terms, start,
                         boarding_from(&owner->terms, leaves, least_pickup_walk(owner)),
                         owner->request.onward);
}

static void try_rows(last_stop_search *self, size_t first_row)
{
    search *owner = self->finder->owner;
    const row_table *table = &self->finder->from_last_stops;
    const karri_cost before = owner->best.cost;
    for (size_t r = first_row; r < table->owners.count; r++)
        if (bound_vehicle(self->finder, table->owners.items[r], row_at(table, r)) <=
            owner->best.cost)
            try_after_last_stop(owner, table->owners.items[r], row_at(table, r));
    if (owner->best.cost < before)
        self->limit = longest_drive(owner);
}

/* A row that is not final may have a drive that is too long. In traffic that can put a ride into a
 * faster hour, and so within a max_ride that it does not keep. */
static void try_early(last_stop_search *self, size_t first_row)
{
    const cost_terms *terms = &self->finder->owner->terms;
    if (!terms->traffic || terms->max_ride == NO_RIDE_LIMIT)
        try_rows(self, first_row);
}

bool find_pickups_after_last_stop(paper_finder *self)
{
    static last_stop_strategy *const strategies[] = {
        [KARRI_SEARCH_DIJKSTRA] = search_last_stops_by_dijkstra,
        [KARRI_SEARCH_INDIVIDUAL] = search_last_stops_individually,
        [KARRI_SEARCH_COLLECTIVE] = search_pals_collectively};
    search *owner = self->owner;
    profile_enter(owner->profile, PHASE_PALS);
    last_stop_search wanted = {.finder = self,
                               .kind = TO_PICKUPS,
                               .width =
                                   bundle_width(self->choices.pals_bundle, &owner->request.pickups),
                               .limit = longest_drive(owner),
                               .on_new_rows = try_early};
    if (!row_table_reset(&self->from_last_stops, owner->memory, self->index->last_stops.ends.count,
                         owner->request.pickups.lanes) ||
        !strategies[strategy_for(owner, self->choices.pals)](&wanted))
        return false;
    try_rows(&wanted, 1);
    return true;
}

#include "lib/methods/labels/gap_bounds.h"

#include "lib/methods/labels/pair_offsets.h"

/* ---- For the scan ---- */

gap_test gap_test_for(labels_finder *self, int32_t deadline)
{
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const karri_time epoch = self->index->epoch, earliest = earliest_pickup(terms);
    const karri_cost ceiling = owner->best.cost;
    const int32_t budget = work_budget(terms, owner->request.onward, ceiling);
    merge_dropoff_rows(self);
    return (gap_test){.near_pickups = self->cell_rows[NEAR_PICKUPS],
                      .near_dropoffs = self->cell_rows[NEAR_DROPOFFS],
                      .to_destination = self->cell_rows[TO_DESTINATION],
                      .free_from = since_epoch(epoch, terms->now),
                      .earliest = since_epoch(epoch, earliest),
                      .deadline = deadline,
                      .arrival_deadline =
                          scan_time(self, earliest + longest_within(bound_by_trip, terms, ceiling)),
                      .pause = (int32_t)terms->stop_time,
                      .ride =
                          owner->request.onward.vehicle_drive + (int32_t)terms->dropoff_stop_time,
                      .budget = budget,
                      .lateness_rate = budget < UNREACHED ? lateness_rate(terms) : 0};
}

/* ---- Bounds ---- */

/* A gap, with lower bounds on the drives from its start to a pickup and from a dropoff to its end.
 */
typedef struct gap_view {
    karri_time leaves;     /* a pickup at its very start */
    karri_time paid_until; /* as for a leg */
    int32_t to, from;
    int32_t offset_to, offset_from; /* the same with the points' offsets */
    detour_speeds speeds;
    int32_t unit_to_end; /* of the table */
} gap_view;

/* A span's largest values stand for any above them too. */
static karri_time longest_meant(uint16_t coarse)
{
    return coarse == UINT16_MAX ? INT32_MAX : coarse << COARSE_SHIFT;
}

static ALWAYS_INLINE gap_view view_by_table(const labels_finder *self, const gap_span *gap,
                                            int32_t budget)
{
    const cost_terms *terms = &self->owner->terms;
    const karri_time start = MAX(self->index->epoch + gap->departure, terms->now);
    const karri_time arrival = self->index->epoch + gap->arrival;
    const detour_speeds speeds =
        speeds_on_loose_leg(terms, (loose_leg){start, arrival, arrival + longest_meant(gap->slack),
                                               budget + longest_meant(gap->credit)});
    const int32_t unit = indexed_unit(self, speeds.to),
                  unit_to_end = indexed_unit(self, speeds.from);
    const int32_t to = drive_to_pickups(self, gap->from, unit);
    return (gap_view){.leaves = start + (to > 0 ? terms->stop_time : 0),
                      .paid_until = start + (gap->credit << COARSE_SHIFT),
                      .to = to,
                      .from = self->cell_rows[NEAR_DROPOFFS][gap->to] * unit_to_end,
                      .offset_to = self->cell_rows[PAIR_PICKUPS][gap->from] * unit,
                      .offset_from = self->cell_rows[PAIR_DROPOFFS][gap->to] * unit_to_end,
                      .speeds = speeds,
                      .unit_to_end = unit_to_end};
}

static ALWAYS_INLINE karri_cost bound_by_offsets(const labels_finder *self, const gap_view *gap)
{
    return bound_by_offset(self, gap->leaves, gap->offset_to, gap->paid_until - gap->offset_from);
}

/* Each drive at its own least, but with the penalties, and for a vehicle that is late. */
static ALWAYS_INLINE karri_cost bound_by_drives(const labels_finder *self, const gap_view *gap)
{
    const search *owner = self->owner;
    return bound_by_work(&owner->terms, gap->paid_until - gap->from,
                         boarding_from(&owner->terms, gap->leaves + gap->to, 0),
                         owner->request.onward);
}

/* As the scan has it, but with the rider's time and the work set against each other. */
ranked_gap bound_gap(const labels_finder *self, found_span found, const gap_test *test)
{
    const cost_terms *terms = &self->owner->terms;
    const dropoff_times onward = self->owner->request.onward;
    const gap_span *gap = &found.span->gap;
    const gap_view view = view_by_table(self, gap, test->budget);
    const boarding pickup = boarding_from(terms, view.leaves + view.to, 0);
    const karri_cost for_rider = bound_any_ride(terms, pickup.time, 0, onward);
    if (gap->credit == UINT16_MAX)
        return (ranked_gap){for_rider, for_rider, found};
    const karri_cost by_offsets = bound_by_offsets(self, &view);
    const karri_cost by_drives = bound_by_drives(self, &view);
    const karri_cost paired = MAX(for_rider, MAX(by_offsets, by_drives));
    if (gap->arrival > test->arrival_deadline) /* too late to be aboard at the gap's end */
        return (ranked_gap){paired, NO_COST, found};
    const karri_time work =
        pickup.busy + drive_to_pickups(self, gap->to, view.unit_to_end) - view.paid_until;
    const karri_time arrival =
        self->index->epoch + gap->arrival + self->cell_rows[TO_DESTINATION][gap->to] * self->unit;
    const karri_cost apart = bound_staying_aboard(terms, pickup, work, arrival, onward);
    return (ranked_gap){paired, MAX(for_rider, apart), found};
}

/* What the best cost leaves to a longer drive. */
static karri_cost spare_cost(const labels_finder *self, const gap_view *gap)
{
    return self->owner->best.cost - bound_by_offsets(self, gap);
}

static bool may_win(const labels_finder *self, const gap_view *gap)
{
    return gap->offset_to < UNREACHED && gap->offset_from < UNREACHED &&
           spare_cost(self, gap) >= 0 && bound_by_drives(self, gap) <= self->owner->best.cost;
}

/* A vehicle that does not hold also waits for the walk, which counts like a longer drive. */
static bool measure_to_pickups(labels_finder *self, gap_view *gap, uint32_t vertex)
{
    search *owner = self->owner;
    const int32_t *offsets = self->pairs.pickup_offsets;
    const karri_time limit =
        gap->offset_to + affordable_time(spare_cost(self, gap), approach_rate(&owner->terms));
    const int32_t *to = search_drives(owner, TO_PICKUPS, vertex, gap->speeds.to, as_limit(limit));
    if (!to)
        return false;
    const pickup_row row = {owner, to, gap->leaves};
    const karri_time soonest = owner->terms.booked ? least_work_by_pickups(row, offsets)
                                                   : soonest_by_pickups(row, offsets);
    gap->to = owner->kernels.rows.least_sum(to, owner->request.zeros, owner->request.pickups.lanes);
    gap->offset_to = as_limit(soonest - gap->leaves);
    return gap->to < UNREACHED && may_win(self, gap);
}

static bool measure_from_dropoffs(labels_finder *self, gap_view *gap, uint32_t vertex)
{
    search *owner = self->owner;
    const row_kernels *rows = &owner->kernels.rows;
    const uint32_t lanes = owner->request.dropoffs.lanes;
    const karri_time limit = gap->offset_from + affordable_work(spare_cost(self, gap));
    const int32_t *from =
        search_drives(owner, FROM_DROPOFFS, vertex, gap->speeds.from, as_limit(limit));
    if (!from)
        return false;
    gap->from = rows->least_sum(from, owner->request.zeros, lanes);
    gap->offset_from = rows->least_sum(from, self->pairs.dropoff_offsets, lanes);
    return may_win(self, gap);
}

static bool is_in_time(const labels_finder *self, const gap_view *view, const gap_span *gap)
{
    const search *owner = self->owner;
    const karri_time back = boarding_from(&owner->terms, view->leaves + view->to, 0).time +
                            owner->request.onward.vehicle_drive + owner->terms.dropoff_stop_time +
                            view->from;
    return is_within(as_limit(back - self->index->epoch - gap->arrival), gap->slack);
}

int32_t measure_pair(labels_finder *self, found_span found)
{
    const gap_span *gap = &found.span->gap;
    gap_view view = view_by_table(self, gap, (int32_t)most_work(self->owner));
    const bool may_still_win =
        measure_to_pickups(self, &view, found.owner->from) && is_in_time(self, &view, gap) &&
        measure_from_dropoffs(self, &view, found.owner->to) && is_in_time(self, &view, gap);
    return may_still_win ? view.from : UNREACHED;
}

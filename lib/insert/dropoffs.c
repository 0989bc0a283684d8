/* Each pair of a pickup and a dropoff is bounded in O(1), and priced only if the bound may win.
 *
 * Most pairs are skipped before that. Lanes are in the order in which they win ties, so a point is
 * dominated by an earlier one that is no worse in any respect: that one's bound is no higher, and
 * it wins at the same cost. This needs prices to meet their bounds, as nearly all do. If one does
 * not, the leg is gone through again without any skipping. In traffic none do, so none is skipped.
 */
#include "ch/base/invariant.h"
#include "lib/insert/attempt.h"

/* A dropoff by its lane, after stop j. */
typedef struct candidate_dropoff {
    uint32_t j, lane;
} candidate_dropoff;

/* The bounds leave out the drive on to a break, which is not paid for. The price needs it. */
static int32_t length_from(attempt *self, candidate_dropoff dropoff)
{
    if (dropoff.j == last_stop(self->vehicle))
        return 0;
    if (stop_at(self, dropoff.j)->leg != LEG_OPEN)
        return self->lengths[FROM_DROPOFFS][dropoff.lane];
    if (!self->to_break)
        self->to_break = leg_lengths(self, FROM_DROPOFFS, dropoff.j, UNREACHED);
    return self->to_break ? self->to_break[dropoff.lane] : UNREACHED;
}

/* Whether the top speed is enough for bounds to hold on an insertion of this cost. */
static inline bool bounds_hold_for(const search *owner, karri_cost cost)
{
    const cost_terms *terms = &owner->terms;
    return !terms->traffic ||
           (cost <= owner->best.cost &&
            least_slowing(terms, owner->request.onward.vehicle_drive, cost) >=
                owner->request.slowing &&
            trip_top_speed(terms, owner->request.onward, cost) <= terms->top_speed);
}

/* The best so far mostly stays the best. */
static void prefetch_for_commit(const attempt *self)
{
    const search *owner = self->search;
    const insertion *where = &owner->best.where;
    const karri_node *node_of = owner->ch->network->node_of;
    PREFETCH(&node_of[where->pickup.vertex]);
    PREFETCH(&node_of[where->dropoff.vertex]);
    PREFETCH(&node_of[where->start.vertex]);
    timers_prefetch_position(&owner->fleet->timers, owner->best.slot);
    prefetch_object(self->vehicle, sizeof(route));
}

static void price_and_keep(attempt *self, karri_cost bound, const candidate_pickup *pickup,
                           candidate_dropoff dropoff)
{
    search *owner = self->search;
    candidate offered = {
        .cost = bound,
        .slot = self->range.slot,
        .number = self->vehicle->number + 1,
        .where = {.i = self->range.i,
                  .j = dropoff.j,
                  .start = self->start,
                  .pickup = point_at(&owner->request.pickups, pickup->lane),
                  .dropoff = point_at(&owner->request.dropoffs, dropoff.lane),
                  .to_pickup = self->lengths[TO_PICKUPS][pickup->lane],
                  .from_pickup = self->from_pickups ? self->lengths[FROM_PICKUPS][pickup->lane] : 0,
                  .joins_pickup = pickup->joins}};
    insertion *where = &offered.where;
    offered.walk = where->pickup.walk + where->dropoff.walk;
    const bool joins = dropoff_joins(self->vehicle, where->i, where->j, where->dropoff.vertex);
    where->to_dropoff = joins ? 0 : self->lengths[TO_DROPOFFS][dropoff.lane];
    if (!search_prefers(owner, &offered))
        return;
    where->from_dropoff = joins ? 0 : length_from(self, dropoff);
    const insertion_price price =
        price_insertion(&owner->terms, self->vehicle, where, owner->delays.items);
    INVARIANT(price.cost >= bound || !bounds_hold_for(owner, price.cost));
    self->bound_missed |= price.cost != bound;
    offered.cost = price.cost;
    offered.times = price.times;
    if (!search_prefers(owner, &offered))
        return;
    if (owner->collect) {
        owner->collect(owner->collect_context, &offered);
        return;
    }
    owner->best = offered;
    prefetch_for_commit(self);
}

static void offer(attempt *self, karri_cost bound, const candidate_pickup *pickup,
                  candidate_dropoff dropoff)
{
    profile_work(self->search->profile)->insertions_tried++;
    if (is_beaten(self, bound))
        return;
    if (self->provisional)
        self->promising = true;
    else
        price_and_keep(self, bound, pickup, dropoff);
}

/* ---- Dropoffs ---- */

/* The rows of the dropoffs on leg j, with the least of each field over them. */
typedef struct dropoff_rows {
    uint32_t j;
    const int32_t *to, *from; /* `from` is zeros on an open leg */
    uint32_t at_stop;         /* the lane of the one that joins stop j instead, or NO_LANE */
    dropoff_times least;
} dropoff_rows;

static dropoff_times least_dropoff(const search *owner, const int32_t *to, const int32_t *from)
{
    const row_kernels *rows = &owner->kernels.rows;
    const point_set *dropoffs = &owner->request.dropoffs;
    return (dropoff_times){
        .vehicle_drive = rows->least_sum(to, from, dropoffs->lanes),
        .rider_time = rows->least_sum(to, dropoffs->walks.items, dropoffs->lanes),
        .walk = dropoffs->walks.items[0],
        .weighted = rows->least_sum(to, owner->request.weighted_walks, dropoffs->lanes)};
}

/* Tries each dropoff as a new stop. */
static void try_new_dropoffs(attempt *self, const candidate_pickup *pickup, progress so_far,
                             const dropoff_rows *rows)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    if (is_beaten(self, bound_new_dropoff(terms, self->vehicle, rows->j, so_far, rows->least)))
        return;
    const uint32_t same = dropoff_at_pickup(owner, pickup);
    const int32_t *walks = owner->request.dropoffs.walks.items, *to = rows->to, *from = rows->from;
    const dropoff_line line = dropoff_line_for(terms, self->vehicle, rows->j, so_far, rows->least);
    dropoff_times tried = {.vehicle_drive = UNREACHED};
    for (uint32_t d = 0; d < owner->request.dropoffs.count; d++) {
        const dropoff_times next = {to[d] + from[d], to[d] + walks[d], walks[d], 0};
        if (bound_by_dropoff_walk(&line, next.walk) > owner->best.cost)
            return; /* and the walks only get longer */
        if (bound_on_line(&line, next) > owner->best.cost)
            continue;
        if ((next.vehicle_drive >= tried.vehicle_drive && next.rider_time >= tried.rider_time) ||
            d == same || d == rows->at_stop || to[d] > terms->max_ride)
            continue;
        offer(self, bound_new_dropoff(terms, self->vehicle, rows->j, so_far, next), pickup,
              (candidate_dropoff){rows->j, d});
        if (next.vehicle_drive < tried.vehicle_drive && !self->exhaustive)
            tried = next;
    }
}

/* The least of each field for a dropoff straight after this pickup, given a bound on the drive from
 * any dropoff to the leg's end. */
static dropoff_times least_paired(const search *owner, const candidate_pickup *pickup,
                                  int32_t least_from)
{
    dropoff_times least = onward_from(owner, pickup->lane);
    least.vehicle_drive = MAX(least.vehicle_drive + pickup->slowing + least_from, pickup->from);
    least.rider_time += pickup->slowing - owner->request.slowing;
    least.weighted += pickup->slowing - owner->request.slowing;
    return least;
}

static bool pair_may_win(const attempt *self, const candidate_pickup *pickup, int32_t least_from)
{
    const cost_terms *terms = &self->search->terms;
    return !is_beaten(self, pickup->bound) &&
           !is_beaten(self, bound_new_dropoff(
                                terms, self->vehicle, self->range.i,
                                progress_at_pickup(terms, pickup->pickup, self->start.paid_until),
                                least_paired(self->search, pickup, least_from)));
}

static bool some_pair_may_win(const attempt *self, uint32_t count)
{
    for (uint32_t c = 0; c < count; c++)
        if (pair_may_win(self, &self->search->candidates.items[c], self->range.least_from))
            return true;
    return false;
}

/* Notes the pickup if it is. In traffic its times are only bounds. */
static bool is_worth_collecting(attempt *self, const candidate_pickup *pickup)
{
    search *owner = self->search;
    if (self->range.i < last_stop(self->vehicle) || self->provisional || owner->terms.traffic)
        return true;
    const karri_time time = pickup->pickup.time;
    const free_pickup own = {time, pickup->pickup.busy - self->start.paid_until,
                             open_leg_closes(self->vehicle, self->range.i) - time, pickup->lane,
                             self->range.slot};
    if (is_outdone(&owner->free_pickups, &own))
        return false;
    owner->out_of_memory |= !ARRAY_PUSH(owner->memory, owner->free_pickups, own);
    return true;
}

/* `from` is the row from the dropoffs to the leg's end, and `least_from` its least lane. */
static void try_pair(attempt *self, const candidate_pickup *pickup, const int32_t *from,
                     int32_t least_from)
{
    search *owner = self->search;
    if (!pair_may_win(self, pickup, least_from) ||
        (owner->collect && !is_worth_collecting(self, pickup)))
        return;
    const int32_t *to =
        take_row(self, TO_DROPOFFS, owner->method->dropoffs_from(owner->finder, pickup->lane),
                 owner->terms.top_speed);
    owner->out_of_memory |= !to;
    if (!to)
        return;
    const dropoff_rows rows = {self->range.i, to, from, NO_LANE,
                               self->from_pickups || owner->terms.traffic
                                   ? least_dropoff(owner, to, from)
                                   : onward_from(owner, pickup->lane)};
    progress so_far = progress_at_pickup(&owner->terms, pickup->pickup, self->start.paid_until);
    so_far.time += pickup->slowing;
    so_far.work += pickup->slowing;
    try_new_dropoffs(self, pickup, so_far, &rows);
}

/* The dropoff straight after the pickup. The likeliest pickup goes first, to rule out the others.
 */
static void try_paired(attempt *self, uint32_t count)
{
    search *owner = self->search;
    const prepared_request *request = &owner->request;
    const candidate_pickup *items = owner->candidates.items;
    uint32_t likeliest = 0;
    int32_t nearest = items[0].to, least_from = 0;
    for (uint32_t c = 1; c < count; c++) {
        likeliest = items[c].bound < items[likeliest].bound ? c : likeliest;
        nearest = MIN(nearest, items[c].to);
    }
    const int32_t *from = request->zeros;
    if (self->from_pickups) {
        if (!some_pair_may_win(self, count))
            return;
        from = leg_row(self, FROM_DROPOFFS, self->range.i, self->speeds.from,
                       limit_to_leg_end(self, nearest, request->onward.vehicle_drive));
        if (!from)
            return;
        least_from = owner->kernels.rows.least_sum(from, request->zeros, request->dropoffs.lanes);
    }
    try_pair(self, &items[likeliest], from, least_from);
    for (uint32_t c = 0; c < count; c++)
        if (c != likeliest)
            try_pair(self, &items[c], from, least_from);
}

static void try_joined_dropoff(attempt *self, uint32_t count, uint32_t j, uint32_t lane)
{
    const search *owner = self->search;
    const int32_t walk = owner->request.dropoffs.walks.items[lane];
    for (uint32_t c = 0; c < count; c++) {
        const candidate_pickup *pickup = &owner->candidates.items[c];
        if (dropoff_at_pickup(owner, pickup) != lane)
            offer(self,
                  bound_joined_dropoff(&owner->terms, self->vehicle, self->range.i, j,
                                       pickup->pickup, walk),
                  pickup, (candidate_dropoff){j, lane});
    }
}

/* Fills in the rows of leg j, unless the first shows that no dropoff there can win. */
static bool measure_dropoffs(attempt *self, boarding least_pickup, dropoff_rows *rows)
{
    const search *owner = self->search;
    const stop *before = stop_at(self, rows->j);
    const cost_terms *terms = &owner->terms;
    const progress so_far =
        progress_at_stop(terms, self->vehicle, self->range.i, rows->j, least_pickup);
    const detour_speeds speeds =
        speeds_for_dropoff(terms, self->vehicle, self->range.i, rows->j, most_work(owner));
    rows->from = owner->request.zeros;
    rows->to = leg_row(self, TO_DROPOFFS, rows->j, speeds.to,
                       dropoff_limit(terms, self->vehicle, rows->j, so_far, owner->best.cost));
    if (!rows->to)
        return false;
    rows->least = least_dropoff(owner, rows->to, rows->from);
    const karri_time leaves = so_far.time + rows->least.vehicle_drive + terms->dropoff_stop_time;
    if (before->leg != LEG_OPEN) /* no detour is shorter than the leg */
        rows->least.vehicle_drive =
            MAX(rows->least.vehicle_drive + least_drive_from_dropoffs(self, rows->j, speeds.from),
                least_drive_along(terms, before));
    if (is_beaten(self, bound_new_dropoff(terms, self->vehicle, rows->j, so_far, rows->least)))
        return false;
    if (before->leg == LEG_OPEN)
        return true;
    rows->from = leg_row(self, FROM_DROPOFFS, rows->j, speeds.from,
                         as_limit(before[1].arrival + before->slack - leaves));
    if (!rows->from)
        return false;
    rows->least.vehicle_drive =
        owner->kernels.rows.least_sum(rows->to, rows->from, owner->request.dropoffs.lanes);
    return true;
}

static void try_dropoffs_from_stop(attempt *self, uint32_t count, uint32_t j, boarding least_pickup)
{
    const search *owner = self->search;
    dropoff_rows rows = {.j = j,
                         .at_stop = lane_of(&owner->request.dropoffs, stop_at(self, j)->vertex)};
    /* A full stop can still be joined: the rider is off before others get on. */
    if (rows.at_stop != NO_LANE)
        try_joined_dropoff(self, count, j, rows.at_stop);
    if (!has_room(&owner->terms, self->vehicle, j) || !measure_dropoffs(self, least_pickup, &rows))
        return;
    for (uint32_t c = 0; c < count; c++) {
        const candidate_pickup *pickup = &owner->candidates.items[c];
        try_new_dropoffs(
            self, pickup,
            progress_at_stop(&owner->terms, self->vehicle, self->range.i, j, pickup->pickup),
            &rows);
    }
}

/* The dropoff at or after a later stop. */
static void try_apart(attempt *self, uint32_t listed)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const uint32_t i = self->range.i;
    boarding least;
    const uint32_t count = drop_dominated(self, listed, &least);
    for (uint32_t j = i + 1; j <= self->range.last_j && may_ride_on(terms, self->vehicle, i, j - 1);
         j++) {
        if (j < self->range.first_j)
            continue;
        if (is_beaten(self, bound_joined_dropoff(terms, self->vehicle, i, j, least,
                                                 owner->request.onward.walk)))
            return;
        try_dropoffs_from_stop(self, count, j, least);
    }
}

void try_listed(attempt *self, uint32_t count)
{
    if (count > 0 && self->range.first_j == self->range.i)
        try_paired(self, count);
    if (count > 0 && self->range.last_j > self->range.i)
        try_apart(self, count);
}

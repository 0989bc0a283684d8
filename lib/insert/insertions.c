/* Lanes are in the order in which they win ties. So a pickup or a dropoff is skipped if an earlier
 * one is no worse in any respect: that one costs no more, and wins if it costs the same. */
#include "lib/insert/insertions.h"

typedef struct attempt {
    search *search;
    const route *vehicle;
    insertion_range range;
    anchor start;
    const int32_t *to_pickups, *from_pickups;
    bool provisional; /* the vehicle has left `start`, so all costs are lower bounds */
    bool promising;   /* and one of those is low enough to win */
} attempt;

static bool is_beaten(const attempt *self, karri_cost cost)
{
    return cost > self->search->best.cost || self->promising;
}

static const int32_t *leg_row(const attempt *self, row_kind kind, uint32_t k)
{
    finder *method = self->search->finder;
    return method->leg_row(method, kind, self->range.slot, k);
}

static void offer(attempt *self, karri_cost cost, const candidate_pickup *pickup, uint32_t j,
                  uint32_t dropoff, int32_t to, int32_t from)
{
    profile_work(self->search->profile)->insertions_tried++;
    if (is_beaten(self, cost))
        return;
    self->promising = self->provisional;
    if (self->provisional)
        return;
    const waypoint *end = &self->search->dropoffs.points.items[dropoff];
    const insertion where = {.slot = self->range.slot,
                             .i = self->range.i,
                             .j = j,
                             .start = self->start,
                             .pickup_vertex =
                                 self->search->pickups.points.items[pickup->lane].vertex,
                             .dropoff_vertex = end->vertex,
                             .to_pickup = pickup->to,
                             .from_pickup = pickup->from,
                             .to_dropoff = to,
                             .from_dropoff = from};
    search_offer(self->search, &(option){.cost = cost,
                                         .walk = pickup->pickup.walk + end->distance,
                                         .number = self->vehicle->number + 1,
                                         .pickup = pickup->lane,
                                         .dropoff = dropoff,
                                         .pickup_time = pickup->pickup.time,
                                         .where = where});
}

static uint32_t dropoff_at_pickup(const search *owner, const candidate_pickup *pickup)
{
    return lane_of(&owner->dropoffs, owner->pickups.points.items[pickup->lane].vertex);
}

/* The least of each field over all dropoffs. */
static ending best_ending(const search *owner, const int32_t *to, const int32_t *from)
{
    const row_kernels *rows = &owner->kernels.rows;
    const point_set *dropoffs = &owner->dropoffs;
    return (ending){.through = rows->least_sum(to, from, dropoffs->lanes),
                    .reach = rows->least_sum(to, dropoffs->walks.items, dropoffs->lanes),
                    .walk = dropoffs->walks.items[0],
                    .weighted = rows->least_sum(to, owner->weighted_walks, dropoffs->lanes)};
}

/* Tries each dropoff as a new stop after stop j. `joined` is the one that would join that stop. */
static void try_new_dropoffs(attempt *self, const candidate_pickup *pickup, uint32_t j,
                             const int32_t *to, const int32_t *from, uint32_t joined, ending least)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const progress so_far = progress_to(terms, self->vehicle, self->range.i, j, pickup->pickup);
    if (is_beaten(self, cost_with_new_dropoff(terms, self->vehicle, j, so_far, least)))
        return;
    const uint32_t same = dropoff_at_pickup(owner, pickup);
    const int32_t *walks = owner->dropoffs.walks.items;
    ending tried = {.through = UNREACHED};
    for (uint32_t d = 0; d < owner->dropoffs.count; d++) {
        const ending end = {
            .through = to[d] + from[d], .reach = to[d] + walks[d], .walk = walks[d]};
        if ((end.through >= tried.through && end.reach >= tried.reach) || d == same || d == joined)
            continue;
        offer(self, cost_with_new_dropoff(terms, self->vehicle, j, so_far, end), pickup, j, d,
              to[d], from[d]);
        if (end.through < tried.through)
            tried = end;
    }
}

/* A row of drives to the pickups, from which a vehicle leaves each at `leave` plus that drive. */
typedef struct pickup_row {
    const search *owner;
    const int32_t *to;
    karri_time leave;
} pickup_row;

/* The least over the pickups of the time of leaving one plus `onward`. */
static karri_time soonest_by_pickups(pickup_row row, const int32_t *onward)
{
    const search *owner = row.owner;
    const karri_time lead = row.leave - owner->terms.now;
    const karri_time held = MIN(lead, KARRI_MAX_RADIUS); /* no walk outlasts a longer lead */
    return owner->terms.now + lead - held +
           owner->kernels.rows.soonest_via(row.to, (int32_t)held, owner->pickups.walks.items,
                                           onward, owner->pickups.lanes);
}

/* Sums up all pickups, a vector at a time. Each minimum may be another pickup's, which only lowers
 * a bound. */
static boarding least_boarding(pickup_row row, ending *onward)
{
    const search *owner = row.owner;
    const karri_time time = soonest_by_pickups(row, owner->zeros);
    *onward = owner->onward;
    onward->reach = (int32_t)(soonest_by_pickups(row, owner->onward_reach) - time);
    onward->weighted = (int32_t)(soonest_by_pickups(row, owner->onward_weighted) - time);
    return (boarding){.time = time, .walk = owner->pickups.walks.items[0]};
}

karri_cost bound_after_last_stop(const search *self, anchor start, bool joinable,
                                 const int32_t *to_pickups)
{
    const bool may_join = joinable && lane_of(&self->pickups, start.vertex) != NO_LANE;
    const pickup_row row = {self, to_pickups, start.time + (may_join ? 0 : self->terms.stop_time)};
    ending onward;
    const boarding least = least_boarding(row, &onward);
    return bound_route_end(&self->terms, start.time, least.time, least.walk, onward);
}

static karri_cost bound_all_pickups(const attempt *self, bool may_join)
{
    const search *owner = self->search;
    if (!self->from_pickups)
        return bound_after_last_stop(owner, self->start, may_join, self->to_pickups);
    const stop *before = &self->vehicle->stops.items[self->range.i];
    const pickup_row row = {owner, self->to_pickups,
                            self->start.time + (may_join ? 0 : owner->terms.stop_time)};
    const karri_time delay = leg_delay(before, soonest_by_pickups(row, self->from_pickups));
    if (delay > before->slack)
        return NO_COST;
    ending onward;
    boarding least = least_boarding(row, &onward);
    least.delay = delay;
    return bound_boarding(&owner->terms, self->vehicle, self->range.i, least, onward);
}

/* Works out a pickup's times, and says whether it can be part of the best insertion. */
static bool plan_pickup(const attempt *self, uint32_t lane, bool joins, candidate_pickup *out)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const stop *before = &self->vehicle->stops.items[self->range.i];
    const int32_t walk = owner->pickups.walks.items[lane], to = self->to_pickups[lane];
    const int32_t from = self->from_pickups ? self->from_pickups[lane] : 0;
    const karri_time time = joins ? pickup_time_at_joined_stop(terms, before, walk)
                                  : pickup_time_at_new_stop(terms, self->start.time + to, walk);
    if (to >= UNREACHED || from >= UNREACHED || (joins && time > before->latest_departure))
        return false;
    *out = (candidate_pickup){{time, leg_delay(before, time + from), walk}, lane, to, from};
    const ending onward = onward_from(owner, lane);
    if (!self->from_pickups)
        return !is_beaten(self, bound_route_end(terms, self->start.time, time, walk, onward));
    return out->pickup.delay <= before->slack &&
           !is_beaten(self,
                      bound_boarding(terms, self->vehicle, self->range.i, out->pickup, onward));
}

static uint32_t list_pickups(const attempt *self)
{
    const search *owner = self->search;
    const route *vehicle = self->vehicle;
    const uint32_t i = self->range.i;
    const uint32_t joined = is_joinable(vehicle, i)
                                ? lane_of(&owner->pickups, vehicle->stops.items[i].vertex)
                                : NO_LANE;
    if (owner->pickups.count > 1 && is_beaten(self, bound_all_pickups(self, joined != NO_LANE)))
        return 0;
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < owner->pickups.count; lane++)
        count += plan_pickup(self, lane, lane == joined, &owner->candidates.items[count]);
    return count;
}

/* The dropoff straight after the pickup. */
static void try_paired(attempt *self, uint32_t count)
{
    search *owner = self->search;
    const uint32_t i = self->range.i;
    const int32_t *from = self->from_pickups ? leg_row(self, FROM_DROPOFFS, i) : owner->zeros;
    if (!from)
        return;
    const int32_t least_from =
        owner->kernels.rows.least_sum(from, owner->zeros, owner->dropoffs.lanes);
    for (uint32_t c = 0; c < count; c++) {
        const candidate_pickup *pickup = &owner->candidates.items[c];
        ending least = onward_from(owner, pickup->lane);
        least.through = MAX(least.through + least_from, pickup->from);
        const progress so_far = progress_to(&owner->terms, self->vehicle, i, i, pickup->pickup);
        if (is_beaten(self, cost_with_new_dropoff(&owner->terms, self->vehicle, i, so_far, least)))
            continue;
        const int32_t *to = owner->finder->dropoffs_from(owner->finder, pickup->lane);
        try_new_dropoffs(self, pickup, i, to, from, NO_LANE, best_ending(owner, to, from));
    }
}

/* Once the vehicle is past stop i + 1, a pickup matters only by its delay and its own cost. One
 * that is also a dropoff cannot stand in for others, since it cannot be paired with itself.
 * Returns how many remain, and sets the least of each field. */
static uint32_t drop_dominated(const attempt *self, uint32_t count, boarding *least)
{
    const search *owner = self->search;
    candidate_pickup *items = owner->candidates.items;
    uint32_t kept = 0;
    *least = items[0].pickup;
    for (uint32_t c = 0; c < count; c++) {
        const boarding next = items[c].pickup;
        const karri_time late = MAX(next.time, owner->terms.latest_pickup);
        bool dominated = false;
        for (uint32_t k = kept; k-- > 0 && !dominated;)
            dominated = items[k].pickup.delay <= next.delay && items[k].pickup.time <= late &&
                        dropoff_at_pickup(owner, &items[k]) == NO_LANE;
        if (dominated)
            continue;
        items[kept++] = items[c];
        least->time = MIN(least->time, next.time);
        least->delay = MIN(least->delay, next.delay);
    }
    return kept;
}

static void try_joined_dropoff(attempt *self, uint32_t count, uint32_t j, uint32_t dropoff)
{
    const search *owner = self->search;
    const int32_t walk = owner->dropoffs.walks.items[dropoff];
    for (uint32_t c = 0; c < count; c++) {
        const candidate_pickup *pickup = &owner->candidates.items[c];
        if (dropoff_at_pickup(owner, pickup) != dropoff)
            offer(self,
                  cost_with_joined_dropoff(&owner->terms, self->vehicle, self->range.i, j,
                                           pickup->pickup, walk),
                  pickup, j, dropoff, 0, 0);
    }
}

static void try_dropoffs_after(attempt *self, uint32_t count, uint32_t j, uint32_t joined,
                               boarding least_pickup)
{
    const search *owner = self->search;
    const int32_t *to = leg_row(self, TO_DROPOFFS, j);
    if (!to)
        return;
    ending least = best_ending(owner, to, owner->zeros);
    const int32_t *from = owner->zeros;
    if (j < last_stop(self->vehicle)) {
        /* Before asking for the second row: no detour is shorter than the leg. */
        least.through = MAX(least.through, self->vehicle->stops.items[j].drive);
        const progress so_far =
            progress_to(&owner->terms, self->vehicle, self->range.i, j, least_pickup);
        if (is_beaten(self,
                      cost_with_new_dropoff(&owner->terms, self->vehicle, j, so_far, least)) ||
            !(from = leg_row(self, FROM_DROPOFFS, j)))
            return;
        least.through = owner->kernels.rows.least_sum(to, from, owner->dropoffs.lanes);
    }
    for (uint32_t c = 0; c < count; c++)
        try_new_dropoffs(self, &owner->candidates.items[c], j, to, from, joined, least);
}

/* The dropoff at or after a later stop. */
static void try_apart(attempt *self, uint32_t listed)
{
    const search *owner = self->search;
    const cost_terms *terms = &owner->terms;
    const route *vehicle = self->vehicle;
    boarding least;
    const uint32_t count = drop_dominated(self, listed, &least);
    for (uint32_t j = self->range.i + 1; j <= self->range.last_j; j++) {
        /* A full stop can still be joined: the rider is off before others get on. */
        const bool passes = has_room(terms, vehicle, j);
        if (j >= self->range.first_j) {
            if (is_beaten(self, bound_dropoff_from(terms, vehicle, self->range.i, j, least,
                                                   owner->onward.walk)))
                return;
            const uint32_t joined = lane_of(&owner->dropoffs, vehicle->stops.items[j].vertex);
            if (joined != NO_LANE)
                try_joined_dropoff(self, count, j, joined);
            if (passes)
                try_dropoffs_after(self, count, j, joined, least);
        }
        if (!passes)
            return;
    }
}

static void enumerate(attempt *self)
{
    const uint32_t count = self->to_pickups ? list_pickups(self) : 0;
    if (count > 0 && self->range.first_j == self->range.i)
        try_paired(self, count);
    if (count > 0 && self->range.last_j > self->range.i)
        try_apart(self, count);
}

void try_insertions(search *self, insertion_range range, anchor start, const int32_t *to_pickups)
{
    attempt trial = {.search = self,
                     .vehicle = route_at(self, range.slot),
                     .range = range,
                     .start = start,
                     .to_pickups = to_pickups,
                     .provisional = start.time < self->terms.now};
    if (trial.vehicle->closed || !has_room(&self->terms, trial.vehicle, range.i))
        return;
    if (range.i < last_stop(trial.vehicle) &&
        !(trial.from_pickups = leg_row(&trial, FROM_PICKUPS, range.i)))
        return;
    enumerate(&trial);
    if (!trial.promising)
        return;
    trial.provisional = trial.promising = false;
    trial.start = search_locate(self, range.slot);
    trial.to_pickups = self->finder->pickups_from(self->finder, trial.start.vertex);
    enumerate(&trial);
}

void try_after_last_stop(search *self, uint32_t slot, const int32_t *to_pickups)
{
    const route *vehicle = route_at(self, slot);
    const uint32_t last = last_stop(vehicle);
    try_insertions(self, (insertion_range){slot, last, last, last},
                   leg_start(vehicle, last, self->terms.now), to_pickups);
}

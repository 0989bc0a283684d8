/* Pickup after last stop. The vehicle that looks nearest gives a first cost. That cost leaves a
 * shortlist of pickups and a small neighbourhood, whose vehicles are measured in order of bound. */
#include "lib/methods/labels/finder.h"

/* A row of bounds on the drive to some pickups. Each pickup counts with an offset of at most
 * `largest_offset`, by which its way onward is longer than `onward`. */
typedef struct approach {
    labels_finder *finder;
    approach_test test;
    uint8_t nearest[CELLS_MAX / REGION_BYTES]; /* in each region */
    ending onward;
    int32_t largest_offset, least_walk;
    const uint8_t *seed_row; /* the vehicles within `seeded` by this row have been tried */
    int32_t seeded;
    bool ignores_drives;
} approach;

/* A vehicle that is free after `lead`, with `drive` in the row. Whatever of that is offset
 * lengthens the way onward instead, and a pickup that may join the last stop needs no stop time. */
static karri_cost bound_approach(const approach *self, int32_t lead, int32_t drive, bool joinable)
{
    const cost_terms *terms = &self->finder->owner->terms;
    const int32_t offset = MIN(drive, self->largest_offset);
    const karri_time free_at = terms->now + lead;
    const karri_time pause = joinable && drive == offset ? 0 : terms->stop_time;
    ending onward = self->onward;
    onward.reach += offset;
    onward.weighted += offset;
    return bound_route_end(terms, free_at, free_at + drive - offset + pause, self->least_walk,
                           onward);
}

/* Any vehicle with this drive: at best it is free at once, and joins. */
static karri_cost bound_by_drive(const void *context, int32_t drive)
{
    return bound_approach(context, 0, drive, true);
}

/* Any vehicle with this sum of lead and drive: a lead is cheaper than a drive, as the vehicle's
 * time is paid for already, and an offset adds no wait. */
static karri_cost bound_by_arrival(const void *context, int32_t arrival)
{
    const approach *self = context;
    const cost_terms *terms = &self->finder->owner->terms;
    const karri_time time = terms->now + MAX(arrival - self->largest_offset, 0);
    return pickup_cost(terms, time, self->least_walk) +
           last_dropoff_cost(terms, terms->now + arrival, terms->now + arrival, self->onward);
}

/* Vehicles further back in a queue differ only in number, seats and end of shift. They lose a tie,
 * so one can win only if it has seats, and more time than those before it. */
static void try_queue(labels_finder *self, uint32_t slot, const int32_t *to_pickups)
{
    search *owner = self->owner;
    karri_time longest_shift = -1;
    for (; slot != NO_SLOT; slot = next_in_queue(&self->last_stops, slot)) {
        const route *vehicle = route_at(owner, slot);
        if (vehicle->capacity < owner->terms.riders || vehicle->end <= longest_shift)
            continue;
        try_after_last_stop(owner, slot, to_pickups);
        longest_shift = vehicle->end;
        if (longest_shift - owner->terms.now >= owner->best.cost / VEHICLE_WEIGHT)
            return; /* every option as cheap as the best fits into this shift */
    }
}

/* The route cannot end before the vehicle has come, driven to a dropoff and stopped there. */
static bool may_serve(const approach *self, const span *item, int32_t drive)
{
    const cost_terms *terms = &self->finder->owner->terms;
    const karri_time start = (karri_time)self->test.now + approach_lead(item, &self->test);
    const karri_time come = start + MAX(drive - self->largest_offset, 0);
    return span_may_serve(item, terms->riders, come + self->onward.through + terms->stop_time);
}

static bool was_seeded(const approach *self, const span *item)
{
    return approach_lead(item, &self->test) + (self->seed_row[item->from] << self->test.shift) <=
           self->seeded;
}

static bool list_region(approach *self, const span_list *list)
{
    labels_finder *method = self->finder;
    const search *owner = method->owner;
    const uint32_t count = (uint32_t)list->spans.count;
    if (!ARRAY_RESERVE(owner->memory, method->passed, count))
        return false;
    const uint32_t passed = owner->kernels.scans.scan_approaches(
        method->passed.items, list->spans.items, count, &self->test);
    profile_work(owner->profile)->entries_scanned += count;
    if (!ARRAY_RESERVE(owner->memory, method->prospects, method->prospects.count + passed))
        return false;
    for (uint32_t k = 0; k < passed; k++) {
        const span *item = &list->spans.items[method->passed.items[k]];
        const span_owner *whose = &list->owners.items[method->passed.items[k]];
        const int32_t drive = self->ignores_drives ? 0 : approach_drive(item, &self->test);
        if (!may_serve(self, item, drive) || was_seeded(self, item))
            continue;
        const karri_cost bound =
            bound_approach(self, approach_lead(item, &self->test), drive, item->grace);
        if (bound > owner->best.cost)
            continue;
        PREFETCH(whose);
        method->prospects.items[method->prospects.count++] =
            (prospect){.bound = bound, .span = item, .owner = whose};
    }
    return true;
}

static bool region_is_within(const approach *self, uint32_t region, int32_t drive)
{
    return self->nearest[region] << self->test.shift <= drive;
}

static bool list_vehicles(approach *self, int32_t farthest, int32_t deadline)
{
    const last_stop_index *index = &self->finder->last_stops;
    self->test.farthest = farthest;
    self->test.deadline = deadline;
    self->finder->prospects.count = 0;
    for (uint32_t region = 0; region < index->region_count; region++)
        if (region_is_within(self, region, farthest) && !list_region(self, &index->regions[region]))
            return false;
    for (size_t k = 0; k < self->finder->prospects.count; k++)
        point_labels_prefetch_place(&self->finder->labels, TO_PICKUPS,
                                    self->finder->prospects.items[k].owner->from);
    sort_prospects(self->finder);
    return true;
}

/* Most vehicles fail on their row alone, and their routes are then never loaded. */
static void try_vehicle(const approach *self, const prospect *next)
{
    labels_finder *method = self->finder;
    const search *owner = method->owner;
    const int32_t *to_pickups = point_labels_row(&method->labels, TO_PICKUPS, next->owner->from);
    const anchor start = {owner->terms.now + approach_lead(next->span, &self->test),
                          next->owner->from};
    if (to_pickups &&
        bound_after_last_stop(owner, start, next->span->grace, to_pickups) <= owner->best.cost)
        try_queue(method, next->owner->slot, to_pickups);
}

static void try_vehicles(approach *self)
{
    labels_finder *method = self->finder;
    const search *owner = method->owner;
    const prospect *items = method->prospects.items;
    const size_t count = method->prospects.count;
    size_t fetched = 0;
    for (size_t k = 0; k < count && items[k].bound <= owner->best.cost; k++) {
        for (; fetched < MIN(k + LABELS_AHEAD, count); fetched++) {
            point_labels_prefetch(&method->labels, TO_PICKUPS, items[fetched].owner->from);
            PREFETCH(route_at(owner, items[fetched].owner->slot));
        }
        try_vehicle(self, &items[k]);
    }
}

static void use_row(approach *self, const uint8_t *row)
{
    self->test.to_row = row;
    self->finder->owner->kernels.scans.region_minima(self->nearest, row,
                                                     self->finder->last_stops.region_count);
}

static int32_t soonest_arrival(const approach *self)
{
    const last_stop_index *index = &self->finder->last_stops;
    const scan_kernels *scans = &self->finder->owner->kernels.scans;
    int32_t soonest = INT32_MAX;
    /* The pickups' own regions first, so that the others need no scan. */
    for (int home = 1; home >= 0; home--) {
        for (uint32_t region = 0; region < index->region_count; region++) {
            const span_list *list = &index->regions[region];
            if ((self->nearest[region] == 0) != home ||
                !region_is_within(self, region, soonest - 1))
                continue;
            const int32_t arrival = scans->soonest_approach(
                list->spans.items, (uint32_t)list->spans.count, &self->test);
            soonest = MIN(soonest, arrival);
        }
    }
    return soonest;
}

static bool try_within(approach *self, int32_t farthest, int32_t deadline)
{
    if (!list_vehicles(self, farthest, deadline))
        return false;
    try_vehicles(self);
    return true;
}

/* Looks for a first cost among the vehicles that seem nearest to the origin. This row is no bound
 * on the other pickups, so the first round ignores its drives, and settles its few vehicles for
 * good. Wider rounds, up to a hard limit, take them as a guess: what they skip comes up again
 * later. */
static bool seed(approach *self)
{
    enum { WIDENINGS = 4 };
    const search *owner = self->finder->owner;
    use_row(self, self->seed_row);
    const int32_t soonest = soonest_arrival(self);
    const int32_t limit = longest_within(bound_by_arrival, self, owner->best.cost);
    if (soonest >= limit)
        return true;
    int32_t horizon = soonest + (1 << self->test.shift);
    self->ignores_drives = true;
    if (!try_within(self, horizon, horizon))
        return false;
    self->ignores_drives = false;
    self->seeded = horizon;
    for (int round = 0; round < WIDENINGS && horizon < limit && !search_has_option(owner);
         round++) {
        horizon = MIN(soonest + 4 * (horizon - soonest), limit);
        if (!try_within(self, horizon, horizon))
            return false;
    }
    return true;
}

/* A pickup whose rider is collected the moment that they get there, by a vehicle that has no way
 * to come and was busy until then. */
static karri_cost bound_pickup(const search *owner, uint32_t lane)
{
    const int32_t walk = owner->pickups.walks.items[lane];
    const karri_time ready = owner->terms.now + walk;
    return bound_route_end(&owner->terms, ready, ready, walk, onward_from(owner, lane));
}

/* Sets the row for the pickups that can still win. Returns false if there are none. */
static bool shortlist(approach *self)
{
    labels_finder *method = self->finder;
    const search *owner = method->owner;
    candidate_pickup *listed = owner->candidates.items;
    uint32_t count = 0;
    ending *least = &self->onward;
    *least = (ending){UNREACHED, UNREACHED, owner->onward.walk, UNREACHED};
    for (uint32_t lane = 0; lane < owner->pickups.count; lane++) {
        if (bound_pickup(owner, lane) > owner->best.cost)
            continue;
        listed[count++].lane = lane;
        least->through = MIN(least->through, owner->onward_drive[lane]);
        least->reach = MIN(least->reach, owner->onward_reach[lane]);
        least->weighted = MIN(least->weighted, owner->onward_weighted[lane]);
    }
    if (count == 0)
        return false;
    cell_set_clear(&method->cells);
    for (uint32_t k = 0; k < count; k++) {
        const ending own = onward_from(owner, listed[k].lane);
        cell_set_add(&method->cells, owner->pickups.points.items[listed[k].lane].vertex,
                     MIN(own.reach - least->reach, own.weighted - least->weighted));
    }
    for (uint32_t k = 0; k < method->cells.count; k++)
        self->largest_offset =
            MAX(self->largest_offset, method->cells.offsets[k] << self->test.shift);
    cell_set_merge(&method->cells, BACKWARD, true, method->cell_rows[TO_SHORTLIST]);
    use_row(self, method->cell_rows[TO_SHORTLIST]);
    return true;
}

bool find_after_last_stops(labels_finder *self)
{
    search *owner = self->owner;
    profile_enter(owner->profile, PHASE_PALS);
    approach near = {.finder = self,
                     .test = {.shift = owner->ch->cells.shift,
                              .now = since_epoch(self->epoch, owner->terms.now)},
                     .onward = owner->onward,
                     .least_walk = owner->pickups.walks.items[0],
                     .seed_row = self->cell_rows[TO_ORIGIN],
                     .seeded = -1};
    cell_set_clear(&self->cells);
    cell_set_add(&self->cells, owner->pickups.points.items[0].vertex, 0);
    cell_set_merge(&self->cells, BACKWARD, false, self->cell_rows[TO_ORIGIN]);
    if (!search_has_option(owner) && !seed(&near))
        return false;
    if (!shortlist(&near))
        return true;
    return try_within(&near, longest_within(bound_by_drive, &near, owner->best.cost),
                      longest_within(bound_by_arrival, &near, owner->best.cost));
}

/* Pickups on open legs: after a vehicle's last stop, as the paper has it, or before a break. The
 * vehicle that looks nearest gives a first cost. That cost leaves a shortlist of pickups and a
 * small neighbourhood, whose vehicles are measured in order of bound. */
#include "lib/methods/labels/open_trials.h"
#include "lib/methods/labels/pair_offsets.h"

/* A row of bounds on the drive to some pickups. Each pickup counts with an offset of at most
 * `largest_offset`, by which its way onward is longer than `onward`. The scans count a vehicle's
 * arrival from earliest_arrival(). */
typedef struct approach {
    labels_finder *finder;
    approach_test test;
    dropoff_times onward;
    int32_t largest_offset, least_walk;
    const uint8_t *seed_row; /* the vehicles within `seeded` by this row have been tried */
    int32_t seeded;
    bool ignores_drives;
    bool is_final; /* the round that must miss nothing */
} approach;

typedef struct region_numbers {
    uint32_t items[MOST_REGIONS], count;
} region_numbers;

/* A vehicle that is free at a time, with `drive` in the row, and whose work counts from
 * `paid_until`. Whatever of the drive is offset lengthens the way onward instead, and a pickup that
 * may join the last stop needs no stop time. */
static ALWAYS_INLINE karri_cost bound_approach(const approach *self, karri_time free_at,
                                               karri_time paid_until, int32_t drive, bool joinable)
{
    const cost_terms *terms = &self->finder->owner->terms;
    const int32_t offset = MIN(drive, self->largest_offset);
    const karri_time leaves =
        free_at + drive - offset + (joinable && drive == offset ? 0 : terms->stop_time);
    const boarding pickup = {.time = terms->booked ? MAX(leaves, terms->sets_out) : leaves,
                             .busy = leaves,
                             .walk = self->least_walk};
    dropoff_times onward = self->onward;
    onward.rider_time += offset;
    onward.weighted += offset;
    return bound_by_work(terms, paid_until, pickup, onward);
}

/* Any vehicle with this drive: at best it is free at once, and joins. */
static karri_cost bound_by_drive(const void *context, int32_t drive)
{
    const approach *self = context;
    const karri_time now = self->finder->owner->terms.now;
    return bound_approach(self, now, now, drive, true);
}

/* Any vehicle with this arrival. An offset adds no wait. */
static karri_cost bound_by_arrival(const void *context, int32_t arrival)
{
    const approach *self = context;
    return bound_by_lateness(&self->finder->owner->terms, arrival,
                             MAX(arrival - self->largest_offset, 0), self->least_walk,
                             self->onward);
}

/* ---- Scanning the regions ---- */

/* A vehicle is not done before it has come, driven to a dropoff and stopped there. */
static bool may_serve(const approach *self, const open_span *item, karri_time start, int32_t drive)
{
    const labels_finder *finder = self->finder;
    const cost_terms *terms = &finder->owner->terms;
    const karri_time come = start + MAX(drive - self->largest_offset, 0);
    const karri_time done = MAX(come, terms->sets_out) + self->onward.vehicle_drive +
                            terms->dropoff_stop_time - finder->index->epoch;
    return item->seats >= terms->load.of[SEATS] && item->closes >= MIN(done, INT32_MAX);
}

static bool was_seeded(const approach *self, const open_span *item)
{
    return self->seeded >= 0 &&
           approach_lead(item, &self->test) + self->seed_row[item->from] * self->test.unit <=
               self->seeded;
}

static bool may_any_in_queue_suit(const labels_finder *finder, uint32_t root)
{
    const search *owner = finder->owner;
    const queue_node *nodes = finder->index->queue_nodes.items;
    const queue_offer *most = &nodes[root].of_subtree;
    return !queue_has_one(nodes, root) && filter_allows(&owner->filter, 0, most->tags) &&
           (lanes_in_use(owner->terms.load) & ~most->load_lanes) == 0;
}

static bool is_ruled_out(const labels_finder *finder, const span_owner *whose)
{
    return finder->owner->suited.how_many != SUITED_ALL && /* or the owner is not even loaded */
           !search_may_allow(finder->owner, whose->slot) &&
           !(whose->flags & OWNER_IS_QUEUE && may_any_in_queue_suit(finder, whose->slot));
}

/* A moving vehicle cannot have come nearer than by driving straight from its span's node. That part
 * of the drive is no work, and it ends by the time that its owner gives. */
static karri_cost bound_span(const approach *self, found_span found, const approach_test *test,
                             bool is_move)
{
    const labels_finder *finder = self->finder;
    const labels_index *index = finder->index;
    const open_span *item = &found.span->open;
    const int32_t drive = self->ignores_drives ? 0 : approach_drive(item, test);
    const karri_time start = is_move ? index->epoch + item->departure : free_from(finder, item);
    if (!may_serve(self, item, start, drive) || was_seeded(self, item))
        return NO_COST;
    karri_time paid_until = start;
    if (is_move)
        paid_until = finder->owner->terms.now <= index->moves_hold_until
                         ? index->epoch + found.owner->arrival
                         : start + drive;
    return bound_approach(self, start, paid_until, drive, item->joinable);
}

static bool list_spans(approach *self, const span_list *list, const approach_test *test,
                       bool are_moves)
{
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    const uint32_t count = (uint32_t)list->spans.count;
    if (count == 0)
        return true;
    if (!ARRAY_RESERVE(owner->memory, finder->passed, count))
        return false;
    const uint32_t passed = owner->kernels.scans.scan_approaches(
        finder->passed.items, &list->spans.items->open, count, test);
    profile_work(owner->profile)->entries_scanned += count;
    if (!ARRAY_RESERVE(owner->memory, finder->bounded, finder->bounded.count + passed))
        return false;
    for (uint32_t k = 0; k < passed; k++) {
        const found_span found = {&list->spans.items[finder->passed.items[k]],
                                  &list->owners.items[finder->passed.items[k]]};
        if (is_ruled_out(finder, found.owner))
            continue;
        const karri_cost bound = bound_span(self, found, test, are_moves);
        if (bound > owner->best.cost)
            continue;
        PREFETCH(found.owner);
        if (are_moves)
            PREFETCH(&finder->index->move_cursors.items[found.owner->slot]);
        finder->bounded.items[finder->bounded.count++] =
            (bounded_leg){.bound = bound, .found = found};
    }
    return true;
}

/* The regions that may hold a cell within this drive of a pickup, less those within `beyond`. */
static void list_regions(region_numbers *out, const approach *self, int32_t beyond, int32_t drive)
{
    const labels_finder *finder = self->finder;
    const int32_t least = beyond < 0 ? 0 : table_entry_within(beyond, self->test.unit) + 1;
    const int32_t most = drive < 0 ? -1 : table_entry_within(drive, self->test.unit);
    out->count = least > most
                     ? 0
                     : finder->owner->kernels.scans.list_within(out->items, finder->nearest,
                                                                finder->index->regions,
                                                                (uint8_t)least, (uint8_t)most);
}

static const span_list *region_list(const approach *self, uint32_t region)
{
    return &self->finder->index->lists.items[FIRST_REGION + region];
}

/* A move's span may lie in the past, though not before the spans were last renewed. Its drive may
 * be too long by the stretch that it has driven since. It joins no stop. */
static approach_test test_for_moves(const approach *self)
{
    const labels_index *index = self->finder->index;
    const cost_terms *terms = &self->finder->owner->terms;
    approach_test test = self->test;
    test.unit = indexed_unit(self->finder, top_speed_from(terms, index->moves_renewed_at));
    test.now = since_epoch(index->epoch, index->moves_renewed_at);
    test.deadline += self->test.now - test.now - (int32_t)terms->stop_time;
    test.farthest = terms->now <= index->moves_hold_until ? test.farthest + index->longest_stretch
                                                          : test.deadline;
    return test;
}

/* How long after the earliest arrival the first vehicle in any region is free. */
static int32_t least_lead(const approach *self)
{
    return MAX(self->finder->index->first_free - self->test.now, 0);
}

/* A move may be anywhere. Otherwise the few regions that will be scanned are enough. */
static void merge_shortlist(approach *self, const region_numbers *regions)
{
    labels_finder *finder = self->finder;
    uint8_t *room = finder->shortlist_space;
    if (finder->index->lists.items[MOVES].spans.count > 0 || finder->cells.count == 1 ||
        regions->count > finder->index->regions / 2) {
        self->test.to_row = cell_set_merge(&finder->cells, true, room);
        return;
    }
    cell_set_merge_regions(&finder->cells, regions->items, regions->count, room);
    self->test.to_row = room;
}

static bool list_vehicles(approach *self, int32_t farthest, int32_t deadline)
{
    labels_finder *finder = self->finder;
    self->test.farthest = farthest;
    self->test.deadline = deadline;
    finder->bounded.count = 0;
    region_numbers regions;
    list_regions(&regions, self, -1, MIN(farthest, deadline - least_lead(self)));
    if (self->is_final)
        merge_shortlist(self, &regions);
    for (uint32_t k = 0; k < regions.count; k++)
        if (!list_spans(self, region_list(self, regions.items[k]), &self->test, false))
            return false;
    const approach_test of_moves = self->is_final ? test_for_moves(self) : self->test;
    if (!list_spans(self, &finder->index->lists.items[MOVES], &of_moves, true))
        return false;
    for (size_t k = 0; k < finder->bounded.count; k++)
        point_labels_prefetch_place(&finder->labels, TO_PICKUPS,
                                    finder->bounded.items[k].found.owner->from);
    sort_bounded_legs(finder);
    return true;
}

static bool try_within(approach *self, int32_t farthest, int32_t deadline)
{
    enum { SEVERAL = 3 };
    if (!list_vehicles(self, farthest, deadline))
        return false;
    if (!self->is_final && self->finder->bounded.count >= SEVERAL)
        try_likeliest_vehicle_first(self->finder);
    else
        try_vehicles_in_order(self->finder);
    return true;
}

/* ---- The first cost ---- */

static int32_t soonest_in(const approach *self, const span_list *list, int32_t known)
{
    if (list->spans.count == 0)
        return known;
    const int32_t arrival = self->finder->owner->kernels.scans.soonest_approach(
        &list->spans.items->open, (uint32_t)list->spans.count, &self->test);
    return MIN(known, arrival);
}

/* Or `enough`, if that is sooner. The pickups' own regions go first, so that few others need a
 * scan. */
static int32_t soonest_arrival(const approach *self, int32_t enough)
{
    const labels_finder *finder = self->finder;
    const int32_t lead = least_lead(self);
    int32_t soonest = soonest_in(self, &finder->index->lists.items[MOVES], enough);
    for (int32_t beyond = -1; beyond <= 0; beyond++) {
        region_numbers regions;
        const int32_t drive = soonest - 1 - lead;
        list_regions(&regions, self, beyond, beyond < 0 ? MIN(drive, 0) : drive);
        for (uint32_t k = 0; k < regions.count; k++)
            if (lead + finder->nearest[regions.items[k]] * self->test.unit < soonest)
                soonest = soonest_in(self, region_list(self, regions.items[k]), soonest);
    }
    return soonest;
}

/* Looks for a first cost among the vehicles that seem nearest to the origin. This row is no bound
 * on the other pickups, so the first round ignores its drives, and settles its few vehicles for
 * good. Wider rounds, up to a hard limit, take them as a guess: what they skip comes up again
 * later. */
static bool seed(approach *self, bool *put_off)
{
    enum { WIDENINGS = 4, LONG_WHILE = 1800 * KARRI_SECOND };
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    const cell_table *cells = &owner->ch->cells;
    self->seed_row = cell_row(cells, cells->cell[owner->request.pickups.points.items[0].vertex]);
    self->test.to_row = self->seed_row;
    const int32_t soonest = soonest_arrival(self, put_off ? LONG_WHILE + 1 : INT32_MAX);
    if (put_off && soonest > LONG_WHILE) {
        *put_off = true;
        return true;
    }
    if (soonest >= UNREACHED || bound_by_arrival(self, soonest) > owner->best.cost)
        return true;
    int32_t horizon = soonest + self->test.unit;
    self->ignores_drives = true;
    if (!try_within(self, horizon, horizon))
        return false;
    self->ignores_drives = false;
    self->seeded = horizon;
    if (search_has_option(owner))
        return true;
    const int32_t limit = longest_within(bound_by_arrival, self, owner->best.cost);
    for (int round = 0; round < WIDENINGS && horizon < limit && !search_has_option(owner);
         round++) {
        horizon = MIN(soonest + 4 * (horizon - soonest), limit);
        if (!try_within(self, horizon, horizon))
            return false;
    }
    return true;
}

/* ---- All that can still win ---- */

/* Lists the pickups that can still win in `sifted`, and sets `onward` for them. */
static uint32_t list_shortlist(approach *self)
{
    const search *owner = self->finder->owner;
    const prepared_request *request = &owner->request;
    const shortlist_test test =
        shortlist_test_for(&owner->terms, request->onward, owner->best.cost);
    uint32_t *lanes = request->sifted, count = 0;
    for (uint32_t lane = 0, end = request->pickups.count; lane < end; lane++) {
        lanes[count] = lane;
        count += is_on_shortlist(&test, request->pickups.walks.items[lane],
                                 request->onward_weighted[lane]);
    }
    dropoff_times least = {UNREACHED, UNREACHED, request->onward.walk, UNREACHED};
    for (uint32_t k = 0; k < count; k++) {
        const dropoff_times own = onward_from(owner, lanes[k]);
        least.vehicle_drive = MIN(least.vehicle_drive, own.vehicle_drive);
        least.rider_time = MIN(least.rider_time, own.rider_time);
        least.weighted = MIN(least.weighted, own.weighted);
    }
    self->onward = least;
    return count;
}

/* An offset takes a longer way onward for a longer drive, which is no dearer only if each delays
 * the rider. A vehicle that is early for a booking does not, so a booking has no offsets. */
static void use_shortlist(approach *self, uint32_t count)
{
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    cell_set_clear(&finder->cells);
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t lane = owner->request.sifted[k];
        const dropoff_times own = onward_from(owner, lane);
        const int32_t offset =
            MIN(own.rider_time - self->onward.rider_time, own.weighted - self->onward.weighted);
        cell_set_add(&finder->cells, owner->request.pickups.points.items[lane].vertex,
                     owner->terms.booked ? 0 : offset);
    }
    for (uint32_t k = 0; k < finder->cells.count; k++)
        self->largest_offset =
            MAX(self->largest_offset, finder->cells.offsets[k] * self->test.unit);
}

static bool are_all_too_late(const approach *self)
{
    const labels_finder *finder = self->finder;
    const int32_t lead = least_lead(self);
    return lead > 0 && finder->index->lists.items[MOVES].spans.count == 0 &&
           bound_by_arrival(self, lead) > finder->owner->best.cost;
}

/* Sums up the request's onward rows. */
static bool weigh_onward(labels_finder *self)
{
    const search *owner = self->owner;
    self->cheapest_onward = onward_as_drive(&owner->terms, owner->request.onward);
    return !owner->terms.booked || weigh_pickups(self);
}

static bool try_final_round(approach *self)
{
    const search *owner = self->finder->owner;
    const uint32_t count = list_shortlist(self);
    if (count == 0)
        return true;
    use_shortlist(self, count);
    self->is_final = true;
    const int32_t farthest = longest_within(bound_by_drive, self, owner->best.cost);
    const int32_t deadline = longest_within(bound_by_arrival, self, owner->best.cost);
    /* For a booking, the scan's arrival is too late for a vehicle that can set off beforehand. */
    return try_within(self, farthest, owner->terms.booked ? MAX(deadline, farthest) : deadline);
}

static bool try_final_round_in_traffic(approach *self)
{
    labels_finder *finder = self->finder;
    search *owner = finder->owner;
    const int32_t on_any_leg = owner->request.slowing;
    const int32_t own =
        open_leg_slowing(&owner->terms, owner->request.onward.vehicle_drive, owner->best.cost);
    search_set_slowing(owner, MAX(own, on_any_leg));
    finder->pairs.has_pickups = false;
    const bool searched = weigh_onward(finder) && try_final_round(self);
    search_set_slowing(owner, on_any_leg);
    finder->pairs.has_pickups = false;
    return searched;
}

bool find_on_open_legs(labels_finder *self, bool *put_off)
{
    search *owner = self->owner;
    profile_enter(owner->profile, PHASE_PALS);
    approach near = {
        .finder = self,
        .test = {.unit = self->unit,
                 .now = since_epoch(self->index->epoch, earliest_arrival(&owner->terms))},
        .onward = owner->request.onward,
        .least_walk = least_pickup_walk(owner),
        .seeded = -1};
    merge_pickup_row(self);
    if (!weigh_onward(self) || (!search_has_option(owner) && !seed(&near, put_off)))
        return false;
    if ((put_off && *put_off) || are_all_too_late(&near))
        return true;
    return owner->terms.traffic ? try_final_round_in_traffic(&near) : try_final_round(&near);
}

/* Every insertion with its pickup on a leg whose drive is paid for already: the paper's ordinary,
 * paired, before the next stop and dropoff after the last stop, and the same in gaps. Scans keep
 * the legs that can take a pickup in time, the table then bounds each whole insertion, and labels
 * measure what is left, in order of bound. */
#include "lib/methods/labels/leg_bounds.h"
#include "lib/methods/labels/spans.h"

#include <string.h>

/* What the best cost so far leaves to a scan. Times are since the epoch. */
typedef struct scan_limits {
    labels_finder *finder;
    int32_t earliest, deadline;                /* for leaving the pickup */
    uint8_t nearest[MOST_REGIONS]; /* to a pickup, in each zone */
    detour_test detours;
    gap_test gaps;
} scan_limits;

static karri_cost bound_by_wait(const void *context, int32_t wait)
{
    const search *owner = context;
    return bound_any_ride(&owner->terms, earliest_pickup(&owner->terms) + wait,
                          least_pickup_walk(owner), owner->request.onward);
}

static void find_nearest_in_zones(scan_limits *self)
{
    const labels_finder *finder = self->finder;
    const labels_index *index = finder->index;
    self->nearest[0] = 0;
    if (index->zones == 1)
        return;
    memset(self->nearest, UINT8_MAX, index->zones);
    for (uint32_t region = 0; region < index->regions; region++) {
        uint8_t *least = &self->nearest[index->zone_of_region[region]];
        *least = MIN(*least, finder->nearest[region]);
    }
}

static void set_limits(scan_limits *self, labels_finder *finder)
{
    const search *owner = finder->owner;
    const cost_terms *terms = &owner->terms;
    const karri_time epoch = finder->index->epoch, earliest = earliest_pickup(terms);
    self->finder = finder;
    self->earliest = since_epoch(epoch, earliest);
    self->deadline =
        scan_time(finder, earliest + longest_within(bound_by_wait, owner, owner->best.cost));
    self->detours = (detour_test){
        .row = finder->cell_rows[NEAR_PICKUPS],
        .shift = owner->ch->cells.shift,
        .now = since_epoch(epoch, earliest_arrival(terms)),
        .pause = (int32_t)terms->stop_time,
        .deadline = self->deadline,
        .work_deadline = work_deadline(epoch, terms, owner->request.onward, owner->best.cost),
        .onward = owner->request.onward.vehicle_drive};
    find_nearest_in_zones(self);
}

/* Adds the spans of a list that pass to the finder's `found`. */
static bool scan_list(scan_limits *self, const span_list *list, bool holds_gaps)
{
    labels_finder *finder = self->finder;
    const search *owner = finder->owner;
    const uint32_t count = (uint32_t)list->spans.count;
    if (count == 0)
        return true;
    if (!ARRAY_RESERVE(owner->memory, finder->passed, count))
        return false;
    uint32_t *passed = finder->passed.items;
    const uint32_t kept =
        holds_gaps
            ? owner->kernels.scans.scan_gaps(passed, &list->spans.items->gap, count, &self->gaps)
            : owner->kernels.scans.scan_detours(passed, &list->spans.items->leg, count,
                                                &self->detours);
    profile_work(owner->profile)->entries_scanned += count;
    if (!ARRAY_RESERVE(owner->memory, finder->found, finder->found.count + kept))
        return false;
    for (uint32_t k = 0; k < kept; k++) {
        const found_span found = {&list->spans.items[passed[k]], &list->owners.items[passed[k]]};
        PREFETCH(found.owner);
        finder->found.items[finder->found.count++] = found;
    }
    return true;
}

static bool scan_shelves(scan_limits *self, const shelves *family, bool holds_gaps)
{
    const labels_index *index = self->finder->index;
    for (size_t k = 0; k < family->count && family->items[k].opens <= self->deadline; k++) {
        const shelf *each = &family->items[k];
        if (each->closes < self->earliest)
            continue;
        const int32_t closes = each->closes == FAR_FUTURE ? UNREACHED : each->closes;
        const int32_t reach = MIN(self->deadline, closes) - each->opens;
        for (uint32_t zone = 0; zone < index->zones; zone++)
            if (self->nearest[zone] << self->detours.shift <= reach &&
                !scan_list(self, &index->lists.items[each->first_list + zone], holds_gaps))
                return false;
    }
    return true;
}

/* Starts loading the first stops from a leg on or, once those have arrived, their cells. */
static void prefetch_route(const search *owner, const span_owner *whose, bool cells)
{
    enum { STOPS_AHEAD = 4 };
    const route *vehicle = route_at(owner, whose->slot);
    const stop *from = &vehicle->stops.items[leg_place(vehicle, whose)];
    for (uint32_t ahead = 0; ahead < STOPS_AHEAD; ahead++) {
        const stop *next = &from[MIN(ahead, whose->stops_after)];
        PREFETCH(cells ? (const void *)&owner->ch->cells.cell[next->vertex] : next);
    }
}

static uint32_t last_dropoff_vertex(const search *owner, const bounded_leg *leg)
{
    return route_at(owner, leg->found.owner->slot)->stops.items[leg->last_j].vertex;
}

static void list_leg(labels_finder *self, bounded_leg leg)
{
    const search *owner = self->owner;
    if (leg.bound > owner->best.cost)
        return;
    self->bounded.items[self->bounded.count++] = leg;
    point_labels_prefetch_place(&self->labels, TO_PICKUPS, leg.found.owner->from);
    point_labels_prefetch_place(&self->labels, FROM_PICKUPS, leg.found.owner->to);
    point_labels_prefetch_place(&self->labels, TO_DROPOFFS, last_dropoff_vertex(owner, &leg));
    PREFETCH(&owner->index->positions.items[leg.found.owner->slot]);
}

/* Each loop starts the loads that the next one needs. */
static void bound_legs(labels_finder *self)
{
    const search *owner = self->owner;
    const found_span *found = self->found.items;
    const size_t count = self->found.count;
    for (size_t k = 0; k < count; k++)
        prefetch_vehicle(owner, found[k].owner->slot);
    for (size_t k = 0; k < count; k++)
        prefetch_route(owner, found[k].owner, false);
    for (size_t k = 0; k < count; k++)
        prefetch_route(owner, found[k].owner, true);
    for (size_t k = 0; k < count; k++)
        list_leg(self, bound_leg(self, found[k]));
    profile_work(owner->profile)->insertions_tried += count;
}

static void prefetch_labels(const labels_finder *self, const bounded_leg *leg)
{
    point_labels_prefetch_near(&self->labels, TO_PICKUPS, leg->found.owner->from);
    point_labels_prefetch(&self->labels, FROM_PICKUPS, leg->found.owner->to);
    point_labels_prefetch_near(&self->labels, TO_DROPOFFS, last_dropoff_vertex(self->owner, leg));
}

static void try_leg(labels_finder *self, const bounded_leg *leg)
{
    search *owner = self->owner;
    const span_owner *whose = leg->found.owner;
    const uint32_t i = leg_place(route_at(owner, whose->slot), whose);
    const anchor start = fleet_index_leg_start(owner->index, whose->slot, i, owner->terms.now);
    const leg_span *indexed = &leg->found.span->leg;
    const int32_t limit =
        pickup_limit(owner, route_at(owner, whose->slot), i, start,
                     table_bound(self, NEAR_PICKUPS, indexed->from) == 0,
                     table_bound(self, NEAR_PICKUPS, owner->ch->cells.cell[whose->to]));
    if (limit >= 0)
        try_insertions(owner, (insertion_range){whose->slot, i, leg->first_j, leg->last_j}, start,
                       point_labels_row(&self->labels, TO_PICKUPS, start.vertex, limit));
}

static void try_legs(labels_finder *self)
{
    const bounded_leg *legs = self->bounded.items;
    const size_t count = self->bounded.count;
    size_t fetched = 0;
    for (size_t k = 0; k < count && legs[k].bound <= self->owner->best.cost; k++) {
        for (; fetched < MIN(k + LABELS_AHEAD / 2 + 1, count); fetched++)
            prefetch_labels(self, &legs[fetched]);
        try_leg(self, &legs[k]);
    }
}

/* Bounds the legs in `found` by their routes, and measures those that can win. */
static bool try_found(labels_finder *self)
{
    search *owner = self->owner;
    self->bounded.count = 0;
    if (!ARRAY_RESERVE(owner->memory, self->bounded, self->found.count))
        return false;
    bound_legs(self);
    profile_enter(owner->profile, PHASE_ORDINARY);
    sort_bounded_legs(self);
    try_legs(self);
    profile_enter(owner->profile, PHASE_LEG_DISTANCES);
    self->found.count = 0;
    return true;
}

/* Moves the gaps from `found` to `ranked` with their bounds, and returns a bound that only a few
 * are within. */
static karri_cost rank_gaps(labels_finder *self, const gap_test *test)
{
    enum { FEW = 4 };
    karri_cost least[FEW] = {NO_COST, NO_COST, NO_COST, NO_COST};
    self->ranked.count = self->found.count;
    for (size_t k = 0; k < self->found.count; k++) {
        const found_span found = self->found.items[k];
        karri_cost bound = bound_gap(self, &found.span->gap, test);
        self->ranked.items[k] = (bounded_leg){.bound = bound, .found = found};
        for (int place = 0; place < FEW; place++) {
            const karri_cost lower = MIN(least[place], bound);
            bound = MAX(least[place], bound);
            least[place] = lower;
        }
    }
    self->found.count = 0;
    return least[FEW - 1];
}

static bool try_ranked_gaps(labels_finder *self, karri_cost above, karri_cost up_to)
{
    const karri_cost ceiling = MIN(up_to, self->owner->best.cost);
    for (size_t k = 0; k < self->ranked.count; k++) {
        const bounded_leg *gap = &self->ranked.items[k];
        self->found.items[self->found.count] = gap->found;
        self->found.count += (gap->bound > above) & (gap->bound <= ceiling);
    }
    sift_by_tour(self, true);
    return try_found(self);
}

/* The few that look best go first. Each further tier reaches halfway to the best cost, whose fall
 * spares most of the others a look at their routes. */
static bool try_gaps_in_tiers(labels_finder *self, karri_cost of_few)
{
    enum { TIERS = 5 };
    const search *owner = self->owner;
    karri_cost above = -NO_COST, up_to = of_few;
    for (int tier = 1; above < owner->best.cost; tier++) {
        if (!try_ranked_gaps(self, above, up_to))
            return false;
        above = up_to;
        up_to = tier + 1 < TIERS ? above + (owner->best.cost - above + 1) / 2 : NO_COST;
    }
    return true;
}

/* A gap's drive is paid for, so the best of them is mostly far below any open leg. */
static bool find_in_gaps(labels_finder *self)
{
    scan_limits limits;
    set_limits(&limits, self);
    limits.gaps = gap_test_for(self, limits.deadline);
    if (!scan_shelves(&limits, &self->index->gaps, true) ||
        !ARRAY_RESERVE(self->owner->memory, self->ranked, self->found.count))
        return false;
    if (!try_gaps_in_tiers(self, rank_gaps(self, &limits.gaps)))
        return false;
    limits.gaps.free_from = -UNREACHED; /* these have not stood still since their departure */
    return scan_list(&limits, &self->index->lists.items[ROAMING_GAPS], true) && try_found(self);
}

static bool find_below_best(labels_finder *self)
{
    const labels_index *index = self->index;
    const bool has_gaps = index->gaps.count > 0 || index->lists.items[ROAMING_GAPS].spans.count > 0;
    profile_enter(self->owner->profile, PHASE_LEG_DISTANCES);
    merge_pickup_row(self);
    self->found.count = 0;
    if (has_gaps && !find_in_gaps(self))
        return false;
    scan_limits limits;
    set_limits(&limits, self);
    if (!scan_shelves(&limits, &index->tour_legs, false))
        return false;
    sift_by_tour(self, false);
    return try_found(self);
}

/* In a fleet that is booked for days, the first vehicle to be free for good is of no use, and its
 * cost prunes nothing. The gaps are then searched below a guess first: the cost of a taxi nearby.
 * If anything comes in below that, it is the best. */
bool find_on_paid_legs(labels_finder *self)
{
    enum { FIRST_APPROACH = 240 * KARRI_SECOND, LAST_APPROACH = 4 * FIRST_APPROACH, WIDENING = 4 };
    search *owner = self->owner;
    for (int32_t drive = FIRST_APPROACH; self->index->gaps.count > 0 && drive <= LAST_APPROACH;
         drive *= WIDENING) {
        const int32_t walk = least_pickup_walk(owner);
        if (bound_by_approach(&owner->terms, WIDENING * drive, walk, owner->request.onward) >=
            owner->best.cost)
            break;
        const option known = owner->best;
        owner->best =
            (option){.cost = bound_by_approach(&owner->terms, drive, walk, owner->request.onward),
                     .walk = INT32_MAX,
                     .slot = NO_SLOT};
        const bool searched = find_below_best(self);
        if (!searched || search_has_ride(owner))
            return searched;
        owner->best = known;
    }
    return find_below_best(self);
}

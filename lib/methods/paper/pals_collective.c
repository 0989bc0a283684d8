/* The collective search for a pickup after the last stop. A label is a pair of a pickup and a
 * dropoff. Labels take every pickup for a new stop, so those that join a stop are tried apart. They
 * also ignore the end of service: a vehicle for which that rules out a good label gets a full row,
 * since a label that it dominated may fit. */
#include "lib/methods/paper/last_stop_search.h"

typedef struct pair_search {
    paper_finder *finder;
    search *owner;
    cost_terms differences;
} pair_search;

static bool assess(void *context, point_label *pair)
{
    const search *owner = ((pair_search *)context)->owner;
    pair->bound = bound_by_approach(&owner->terms, pair->drive, pair->pickup_walk, pair->end);
    return pair->bound <= owner->best.cost;
}

/* The most by which a vehicle leaves a's pickup later than b's: by its drive if it gets there last,
 * and otherwise by a's walk against the soonest that b's is left. */
static karri_time largest_lag(const cost_terms *differences, const point_label *a,
                              const point_label *b)
{
    return MAX(a->drive - b->drive,
               a->pickup_walk - boarding_at_new_stop(differences, b->drive, b->pickup_walk).time);
}

static bool is_dominated(void *context, const point_label *pair, const point_label *rivals,
                         size_t count)
{
    const cost_terms *differences = &((pair_search *)context)->differences;
    for (const point_label *rival = rivals; rival < rivals + count; rival++) {
        const karri_time lag = largest_lag(differences, rival, pair);
        if (wins_with_excess(rival, pair,
                             pickup_cost(differences, lag, rival->pickup_walk - pair->pickup_walk) +
                                 dropoff_excess(differences, rival->end, pair->end, lag)))
            return true;
    }
    return false;
}

static void try_one_pickup(const pair_search *self, uint32_t slot, uint32_t lane, int32_t drive)
{
    int32_t *row = self->finder->handed[ONE_PICKUP].items;
    row[lane] = drive;
    try_after_last_stop(self->owner, slot, row);
    row[lane] = UNREACHED;
}

/* Offers a label to one vehicle, or lists the vehicle if its shift is too short for that. */
static bool try_pair(const pair_search *self, const point_label *pair, uint32_t slot, int32_t drive)
{
    const cost_terms *terms = &self->owner->terms;
    const karri_time start = free_from(&self->finder->index->last_stops, slot, terms->now);
    const boarding pickup = boarding_at_new_stop(terms, start + drive, pair->pickup_walk);
    if (bound_by_work(terms, start, pickup, pair->end) > self->owner->best.cost)
        return true;
    if (pickup.time + pair->end.vehicle_drive + terms->dropoff_stop_time >
        route_at(self->owner, slot)->end)
        return row_table_admit(&self->finder->from_last_stops, slot);
    try_one_pickup(self, slot, pair->lane, drive);
    return true;
}

static bool scan(void *context, uint32_t rank, const point_label *pair)
{
    const pair_search *self = context;
    const search *owner = self->owner;
    const buckets *entries = &self->finder->index->last_stops.entries;
    const label bucket = buckets_whole(entries, rank);
    uint32_t e = 0;
    for (; e < bucket.count; e++) {
        const int32_t drive = bucket.entries[e].distance + pair->drive;
        if (entries->sorted && bound_by_approach(&owner->terms, drive, pair->pickup_walk,
                                                 pair->end) > owner->best.cost)
            break;
        if (!try_pair(self, pair, bucket.entries[e].hub, drive))
            return false;
    }
    profile_work(owner->profile)->entries_scanned += e;
    return true;
}

static bool may_win(const search *owner, uint32_t lane)
{
    return bound_by_readiness(&owner->terms, owner->request.pickups.walks.items[lane],
                              onward_from(owner, lane)) <= owner->best.cost;
}

static void try_joining(const pair_search *self, uint32_t lane)
{
    const uint32_t vertex = self->owner->request.pickups.points.items[lane].vertex;
    const last_stop_buckets *last_stops = &self->finder->index->last_stops;
    const label here = buckets_scan(&last_stops->entries, &self->finder->reader,
                                    self->finder->spaces.climber.ch->rank[vertex], 0);
    for (uint32_t e = 0; e < here.count; e++) {
        const route_end *end = &last_stops->ends.items[here.entries[e].hub];
        if (end->vertex == vertex && end->departure >= self->owner->terms.now)
            try_one_pickup(self, here.entries[e].hub, lane, 0);
    }
}

/* Dropoffs are in order of walk and win ties in that order, so one needs a label only if it is a
 * shorter drive away than all before it. */
static void start_pairs(const pair_search *self, const collective_rules *rules, uint32_t lane)
{
    const search *owner = self->owner;
    const waypoint pickup = owner->request.pickups.points.items[lane];
    const uint32_t same = lane_of(&owner->request.dropoffs, pickup.vertex);
    const uint64_t node = owner->ch->network->node_of[pickup.vertex];
    const int32_t *drives = pd_row(self->finder, lane);
    int32_t shortest = UNREACHED;
    for (uint32_t d = 0; d < owner->request.dropoffs.count; d++) {
        if (drives[d] >= shortest || d == same)
            continue;
        shortest = drives[d];
        const int32_t walk = owner->request.dropoffs.walks.items[d];
        const uint64_t on_foot = (uint64_t)pickup.distance + (uint64_t)walk;
        collective_start(
            &self->finder->collective, rules, pickup.vertex,
            (point_label){
                .tie_order = (on_foot * KARRI_MAX_NODES + node) * KARRI_MAX_MEETING_POINTS + d,
                .pickup_walk = pickup.distance,
                .end = {.vehicle_drive = shortest, .rider_time = shortest + walk, .walk = walk},
                .lane = lane});
    }
}

static bool search_pickups(pair_search *self, uint32_t first, uint32_t end)
{
    const collective_rules rules = {self, assess, is_dominated, scan};
    for (uint32_t lane = first; lane < end; lane++) {
        if (!may_win(self->owner, lane))
            continue;
        try_joining(self, lane);
        start_pairs(self, &rules, lane);
    }
    return collective_run(&self->finder->collective, &rules);
}

bool search_pals_collectively(last_stop_search *wanted)
{
    paper_finder *finder = wanted->finder;
    search *owner = finder->owner;
    pair_search self = {finder, owner, terms_of_differences(owner->terms)};
    for (uint32_t lane = 0; lane < owner->request.pickups.lanes; lane++)
        finder->handed[ONE_PICKUP].items[lane] = UNREACHED;
    /* The nearest pickup goes first, and its cost spares most of the others their labels. */
    if (!search_pickups(&self, 0, 1) || !search_pickups(&self, 1, owner->request.pickups.count))
        return false;
    for (size_t r = 1; r < finder->from_last_stops.owners.count; r++)
        if (!measure_last_stop(wanted, finder->from_last_stops.owners.items[r]))
            return false;
    return true;
}

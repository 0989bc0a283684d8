/* The collective search for a dropoff after the last stop. A label is a dropoff, so a vehicle's row
 * has only the dropoffs that no other dominates. Domination ignores the end of service: a vehicle
 * for which that may matter gets a full row. */
#include "lib/methods/paper/last_stop_search.h"

typedef struct dropoff_search {
    last_stop_search *wanted;
    const search *owner;
    cost_terms differences;
} dropoff_search;

/* The bound is what the drive and the walk add to any insertion, without the penalty. */
static bool assess(void *context, point_label *dropoff)
{
    const dropoff_search *self = context;
    const int32_t drive = dropoff->drive, walk = dropoff->end.walk;
    dropoff->bound =
        dropoff_cost_apart(&self->owner->terms, (dropoff_times){drive, drive + walk, walk, 0});
    return dropoff->drive <= self->wanted->limit;
}

/* A rival that is also a pickup cannot be paired with itself, so it takes two of those. */
static bool is_dominated(void *context, const point_label *dropoff, const point_label *rivals,
                         size_t count)
{
    const dropoff_search *self = context;
    const search *owner = self->owner;
    bool seconded = false;
    for (const point_label *rival = rivals; rival < rivals + count; rival++) {
        const karri_time lag = rival->drive - dropoff->drive;
        if (!wins_with_excess(rival, dropoff,
                              dropoff_excess(&self->differences, rival->end, dropoff->end, lag)))
            continue;
        if (seconded || rival->lane == dropoff->lane ||
            lane_of(&owner->request.pickups,
                    owner->request.dropoffs.points.items[rival->lane].vertex) == NO_LANE)
            return true;
        seconded = true;
    }
    return false;
}

static bool scan(void *context, uint32_t rank, const point_label *dropoff)
{
    last_stop_search *wanted = ((dropoff_search *)context)->wanted;
    return scan_last_stops(wanted, rank, wanted->limit - dropoff->drive,
                           (bundle){.first = dropoff->lane, .count = 1, .lanes = 1},
                           &dropoff->drive);
}

/* An insertion pays for all the time that it adds to the route, so one that overruns a longer shift
 * than this is dearer than the best, and so is all that it dominates. */
static bool shift_may_bind(const paper_finder *finder, uint32_t slot)
{
    const search *owner = finder->owner;
    const karri_time free_at = free_from(&finder->index->last_stops, slot, owner->terms.now);
    return route_at(owner, slot)->end < latest_finish(free_at, owner->best.cost);
}

bool search_dals_collectively(last_stop_search *wanted)
{
    paper_finder *finder = wanted->finder;
    const search *owner = finder->owner;
    dropoff_search self = {wanted, owner, terms_of_differences(owner->terms)};
    const collective_rules rules = {&self, assess, is_dominated, scan};
    for (uint32_t d = 0; d < owner->request.dropoffs.count; d++) {
        const waypoint dropoff = owner->request.dropoffs.points.items[d];
        collective_start(
            &finder->collective, &rules, dropoff.vertex,
            (point_label){.tie_order = d,
                          .end = {.rider_time = dropoff.distance, .walk = dropoff.distance},
                          .lane = d});
    }
    if (!collective_run(&finder->collective, &rules))
        return false;
    const row_table *vehicles = &finder->from_last_stops;
    for (size_t r = 1; r < vehicles->owners.count; r++)
        if (shift_may_bind(finder, vehicles->owners.items[r]) &&
            !measure_last_stop(wanted, vehicles->owners.items[r]))
            return false;
    return true;
}

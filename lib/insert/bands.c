#include "lib/insert/bands.h"

#include "lib/insert/search.h"

/* Numbers of points. Under a max_ride few pairs are allowed, so bands pay sooner. */
enum { FIRST_BAND = 32, MANY = 128, MANY_FOR_LIMITED_RIDE = 32 };

bool bands_are_worthwhile(const search *worker, bool limits_ride)
{
    const uint32_t pickups = worker->request.pickups.count,
                   dropoffs = worker->request.dropoffs.count;
    return pickups + dropoffs > (limits_ride ? MANY_FOR_LIMITED_RIDE : MANY) && pickups > 0 &&
           dropoffs > 0 && worker->method->keep_pairable;
}

static void swap_sets(point_set *one, point_set *other)
{
    const point_set held = *one;
    *one = *other;
    *other = held;
}

static void swap_with_request(search *worker)
{
    swap_sets(&worker->request.pickups, &worker->bands.others[FORWARD]);
    swap_sets(&worker->request.dropoffs, &worker->bands.others[BACKWARD]);
}

void bands_open(search *worker)
{
    swap_with_request(worker);
    worker->bands.next = 0;
    worker->out_of_memory = false;
}

/* Nothing is known of the whole sets' ways onward. */
void bands_close(search *worker)
{
    swap_with_request(worker);
    search_forget_onward(worker);
}

void bands_free(point_bands *self, const karri_allocator *memory)
{
    point_set_free(&self->others[FORWARD], memory);
    point_set_free(&self->others[BACKWARD], memory);
    memory_release(memory, self->kept.items);
}

/* The lanes from `first` up to `end`, as far as their walks are within a limit. */
static point_list lanes_within(const point_set *whole, uint32_t first, uint32_t end, int32_t walk)
{
    first = MIN(first, whole->count);
    uint32_t last = first;
    while (last < MIN(end, whole->count) && whole->walks.items[last] <= walk)
        last++;
    return (point_list){&whole->points.items[first], last - first};
}

/* The first band has only the nearest dropoffs too, and the second the others for the same pickups.
 * Each later one reaches twice as far down the list of pickups as the one before. */
static point_list pickups_of(const point_bands *self, uint32_t band, pair_limits limits)
{
    const uint32_t end = band < 2 ? FIRST_BAND : (uint32_t)FIRST_BAND << (band - 1);
    return lanes_within(&self->others[FORWARD], band < 2 ? 0 : end / 2, end,
                        MIN(limits.pickup_walk, limits.trip));
}

static point_list dropoffs_of(const point_bands *self, uint32_t band, int32_t longest_walk)
{
    return lanes_within(&self->others[BACKWARD], band == 1 ? FIRST_BAND : 0,
                        band == 0 ? FIRST_BAND : UINT32_MAX, longest_walk);
}

static bool take_points(point_set *out, const search *worker, point_list given)
{
    return (out->lane_after ||
            point_set_init(out, worker->memory, worker->ch->network->node_count)) &&
           point_set_take(out, worker->memory, given);
}

/* False if nothing is left of the band, or if memory runs out. */
static bool narrow(search *worker, point_list pickups, point_list dropoffs, pair_limits limits)
{
    point_bands *self = &worker->bands;
    worker->out_of_memory =
        !ARRAY_RESERVE(worker->memory, self->kept, (size_t)pickups.count + dropoffs.count);
    if (worker->out_of_memory || dropoffs.count == 0)
        return false;
    waypoint *kept = self->kept.items;
    dropoffs = worker->method->keep_pairable(worker->finder, dropoffs, pickups, limits, kept);
    if (dropoffs.count == 0)
        return false;
    pickups = worker->method->keep_pairable(worker->finder, pickups, dropoffs, limits,
                                            &kept[dropoffs.count]);
    worker->out_of_memory = !take_points(&worker->request.pickups, worker, pickups) ||
                            !take_points(&worker->request.dropoffs, worker, dropoffs);
    return !worker->out_of_memory && pickups.count > 0;
}

bool bands_next(search *worker, pair_limits limits)
{
    point_bands *self = &worker->bands;
    profile_enter(worker->profile, PHASE_MEETING_POINTS);
    while (!worker->out_of_memory) {
        const uint32_t band = self->next++;
        const point_list pickups = pickups_of(self, band, limits);
        if (pickups.count == 0)
            return false; /* and later ones walk longer still */
        const point_list dropoffs = dropoffs_of(self, band, limits.trip - pickups.points->distance);
        if (narrow(worker, pickups, dropoffs, limits))
            return true;
    }
    return false;
}

/* ---- Searching ---- */

static pair_limits limits_for_best(const search *worker)
{
    const cost_terms *terms = &worker->terms;
    const karri_time first = earliest_pickup(terms);
    const karri_time last = latest_trip_end(terms, worker->best.cost);
    return (pair_limits){.trip = last - first < UNREACHED ? as_limit(last - terms->sets_out)
                                                          : UNREACHED,
                         .pickup_walk = as_limit(terms->pickup_deadline - terms->sets_out),
                         .drive = MIN(terms->max_ride, UNREACHED),
                         .top_speed = top_speed_between(terms->traffic, first, last)};
}

/* In traffic the top speed is only a guess so far, and prices must not rest on that. */
static karri_time soonest_arrival(const search *worker)
{
    const prepared_request *request = &worker->request;
    const cost_terms *terms = &worker->terms;
    const int64_t least = worker->kernels.rows.least_sum(
        request->pickups.walks.items, request->onward_rider_time, request->pickups.lanes);
    return terms->sets_out +
           (terms->traffic ? least * terms->top_speed / terms->traffic->fastest : least);
}

static bool find_in_band(search *worker, ride_finder *find)
{
    cost_terms *terms = &worker->terms;
    if (!search_measure_band(worker))
        return false;
    const karri_time trip_limit = terms->trip_limit;
    take_sure_penalty(terms, soonest_arrival(worker));
    const bool searched = find(worker);
    terms->trip_limit = trip_limit;
    terms->sure_penalty = 0;
    return searched;
}

bool bands_search(search *worker, ride_finder *find)
{
    bool searched = true;
    bands_open(worker);
    while (searched && bands_next(worker, limits_for_best(worker)))
        searched = find_in_band(worker, find);
    bands_close(worker);
    return searched && !worker->out_of_memory;
}

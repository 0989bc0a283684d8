/* The ride from a hub to the destination: an ordinary search for each way to a hub that may win. */
#include "ch/base/sort.h"
#include "lib/policy/journey/planner.h"

static bool key_less(const uint64_t *a, const uint64_t *b)
{
    return *a < *b;
}
DEFINE_SORT(sort_keys, uint64_t, key_less)

static bool start_less(const last_ride_start *a, const last_ride_start *b)
{
    return a->bound != b->bound ? a->bound < b->bound : a->way < b->way;
}
DEFINE_SORT(sort_starts, last_ride_start, start_less)

/* No one takes a worse way to a hub just to come later. So if some of the ways from `first` to
 * `end` are better than this one, only a vehicle that they all use may go on from it. False if
 * none. */
static bool find_allowed_vehicle(const journey_planner *self, const uint64_t *first,
                                 const uint64_t *end, last_ride_start *start)
{
    const way *ways = self->ways.ways.items, *own = &ways[start->way];
    for (; first < end; first++) {
        const way *other = &ways[(uint32_t)*first];
        if (other->time > own->time || other->cost > own->cost ||
            (other->time == own->time && other->cost == own->cost))
            continue;
        if (way_is_covered(own->vehicle, other->vehicle, &start->only_vehicle))
            return false;
    }
    return true;
}

/* A way that is better than another has no higher bound, so it is listed if that one is. */
static bool list_starts(journey_planner *self)
{
    const way_search *ways = &self->ways;
    self->arrivals.count = self->starts.count = 0;
    for (size_t k = 0; k < ways->hub_arrivals.count; k++) {
        const uint32_t index = ways->hub_arrivals.items[k];
        const way *there = &ways->ways.items[index];
        if (bound_last_ride(self, there) <= ways->ceiling &&
            !ARRAY_PUSH(self->memory, self->arrivals, (uint64_t)there->station << 32 | index))
            return false;
    }
    uint64_t *keys = self->arrivals.items;
    sort_keys(keys, self->arrivals.count);
    for (size_t k = 0, first = 0, end = 0; k < self->arrivals.count; k++) {
        first = k == end ? k : first;
        while (end < self->arrivals.count && keys[end] >> 32 == keys[first] >> 32)
            end++;
        const uint32_t index = (uint32_t)keys[k];
        last_ride_start start = {bound_last_ride(self, &ways->ways.items[index]), index, NO_SLOT};
        if (find_allowed_vehicle(self, &keys[first], &keys[end], &start) &&
            !ARRAY_PUSH(self->memory, self->starts, start))
            return false;
    }
    sort_starts(self->starts.items, self->starts.count);
    return true;
}

/* False if the party's own filter rules that vehicle out. */
static bool narrow_to_vehicle(search *rides, uint32_t slot)
{
    const route *vehicle = route_at(rides, slot);
    const bool is_allowed = filter_allows(&rides->filter, vehicle->id, vehicle->tags);
    rides->filter = (vehicle_filter){.vehicle = vehicle->id, .is_named = true};
    return is_allowed;
}

static void keep_found(journey_planner *self, uint32_t index, karri_cost cost)
{
    const candidate *best = &self->rides->best;
    const trip *rest = &self->rides->request.trip;
    self->ways.best = index;
    self->ways.ceiling = cost - 1;
    self->ends_by_ride = true;
    self->last_ride = (placed_ride){
        *best, ride_of_trip(rest, rest->counts_from, best->where.pickup, best->where.dropoff)};
}

/* `prepared` is the hub whose drives the search has measured already. */
static bool try_start(journey_planner *self, last_ride_start start, uint32_t *prepared)
{
    const search *asked = self->asked;
    search *rides = self->rides;
    const way *there = &self->ways.ways.items[start.way];
    const station *hub = &self->timetable->stations.items[there->station];
    /* Of equally cheap journeys with a last ride, that by the earlier way wins. */
    const karri_cost ceiling =
        self->ways.ceiling + (self->ends_by_ride && start.way < self->ways.best);
    const karri_time now = asked->terms.now;
    const trip rest = trip_from(&asked->request.trip, there->time + hub->change, now);
    const karri_cost so_far =
        there->cost + self->ways.change_cost +
        asked->terms.weights.trip * (rest.counts_from - asked->terms.counts_from);
    if (start.bound > ceiling ||
        !(asked->ch->network->flags[hub->vertex] & KARRI_NODE_MEETING_POINT))
        return true;
    if (*prepared == there->station)
        search_set_trip(rides, &rest, now);
    else if (!search_prepare_between(rides, &rest, now,
                                     (point_list){&(waypoint){hub->vertex, 0}, 1},
                                     points_of(&asked->request.dropoffs)))
        return false;
    *prepared = there->station;
    rides->filter = asked->filter;
    if (start.only_vehicle != NO_SLOT && !narrow_to_vehicle(rides, start.only_vehicle))
        return true;
    if ((there->vehicle != NO_FIRST_VEHICLE && !search_pass_over(rides, there->vehicle)) ||
        !search_within(rides, ceiling - so_far))
        return false;
    if (search_has_ride(rides))
        keep_found(self, start.way, so_far + rides->best.cost);
    return true;
}

_Static_assert(NO_SLOT == NO_FIRST_VEHICLE, "a way's vehicle is a slot");

bool find_last_ride(journey_planner *self)
{
    uint32_t prepared = NO_STATION;
    if (!list_starts(self))
        return false;
    for (size_t k = 0; k < self->starts.count; k++)
        if (!try_start(self, self->starts.items[k], &prepared))
            return false;
    return true;
}

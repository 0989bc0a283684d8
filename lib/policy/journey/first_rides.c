/* The rides from the origin to the hubs. They come from one search of the fleet, in which the hubs
 * are the dropoffs, and a lower bound on the rest of the journey stands for the walk from each. */
#include "ch/base/sort.h"
#include "lib/policy/journey/planner.h"

#define NO_FIRST_RIDE UINT32_MAX

static bool hub_less(const waypoint *a, const waypoint *b)
{
    return a->distance != b->distance ? a->distance < b->distance : a->vertex < b->vertex;
}
DEFINE_SORT(sort_hubs, waypoint, hub_less)

/* A total order in which a ride follows all that could make it useless. */
static bool comes_before(const first_ride *one, const first_ride *other)
{
    const candidate *a = &one->candidate, *b = &other->candidate;
    const int64_t keys[][2] = {{a->times.dropoff, b->times.dropoff},
                               {a->cost, b->cost},
                               {one->station, other->station},
                               {a->walk, b->walk},
                               {a->number, b->number},
                               {a->where.i, b->where.i},
                               {a->where.j, b->where.j}};
    for (size_t k = 0; k < sizeof keys / sizeof *keys; k++)
        if (keys[k][0] != keys[k][1])
            return keys[k][0] < keys[k][1];
    return a->where.pickup.vertex < b->where.pickup.vertex;
}
DEFINE_SORT(sort_rides, first_ride, comes_before)

static remainder_bound rest_from_hub(journey_planner *self, uint32_t hub)
{
    const remainder_bound none = {UNREACHED, UNREACHED};
    const remainder_bound by_ride = self->may_transfer ? rest_by_last_ride(self, hub) : none;
    const remainder_bound by_trip =
        self->may_use_trips ? ways_rest_by_trip(&self->ways, self->drives.hubs[hub].station) : none;
    return (remainder_bound){MIN(by_ride.time, by_trip.time),
                             MIN(by_ride.weighted, by_trip.weighted)};
}

/* The walk that costs no more than the rest of a journey, which is not on foot. */
static int32_t as_walk(const cost_weights *weights, remainder_bound rest)
{
    const int64_t walk = weights->walk > 0
                             ? rest.weighted * weights->trip / (weights->trip + weights->walk)
                             : rest.weighted;
    return (int32_t)MIN(walk, KARRI_MAX_RADIUS);
}

/* Also sets how much later such a walk may end than the journey does. */
static bool list_hubs(journey_planner *self, int32_t *most_late)
{
    const hub_drives *drives = &self->drives;
    const cost_terms *terms = &self->asked->terms;
    const uint8_t *flags = self->asked->ch->network->flags;
    self->first_hubs.count = 0;
    for (uint32_t hub = 0; hub < drives->count; hub++) {
        const karri_time time =
            terms->sets_out + request_drive(drives, FROM_ORIGIN, drives->hubs[hub].cell);
        self->first_rides_to[hub] = NO_FIRST_RIDE;
        if (self->ways.change_cost + trip_cost(terms, time, 0) > self->ways.ceiling)
            continue;
        const remainder_bound rest = rest_from_hub(self, hub);
        if (bound_journey(terms, time, 0, rest) > self->ways.ceiling)
            continue;
        const waypoint added = {self->timetable->stations.items[drives->hubs[hub].station].vertex,
                                as_walk(&terms->weights, rest)};
        if (!(flags[added.vertex] & KARRI_NODE_MEETING_POINT))
            continue; /* the roads have changed */
        *most_late = MAX(*most_late, added.distance - rest.time);
        if (!ARRAY_PUSH(self->memory, self->first_hubs, added))
            return false;
    }
    sort_hubs(self->first_hubs.items, self->first_hubs.count);
    return true;
}

static bool is_useless(const journey_planner *self, const first_ride *asked, uint32_t list)
{
    uint32_t seen = NO_FIRST_VEHICLE;
    for (uint32_t k = list; k != NO_FIRST_RIDE; k = self->first_rides.items[k].next) {
        const first_ride *other = &self->first_rides.items[k];
        if (other->candidate.cost <= asked->candidate.cost &&
            other->candidate.times.dropoff <= asked->candidate.times.dropoff &&
            !comes_before(asked, other) &&
            way_is_covered(asked->candidate.slot, other->candidate.slot, &seen))
            return true;
    }
    return false;
}

static void collect(void *context, const candidate *found)
{
    journey_planner *self = context;
    const meeting_point hub = found->where.dropoff;
    first_ride added = {*found, timetable_hub_at(self->timetable, hub.vertex), NO_FIRST_RIDE};
    added.candidate.cost -=
        trip_cost(&self->rides->terms, found->times.dropoff + hub.walk, hub.walk);
    added.candidate.walk -= hub.walk;
    added.candidate.where.dropoff.walk = 0;
    uint32_t *list = &self->first_rides_to[self->drives.hub_of[added.station]];
    if (is_useless(self, &added, *list))
        return;
    added.next = *list;
    if (ARRAY_PUSH(self->memory, self->first_rides, added))
        *list = (uint32_t)self->first_rides.count - 1;
    else
        self->out_of_memory = true;
}

static bool collect_rides(journey_planner *self, point_list hubs, int32_t most_late)
{
    const search *asked = self->asked;
    search *rides = self->rides;
    trip lenient = asked->request.trip;
    lenient.trip_limit = time_plus(lenient.trip_limit, most_late);
    lenient.arrive_by = time_plus(lenient.arrive_by, most_late);
    if (!search_prepare_between(rides, &lenient, asked->terms.now,
                                points_of(&asked->request.pickups), hubs))
        return false;
    rides->filter = asked->filter;
    rides->collect = collect;
    rides->collect_context = self;
    const bool searched = search_within(rides, self->ways.ceiling);
    rides->collect = NULL;
    return searched && !self->out_of_memory;
}

/* Methods find the rides in different orders. Sorted and sifted again, they are the same. */
static void start_ways(journey_planner *self)
{
    first_ride *rides = self->first_rides.items;
    sort_rides(rides, self->first_rides.count);
    for (size_t k = 0; k < self->first_rides.count; k++)
        self->first_rides_to[self->drives.hub_of[rides[k].station]] = NO_FIRST_RIDE;
    for (uint32_t k = 0; k < self->first_rides.count; k++) {
        uint32_t *list = &self->first_rides_to[self->drives.hub_of[rides[k].station]];
        if (is_useless(self, &rides[k], *list))
            continue;
        rides[k].next = *list;
        *list = k;
        const uint32_t index = (uint32_t)self->ways.ways.count;
        ways_add_start(&self->ways,
                       (way){.time = rides[k].candidate.times.dropoff,
                             .cost = rides[k].candidate.cost,
                             .station = rides[k].station,
                             .vehicle = rides[k].candidate.slot,
                             .from_call = k,
                             .kind = WAY_BY_RIDE},
                       self->may_use_trips);
        if (self->may_transfer)
            self->out_of_memory |= !ARRAY_PUSH(self->memory, self->ways.hub_arrivals, index);
    }
}

bool find_first_rides(journey_planner *self)
{
    int32_t most_late = 0;
    self->first_rides.count = 0;
    if (!list_hubs(self, &most_late))
        return false;
    for (size_t done = 0; done < self->first_hubs.count; done += KARRI_MAX_MEETING_POINTS) {
        const uint32_t count =
            (uint32_t)MIN(self->first_hubs.count - done, KARRI_MAX_MEETING_POINTS);
        if (!collect_rides(self, (point_list){&self->first_hubs.items[done], count}, most_late))
            return false;
    }
    start_ways(self);
    return !self->out_of_memory;
}

/* A journey starts and ends with a walk, and has one between two trips. Those that take no time are
 * left out only when a host lists the parts. */
#include "lib/policy/journey/parts.h"

bool plan_begin(journey_planner *self, const journey *whole, size_t kept)
{
    journey *planned = &self->plan.journey;
    self->plan.is_quoted = false;
    self->plan.ride_count = 0;
    planned->parts.count = 0;
    if (!ARRAY_RESERVE(self->memory, planned->parts, kept + 1))
        return false;
    planned->trip = whole->trip;
    planned->wishes = whole->wishes;
    planned->rides = 0;
    for (; planned->parts.count < kept; planned->parts.count++) {
        karri_part *part = &planned->parts.items[planned->parts.count];
        *part = whole->parts.items[planned->parts.count];
        part->planned_departure = part->departure;
        part->planned_arrival = part->arrival;
        planned->rides |= (uint8_t)(whole->rides & part->ride);
    }
    return true;
}

/* For a plan with none yet, one that ends at the origin. */
static karri_part last_part(const journey *planned, const karri_network *network)
{
    if (planned->parts.items && planned->parts.count > 0)
        return planned->parts.items[planned->parts.count - 1];
    return (karri_part){.to = network->node_of[planned->trip.origin], .to_station = NO_STATION};
}

/* Fills in where the part starts, and that its times are those planned. */
static bool add_part(journey_planner *self, const karri_network *network, karri_part added)
{
    journey *planned = &self->plan.journey;
    const karri_part before = last_part(planned, network);
    added.from = before.to;
    added.from_station = before.to_station;
    added.planned_departure = added.departure;
    added.planned_arrival = added.arrival;
    if (added.kind != KARRI_PART_RIDE)
        added.diverted_at = KARRI_NO_NODE;
    planned->rides |= (uint8_t)added.ride;
    return ARRAY_PUSH(self->memory, planned->parts, added);
}

static bool add_walk(journey_planner *self, const karri_network *network, uint32_t to_vertex,
                     uint32_t to_station, ride_times times)
{
    return add_part(self, network,
                    (karri_part){.kind = KARRI_PART_WALK,
                                 .to = network->node_of[to_vertex],
                                 .to_station = to_station,
                                 .departure = times.pickup,
                                 .arrival = times.dropoff,
                                 .connect_by = KARRI_NEVER});
}

bool plan_add_last_walk(journey_planner *self, const karri_fleet *fleet, karri_time time,
                        int32_t walk)
{
    return add_walk(self, fleet->network, self->plan.journey.trip.destination, NO_STATION,
                    (ride_times){time, time + walk});
}

/* With the walk to its pickup, which starts at `time`. */
static bool add_ride(journey_planner *self, const karri_fleet *fleet, placed_ride added,
                     karri_time time, karri_time connect_by)
{
    const ride *taken = &added.ride;
    const karri_decision described = describe_ride(fleet, taken, &added.candidate);
    const bool is_first = taken->trip.part == KARRI_FIRST_RIDE;
    const karri_part before = last_part(&self->plan.journey, fleet->network);
    self->plan.rides[self->plan.ride_count++] = added;
    return add_walk(self, fleet->network, taken->pickup.vertex,
                    before.to == described.pickup ? before.to_station : NO_STATION,
                    (ride_times){time, time + taken->pickup.walk}) &&
           add_part(self, fleet->network,
                    (karri_part){.kind = KARRI_PART_RIDE,
                                 .to = described.dropoff,
                                 .to_station = is_first ? timetable_hub_at(self->timetable,
                                                                           taken->dropoff.vertex)
                                                        : NO_STATION,
                                 .departure = described.pickup_time,
                                 .arrival = described.dropoff_time,
                                 .connect_by = connect_by,
                                 .vehicle = described.vehicle,
                                 .ride = taken->trip.part,
                                 .pickup_after = described.pickup_after,
                                 .dropoff_after = described.dropoff_after,
                                 .diverted_at = described.diverted_at});
}

bool plan_add_last_ride(journey_planner *self, const karri_fleet *fleet, placed_ride last,
                        karri_time time, int32_t change)
{
    const ride_times times = last.candidate.times;
    const int32_t walk = last.ride.dropoff.walk;
    last.ride.trip.part = KARRI_LAST_RIDE;
    last.ride.promised = trip_promises(&last.ride.trip, times, walk);
    return add_ride(self, fleet, last, time, last.ride.ready - change) &&
           plan_add_last_walk(self, fleet, times.dropoff, walk);
}

/* Its own trip ends at the hub and has no limit: its connection is its promise. */
static bool add_first_ride(journey_planner *self, const way *to_hub)
{
    const candidate *found = &self->first_rides.items[to_hub->from_call].candidate;
    trip to_the_hub = self->asked->request.trip;
    to_the_hub.part = KARRI_FIRST_RIDE;
    to_the_hub.destination = found->where.dropoff.vertex;
    to_the_hub.trip_limit = to_the_hub.arrive_by = KARRI_NEVER;
    const karri_time sets_out = to_the_hub.counts_from;
    placed_ride first = {
        *found, ride_of_trip(&to_the_hub, sets_out, found->where.pickup, found->where.dropoff)};
    first.ride.promised = trip_promises(&to_the_hub, found->times, 0);
    return add_ride(self, self->asked->fleet, first, sets_out, first.ride.ready);
}

static bool add_trip(journey_planner *self, const way *there)
{
    const karri_timetable *timetable = self->timetable;
    const trip_call *on = &timetable->calls.items[there->from_call];
    const karri_time leaves =
        there->time - (timetable->calls.items[there->to_call].arrival - on->departure);
    return add_part(
        self, self->asked->fleet->network,
        (karri_part){.kind = KARRI_PART_TRIP,
                     .to = timetable->stations.items[there->station].node,
                     .to_station = there->station,
                     .departure = leaves,
                     .arrival = there->time,
                     .connect_by = leaves - timetable->stations.items[on->station].change,
                     .trip = call_trip(on),
                     .from_call = there->from_call,
                     .to_call = there->to_call});
}

static bool add_step(journey_planner *self, const way *there)
{
    if (there->kind != WAY_ON_FOOT)
        return there->kind == WAY_BY_RIDE ? add_first_ride(self, there) : add_trip(self, there);
    const karri_time since = there->before == NO_WAY ? self->asked->terms.sets_out
                                                     : self->ways.ways.items[there->before].time;
    return add_walk(self, self->asked->fleet->network,
                    self->timetable->stations.items[there->station].vertex, there->station,
                    (ride_times){since, there->time});
}

karri_time latest_end_of_ride(const journey *whole, size_t k)
{
    karri_time walked = 0;
    for (k++; k < whole->parts.count && whole->parts.items[k].kind == KARRI_PART_WALK; k++)
        walked += whole->parts.items[k].arrival - whole->parts.items[k].departure;
    return k < whole->parts.count ? whole->parts.items[k].connect_by - walked : KARRI_NEVER;
}

/* The search is over, so its lists can be overwritten to lead from the origin to the best way. */
static uint32_t link_forwards(way_search *done)
{
    uint32_t after = NO_WAY;
    for (uint32_t k = done->best; k != NO_WAY; after = k, k = done->ways.items[k].before)
        done->ways.items[k].next = after;
    return after;
}

bool plan_add_found(journey_planner *self)
{
    const way *ways = self->ways.ways.items, *last = &ways[self->ways.best];
    const karri_fleet *fleet = self->asked->fleet;
    for (uint32_t k = link_forwards(&self->ways); k != NO_WAY; k = ways[k].next)
        if (!add_step(self, &ways[k]))
            return false;
    /* Between two rides the hub's change is the first one's slack. */
    const int32_t change =
        last->kind == WAY_BY_RIDE ? 0 : self->timetable->stations.items[last->station].change;
    if (!(self->ends_by_ride ? plan_add_last_ride(self, fleet, self->last_ride, last->time, change)
                             : plan_add_last_walk(self, fleet, last->time,
                                                  self->ways.stations[last->station].last_walk)))
        return false;
    ride *first = &self->plan.rides[0].ride;
    if (self->plan.ride_count > 0 && first->trip.part == KARRI_FIRST_RIDE)
        first->promised.dropoff = latest_end_of_ride(
            &self->plan.journey, journey_find_ride(&self->plan.journey, KARRI_FIRST_RIDE));
    return true;
}

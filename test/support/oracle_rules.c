/* The model's definitions, one function each: a request's terms, the rules and the costs. */
#include "test/support/oracle.h"

#include <stdlib.h>
#include <string.h>

enum { VEHICLE_WEIGHT = 100 };

/* The request's field if its flag is set. */
#define OWN(request, flag, field, otherwise)                                                       \
    ((request)->flags & KARRI_REQUEST_##flag ? (request)->field : (otherwise))

oracle_points oracle_meeting_points(const oracle *self, const karri_request *request, bool pickups)
{
    const town *place = self->town;
    karri_time to_node = pickups ? request->origin_walk : request->destination_walk;
    karri_time radius = later_of(OWN(request, RADIUS, radius, self->options.radius), to_node);
    oracle_points found = {must_resize(NULL, place->node_count, sizeof *found.points), 0};
    for (karri_node point = 0; point < place->node_count; point++) {
        karri_time walk = pickups ? town_time(place, KARRI_WALK, request->origin, point)
                                  : town_time(place, KARRI_WALK, point, request->destination);
        walk = time_plus(walk, to_node);
        if (place->on_road[point] && !place->no_stop[point] && walk <= radius)
            found.points[found.count++] = (oracle_point){point, walk};
    }
    return found;
}

oracle_point oracle_meeting_point(const oracle *self, const oracle_trip *trip, bool pickup,
                                  karri_node node)
{
    oracle_points near = oracle_meeting_points(self, &trip->request, pickup);
    oracle_point found = {KARRI_NO_NODE, KARRI_NEVER};
    for (const oracle_point *point = near.points; point < near.points + near.count; point++)
        if (node == KARRI_NO_NODE ? point->walk < found.walk : point->node == node)
            found = *point;
    free(near.points);
    return found;
}

static karri_time direct_drive(const oracle *self, const karri_request *request, karri_node from,
                               karri_node to)
{
    karri_time length = oracle_drive_time(self, from, to);
    karri_time arrive_by = OWN(request, ARRIVE_BY, arrive_by, KARRI_NEVER);
    karri_time start = later_of(request->time, OWN(request, EARLIEST, earliest, 0));
    if (length == KARRI_NEVER)
        return KARRI_NEVER;
    if (arrive_by != KARRI_NEVER && !(request->flags & KARRI_REQUEST_EARLIEST))
        return arrive_by - oracle_leave(self, arrive_by, length);
    return oracle_reach(self, start, length) - start;
}

static karri_time direct_time(const oracle *self, const karri_request *request)
{
    const bool *on_road = self->town->on_road;
    karri_time least = direct_drive(self, request, request->origin, request->destination);
    if (on_road[request->origin] && on_road[request->destination] && least != KARRI_NEVER)
        return request->origin_walk + least + request->destination_walk;
    least = KARRI_NEVER;
    oracle_points pickups = oracle_meeting_points(self, request, true);
    oracle_points dropoffs = oracle_meeting_points(self, request, false);
    for (const oracle_point *p = pickups.points; p < pickups.points + pickups.count; p++)
        for (const oracle_point *d = dropoffs.points; d < dropoffs.points + dropoffs.count; d++)
            least = earlier_of(
                least, time_plus(direct_drive(self, request, p->node, d->node), p->walk + d->walk));
    free(pickups.points);
    free(dropoffs.points);
    return least;
}

#define IS_HARD(options, request, limit)                                                           \
    (((request)->flags & KARRI_REQUEST_HARD_##limit) ||                                            \
     (((options)->flags & KARRI_HARD_##limit) &&                                                   \
      !((request)->flags & KARRI_REQUEST_SOFT_##limit)))

oracle_trip oracle_trip_with(const oracle *self, const karri_request *request, karri_time direct)
{
    const karri_options *options = &self->options;
    karri_time usual_limit =
        direct == KARRI_NEVER ? KARRI_NEVER : options->alpha * direct / 100 + options->beta;
    oracle_trip trip = {.request = *request,
                        .max_wait = OWN(request, MAX_WAIT, max_wait, options->max_wait),
                        .stop_time = OWN(request, STOP_TIME, stop_time, options->stop_time),
                        .direct = direct,
                        .limit = OWN(request, MAX_TRIP, max_trip, usual_limit),
                        .arrive_by = OWN(request, ARRIVE_BY, arrive_by, KARRI_NEVER),
                        .max_ride = OWN(request, MAX_RIDE, max_ride, KARRI_NEVER)};
    trip.request.riders += request->riders == 0;
    trip.dropoff_stop_time = OWN(request, DROPOFF_STOP_TIME, dropoff_stop_time, trip.stop_time);
    bool counts_back = trip.arrive_by != KARRI_NEVER && trip.limit != KARRI_NEVER;
    karri_time wish =
        OWN(request, EARLIEST, earliest, counts_back ? trip.arrive_by - trip.limit : 0);
    trip.leaves = trip.sets_out = later_of(request->time, wish);
    trip.booked = trip.sets_out > request->time;
    trip.latest_pickup =
        IS_HARD(options, request, WAIT) ? trip.sets_out + trip.max_wait : KARRI_NEVER;
    trip.latest_arrival =
        IS_HARD(options, request, TRIP) ? time_plus(trip.sets_out, trip.limit) : KARRI_NEVER;
    return trip;
}

oracle_trip oracle_trip_of(const oracle *self, const karri_request *request)
{
    return oracle_trip_with(self, request, direct_time(self, request));
}

const oracle_trip *oracle_keep_trip(oracle *self, const oracle_trip *trip)
{
    oracle_trip *kept = must_resize(NULL, 1, sizeof *kept);
    *kept = *trip;
    kept->next = self->trips;
    return self->trips = kept;
}

oracle_ride oracle_new_ride(const oracle_trip *trip, oracle_point pickup, oracle_point dropoff)
{
    oracle_ride ride = {
        .plan = {.request = trip->request.id,
                 .pickup = pickup.node,
                 .dropoff = dropoff.node,
                 .riders = trip->request.riders,
                 .promised_pickup = trip->latest_pickup,
                 .promised_dropoff = time_plus(trip->latest_arrival, -dropoff.walk)},
        .trip = trip,
        .walk_to_pickup = pickup.walk,
        .walk_from_dropoff = dropoff.walk,
        .settled = {-1, -1},
        .told = {-1, -1}};
    memcpy(ride.plan.loads, trip->request.loads, sizeof ride.plan.loads);
    return ride;
}

karri_time oracle_pickup_promise(const oracle_ride *ride)
{
    const oracle_trip *trip = ride->trip;
    if (trip->promised)
        return trip->latest_pickup;
    return later_of(trip->sets_out + trip->max_wait, ride->plan.pickup_time);
}

karri_time oracle_dropoff_promise(const oracle_ride *ride)
{
    const oracle_trip *trip = ride->trip;
    karri_time walk = ride->walk_from_dropoff;
    if (trip->promised)
        return time_plus(trip->latest_arrival, -walk);
    karri_time arrival =
        later_of(time_plus(trip->sets_out, trip->limit), ride->plan.dropoff_time + walk);
    return time_plus(earlier_of(arrival, trip->arrive_by), -walk);
}

karri_time oracle_opening(const oracle_ride *ride)
{
    const oracle_trip *trip = ride->trip;
    return trip->booked ? trip->leaves + ride->walk_to_pickup - trip->stop_time : 0;
}

bool oracle_pickup_joins(const oracle_vehicle *vehicle, uint32_t at, const oracle_ride *ride)
{
    const oracle_stop *stop = &vehicle->stops[at];
    return stop->plan.node == ride->plan.pickup && !is_break(stop) &&
           (at > 0 || vehicle->dwelling) && oracle_opening(ride) <= stop->plan.departure;
}

bool oracle_dropoff_joins(const oracle_vehicle *vehicle, uint32_t at, const oracle_ride *ride)
{
    const oracle_stop *stop = &vehicle->stops[at];
    return stop->plan.node == ride->plan.dropoff && !is_break(stop) && at > 0;
}

bool oracle_may_serve(const karri_vehicle *vehicle, const karri_request *request)
{
    return OWN(request, VEHICLE, vehicle, vehicle->id) == vehicle->id &&
           (vehicle->tags & request->all_tags) == request->all_tags &&
           (request->any_tags == 0 || (vehicle->tags & request->any_tags));
}

bool oracle_is_late(const oracle_ride *ride, oracle_times times)
{
    return times.pickup_time > ride->plan.promised_pickup ||
           times.dropoff_time > ride->plan.promised_dropoff ||
           times.dropoff_time - times.pickup_time > ride->trip->max_ride;
}

void oracle_accept_times(oracle_vehicle *vehicle)
{
    for (oracle_ride *ride = vehicle->rides; ride < vehicle->rides + vehicle->ride_count; ride++)
        ride->settled = (oracle_times){ride->plan.pickup_time, ride->plan.dropoff_time};
    for (uint32_t at = 0; at <= vehicle->last; at++)
        vehicle->stops[at].settled_arrival = vehicle->stops[at].plan.arrival;
    vehicle->settled_finish = oracle_finish(vehicle);
}

/* A limit that a delay has passed counts as the value that was planned. */
static bool grows_past(karri_time value, karri_time limit, karri_time settled)
{
    return value > later_of(limit, settled);
}

static uint32_t broken_by_ride(const oracle_ride *ride)
{
    const karri_ride *plan = &ride->plan;
    karri_time appointment = time_plus(ride->trip->arrive_by, -ride->walk_from_dropoff);
    uint32_t broken = 0;
    if (grows_past(plan->dropoff_time - plan->pickup_time, ride->trip->max_ride,
                   ride->settled.dropoff_time - ride->settled.pickup_time))
        broken |= BIT(KARRI_REASON_MAX_RIDE);
    if (grows_past(plan->pickup_time, plan->promised_pickup, ride->settled.pickup_time))
        broken |= BIT(KARRI_REASON_WAIT);
    if (grows_past(plan->dropoff_time, plan->promised_dropoff, ride->settled.dropoff_time))
        broken |= BIT(KARRI_REASON_TRIP);
    if (grows_past(plan->dropoff_time, appointment, ride->settled.dropoff_time))
        broken |= BIT(KARRI_REASON_ARRIVE_BY);
    return broken;
}

static uint32_t broken_at_stop(const oracle_stop *stop, const karri_vehicle *vehicle)
{
    const karri_stop *plan = &stop->plan;
    bool overloaded = plan->load > vehicle->capacity;
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        overloaded |= plan->loads[kind] > vehicle->capacities[kind];
    bool spoilt = is_break(stop) && (plan->load > 0 || grows_past(plan->arrival, stop->latest,
                                                                  stop->settled_arrival));
    return (overloaded ? BIT(KARRI_REASON_NO_ROOM) : 0) | (spoilt ? BIT(KARRI_REASON_BREAK) : 0);
}

static bool shares_private_ride(const oracle_vehicle *draft, const oracle_ride *ride)
{
    bool shared = false;
    for (uint32_t at = ride->plan.pickup_stop; at < ride->plan.dropoff_stop; at++)
        shared |= draft->stops[at].plan.load > ride->plan.riders;
    return shared && (ride->trip->request.flags & KARRI_REQUEST_PRIVATE);
}

uint32_t oracle_broken_rules(const oracle_vehicle *draft)
{
    uint32_t broken = 0;
    for (uint32_t at = 0; at <= draft->last; at++)
        broken |= broken_at_stop(&draft->stops[at], &draft->given);
    for (uint32_t index = 0; index < draft->ride_count; index++) {
        broken |= broken_by_ride(&draft->rides[index]);
        broken |= shares_private_ride(draft, &draft->rides[index]) ? BIT(KARRI_REASON_NO_ROOM) : 0;
    }
    if (grows_past(oracle_finish(draft), draft->given.end, draft->settled_finish))
        broken |= BIT(KARRI_REASON_SHIFT_END);
    return broken;
}

static karri_cost work_cost(const oracle_vehicle *vehicle)
{
    karri_time work = 0;
    for (uint32_t at = 0; at <= vehicle->last; at++) {
        const oracle_stop *stop = &vehicle->stops[at];
        work += stop->plan.departure - stop->plan.arrival;
        if (at > 0 && !is_break(stop))
            work += stop->plan.arrival - stop[-1].plan.sets_off;
    }
    return VEHICLE_WEIGHT * work;
}

karri_cost oracle_route_cost(oracle *self, const oracle_vehicle *vehicle)
{
    oracle_vehicle ahead;
    oracle_copy_vehicle(&ahead, vehicle);
    oracle_catch_up(self, &ahead);
    if (ahead.dwelling)
        ahead.stops[0].plan.arrival = self->now;
    karri_cost cost = work_cost(&ahead);
    for (const oracle_ride *ride = ahead.rides; ride < ahead.rides + ahead.ride_count; ride++)
        cost += oracle_party_cost(self, ride->trip, ride->plan.pickup_time,
                                  ride->plan.dropoff_time + ride->walk_from_dropoff,
                                  ride->walk_to_pickup + ride->walk_from_dropoff);
    return cost;
}

karri_cost oracle_detour_cost(const oracle *self, const oracle_vehicle *before,
                              const oracle_vehicle *after)
{
    karri_time delays = 0;
    for (uint32_t index = 0; index < before->ride_count; index++)
        delays += after->rides[index].plan.dropoff_time - before->rides[index].plan.dropoff_time;
    karri_cost extra = work_cost(after) - work_cost(before);
    return later_of(extra, 0) + self->options.trip_weight * delays;
}

karri_cost oracle_party_cost(const oracle *self, const oracle_trip *trip, karri_time pickup_time,
                             karri_time arrival_time, karri_time on_foot)
{
    const karri_options *options = &self->options;
    karri_time wait = pickup_time - trip->sets_out;
    karri_time whole = arrival_time - trip->sets_out;
    return options->trip_weight * whole + options->walk_weight * on_foot +
           options->wait_penalty * (later_of(wait, trip->max_wait) - trip->max_wait) +
           options->trip_penalty * (later_of(whole, trip->limit) - trip->limit);
}

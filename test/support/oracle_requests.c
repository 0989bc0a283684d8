/* The oracle's answer to the calls that decide: requests, offers, and the rides of a vehicle that
 * is taken out. */
#include "test/support/oracle.h"

#include <stdlib.h>

static karri_decision walking(const oracle *self, const oracle_trip *trip)
{
    const karri_options *options = &self->options;
    const karri_request *request = &trip->request;
    karri_decision option = oracle_rejection(self, trip);
    karri_time walk = town_time(self->town, KARRI_WALK, request->origin, request->destination);
    walk = time_plus(walk, request->origin_walk + request->destination_walk);
    bool is_limit_set = options->max_walk > 0 || (options->flags & KARRI_LIMIT_WALK);
    karri_time arrival = time_plus(trip->sets_out, walk);
    bool forbidden = walk == KARRI_NEVER || (options->flags & KARRI_NO_WALK) ||
                     (request->flags & KARRI_REQUEST_NO_WALK) ||
                     walk > (is_limit_set ? options->max_walk : 1800 * KARRI_SECOND) ||
                     arrival > earlier_of(trip->latest_arrival, trip->arrive_by);
    if (forbidden && request->origin != request->destination)
        return option;
    option.outcome = KARRI_OUTCOME_WALK;
    option.arrival_time = arrival;
    option.cost = oracle_party_cost(self, trip, trip->sets_out, arrival, walk);
    return option;
}

/* Sorts an option into the best so far, and returns how many there are then. */
static size_t rank(karri_decision option, karri_decision *best, size_t count, size_t capacity)
{
    if (option.outcome == KARRI_OUTCOME_REJECTED)
        return count;
    size_t at = count;
    for (; at > 0 && oracle_beats(&option, &best[at - 1]); at--)
        if (at < capacity)
            best[at] = best[at - 1];
    if (at < capacity)
        best[at] = option;
    return count < capacity ? count + 1 : count;
}

static size_t decide(oracle *self, const karri_request *request, karri_decision *best,
                     size_t capacity)
{
    oracle_search search = {.trip = oracle_trip_of(self, request)};
    size_t count = rank(walking(self, &search.trip), best, 0, capacity);
    if (request->origin == request->destination)
        return count;
    search.pickups = oracle_meeting_points(self, request, true);
    search.dropoffs = oracle_meeting_points(self, request, false);
    oracle_soften(self, &search);
    for (size_t index = 0; index < self->vehicle_count; index++)
        count = rank(oracle_best_on(self, &search, &self->vehicles[index]), best, count, capacity);
    if (count == 0) {
        best[0] = oracle_rejection(self, &search.trip);
        best[0].reason = oracle_reason_to_reject(self, search);
    }
    free(search.pickups.points);
    free(search.dropoffs.points);
    return count;
}

static bool is_live_at(const oracle *self, karri_id request, karri_time time)
{
    uint32_t index = 0;
    const oracle_vehicle *vehicle = oracle_find_ride(self, request, &index);
    return vehicle && ((self->options.flags & KARRI_HOST_DRIVES) ||
                       vehicle->rides[index].plan.dropoff_time > time);
}

karri_status oracle_quote(oracle *self, const karri_request *request, karri_decision *quotes,
                          size_t capacity, size_t *count)
{
    if (request->time < self->now)
        return KARRI_ERR_CLOCK;
    if (is_live_at(self, request->id, request->time))
        return KARRI_ERR_DUPLICATE;
    oracle_advance(self, request->time);
    *count = decide(self, request, quotes, capacity);
    return KARRI_OK;
}

void oracle_commit(oracle *self, const karri_request *request, const karri_decision *decision)
{
    if (decision->outcome != KARRI_OUTCOME_RIDE)
        return;
    oracle_trip trip = oracle_trip_of(self, request);
    oracle_place(self, &trip, decision);
    oracle_settle(self);
}

karri_status oracle_change_request(oracle *self, const karri_request *request,
                                   karri_decision *decision)
{
    uint32_t index = 0;
    oracle_vehicle *vehicle = oracle_find_ride(self, request->id, &index);
    if (request->time < self->now)
        return KARRI_ERR_CLOCK;
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    const oracle_ride *old = &vehicle->rides[index];
    if (!is_waiting(old) ||
        (!(self->options.flags & KARRI_HOST_DRIVES) && old->plan.pickup_time <= request->time))
        return KARRI_ERR_STATE;
    oracle_advance(self, request->time);
    vehicle = oracle_find_ride(self, request->id, &index);
    oracle_vehicle before;
    oracle_copy_vehicle(&before, vehicle);
    oracle_take_out(vehicle, index);
    oracle_tidy(self, vehicle);
    oracle_accept_times(vehicle);
    if (decide(self, request, decision, 1) == 0)
        oracle_copy_vehicle(vehicle, &before);
    else if (decision->outcome == KARRI_OUTCOME_RIDE)
        oracle_commit(self, request, decision);
    else
        oracle_settle(self);
    return KARRI_OK;
}

/* Binds a trip to promises that it was given earlier. */
static oracle_trip under_promises(oracle_trip trip, karri_time pickup_time, karri_time arrival_time)
{
    trip.promised = true;
    trip.latest_pickup = pickup_time;
    trip.latest_arrival = arrival_time;
    return trip;
}

static karri_decision best_to_keep(oracle *self, oracle_search search, karri_id offered)
{
    const oracle_vehicle *vehicle = oracle_find_vehicle(self, offered);
    oracle_search anyone = search;
    if (search.trip.request.flags & KARRI_REQUEST_SOFT_VEHICLES)
        oracle_allow_any_vehicle(&anyone.trip.request);
    karri_decision ride = oracle_rejection(self, &search.trip);
    if (vehicle)
        ride = oracle_best_on(self, &anyone, vehicle);
    oracle_soften(self, &search);
    return ride.outcome == KARRI_OUTCOME_RIDE ? ride : oracle_best_ride(self, &search);
}

static bool is_in_reach(const town *place, oracle_point point)
{
    return place->on_road[point.node] && !place->no_stop[point.node] &&
           point.walk <= KARRI_MAX_RADIUS;
}

karri_status oracle_commit_offer(oracle *self, const karri_request *request,
                                 const karri_decision *offer, karri_decision *decision)
{
    if (offer->outcome == KARRI_OUTCOME_REJECTED)
        return KARRI_ERR_INVALID;
    if (request->time > self->now)
        return KARRI_ERR_CLOCK;
    if (is_live_at(self, request->id, self->now))
        return KARRI_ERR_DUPLICATE;
    *decision = *offer;
    if (offer->outcome == KARRI_OUTCOME_WALK)
        return KARRI_OK;
    karri_request as_offered = *request;
    as_offered.flags |= KARRI_REQUEST_EARLIEST;
    as_offered.earliest = offer->sets_out;
    oracle_trip trip = oracle_trip_with(self, &as_offered, offer->direct);
    const town *place = self->town; /* which may have changed since */
    oracle_point pickup = {offer->pickup,
                           town_time(place, KARRI_WALK, request->origin, offer->pickup)};
    oracle_point dropoff = {offer->dropoff,
                            town_time(place, KARRI_WALK, offer->dropoff, request->destination)};
    pickup.walk = time_plus(pickup.walk, request->origin_walk);
    dropoff.walk = time_plus(dropoff.walk, request->destination_walk);
    if (!is_in_reach(place, pickup) || !is_in_reach(place, dropoff))
        return KARRI_ERR_STALE;
    trip.leaves = later_of(trip.sets_out, self->now);
    trip.booked = trip.sets_out > self->now;
    karri_time arrival = earlier_of(time_plus(offer->latest_dropoff, dropoff.walk), trip.arrive_by);
    oracle_search search = {
        under_promises(trip, offer->latest_pickup, arrival), {&pickup, 1}, {&dropoff, 1}};
    *decision = best_to_keep(self, search, offer->vehicle);
    if (decision->outcome != KARRI_OUTCOME_RIDE)
        return KARRI_ERR_STALE;
    oracle_place(self, &trip, decision);
    return oracle_settle(self);
}

/* A party that was aboard waits anew where it is left, for as long as it would have at first. Its
 * time aboard so far still counts. */
static void strand(oracle_ride *ride, oracle_trip *trip, karri_waypoint place)
{
    trip->leaves = later_of(place.time, trip->sets_out);
    trip->max_wait += trip->leaves - trip->sets_out;
    trip->max_ride = later_of(time_plus(trip->max_ride, ride->plan.pickup_time - trip->leaves), 0);
    trip->latest_pickup = ride->plan.promised_pickup = KARRI_NEVER;
    trip->booked = false;
    ride->plan.pickup = place.node;
    ride->walk_to_pickup = 0;
    ride->heard.pickup_time = ride->told.pickup_time = trip->leaves;
}

/* Within its promises if that can be done, and otherwise within its hard limits. */
static karri_decision find_place(oracle *self, const oracle_ride *ride)
{
    const oracle_trip *trip = ride->trip;
    oracle_point pickup = {ride->plan.pickup, ride->walk_to_pickup};
    oracle_point dropoff = {ride->plan.dropoff, ride->walk_from_dropoff};
    const oracle_trip tries[] = {
        under_promises(*trip, ride->plan.promised_pickup,
                       time_plus(ride->plan.promised_dropoff, dropoff.walk)),
        *trip};
    oracle_search search = {.pickups = {&pickup, 1}, .dropoffs = {&dropoff, 1}};
    for (size_t attempt = 0; attempt < 2; attempt++) {
        search.trip = tries[attempt];
        oracle_soften(self, &search);
        karri_decision decision = oracle_best_ride(self, &search);
        if (decision.outcome == KARRI_OUTCOME_RIDE)
            return decision;
    }
    karri_decision rejection = oracle_rejection(self, trip);
    rejection.reason = oracle_reason_to_reject(self, search);
    rejection.pickup = pickup.node;
    return rejection;
}

/* Finds another vehicle for a ride whose own stands at `place`. */
static karri_decision rescue(oracle *self, oracle_ride ride, karri_waypoint place)
{
    oracle_trip trip = *ride.trip;
    ride.trip = &trip;
    if (!is_waiting(&ride))
        strand(&ride, &trip, place);
    karri_decision decision = oracle_rejection(self, &trip);
    if (ride.plan.pickup == ride.plan.dropoff) {
        decision.outcome = KARRI_OUTCOME_WALK;
        decision.arrival_time = trip.leaves + ride.walk_from_dropoff;
        return decision;
    }
    decision = find_place(self, &ride);
    if (decision.outcome != KARRI_OUTCOME_RIDE)
        return decision;
    decision.latest_pickup = is_waiting(&ride)
                                 ? ride.plan.promised_pickup
                                 : later_of(trip.sets_out + trip.max_wait, decision.pickup_time);
    decision.latest_dropoff = ride.plan.promised_dropoff;
    oracle_ride *placed = oracle_place(self, &trip, &decision);
    placed->told = ride.told;
    placed->heard = ride.heard;
    placed->told_vehicle = ride.told_vehicle;
    placed->plan.flags = ride.plan.flags;
    return decision;
}

static karri_waypoint place_of_breakdown(oracle *self, const oracle_vehicle *vehicle)
{
    karri_waypoint place = oracle_position(self, vehicle);
    bool delivers = false;
    for (uint32_t index = 0; index < vehicle->ride_count; index++)
        delivers |=
            !is_waiting(&vehicle->rides[index]) && vehicle->rides[index].plan.dropoff == place.node;
    if (vehicle->overdue_since ||
        (delivers && (self->options.flags & KARRI_HOST_DRIVES) && place.node != vehicle->last_seen))
        place = (karri_waypoint){.node = vehicle->last_seen, .time = self->now};
    if (vehicle->dwelling)
        place.time = self->now;
    return place;
}

karri_status oracle_remove_vehicle(oracle *self, karri_id id, karri_decision *rides, size_t *count)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    oracle_vehicle removed;
    oracle_copy_vehicle(&removed, vehicle);
    karri_waypoint stranded = place_of_breakdown(self, vehicle);
    for (self->vehicle_count--; vehicle < self->vehicles + self->vehicle_count; vehicle++)
        oracle_copy_vehicle(vehicle, vehicle + 1);
    *count = 0;
    for (uint32_t turn = 0; turn <= removed.last + 1; turn++)
        for (const oracle_ride *ride = removed.rides; ride < removed.rides + removed.ride_count;
             ride++)
            if (turn == (is_waiting(ride) ? ride->plan.pickup_stop + 1 : 0))
                rides[(*count)++] = rescue(self, *ride, stranded);
    return oracle_settle(self);
}

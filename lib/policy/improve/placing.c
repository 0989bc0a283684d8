/* The cheapest place for a ride in one draft. It runs through the pairs of legs with cheap tests of
 * time and detour, and leaves the verdict on those that pass to price_insertion(). */
#include "lib/plan/put_off.h"
#include "lib/plan/timing.h"
#include "lib/policy/improve/trial.h"

/* One in so many places for a pickup is overlooked, so that trials do not all end alike. */
enum { BLINK = 500 };

/* The end of a drive that cannot be made. */
#define NO_WAY (2 * KARRI_MAX_TIME)

typedef struct scan {
    trial *owner;
    const movable_ride *rider;
    draft *into;
    uint32_t draft_index;
    cost_terms terms; /* with no limit on the time aboard */
    const bearings *pickup, *dropoff;
    insertion where;
    placement *best;
    bool out_of_memory;
} scan;

static int32_t drive_of(const scan *self, uint32_t from, uint32_t to)
{
    return drive_between(&self->owner->drives, from, to);
}

/* In traffic a drive takes what it does at its own hour: at once, or just in time for `opens`. */
static inline timed_leg leg_from(const scan *self, karri_time start, int32_t length,
                                 karri_time opens)
{
    const traffic *speeds = self->into->route.traffic;
    return is_drivable(speeds, length) ? time_leg(speeds, start, length, opens)
                                       : (timed_leg){NO_WAY, UNREACHED};
}

/* The drive that takes the place of the end of leg k, if that has one. No stop gets earlier. */
static inline timed_leg rejoin(const scan *self, uint32_t k, karri_time start, int32_t length)
{
    const route *vehicle = &self->into->route;
    return k < last_stop(vehicle)
               ? leg_from(self, start, length, vehicle->stops.items[k + 1].arrival)
               : (timed_leg){start, 0};
}

static karri_status insert(route *vehicle, const movable_ride *rider, const insertion *where,
                           const karri_allocator *memory)
{
    ride added = rider->ride;
    if (!route_reserve(vehicle, memory, 2, 1))
        return KARRI_ERR_NOMEM;
    route_insert_ride(vehicle, where, &added);
    route_retime(vehicle);
    return route_put_off_for_limits(vehicle) ? KARRI_OK : KARRI_ERR_INFEASIBLE;
}

/* The price as if no one had a max_ride. */
static insertion_price price_unlimited(scan *self)
{
    route *vehicle = &self->into->route;
    const uint16_t limited_rides = vehicle->limited_rides;
    vehicle->limited_rides = 0;
    const insertion_price price = price_insertion(&self->terms, vehicle, &self->where, NULL);
    vehicle->limited_rides = limited_rides;
    return price;
}

/* Whether every max_ride holds, if need be with pickups put off. That takes a sketch of the whole
 * route, and its price is then added to `cost`. */
static bool keeps_ride_limits(scan *self, karri_cost *cost)
{
    trial *owner = self->owner;
    const problem *given = owner->given;
    const route *vehicle = &self->into->route;
    cost_terms terms = self->terms;
    if (self->rider->ride.trip.max_ride != NO_RIDE_LIMIT)
        terms.max_ride = (int32_t)MIN(longest_aboard(&self->rider->ride), NO_RIDE_LIMIT - 1);
    else if (vehicle->limited_rides == 0)
        return true;
    karri_status status = KARRI_ERR_NOMEM;
    if (ARRAY_RESERVE(given->memory, owner->delays, vehicle->stops.count)) {
        if (price_insertion(&terms, vehicle, &self->where, owner->delays.items).cost < NO_COST)
            return true;
        if (route_copy(&owner->sketch, vehicle, given->memory))
            status = insert(&owner->sketch, self->rider, &self->where, given->memory);
    }
    self->out_of_memory |= status == KARRI_ERR_NOMEM;
    if (status == KARRI_OK)
        *cost = draft_cost(given, &owner->sketch).full - draft_cost(given, vehicle).full;
    return status == KARRI_OK;
}

static void price(scan *self)
{
    const insertion *where = &self->where;
    const route *vehicle = &self->into->route;
    const stop *before = &vehicle->stops.items[where->j];
    const insertion_price found = price_unlimited(self);
    if (found.cost >= NO_COST)
        return;
    karri_cost cost = found.cost + lateness_cost(&self->rider->ride, found.times) +
                      upheaval_cost(self->rider, vehicle);
    if (before->leg == LEG_OPEN) { /* the drive to a break */
        const karri_time leaves = found.times.dropoff + self->terms.dropoff_stop_time;
        const timed_leg onward = rejoin(self, where->j, leaves, where->from_dropoff);
        cost += VEHICLE_WEIGHT * (onward.drive - before->drive);
    }
    if (cost < self->best->cost && keeps_ride_limits(self, &cost) && cost < self->best->cost)
        *self->best = (placement){cost, self->draft_index, *where};
}

/* About what the ride costs, if it adds this much work and reaches its dropoff then. */
static bool may_pay(const scan *self, karri_time work, karri_time arrival)
{
    const int32_t walk = self->where.dropoff.walk;
    return VEHICLE_WEIGHT * work + trip_cost(&self->terms, arrival + walk, walk) < self->best->cost;
}

/* Whether a dropoff after stop j is in time and may pay, with drives of these lengths to it and on
 * from it. It sets off at `time`. `work` is what the ride has added so far, without the old leg j.
 */
static bool dropoff_may_pay(const scan *self, uint32_t j, karri_time time, karri_time work,
                            int32_t to_dropoff, int32_t onward)
{
    const timed_leg to = leg_from(self, time, to_dropoff, 0);
    if (to.drive >= UNREACHED || to.arrival > self->rider->deadlines.dropoff)
        return false;
    const karri_time stay = self->terms.dropoff_stop_time;
    const timed_leg on = rejoin(self, j, to.arrival + stay, onward);
    return on.arrival <= open_leg_closes(&self->into->route, j) &&
           may_pay(self, work + to.drive + stay + on.drive, to.arrival);
}

/* Tries such a dropoff from a vertex: by bounds first, and then by the true drives. */
static void try_dropoff(scan *self, uint32_t j, uint32_t from, karri_time time, karri_time work)
{
    const route *vehicle = &self->into->route;
    bearing_table *table = &self->owner->bearings;
    insertion *where = &self->where;
    const uint32_t dropoff = where->dropoff.vertex;
    const uint32_t next = j < last_stop(vehicle) ? vehicle->stops.items[j + 1].vertex : dropoff;
    if (!dropoff_may_pay(self, j, time, work, least_length(bearings_of(table, from), self->dropoff),
                         least_length(self->dropoff, bearings_of(table, next))))
        return;
    where->j = j;
    where->to_dropoff = drive_of(self, from, dropoff);
    where->from_dropoff = drive_of(self, dropoff, next);
    if (dropoff_may_pay(self, j, time, work, where->to_dropoff, where->from_dropoff))
        price(self);
}

/* Carries the party from a pickup that is left at `time`, past one stop after another. */
static void ride_along(scan *self, karri_time time, karri_time work)
{
    const route *vehicle = &self->into->route;
    const stop *stops = vehicle->stops.items;
    insertion *where = &self->where;
    where->from_pickup = drive_of(self, where->pickup.vertex, stops[where->i + 1].vertex);
    const timed_leg first = rejoin(self, where->i, time, where->from_pickup);
    time = first.arrival;
    work += first.drive;
    if (time > open_leg_closes(vehicle, where->i))
        return;
    for (uint32_t j = where->i + 1;; j++) {
        if (!may_pay(self, work, time))
            return;
        const bool has_room_on = has_room(&self->terms, vehicle, j);
        time = MAX(time + stops[j].stay, stops[j].departure);
        if (stops[j].vertex == where->dropoff.vertex) {
            where->j = j;
            where->from_dropoff = stops[j].length;
            price(self);
        } else if (has_room_on) {
            try_dropoff(self, j, stops[j].vertex, time, work - stops[j].drive);
        }
        if (!has_room_on || stops[j].leg == LEG_OPEN)
            return;
        time = rejoin(self, j, time, stops[j].length).arrival;
    }
}

/* The party is aboard, and the vehicle about to leave. */
typedef struct boarded {
    karri_time time; /* from NO_WAY on if the pickup cannot be reached */
    karri_time work; /* that the ride has added so far, without the old leg */
} boarded;

static inline boarded board_at_new_stop(const scan *self, const stop *from, int32_t length)
{
    const cost_terms *terms = &self->terms;
    const int32_t walk = self->where.pickup.walk;
    const timed_leg to =
        leg_from(self, from->departure, length, terms->booked ? opening_for(terms, walk) : 0);
    const karri_time time = boarding_at_new_stop(terms, to.arrival, walk).time;
    return (boarded){time, to.drive + time - to.arrival - from->drive - from->waits_after};
}

static boarded board_at_stop(const scan *self, const stop *at)
{
    const karri_time time = boarding_at_joined_stop(&self->terms, at, self->where.pickup.walk).time;
    return (boarded){time, time - at->departure - at->drive - at->waits_after};
}

/* Rules most legs out before any drive is looked up, which in a city is what takes the time. */
static bool may_pick_up(const scan *self, uint32_t i)
{
    const route *vehicle = &self->into->route;
    const stop *from = &vehicle->stops.items[i];
    if (from->vertex == self->where.pickup.vertex)
        return true;
    bearing_table *table = &self->owner->bearings;
    const boarded pickup =
        board_at_new_stop(self, from, least_length(bearings_of(table, from->vertex), self->pickup));
    if (pickup.time > self->terms.pickup_deadline)
        return false;
    const int32_t onward =
        i < last_stop(vehicle) ? least_length(self->pickup, bearings_of(table, from[1].vertex)) : 0;
    const timed_leg on = rejoin(self, i, pickup.time, onward);
    return on.arrival <= open_leg_closes(vehicle, i) &&
           may_pay(self, pickup.work + on.drive, pickup.time);
}

static void try_pickup(scan *self, uint32_t i)
{
    const stop *from = &self->into->route.stops.items[i];
    insertion *where = &self->where;
    where->i = i;
    where->to_pickup = drive_of(self, from->vertex, where->pickup.vertex);
    where->joins_pickup = from->vertex == where->pickup.vertex &&
                          pickup_may_join(&self->terms, from, where->pickup.walk);
    const boarded pickup = where->joins_pickup ? board_at_stop(self, from)
                                               : board_at_new_stop(self, from, where->to_pickup);
    if (pickup.time >= NO_WAY || pickup.time > self->terms.pickup_deadline ||
        (self->owner->only == NOT_MOVABLE && random_below(&self->owner->dice, BLINK) == 0))
        return;
    where->start = (leg_origin){from->departure, from->departure + paid_drive(from), from->vertex};
    try_dropoff(self, i, where->pickup.vertex, pickup.time, pickup.work);
    if (from->leg != LEG_OPEN)
        ride_along(self, pickup.time, pickup.work);
}

bool trial_find_place(trial *self, uint32_t index, uint32_t in_draft, placement *best)
{
    const movable_ride *rider = &self->given->rides.items[index];
    const ride *each = &rider->ride;
    const route *vehicle = &self->drafts[in_draft].route;
    if (!may_go_to(rider, vehicle, in_draft) || vehicle->rides.count == KARRI_MAX_RIDES)
        return true;
    scan look = {.owner = self,
                 .rider = rider,
                 .into = &self->drafts[in_draft],
                 .draft_index = in_draft,
                 .terms =
                     terms_without_deadlines(self->given->weights, &each->trip, self->given->now),
                 .pickup = bearings_of(&self->bearings, each->pickup.vertex),
                 .dropoff = bearings_of(&self->bearings, each->dropoff.vertex),
                 .where = {.pickup = each->pickup, .dropoff = each->dropoff},
                 .best = best};
    look.terms.traffic = vehicle->traffic;
    look.terms.sets_out = each->ready - each->pickup.walk;
    look.terms.pickup_deadline = rider->deadlines.pickup;
    look.terms.arrival_deadline = time_plus(rider->deadlines.dropoff, each->dropoff.walk);
    const stop *stops = vehicle->stops.items;
    for (uint32_t i = 0; i < vehicle->stops.count && stops[i].departure <= rider->deadlines.pickup;
         i++)
        if (open_leg_closes(vehicle, i) >= each->ready && has_room(&look.terms, vehicle, i) &&
            may_pick_up(&look, i))
            try_pickup(&look, i);
    return !look.out_of_memory;
}

karri_status trial_place(trial *self, uint32_t index, const placement *found)
{
    draft_set_add(&self->touched, found->draft);
    self->draft_of[index] = found->draft;
    return insert(&self->drafts[found->draft].route, &self->given->rides.items[index],
                  &found->where, self->given->memory);
}

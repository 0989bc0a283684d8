/* Which rides a trial takes out: those of strings of consecutive stops, from a few routes that pass
 * near one ride. A string frees a stretch of a vehicle's day, where scattered rides would only
 * leave gaps that they alone fit. */
#include "lib/base/errors.h"
#include "lib/plan/put_off.h"
#include "lib/plan/timing.h"
#include "lib/policy/improve/trial.h"

/* A trial takes a string from each of so many routes. */
enum { LEAST_ROUTES = 2 };
enum { MOST_ROUTES = 6 };
/* In stops. A few trials take longer strings, so that a cluster of rides can change its vehicle. */
enum { LONGEST_STRING = 8, LONGEST_OF_FEW = 32, LONG_PERCENT = 10 };
/* This percentage of trials are trades, each with one of a ride's very nearest neighbors. */
enum { TRADES = 25, TRADE_PARTNERS = 5 };

/* Makes a draft whole again after it has lost rides. */
static karri_status close_up(trial *self, route *vehicle)
{
    route_count_rides(vehicle);
    for (uint32_t k = last_stop(vehicle); k > 0; k--) {
        const stop *at = &vehicle->stops.items[k];
        if (at->kind == STOP_RIDERS && at->boardings + at->dropoffs == 0)
            route_remove_stop(vehicle, k);
    }
    for (stop *at = vehicle->stops.items; at < &vehicle->stops.items[last_stop(vehicle)]; at++)
        if (at->length == UNMEASURED)
            at->length = drive_between(&self->drives, at->vertex, at[1].vertex);
    route_open_early(vehicle);
    route_retime(vehicle);
    return route_put_off_for_limits(vehicle) ? KARRI_OK : KARRI_ERR_INFEASIBLE;
}

/* Takes out the movable rides that board or alight at the stops from `first` to `last`. */
static karri_status take_string(trial *self, uint32_t from, uint32_t first, uint32_t last)
{
    route *vehicle = &self->drafts[from].route;
    draft_set_add(&self->touched, from);
    for (size_t r = vehicle->rides.count; r-- > 0 && self->taken_count < MOST_TAKEN;) {
        const ride *each = &vehicle->rides.items[r];
        const bool is_in_string = (each->pickup_stop >= first && each->pickup_stop <= last) ||
                                  (each->dropoff_stop >= first && each->dropoff_stop <= last);
        if (!is_in_string || each->pickup_stop == 0 || movable_index(each) == NOT_MOVABLE ||
            (self->only != NOT_MOVABLE && movable_index(each) != self->only))
            continue;
        self->taken[self->taken_count++] = movable_index(each);
        route_remove_ride(vehicle, r);
    }
    return close_up(self, vehicle);
}

/* The string has a random length, and holds stop `held`, which is not stop 0. */
static karri_status take_string_at(trial *self, uint32_t from, uint32_t held)
{
    const uint32_t stops = last_stop(&self->drafts[from].route);
    const uint32_t length = 1 + random_below(&self->dice, MIN(stops, self->longest_string));
    const uint32_t least = held < length ? 1 : held - length + 1;
    const uint32_t most = MIN(held, stops - length + 1);
    const uint32_t first = least + random_below(&self->dice, most - least + 1);
    return take_string(self, from, first, first + length - 1);
}

static const ride *ride_in_plan(const trial *self, uint32_t index)
{
    const ride *each = self->drafts[self->draft_of[index]].route.rides.items;
    while (movable_index(each) != index)
        each++;
    return each;
}

static karri_status take_string_around(trial *self, uint32_t index)
{
    const uint32_t from = self->draft_of[index];
    const ride *each = ride_in_plan(self, index);
    const bool at_pickup = each->pickup_stop > 0 && random_chance(&self->dice, 50);
    return take_string_at(self, from, at_pickup ? each->pickup_stop : each->dropoff_stop);
}

/* Those who keep a ride out of the few vehicles that suit it need not be near it. So this frees one
 * such vehicle, at the time when the ride is ready. */
static karri_status free_a_vehicle_for(trial *self, uint32_t index)
{
    const neighbor_list *suitable = neighbors_of(&self->near, index, STARTS_NEAR);
    if (suitable->count == 0)
        return KARRI_OK;
    const uint32_t from = suitable->items[random_below(&self->dice, suitable->count)];
    const route *vehicle = &self->drafts[from].route;
    uint32_t held = last_stop(vehicle);
    while (held > 1 &&
           vehicle->stops.items[held - 1].departure >= self->given->rides.items[index].ride.ready)
        held--;
    return held > 0 ? take_string_at(self, from, held) : KARRI_OK;
}

/* The first stop of a neighbor's route after it has passed near, at about this time. */
static uint32_t stop_after_meeting(const trial *self, uint32_t neighbor, karri_time time)
{
    const stop *stops = self->drafts[self->draft_of[neighbor]].route.stops.items;
    const ride *each = ride_in_plan(self, neighbor);
    const bool meets_at_pickup =
        time - stops[each->pickup_stop].arrival < stops[each->dropoff_stop].arrival - time;
    return meets_at_pickup ? each->pickup_stop : each->dropoff_stop + 1U;
}

/* Rides that go back one by one seldom all follow each other to another vehicle. So in a trade two
 * vehicles exchange the rest of their routes: one from a ride's pickup on, and the other from where
 * it passes near that, or starts near it. It takes nothing if the neighbor is in the same route. */
static karri_status take_tails(trial *self, uint32_t index)
{
    const uint32_t own = self->draft_of[index], cut = ride_in_plan(self, index)->pickup_stop;
    const bool is_whole = cut <= 1 && random_chance(&self->dice, 50);
    const neighbor_list *near =
        neighbors_of(&self->near, index, is_whole ? STARTS_NEAR : NEAR_PICKUP);
    const uint32_t partner =
        near->items[random_below(&self->dice, MIN(near->count, TRADE_PARTNERS))];
    const uint32_t other = is_whole ? partner : self->draft_of[partner];
    if (other == own)
        return KARRI_OK;
    const karri_time time = self->drafts[own].route.stops.items[cut].arrival;
    const uint32_t other_cut = is_whole ? 1 : stop_after_meeting(self, partner, time);
    self->is_trade = true;
    TRY(take_string(self, own, cut, UINT32_MAX));
    return take_string(self, other, other_cut, UINT32_MAX);
}

static karri_status take_strings_near(trial *self, uint32_t seed)
{
    const relation kind = (relation)random_below(&self->dice, RIDE_RELATIONS);
    const neighbor_list *near = neighbors_of(&self->near, seed, kind);
    const uint32_t routes =
        LEAST_ROUTES + random_below(&self->dice, MOST_ROUTES - LEAST_ROUTES + 1);
    for (uint32_t k = 0; k < near->count && self->touched.count < routes; k++) {
        const uint32_t from = self->draft_of[near->items[k]];
        if (from != NO_ROUTE && !self->touched.has[from])
            TRY(take_string_around(self, near->items[k]));
    }
    return KARRI_OK;
}

/* Where a ride has no place, half of the trials are about that one. */
karri_status trial_take_out(trial *self)
{
    random_stream *dice = &self->dice;
    self->is_trade = false;
    self->longest_string = random_chance(dice, LONG_PERCENT) ? LONGEST_OF_FEW : LONGEST_STRING;
    if (self->only != NOT_MOVABLE)
        return self->draft_of[self->only] == NO_ROUTE ? KARRI_OK
                                                      : take_string_around(self, self->only);
    const bool is_for_room = self->unplaced.count > 0 && random_chance(dice, 50);
    const uint32_t seed = is_for_room
                              ? self->unplaced.items[random_below(dice, self->unplaced.count)]
                              : random_below(dice, self->given->rides.count);
    if (self->unplaced.count == 0 && random_chance(dice, TRADES))
        TRY(take_tails(self, seed));
    else if (is_for_room && random_chance(dice, 50))
        TRY(free_a_vehicle_for(self, seed));
    return self->is_trade ? KARRI_OK : take_strings_near(self, seed);
}

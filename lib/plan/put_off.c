#include "lib/plan/put_off.h"

#include "lib/plan/timing.h"

/* The latest arrival at stop k > 0 that keeps every promise. */
static karri_time latest_arrival_at(const route *self, uint32_t k)
{
    return self->stops.items[k].arrival + self->stops.items[k - 1].slack;
}

static void open_at(route *self, uint32_t k, karri_time time)
{
    self->stops.items[k].opens = time;
    route_mark(self, k);
    route_retime(self);
}

/* The latest arrival at stop k that does not delay the arrival at a later stop. */
static karri_time arrival_in_time_for(const route *self, uint32_t k, uint32_t later)
{
    const stop *stops = self->stops.items;
    karri_time time = stops[later].arrival;
    while (later-- > k)
        time = leave(self->traffic, time, stops[later].length) - stops[later].stay;
    return time;
}

static const ride *find_too_long(const route *self)
{
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        const ride_times times = planned_times(self, each);
        if (each->trip.max_ride != NO_RIDE_LIMIT &&
            times.dropoff - times.pickup > longest_aboard(each))
            return each;
    }
    return NULL;
}

/* Putting one pickup off can make another ride longer, so it goes round again. Rides that keep
 * pushing each other never fit, and the count of rounds ends that. */
bool route_put_off_for_limits(route *self)
{
    for (uint32_t rounds = 4u * self->limited_rides;; rounds--) {
        const ride *each = self->limited_rides > 0 ? find_too_long(self) : NULL;
        if (!each)
            return true;
        const uint32_t k = each->pickup_stop;
        const karri_time needed =
            planned_times(self, each).dropoff - longest_aboard(each) - self->stops.items[k].stay;
        if (rounds == 0 || k == 0 || needed > latest_arrival_at(self, k) ||
            needed > arrival_in_time_for(self, k, each->dropoff_stop))
            return false;
        open_at(self, k, needed);
    }
}

/* The first stop after k that must be reached as planned if stop k is put off, or 0 if no one would
 * be spared a hold. Where the vehicle comes empty, all who alight later have boarded later too. */
static uint32_t next_fixed_stop(const route *self, uint32_t k, bool may_delay_dropoffs)
{
    const stop *stops = self->stops.items;
    const bool passes_dropoffs = may_delay_dropoffs && stops[k - 1].load.of[SEATS] == 0;
    bool holds = false;
    for (; stops[k].load.of[SEATS] > 0 && (passes_dropoffs || stops[k].dropoffs == 0); k++)
        holds |= hold_after(&stops[k]) > 0;
    return holds ? k : 0;
}

bool route_put_off_for_holds(route *self, uint32_t first, bool may_delay_dropoffs)
{
    bool has_changed = false;
    for (uint32_t k = first; k < last_stop(self); k++) {
        const stop *at = &self->stops.items[k];
        const uint32_t fixed = at->boardings > 0 ? next_fixed_stop(self, k, may_delay_dropoffs) : 0;
        if (fixed == 0)
            continue;
        const karri_time time =
            MIN(arrival_in_time_for(self, k, fixed), latest_arrival_at(self, k));
        if (time > at->arrival) {
            open_at(self, k, time);
            has_changed = true;
        }
    }
    return has_changed;
}

/* A stop keeps the latest opening that one of its riders needs, unless it opens earlier already.
 * `held_until` collects those on the way. */
void route_open_early(route *self)
{
    stop *stops = self->stops.items;
    for (size_t k = 1; k < self->stops.count; k++)
        stops[k].held_until = 0;
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        stop *pickup = &stops[each->pickup_stop];
        if (each->pickup_stop > 0)
            pickup->held_until = MAX(pickup->held_until, pickup_opening(each));
    }
    for (size_t k = 1; k < self->stops.count; k++) {
        if (stops[k].kind == STOP_RIDERS)
            stops[k].opens = MIN(stops[k].opens, stops[k].held_until);
        stops[k].held_until = 0;
    }
    route_mark(self, last_stop(self));
}

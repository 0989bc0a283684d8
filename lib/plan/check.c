#include "lib/plan/check.h"

static bool private_parties_are_alone(const route *self)
{
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        const load own = each->trip.load;
        for (size_t k = each->pickup_stop; load_is_private(own) && k < each->dropoff_stop; k++)
            if (self->stops.items[k].load.of[SEATS] != own.of[SEATS])
                return false;
    }
    return true;
}

/* A stop's load counts modulo 2^16 in each kind. None has wrapped, or seems private by its size, if
 * the loads add up to the legs that the rides travel. */
static bool loads_fit(const route *self)
{
    int64_t unexplained[LOAD_LANES] = {0};
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        const load brought = without_privacy(each->trip.load);
        for (int kind = 0; kind < LOAD_LANES; kind++)
            unexplained[kind] +=
                (int64_t)brought.of[kind] * (each->dropoff_stop - each->pickup_stop);
    }
    bool fits = private_parties_are_alone(self);
    for (size_t k = 0; k < self->stops.count; k++) {
        const load aboard = without_privacy(self->stops.items[k].load);
        for (int kind = 0; kind < LOAD_LANES; kind++) {
            fits &= aboard.of[kind] <= self->capacity.of[kind];
            unexplained[kind] -= aboard.of[kind];
        }
    }
    for (int kind = 0; kind < LOAD_LANES; kind++)
        fits &= unexplained[kind] == 0;
    return fits;
}

static uint32_t ride_violation(const route *self, const ride *each)
{
    const ride_times times = planned_times(self, each), before = each->published;
    if (times.dropoff > MAX(each->promised.dropoff, before.dropoff))
        return times.dropoff + each->dropoff.walk > each->trip.arrive_by ? KARRI_REASON_ARRIVE_BY
                                                                         : KARRI_REASON_TRIP;
    if (times.pickup > MAX(each->promised.pickup, before.pickup))
        return KARRI_REASON_WAIT;
    if (each->trip.max_ride != NO_RIDE_LIMIT &&
        times.dropoff - times.pickup > MAX(each->trip.max_ride, before.dropoff - before.pickup))
        return KARRI_REASON_MAX_RIDE;
    return KARRI_REASON_NONE;
}

/* No one boards or alights at a break, so its load on leaving is that on arriving. */
static bool has_riders_at_break(const stop *at)
{
    return at->kind == STOP_BREAK && at->load.of[SEATS] > 0;
}

void route_note_former_times(route *self)
{
    const stop *last = &self->stops.items[last_stop(self)];
    self->former_finish = last->kind == STOP_PLACE ? 0 : last->departure;
    for (size_t k = 0; self->breaks > 0 && k < self->stops.count; k++)
        if (self->stops.items[k].kind == STOP_BREAK)
            self->stops.items[k].former_arrival = self->stops.items[k].arrival;
}

violation route_find_overload(const route *self)
{
    if (!loads_fit(self))
        return (violation){.reason = KARRI_REASON_NO_ROOM};
    for (size_t k = 0; k < self->stops.count; k++)
        if (has_riders_at_break(&self->stops.items[k]))
            return (violation){KARRI_REASON_BREAK, self->stops.items[k].break_id};
    return (violation){.reason = KARRI_REASON_NONE};
}

violation route_find_violation(const route *self)
{
    const violation overload = route_find_overload(self);
    if (overload.reason != KARRI_REASON_NONE)
        return overload;
    const stop *last = &self->stops.items[last_stop(self)];
    for (const stop *at = self->stops.items; at <= last; at++)
        if (at->kind == STOP_BREAK && at->arrival > MAX(at->latest_arrival, at->former_arrival))
            return (violation){KARRI_REASON_BREAK, at->break_id};
    for (size_t r = 0; r < self->rides.count; r++) {
        const uint32_t reason = ride_violation(self, &self->rides.items[r]);
        if (reason != KARRI_REASON_NONE)
            return (violation){reason, self->rides.items[r].trip.id};
    }
    if (last->kind != STOP_PLACE && last->departure > MAX(self->end, self->former_finish))
        return (violation){.reason = KARRI_REASON_SHIFT_END};
    return (violation){.reason = KARRI_REASON_NONE};
}

const char *violation_text(uint32_t reason)
{
    switch (reason) {
    case KARRI_REASON_WAIT:
        return "picks up later than promised or allowed, for request";
    case KARRI_REASON_TRIP:
        return "drops off later than promised or allowed, for request";
    case KARRI_REASON_ARRIVE_BY:
        return "misses the arrive_by of request";
    case KARRI_REASON_MAX_RIDE:
        return "exceeds the max_ride of request";
    case KARRI_REASON_NOT_ALLOWED:
        return "is not that of a vehicle allowed for request";
    case KARRI_REASON_NO_PICKUP:
        return "has no meeting point within the radius as the pickup of request";
    case KARRI_REASON_NO_DROPOFF:
        return "has no other meeting point within the radius as the dropoff of request";
    case KARRI_REASON_BREAK:
        return "is late, or has riders aboard, for break";
    case KARRI_REASON_NO_ROOM:
        return "carries more than the vehicle has room for, or shares a private ride";
    default:
        return "ends after the shift";
    }
}

static bool phase_fits(const route *self)
{
    const stop *here = self->stops.items;
    if ((self->phase == DWELLING) == (here->kind == STOP_PLACE))
        return false;
    if (self->moving)
        return self->phase != DWELLING && here->load.of[SEATS] == 0;
    return self->phase != UNDER_WAY || self->stops.count > 1;
}

static bool ride_fits(const route *self, const ride *each)
{
    const stop *pickup = &self->stops.items[each->pickup_stop];
    const stop *dropoff = &self->stops.items[each->dropoff_stop];
    if (each->pickup_stop >= each->dropoff_stop || dropoff->kind != STOP_RIDERS ||
        dropoff->vertex != each->dropoff.vertex)
        return false;
    return each->aboard ? each->pickup_stop == 0
                        : pickup->kind == STOP_RIDERS && pickup->vertex == each->pickup.vertex;
}

const char *route_check(const route *self)
{
    if (!phase_fits(self))
        return "a vehicle's phase does not fit its route";
    for (size_t r = 0; r < self->rides.count; r++)
        if (!ride_fits(self, &self->rides.items[r]))
            return "a ride does not fit its stops";
    if (!loads_fit(self))
        return "a vehicle is overloaded";
    const stop *stops = self->stops.items;
    for (size_t k = 0; k < self->stops.count; k++) {
        if (has_riders_at_break(&stops[k]))
            return "riders are aboard at a break";
        if (k > 0 && !stop_is_needed(&stops[k]))
            return "no one needs a stop";
    }
    if (self->moving && self->stops.count > 1 && arrival_after_move(self) > stops[1].arrival)
        return "a move delays a stop";
    return NULL;
}

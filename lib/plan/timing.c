#include "lib/plan/timing.h"

#include "ch/base/invariant.h"
#include "lib/plan/cost.h"

static int32_t saturated(karri_time duration)
{
    return (int32_t)clamp(duration, 0, INT32_MAX);
}

/* A host that drives may reach stop 0 before it opens. The stay then counts from the opening. */
static void set_departure(stop *at)
{
    const karri_time stayed = MAX(at->arrival, at->opens) + at->stay;
    at->departure = MAX(stayed, MAX(at->ready, at->held_until));
    at->wait = saturated(at->departure - stayed);
}

/* Returns the last stop that may have changed. */
static uint32_t schedule(route *self)
{
    stop *stops = self->stops.items;
    const size_t marked = self->stops.count - MIN(self->timed_tail, last_stop(self));
    if (self->phase == DWELLING)
        set_departure(&stops[0]);
    for (uint32_t k = 1; k < self->stops.count; k++) {
        INVARIANT(stops[k - 1].drive >= 0);
        const karri_time arrival = MAX(stops[k - 1].departure + stops[k - 1].drive, stops[k].opens);
        if (k >= marked && arrival == stops[k].arrival)
            return k - 1;
        stops[k].arrival = arrival;
        set_departure(&stops[k]);
    }
    return last_stop(self);
}

static void summarize_end(const route *self, stop *last)
{
    last->leg = LEG_OPEN;
    last->drive = last->waits_after = last->work_after = 0;
    last->dropoffs_after = last->barriers_after = last->run = 0;
    last->slack = saturated(self->end - last->departure);
}

/* How much later a stop may be reached, if it may be left `later` by all that follows it. */
static karri_time arrival_slack(const stop *at, karri_time later)
{
    const karri_time by_departure = MIN(MAX(at->latest_departure - at->departure, 0), later);
    return MIN(MAX(at->latest_arrival - at->arrival, 0), at->wait + by_departure);
}

/* Derives a leg's fields from those of the next. `hold` is that of the next leg. */
static void summarize_leg(stop *from, karri_time hold)
{
    const stop *next = from + 1;
    /* A dropoff before a break can delay it at no cost, so such a hold is never a barrier. */
    const bool barrier =
        next->leg == LEG_GAP && arrival_slack(next, INT32_MAX) - next->wait <= hold;
    from->slack = saturated(arrival_slack(next, hold + next->slack));
    from->waits_after = saturated((karri_time)next->wait + (barrier ? 0 : next->waits_after));
    from->barriers_after = (uint16_t)(next->barriers_after + barrier);
    from->dropoffs_after = (uint16_t)(next->dropoffs_after + next->dropoffs);
    from->run = (uint16_t)(next->wait > 0 || hold > 0 ? 1 : next->run + 1);
    if (next->kind == STOP_BREAK) {
        from->leg = LEG_OPEN;
        from->work_after = from->waits_after;
        return;
    }
    from->leg = hold_after(from) > 0 ? LEG_GAP : LEG_IN_TOUR;
    from->work_after =
        saturated(next->departure - next->arrival + paid_drive(next) + next->work_after);
}

void route_retime(route *self)
{
    stop *stops = self->stops.items;
    const uint32_t last = last_stop(self), changed = schedule(self);
    route_mark(self, changed);
    if (changed == last)
        summarize_end(self, &stops[last]);
    for (uint32_t k = MIN(changed + 1, last); k-- > 0;)
        summarize_leg(&stops[k], k + 1 < last ? hold_after(&stops[k + 1]) : 0);
    self->timed_tail = UINT16_MAX;
}

/* Returns whether a pickup is now held. */
static bool hold_one_pickup(route *self)
{
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        stop *pickup = &self->stops.items[each->pickup_stop];
        const ride_times times = planned_times(self, each);
        const karri_time until = MIN(each->published.pickup, pickup->latest_departure);
        if (each->aboard || each->trip.max_ride == NO_RIDE_LIMIT ||
            times.dropoff - times.pickup <= each->trip.max_ride || until <= times.pickup)
            continue;
        pickup->held_until = until;
        route_mark(self, each->pickup_stop);
        return true;
    }
    return false;
}

void route_keep_ride_limits(route *self)
{
    while (self->limited_rides > 0 && hold_one_pickup(self))
        route_retime(self);
}

/* A vehicle that dwells at a riders' stop, or rolls on to where it turns off, is at work. */
static karri_time work_from(const route *self, karri_time now)
{
    const stop *stops = self->stops.items;
    const bool at_work = self->phase == UNDER_WAY || stops[0].kind == STOP_RIDERS;
    karri_time work = 0;
    if (is_driving(self, now))
        work = stops[0].leg == LEG_OPEN ? 0 : stops[0].departure - now;
    else if (at_work)
        work = MAX(stops[0].departure - now, 0);
    for (size_t k = 1; k < self->stops.count; k++)
        if (stops[k].kind == STOP_RIDERS)
            work += stops[k - 1].drive + stops[k].departure - stops[k].arrival;
    return work;
}

karri_cost route_cost(const route *self, const cost_weights *weights, karri_time now)
{
    karri_cost cost = work_cost(work_from(self, now));
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        const cost_terms terms = terms_without_deadlines(weights, &each->trip, now);
        const ride_times times = planned_times(self, each);
        cost += pickup_cost(&terms, times.pickup, each->pickup.walk) +
                trip_cost(&terms, times.dropoff + each->dropoff.walk, each->dropoff.walk);
        cost = MIN(cost, NO_COST);
    }
    return cost;
}

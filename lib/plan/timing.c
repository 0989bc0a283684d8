#include "lib/plan/timing.h"

#include "ch/base/invariant.h"
#include "lib/plan/cost.h"

static int32_t saturated(karri_time duration)
{
    return (int32_t)clamp(duration, 0, INT32_MAX);
}

/* A host that drives may reach stop 0 before it opens. The stay then counts from the opening. */
static karri_time end_of_stay(const stop *at)
{
    return MAX(at->arrival, at->opens) + at->stay;
}

static void set_departure(stop *at)
{
    const karri_time ready = at->kind == STOP_BREAK ? 0 : at->ready;
    at->departure = MAX(end_of_stay(at), MAX(ready, at->held_until));
}

static int32_t wait_for_riders(const stop *at)
{
    return saturated(at->departure - end_of_stay(at));
}

/* Returns the last stop that may have changed. */
static uint32_t schedule(route *self)
{
    stop *stops = self->stops.items;
    const size_t marked = self->stops.count - MIN(self->timed_tail, last_stop(self));
    if (self->phase == DWELLING)
        set_departure(&stops[0]);
    for (uint32_t k = 1; k < self->stops.count; k++) {
        stop *from = &stops[k - 1];
        INVARIANT(from->length >= 0);
        const timed_leg leg = time_leg(self->traffic, from->departure, from->length, from[1].opens);
        from->drive = leg.drive;
        if (k >= marked && leg.arrival == stops[k].arrival)
            return k - 1;
        stops[k].arrival = leg.arrival;
        set_departure(&stops[k]);
    }
    return last_stop(self);
}

void route_schedule_from(route *self, uint32_t k)
{
    stop *stops = self->stops.items;
    set_departure(&stops[k]);
    for (stop *from = &stops[k]; from < &stops[last_stop(self)]; from++) {
        from[1].arrival =
            time_leg(self->traffic, from->departure, from->length, from[1].opens).arrival;
        set_departure(from + 1);
    }
}

/* ---- What searches read of each leg ---- */

static void summarize_end(const route *self, stop *last)
{
    last->leg = LEG_OPEN;
    last->length = last->drive = last->waits_after = last->work_after = 0;
    last->dropoffs_after = last->barriers_after = last->run = last->dropoff_saving = 0;
    last->top_speed = FULL_SPEED;
    last->wait = wait_for_riders(last);
    last->slack = saturated(self->end - last->departure);
}

/* How much later a stop may be reached, if it may be left `later` by all that follows it. */
static karri_time arrival_slack(const stop *at, karri_time later)
{
    const karri_time by_departure = MIN(MAX(at->latest_departure - at->departure, 0), later);
    return MIN(MAX(at->latest_arrival - at->arrival, 0), wait_for_riders(at) + by_departure);
}

/* A dropoff before a break can delay it at no cost, so such a hold is never a barrier. */
static bool is_barrier(const stop *from)
{
    return from->leg == LEG_GAP && from->dropoff_saving < UINT16_MAX &&
           arrival_slack(from, INT32_MAX) - wait_for_riders(from) <= hold_after(from);
}

/* Whether a drive on this leg may be put off until its end opens, or brought forward. */
static bool awaits_opening(const stop *from)
{
    return from[1].arrival == from[1].opens;
}

/* Sets a leg's top speed, and returns how much less driving it could take at another time. */
static int32_t assess_traffic(const traffic *speeds, stop *from)
{
    from->top_speed = FULL_SPEED;
    if (!speeds)
        return 0;
    const speed_range range =
        traffic_speeds(speeds, from->departure, from[1].arrival + from->slack);
    from->top_speed = (uint16_t)range.fastest;
    const bool may_be_faster = range.rises || (range.falls && awaits_opening(from));
    return may_be_faster ? from->drive - least_duration(range.fastest, from->length) : 0;
}

/* Within a tour a dropoff saves nothing, since no later stop gets earlier. Before a break it can
 * use up the waits after that, and in a gap it can bring driving forward to a faster hour. */
static void summarize_savings(const traffic *speeds, stop *from)
{
    const stop *next = from + 1;
    const int32_t shortening = assess_traffic(speeds, from);
    const bool is_open = from->leg == LEG_OPEN, barrier = is_barrier(next);
    const int32_t beyond_barrier = is_open ? 0 : next->dropoff_saving;
    from->waits_after =
        saturated((karri_time)next->wait + (barrier ? beyond_barrier : next->waits_after));
    from->barriers_after = (uint16_t)(next->barriers_after + barrier);
    const int32_t own_saving = awaits_opening(from) ? shortening : 0;
    const int32_t saving = is_open ? from->waits_after : MAX(own_saving, next->dropoff_saving);
    from->dropoff_saving = (uint16_t)MIN(saving, UINT16_MAX);
    from->wait = wait_for_riders(from);
    if (shortening > 0 && !is_barrier(from))
        from->wait = saturated((karri_time)from->wait + shortening);
}

/* Derives a leg's fields from those of the next, if there is one. */
static void summarize_leg(const traffic *speeds, stop *from, bool is_last_leg)
{
    const stop *next = from + 1;
    const karri_time leaves_later =
        is_last_leg ? next->slack
                    : leave(speeds, next[1].arrival + next->slack, next->length) - next->departure;
    const bool ends_run = next->wait > 0 || (!is_last_leg && hold_after(next) > 0);
    from->slack = saturated(arrival_slack(next, leaves_later));
    from->dropoffs_after = (uint16_t)(next->dropoffs_after + next->dropoffs);
    from->run = (uint16_t)(ends_run ? 1 : next->run + 1);
    from->leg = hold_after(from) > 0 ? LEG_GAP : LEG_IN_TOUR;
    if (next->kind == STOP_BREAK)
        from->leg = LEG_OPEN;
    summarize_savings(speeds, from);
    from->work_after =
        from->leg == LEG_OPEN
            ? from->waits_after
            : saturated(next->departure - next->arrival + paid_drive(next) + next->work_after);
}

void route_retime(route *self)
{
    stop *stops = self->stops.items;
    const uint32_t last = last_stop(self), changed = schedule(self);
    route_mark(self, changed);
    if (changed == last)
        summarize_end(self, &stops[last]);
    for (uint32_t k = MIN(changed + 1, last); k-- > 0;)
        summarize_leg(self->traffic, &stops[k], k + 1 == last);
    self->timed_tail = UINT16_MAX;
}

/* ---- Limits on the time aboard ---- */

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

/* ---- A whole route's cost ---- */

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

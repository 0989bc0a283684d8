/* The oracle's clock: vehicles arrive, hold and depart, and events tell of it. */
#include "test/support/oracle.h"

#include <stdlib.h>

/* Returns the event, which is kept only if the host has set all of `flags`. */
static karri_event *tell_if(oracle *self, uint32_t flags, const oracle_vehicle *vehicle,
                            uint32_t kind, karri_time time)
{
    self->events = must_resize(self->events, self->event_count + 1, sizeof *self->events);
    karri_event *event = &self->events[self->event_count];
    *event = (karri_event){.kind = kind,
                           .time = time,
                           .vehicle = vehicle->given.id,
                           .node = vehicle->stops[0].plan.node};
    event->load = oracle_load(vehicle, event->loads);
    self->event_count += (self->options.flags & flags) == flags;
    return event;
}

static karri_event *tell(oracle *self, const oracle_vehicle *vehicle, uint32_t kind,
                         karri_time time)
{
    return tell_if(self, KARRI_EVENTS, vehicle, kind, time);
}

static bool must_hold(const oracle_vehicle *vehicle)
{
    const karri_stop *start = &vehicle->stops[0].plan;
    return vehicle->target == KARRI_NO_NODE && start->sets_off > start->departure;
}

void oracle_set_off(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    oracle_start_from(vehicle, vehicle->stops[0].plan.node, time);
    oracle_drive(self, vehicle, time);
    vehicle->under_way = true;
    vehicle->told_holding = false;
    tell(self, vehicle, KARRI_EVENT_DEPARTED, time);
}

void oracle_go_on(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    vehicle->under_way = false;
    oracle_drive(self, vehicle, time);
    if (vehicle->last > 0 && !must_hold(vehicle)) {
        oracle_set_off(self, vehicle, time);
        return;
    }
    vehicle->told_holding = vehicle->last > 0;
    tell(self, vehicle, vehicle->told_holding ? KARRI_EVENT_HOLDING : KARRI_EVENT_IDLE, time);
}

static void end_move(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    oracle_start_from(vehicle, vehicle->target, time);
    vehicle->target = KARRI_NO_NODE;
    tell(self, vehicle, KARRI_EVENT_ARRIVED, time);
    oracle_go_on(self, vehicle, time);
}

static void let_riders_out(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    oracle_stop *stop = &vehicle->stops[0];
    for (uint32_t index = 0; index < vehicle->ride_count;) {
        oracle_ride ride = vehicle->rides[index];
        if (ride.plan.dropoff_stop > 0) {
            index++;
            continue;
        }
        stop->least_stay = later_of(stop->least_stay, ride.trip->dropoff_stop_time);
        oracle_forget_ride(vehicle, index);
        self->arrived_rides++;
        tell(self, vehicle, KARRI_EVENT_ALIGHTED, time)->request = ride.plan.request;
    }
}

void oracle_arrive(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    if (vehicle->target != KARRI_NO_NODE) {
        end_move(self, vehicle, time);
        return;
    }
    oracle_close_stop(vehicle, 0);
    oracle_stop *stop = &vehicle->stops[0];
    stop->plan.arrival = time;
    vehicle->under_way = false;
    vehicle->dwelling = true;
    tell(self, vehicle, KARRI_EVENT_ARRIVED, time);
    if (is_break(stop))
        tell(self, vehicle, KARRI_EVENT_BREAK_STARTED, time)->request = stop->plan.break_id;
    let_riders_out(self, vehicle, time);
    oracle_drive(self, vehicle, time);
}

void oracle_end_stay(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    const oracle_stop *stop = &vehicle->stops[0];
    if (is_break(stop))
        tell(self, vehicle, KARRI_EVENT_BREAK_ENDED, time)->request = stop->plan.break_id;
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        karri_ride *ride = &vehicle->rides[index].plan;
        if (ride->status == KARRI_RIDE_WAITING && ride->pickup_stop == 0) {
            ride->status = KARRI_RIDE_ABOARD;
            ride->pickup_time = time;
            tell(self, vehicle, KARRI_EVENT_BOARDED, time)->request = ride->request;
        }
    }
    oracle_start_from(vehicle, stop->plan.node, time);
}

/* Whether it is to start holding, or has lost all that it was holding for. */
static bool has_news_of_rest(const oracle_vehicle *vehicle)
{
    if (vehicle->told_holding)
        return oracle_heading(vehicle) == KARRI_NO_NODE;
    return must_hold(vehicle);
}

static karri_time planned_arrival(const oracle *self, const oracle_vehicle *vehicle)
{
    if (vehicle->target != KARRI_NO_NODE)
        return oracle_move_end(self, vehicle);
    return vehicle->stops[1].plan.arrival;
}

/* When the vehicle next does something without a word from the host. */
static karri_time next_step(const oracle *self, const oracle_vehicle *vehicle)
{
    const karri_stop *start = &vehicle->stops[0].plan;
    bool reported = self->options.flags & KARRI_HOST_DRIVES;
    if (vehicle->dwelling)
        return reported ? KARRI_NEVER : start->departure;
    if (has_news_of_rest(vehicle))
        return start->departure;
    if (vehicle->under_way)
        return reported ? KARRI_NEVER : planned_arrival(self, vehicle);
    if (vehicle->target != KARRI_NO_NODE)
        return vehicle->move_start.time;
    return vehicle->last > 0 ? start->sets_off : KARRI_NEVER;
}

static void take_step(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    if (vehicle->dwelling) {
        oracle_end_stay(self, vehicle, time);
        oracle_go_on(self, vehicle, time);
    } else if (has_news_of_rest(vehicle)) {
        oracle_go_on(self, vehicle, time);
    } else if (!vehicle->under_way) {
        oracle_set_off(self, vehicle, time);
    } else {
        oracle_arrive(self, vehicle, time);
    }
}

static void tell_rider(oracle *self, const oracle_vehicle *vehicle, const karri_ride *ride,
                       uint32_t kind, karri_time time)
{
    karri_event *event = tell_if(self, KARRI_EVENTS | KARRI_RIDE_EVENTS, vehicle, kind, time);
    event->request = ride->request;
    event->node = ride->pickup;
    event->pickup_time = ride->pickup_time;
    event->dropoff_time = ride->dropoff_time;
}

static void settle_ride(oracle *self, const oracle_vehicle *vehicle, oracle_ride *ride,
                        karri_time time)
{
    karri_ride *plan = &ride->plan;
    const oracle_times told = ride->told;
    const oracle_times times = {plan->pickup_time, plan->dropoff_time};
    bool is_new = told.dropoff_time < 0;
    const oracle_times heard = ride->heard;
    karri_time change = later_of(llabs(times.pickup_time - heard.pickup_time),
                                 llabs(times.dropoff_time - heard.dropoff_time));
    bool late = oracle_is_late(ride, times);
    bool turns_late = !is_new && late && !oracle_is_late(ride, heard);
    bool is_news = plan->vehicle != ride->told_vehicle || turns_late ||
                   (change > 0 && change >= self->options.replan_threshold);
    if (!is_new && is_news)
        tell_rider(self, vehicle, plan, KARRI_EVENT_REPLANNED, time);
    if (turns_late)
        tell_rider(self, vehicle, plan, KARRI_EVENT_LATE, time);
    if (is_new || is_news)
        ride->heard = times;
    self->rides_made_late += late && !is_new && !oracle_is_late(ride, told);
    plan->flags = (plan->flags & KARRI_RIDE_PINNED) | (late ? KARRI_RIDE_LATE : 0);
    plan->latest_pickup = later_of(plan->promised_pickup, plan->pickup_time);
    plan->latest_dropoff = later_of(plan->promised_dropoff, plan->dropoff_time);
    ride->told = times;
    ride->told_vehicle = plan->vehicle;
}

static void settle_plan(oracle *self, oracle_vehicle *vehicle, karri_time time)
{
    if (vehicle->diverted)
        tell_if(self, KARRI_EVENTS | KARRI_ROUTE_EVENTS, vehicle, KARRI_EVENT_DIVERTED, time)
            ->node_time = vehicle->stops[0].plan.departure;
    vehicle->diverted = false;
    for (uint32_t index = 0; index < vehicle->ride_count; index++)
        settle_ride(self, vehicle, &vehicle->rides[index], time);
    oracle_accept_times(vehicle);
}

/* Plans as if a report that is overdue were to come at once. Riders hear of that with the time at
 * which it became overdue. */
static void follow_the_clock(oracle *self, oracle_vehicle *vehicle)
{
    karri_time due =
        vehicle->under_way ? planned_arrival(self, vehicle) : vehicle->stops[0].plan.departure;
    if ((vehicle->under_way || vehicle->dwelling) && due < self->now && !vehicle->overdue_since)
        vehicle->overdue_since = due + 1;
    if (vehicle->under_way && due < self->now) {
        oracle_start_from(vehicle, oracle_heading(vehicle), self->now);
        oracle_start_move(vehicle, vehicle->target);
    }
    if (vehicle->target != KARRI_NO_NODE)
        oracle_catch_up(self, vehicle);
    oracle_drive(self, vehicle, self->now);
    settle_plan(self, vehicle, due + 1);
}

static void forget_retired(oracle *self)
{
    size_t kept = 0;
    for (size_t index = 0; index < self->vehicle_count; index++) {
        const oracle_vehicle *vehicle = &self->vehicles[index];
        if (vehicle->retiring && oracle_status(vehicle) == KARRI_VEHICLE_IDLE)
            continue;
        if (kept != index)
            oracle_copy_vehicle(&self->vehicles[kept], vehicle);
        kept++;
    }
    self->vehicle_count = kept;
}

karri_status oracle_settle(oracle *self)
{
    self->changes++;
    for (size_t index = 0; index < self->vehicle_count; index++) {
        oracle_vehicle *vehicle = &self->vehicles[index];
        settle_plan(self, vehicle, self->now);
        while (next_step(self, vehicle) <= self->now)
            take_step(self, vehicle, next_step(self, vehicle));
        follow_the_clock(self, vehicle);
    }
    forget_retired(self);
    return KARRI_OK;
}

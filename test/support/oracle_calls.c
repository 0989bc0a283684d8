/* The oracle's fleet, and its answer to the calls that steer vehicles. */
#include "test/support/oracle.h"

#include <stdlib.h>
#include <string.h>

static void use_town(oracle *self, const town *place)
{
    karri_error error = {.size = sizeof error};
    karri_query_free(self->query);
    must_succeed(karri_query_new(&self->query, place->ch, &error), &error);
    self->town = place;
}

void oracle_init(oracle *self, const town *place, const karri_options *options)
{
    *self = (oracle){.options = *options};
    use_town(self, place);
}

void oracle_release(oracle *self)
{
    while (self->trips) {
        oracle_trip *trip = self->trips;
        self->trips = trip->next;
        free(trip);
    }
    karri_query_free(self->query);
    free(self->path);
    free(self->events);
    free(self->vehicles);
}

oracle_vehicle *oracle_find_vehicle(const oracle *self, karri_id vehicle)
{
    for (size_t index = 0; index < self->vehicle_count; index++)
        if (self->vehicles[index].given.id == vehicle)
            return &self->vehicles[index];
    return NULL;
}

oracle_vehicle *oracle_find_ride(const oracle *self, karri_id request, uint32_t *index)
{
    for (size_t at = 0; at < self->vehicle_count; at++)
        for (*index = 0; *index < self->vehicles[at].ride_count; ++*index)
            if (self->vehicles[at].rides[*index].plan.request == request)
                return &self->vehicles[at];
    return NULL;
}

karri_status oracle_add_vehicle(oracle *self, const karri_vehicle *given)
{
    if (oracle_find_vehicle(self, given->id))
        return KARRI_ERR_DUPLICATE;
    self->vehicles = must_resize(self->vehicles, self->vehicle_count + 1, sizeof *self->vehicles);
    oracle_vehicle *vehicle = &self->vehicles[self->vehicle_count++];
    *vehicle = (oracle_vehicle){.given = *given, .last_seen = given->node, .target = KARRI_NO_NODE};
    oracle_start_from(vehicle, given->node, given->start);
    return oracle_settle(self);
}

karri_status oracle_advance(oracle *self, karri_time time)
{
    if (time <= self->now)
        return time < self->now ? KARRI_ERR_CLOCK : KARRI_OK;
    self->now = time;
    return oracle_settle(self);
}

karri_status oracle_retire(oracle *self, karri_id id)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (vehicle->retiring)
        return KARRI_ERR_STATE;
    vehicle->retiring = true;
    return oracle_settle(self);
}

karri_status oracle_pause(oracle *self, karri_id id, bool paused)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    vehicle->paused = paused;
    return oracle_settle(self);
}

karri_status oracle_change_vehicle(oracle *self, const karri_vehicle *changed)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, changed->id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    oracle_vehicle draft;
    oracle_copy_vehicle(&draft, vehicle);
    draft.given.capacity = changed->capacity;
    draft.given.tags = changed->tags;
    memcpy(draft.given.capacities, changed->capacities, sizeof changed->capacities);
    for (const oracle_ride *ride = draft.rides; ride < draft.rides + draft.ride_count; ride++)
        if (is_waiting(ride) && !(ride->trip->request.flags & KARRI_REQUEST_SOFT_VEHICLES) &&
            !oracle_may_serve(&draft.given, &ride->trip->request))
            return KARRI_ERR_INFEASIBLE;
    if (oracle_broken_rules(&draft))
        return KARRI_ERR_INFEASIBLE;
    vehicle->given = draft.given;
    return oracle_settle(self);
}

static bool is_free(const oracle_vehicle *vehicle)
{
    uint32_t loads[KARRI_LOAD_KINDS];
    uint32_t free_states =
        BIT(KARRI_VEHICLE_IDLE) | BIT(KARRI_VEHICLE_HOLDING) | BIT(KARRI_VEHICLE_MOVING);
    return (BIT(oracle_status(vehicle)) & free_states) && oracle_load(vehicle, loads) == 0 &&
           !vehicle->retiring;
}

karri_status oracle_send(oracle *self, karri_id id, karri_node target)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (!is_free(vehicle))
        return KARRI_ERR_STATE;
    oracle_vehicle draft;
    oracle_copy_vehicle(&draft, vehicle);
    oracle_restart(self, &draft);
    oracle_start_move(&draft, target);
    if (oracle_move_end(self, &draft) == KARRI_NEVER ||
        (draft.last > 0 &&
         oracle_drive_time(self, target, draft.stops[1].plan.node) == KARRI_NEVER))
        return KARRI_ERR_UNREACHABLE;
    if (!oracle_move_fits(self, &draft) ||
        (self->now <= draft.given.end && oracle_move_end(self, &draft) > draft.given.end))
        return KARRI_ERR_INFEASIBLE;
    oracle_copy_vehicle(vehicle, &draft);
    return oracle_settle(self);
}

static bool moves_within_shift(const oracle *self, const oracle_vehicle *vehicle)
{
    return vehicle->target != KARRI_NO_NODE && oracle_move_end(self, vehicle) <= vehicle->given.end;
}

/* Times a route and a move anew from stop 0. False if the roads cut the route, or a move that no
 * stop follows. */
static bool retime(oracle *self, oracle_vehicle *vehicle, bool was_in_time)
{
    oracle_start_move(vehicle, vehicle->target);
    if (was_in_time && vehicle->target != vehicle->move_start.node) {
        karri_time move_end = oracle_move_end(self, vehicle);
        if (move_end != KARRI_NEVER && move_end > vehicle->given.end)
            oracle_restart(self, vehicle);
    }
    return oracle_retime(self, vehicle) &&
           (vehicle->target == KARRI_NO_NODE || oracle_move_end(self, vehicle) != KARRI_NEVER);
}

/* Makes the stop where a vehicle dwells its next one, for those who were to board there. */
static void return_for_riders(oracle_vehicle *vehicle)
{
    const oracle_stop *left = &vehicle->stops[0];
    oracle_open_stop(vehicle, 1, left->plan.node)->opens = left->opens;
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        karri_ride *ride = &vehicle->rides[index].plan;
        if (ride->status == KARRI_RIDE_WAITING && ride->pickup_stop == 0)
            ride->pickup_stop = 1;
    }
}

static void leave_unannounced(oracle *self, oracle_vehicle *vehicle)
{
    bool returns = vehicle->stops[0].plan.boarding > 0;
    if (returns)
        return_for_riders(vehicle);
    oracle_end_stay(self, vehicle, self->now);
    if (returns)
        oracle_set_off(self, vehicle, self->now);
    else
        oracle_go_on(self, vehicle, self->now);
}

karri_status oracle_report_position(oracle *self, karri_id id, karri_node node, karri_time time)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (time < self->now)
        return KARRI_ERR_CLOCK;
    bool stays = vehicle->dwelling && vehicle->stops[0].plan.node == node;
    if (vehicle->dwelling && !stays && (self->options.flags & KARRI_HOST_DRIVES))
        return KARRI_ERR_STATE;
    size_t events_before = self->event_count;
    oracle_vehicle draft;
    oracle_copy_vehicle(&draft, vehicle);
    draft.last_seen = node;
    draft.overdue_since = 0;
    if (stays || (draft.dwelling && is_break(draft.stops))) {
        draft.stops[0].plan.node = node;
        draft.stops[0].held_until = time;
    } else {
        if (draft.dwelling)
            leave_unannounced(self, &draft);
        oracle_start_from(&draft, node, later_of(time, draft.given.start));
    }
    if (!retime(self, &draft, moves_within_shift(self, vehicle))) {
        self->event_count = events_before;
        return KARRI_ERR_UNREACHABLE;
    }
    oracle_spare_riders(self, &draft);
    oracle_copy_vehicle(vehicle, &draft);
    return oracle_settle(self);
}

karri_status oracle_report_arrival(oracle *self, karri_id id)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (!(self->options.flags & KARRI_HOST_DRIVES) || vehicle->dwelling ||
        oracle_heading(vehicle) == KARRI_NO_NODE || self->now < vehicle->given.start)
        return KARRI_ERR_STATE;
    if (!vehicle->under_way)
        oracle_set_off(self, vehicle, self->now);
    vehicle->last_seen = oracle_heading(vehicle);
    vehicle->overdue_since = 0;
    oracle_arrive(self, vehicle, self->now);
    oracle_spare_riders(self, vehicle);
    return oracle_settle(self);
}

karri_status oracle_report_departure(oracle *self, karri_id id)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (!(self->options.flags & KARRI_HOST_DRIVES) || !vehicle->dwelling)
        return KARRI_ERR_STATE;
    vehicle->overdue_since = 0;
    oracle_end_stay(self, vehicle, self->now);
    oracle_go_on(self, vehicle, self->now);
    oracle_spare_riders(self, vehicle);
    return oracle_settle(self);
}

/* Drafts the vehicle's route with other travel times. False if it is cut there. */
static bool transplant(oracle *self, oracle *elsewhere, const oracle_vehicle *vehicle,
                       oracle_vehicle *draft)
{
    oracle_copy_vehicle(draft, vehicle);
    if (draft->under_way)
        oracle_catch_up(self, draft);
    draft->diverted = draft->under_way;
    return retime(elsewhere, draft, moves_within_shift(self, vehicle));
}

static karri_status change_times(oracle *self, const town *place, speed_table speeds)
{
    oracle_vehicle draft;
    oracle elsewhere = *self;
    elsewhere.town = place;
    elsewhere.traffic = speeds;
    for (size_t index = 0; index < self->vehicle_count; index++)
        if (!transplant(self, &elsewhere, &self->vehicles[index], &draft))
            return KARRI_ERR_UNREACHABLE;
    for (size_t index = 0; index < self->vehicle_count; index++) {
        transplant(self, &elsewhere, &self->vehicles[index], &draft);
        oracle_copy_vehicle(&self->vehicles[index], &draft);
    }
    self->traffic = speeds;
    use_town(self, place);
    return oracle_settle(self);
}

karri_status oracle_switch(oracle *self, const town *place)
{
    return change_times(self, place, self->traffic);
}

karri_status oracle_set_traffic(oracle *self, const speed_table *speeds)
{
    return change_times(self, self->town, *speeds);
}

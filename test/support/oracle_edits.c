/* The oracle's answer to the calls that edit one route: cancellations, breaks and shifts. */
#include "test/support/oracle.h"

bool oracle_retime(oracle *self, oracle_vehicle *draft)
{
    if (!draft->under_way && oracle_heading(draft) != KARRI_NO_NODE)
        oracle_catch_up(self, draft);
    if (!oracle_drive(self, draft, self->now))
        return false;
    const karri_stop *start = &draft->stops[0].plan;
    bool too_early = draft->target == KARRI_NO_NODE && start->departure < self->now &&
                     (start->sets_off > start->departure ||
                      (draft->last > 0 && draft->stops[1].plan.arrival < self->now));
    if (too_early) /* it is found by the leg as it set off for it */
        draft->stops[1].plan.arrival =
            oracle_reach(self, start->departure,
                         oracle_drive_time(self, start->node, draft->stops[1].plan.node));
    if (too_early || !oracle_move_fits(self, draft))
        oracle_restart(self, draft);
    if (draft->under_way && oracle_heading(draft) == KARRI_NO_NODE)
        oracle_start_move(draft, start->node);
    return oracle_drive(self, draft, self->now);
}

/* The earliest that anyone who boards at the stop has been promised. */
static karri_time promised_departure(const oracle_vehicle *vehicle, uint32_t at)
{
    karri_time promise = KARRI_NEVER;
    for (const oracle_ride *ride = vehicle->rides; ride < vehicle->rides + vehicle->ride_count;
         ride++)
        if (is_waiting(ride) && ride->plan.pickup_stop == at)
            promise = earlier_of(promise, ride->plan.promised_pickup);
    return promise;
}

void oracle_spare_riders(const oracle *self, oracle_vehicle *vehicle)
{
    for (uint32_t index = 0; index < vehicle->ride_count;) {
        const oracle_ride *ride = &vehicle->rides[index++];
        const karri_ride *plan = &ride->plan;
        karri_time until =
            earlier_of(ride->told.pickup_time, promised_departure(vehicle, plan->pickup_stop));
        if (is_waiting(ride) && plan->dropoff_time - plan->pickup_time > ride->trip->max_ride &&
            until > plan->pickup_time) {
            vehicle->stops[plan->pickup_stop].held_until = until;
            oracle_drive(self, vehicle, self->now);
            index = 0;
        }
    }
}

/* Whether a party with a max_ride boards at the stop, and might have to be held there too long for
 * the promises at the stop before. */
static bool may_need_holding(const oracle_vehicle *vehicle, uint32_t at, karri_time latest)
{
    for (const oracle_ride *ride = vehicle->rides; ride < vehicle->rides + vehicle->ride_count;
         ride++)
        if (ride->plan.pickup_stop == at && ride->trip->max_ride != KARRI_NEVER &&
            ride->told.pickup_time > latest)
            return true;
    return false;
}

/* Makes the stop one with the stop before, if they are twins and that breaks no promise. */
static bool merge_twins(const oracle *self, oracle_vehicle *vehicle, uint32_t at)
{
    const oracle_stop *first = &vehicle->stops[at - 1];
    const oracle_stop *second = &vehicle->stops[at];
    if (first->plan.node != second->plan.node || is_break(first) || is_break(second) ||
        second->opens > first->plan.departure)
        return false;
    if (at == 1 && (!vehicle->dwelling || second->plan.alighting > 0))
        return false;
    oracle_vehicle merged;
    oracle_copy_vehicle(&merged, vehicle);
    merged.stops[at - 1].held_until = later_of(first->held_until, second->held_until);
    oracle_close_stop(&merged, at);
    oracle_drive(self, &merged, self->now);
    karri_time latest = later_of(promised_departure(vehicle, at - 1), first->plan.departure);
    if (merged.stops[at - 1].plan.departure > latest || may_need_holding(vehicle, at, latest))
        return false;
    oracle_copy_vehicle(vehicle, &merged);
    return true;
}

static bool is_needed(const oracle_vehicle *vehicle, uint32_t at)
{
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        const karri_ride *ride = &vehicle->rides[index].plan;
        if (ride->pickup_stop == at || ride->dropoff_stop == at)
            return true;
    }
    return is_break(&vehicle->stops[at]);
}

/* Follows the removal of a ride or a break. */
void oracle_tidy(oracle *self, oracle_vehicle *draft)
{
    if (draft->last > 0 && !is_needed(draft, 1))
        oracle_restart(self, draft);
    for (uint32_t at = draft->last; at > 0; at--)
        if (!is_needed(draft, at))
            oracle_close_stop(draft, at);
    oracle_retime(self, draft);
    for (uint32_t at = 1; at <= draft->last;)
        at += !merge_twins(self, draft, at);
    oracle_spare_riders(self, draft);
}

void oracle_take_out(oracle_vehicle *draft, uint32_t index)
{
    const oracle_ride gone = draft->rides[index];
    oracle_stop *pickup = &draft->stops[gone.plan.pickup_stop];
    oracle_forget_ride(draft, index);
    karri_time needed = KARRI_NEVER;
    for (const oracle_ride *ride = draft->rides; ride < draft->rides + draft->ride_count; ride++)
        if (is_waiting(ride) && ride->plan.pickup_stop == gone.plan.pickup_stop &&
            ride->trip->booked)
            needed = earlier_of(needed, oracle_opening(ride));
    if (is_waiting(&gone))
        pickup->opens = needed == KARRI_NEVER ? 0 : earlier_of(pickup->opens, needed);
    if (gone.plan.pickup_stop > 0)
        pickup->held_until = 0;
}

karri_status oracle_cancel(oracle *self, karri_id request, bool even_aboard)
{
    uint32_t index = 0;
    oracle_vehicle *vehicle = oracle_find_ride(self, request, &index);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (!is_waiting(&vehicle->rides[index]) && !even_aboard)
        return KARRI_ERR_STATE;
    oracle_take_out(vehicle, index);
    oracle_tidy(self, vehicle);
    return oracle_settle(self);
}

karri_status oracle_pin(oracle *self, karri_id request, bool pinned)
{
    uint32_t index = 0;
    oracle_vehicle *vehicle = oracle_find_ride(self, request, &index);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    karri_ride *ride = &vehicle->rides[index].plan;
    ride->flags = pinned ? ride->flags | KARRI_RIDE_PINNED : ride->flags & ~KARRI_RIDE_PINNED;
    return KARRI_OK;
}

oracle_stop *oracle_find_break(oracle_vehicle *vehicle, karri_id id)
{
    for (oracle_stop *stop = vehicle->stops; stop <= vehicle->stops + vehicle->last; stop++)
        if (is_break(stop) && stop->plan.break_id == id)
            return stop;
    return NULL;
}

static bool keeps_order_of_breaks(const oracle_vehicle *vehicle, uint32_t after,
                                  karri_time earliest)
{
    for (uint32_t at = 1; at <= vehicle->last; at++)
        if (is_break(&vehicle->stops[at]) &&
            (vehicle->stops[at].opens <= earliest) != (at <= after))
            return false;
    return true;
}

/* Drafts the route with the break after that stop, and returns the cost or KARRI_NEVER. */
static karri_cost try_break(oracle *self, const oracle_vehicle *vehicle, const karri_break *added,
                            uint32_t after, oracle_vehicle *draft)
{
    oracle_copy_vehicle(draft, vehicle);
    if (after == 0)
        oracle_restart(self, draft);
    *oracle_open_stop(draft, after + 1, added->node) = (oracle_stop){
        .plan = {.node = added->node, .flags = KARRI_STOP_BREAK, .break_id = added->id},
        .opens = added->earliest,
        .latest = added->latest,
        .least_stay = added->duration};
    if (!keeps_order_of_breaks(vehicle, after, added->earliest) ||
        !oracle_drive(self, draft, self->now) || oracle_broken_rules(draft))
        return KARRI_NEVER;
    return oracle_route_cost(self, draft);
}

karri_status oracle_add_break(oracle *self, const karri_break *added)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, added->vehicle);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (vehicle->retiring)
        return KARRI_ERR_STATE;
    if (oracle_find_break(vehicle, added->id))
        return KARRI_ERR_DUPLICATE;
    oracle_vehicle draft;
    karri_cost least = KARRI_NEVER;
    uint32_t best = 0;
    for (uint32_t after = 0; after <= vehicle->last; after++) {
        karri_cost cost = try_break(self, vehicle, added, after, &draft);
        best = cost < least ? after : best;
        least = earlier_of(least, cost);
    }
    if (try_break(self, vehicle, added, best, &draft) == KARRI_NEVER)
        return KARRI_ERR_INFEASIBLE;
    oracle_copy_vehicle(vehicle, &draft);
    return oracle_settle(self);
}

karri_status oracle_remove_break(oracle *self, karri_id vehicle_id, karri_id id)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, vehicle_id);
    if (!vehicle || !oracle_find_break(vehicle, id))
        return KARRI_ERR_NOT_FOUND;
    oracle_stop *stop = oracle_find_break(vehicle, id);
    if (stop == vehicle->stops)
        stop->least_stay = stop->held_until = stop->opens = 0;
    else
        stop->plan.flags = 0;
    oracle_tidy(self, vehicle);
    return oracle_settle(self);
}

static bool returns_to_depot(const oracle_vehicle *vehicle)
{
    const oracle_stop *last = &vehicle->stops[vehicle->last];
    return vehicle->last > 0 && is_break(last) && last->least_stay == 0 &&
           last->opens == vehicle->given.end;
}

karri_status oracle_set_shift_end(oracle *self, karri_id id, karri_time end)
{
    oracle_vehicle *vehicle = oracle_find_vehicle(self, id);
    if (!vehicle)
        return KARRI_ERR_NOT_FOUND;
    if (end < vehicle->given.start)
        return KARRI_ERR_INVALID;
    bool earlier = end < vehicle->given.end;
    if (earlier && vehicle->target != KARRI_NO_NODE && oracle_move_end(self, vehicle) > end)
        return KARRI_ERR_INFEASIBLE;
    oracle_vehicle draft;
    oracle_copy_vehicle(&draft, vehicle);
    draft.given.end = end;
    oracle_stop *last = &draft.stops[draft.last];
    if (returns_to_depot(vehicle) && end == KARRI_NEVER) {
        last->plan.flags = 0;
        oracle_tidy(self, &draft);
    } else if (returns_to_depot(vehicle)) {
        last->opens = last->latest = end;
        oracle_retime(self, &draft);
    }
    if (earlier && oracle_finish(&draft) > end)
        return KARRI_ERR_INFEASIBLE;
    oracle_copy_vehicle(vehicle, &draft);
    return oracle_settle(self);
}

#include "lib/policy/improve/cost.h"

#include "lib/plan/timing.h"

/* A move is free, so the first leg of a vehicle on one counts from where the vehicle is. Otherwise
 * ending the move would seem to save the way that it has come. */
static int32_t first_drive(const engine *owner, const route *vehicle)
{
    const stop *stops = vehicle->stops.items;
    if (!vehicle->moving || vehicle->stops.count == 1)
        return stops[0].drive;
    return ch_distance(owner->search->queries[KARRI_DRIVE],
                       leg_start(vehicle, 0, owner->fleet->now).vertex, stops[1].vertex, UNREACHED);
}

/* The drives to breaks that lie ahead, and the way to the next node of a move. */
static karri_time unpaid_driving(const route *vehicle, int32_t first, karri_time now)
{
    const stop *stops = vehicle->stops.items;
    karri_time unpaid = 0;
    if (vehicle->moving && is_on_its_way(vehicle, now))
        unpaid = MAX(move_position(vehicle, now).time - now, 0);
    if (stops[0].leg == LEG_OPEN)
        unpaid += is_driving(vehicle, now) ? stops[1].arrival - now : first;
    for (uint32_t k = 1; vehicle->breaks > 0 && k < last_stop(vehicle); k++)
        unpaid += stops[k].drive - paid_drive(&stops[k]);
    return unpaid;
}

static plan_cost cost_of(const engine *owner, const route *vehicle)
{
    const karri_time now = owner->fleet->now;
    const stop *here = vehicle->stops.items;
    const int32_t first = first_drive(owner, vehicle);
    karri_cost model = route_cost(vehicle, &owner->index->rules.weights, now);
    if (here->leg != LEG_OPEN)
        model += VEHICLE_WEIGHT * (first - here->drive);
    return (plan_cost){model, model + VEHICLE_WEIGHT * unpaid_driving(vehicle, first, now)};
}

plan_cost plan_cost_change(const engine *owner)
{
    size_t count = 0;
    const saved_route *saved = transaction_saved(owner->fleet, &count);
    plan_cost change = {0};
    for (size_t k = 0; k < count; k++) {
        const plan_cost before = cost_of(owner, &saved[k].route);
        const plan_cost after = cost_of(owner, fleet_route(owner->fleet, saved[k].slot));
        change = plan_cost_plus(change,
                                (plan_cost){after.model - before.model, after.full - before.full});
    }
    return change;
}

#include "lib/policy/improve/cost.h"

#include "lib/plan/timing.h"
#include "lib/policy/improve/problem.h"

plan_cost draft_cost(const problem *given, const route *drafted)
{
    const stop *stops = drafted->stops.items;
    plan_cost cost = {.model = route_cost(drafted, given->weights, given->now)};
    for (size_t r = 0; r < drafted->rides.count; r++) {
        const ride *each = &drafted->rides.items[r];
        cost.lateness += lateness_cost(each, planned_times(drafted, each));
        if (movable_index(each) != NOT_MOVABLE)
            cost.full += upheaval_cost(&given->rides.items[movable_index(each)], drafted);
    }
    cost.full += cost.model + cost.lateness;
    for (uint32_t k = 0; drafted->breaks > 0 && k < last_stop(drafted); k++)
        cost.full += VEHICLE_WEIGHT * (stops[k].drive - paid_drive(&stops[k]));
    return cost;
}

/* A move is free, so the first leg of a vehicle on one counts from where the vehicle is. Otherwise
 * ending the move would seem to save the way that it has come. */
static karri_cost model_cost(const engine *owner, const route *vehicle)
{
    const karri_time now = owner->fleet->now;
    const stop *here = vehicle->stops.items;
    const karri_cost cost = route_cost(vehicle, &owner->index->rules.weights, now);
    if (!vehicle->moving || here->leg == LEG_OPEN)
        return cost;
    const anchor start = leg_start(vehicle, 0, now);
    const int32_t length =
        ch_distance(owner->search->queries[KARRI_DRIVE], start.vertex, here[1].vertex, UNREACHED);
    const timed_leg first = time_leg(vehicle->traffic, start.time, length, here[1].opens);
    return cost + VEHICLE_WEIGHT * (first.drive - here->drive);
}

karri_cost model_cost_change(const engine *owner)
{
    size_t count = 0;
    const saved_route *saved = transaction_saved(owner->fleet, &count);
    karri_cost change = 0;
    for (size_t k = 0; k < count; k++) {
        const karri_cost after = model_cost(owner, fleet_route(owner->fleet, saved[k].slot));
        change = clamp(change + after - model_cost(owner, &saved[k].route), -NO_COST, NO_COST);
    }
    return change;
}

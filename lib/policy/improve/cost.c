#include "lib/policy/improve/cost.h"

#include "lib/plan/timing.h"

plan_cost draft_cost(const route *draft, const cost_weights *weights, karri_time now)
{
    const stop *stops = draft->stops.items;
    plan_cost cost = {.model = route_cost(draft, weights, now)};
    for (size_t r = 0; r < draft->rides.count; r++) {
        const ride *each = &draft->rides.items[r];
        cost.lateness += lateness_cost(each, planned_times(draft, each));
    }
    cost.full = cost.model + cost.lateness;
    for (uint32_t k = 0; draft->breaks > 0 && k < last_stop(draft); k++)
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
    const int32_t first = ch_distance(owner->search->queries[KARRI_DRIVE],
                                      leg_start(vehicle, 0, now).vertex, here[1].vertex, UNREACHED);
    return cost + VEHICLE_WEIGHT * (time_leg(vehicle->traffic, leg_start(vehicle, 0, now).time,
                                             first, here[1].opens)
                                        .drive -
                                    here->drive);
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

/* Goes through the legs of one route, without any index. */
#include "lib/insert/insertions.h"

/* By the method's quick bounds, which spare most legs their rows. */
static bool may_win_on(const search *self, const route *vehicle, uint32_t i, anchor start)
{
    const cost_terms *terms = &self->terms;
    const stop *from = &vehicle->stops.items[i];
    if (!self->method->least_length)
        return true;
    const leg_origin origin = leg_origin_at(vehicle, i, start, terms->now);
    const karri_time paid_until = origin.paid_until;
    const detour_speeds speeds = search_speeds(self, vehicle, i, origin);
    const int32_t to = least_duration(
        speeds.to, self->method->least_length(self->finder, TO_PICKUPS, start.vertex));
    boarding pickup =
        boarding_from(terms, MAX(start.time + to, terms->now) + (to > 0 ? terms->stop_time : 0), 0);
    if (i < last_stop(vehicle))
        pickup = boarding_driven_on(
            terms, pickup, from, paid_until,
            least_duration(speeds.from,
                           self->method->least_length(self->finder, FROM_PICKUPS, from[1].vertex)));
    return bound_boarding(terms, vehicle, i, paid_until, pickup, self->request.onward) <=
           self->best.cost;
}

void try_whole_route(search *self, uint32_t slot)
{
    if (!search_allows(self, slot))
        return;
    const route *vehicle = route_at(self, slot);
    const cost_terms *terms = &self->terms;
    const uint32_t last = last_stop(vehicle);
    for (uint32_t i = 0; i <= last; i++) {
        const stop *from = &vehicle->stops.items[i];
        if (bound_any_ride(terms, from->departure, 0, self->request.onward) > self->best.cost)
            return;
        if (!has_room(terms, vehicle, i) ||
            (i < last && from[1].arrival + from->slack < earliest_pickup(terms)))
            continue;
        const anchor start = fleet_index_leg_start(self->index, slot, i, terms->now);
        if (may_win_on(self, vehicle, i, start))
            try_insertions(self, (insertion_range){slot, i, i, last, 0}, start,
                           search_row(self, TO_PICKUPS, start.vertex));
    }
}

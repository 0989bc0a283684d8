/* Dropoff after last stop. Only vehicles with a pickup on some leg get a row, and the search goes
 * no further than the best placed of them could drive. */
#include "lib/methods/paper/last_stop_search.h"

/* A vehicle as it leaves its last stop with the rider aboard, at the soonest and cheapest. */
typedef struct departure {
    const search *owner;
    const route *vehicle;
    progress so_far;
} departure;

/* No dropoff has a shorter walk than the first. */
static karri_cost bound_by_length(const void *context, int32_t length)
{
    const departure *self = context;
    const int32_t drive = least_duration(self->owner->terms.top_speed, length);
    const int32_t walk = self->owner->request.onward.walk;
    return bound_new_dropoff(
        &self->owner->terms, self->vehicle, last_stop(self->vehicle), self->so_far,
        (dropoff_times){.vehicle_drive = drive, .rider_time = drive + walk, .walk = walk});
}

static bool may_ride_to_the_end(const cost_terms *terms, const route *vehicle, uint32_t i)
{
    uint32_t k = i;
    while (may_ride_on(terms, vehicle, i, k))
        k++;
    return k == last_stop(vehicle);
}

/* Keeps the pickup legs that can win with such a dropoff, gives their vehicles rows, and sets the
 * limit. */
static bool list_vehicles(last_stop_search *wanted)
{
    paper_finder *self = wanted->finder;
    const search *owner = self->owner;
    const karri_cost ceiling = owner->best.cost;
    pickup_leg *legs = self->pickup_legs.items;
    size_t kept = 0;
    for (size_t k = 0; k < self->pickup_legs.count && legs[k].bound <= ceiling; k++) {
        const route *vehicle = route_at(owner, legs[k].slot);
        const departure best_case = {
            owner, vehicle,
            progress_at_stop(&owner->terms, vehicle, legs[k].i, last_stop(vehicle), legs[k].least)};
        if (bound_by_length(&best_case, 0) > ceiling ||
            !may_ride_to_the_end(&owner->terms, vehicle, legs[k].i))
            continue;
        if (!row_table_admit(&self->from_last_stops, legs[k].slot))
            return false;
        if (wanted->limit < UNREACHED && bound_by_length(&best_case, wanted->limit) <= ceiling)
            wanted->limit = longest_within(bound_by_length, &best_case, ceiling);
        legs[kept++] = legs[k];
    }
    self->pickup_legs.count = kept;
    return true;
}

bool find_dropoffs_after_last_stop(paper_finder *self)
{
    static last_stop_strategy *const strategies[] = {
        [KARRI_SEARCH_DIJKSTRA] = search_last_stops_by_dijkstra,
        [KARRI_SEARCH_INDIVIDUAL] = search_last_stops_individually,
        [KARRI_SEARCH_COLLECTIVE] = search_dals_collectively};
    const search *owner = self->owner;
    profile_enter(owner->profile, PHASE_DALS);
    last_stop_search wanted = {
        .finder = self,
        .kind = TO_DROPOFFS,
        .width = bundle_width(self->choices.dals_bundle, &owner->request.dropoffs)};
    if (!row_table_reset(&self->from_last_stops, owner->memory, self->index->last_stops.ends.count,
                         owner->request.dropoffs.lanes) ||
        !list_vehicles(&wanted))
        return false;
    if (self->pickup_legs.count > 0 &&
        !strategies[strategy_for(owner, self->choices.dals)](&wanted))
        return false;
    self->knows_last_stops = true;
    const pickup_leg *legs = self->pickup_legs.items;
    for (size_t k = 0; k < self->pickup_legs.count && legs[k].bound <= owner->best.cost; k++)
        try_pickup_leg(self, &legs[k], last_stop(route_at(owner, legs[k].slot)));
    return true;
}

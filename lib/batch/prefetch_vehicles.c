#include "lib/batch/prefetch_vehicles.h"

static void prefetch_in_index(const engine *owner, uint32_t slot, bool entries)
{
    const method *calls = owner->index->settings.method;
    if (calls->index_prefetch)
        calls->index_prefetch(owner->index->of_method, slot, entries);
}

void due_vehicles_list(due_vehicles *out, const engine *owner, karri_time time)
{
    const size_t due = timers_list_due(&owner->fleet->timers, time, out->slots, MOST_PREFETCHED);
    out->count = MIN(due, MOST_PREFETCHED);
    for (size_t k = 0; k < out->count; k++) {
        prefetch_object(fleet_route(owner->fleet, out->slots[k]), sizeof(route));
        prefetch_in_index(owner, out->slots[k], false);
    }
}

/* Most routes are this short. */
static void prefetch_route(const route *vehicle)
{
    prefetch_object(vehicle->stops.items, 3 * sizeof(stop));
    prefetch_object(vehicle->rides.items, sizeof(ride));
}

void due_vehicles_prefetch_routes(const due_vehicles *self, const engine *owner)
{
    for (size_t k = 0; k < self->count; k++)
        prefetch_route(fleet_route(owner->fleet, self->slots[k]));
}

void due_vehicles_prefetch_places(const due_vehicles *self, const engine *owner)
{
    for (size_t k = 0; k < self->count; k++) {
        const route *vehicle = fleet_route(owner->fleet, self->slots[k]);
        const size_t next = vehicle->phase == UNDER_WAY; /* the stop that its events will name */
        if (next < vehicle->stops.count)
            PREFETCH(&owner->fleet->network->node_of[vehicle->stops.items[next].vertex]);
        prefetch_in_index(owner, self->slots[k], true);
    }
}

void prefetch_winner(const engine *owner, uint32_t slot)
{
    if (slot == NO_SLOT)
        return;
    prefetch_route(fleet_route(owner->fleet, slot));
    prefetch_in_index(owner, slot, false);
    timers_prefetch(&owner->fleet->timers, slot);
}

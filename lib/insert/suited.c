#include "lib/insert/suited.h"

#include "lib/insert/insertions.h"

#include <math.h>

/* Trying n vehicles takes n steps, and looking for one of them in the index takes fleet / n.
 * Without quick bounds a step is a whole search of the roads. */
static size_t most_to_try(const search *worker)
{
    return worker->method->least_length ? (size_t)sqrt((double)worker->fleet->vehicles.count) : 0;
}

static bool list_if_few(search *worker)
{
    suited_vehicles *self = &worker->suited;
    const size_t most = most_to_try(worker);
    if (!ARRAY_RESERVE(worker->memory, self->few, most))
        return false;
    self->how_many = SUITED_MANY;
    for (uint32_t word = 0; word < self->many.count; word++)
        for (uint64_t bits = self->many.items[word]; bits != 0; bits &= bits - 1) {
            if (self->few.count == most)
                return true;
            self->few.items[self->few.count++] = 64 * word + lowest_bit(bits);
        }
    self->how_many = SUITED_FEW;
    return true;
}

bool find_suited(search *worker)
{
    suited_vehicles *self = &worker->suited;
    const roster *fleet = &worker->index->roster;
    self->how_many = SUITED_ALL;
    self->few.count = 0;
    if (worker->filter.is_named) {
        const uint32_t slot = id_map_find(&worker->fleet->vehicle_slots, worker->filter.vehicle);
        self->how_many = SUITED_FEW;
        return slot == NO_SLOT || ARRAY_PUSH(worker->memory, self->few, slot);
    }
    return !roster_may_exclude(fleet, &worker->filter, worker->terms.load) ||
           (roster_select(fleet, worker->memory, &worker->filter, worker->terms.load,
                          &self->many) &&
            list_if_few(worker));
}

/* A guess at which is best: the one that can be at a pickup soonest after its last stop. */
static uint32_t likeliest_of_few(const search *worker)
{
    const suited_vehicles *self = &worker->suited;
    for (size_t k = 0; k < self->few.count; k++)
        PREFETCH(route_at(worker, self->few.items[k]));
    for (size_t k = 0; k < self->few.count; k++) {
        const route *vehicle = route_at(worker, self->few.items[k]);
        prefetch_range(vehicle->stops.items, &vehicle->stops.items[MIN(vehicle->stops.count, 4)]);
    }
    karri_time soonest = KARRI_NEVER;
    uint32_t likeliest = 0;
    for (size_t k = 0; k < self->few.count; k++) {
        const route *vehicle = route_at(worker, self->few.items[k]);
        const stop *last = &vehicle->stops.items[last_stop(vehicle)];
        const karri_time arrival =
            MAX(last->departure, worker->terms.now) +
            worker->method->least_length(worker->finder, TO_PICKUPS, last->vertex);
        likeliest = arrival < soonest ? self->few.items[k] : likeliest;
        soonest = MIN(soonest, arrival);
    }
    return likeliest;
}

void try_suited_few(search *worker)
{
    const suited_vehicles *self = &worker->suited;
    profile_enter(worker->profile, PHASE_ORDINARY);
    const uint32_t first = self->few.count > 1 ? likeliest_of_few(worker) : NO_SLOT;
    if (first != NO_SLOT)
        try_whole_route(worker, first);
    for (size_t k = 0; k < self->few.count; k++)
        if (self->few.items[k] != first)
            try_whole_route(worker, self->few.items[k]);
}

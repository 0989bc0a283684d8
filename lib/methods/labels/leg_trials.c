#include "lib/methods/labels/leg_trials.h"

#include "lib/methods/labels/leg_bounds.h"

/* Starts loading the first stops from a leg on or, once those have arrived, their cells. */
static void prefetch_route(const search *owner, const span_owner *whose, bool cells)
{
    enum { STOPS_AHEAD = 4 };
    const route *vehicle = route_at(owner, whose->slot);
    const stop *from = &vehicle->stops.items[leg_place(vehicle, whose)];
    for (uint32_t ahead = 0; ahead < STOPS_AHEAD; ahead++) {
        const stop *next = &from[MIN(ahead, whose->stops_after)];
        PREFETCH(cells ? (const void *)&owner->ch->cells.cell[next->vertex] : next);
    }
}

static uint32_t last_dropoff_vertex(const search *owner, const bounded_leg *leg)
{
    return route_at(owner, leg->found.owner->slot)->stops.items[leg->last_j].vertex;
}

static void list_leg(labels_finder *self, bounded_leg leg)
{
    const search *owner = self->owner;
    if (leg.bound > owner->best.cost)
        return;
    self->bounded.items[self->bounded.count++] = leg;
    point_labels_prefetch_place(&self->labels, TO_PICKUPS, leg.found.owner->from);
    point_labels_prefetch_place(&self->labels, FROM_PICKUPS, leg.found.owner->to);
    point_labels_prefetch_place(&self->labels, TO_DROPOFFS, last_dropoff_vertex(owner, &leg));
    PREFETCH(&owner->index->positions.items[leg.found.owner->slot]);
}

/* Each loop starts the loads that the next one needs. */
static void bound_legs(labels_finder *self)
{
    const search *owner = self->owner;
    const found_span *found = self->found.items;
    const size_t count = self->found.count;
    for (size_t k = 0; k < count; k++)
        prefetch_vehicle(owner, found[k].owner->slot);
    for (size_t k = 0; k < count; k++)
        prefetch_route(owner, found[k].owner, false);
    for (size_t k = 0; k < count; k++)
        prefetch_route(owner, found[k].owner, true);
    for (size_t k = 0; !self->has_dropoff_rows && k < count; k++)
        prefetch_dropoff_bounds(self, found[k].span->leg.to);
    for (size_t k = 0; k < count; k++)
        list_leg(self, bound_leg(self, found[k]));
    profile_work(owner->profile)->insertions_tried += count;
}

static void prefetch_labels(const labels_finder *self, const bounded_leg *leg)
{
    point_labels_prefetch_near(&self->labels, TO_PICKUPS, leg->found.owner->from);
    point_labels_prefetch(&self->labels, FROM_PICKUPS, leg->found.owner->to);
    point_labels_prefetch_near(&self->labels, TO_DROPOFFS, last_dropoff_vertex(self->owner, leg));
}

void try_leg(labels_finder *self, const bounded_leg *leg, int32_t least_from)
{
    search *owner = self->owner;
    const span_owner *whose = leg->found.owner;
    const uint32_t i = leg_place(route_at(owner, whose->slot), whose);
    const anchor start = fleet_index_leg_start(owner->index, whose->slot, i, owner->terms.now);
    const cell_table *cells = &owner->ch->cells;
    const uint8_t *near = self->cell_rows[NEAR_PICKUPS];
    const int32_t limit = pickup_limit(owner, route_at(owner, whose->slot), i, start,
                                       near[leg->found.span->leg.from] == 0,
                                       near[cells->cell[whose->to]] << cells->shift);
    if (limit >= 0)
        try_insertions(owner,
                       (insertion_range){whose->slot, i, leg->first_j, leg->last_j, least_from},
                       start, point_labels_row(&self->labels, TO_PICKUPS, start.vertex, limit));
}

static void try_legs(labels_finder *self)
{
    const bounded_leg *legs = self->bounded.items;
    const size_t count = self->bounded.count;
    size_t fetched = 0;
    for (size_t k = 0; k < count && legs[k].bound <= self->owner->best.cost; k++) {
        for (; fetched < MIN(k + LABELS_AHEAD / 2 + 1, count); fetched++)
            prefetch_labels(self, &legs[fetched]);
        try_leg(self, &legs[k], 0);
    }
}

bool try_found_legs(labels_finder *self)
{
    search *owner = self->owner;
    if (self->found.count == 0)
        return true;
    self->bounded.count = 0;
    if (!ARRAY_RESERVE(owner->memory, self->bounded, self->found.count))
        return false;
    bound_legs(self);
    profile_enter(owner->profile, PHASE_ORDINARY);
    sort_bounded_legs(self);
    try_legs(self);
    profile_enter(owner->profile, PHASE_LEG_DISTANCES);
    self->found.count = 0;
    return true;
}

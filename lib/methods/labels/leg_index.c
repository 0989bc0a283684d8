#include "lib/methods/labels/leg_index.h"

/* bound_route_end() without its penalties, solved for the pickup time T, with V the vehicle's
 * weight: (V + trip weight) (T - now + weighted) + V (stop time + now - route's end) <= ceiling The
 * part that depends on the route is a span's grace, and the rest is the scan's second deadline.
 * Both are rounded up, and a clamped grace passes whatever the deadline is. */
static int64_t drives_worth(const search *owner, karri_cost cost)
{
    return cost / (VEHICLE_WEIGHT + owner->options.trip_weight) + 1;
}

/* If the next stop fills the vehicle, a new rider must be off by then, which rules out more. */
static int32_t grace_of(const search *owner, karri_time epoch, const route *vehicle, uint32_t k)
{
    const stop *from = &vehicle->stops.items[k];
    const karri_time off_by = from[1].arrival + from->slack - epoch;
    if (from[1].load == vehicle->capacity && off_by >= 0 && off_by < UNREACHED / 2)
        return ~(int32_t)off_by;
    const karri_time route_end = vehicle->stops.items[last_stop(vehicle)].departure - epoch;
    return (int32_t)clamp(drives_worth(owner, VEHICLE_WEIGHT * route_end), 0, UNREACHED);
}

int32_t leg_index_graced_deadline(const search *owner, karri_time epoch, karri_cost ceiling)
{
    const karri_time now = owner->terms.now - epoch;
    const karri_cost left = ceiling - VEHICLE_WEIGHT * (owner->terms.stop_time + now);
    return (int32_t)clamp(now - owner->onward.weighted + drives_worth(owner, left), -EPOCH_LENGTH,
                          UNREACHED);
}

static bool fits_new_stop(const search *owner, const stop *from)
{
    return from->slack >= owner->options.stop_time;
}

static bool takes_pickups(const search *owner, const route *vehicle, uint32_t k)
{
    const stop *from = &vehicle->stops.items[k];
    return from->load < vehicle->capacity &&
           (fits_new_stop(owner, from) || is_joinable(vehicle, k));
}

/* A leg without the slack for a new stop can only be joined at its start. The table is too coarse
 * to tell, so its span says so: it ends where it starts, and has no leeway. */
static void write_leg(leg_index *self, const search *owner, karri_time epoch, uint32_t slot,
                      uint32_t k, uint32_t at)
{
    const uint16_t *cell = owner->ch->cells.cell;
    const route *vehicle = route_at(owner, slot);
    const stop *from = &vehicle->stops.items[k], *last = &vehicle->stops.items[last_stop(vehicle)];
    const anchor start = search_last_seen(owner, slot, k);
    const karri_time length = from[1].arrival - start.time;
    const bool fits = fits_new_stop(owner, from);
    self->list.spans.items[at] =
        (span){.from = cell[start.vertex],
               .to = cell[fits ? from[1].vertex : start.vertex],
               .departure = since_epoch(epoch, start.time),
               .leeway = fits ? (int32_t)MIN(length + from->slack, UNREACHED) : 0,
               .grace = grace_of(owner, epoch, vehicle, k)};
    self->list.owners.items[at] = (span_owner){.slot = slot,
                                               .from = start.vertex,
                                               .to = from[1].vertex,
                                               .leg = vehicle->stops_passed + k,
                                               .absorbs = (int32_t)length + from->waits_after,
                                               .route_end = since_epoch(epoch, last->departure),
                                               .last_cell = cell[last->vertex],
                                               .dropoffs_after = from->dropoffs_after};
}

static void remove_legs(leg_index *self, indexed_legs *legs, uint32_t end)
{
    for (; legs->passed < MIN(end, legs->positions.count); legs->passed++) {
        const uint32_t at = legs->positions.items[legs->passed];
        if (at == NO_SLOT)
            continue;
        const span_owner moved = span_list_remove(&self->list, at);
        self->vehicles.items[moved.slot].positions.items[moved.leg] = at;
    }
}

static void add_legs(leg_index *self, const search *owner, karri_time epoch, uint32_t slot)
{
    const route *vehicle = route_at(owner, slot);
    uint32_t *positions = &self->vehicles.items[slot].positions.items[vehicle->stops_passed];
    for (uint32_t k = 0; k < last_stop(vehicle); k++) {
        positions[k] = takes_pickups(owner, vehicle, k) ? span_list_grow(&self->list) : NO_SLOT;
        if (positions[k] != NO_SLOT)
            write_leg(self, owner, epoch, slot, k, positions[k]);
    }
}

bool leg_index_update(leg_index *self, const search *owner, karri_time epoch, uint32_t slot,
                      bool anew)
{
    if (!ARRAY_EXTEND(owner->memory, self->vehicles, slot + 1))
        return false;
    const route *vehicle = route_at(owner, slot);
    indexed_legs *legs = &self->vehicles.items[slot];
    if (legs->plan == vehicle->plan && !anew) {
        remove_legs(self, legs, vehicle->stops_passed);
        return true;
    }
    const uint32_t count = vehicle->closed ? 0 : last_stop(vehicle);
    if (count > 0 &&
        (!ARRAY_RESERVE(owner->memory, legs->positions, vehicle->stops_passed + count) ||
         !span_list_reserve(&self->list, owner->memory, count)))
        return false;
    remove_legs(self, legs, UINT32_MAX);
    legs->plan = vehicle->plan;
    legs->passed = vehicle->stops_passed;
    legs->positions.count = count > 0 ? vehicle->stops_passed + count : 0;
    if (count > 0)
        add_legs(self, owner, epoch, slot);
    return true;
}

void leg_index_note_sighting(leg_index *self, const search *owner, karri_time epoch, uint32_t at)
{
    write_leg(self, owner, epoch, self->list.owners.items[at].slot, 0, at);
}

void leg_index_free(leg_index *self, const karri_allocator *memory)
{
    for (size_t slot = 0; slot < self->vehicles.count; slot++)
        memory_release(memory, self->vehicles.items[slot].positions.items);
    memory_release(memory, self->vehicles.items);
    span_list_free(&self->list, memory);
}

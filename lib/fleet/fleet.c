#include "lib/fleet/fleet.h"

#include "ch/base/invariant.h"
#include "ch/base/sort.h"
#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/plan/check.h"
#include "lib/plan/timing.h"

#include <inttypes.h>
#include <stdlib.h>

void fleet_clear(karri_fleet *self)
{
    const karri_allocator *memory = &self->memory;
    for (size_t slot = 0; slot < self->vehicles.count; slot++)
        route_free(&self->vehicles.items[slot], memory);
    for (size_t k = 0; k < self->undo.pool.count; k++)
        route_free(&self->undo.pool.items[k].route, memory);
    memory_release(memory, self->undo.pool.items);
    memory_release(memory, self->undo.dropped.items);
    memory_release(memory, self->vehicles.items);
    memory_release(memory, self->free_slots.items);
    memory_release(memory, self->changed.items);
    memory_release(memory, self->events.log.items);
    memory_release(memory, self->demand.ring);
    memory_release(memory, self->traffic);
    id_map_free(&self->vehicle_slots, memory);
    id_map_free(&self->ride_slots, memory);
    timers_free(&self->timers, memory);
    journey_book_free(&self->journeys, memory);
}

void fleet_configure(karri_fleet *self, uint32_t flags)
{
    self->host_drives = flags & KARRI_HOST_DRIVES;
    self->events.kept = flags & KARRI_EVENTS;
    self->events.of_rides = flags & KARRI_RIDE_EVENTS;
    self->events.of_routes = flags & KARRI_ROUTE_EVENTS;
    self->events.present = self->now;
}

bool fleet_reserve_slots(karri_fleet *self, size_t slots)
{
    return ARRAY_RESERVE(&self->memory, self->free_slots, slots) &&
           ARRAY_RESERVE(&self->memory, self->changed, slots) &&
           timers_reserve(&self->timers, &self->memory, slots) &&
           ARRAY_EXTEND(&self->memory, self->vehicles, slots);
}

static bool reserve_free_slot(karri_fleet *self)
{
    if (self->free_slots.count > 0)
        return true;
    const uint32_t slot = (uint32_t)self->vehicles.count;
    if (!fleet_reserve_slots(self, (size_t)slot + 1))
        return false;
    self->vehicles.items[slot].closed = true;
    self->free_slots.items[self->free_slots.count++] = slot;
    return true;
}

karri_status fleet_add_vehicle(karri_fleet *self, const karri_vehicle *given, karri_error *error)
{
    if (id_map_find(&self->vehicle_slots, given->id) != NO_SLOT)
        return FAIL(error, KARRI_ERR_DUPLICATE, "vehicle %" PRIu64 " is in the fleet already",
                    given->id);
    if (self->vehicle_slots.count == KARRI_MAX_VEHICLES || self->next_number == UINT32_MAX)
        return FAIL(error, KARRI_ERR_LIMIT,
                    "a fleet holds at most %d vehicles, and %" PRIu32 " over its life",
                    KARRI_MAX_VEHICLES, UINT32_MAX);
    route added = {.id = given->id,
                   .number = self->next_number,
                   .capacity = load_of(given->capacity, given->capacities),
                   .tags = given->tags,
                   .last_seen = self->network->vertex_of[given->node],
                   .start = given->start,
                   .end = given->end,
                   .traffic = self->traffic};
    if (!reserve_free_slot(self) || !id_map_reserve(&self->vehicle_slots, &self->memory, 1) ||
        !fleet_reserve_events(self, 1) || !ARRAY_EXTEND(&self->memory, added.stops, 1))
        return FAIL_NOMEM(error);

    const uint32_t slot = self->free_slots.items[--self->free_slots.count];
    route *place = &self->vehicles.items[slot];
    added.listed = place->listed;
    *place = added;
    route_set_start(place, (anchor){given->start, added.last_seen});
    id_map_add(&self->vehicle_slots, given->id, slot);
    self->next_number++;
    fleet_publish(self, slot);
    return KARRI_OK;
}

static bool key_less(const uint64_t *a, const uint64_t *b)
{
    return *a < *b;
}
DEFINE_SORT(sort_keys, uint64_t, key_less)

uint32_t *fleet_ordered_slots(const karri_fleet *self)
{
    const size_t count = self->vehicle_slots.count;
    uint64_t *keys = memory_allocate(&self->memory, count, sizeof *keys);
    uint32_t *slots = keys ? memory_allocate(&self->memory, count, sizeof *slots) : NULL;
    if (slots) {
        for (uint32_t slot = 0, k = 0; slot < self->vehicles.count; slot++)
            if (self->vehicles.items[slot].stops.count > 0)
                keys[k++] = (uint64_t)self->vehicles.items[slot].number << 32 | slot;
        sort_keys(keys, count);
        for (size_t k = 0; k < count; k++)
            slots[k] = (uint32_t)keys[k];
    }
    memory_release(&self->memory, keys);
    return slots;
}

karri_status fleet_find_vehicle(const karri_fleet *self, karri_id id, uint32_t *slot,
                                karri_error *error)
{
    *slot = id_map_find(&self->vehicle_slots, id);
    if (*slot == NO_SLOT)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "the fleet has no vehicle %" PRIu64, id);
    return KARRI_OK;
}

ride_key fleet_next_ride(const karri_fleet *self, karri_id id)
{
    const journey *known = journey_find(&self->journeys, id);
    for (uint32_t part = KARRI_FIRST_RIDE; known && part <= KARRI_LAST_RIDE; part++)
        if (journey_has_ride(known, part))
            return (ride_key){id, part};
    return (ride_key){id, KARRI_WHOLE_RIDE};
}

karri_status fleet_find_ride(const karri_fleet *self, ride_key key, uint32_t *slot, size_t *index,
                             karri_error *error)
{
    *slot = id_map_find_ride(&self->ride_slots, key);
    if (*slot == NO_SLOT)
        return FAIL(error, KARRI_ERR_NOT_FOUND,
                    "request %" PRIu64 " is neither waiting for a vehicle nor aboard one", key.id);
    const int found = route_find_ride(fleet_route(self, *slot), key);
    INVARIANT(found >= 0);
    *index = (size_t)found;
    return KARRI_OK;
}

bool fleet_reserve_events(karri_fleet *self, size_t more)
{
    /* A ride boards and alights, at two stops that are each reached, held at and left. An edit and
     * then the clock may each find it replanned and late. A break has five events. A vehicle may be
     * diverted, hold, set off, end a move, hold again and set off again. */
    enum { OF_A_RIDE = 12, OF_A_BREAK = 5, OF_A_VEHICLE = 8 };
    const size_t to_come = OF_A_RIDE * (self->ride_slots.count + more) +
                           OF_A_BREAK * self->break_count +
                           OF_A_VEHICLE * (self->vehicle_slots.count + 1);
    return !self->events.kept ||
           ARRAY_RESERVE(&self->memory, self->events.log, self->events.log.count + to_come);
}

void fleet_log_change(karri_fleet *self, uint32_t slot)
{
    route *changed = &self->vehicles.items[slot];
    if (!changed->listed)
        self->changed.items[self->changed.count++] = slot;
    changed->listed = true;
}

void fleet_retime(karri_fleet *self, uint32_t slot)
{
    route *vehicle = &self->vehicles.items[slot];
    route_retime(vehicle);
    const bool off_duty = vehicle->stops.count == 1 && vehicle->phase != DWELLING &&
                          MAX(vehicle->stops.items[0].departure, self->now) > vehicle->end;
    vehicle->closed = vehicle->retiring || vehicle->paused || off_duty;
    fleet_log_change(self, slot);
}

static void forget_vehicle(karri_fleet *self, uint32_t slot)
{
    route *gone = &self->vehicles.items[slot];
    id_map_remove(&self->vehicle_slots, gone->id);
    self->overdue_count -= gone->counted_overdue;
    route_free(gone, &self->memory);
    timers_set(&self->timers, (timer){KARRI_NEVER, gone->number, slot});
    self->free_slots.items[self->free_slots.count++] = slot;
}

/* Records the news of a ride's new times, unless they are near those that were last told. Returns
 * what is left untold. */
static ride_times tell_rider(karri_fleet *self, uint32_t slot, const ride *each, ride_times times)
{
    const route *vehicle = fleet_route(self, slot);
    const ride_times told = {each->published.pickup - each->untold.pickup,
                             each->published.dropoff - each->untold.dropoff};
    const ride_times change = {times.pickup - told.pickup, times.dropoff - told.dropoff};
    const bool turns_late = ride_is_late(each, times) && !ride_is_late(each, told);
    if (each->published_slot == slot && !turns_late &&
        MAX(llabs(change.pickup), llabs(change.dropoff)) < MAX(self->events.threshold, 1))
        return change;
    record_ride_news(self, vehicle, KARRI_EVENT_REPLANNED, each);
    if (turns_late)
        record_ride_news(self, vehicle, KARRI_EVENT_LATE, each);
    return (ride_times){0, 0};
}

static void publish_ride(karri_fleet *self, uint32_t slot, ride *each)
{
    const route *vehicle = fleet_route(self, slot);
    const ride_times times = planned_times(vehicle, each), before = each->published;
    const bool moved = each->published_slot != slot;
    if (!moved && each->untold.pickup == 0 && times.pickup == before.pickup &&
        times.dropoff == before.dropoff)
        return;
    if (each->published_slot != NO_SLOT)
        each->untold =
            self->events.of_rides ? tell_rider(self, slot, each, times) : (ride_times){0, 0};
    if (moved)
        id_map_add_ride(&self->ride_slots, key_of(&each->trip), slot);
    if (each->trip.part != KARRI_WHOLE_RIDE)
        journey_note_ride(&self->journeys, key_of(&each->trip), vehicle->id, times);
    each->published_slot = slot;
    each->published = times;
}

/* An edit can make a vehicle at rest start or stop holding, without its going anywhere. */
static void publish_rest(karri_fleet *self, route *vehicle)
{
    const stop *here = vehicle->stops.items;
    if (vehicle->phase != PARKED || vehicle->moving || here->departure > self->now)
        return;
    if (vehicle->stops.count > 1 && hold_after(here) > 0)
        record_holding(self, vehicle, here->departure);
    else if (vehicle->stops.count == 1 && vehicle->told_holding)
        record_idle(self, vehicle, self->events.present);
}

static void update_counts(karri_fleet *self, route *vehicle)
{
    self->break_count = self->break_count + vehicle->breaks - vehicle->counted_breaks;
    vehicle->counted_breaks = vehicle->breaks;
    self->overdue_count -= vehicle->counted_overdue;
    vehicle->counted_overdue = vehicle->overdue_since > 0;
    self->overdue_count += vehicle->counted_overdue;
}

void fleet_publish(karri_fleet *self, uint32_t slot)
{
    route *vehicle = &self->vehicles.items[slot];
    fleet_retime(self, slot);
    INVARIANT(route_check(vehicle) == NULL);
    self->revision++;
    update_counts(self, vehicle);
    if (vehicle->diverted && self->events.of_routes)
        record_diversion(self, vehicle);
    vehicle->diverted = false;
    publish_rest(self, vehicle);
    const size_t unchanged =
        vehicle->stops.count - MIN(vehicle->published_tail, last_stop(vehicle));
    for (size_t r = 0; r < vehicle->rides.count; r++)
        if (vehicle->rides.items[r].pickup_stop < unchanged)
            publish_ride(self, slot, &vehicle->rides.items[r]);
    vehicle->published_tail = UINT16_MAX;
    if (vehicle->retiring && is_at_rest(vehicle))
        forget_vehicle(self, slot);
    else
        clock_set_timer(self, slot);
}

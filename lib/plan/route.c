#include "lib/plan/route.h"

#include "ch/base/invariant.h"

#include <string.h>

anchor move_position(const route *self, karri_time now)
{
    const karri_time departure = self->stops.items[0].departure;
    if (self->path.count == 0 || now > self->move.arrival)
        return (anchor){self->move.arrival, self->move.target};
    const waypoint *first = self->path.items;
    for (size_t count = self->path.count; count > 1; count -= count / 2)
        first += departure + first[count / 2 - 1].distance < now ? count / 2 : 0;
    return (anchor){departure + first->distance, first->vertex};
}

anchor vehicle_position(const route *self, ch_query *road, karri_time now)
{
    const anchor start = leg_start(self, 0, now);
    if (!is_driving(self, now))
        return start;
    const stop *from = self->stops.items;
    const int64_t passed = length_driven(self->traffic, start.time, now - 1);
    const waypoint next = passed < from->length
                              ? ch_locate(road, from->vertex, from[1].vertex, (int32_t)passed + 1)
                              : (waypoint){.vertex = from[1].vertex};
    if (next.vertex == from[1].vertex)
        return (anchor){MAX(from[1].arrival, now), next.vertex};
    return (anchor){reach(self->traffic, start.time, next.distance), next.vertex};
}

load route_load(const route *self)
{
    load aboard = self->stops.items[0].load;
    uint32_t boardings = self->stops.items[0].boardings;
    for (const ride *each = self->rides.items; boardings > 0; each++) {
        if (each->aboard || each->pickup_stop > 0)
            continue;
        aboard = load_minus(aboard, each->trip.load);
        boardings--;
    }
    return aboard;
}

int route_find_ride(const route *self, ride_key key)
{
    for (size_t r = 0; r < self->rides.count; r++)
        if (self->rides.items[r].trip.id == key.id && self->rides.items[r].trip.part == key.part)
            return (int)r;
    return -1;
}

int route_find_break(const route *self, karri_id id)
{
    for (size_t k = 0; k < self->stops.count; k++)
        if (self->stops.items[k].kind == STOP_BREAK && self->stops.items[k].break_id == id)
            return (int)k;
    return -1;
}

/* An empty route gives up the room of a long past one, so that memory follows what is live. */
static bool shrink_if_empty(route *self, const karri_allocator *memory)
{
    enum { STOPS_KEPT = 8 };
    if (self->stops.count != 1 || self->moving || self->stops.capacity <= STOPS_KEPT)
        return true;
    route fresh = {0};
    if (!ARRAY_PUSH(memory, fresh.stops, self->stops.items[0]))
        return false;
    route_free(self, memory);
    self->stops = fresh.stops;
    return true;
}

bool route_reserve(route *self, const karri_allocator *memory, size_t stops, size_t rides)
{
    return shrink_if_empty(self, memory) &&
           ARRAY_RESERVE(memory, self->stops, self->stops.count + stops) &&
           ARRAY_RESERVE(memory, self->rides, self->rides.count + rides);
}

static size_t copy_items(void *to, const void *from, size_t count, size_t size)
{
    if (count > 0)
        memcpy(to, from, count * size);
    return count;
}

bool route_copy(route *copy, const route *self, const karri_allocator *memory)
{
    const size_t waypoints = self->moving ? self->path.count : 0;
    copy->stops.count = copy->rides.count = copy->path.count = 0;
    if (!ARRAY_RESERVE(memory, copy->stops, self->stops.count) ||
        !ARRAY_RESERVE(memory, copy->rides, self->rides.count) ||
        !ARRAY_RESERVE(memory, copy->path, waypoints))
        return false;
    const route arrays = *copy;
    *copy = *self;
    copy->stops = arrays.stops;
    copy->rides = arrays.rides;
    copy->path = arrays.path;
    copy->stops.count =
        copy_items(copy->stops.items, self->stops.items, self->stops.count, sizeof(stop));
    copy->rides.count =
        copy_items(copy->rides.items, self->rides.items, self->rides.count, sizeof(ride));
    copy->path.count = copy_items(copy->path.items, self->path.items, waypoints, sizeof(waypoint));
    return true;
}

void route_free(route *self, const karri_allocator *memory)
{
    memory_release(memory, self->stops.items);
    memory_release(memory, self->rides.items);
    memory_release(memory, self->path.items);
    memset(&self->stops, 0, sizeof self->stops);
    memset(&self->rides, 0, sizeof self->rides);
    memset(&self->path, 0, sizeof self->path);
}

void route_mark(route *self, uint32_t k)
{
    const uint16_t after = (uint16_t)(last_stop(self) - k);
    self->timed_tail = MIN(self->timed_tail, after);
    self->indexed_tail = MIN(self->indexed_tail, after);
    self->published_tail = MIN(self->published_tail, after);
}

stop *route_insert_stop(route *self, uint32_t at, uint32_t vertex)
{
    INVARIANT(self->stops.count < self->stops.capacity);
    stop *place = &self->stops.items[at];
    memmove(place + 1, place, (self->stops.count++ - at) * sizeof *place);
    *place = (stop){.vertex = vertex,
                    .length = UNMEASURED,
                    .latest_arrival = KARRI_NEVER,
                    .latest_departure = KARRI_NEVER};
    if (at > 0) {
        place->load = place[-1].load;
        place[-1].length = UNMEASURED;
    }
    const size_t renumbered = at < last_stop(self) ? self->rides.count : 0;
    for (size_t r = 0; r < renumbered; r++) {
        ride *each = &self->rides.items[r];
        if (!each->aboard && each->pickup_stop >= at)
            each->pickup_stop++;
        if (each->dropoff_stop >= at)
            each->dropoff_stop++;
    }
    route_mark(self, at);
    return place;
}

void route_remove_stop(route *self, uint32_t at)
{
    stop *place = &self->stops.items[at];
    memmove(place, place + 1, (--self->stops.count - at) * sizeof *place);
    for (size_t r = 0; r < self->rides.count; r++) {
        ride *each = &self->rides.items[r];
        if (each->pickup_stop > at)
            each->pickup_stop--;
        if (each->dropoff_stop > at)
            each->dropoff_stop--;
    }
    if (at > 0) {
        self->stops.items[at - 1].length = UNMEASURED;
        route_mark(self, at - 1);
    }
}

/* Until the route is timed again, a stop's `run` is free to hold its new place. */
void route_remove_unneeded_stops(route *self)
{
    stop *stops = self->stops.items;
    stops[0].run = 0;
    for (size_t k = 1; k < self->stops.count; k++)
        stops[k].run = (uint16_t)(stops[k - 1].run + stop_is_needed(&stops[k]));
    for (size_t r = 0; r < self->rides.count; r++) {
        ride *each = &self->rides.items[r];
        each->pickup_stop = stops[each->pickup_stop].run;
        each->dropoff_stop = stops[each->dropoff_stop].run;
    }
    size_t kept = 1;
    for (size_t k = 1; k < self->stops.count; k++) {
        if (stop_is_needed(&stops[k]))
            stops[kept++] = stops[k];
        else
            stops[kept - 1].length = UNMEASURED;
    }
    self->stops.count = kept;
    route_mark(self, last_stop(self));
}

void route_cut_before(route *self, uint32_t at)
{
    stop *stops = self->stops.items;
    self->stops.count -= at;
    memmove(stops, &stops[at], self->stops.count * sizeof *stops);
    size_t kept = 0;
    for (size_t r = 0; r < self->rides.count; r++) {
        ride each = self->rides.items[r];
        if (each.dropoff_stop <= at)
            continue;
        each.pickup_stop = (uint16_t)(each.pickup_stop - at);
        each.dropoff_stop = (uint16_t)(each.dropoff_stop - at);
        self->rides.items[kept++] = each;
    }
    self->rides.count = kept;
    self->phase = PARKED;
    self->moving = false;
    route_set_start(self, (anchor){stops->departure, stops->vertex});
}

/* Forgets what the rides have told a stop. */
static void clear_riders(stop *at)
{
    at->latest_departure = KARRI_NEVER;
    at->boardings = at->dropoffs = 0;
    if (at->kind != STOP_BREAK) {
        at->latest_arrival = KARRI_NEVER;
        at->ready = 0;
        at->stay = 0;
    }
}

void route_set_start(route *self, anchor start)
{
    stop *first = &self->stops.items[0];
    first->kind = STOP_PLACE;
    first->vertex = start.vertex;
    first->arrival = first->departure = start.time;
    first->opens = first->held_until = 0;
    first->break_id = 0;
    clear_riders(first);
    route_mark(self, 0);
}

/* All but the load. Once a party is aboard, its max_ride is one more limit on its dropoff. */
static void tell_stops(route *self, const ride *each)
{
    stop *pickup = &self->stops.items[each->pickup_stop];
    stop *dropoff = &self->stops.items[each->dropoff_stop];
    const bool limited = each->trip.max_ride != NO_RIDE_LIMIT;
    dropoff->dropoffs++;
    dropoff->stay = MAX(dropoff->stay, each->trip.dropoff_stop_time);
    dropoff->latest_arrival = MIN(dropoff->latest_arrival, each->promised.dropoff);
    if (each->aboard) {
        if (limited)
            dropoff->latest_arrival =
                MIN(dropoff->latest_arrival, each->published.pickup + each->trip.max_ride);
        return;
    }
    pickup->boardings++;
    pickup->stay = MAX(pickup->stay, each->trip.stop_time);
    pickup->ready = MAX(pickup->ready, each->ready);
    pickup->latest_departure = MIN(pickup->latest_departure, each->promised.pickup);
    if (limited)
        self->limited_rides++;
}

void route_add_ride(route *self, const ride *added)
{
    INVARIANT(self->rides.count < self->rides.capacity);
    self->rides.items[self->rides.count++] = *added;
    tell_stops(self, added);
    for (stop *at = &self->stops.items[added->pickup_stop];
         at < &self->stops.items[added->dropoff_stop]; at++)
        at->load = load_plus(at->load, added->trip.load);
    route_mark(self, added->dropoff_stop);
}

void route_remove_ride(route *self, size_t index)
{
    ride *place = &self->rides.items[index];
    memmove(place, place + 1, (--self->rides.count - index) * sizeof *place);
}

void route_count_rides(route *self)
{
    stop *stops = self->stops.items;
    /* Those who have alighted at stop 0 are forgotten, but the vehicle still stays for them. */
    const int32_t first_stay = stops[0].stay;
    for (size_t k = 0; k < self->stops.count; k++) {
        clear_riders(&stops[k]);
        stops[k].load = (load){0};
    }
    stops[0].stay = first_stay;
    self->limited_rides = 0;
    /* First the change at each stop, whose words may wrap, and then the sums, which do not. */
    for (size_t r = 0; r < self->rides.count; r++) {
        const ride *each = &self->rides.items[r];
        tell_stops(self, each);
        stops[each->pickup_stop].load = load_plus(stops[each->pickup_stop].load, each->trip.load);
        stops[each->dropoff_stop].load =
            load_minus(stops[each->dropoff_stop].load, each->trip.load);
    }
    for (size_t k = 1; k < self->stops.count; k++)
        stops[k].load = load_plus(stops[k].load, stops[k - 1].load);
    route_mark(self, last_stop(self));
}

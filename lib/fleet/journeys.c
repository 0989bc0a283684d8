#include "lib/fleet/journeys.h"

#include <karri/journeys.h>

void journey_book_free(journey_book *self, const karri_allocator *memory)
{
    for (size_t k = 0; k < self->all.count; k++)
        memory_release(memory, self->all.items[k].parts.items);
    memory_release(memory, self->all.items);
    memory_release(memory, self->trip_delays.items);
    id_map_free(&self->indices, memory);
}

void journey_book_remove(journey_book *self, const karri_allocator *memory, karri_id id)
{
    journey *gone = journey_find(self, id);
    if (!gone)
        return;
    memory_release(memory, gone->parts.items);
    *gone = self->all.items[--self->all.count];
    id_map_add(&self->indices, gone->trip.id, (uint32_t)(gone - self->all.items));
    id_map_remove(&self->indices, id);
}

/* Only each time that the book has doubled, which makes it O(1) a journey. */
static void sweep(journey_book *self, const karri_allocator *memory)
{
    enum { FEWEST = 16 };
    for (size_t k = self->all.count; k-- > 0;)
        if (journey_is_forgotten(self, &self->all.items[k]))
            journey_book_remove(self, memory, self->all.items[k].trip.id);
    self->sweep_at = 2 * self->all.count + FEWEST;
}

bool journey_book_reserve(journey_book *self, const karri_allocator *memory)
{
    if (self->all.count >= self->sweep_at)
        sweep(self, memory);
    return ARRAY_RESERVE(memory, self->all, self->all.count + 1) &&
           id_map_reserve(&self->indices, memory, 1);
}

journey journey_book_put(journey_book *self, journey added)
{
    journey *place = journey_find(self, added.trip.id);
    const journey former = place ? *place : (journey){0};
    if (!place) {
        id_map_add(&self->indices, added.trip.id, (uint32_t)self->all.count);
        place = &self->all.items[self->all.count++];
    }
    *place = added;
    return former;
}

/* NULL for a ride of a snapshot whose journeys have yet to be read. */
static karri_part *part_of_ride(journey *whole, ride_key key)
{
    const size_t k = whole ? journey_find_ride(whole, key.part) : 0;
    return whole && k < whole->parts.count ? &whole->parts.items[k] : NULL;
}

void journey_book_check(journey_book *self, journey *changed)
{
    journey_retime(changed);
    self->has_broken |= journey_first_miss(changed) < changed->parts.count;
}

void journey_note_ride(journey_book *self, ride_key key, karri_id vehicle, ride_times times)
{
    journey *whole = journey_find(self, key.id);
    karri_part *part = part_of_ride(whole, key);
    if (!part)
        return;
    whole->rides |= (uint8_t)key.part;
    part->vehicle = vehicle;
    part->departure = times.pickup;
    part->arrival = times.dropoff;
    journey_book_check(self, whole);
}

void journey_note_alighted(journey_book *self, ride_key key, karri_time time)
{
    journey *whole = journey_find(self, key.id);
    karri_part *part = part_of_ride(whole, key);
    whole->rides &= (uint8_t)~key.part;
    part->arrival = time;
    journey_book_check(self, whole);
}

void journey_note_dropped(journey_book *self, ride_key key)
{
    journey_find(self, key.id)->rides &= (uint8_t)~key.part;
}

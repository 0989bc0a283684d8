/* The fleet's record of journeys: the link between a party's rides and trips.
 *
 * No route depends on this record. It follows the rides as they are published, and marks a journey
 * whose connection they break; lib/policy/journey/ then plans the rest of it again. */
#ifndef LIB_FLEET_JOURNEYS_H
#define LIB_FLEET_JOURNEYS_H

#include "lib/fleet/id_map.h"
#include "lib/plan/journey.h"

typedef struct journey_book {
    ARRAY(journey) all; /* in no order, and with some that are forgotten */
    id_map indices;     /* into `all` */
    size_t sweep_at;    /* the count at which the forgotten ones are next taken out */
    /* The clock after the latest call that moved it, and before that call. What was over by the
     * earlier time is forgotten. */
    karri_time clock, former_clock;
    bool has_broken; /* some journey may have lost a connection, or have an earlier one */
    /* By trip of the timetable, with KARRI_NEVER if it is cancelled; empty until one is reported.
     */
    ARRAY(karri_time) trip_delays;
    karri_time longest_delay; /* no trip that runs has a longer one */
} journey_book;

void journey_book_free(journey_book *self, const karri_allocator *memory);

/* The journey of a request, which may be over or even forgotten; or NULL. */
static inline journey *journey_find(const journey_book *self, karri_id id)
{
    const uint32_t index = self->all.count > 0 ? id_map_find(&self->indices, id) : NO_SLOT;
    return index == NO_SLOT ? NULL : &self->all.items[index];
}

static inline bool journey_is_forgotten(const journey_book *self, const journey *each)
{
    return journey_is_over(each, self->former_clock, true) && self->former_clock < self->clock;
}

/* To be called at the end of each public call. */
static inline void journey_book_note_clock(journey_book *self, karri_time now)
{
    if (now != self->clock)
        self->former_clock = self->clock;
    self->clock = now;
}

static inline void journey_book_note_delay(journey_book *self, uint32_t number, karri_time delay)
{
    self->trip_delays.items[number] = delay;
    if (delay != KARRI_NEVER)
        self->longest_delay = MAX(self->longest_delay, delay);
}

/* Makes room for one more journey, which moves the others. */
bool journey_book_reserve(journey_book *self, const karri_allocator *memory);

/* Takes over a journey with its parts, for which there must be room. Returns the one that had its
 * id, which is then the caller's, or else a zeroed one. */
journey journey_book_put(journey_book *self, journey added);

/* To be called after a change to the times of a journey's parts. */
void journey_book_check(journey_book *self, journey *changed);

/* Forgets a request's journey at once, if it has one. It must have no ride in any route. */
void journey_book_remove(journey_book *self, const karri_allocator *memory, karri_id id);

/* What becomes of a ride: it is published with these times, it alights, or it leaves the fleet.
 * Whoever drops a ride also sees to its journey's parts. */
void journey_note_ride(journey_book *self, ride_key key, karri_id vehicle, ride_times times);
void journey_note_alighted(journey_book *self, ride_key key, karri_time time);
void journey_note_dropped(journey_book *self, ride_key key);

#endif

#include "lib/plan/journey.h"

#include <karri/journeys.h>

karri_time journey_time_before(const journey *self, size_t k)
{
    return k > 0 ? self->parts.items[k - 1].arrival : self->trip.counts_from;
}

bool journey_is_over(const journey *self, karri_time time, bool awaits_rides)
{
    for (size_t k = self->parts.count; k-- > 0;)
        if (self->parts.items[k].arrival > time)
            return false;
    return !(awaits_rides && self->rides);
}

size_t journey_find_ride(const journey *self, uint32_t part)
{
    size_t k = 0;
    while (k < self->parts.count && self->parts.items[k].ride != part)
        k++;
    return k;
}

void journey_retime(journey *self)
{
    for (size_t k = 1; k < self->parts.count; k++) {
        karri_part *walk = &self->parts.items[k];
        if (walk->kind != KARRI_PART_WALK)
            continue;
        /* After a lost connection, a walk may have been planned to start later than that. */
        walk->departure = walk->planned_departure == walk[-1].planned_arrival
                              ? walk[-1].arrival
                              : MAX(walk->planned_departure, walk[-1].arrival);
        walk->arrival = walk->departure + walk->planned_arrival - walk->planned_departure;
    }
}

size_t journey_first_miss(const journey *self)
{
    size_t k = 0;
    while (k < self->parts.count && journey_time_before(self, k) <= self->parts.items[k].connect_by)
        k++;
    return k;
}

void journey_cut(journey *self, size_t k)
{
    self->parts.count = k > 0 && self->parts.items[k - 1].kind == KARRI_PART_WALK ? k - 1 : k;
    journey_end_here(self);
}

void journey_end_here(journey *self)
{
    const karri_part *last =
        self->parts.count > 0 ? &self->parts.items[self->parts.count - 1] : NULL;
    if (!last || last->kind != KARRI_PART_TRIP)
        return;
    self->parts.items[self->parts.count++] =
        (karri_part){.kind = KARRI_PART_WALK,
                     .from = last->to,
                     .to = last->to,
                     .from_station = last->to_station,
                     .to_station = last->to_station,
                     .departure = last->arrival,
                     .arrival = last->arrival,
                     .planned_departure = last->planned_arrival,
                     .planned_arrival = last->planned_arrival,
                     .connect_by = KARRI_NEVER,
                     .diverted_at = KARRI_NO_NODE};
}

bool journey_is_handed_back(const journey *self)
{
    return self->parts.count == 0 ||
           self->parts.items[self->parts.count - 1].to_station != KARRI_NO_STATION;
}

#include "lib/policy/improve/neighbors.h"

/* Neighbors are looked for among so many rides that are ready at about the same time. */
enum { MOST_COMPARED = 1024 };
/* How much the time between two stops counts, in percent of the drive between them. */
enum { TIME_WEIGHT = 10 };

enum { AT_PICKUP, AT_DROPOFF, ENDS };

/* A place, and the times between which it can be visited. */
typedef struct place {
    const bearings *bearings; /* NULL until first used */
    karri_time earliest, latest;
    uint32_t vertex;
} place;

bool neighbors_init(neighbors *self, const problem *given, bearing_table *table)
{
    const size_t rides = given->rides.count;
    *self = (neighbors){.given = given, .table = table};
    self->places =
        memory_allocate(given->memory, ENDS * rides + given->drafts.count, sizeof(place));
    self->of = memory_zeroed(given->memory, rides, sizeof *self->of);
    if (!self->places || !self->of)
        return false;
    place *next = self->places;
    for (const movable_ride *each = given->rides.items; each < given->rides.items + rides; each++) {
        const karri_time ready = each->ride.ready;
        const karri_time arrives = MIN(ready + each->ride.trip.direct, each->deadlines.dropoff);
        *next++ = (place){.earliest = ready,
                          .latest = each->deadlines.pickup,
                          .vertex = each->ride.pickup.vertex};
        *next++ = (place){.earliest = arrives,
                          .latest = each->deadlines.dropoff,
                          .vertex = each->ride.dropoff.vertex};
    }
    for (size_t d = 0; d < given->drafts.count; d++) {
        const route *vehicle = &given->drafts.items[d].route;
        *next++ = (place){.earliest = vehicle->stops.items[0].departure,
                          .latest = vehicle->end,
                          .vertex = vehicle->stops.items[0].vertex};
    }
    return true;
}

void neighbors_free(neighbors *self)
{
    if (!self->given)
        return;
    memory_release(self->given->memory, self->places);
    memory_release(self->given->memory, self->of);
}

static const place *place_at(neighbors *self, size_t index)
{
    place *found = &self->places[index];
    if (!found->bearings)
        found->bearings = bearings_of(self->table, found->vertex);
    return found;
}

static karri_time apart(const place *a, const place *b)
{
    const int32_t drive =
        MAX(least_length(a->bearings, b->bearings), least_length(b->bearings, a->bearings));
    const karri_time between = MAX(a->earliest, b->earliest) - MIN(a->latest, b->latest);
    return drive + MAX(between, 0) * TIME_WEIGHT / 100;
}

static karri_time rides_apart(neighbors *self, uint32_t index, uint32_t other, relation kind)
{
    const place *pickup = place_at(self, ENDS * other + AT_PICKUP);
    const place *dropoff = place_at(self, ENDS * other + AT_DROPOFF);
    const place *own = place_at(self, ENDS * index + (kind == NEAR_DROPOFF));
    if (kind == ALONGSIDE)
        return apart(own, pickup) + apart(place_at(self, ENDS * index + AT_DROPOFF), dropoff);
    const karri_time to_pickup = apart(own, pickup), to_dropoff = apart(own, dropoff);
    return MIN(to_pickup, to_dropoff);
}

/* `distances` are those of the list's items. */
static void keep_if_near(neighbor_list *list, karri_time *distances, uint32_t item,
                         karri_time distance)
{
    if (list->count == MOST_NEIGHBORS && distance >= distances[MOST_NEIGHBORS - 1])
        return;
    uint32_t at = list->count < MOST_NEIGHBORS ? list->count++ : MOST_NEIGHBORS - 1;
    for (; at > 0 && distance < distances[at - 1]; at--) {
        list->items[at] = list->items[at - 1];
        distances[at] = distances[at - 1];
    }
    list->items[at] = item;
    distances[at] = distance;
}

static void find_rides(neighbors *self, uint32_t index, relation kind, neighbor_list *list)
{
    const uint32_t count = (uint32_t)self->given->rides.count, compared = MIN(count, MOST_COMPARED);
    const uint32_t first = MIN(index - MIN(index, compared / 2), count - compared);
    karri_time distances[MOST_NEIGHBORS] = {0};
    keep_if_near(list, distances, index, 0);
    for (uint32_t other = first; other < first + compared; other++)
        if (other != index)
            keep_if_near(list, distances, other, rides_apart(self, index, other, kind));
}

static void find_drafts(neighbors *self, uint32_t index, neighbor_list *list)
{
    const problem *given = self->given;
    const place *pickup = place_at(self, ENDS * index + AT_PICKUP);
    karri_time distances[MOST_NEIGHBORS] = {0};
    for (uint32_t d = 0; d < given->drafts.count; d++)
        if (may_go_to(&given->rides.items[index], &given->drafts.items[d].route, d))
            keep_if_near(list, distances, d,
                         apart(pickup, place_at(self, ENDS * given->rides.count + d)));
}

void neighbors_find(neighbors *self, uint32_t index, relation kind)
{
    if (kind == STARTS_NEAR)
        find_drafts(self, index, &self->of[index][kind]);
    else
        find_rides(self, index, kind, &self->of[index][kind]);
}

#include "lib/policy/improve/rides.h"

#include "ch/base/sort.h"

#include <stdlib.h>

/* Related rides are looked for among so many that board at about the same time. */
enum { MOST_COMPARED = 1024 };
/* Beacons are chosen among the pickups of so many rides. */
enum { BEACON_CANDIDATES = 32 };
/* How much the time between two stops counts, in percent of the drive between them. */
enum { TIME_WEIGHT = 25 };

static bool boards_before(const movable_ride *a, const movable_ride *b)
{
    if (a->times[AT_PICKUP] != b->times[AT_PICKUP])
        return a->times[AT_PICKUP] < b->times[AT_PICKUP];
    return a->key.id != b->key.id ? a->key.id < b->key.id : a->key.part < b->key.part;
}

DEFINE_SORT(sort_by_pickup, movable_ride, boards_before)

/* A party whose vehicle is at its pickup is as good as aboard. */
static bool may_move(const ride *each, ride_times times, karri_time pinned_until)
{
    return each->pickup_stop > 0 && !each->pinned && times.pickup > pinned_until &&
           !ride_is_late(each, times);
}

static bool list_rides_of(movable_rides *self, const route *vehicle, uint32_t slot,
                          karri_time pinned_until)
{
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        const ride *each = &vehicle->rides.items[r];
        const ride_times times = planned_times(vehicle, each);
        const movable_ride listed = {.key = key_of(&each->trip),
                                     .times = {times.pickup, times.dropoff},
                                     .vertices = {each->pickup.vertex, each->dropoff.vertex},
                                     .slot = slot};
        if (may_move(each, times, pinned_until) && !ARRAY_PUSH(self->memory, self->all, listed))
            return false;
    }
    return true;
}

/* Each beacon is the candidate that is farthest from those before it. */
static void choose_beacons(movable_rides *self)
{
    const size_t count = MIN(self->all.count, BEACON_CANDIDATES), step = self->all.count / count;
    int32_t from_nearest[BEACON_CANDIDATES];
    size_t farthest = 0;
    for (int b = 0; b < BEACONS; b++) {
        self->beacons[b] = self->all.items[farthest * step].vertices[AT_PICKUP];
        for (size_t c = 0; c < count; c++) {
            const uint32_t candidate = self->all.items[c * step].vertices[AT_PICKUP];
            const int32_t drive = ch_distance(self->road, self->beacons[b], candidate, UNREACHED);
            from_nearest[c] = b == 0 ? drive : MIN(from_nearest[c], drive);
            if (c == 0 || from_nearest[c] > from_nearest[farthest])
                farthest = c;
        }
    }
}

bool movable_rides_init(movable_rides *self, const karri_fleet *fleet, ch_query *road,
                        karri_time pinned_until)
{
    *self = (movable_rides){.memory = &fleet->memory, .road = road};
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
        if (!list_rides_of(self, fleet_route(fleet, slot), slot, pinned_until))
            return false;
    const size_t count = self->all.count;
    if (count == 0)
        return true;
    self->bearings = memory_allocate(self->memory, count, sizeof *self->bearings);
    if (!self->bearings || !id_map_reserve(&self->indices, self->memory, count))
        return false;
    sort_by_pickup(self->all.items, count);
    karri_time aboard = 0;
    for (uint32_t index = 0; index < count; index++) {
        const movable_ride *each = &self->all.items[index];
        id_map_add_ride(&self->indices, each->key, index);
        aboard += MIN(each->times[AT_DROPOFF] - each->times[AT_PICKUP], KARRI_MAX_DURATION);
    }
    self->mean_time_aboard = aboard / (karri_time)count;
    choose_beacons(self);
    return true;
}

void movable_rides_free(movable_rides *self)
{
    memory_release(self->memory, self->all.items);
    memory_release(self->memory, self->bearings);
    memory_release(self->memory, self->lists.items);
    id_map_free(&self->indices, self->memory);
}

static void take_bearings(movable_rides *self, uint32_t index)
{
    movable_ride *each = &self->all.items[index];
    if (each->has_bearings)
        return;
    each->has_bearings = true;
    for (ride_end end = AT_PICKUP; end <= AT_DROPOFF; end++)
        for (int b = 0; b < BEACONS; b++)
            self->bearings[index][end].from_beacon[b] =
                ch_distance(self->road, self->beacons[b], each->vertices[end], UNREACHED);
}

/* One end of a movable ride. */
typedef struct ride_stop {
    uint32_t index;
    ride_end end;
} ride_stop;

static karri_time stop_distance(const movable_rides *self, ride_stop a, ride_stop b)
{
    const int32_t *to_a = self->bearings[a.index][a.end].from_beacon;
    const int32_t *to_b = self->bearings[b.index][b.end].from_beacon;
    int32_t drive = 0;
    for (int k = 0; k < BEACONS; k++)
        drive = MAX(drive, abs(to_a[k] - to_b[k]));
    const karri_time between =
        self->all.items[a.index].times[a.end] - self->all.items[b.index].times[b.end];
    return drive + MAX(between, -between) * TIME_WEIGHT / 100;
}

static karri_time ride_distance(const movable_rides *self, uint32_t index, uint32_t other,
                                relation kind)
{
    const ride_stop pickup = {other, AT_PICKUP}, dropoff = {other, AT_DROPOFF};
    if (kind == ALONGSIDE)
        return stop_distance(self, (ride_stop){index, AT_PICKUP}, pickup) +
               stop_distance(self, (ride_stop){index, AT_DROPOFF}, dropoff);
    const ride_stop own = {index, kind == NEAR_PICKUP ? AT_PICKUP : AT_DROPOFF};
    const karri_time to_pickup = stop_distance(self, own, pickup);
    const karri_time to_dropoff = stop_distance(self, own, dropoff);
    return MIN(to_pickup, to_dropoff);
}

/* `distances` are those of the list's rides. */
static void keep_if_near(related_rides *list, karri_time *distances, uint32_t index,
                         karri_time distance)
{
    if (list->count == MOST_RELATED && distance >= distances[MOST_RELATED - 1])
        return;
    uint32_t at = list->count < MOST_RELATED ? list->count++ : MOST_RELATED - 1;
    for (; at > 0 && distance < distances[at - 1]; at--) {
        list->items[at] = list->items[at - 1];
        distances[at] = distances[at - 1];
    }
    list->items[at] = index;
    distances[at] = distance;
}

static related_rides find_related(movable_rides *self, uint32_t index, relation kind)
{
    const uint32_t count = (uint32_t)self->all.count, compared = MIN(count, MOST_COMPARED);
    const uint32_t first = MIN(index - MIN(index, compared / 2), count - compared);
    related_rides list = {.count = 1, .items = {index}};
    karri_time distances[MOST_RELATED] = {0};
    take_bearings(self, index);
    for (uint32_t other = first; other < first + compared; other++) {
        take_bearings(self, other);
        if (other != index)
            keep_if_near(&list, distances, other, ride_distance(self, index, other, kind));
    }
    return list;
}

const related_rides *movable_related(movable_rides *self, uint32_t index, relation kind)
{
    uint32_t *known = &self->all.items[index].related[kind];
    if (*known == 0) {
        if (!ARRAY_PUSH(self->memory, self->lists, find_related(self, index, kind)))
            return NULL;
        *known = (uint32_t)self->lists.count;
    }
    return &self->lists.items[*known - 1];
}

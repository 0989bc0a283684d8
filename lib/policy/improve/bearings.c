#include "lib/policy/improve/bearings.h"

/* Beacons are chosen among the pickups of so many rides. */
enum { BEACON_CANDIDATES = 32 };

/* Each beacon is the candidate that is farthest from those before it. */
static void choose_beacons(bearing_table *self, const problem *given)
{
    const movable_ride *rides = given->rides.items;
    const size_t count = MIN(given->rides.count, BEACON_CANDIDATES);
    const size_t step = given->rides.count / count;
    int32_t from_nearest[BEACON_CANDIDATES];
    size_t farthest = 0;
    for (int b = 0; b < BEACONS; b++) {
        self->beacons[b] = rides[farthest * step].ride.pickup.vertex;
        for (size_t c = 0; c < count; c++) {
            const uint32_t pickup = rides[c * step].ride.pickup.vertex;
            const int32_t drive = ch_distance(self->road, self->beacons[b], pickup, UNREACHED);
            from_nearest[c] = b == 0 ? drive : MIN(from_nearest[c], drive);
            if (c == 0 || from_nearest[c] > from_nearest[farthest])
                farthest = c;
        }
    }
}

bool bearing_table_init(bearing_table *self, const problem *given, ch_query *road)
{
    size_t places = 2; /* a newcomer's */
    for (size_t d = 0; d < given->drafts.count; d++)
        places += given->drafts.items[d].route.stops.count;
    places = MIN(places, given->engine->fleet->network->node_count);
    *self = (bearing_table){.road = road, .bits = 1};
    while ((size_t)1 << self->bits < 2 * places)
        self->bits++;
    const size_t count = (size_t)1 << self->bits;
    self->entries = memory_allocate(given->memory, count, sizeof *self->entries);
    if (!self->entries)
        return false;
    for (size_t at = 0; at < count; at++)
        self->entries[at].vertex = NO_VERTEX;
    choose_beacons(self, given);
    return true;
}

void bearing_table_free(bearing_table *self, const karri_allocator *memory)
{
    memory_release(memory, self->entries);
}

void bearing_table_learn(const bearing_table *self, bearings *entry, uint32_t vertex)
{
    entry->vertex = vertex;
    for (int b = 0; b < BEACONS; b++) {
        const int32_t drive = ch_distance(self->road, self->beacons[b], vertex, UNREACHED);
        entry->from_beacon[b] = (int16_t)MIN(drive / KARRI_SECOND, INT16_MAX);
    }
}

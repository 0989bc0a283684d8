#include "lib/policy/rebalance/supply.h"

#include "ch/base/sort.h"
#include "lib/fleet/edits.h"

/* A busy vehicle counts for more the sooner it is free, and not at all if that is this far off. */
#define LONGEST_WAIT (15 * MINUTE)

/* One that is free for less than this counts in proportion. */
#define FULL_STAY (40 * MINUTE)

int32_t shares_of_vehicle(karri_time wait, karri_time stay)
{
    if (wait >= LONGEST_WAIT || stay < SHORTEST_STAY)
        return 0;
    return (int32_t)(WHOLE_VEHICLE * (LONGEST_WAIT - wait) * MIN(stay, FULL_STAY) /
                     (LONGEST_WAIT * FULL_STAY));
}

/* Where and when a vehicle has nothing to do. */
typedef struct free_time {
    uint32_t vertex;
    karri_time from, until;
} free_time;

/* A moving vehicle counts at its target at once, or a second would be sent after it. */
static free_time free_time_after(const route *vehicle, uint32_t k, karri_time now)
{
    const stop *at = &vehicle->stops.items[k];
    const bool is_last = k == last_stop(vehicle);
    if (k == 0 && vehicle->moving)
        return (free_time){vehicle->move.target, MAX(at->departure, now),
                           is_last ? vehicle->end
                                   : leave(vehicle->traffic, at[1].arrival, vehicle->move.onward)};
    return (free_time){at->vertex, MAX(at->departure, now), is_last ? vehicle->end : sets_off(at)};
}

/* A vehicle counts once, for the first free time in its route that is of any use. Moves under way
 * are left alone, so that no vehicle is sent to and fro. */
static bool add_vehicle(supply *self, const karri_fleet *fleet, uint32_t slot, const zone_map *map,
                        int32_t *shares)
{
    const route *vehicle = fleet_route(fleet, slot);
    const karri_time now = fleet->now;
    for (uint32_t k = 0; k < vehicle->stops.count; k++) {
        if (vehicle->stops.items[k].leg == LEG_IN_TOUR)
            continue;
        const free_time spare = free_time_after(vehicle, k, now);
        const free_vehicle found = {
            .free_until = spare.until,
            .slot = slot,
            .number = vehicle->number,
            .zone = map->zone_of[spare.vertex],
            .shares = shares_of_vehicle(spare.from - now, spare.until - spare.from)};
        if (found.shares == 0 || found.zone == NO_ZONE)
            continue;
        shares[found.zone] += found.shares;
        const bool may_move =
            k == 0 && spare.from == now && !vehicle->moving && may_be_sent(vehicle, now);
        return !may_move || ARRAY_PUSH(&fleet->memory, self->vehicles, found);
    }
    return true;
}

/* Many vehicles share a zone, so they are added up before they go into `cover`. */
static bool add_fleet(supply *self, const karri_fleet *fleet, coverage *cover)
{
    enum { LOOK_AHEAD = 8 };
    const zone_map *map = &cover->area->map;
    int32_t *shares = memory_zeroed(&fleet->memory, map->count, sizeof *shares);
    bool done = shares != NULL;
    for (uint32_t slot = 0; done && slot < fleet->vehicles.count; slot++) {
        if (slot + LOOK_AHEAD < fleet->vehicles.count)
            PREFETCH(fleet_route(fleet, slot + LOOK_AHEAD)->stops.items);
        done = fleet_route(fleet, slot)->closed || add_vehicle(self, fleet, slot, map, shares);
    }
    for (uint32_t z = 0; done && z < map->count; z++)
        if (shares[z] > 0)
            coverage_add(cover, z, shares[z]);
    memory_release(&fleet->memory, shares);
    return done;
}

/* Slots differ after a restore, so ties go by `number`. */
static bool goes_before(const free_vehicle *a, const free_vehicle *b)
{
    return a->free_until != b->free_until ? a->free_until > b->free_until : a->number < b->number;
}
DEFINE_SORT(sort_vehicles, free_vehicle, goes_before)

/* A counting sort by zone, and then a sort within each. */
static bool sort_by_zone(supply *self, const karri_allocator *memory, uint32_t zone_count)
{
    const size_t count = self->vehicles.count;
    free_vehicle *given = self->vehicles.items;
    free_vehicle *sorted = memory_allocate(memory, count, sizeof *sorted);
    if (!sorted)
        return false;
    for (size_t k = 0; k < count; k++)
        self->first[given[k].zone]++;
    for (uint32_t z = 0, end = 0; z < zone_count; z++)
        self->first[z] = end += self->first[z];
    for (size_t k = count; k-- > 0;)
        sorted[--self->first[given[k].zone]] = given[k];
    for (size_t k = 0, end = 0; k < count; k = end) {
        while (end < count && sorted[end].zone == sorted[k].zone)
            end++;
        sort_vehicles(&sorted[k], end - k);
    }
    memory_release(memory, given);
    self->vehicles.items = sorted;
    self->vehicles.capacity = count;
    return true;
}

bool supply_init(supply *self, const karri_fleet *fleet, coverage *cover)
{
    const uint32_t zone_count = cover->area->map.count;
    *self = (supply){0};
    self->first = memory_zeroed(&fleet->memory, zone_count, sizeof *self->first);
    return self->first && add_fleet(self, fleet, cover) &&
           sort_by_zone(self, &fleet->memory, zone_count);
}

void supply_free(supply *self, const karri_allocator *memory)
{
    memory_release(memory, self->vehicles.items);
    memory_release(memory, self->first);
}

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
                           is_last ? vehicle->end : at[1].arrival - vehicle->move.onward};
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
    const zone_map *map = cover->map;
    int32_t *shares = memory_zeroed(&fleet->memory, map->zones.count, sizeof *shares);
    bool done = shares != NULL;
    for (uint32_t slot = 0; done && slot < fleet->vehicles.count; slot++) {
        if (slot + LOOK_AHEAD < fleet->vehicles.count)
            PREFETCH(fleet_route(fleet, slot + LOOK_AHEAD)->stops.items);
        done = fleet_route(fleet, slot)->closed || add_vehicle(self, fleet, slot, map, shares);
    }
    for (uint32_t z = 0; done && z < map->zones.count; z++)
        if (shares[z] > 0)
            coverage_add(cover, z, shares[z]);
    memory_release(&fleet->memory, shares);
    return done;
}

/* Slots differ after a restore, so ties go by `number`. */
static bool goes_before(const free_vehicle *a, const free_vehicle *b)
{
    if (a->zone != b->zone)
        return a->zone < b->zone;
    return a->free_until != b->free_until ? a->free_until > b->free_until : a->number < b->number;
}
DEFINE_SORT(sort_vehicles, free_vehicle, goes_before)

bool supply_init(supply *self, const karri_fleet *fleet, coverage *cover)
{
    *self = (supply){0};
    self->first = memory_zeroed(&fleet->memory, cover->map->zones.count, sizeof *self->first);
    if (!self->first || !add_fleet(self, fleet, cover))
        return false;
    sort_vehicles(self->vehicles.items, self->vehicles.count);
    for (uint32_t k = (uint32_t)self->vehicles.count; k-- > 0;)
        self->first[self->vehicles.items[k].zone] = k;
    return true;
}

void supply_free(supply *self, const karri_allocator *memory)
{
    memory_release(memory, self->vehicles.items);
    memory_release(memory, self->first);
}

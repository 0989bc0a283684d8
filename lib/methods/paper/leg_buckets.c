#include "lib/methods/paper/leg_buckets.h"

#include "lib/plan/limits.h"

bool leg_buckets_init(leg_buckets *self, const fleet_index *owner, bool sorted)
{
    *self = (leg_buckets){.owner = owner, .first_unused = NO_LEG};
    return buckets_init(&self->sides[FORWARD], owner, sorted) &&
           buckets_init(&self->sides[BACKWARD], owner, sorted);
}

void leg_buckets_free(leg_buckets *self)
{
    const karri_allocator *memory = self->owner->memory;
    buckets_free(&self->sides[FORWARD]);
    buckets_free(&self->sides[BACKWARD]);
    for (size_t slot = 0; slot < self->routes.count; slot++)
        memory_release(memory, self->routes.items[slot].items);
    memory_release(memory, self->routes.items);
    memory_release(memory, self->legs.items);
    memory_release(memory, self->former.items);
}

/* A new stop takes a stop time out of the slack. Joining takes none, but adds no drive either. */
static entered_leg leg_of(const fleet_index *owner, uint32_t slot, uint32_t k)
{
    const route *vehicle = fleet_route(owner->fleet, slot);
    const stop *from = &vehicle->stops.items[k];
    const anchor start = indexed_start(vehicle, k, owner->fleet->now);
    const karri_time leeway =
        from[1].arrival - start.time + MAX(from->slack - owner->least_stop_time, 0);
    return (entered_leg){start.vertex, from[1].vertex,
                         MIN(longest_length(from->top_speed, as_limit(leeway)), UNREACHED - 1),
                         slot, k};
}

static bool has_seat(const route *vehicle, uint32_t k)
{
    return vehicle->stops.items[k].load.of[SEATS] < vehicle->capacity.of[SEATS];
}

static void withdraw(leg_buckets *self, uint32_t number)
{
    buckets_withdraw(&self->sides[FORWARD], number);
    buckets_withdraw(&self->sides[BACKWARD], number);
    self->legs.items[number].k = self->first_unused;
    self->first_unused = number;
}

/* Returns its number, or NO_LEG if memory runs out. */
static uint32_t enter(leg_buckets *self, climber *searches, entered_leg leg)
{
    uint32_t number = self->first_unused;
    if (number != NO_LEG)
        self->first_unused = self->legs.items[number].k;
    else if (ARRAY_PUSH(self->owner->memory, self->legs, leg))
        number = (uint32_t)self->legs.count - 1;
    else
        return NO_LEG;
    self->legs.items[number] = leg;
    label hubs[2];
    climb_ellipse(searches, leg.from, leg.to, leg.leeway, hubs);
    if (buckets_enter(&self->sides[FORWARD], number, hubs[FORWARD], leg.leeway) &&
        buckets_enter(&self->sides[BACKWARD], number, hubs[BACKWARD], leg.leeway))
        return number;
    withdraw(self, number);
    return NO_LEG;
}

/* Takes a leg whose entries can serve `wanted` out of `former`. Legs keep their order, so looking
 * on from the last match finds one at once, and only a leg that needs a search looks at all. */
static uint32_t reclaim(leg_buckets *self, entered_leg wanted, size_t *cursor)
{
    for (size_t left = self->former.count; left > 0; left--) {
        uint32_t *place = &self->former.items[*cursor];
        *cursor = *cursor + 1 < self->former.count ? *cursor + 1 : 0;
        const uint32_t number = *place;
        if (number == NO_LEG)
            continue;
        entered_leg *old = &self->legs.items[number];
        if (old->from == wanted.from && old->to == wanted.to && old->leeway >= wanted.leeway) {
            old->k = wanted.k;
            *place = NO_LEG;
            return number;
        }
    }
    return NO_LEG;
}

/* Renumbers the legs that stay, and withdraws the others. */
static void keep_unchanged(leg_buckets *self, uint32_t slot, uint32_t count)
{
    leg_numbers *numbers = &self->routes.items[slot];
    self->former.count = numbers->count;
    for (size_t k = 0; k < numbers->count; k++)
        self->former.items[k] = numbers->items[k];
    numbers->count = count;
    size_t cursor = 0;
    for (uint32_t k = 0; k < count; k++)
        numbers->items[k] = has_seat(fleet_route(self->owner->fleet, slot), k)
                                ? reclaim(self, leg_of(self->owner, slot, k), &cursor)
                                : NO_LEG;
    for (size_t k = 0; k < self->former.count; k++)
        if (self->former.items[k] != NO_LEG)
            withdraw(self, self->former.items[k]);
}

bool leg_buckets_update(leg_buckets *self, climber *searches, uint32_t slot)
{
    const karri_allocator *memory = self->owner->memory;
    const route *vehicle = fleet_route(self->owner->fleet, slot);
    const uint32_t count = vehicle->closed ? 0 : last_stop(vehicle);
    if (!ARRAY_EXTEND(memory, self->routes, (size_t)slot + 1))
        return false;
    leg_numbers *numbers = &self->routes.items[slot];
    if (!ARRAY_RESERVE(memory, *numbers, count) ||
        !ARRAY_RESERVE(memory, self->former, numbers->count))
        return false;
    keep_unchanged(self, slot, count);
    for (uint32_t k = 0; k < count; k++)
        if (numbers->items[k] == NO_LEG && has_seat(vehicle, k) &&
            (numbers->items[k] = enter(self, searches, leg_of(self->owner, slot, k))) == NO_LEG)
            return false;
    return true;
}

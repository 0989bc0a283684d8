/* Which rides a trial takes out: strings of consecutive stops from a few routes that pass near one
 * ride. This is the ruin of Christiaens and Vanden Berghe's "Slack Induction by String Removals"
 * (2020), with nearness in time as well as place. A string frees a stretch of a vehicle's day,
 * where scattered rides would only leave gaps that they alone fit. */
#include "lib/base/errors.h"
#include "lib/policy/improve/trial.h"

/* A trial takes a string from each of so many routes. */
enum { LEAST_ROUTES = 2 };
enum { MOST_ROUTES = 8 };
/* In stops. */
enum { LONGEST_STRING = 8 };

static bool is_taken_from(const trial *self, uint32_t slot)
{
    for (uint32_t t = 0; t < self->taken_count; t++)
        if (self->taken[t].slot == slot)
            return true;
    return false;
}

/* Takes out the movable rides that board or alight at the stops from `first` to `last`. */
static karri_status take_string(trial *self, uint32_t slot, uint32_t first, uint32_t last)
{
    const route *vehicle = fleet_route(self->engine->fleet, slot);
    size_t places[MOST_TAKEN], count = 0;
    for (size_t r = 0; r < vehicle->rides.count && self->taken_count < MOST_TAKEN; r++) {
        const ride *each = &vehicle->rides.items[r];
        if ((each->pickup_stop < first || each->pickup_stop > last) &&
            (each->dropoff_stop < first || each->dropoff_stop > last))
            continue;
        const uint32_t index = movable_index(&self->rides, each);
        if (index == NOT_MOVABLE)
            continue;
        self->taken[self->taken_count++] = (taken_ride){*each, index, slot};
        places[count++] = r;
    }
    while (count > 0)
        TRY(edit_remove_ride(engine_editor(self->engine, NULL), slot, places[--count]));
    return KARRI_OK;
}

/* The string has a random length, and holds one of the ride's two stops. */
static karri_status take_string_around(trial *self, const movable_ride *near)
{
    const route *vehicle = fleet_route(self->engine->fleet, near->slot);
    const ride *each = &vehicle->rides.items[route_find_ride(vehicle, near->key)];
    const uint32_t held = each->pickup_stop > 0 && random_chance(&self->dice, 50)
                              ? each->pickup_stop
                              : each->dropoff_stop;
    const uint32_t length = 1 + random_below(&self->dice, MIN(last_stop(vehicle), LONGEST_STRING));
    const uint32_t least = held < length ? 1 : held - length + 1;
    const uint32_t most = MIN(held, last_stop(vehicle) - length + 1);
    const uint32_t first = least + random_below(&self->dice, most - least + 1);
    return take_string(self, near->slot, first, first + length - 1);
}

karri_status trial_take_out(trial *self)
{
    const uint32_t seed = random_below(&self->dice, self->rides.all.count);
    const relation kind = (relation)random_below(&self->dice, RELATIONS);
    const related_rides *related = movable_related(&self->rides, seed, kind);
    if (!related)
        return KARRI_ERR_NOMEM;
    self->taken_count = 0;
    uint32_t routes = LEAST_ROUTES + random_below(&self->dice, MOST_ROUTES - LEAST_ROUTES + 1);
    for (uint32_t k = 0; k < related->count && routes > 0; k++) {
        const movable_ride *near = &self->rides.all.items[related->items[k]];
        if (is_taken_from(self, near->slot))
            continue;
        TRY(take_string_around(self, near));
        routes--;
    }
    return KARRI_OK;
}

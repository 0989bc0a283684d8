#include "lib/policy/improve/problem.h"

#include "ch/base/sort.h"
#include "lib/plan/check.h"
#include "lib/plan/timing.h"

/* A rider who is waiting gets another vehicle only to save more than this. A smaller saving is
 * lost again on the requests that follow, and is not worth telling the rider. */
#define CHANGE_COST (VEHICLE_WEIGHT * 30 * KARRI_SECOND)

static void start_where_it_is(route *copy, const route *vehicle, ch_query *road, karri_time now)
{
    stop *here = copy->stops.items;
    route_note_former_times(copy);
    if (vehicle->phase == DWELLING) {
        here->held_until = MAX(here->held_until, now);
        route_mark(copy, 0);
    } else {
        route_set_start(copy, vehicle_position(vehicle, road, now));
        copy->phase = PARKED;
        copy->moving = false;
        if (copy->stops.count > 1 && here->vertex != vehicle->stops.items[0].vertex)
            here->length = ch_distance(road, here->vertex, here[1].vertex, UNREACHED);
    }
    route_retime(copy);
}

/* A ride that has a vehicle of the kind that it prefers does not lose that to save cost. */
static movable_ride as_movable(const problem *self, const ride *each, uint32_t home)
{
    const vehicle_filter *filter = &each->trip.filter;
    const route *vehicle = home == NO_ROUTE ? NULL : &self->drafts.items[home].route;
    return (movable_ride){.ride = *each,
                          .deadlines = {MAX(each->promised.pickup, each->published.pickup),
                                        MAX(each->promised.dropoff, each->published.dropoff)},
                          .home = home,
                          .home_number = vehicle ? vehicle->number : 0,
                          .change_cost = vehicle && !each->trip.booked ? CHANGE_COST : 0,
                          .rank = (uint32_t)self->rides.count,
                          .is_choosy =
                              !filter->is_soft ||
                              (vehicle && filter_allows(filter, vehicle->id, vehicle->tags))};
}

/* A party whose vehicle is at its pickup is as good as aboard. Marks each ride with its rank. */
static bool list_rides(problem *self, uint32_t home, karri_time pinned_until)
{
    route *vehicle = &self->drafts.items[home].route;
    for (size_t r = 0; r < vehicle->rides.count; r++) {
        ride *each = &vehicle->rides.items[r];
        each->published_slot = NOT_MOVABLE;
        if (each->pickup_stop == 0 || each->pinned || each->published.pickup <= pinned_until)
            continue;
        const movable_ride listed = as_movable(self, each, home);
        each->published_slot = listed.rank;
        if (!ARRAY_PUSH(self->memory, self->rides, listed))
            return false;
    }
    return true;
}

/* A route that would break a promise by turning off, if only through rounding, is left out. */
static bool add_draft(problem *self, uint32_t slot, karri_time pinned_until)
{
    const route *vehicle = fleet_route(self->engine->fleet, slot);
    const uint32_t index = (uint32_t)self->slots.count;
    if (!ARRAY_EXTEND(self->memory, self->drafts, index + 1))
        return false;
    draft *added = &self->drafts.items[index];
    if (!route_copy(&added->route, vehicle, self->memory))
        return false;
    start_where_it_is(&added->route, vehicle, self->engine->search->queries[KARRI_DRIVE],
                      self->now);
    if (route_find_violation(&added->route).reason != KARRI_REASON_NONE)
        return true;
    return ARRAY_PUSH(self->memory, self->slots, slot) && list_rides(self, index, pinned_until);
}

static bool is_ready_before(const movable_ride *a, const movable_ride *b)
{
    return a->ride.ready != b->ride.ready ? a->ride.ready < b->ride.ready : a->rank < b->rank;
}
DEFINE_SORT(sort_by_readiness, movable_ride, is_ready_before)

/* Sorts the rides, puts their indices in place of their ranks, and prices the drafts. */
static bool number_rides(problem *self)
{
    uint32_t *index_of = memory_allocate(self->memory, self->rides.count, sizeof *index_of);
    if (!index_of)
        return false;
    sort_by_readiness(self->rides.items, self->rides.count);
    karri_time drives = 0;
    for (uint32_t index = 0; index < self->rides.count; index++) {
        movable_ride *each = &self->rides.items[index];
        each->ride.published_slot = index_of[each->rank] = index;
        drives += MIN(each->ride.trip.direct, KARRI_MAX_DURATION);
        if (each->home == NO_ROUTE)
            self->newcomer = index;
    }
    self->mean_drive = drives / (karri_time)MAX(self->rides.count, 1);
    for (size_t d = 0; d < self->slots.count; d++) {
        route *vehicle = &self->drafts.items[d].route;
        for (size_t r = 0; r < vehicle->rides.count; r++)
            if (movable_index(&vehicle->rides.items[r]) != NOT_MOVABLE)
                vehicle->rides.items[r].published_slot =
                    index_of[movable_index(&vehicle->rides.items[r])];
        self->drafts.items[d].cost = draft_cost(self, vehicle);
    }
    memory_release(self->memory, index_of);
    return true;
}

static bool list_late_rides(problem *self)
{
    for (uint32_t index = 0; index < self->rides.count; index++) {
        const ride *each = &self->rides.items[index].ride;
        if (lateness_cost(each, each->published) > 0 &&
            !ARRAY_PUSH(self->memory, self->late, index))
            return false;
    }
    return true;
}

bool problem_init(problem *self, engine *owner, const uint32_t *slots, size_t count,
                  karri_time pinned_until, const ride *newcomer)
{
    *self = (problem){.engine = owner,
                      .memory = &owner->fleet->memory,
                      .weights = &owner->index->rules.weights,
                      .now = owner->fleet->now,
                      .newcomer = NOT_MOVABLE};
    for (size_t k = 0; k < count; k++)
        if (!add_draft(self, slots[k], pinned_until))
            return false;
    while (self->drafts.count > self->slots.count)
        route_free(&self->drafts.items[--self->drafts.count].route, self->memory);
    if (newcomer) {
        const movable_ride listed = as_movable(self, newcomer, NO_ROUTE);
        if (!ARRAY_PUSH(self->memory, self->rides, listed))
            return false;
    }
    return number_rides(self) && list_late_rides(self);
}

void drafts_free(draft *all, size_t count, const karri_allocator *memory)
{
    for (size_t d = 0; all && d < count; d++)
        route_free(&all[d].route, memory);
    memory_release(memory, all);
}

void problem_free(problem *self)
{
    drafts_free(self->drafts.items, self->drafts.count, self->memory);
    memory_release(self->memory, self->slots.items);
    memory_release(self->memory, self->rides.items);
    memory_release(self->memory, self->late.items);
}

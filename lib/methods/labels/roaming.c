/* Vehicles that are on their way to a break, a drive that is not paid for. A span says where one
 * was last found, from where it cannot have come nearer to the pickups faster than by driving
 * straight at them. That bounds its arrival, but not its drive, so those that could be in time are
 * located first. */
#include "lib/methods/labels/finder.h"

/* A first look this far usually finds a vehicle, whose cost then limits the second. */
enum { FIRST_HORIZON = 120 * KARRI_SECOND, WIDENING = 4 };

static karri_cost bound_by_arrival(const void *context, int32_t lateness)
{
    const search *owner = context;
    return bound_by_lateness(&owner->terms, lateness, lateness, least_pickup_walk(owner),
                             owner->request.onward);
}

/* The test for those that can reach a pickup within `horizon` of the earliest arrival. */
static detour_test test_for(const labels_finder *self, int32_t horizon)
{
    const search *owner = self->owner;
    const karri_time base = earliest_arrival(&owner->terms);
    return (detour_test){.row = self->cell_rows[NEAR_PICKUPS],
                         .unit =
                             indexed_unit(self, self->index->lists.items[ROAMING_LEGS].top_speed),
                         .now = since_epoch(self->index->epoch, base),
                         .deadline = scan_time(self, base + horizon),
                         .work_deadline = UNREACHED,
                         .onward = owner->request.onward.vehicle_drive};
}

static void bound_vehicle(labels_finder *self, found_span found)
{
    search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    if (!search_allows(owner, found.owner->slot))
        return;
    const bool is_current = self->index->epoch + found.span->leg.departure >= terms->now;
    const anchor start =
        is_current ? (anchor){self->index->epoch + found.span->leg.departure, found.owner->from}
                   : search_locate(owner, found.owner->slot);
    const int32_t to = drive_to_pickups(self, owner->ch->cells.cell[start.vertex], self->unit);
    const boarding pickup = boarding_at_new_stop(terms, start.time + to, least_pickup_walk(owner));
    const karri_cost bound = bound_by_work(terms, start.time, pickup, owner->request.onward);
    if (bound > owner->best.cost)
        return;
    self->bounded.items[self->bounded.count++] = (bounded_leg){.bound = bound, .found = found};
    point_labels_prefetch_place(&self->labels, TO_PICKUPS, start.vertex);
}

static void try_vehicle(labels_finder *self, uint32_t slot)
{
    search *owner = self->owner;
    const anchor start =
        vehicle_position(route_at(owner, slot), owner->queries[KARRI_DRIVE], owner->terms.now);
    try_insertions(owner, (insertion_range){.slot = slot}, start,
                   search_row(owner, TO_PICKUPS, start.vertex));
}

/* Tries those that pass a test, less those that passed an earlier one, if there was one. */
static bool try_within(labels_finder *self, const detour_test *test, const detour_test *earlier)
{
    search *owner = self->owner;
    const span_list *list = &self->index->lists.items[ROAMING_LEGS];
    const uint32_t count = owner->kernels.scans.scan_detours(
        self->passed.items, &list->spans.items->leg, (uint32_t)list->spans.count, test);
    profile_work(owner->profile)->entries_scanned += list->spans.count;
    self->bounded.count = 0;
    if (!ARRAY_RESERVE(owner->memory, self->bounded, count))
        return false;
    for (uint32_t k = 0; k < count; k++)
        PREFETCH(route_at(owner, list->owners.items[self->passed.items[k]].slot));
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t at = self->passed.items[k];
        if (!earlier || !passes_detour(&list->spans.items[at].leg, earlier))
            bound_vehicle(self, (found_span){&list->spans.items[at], &list->owners.items[at]});
    }
    sort_bounded_legs(self);
    const bounded_leg *legs = self->bounded.items;
    for (size_t k = 0; k < self->bounded.count && legs[k].bound <= owner->best.cost; k++)
        try_vehicle(self, legs[k].found.owner->slot);
    return true;
}

bool find_on_roaming_legs(labels_finder *self)
{
    const search *owner = self->owner;
    const size_t count = self->index->lists.items[ROAMING_LEGS].spans.count;
    if (count == 0)
        return true;
    if (!ARRAY_RESERVE(owner->memory, self->passed, count))
        return false;
    merge_pickup_row(self);
    detour_test earlier = {0};
    for (int32_t horizon = 0;;) {
        const int32_t limit = longest_within(bound_by_arrival, owner, owner->best.cost);
        if (limit <= horizon)
            return true;
        const bool is_first = horizon == 0;
        const int64_t wider = is_first ? FIRST_HORIZON : (int64_t)horizon * WIDENING;
        horizon = limit <= 2 * wider ? limit : (int32_t)wider;
        const detour_test test = test_for(self, horizon);
        if (!try_within(self, &test, is_first ? NULL : &earlier))
            return false;
        earlier = test;
    }
}

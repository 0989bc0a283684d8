/* Every insertion with its pickup on a leg: ordinary, paired, before the next stop, and with the
 * dropoff after the last stop. A scan keeps the legs that can take a pickup in time, the table then
 * bounds each whole insertion, and labels measure what is left, in order of bound. */
#include "lib/methods/labels/leg_bounds.h"

static karri_cost bound_by_wait(const void *context, int32_t wait)
{
    const search *owner = context;
    return bound_any_ride(&owner->terms, owner->terms.now + wait, owner->pickups.walks.items[0],
                          owner->onward);
}

/* Returns how many legs pass. */
static uint32_t scan_legs(labels_finder *self)
{
    const search *owner = self->owner;
    cell_set_take(&self->cells, &owner->pickups);
    cell_set_merge(&self->cells, BACKWARD, false, self->cell_rows[TO_PICKUPS]);
    cell_set_merge(&self->cells, FORWARD, false, self->cell_rows[FROM_PICKUPS]);
    const int32_t now = since_epoch(self->epoch, owner->terms.now);
    const detour_test test = {
        .to_row = self->cell_rows[TO_PICKUPS],
        .from_row = self->cell_rows[FROM_PICKUPS],
        .shift = owner->ch->cells.shift,
        .now = now,
        .pause = (int32_t)owner->terms.stop_time,
        .deadline = now + longest_within(bound_by_wait, owner, owner->best.cost),
        .graced_deadline = leg_index_graced_deadline(owner, self->epoch, owner->best.cost),
        .onward = owner->onward.through};
    const span_list *list = &self->legs.list;
    profile_work(owner->profile)->entries_scanned += list->spans.count;
    return owner->kernels.scans.scan_detours(self->passed.items, list->spans.items,
                                             (uint32_t)list->spans.count, &test);
}

static uint32_t sift_legs(labels_finder *self, uint32_t count)
{
    for (uint32_t k = 0; k < count; k++)
        PREFETCH(&self->legs.list.owners.items[self->passed.items[k]]);
    cell_set_take(&self->cells, &self->owner->dropoffs);
    cell_set_merge(&self->cells, BACKWARD, false, self->cell_rows[TO_DROPOFFS]);
    cell_set_merge(&self->cells, BACKWARD, true, self->cell_rows[TO_DESTINATION]);
    cell_set_merge(&self->cells, FORWARD, false, self->cell_rows[FROM_DROPOFFS]);
    return sift_by_last_stop(self, count);
}

/* Starts loading the first stops from a leg on or, once those have arrived, their cells. */
static void prefetch_route(const search *owner, const span_owner *whose, bool cells)
{
    enum { STOPS_AHEAD = 4 };
    const route *vehicle = route_at(owner, whose->slot);
    for (uint32_t ahead = 0; ahead < STOPS_AHEAD; ahead++) {
        const stop *next =
            &vehicle->stops.items[MIN(leg_place(vehicle, whose) + ahead, last_stop(vehicle))];
        PREFETCH(cells ? (const void *)&owner->ch->cells.cell[next->vertex] : next);
    }
}

static uint32_t last_dropoff_vertex(const search *owner, const prospect *found)
{
    return route_at(owner, found->owner->slot)->stops.items[found->last_j].vertex;
}

static void list_prospect(labels_finder *self, prospect found)
{
    const search *owner = self->owner;
    if (found.bound > owner->best.cost)
        return;
    self->prospects.items[self->prospects.count++] = found;
    point_labels_prefetch_place(&self->labels, TO_PICKUPS, found.owner->from);
    point_labels_prefetch_place(&self->labels, FROM_PICKUPS, found.owner->to);
    point_labels_prefetch_place(&self->labels, TO_DROPOFFS, last_dropoff_vertex(owner, &found));
    PREFETCH(&owner->sightings.items[found.owner->slot]);
}

/* Each loop starts the loads that the next one needs. */
static void bound_legs(labels_finder *self, uint32_t count)
{
    const search *owner = self->owner;
    const span_owner *owners = self->legs.list.owners.items;
    const uint32_t *passed = self->passed.items;
    for (uint32_t k = 0; k < count; k++)
        PREFETCH(route_at(owner, owners[passed[k]].slot));
    for (uint32_t k = 0; k < count; k++)
        prefetch_route(owner, &owners[passed[k]], false);
    for (uint32_t k = 0; k < count; k++)
        prefetch_route(owner, &owners[passed[k]], true);
    for (uint32_t k = 0; k < count; k++)
        list_prospect(self,
                      bound_leg(self, &self->legs.list.spans.items[passed[k]], &owners[passed[k]]));
}

static void prefetch_prospect(const labels_finder *self, const prospect *next)
{
    point_labels_prefetch(&self->labels, TO_PICKUPS, next->owner->from);
    point_labels_prefetch(&self->labels, FROM_PICKUPS, next->owner->to);
    point_labels_prefetch(&self->labels, TO_DROPOFFS, last_dropoff_vertex(self->owner, next));
}

static void try_prospect(labels_finder *self, const prospect *next)
{
    search *owner = self->owner;
    const uint32_t slot = next->owner->slot, i = leg_place(route_at(owner, slot), next->owner);
    const anchor start = search_last_seen(owner, slot, i);
    try_insertions(owner, (insertion_range){slot, i, next->first_j, next->last_j}, start,
                   point_labels_row(&self->labels, TO_PICKUPS, start.vertex));
    if (search_last_seen(owner, slot, i).time != start.time)
        leg_index_note_sighting(&self->legs, owner, self->epoch,
                                (uint32_t)(next->span - self->legs.list.spans.items));
}

static void try_prospects(labels_finder *self)
{
    const prospect *items = self->prospects.items;
    const size_t count = self->prospects.count;
    size_t fetched = 0;
    for (size_t k = 0; k < count && items[k].bound <= self->owner->best.cost; k++) {
        for (; fetched < MIN(k + LABELS_AHEAD / 2 + 1, count); fetched++)
            prefetch_prospect(self, &items[fetched]);
        try_prospect(self, &items[k]);
    }
}

bool find_on_legs(labels_finder *self)
{
    search *owner = self->owner;
    profile_enter(owner->profile, PHASE_LEG_DISTANCES);
    if (!ARRAY_RESERVE(owner->memory, self->passed, self->legs.list.spans.count))
        return false;
    const uint32_t passed = scan_legs(self);
    self->prospects.count = 0;
    if (!ARRAY_RESERVE(owner->memory, self->prospects, passed))
        return false;
    const uint32_t kept = passed > 0 ? sift_legs(self, passed) : 0;
    bound_legs(self, kept);
    profile_work(owner->profile)->insertions_tried += kept;
    profile_enter(owner->profile, PHASE_ORDINARY);
    sort_prospects(self);
    try_prospects(self);
    return true;
}

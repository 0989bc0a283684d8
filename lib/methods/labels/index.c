#include "lib/methods/labels/index.h"

#include "lib/methods/labels/spans.h"

/* A list should be long enough to be worth its own cache misses. */
static void choose_layout(labels_index *self, size_t vehicles)
{
    enum { LARGE_FLEET = 4096, VEHICLES_IN_SECTOR = 2048, FEWEST_SECTORS = 8, MOST_SECTORS = 64 };
    enum { COARSE_SLICE = 13, FINE_SLICE = 12 }; /* about 14 and 7 minutes */
    const size_t sectors = MIN(vehicles / VEHICLES_IN_SECTOR, MIN(self->regions, MOST_SECTORS));
    self->made_for = MAX(vehicles, LARGE_FLEET / 2);
    self->sectors = sectors < FEWEST_SECTORS ? 1 : (uint32_t)sectors;
    self->slice_shift = vehicles < LARGE_FLEET ? COARSE_SLICE : FINE_SLICE;
    for (uint32_t region = 0; region < self->regions; region++)
        self->sector_of_region[region] = (uint8_t)(region * self->sectors / self->regions);
}

void *labels_index_new(fleet_index *owner)
{
    labels_index *self = memory_allocate(owner->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (labels_index){.owner = owner,
                           .epoch = owner->fleet->now,
                           .first_free = FAR_FUTURE,
                           .moves_hold_until = -1,
                           .regions = owner->ch->cells.cell_count / REGION_BYTES};
    choose_layout(self, owner->fleet->vehicles.count);
    self->queue_after =
        memory_zeroed(owner->memory, owner->ch->network->node_count, sizeof *self->queue_after);
    if (self->queue_after && ARRAY_EXTEND(owner->memory, self->lists, FIRST_REGION + self->regions))
        return self;
    labels_index_free(self);
    return NULL;
}

void labels_index_free(void *index)
{
    labels_index *self = index;
    const karri_allocator *memory = self->owner->memory;
    for (size_t k = 0; k < self->lists.count; k++)
        span_list_free(&self->lists.items[k], memory);
    for (size_t slot = 0; slot < self->vehicles.count; slot++)
        memory_release(memory, self->vehicles.items[slot].earlier);
    memory_release(memory, self->lists.items);
    memory_release(memory, self->tour_legs.items);
    memory_release(memory, self->gaps.items);
    memory_release(memory, self->spare_lists.items);
    memory_release(memory, self->vehicles.items);
    memory_release(memory, self->queue_nodes.items);
    memory_release(memory, self->queue_after);
    memory_release(memory, self->move_cursors.items);
    memory_release(memory, self);
}

bool labels_index_is_outgrown(const void *index)
{
    const labels_index *self = index;
    const karri_fleet *fleet = self->owner->fleet;
    return fleet->now < self->epoch || fleet->now - self->epoch >= EPOCH_LENGTH ||
           fleet->vehicles.count >= 2 * self->made_for;
}

static span_list *region_list(const labels_index *self, uint32_t vertex)
{
    return &self->lists.items[FIRST_REGION + self->owner->ch->cells.cell[vertex] / REGION_BYTES];
}

static placement *placement_of(placements *legs, size_t stops_after)
{
    return UNLIKELY(stops_after >= LAST_LEGS) ? &legs->earlier[stops_after - LAST_LEGS]
                                              : &legs->last[stops_after];
}

static bool reserve_placements(placements *legs, const karri_allocator *memory, size_t count)
{
    return count <= LAST_LEGS + legs->earlier_capacity ||
           memory_grow(memory, &legs->earlier, &legs->earlier_capacity, legs->earlier_capacity,
                       count - LAST_LEGS, sizeof *legs->earlier);
}

static void remove_span(labels_index *self, span_list *list, uint32_t at)
{
    const span_owner moved = span_list_remove(list, at);
    if (moved.flags & OWNER_IS_QUEUE)
        self->queue_after[moved.from] = at + 1;
    else
        placement_of(&self->vehicles.items[moved.slot], moved.stops_after)->position = at;
}

/* A queue's span has the most seats and the most time of any vehicle in it. */
static void fit_span_to_queue(const labels_index *self, span_list *list, uint32_t at)
{
    const queue_offer *most = &self->queue_nodes.items[list->owners.items[at].slot].of_subtree;
    list->spans.items[at].open.seats = most->seats;
    list->spans.items[at].open.closes = most->closes;
}

static void leave_queue(labels_index *self, uint32_t slot, uint32_t vertex)
{
    span_list *list = region_list(self, vertex);
    const uint32_t at = self->queue_after[vertex] - 1;
    uint32_t *root = &list->owners.items[at].slot;
    queue_leave(self->queue_nodes.items, root, slot);
    if (*root != NO_SLOT) {
        fit_span_to_queue(self, list, at);
        return;
    }
    remove_span(self, list, at);
    self->queue_after[vertex] = 0;
}

static void join_queue(labels_index *self, const indexed_leg *leg)
{
    const uint32_t slot = leg->owner.slot, vertex = leg->owner.from;
    span_list *list = region_list(self, vertex);
    if (self->queue_after[vertex] == 0) {
        const uint32_t added = span_list_grow(list);
        list->spans.items[added] = leg->span;
        list->owners.items[added] =
            (span_owner){.slot = NO_SLOT, .from = vertex, .flags = OWNER_IS_QUEUE};
        self->queue_after[vertex] = added + 1;
    }
    const uint32_t at = self->queue_after[vertex] - 1;
    const route *vehicle = fleet_route(self->owner->fleet, slot);
    queue_join(self->queue_nodes.items, &list->owners.items[at].slot, slot, vehicle->number,
               (queue_offer){vehicle->tags, leg->span.open.closes, leg->span.open.seats,
                             lanes_in_use(vehicle->capacity)});
    fit_span_to_queue(self, list, at);
}

static void withdraw(labels_index *self, uint32_t slot, placement *place)
{
    if (place->list == IN_QUEUE)
        leave_queue(self, slot, place->position);
    else if (place->list != NOWHERE)
        remove_span(self, &self->lists.items[place->list], place->position);
    place->list = NOWHERE;
}

/* NOWHERE if memory runs out. */
static uint32_t list_for(labels_index *self, const indexed_leg *leg)
{
    const leg_span *common = &leg->span.leg;
    switch (leg->family) {
    case SPAN_TOUR_LEG:
        return shelves_list_for(self, &self->tour_legs, common->departure, leg->closes,
                                common->from);
    case SPAN_GAP:
        return shelves_list_for(self, &self->gaps, common->departure, leg->closes, common->from);
    case SPAN_MOVE:
        return MOVES;
    case SPAN_ROAMING_LEG:
        return ROAMING_LEGS;
    case SPAN_ROAMING_GAP:
        return ROAMING_GAPS;
    default:
        return FIRST_REGION + (uint32_t)common->from / REGION_BYTES;
    }
}

/* Replaces what was at a placement. A span that stays in its list is overwritten. */
static bool enter(labels_index *self, const indexed_leg *leg, placement *place)
{
    if (leg->family == SPAN_NONE) {
        withdraw(self, leg->owner.slot, place);
        return true;
    }
    const uint32_t number = list_for(self, leg);
    if (number == NOWHERE || !span_list_reserve(&self->lists.items[number], self->owner->memory))
        return false;
    span_list *list = &self->lists.items[number];
    if (leg->family == SPAN_QUEUED || leg->family == SPAN_OPEN)
        self->first_free = MIN(self->first_free, leg->span.open.departure);
    if (leg->family == SPAN_QUEUED) {
        withdraw(self, leg->owner.slot, place);
        join_queue(self, leg);
        *place = (placement){IN_QUEUE, leg->owner.from};
        return true;
    }
    if (place->list != number) {
        withdraw(self, leg->owner.slot, place);
        *place = (placement){number, span_list_grow(list)};
    }
    list->spans.items[place->position] = leg->span;
    list->owners.items[place->position] = leg->owner;
    list->top_speed = MAX(list->top_speed, leg->owner.top_speed);
    if (number == MOVES)
        moves_enter(self, leg->owner.slot, place->position);
    return true;
}

/* Once for as many updates as there are vehicles, and only where bookings can make it late. */
static void renew_first_free(labels_index *self)
{
    if (self->gaps.count == 0 || ++self->updates_since_first_free < self->vehicles.count)
        return;
    self->updates_since_first_free = 0;
    self->first_free = FAR_FUTURE;
    for (uint32_t region = 0; region < self->regions; region++) {
        const span_list *list = &self->lists.items[FIRST_REGION + region];
        for (size_t k = 0; k < list->spans.count; k++)
            self->first_free = MIN(self->first_free, list->spans.items[k].open.departure);
    }
}

bool labels_index_update(void *index, uint32_t slot)
{
    labels_index *self = index;
    const karri_allocator *memory = self->owner->memory;
    const route *vehicle = fleet_route(self->owner->fleet, slot);
    const size_t count = vehicle->closed ? 0 : vehicle->stops.count;
    if (!ARRAY_EXTEND(memory, self->vehicles, slot + 1) ||
        !ARRAY_EXTEND(memory, self->queue_nodes, slot + 1) ||
        (vehicle->moving && !ARRAY_EXTEND(memory, self->move_cursors, slot + 1)) ||
        !reserve_placements(&self->vehicles.items[slot], memory, count))
        return false;
    renew_first_free(self);
    placements *legs = &self->vehicles.items[slot];
    const size_t indexed = legs->count;
    for (; legs->count > count; legs->count--)
        withdraw(self, slot, placement_of(legs, legs->count - 1));
    if (self->gaps.count > 0)
        shelves_tidy(self, indexed - legs->count);
    /* From the back, since a span depends only on the stops from its own on. */
    uint32_t tour_end = 0;
    for (size_t after = MIN(vehicle->indexed_tail, legs->count); after < count; after++) {
        const uint32_t k = (uint32_t)(count - 1 - after);
        if (after == legs->count)
            *placement_of(legs, legs->count++) = (placement){.list = NOWHERE};
        tour_end = tour_end_after(vehicle, k, tour_end);
        const indexed_leg leg = describe_leg(self, slot, k, tour_end);
        if (!enter(self, &leg, placement_of(legs, after)))
            return false;
    }
    return true;
}

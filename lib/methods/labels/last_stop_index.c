#include "lib/methods/labels/last_stop_index.h"

bool last_stop_index_init(last_stop_index *self, const search *owner)
{
    const uint32_t regions = owner->ch->cells.cell_count / REGION_BYTES;
    *self = (last_stop_index){0};
    self->regions = memory_zeroed(owner->memory, regions, sizeof *self->regions);
    self->region_count = self->regions ? regions : 0;
    self->head_after =
        memory_zeroed(owner->memory, owner->ch->network->node_count, sizeof *self->head_after);
    return self->regions && self->head_after;
}

void last_stop_index_free(last_stop_index *self, const karri_allocator *memory)
{
    for (uint32_t region = 0; region < self->region_count; region++)
        span_list_free(&self->regions[region], memory);
    memory_release(memory, self->regions);
    memory_release(memory, self->head_after);
    memory_release(memory, self->vehicles.items);
}

static span_list *list_at(const last_stop_index *self, const search *owner, uint32_t vertex)
{
    return &self->regions[owner->ch->cells.cell[vertex] / REGION_BYTES];
}

static void pass_span(last_stop_index *self, const search *owner, uint32_t from, uint32_t to)
{
    indexed_last_stop *old = &self->vehicles.items[from], *heir = &self->vehicles.items[to];
    old->has_span = false;
    heir->has_span = true;
    heir->position = old->position;
    list_at(self, owner, old->vertex)->owners.items[old->position].slot = to;
    self->head_after[old->vertex] = to + 1;
}

static void leave(last_stop_index *self, const search *owner, uint32_t slot)
{
    indexed_last_stop *all = self->vehicles.items, *entry = &all[slot];
    if (entry->in_queue) {
        all[entry->previous].next = entry->next;
        all[entry->next].previous = entry->previous;
        if (entry->next == slot)
            self->head_after[entry->vertex] = 0;
        else if (entry->has_span)
            pass_span(self, owner, slot, entry->next);
    }
    if (entry->has_span) {
        const span_owner moved =
            span_list_remove(list_at(self, owner, entry->vertex), entry->position);
        all[moved.slot].position = entry->position;
    }
    entry->has_span = entry->in_queue = false;
}

/* Returns whether the vehicle is alone there. Vehicles mostly come in order, so the walk from the
 * tail is short. */
static bool join_queue(last_stop_index *self, const search *owner, uint32_t slot)
{
    indexed_last_stop *all = self->vehicles.items, *entry = &all[slot];
    const uint32_t head = self->head_after[entry->vertex] - 1;
    entry->in_queue = true;
    if (head == NO_SLOT) {
        entry->previous = entry->next = slot;
        self->head_after[entry->vertex] = slot + 1;
        return true;
    }
    entry->previous = all[head].previous;
    if (entry->number < all[head].number)
        pass_span(self, owner, head, slot);
    else
        while (all[entry->previous].number > entry->number)
            entry->previous = all[entry->previous].previous;
    entry->next = all[entry->previous].next;
    all[entry->previous].next = all[entry->next].previous = slot;
    return false;
}

static span span_of(const search *owner, karri_time epoch, const route *vehicle, bool idle)
{
    const stop *last = &vehicle->stops.items[last_stop(vehicle)];
    return (span){.from = owner->ch->cells.cell[last->vertex],
                  .to = vehicle->capacity,
                  .departure = idle ? 0 : since_epoch(epoch, last->departure),
                  .leeway = (int32_t)clamp(vehicle->end - epoch, -1, INT32_MAX),
                  .grace = is_joinable(vehicle, last_stop(vehicle))};
}

/* A queue's span never narrows. An end that was counted from an earlier epoch is only too late. */
static void widen_queue_span(last_stop_index *self, span_list *list, uint32_t vertex, span joined)
{
    span *shared = &list->spans.items[self->vehicles.items[self->head_after[vertex] - 1].position];
    shared->to = MAX(shared->to, joined.to);
    shared->leeway = MAX(shared->leeway, joined.leeway);
}

bool last_stop_index_update(last_stop_index *self, const search *owner, karri_time epoch,
                            uint32_t slot)
{
    if (!ARRAY_EXTEND(owner->memory, self->vehicles, slot + 1))
        return false;
    const route *vehicle = route_at(owner, slot);
    if (vehicle->closed) {
        leave(self, owner, slot);
        return true;
    }
    const stop *last = &vehicle->stops.items[last_stop(vehicle)];
    const bool idle = is_at_rest(vehicle) && last->departure <= owner->fleet->now;
    const span item = span_of(owner, epoch, vehicle, idle);
    span_list *list = list_at(self, owner, last->vertex);
    indexed_last_stop *entry = &self->vehicles.items[slot];
    if (!idle && entry->has_span && !entry->in_queue && entry->vertex == last->vertex) {
        list->spans.items[entry->position] = item;
        return true;
    }
    if (!span_list_reserve(list, owner->memory, 1))
        return false;
    leave(self, owner, slot);
    entry->vertex = last->vertex;
    entry->number = vehicle->number;
    if (!idle || join_queue(self, owner, slot)) {
        entry->position = span_list_grow(list);
        list->spans.items[entry->position] = item;
        list->owners.items[entry->position] = (span_owner){.slot = slot, .from = last->vertex};
        entry->has_span = true;
    } else {
        widen_queue_span(self, list, last->vertex, item);
    }
    return true;
}

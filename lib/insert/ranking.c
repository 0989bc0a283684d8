#include "lib/insert/ranking.h"

#include "ch/base/sort.h"

/* The model's order, for options on different vehicles. */
static bool comes_before(const option *a, const option *b)
{
    if (a->cost != b->cost)
        return a->cost < b->cost;
    return a->walk != b->walk ? a->walk < b->walk : a->number < b->number;
}
DEFINE_SORT(sort_options, option, comes_before)

static void keep_wanted(ranking *self)
{
    option *items = self->options.items;
    sort_options(items, self->options.count);
    while (self->options.count > self->wanted)
        id_map_remove(&self->place_of_slot, items[--self->options.count].slot);
    for (uint32_t k = 0; k < self->options.count; k++)
        id_map_add(&self->place_of_slot, items[k].slot, k);
    self->has_enough = self->options.count == self->wanted;
    if (self->has_enough)
        self->last_wanted = items[self->wanted - 1];
}

/* Sorting only once half as many again have come keeps the work for each option logarithmic. */
static bool note_option(ranking *self, const karri_allocator *memory, const option *found)
{
    const uint32_t place = id_map_find(&self->place_of_slot, found->slot);
    if (place != NO_SLOT) {
        self->options.items[place] = *found;
        return true;
    }
    if (!id_map_reserve(&self->place_of_slot, memory, 1) ||
        !ARRAY_PUSH(memory, self->options, *found))
        return false;
    const size_t count = self->options.count;
    id_map_add(&self->place_of_slot, found->slot, (uint32_t)count - 1);
    if (count >= self->wanted && (!self->has_enough || count - self->wanted > self->wanted / 2))
        keep_wanted(self);
    return true;
}

option ranking_enter(search *worker, uint32_t slot)
{
    const ranking *self = worker->ranking;
    const option outer = worker->best;
    const uint32_t place = id_map_find(&self->place_of_slot, slot);
    if (place != NO_SLOT && search_prefers(worker, &self->options.items[place]))
        worker->best = self->options.items[place];
    return outer;
}

void ranking_leave(search *worker, uint32_t slot, const option *outer)
{
    ranking *self = worker->ranking;
    if (worker->best.slot == slot && !note_option(self, worker->memory, &worker->best))
        worker->out_of_memory = true;
    worker->best = *outer;
    if (self->has_enough && comes_before(&self->last_wanted, outer))
        worker->best = self->last_wanted;
}

bool ranking_finish(search *worker)
{
    if (search_has_option(worker) && !search_has_ride(worker) &&
        !note_option(worker->ranking, worker->memory, &worker->best))
        return false;
    keep_wanted(worker->ranking);
    return true;
}

void ranking_free(ranking *self, const karri_allocator *memory)
{
    memory_release(memory, self->options.items);
    id_map_free(&self->place_of_slot, memory);
}

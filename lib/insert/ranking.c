#include "lib/insert/ranking.h"

#include "ch/base/sort.h"

/* The model's order, for options on different vehicles. */
static bool comes_before(const candidate *a, const candidate *b)
{
    if (a->cost != b->cost)
        return a->cost < b->cost;
    return a->walk != b->walk ? a->walk < b->walk : a->number < b->number;
}
DEFINE_SORT(sort_candidates, candidate, comes_before)

static void keep_wanted(ranking *self)
{
    candidate *items = self->candidates.items;
    sort_candidates(items, self->candidates.count);
    while (self->candidates.count > self->wanted)
        id_map_remove(&self->place_of_slot, items[--self->candidates.count].slot);
    for (uint32_t k = 0; k < self->candidates.count; k++)
        id_map_add(&self->place_of_slot, items[k].slot, k);
    self->has_enough = self->candidates.count == self->wanted;
    if (self->has_enough)
        self->last_wanted = items[self->wanted - 1];
}

/* Sorting only once half as many again have come keeps the work for each option logarithmic. */
static bool note_candidate(ranking *self, const karri_allocator *memory, const candidate *found)
{
    const uint32_t place = id_map_find(&self->place_of_slot, found->slot);
    if (place != NO_SLOT) {
        self->candidates.items[place] = *found;
        return true;
    }
    if (!id_map_reserve(&self->place_of_slot, memory, 1) ||
        !ARRAY_PUSH(memory, self->candidates, *found))
        return false;
    const size_t count = self->candidates.count;
    id_map_add(&self->place_of_slot, found->slot, (uint32_t)count - 1);
    if (count >= self->wanted && (!self->has_enough || count - self->wanted > self->wanted / 2))
        keep_wanted(self);
    return true;
}

candidate ranking_enter(search *worker, uint32_t slot)
{
    const ranking *self = worker->ranking;
    const candidate outer = worker->best;
    const uint32_t place = id_map_find(&self->place_of_slot, slot);
    if (place != NO_SLOT && search_prefers(worker, &self->candidates.items[place]))
        worker->best = self->candidates.items[place];
    return outer;
}

void ranking_leave(search *worker, uint32_t slot, const candidate *outer)
{
    ranking *self = worker->ranking;
    if (worker->best.slot == slot && !note_candidate(self, worker->memory, &worker->best))
        worker->out_of_memory = true;
    worker->best = *outer;
    if (self->has_enough && comes_before(&self->last_wanted, outer))
        worker->best = self->last_wanted;
}

bool ranking_finish(search *worker)
{
    if (search_has_option(worker) && !search_has_ride(worker) &&
        !note_candidate(worker->ranking, worker->memory, &worker->best))
        return false;
    keep_wanted(worker->ranking);
    return true;
}

void ranking_free(ranking *self, const karri_allocator *memory)
{
    memory_release(memory, self->candidates.items);
    id_map_free(&self->place_of_slot, memory);
}

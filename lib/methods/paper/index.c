#include "lib/methods/paper/index.h"

search_settings paper_choices(search_settings given)
{
    if (given.is_baseline) {
        given.pals = given.dals = KARRI_SEARCH_DIJKSTRA;
        given.buckets = KARRI_BUCKETS_UNSORTED;
        given.elliptic_bundle = given.pd_bundle = given.pals_bundle = given.dals_bundle = 1;
    }
    /* Individual searches share their upward search with the other phases, so they only scan. */
    given.pals = given.pals == KARRI_AUTO ? KARRI_SEARCH_INDIVIDUAL : given.pals;
    given.dals = given.dals == KARRI_AUTO ? KARRI_SEARCH_INDIVIDUAL : given.dals;
    return given;
}

int phases_using(const search_settings *choices, uint32_t strategy)
{
    return (choices->pals == strategy) + (choices->dals == strategy);
}

void *paper_index_new(fleet_index *owner)
{
    paper_index *self = memory_allocate(owner->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (paper_index){.owner = owner};
    const search_settings choices = paper_choices(owner->settings);
    const bool sorted = choices.buckets != KARRI_BUCKETS_UNSORTED;
    bool ready =
        climber_init(&self->climber, owner->memory, &owner->ch->modes[KARRI_DRIVE], &owner->upkeep);
    ready &= leg_buckets_init(&self->legs, owner, sorted);
    ready &= last_stop_buckets_init(&self->last_stops, owner, sorted,
                                    phases_using(&choices, KARRI_SEARCH_DIJKSTRA) < 2);
    if (ready && (choices.is_baseline || climber_keep_core(&self->climber, owner->memory)))
        return self;
    paper_index_free(self);
    return NULL;
}

void paper_index_free(void *index)
{
    paper_index *self = index;
    const karri_allocator *memory = self->owner->memory;
    climber_free(&self->climber, memory);
    leg_buckets_free(&self->legs);
    last_stop_buckets_free(&self->last_stops);
    memory_release(memory, self->moves.items);
    memory_release(memory, self->move_after.items);
    memory_release(memory, self);
}

static void note_move(paper_index *self, uint32_t slot)
{
    const karri_fleet *fleet = self->owner->fleet;
    const route *vehicle = fleet_route(fleet, slot);
    uint32_t *after = &self->move_after.items[slot];
    if (vehicle->moving && !vehicle->closed) {
        *after = *after > 0 ? *after : (uint32_t)++self->moves.count;
        self->moves.items[*after - 1] =
            (entered_move){leg_start(vehicle, 0, fleet->now).time, slot};
    } else if (*after > 0) {
        const entered_move last = self->moves.items[--self->moves.count];
        self->moves.items[*after - 1] = last;
        self->move_after.items[last.slot] = *after;
        *after = 0;
    }
}

bool paper_index_update(void *index, uint32_t slot)
{
    paper_index *self = index;
    const karri_allocator *memory = self->owner->memory;
    if (!ARRAY_EXTEND(memory, self->move_after, (size_t)slot + 1) ||
        !ARRAY_RESERVE(memory, self->moves, self->moves.count + 1) ||
        !last_stop_buckets_update(&self->last_stops, &self->climber, slot) ||
        !leg_buckets_update(&self->legs, &self->climber, slot))
        return false;
    note_move(self, slot);
    return true;
}

bool paper_index_follow_clock(void *index)
{
    paper_index *self = index;
    for (size_t k = 0; k < self->moves.count; k++)
        if (self->moves.items[k].holds_until < self->owner->fleet->now &&
            !paper_index_update(self, self->moves.items[k].slot))
            return false;
    return true;
}

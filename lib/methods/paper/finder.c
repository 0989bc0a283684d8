#include "lib/methods/paper/finder.h"

static bool update(finder *calls, uint32_t slot)
{
    paper_finder *self = (paper_finder *)calls;
    return last_stop_buckets_update(&self->last_stops, &self->spaces.climber, slot) &&
           leg_buckets_update(&self->legs, &self->spaces.climber, slot);
}

static bool measure(finder *calls)
{
    paper_finder *self = (paper_finder *)calls;
    const search *owner = self->owner;
    point_spaces_begin(&self->spaces);
    for (int row = 0; row < HANDED_ROWS; row++)
        if (!ARRAY_RESERVE(owner->memory, self->handed[row],
                           MAX(owner->pickups.lanes, owner->dropoffs.lanes)))
            return false;
    return find_pd_distances(self);
}

static bool find(finder *calls)
{
    paper_finder *self = (paper_finder *)calls;
    self->knows_last_stops = false;
    /* KaRRi's pickup after last stop is cheap, and its best cost prunes the legs. */
    const bool last_stops_first = self->choices.method == KARRI_METHOD_KARRI;
    if ((last_stops_first && !find_pickups_after_last_stop(self)) || !search_ellipses(self))
        return false;
    try_ordinary(self);
    return (last_stops_first || find_pickups_after_last_stop(self)) &&
           find_dropoffs_after_last_stop(self);
}

static const int32_t *leg_row(finder *calls, row_kind kind, uint32_t slot, uint32_t k)
{
    paper_finder *self = (paper_finder *)calls;
    if (k < last_stop(route_at(self->owner, slot)))
        return elliptic_row(self, kind, slot, k);
    return self->knows_last_stops ? row_of_owner(&self->from_last_stops, slot) : NULL;
}

/* Only a leg's vehicle is ever located, so the pickups' spaces have been searched. */
static const int32_t *pickups_from(finder *calls, uint32_t vertex)
{
    paper_finder *self = (paper_finder *)calls;
    int32_t *row = self->handed[FROM_VEHICLE].items;
    point_spaces_meet_hubs(&self->spaces, climb(&self->spaces.climber, FORWARD, vertex),
                           &self->spaces.lists[TO_PICKUPS], row, self->owner->pickups.lanes);
    return row;
}

static const int32_t *dropoffs_from(finder *calls, uint32_t pickup)
{
    return pd_row((paper_finder *)calls, pickup);
}

static void release(finder *calls)
{
    paper_finder *self = (paper_finder *)calls;
    const karri_allocator *memory = self->owner->memory;
    leg_buckets_free(&self->legs);
    last_stop_buckets_free(&self->last_stops);
    ch_query_free(self->pair_query, memory);
    heap_free(&self->dijkstra_queue, memory);
    collective_free(&self->collective, memory);
    point_spaces_free(&self->spaces);
    memory_release(memory, self->pd_rows.items);
    row_table_free(&self->at_pickups);
    row_table_free(&self->at_dropoffs);
    memory_release(memory, self->pickup_legs.items);
    row_table_free(&self->from_last_stops);
    for (int row = 0; row < HANDED_ROWS; row++)
        memory_release(memory, self->handed[row].items);
    memory_release(memory, self);
}

static karri_options choices_of(karri_options options)
{
    if (options.method == KARRI_METHOD_LOUD) {
        options.pals = options.dals = KARRI_SEARCH_DIJKSTRA;
        options.buckets = KARRI_BUCKETS_UNSORTED;
        options.elliptic_bundle = options.pd_bundle = options.pals_bundle = options.dals_bundle = 1;
    }
    /* Individual searches share their upward search with the other phases, so they only scan. */
    options.pals = options.pals == KARRI_AUTO ? KARRI_SEARCH_INDIVIDUAL : options.pals;
    options.dals = options.dals == KARRI_AUTO ? KARRI_SEARCH_INDIVIDUAL : options.dals;
    return options;
}

static int phases_using(const karri_options *choices, uint32_t strategy)
{
    return (choices->pals == strategy) + (choices->dals == strategy);
}

finder *paper_finder_new(search *owner)
{
    const karri_allocator *memory = owner->memory;
    const hierarchy *ch = &owner->ch->modes[KARRI_DRIVE];
    paper_finder *self = memory_allocate(memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (paper_finder){
        .calls = {update, measure, find, leg_row, pickups_from, dropoffs_from, release},
        .owner = owner,
        .choices = choices_of(owner->options)};
    const bool sorted = self->choices.buckets != KARRI_BUCKETS_UNSORTED;
    const int dijkstras = phases_using(&self->choices, KARRI_SEARCH_DIJKSTRA);
    bool ready = point_spaces_init(&self->spaces, owner);
    ready &= leg_buckets_init(&self->legs, owner, sorted);
    ready &= last_stop_buckets_init(&self->last_stops, owner, sorted, dijkstras < 2);
    if (dijkstras > 0)
        ready &= heap_init(&self->dijkstra_queue, memory, ch->vertex_count);
    if (phases_using(&self->choices, KARRI_SEARCH_COLLECTIVE) > 0)
        ready &= collective_init(&self->collective, owner);
    if (self->choices.method == KARRI_METHOD_LOUD)
        ready &= (self->pair_query = ch_query_new(memory, ch, NULL)) != NULL;
    else if (ready)
        ready = climber_keep_core(&self->spaces.climber, memory);
    if (!ready) {
        release(&self->calls);
        return NULL;
    }
    return &self->calls;
}

#include "lib/methods/paper/finder.h"

#include "lib/methods/paper/method.h"

static bool measure(void *finder)
{
    paper_finder *self = finder;
    const search *owner = self->owner;
    point_spaces_begin(&self->spaces);
    for (int row = 0; row < HANDED_ROWS; row++)
        if (!ARRAY_RESERVE(owner->memory, self->handed[row],
                           MAX(owner->request.pickups.lanes, owner->request.dropoffs.lanes)))
            return false;
    return find_pd_distances(self);
}

static bool make_room_for_scans(paper_finder *self)
{
    const paper_index *index = self->index;
    const size_t of_legs =
        MAX(index->legs.sides[FORWARD].longest, index->legs.sides[BACKWARD].longest);
    const size_t longest = MAX(of_legs, index->last_stops.entries.longest);
    return ARRAY_RESERVE(self->owner->memory, self->reader.picked, longest + 1);
}

static bool find(void *finder)
{
    paper_finder *self = finder;
    self->index = self->owner->index->of_method;
    self->knows_last_stops = false;
    /* KaRRi's pickup after last stop is cheap, and its best cost prunes the legs. */
    const bool last_stops_first = !self->choices.is_baseline;
    if (!make_room_for_scans(self) || (last_stops_first && !find_pickups_after_last_stop(self)) ||
        !search_ellipses(self))
        return false;
    try_ordinary(self);
    return (last_stops_first || find_pickups_after_last_stop(self)) &&
           find_dropoffs_after_last_stop(self);
}

static const int32_t *leg_row(void *finder, row_kind kind, uint32_t slot, uint32_t k)
{
    paper_finder *self = finder;
    if (k < last_stop(route_at(self->owner, slot)))
        return elliptic_row(self, kind, slot, k);
    return self->knows_last_stops ? row_of_owner(&self->from_last_stops, slot) : NULL;
}

/* Any search from the points will do, whatever the size of its bundles. */
static const int32_t *exact_row(void *finder, row_kind kind, uint32_t vertex, int32_t limit)
{
    (void)limit;
    paper_finder *self = finder;
    const point_set *points = meeting_points_of(self->owner, kind);
    const uint32_t searched = self->spaces.lists[kind].width;
    const space_list *list = point_spaces_search(
        &self->spaces, kind,
        searched > 0 ? searched : bundle_width(self->choices.elliptic_bundle, points));
    if (!list)
        return NULL;
    int32_t *row = self->handed[FIRST_EXACT_ROW + kind].items;
    point_spaces_meet_hubs(&self->spaces,
                           climb(&self->spaces.climber, opposite(search_direction(kind)), vertex),
                           list, row, points->lanes);
    return row;
}

static const int32_t *dropoffs_from(void *finder, uint32_t pickup)
{
    return pd_row(finder, pickup);
}

static void finder_free(void *finder)
{
    paper_finder *self = finder;
    const karri_allocator *memory = self->owner->memory;
    ch_query_free(self->pair_query, memory);
    heap_free(&self->dijkstra_queue, memory);
    collective_free(&self->collective, memory);
    point_spaces_free(&self->spaces);
    memory_release(memory, self->reader.picked.items);
    memory_release(memory, self->pd_rows.items);
    row_table_free(&self->at_pickups);
    row_table_free(&self->at_dropoffs);
    memory_release(memory, self->pickup_legs.items);
    row_table_free(&self->from_last_stops);
    for (int row = 0; row < HANDED_ROWS; row++)
        memory_release(memory, self->handed[row].items);
    memory_release(memory, self);
}

static void *finder_new(search *owner)
{
    const karri_allocator *memory = owner->memory;
    const hierarchy *ch = &owner->ch->modes[KARRI_DRIVE];
    paper_finder *self = memory_allocate(memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (paper_finder){
        .owner = owner, .choices = paper_choices(owner->index->settings), .reader.owner = owner};
    bool ready = point_spaces_init(&self->spaces, owner);
    if (phases_using(&self->choices, KARRI_SEARCH_DIJKSTRA) > 0)
        ready &= heap_init(&self->dijkstra_queue, memory, ch->vertex_count);
    if (phases_using(&self->choices, KARRI_SEARCH_COLLECTIVE) > 0)
        ready &= collective_init(&self->collective, owner);
    if (self->choices.is_baseline)
        ready &= (self->pair_query = ch_query_new(memory, ch, NULL)) != NULL;
    else if (ready)
        ready = climber_keep_core(&self->spaces.climber, memory);
    if (ready)
        return self;
    finder_free(self);
    return NULL;
}

const method paper_method = {.index_new = paper_index_new,
                             .index_free = paper_index_free,
                             .index_update = paper_index_update,
                             .index_follow_clock = paper_index_follow_clock,
                             .finder_new = finder_new,
                             .finder_free = finder_free,
                             .measure = measure,
                             .find = find,
                             .row = exact_row,
                             .dropoffs_from = dropoffs_from,
                             .leg_row = leg_row};

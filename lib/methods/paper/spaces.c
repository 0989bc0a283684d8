#include "lib/methods/paper/spaces.h"

#include <string.h>

bool point_spaces_init(point_spaces *self, search *owner)
{
    const hierarchy *ch = &owner->ch->modes[KARRI_DRIVE];
    *self = (point_spaces){.owner = owner, .single = bundle_kernels_scalar()};
    self->place_after = memory_zeroed(owner->memory, ch->vertex_count, sizeof *self->place_after);
    uint32_t most_arcs = 0;
    for (direction way = FORWARD; way <= BACKWARD; way++)
        for (uint32_t rank = 0; rank < ch->vertex_count; rank++)
            most_arcs =
                MAX(most_arcs, ch->upward[way].first[rank + 1] - ch->upward[way].first[rank]);
    return climber_init(&self->climber, owner->memory, ch, owner->profile) && self->place_after &&
           ARRAY_RESERVE(owner->memory, self->arcs, most_arcs);
}

void point_spaces_free(point_spaces *self)
{
    const karri_allocator *memory = self->owner->memory;
    climber_free(&self->climber, memory);
    for (int kind = 0; kind < ROW_KINDS; kind++) {
        memory_release(memory, self->lists[kind].spaces.items);
        memory_release(memory, self->lists[kind].hubs.items);
        memory_release(memory, self->lists[kind].values.items);
    }
    row_table_free(&self->rows);
    memory_release(memory, self->arcs.items);
    memory_release(memory, self->settled.items);
    memory_release(memory, self->place_after);
    memory_release(memory, self->pairs.items);
}

void point_spaces_begin(point_spaces *self)
{
    for (int kind = 0; kind < ROW_KINDS; kind++)
        self->lists[kind].width = 0;
}

static bool admit(point_spaces *self, uint32_t rank)
{
    if (self->rows.row_of.items[rank] != 0)
        return true;
    rank_queue_add(&self->climber.queue, rank);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        const graph *upward = &self->climber.ch->upward[way];
        PREFETCH(&upward->arcs[upward->first[rank]]);
    }
    return row_table_add(&self->rows, rank);
}

static bool relax_arcs(point_spaces *self, const graph *upward, uint32_t rank, uint32_t lanes)
{
    const arc *arcs = &upward->arcs[upward->first[rank]];
    const uint32_t count = upward->first[rank + 1] - upward->first[rank];
    for (uint32_t k = 0; k < count; k++) {
        if (!admit(self, arcs[k].head))
            return false;
        self->arcs.items[k] = (label_entry){self->rows.row_of.items[arcs[k].head], arcs[k].length};
    }
    const strided_rows rows = row_table_lanes(&self->rows, 0, lanes);
    self->owner->kernels.bundles.spread(&rows, self->arcs.items, count,
                                        row_of_owner(&self->rows, rank));
    profile_work(self->owner->profile)->edges_relaxed += count;
    return true;
}

/* As in climb.c: a rank is a hub only for the lanes that no path from above reaches as soon.
 * Returns the least of those, or UNREACHED. */
static int32_t least_standing(point_spaces *self, const graph *downward, uint32_t rank,
                              uint32_t lanes)
{
    const uint32_t *row_of = self->rows.row_of.items;
    label_entry *known = self->arcs.items;
    uint32_t count = 0;
    for (uint32_t k = downward->first[rank], end = downward->first[rank + 1]; k < end; k++) {
        const label_entry above = {row_of[downward->arcs[k].head], downward->arcs[k].length};
        known[count] = above;
        count += above.hub != 0;
    }
    const strided_rows rows = row_table_lanes(&self->rows, 0, lanes);
    return self->owner->kernels.bundles.undercut(row_of_owner(&self->rows, rank), &rows, known,
                                                 count);
}

/* Lists the bundle's hubs in `settled`. */
static bool ascend(point_spaces *self, row_kind kind, bundle points)
{
    const karri_allocator *memory = self->owner->memory;
    const hierarchy *ch = self->climber.ch;
    const direction way = search_direction(kind);
    const waypoint *sources = &meeting_points_of(self->owner, kind)->points.items[points.first];
    if (!row_table_reset(&self->rows, memory, ch->vertex_count, points.lanes))
        return false;
    for (uint32_t lane = 0; lane < points.count; lane++) {
        const uint32_t rank = ch->rank[sources[lane].vertex];
        if (!admit(self, rank))
            return false;
        row_of_owner(&self->rows, rank)[lane] = 0;
    }
    self->settled.count = 0;
    for (uint32_t rank; (rank = rank_queue_take(&self->climber.queue)) != NO_VERTEX;) {
        const label_entry hub = {
            rank, least_standing(self, &ch->upward[opposite(way)], rank, points.lanes)};
        if (hub.distance < UNREACHED && (!ARRAY_PUSH(memory, self->settled, hub) ||
                                         !relax_arcs(self, &ch->upward[way], rank, points.lanes)))
            return false;
    }
    return true;
}

static bool open_space(point_spaces *self, space_list *list, bundle points, uint32_t hubs)
{
    const karri_allocator *memory = self->owner->memory;
    return ARRAY_RESERVE(memory, list->hubs, list->hubs.count + hubs) &&
           ARRAY_RESERVE(memory, list->values, list->values.count + (size_t)hubs * points.lanes) &&
           ARRAY_RESERVE(memory, self->pairs, hubs) &&
           ARRAY_PUSH(memory, list->spaces,
                      (space){points, hubs, list->hubs.count, list->values.count});
}

static bool search_single(point_spaces *self, row_kind kind, bundle single)
{
    space_list *list = &self->lists[kind];
    const uint32_t vertex = meeting_points_of(self->owner, kind)->points.items[single.first].vertex;
    const label found = climb(&self->climber, search_direction(kind), vertex);
    if (!open_space(self, list, single, found.count))
        return false;
    for (uint32_t k = 0; k < found.count; k++) {
        list->hubs.items[list->hubs.count++] = found.entries[k];
        list->values.items[list->values.count++] = found.entries[k].distance;
    }
    return true;
}

static bool search_bundle(point_spaces *self, row_kind kind, bundle points)
{
    space_list *list = &self->lists[kind];
    if (!ascend(self, kind, points)) {
        rank_queue_clear(&self->climber.queue);
        return false;
    }
    if (!open_space(self, list, points, (uint32_t)self->settled.count))
        return false;
    for (size_t k = 0; k < self->settled.count; k++) {
        const label_entry each = self->settled.items[k];
        list->hubs.items[list->hubs.count++] = each;
        memcpy(&list->values.items[list->values.count], row_of_owner(&self->rows, each.hub),
               points.lanes * sizeof(int32_t));
        list->values.count += points.lanes;
    }
    return true;
}

const space_list *point_spaces_search(point_spaces *self, row_kind kind, uint32_t width)
{
    space_list *list = &self->lists[kind];
    if (list->width == width)
        return list;
    list->width = 0;
    list->spaces.count = list->hubs.count = list->values.count = 0;
    const point_set *points = meeting_points_of(self->owner, kind);
    for (uint32_t first = 0; first < points->count; first += width)
        if (!(width == 1 ? search_single : search_bundle)(self, kind,
                                                          bundle_at(points, first, width)))
            return NULL;
    list->width = width;
    return list;
}

/* A search space with its rows. With one lane, each hub's distance is its row. */
typedef struct source_rows {
    label hubs;
    bundle points;
    const int32_t *values;
} source_rows;

static uint32_t pair_up(point_spaces *self, const source_rows *source, const space_list *targets,
                        const space *target)
{
    uint32_t count = 0;
    for (uint32_t k = 0; k < target->hub_count; k++) {
        const uint32_t after = self->place_after[space_hub(targets, target, k).hub];
        if (after == 0)
            continue;
        const int32_t *up = source->points.lanes == 1
                                ? &source->hubs.entries[after - 1].distance
                                : &source->values[(size_t)(after - 1) * source->points.lanes];
        self->pairs.items[count++] = (row_pair){up, space_row(targets, target, k)};
    }
    return count;
}

static void meet(point_spaces *self, const source_rows *source, const space_list *targets,
                 int32_t *out, uint32_t lanes)
{
    for (uint32_t k = 0; k < source->hubs.count; k++)
        self->place_after[source->hubs.entries[k].hub] = k + 1;
    size_t filled = 0;
    for (size_t t = 0; t < targets->spaces.count; t++) {
        const space *target = &targets->spaces.items[t];
        const uint32_t count = pair_up(self, source, targets, target);
        const strided_rows rows = {&out[target->points.first], lanes, target->points.lanes};
        kernels_for(self, rows.lanes)->meet(&rows, source->points.count, self->pairs.items, count);
        profile_work(self->owner->profile)->entries_scanned += count;
        filled += rows.lanes;
    }
    for (size_t row = 0; row < source->points.count; row++)
        for (size_t lane = filled; lane < lanes; lane++)
            out[row * lanes + lane] = UNREACHED;
    for (uint32_t k = 0; k < source->hubs.count; k++)
        self->place_after[source->hubs.entries[k].hub] = 0;
}

void point_spaces_meet(point_spaces *self, const space_list *sources, const space *source,
                       const space_list *targets, int32_t *out, uint32_t lanes)
{
    const label hubs = space_hubs(sources, source);
    meet(self, &(source_rows){hubs, source->points, space_row(sources, source, 0)}, targets, out,
         lanes);
}

void point_spaces_meet_hubs(point_spaces *self, label source, const space_list *targets,
                            int32_t *out, uint32_t lanes)
{
    meet(self, &(source_rows){source, {.count = 1, .lanes = 1}, NULL}, targets, out, lanes);
}

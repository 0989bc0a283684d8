#include "lib/policy/journey/hub_drives.h"

#include "ch/base/sort.h"

static bool hub_less(const hub_place *a, const hub_place *b)
{
    return a->cell != b->cell ? a->cell < b->cell : a->station < b->station;
}
DEFINE_SORT(sort_hubs, hub_place, hub_less)

static void list_hubs(hub_drives *self, const karri_timetable *timetable)
{
    for (uint32_t s = 0; s < timetable->stations.count; s++) {
        const uint32_t cell = cell_at(self, timetable->stations.items[s].vertex);
        if (timetable->stations.items[s].is_hub)
            self->hubs[self->count++] = (hub_place){s, cell, cell};
    }
    sort_hubs(self->hubs, self->count);
    for (uint32_t hub = 0; hub < self->count; hub++)
        self->hub_of[self->hubs[hub].station] = hub;
}

static bool make_table(hub_drives *self, const karri_allocator *memory)
{
    const cell_table *cells = self->cells;
    if (cells && self->count > cells->cell_count / 2) {
        self->table = cells->bounds;
        self->stride = cells->cell_count;
        return true;
    }
    self->stride = cells ? self->count : 1;
    self->table = self->own_table =
        memory_zeroed(memory, cells ? cells->cell_count : 1, self->stride);
    for (uint32_t cell = 0; cells && self->table && cell < cells->cell_count; cell++)
        for (uint32_t hub = 0; hub < self->count; hub++)
            self->own_table[cell * self->stride + hub] =
                cell_row(cells, cell)[self->hubs[hub].cell];
    for (uint32_t hub = 0; cells && hub < self->count; hub++)
        self->hubs[hub].column = hub;
    return self->table != NULL;
}

bool hub_drives_init(hub_drives *self, const karri_allocator *memory, const karri_ch *ch,
                     const karri_timetable *timetable)
{
    *self = (hub_drives){
        .cells = ch->has_labels ? &ch->cells : NULL,
        .shift = ch->has_labels ? ch->cells.shift : 0,
        .hubs = memory_allocate(memory, timetable->hub_count, sizeof *self->hubs),
        .hub_of = memory_allocate(memory, timetable->stations.count, sizeof *self->hub_of)};
    bool ready = self->hubs && self->hub_of;
    for (int row = 0; row < REQUEST_ROWS; row++) {
        self->rows[row] = memory_zeroed(memory, self->cells ? self->cells->cell_count : 1, 1);
        ready &= self->rows[row] != NULL;
    }
    if (ready)
        list_hubs(self, timetable);
    return ready && make_table(self, memory);
}

void hub_drives_free(hub_drives *self, const karri_allocator *memory)
{
    for (int row = 0; row < REQUEST_ROWS; row++)
        memory_release(memory, self->rows[row]);
    memory_release(memory, self->hubs);
    memory_release(memory, self->hub_of);
    memory_release(memory, self->own_table);
    memory_release(memory, self->merged.items);
    memory_release(memory, self->offsets.items);
}

/* Points come nearest first, so a cell's first has its least walk. A cell that is listed again
 * costs a row, and changes no bound. */
static offset_rows list_rows(hub_drives *self, const point_set *points)
{
    enum { LOOK_BACK = 16 };
    uint32_t count = 0;
    for (uint32_t lane = 0; lane < points->count; lane++) {
        const waypoint next = points->points.items[lane];
        const uint8_t *row = cell_row(self->cells, cell_at(self, next.vertex));
        bool is_new = true;
        for (uint32_t k = count - MIN(count, LOOK_BACK); k < count; k++)
            is_new &= self->merged.items[k] != row;
        self->merged.items[count] = row;
        const int32_t walk = length_taking(self->top_speed, next.distance);
        self->offsets.items[count] = (uint8_t)MIN(walk >> self->shift, UINT8_MAX);
        count += is_new;
    }
    return (offset_rows){self->merged.items, self->offsets.items, count};
}

static void merge(hub_drives *self, const search *asked, int row, offset_rows given)
{
    if (given.count > 0)
        asked->kernels.scans.merge_bounds(self->rows[row], &given, 0, self->cells->cell_count);
}

static void set_hours(hub_drives *self, const cost_terms *terms, karri_cost ceiling)
{
    const karri_time start = earliest_pickup(terms);
    const int32_t longest = longest_within(bound_by_trip, terms, ceiling);
    self->horizon = longest < UNREACHED ? start + longest : KARRI_NEVER;
    self->top_speed = top_speed_between(terms->traffic, start, start + longest);
    self->unit = unit_at(self, self->top_speed);
}

bool hub_drives_measure(hub_drives *self, const search *asked, karri_cost ceiling)
{
    const prepared_request *request = &asked->request;
    const size_t most = MAX(request->pickups.count, request->dropoffs.count);
    set_hours(self, &asked->terms, ceiling);
    if (!self->cells || self->count == 0)
        return true;
    if (!ARRAY_RESERVE(asked->memory, self->merged, most) ||
        !ARRAY_RESERVE(asked->memory, self->offsets, most))
        return false;
    merge(self, asked, FROM_ORIGIN, list_rows(self, &request->pickups));
    const offset_rows dropoffs = list_rows(self, &request->dropoffs);
    merge(self, asked, ONWARD_TO_DESTINATION, dropoffs);
    merge(self, asked, NEAR_DESTINATION, (offset_rows){dropoffs.rows, NULL, dropoffs.count});
    return true;
}

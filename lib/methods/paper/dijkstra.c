/* Dijkstra searches for last stops, backward on the road graph. A vertex's key is its least lane,
 * and it is settled again whenever any lane falls. */
#include "lib/methods/paper/last_stop_search.h"

/* As the kernel, which would cost a single search a call for each arc. */
static int32_t relax_one(int32_t *to, int32_t distance)
{
    if (distance >= *to)
        return UNREACHED;
    return *to = distance;
}

static bool relax_arcs(paper_finder *finder, uint32_t vertex, uint32_t lanes)
{
    const search *owner = finder->owner;
    const graph *roads = &owner->ch->network->graphs[KARRI_DRIVE][BACKWARD];
    row_table *rows = &finder->spaces.rows;
    for (uint32_t k = roads->first[vertex]; k < roads->first[vertex + 1]; k++) {
        const arc next = roads->arcs[k];
        if (!row_table_admit(rows, next.head))
            return false;
        int32_t *to = row_of_owner(rows, next.head);
        const int32_t *from = row_of_owner(rows, vertex);
        const int32_t key = lanes == 1 ? relax_one(to, *from + next.length)
                                       : owner->kernels.bundles.relax(to, from, next.length, lanes);
        if (key < UNREACHED)
            heap_set(&finder->dijkstra_queue, next.head, key);
    }
    profile_work(owner->profile)->edges_relaxed += roads->first[vertex + 1] - roads->first[vertex];
    return true;
}

static bool search_bundle(last_stop_search *self, bundle points)
{
    paper_finder *finder = self->finder;
    const hierarchy *ch = finder->spaces.climber.ch;
    const point_set *sources = meeting_points_of(finder->owner, self->kind);
    row_table *rows = &finder->spaces.rows;
    heap *queue = &finder->dijkstra_queue;
    heap_clear(queue);
    if (!row_table_reset(rows, finder->owner->memory, ch->vertex_count, points.lanes))
        return false;
    for (uint32_t lane = 0; lane < points.count; lane++) {
        const uint32_t vertex = sources->points.items[points.first + lane].vertex;
        if (!row_table_add(rows, vertex))
            return false;
        row_of_owner(rows, vertex)[lane] = 0;
        heap_set(queue, vertex, 0);
    }
    while (queue->count > 0 && heap_min_key(queue) <= self->limit) {
        const uint32_t vertex = heap_pop(queue);
        if (!scan_last_stops(self, ch->rank[vertex], 0, points, row_of_owner(rows, vertex)) ||
            !relax_arcs(finder, vertex, points.lanes))
            return false;
    }
    return true;
}

bool search_last_stops_by_dijkstra(last_stop_search *self)
{
    const point_set *points = meeting_points_of(self->finder->owner, self->kind);
    for (uint32_t first = 0; first < points->count; first += self->width)
        if (!search_bundle(self, bundle_at(points, first, self->width)))
            return false;
    return true;
}

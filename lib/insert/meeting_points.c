#include "lib/insert/meeting_points.h"

#include "ch/base/sort.h"
#include "lib/base/errors.h"

bool point_set_init(point_set *self, const karri_allocator *memory, uint32_t vertex_count)
{
    *self = (point_set){.lane_after = memory_zeroed(memory, vertex_count, sizeof(uint16_t))};
    return self->lane_after != NULL;
}

void point_set_free(point_set *self, const karri_allocator *memory)
{
    memory_release(memory, self->points.items);
    memory_release(memory, self->walks.items);
    memory_release(memory, self->lane_after);
}

bool walk_search_init(walk_search *self, const karri_allocator *memory,
                      const karri_network *network)
{
    *self = (walk_search){.memory = memory, .network = network};
    self->distance = memory_allocate(memory, network->node_count, sizeof *self->distance);
    self->settled = memory_allocate(memory, network->node_count, sizeof *self->settled);
    if (!heap_init(&self->queue, memory, network->node_count) || !self->distance || !self->settled)
        return false;
    for (uint32_t v = 0; v < network->node_count; v++)
        self->distance[v] = UNREACHED;
    return true;
}

void walk_search_free(walk_search *self)
{
    heap_free(&self->queue, self->memory);
    memory_release(self->memory, self->distance);
    memory_release(self->memory, self->settled);
}

void walk_search_prefetch(const walk_search *self, direction way, uint32_t center, int32_t radius)
{
    const graph *paths = &self->network->graphs[KARRI_WALK][way];
    const uint32_t around = radius > 0 ? 24 : 0;
    const uint32_t first = center - MIN(center, around),
                   end = MIN(center + around + 1, paths->vertex_count);
    PREFETCH(&self->network->flags[center]);
    prefetch_range(&self->distance[first], &self->distance[end]);
    prefetch_range(&self->queue.position[first], &self->queue.position[end]);
    prefetch_range(&paths->first[first], &paths->first[end]);
    prefetch_range(&paths->arcs[paths->first[first]], &paths->arcs[paths->first[end]]);
}

/* Lists the vertices within the radius in `settled`, nearest first, and returns their number. */
static uint32_t explore(walk_search *self, const graph *paths, uint32_t center, int32_t radius)
{
    int32_t *distance = self->distance;
    uint32_t count = 0;
    distance[center] = 0;
    heap_set(&self->queue, center, 0);
    while (self->queue.count > 0) {
        const uint32_t v = self->settled[count++] = heap_pop(&self->queue);
        const arc *next = &paths->arcs[paths->first[v]], *end = &paths->arcs[paths->first[v + 1]];
        self->arcs_relaxed += (uint64_t)(end - next);
        for (; next < end; next++) {
            const int32_t walk = distance[v] + next->length;
            if (walk <= radius && walk < distance[next->head]) {
                distance[next->head] = walk;
                PREFETCH(&paths->arcs[paths->first[next->head]]);
                heap_set(&self->queue, next->head, walk);
            }
        }
    }
    return count;
}

static bool vertex_less(const waypoint *a, const waypoint *b)
{
    return a->vertex < b->vertex;
}
DEFINE_SORT(sort_by_vertex, waypoint, vertex_less)

/* Sorts each run of equal walks by node number, which stands in for the vertex meanwhile. */
static void order_ties(waypoint *points, uint32_t count, const karri_network *network)
{
    for (uint32_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && points[end].distance == points[first].distance)
            end++;
        if (end - first == 1)
            continue;
        for (uint32_t k = first; k < end; k++)
            points[k].vertex = network->node_of[points[k].vertex];
        sort_by_vertex(&points[first], end - first);
        for (uint32_t k = first; k < end; k++)
            points[k].vertex = network->vertex_of[points[k].vertex];
    }
}

static void clear_points(point_set *self)
{
    for (; self->count > 0; self->count--)
        self->lane_after[self->points.items[self->count - 1].vertex] = 0;
}

static bool reserve_points(point_set *self, const karri_allocator *memory, uint32_t count)
{
    return ARRAY_RESERVE(memory, self->points, padded_lanes(count)) &&
           ARRAY_RESERVE(memory, self->walks, padded_lanes(count));
}

/* Gives the first `count` points their lanes. */
static void assign_lanes(point_set *self, uint32_t count)
{
    self->count = count;
    self->lanes = padded_lanes(count);
    for (uint32_t lane = 0; lane < count; lane++) {
        self->walks.items[lane] = self->points.items[lane].distance;
        self->lane_after[self->points.items[lane].vertex] = (uint16_t)(lane + 1);
    }
    for (uint32_t lane = count; lane < self->lanes; lane++)
        self->walks.items[lane] = UNREACHED;
}

bool point_set_fix(point_set *out, const karri_allocator *memory, waypoint only)
{
    clear_points(out);
    if (!reserve_points(out, memory, 1))
        return false;
    out->points.items[0] = only;
    assign_lanes(out, 1);
    return true;
}

static karri_status collect(point_set *out, const walk_search *search, uint32_t settled,
                            karri_error *error)
{
    if (!reserve_points(out, search->memory, MIN(settled, KARRI_MAX_MEETING_POINTS)))
        return FAIL_NOMEM(error);
    uint32_t count = 0;
    for (uint32_t k = 0; k < settled; k++) {
        const uint32_t v = search->settled[k];
        if (!(search->network->flags[v] & KARRI_NODE_MEETING_POINT))
            continue;
        if (count == KARRI_MAX_MEETING_POINTS)
            return FAIL(error, KARRI_ERR_LIMIT, "more than %d meeting points lie within the radius",
                        KARRI_MAX_MEETING_POINTS);
        out->points.items[count++] = (waypoint){v, search->distance[v]};
    }
    order_ties(out->points.items, count, search->network);
    assign_lanes(out, count);
    return KARRI_OK;
}

karri_status find_meeting_points(point_set *out, walk_search *search, direction way,
                                 uint32_t center, int32_t radius, karri_error *error)
{
    clear_points(out);
    const graph *paths = &search->network->graphs[KARRI_WALK][way];
    const uint32_t settled = explore(search, paths, center, radius);
    const karri_status status = collect(out, search, settled, error);
    for (uint32_t k = 0; k < settled; k++)
        search->distance[search->settled[k]] = UNREACHED;
    return status;
}

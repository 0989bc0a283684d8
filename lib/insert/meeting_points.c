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

/* Where all paths are two-way, one search and one entry of the cache serve both ends of a trip. */
static walk_area plainest(const point_finder *self, walk_area area)
{
    area.way = self->search.network->walks_both_ways ? FORWARD : area.way;
    return area;
}

bool point_finder_init(point_finder *self, const karri_allocator *memory,
                       const karri_network *network, const row_kernels *rows, size_t cache_bytes)
{
    const bool can_search = walk_search_init(&self->search, memory, network, rows);
    return point_cache_init(&self->cache, memory, network->node_count, cache_bytes) && can_search;
}

void point_finder_free(point_finder *self)
{
    point_cache_free(&self->cache, self->search.memory);
    walk_search_free(&self->search);
}

void point_finder_prefetch_center(const point_finder *self, walk_area area)
{
    area = plainest(self, area);
    point_cache_prefetch_center(&self->cache, area);
    walk_search_prefetch_center(&self->search, area);
}

void point_finder_prefetch(const point_finder *self, walk_area area)
{
    area = plainest(self, area);
    if (!point_cache_prefetch(&self->cache, area))
        walk_search_prefetch(&self->search, area);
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

/* Gives the points of a list their lanes, in a set that is empty. */
static bool assign_lanes(point_set *self, const karri_allocator *memory, point_list list,
                         int32_t to_center)
{
    const uint32_t lanes = padded_lanes(list.count);
    if (!ARRAY_RESERVE(memory, self->points, lanes) || !ARRAY_RESERVE(memory, self->walks, lanes))
        return false;
    self->count = list.count;
    self->lanes = lanes;
    uint64_t blocks = 0;
    for (uint32_t lane = 0; lane < list.count; lane++) {
        const waypoint next = {list.points[lane].vertex, list.points[lane].distance + to_center};
        self->points.items[lane] = next;
        self->walks.items[lane] = next.distance;
        self->lane_after[next.vertex] = (uint16_t)(lane + 1);
        blocks |= block_bit(next.vertex);
    }
    self->blocks = blocks;
    for (uint32_t lane = list.count; lane < lanes; lane++)
        self->walks.items[lane] = UNREACHED;
    return true;
}

bool point_set_take(point_set *out, const karri_allocator *memory, point_list given)
{
    clear_points(out);
    return assign_lanes(out, memory, given, 0);
}

/* The list lasts until the next search. */
static point_list search_points(walk_search *search, walk_area area)
{
    const uint32_t within = walk_search_run(search, area);
    const uint8_t *flags = search->network->flags;
    waypoint *found = search->found;
    uint32_t count = 0;
    for (uint32_t k = 0; k < within; k++) {
        const waypoint next = found[count] = found[k];
        count += (flags[next.vertex] & KARRI_NODE_MEETING_POINT) != 0;
    }
    order_ties(found, count, search->network);
    return (point_list){found, count};
}

/* The list is kept unless it is too long to be used. */
static point_list find_list(point_finder *self, walk_area area)
{
    point_list list = point_cache_find(&self->cache, area);
    if (list.points)
        return list;
    list = search_points(&self->search, area);
    if (list.count <= KARRI_MAX_MEETING_POINTS)
        point_cache_keep(&self->cache, area, list);
    return list;
}

point_list point_finder_foresee(point_finder *self, walk_area area)
{
    return point_cache_keeps(&self->cache, area) ? find_list(self, plainest(self, area))
                                                 : (point_list){NULL, 0};
}

point_list point_finder_peek(const point_finder *self, walk_area area, waypoint *center)
{
    const point_list list = point_cache_find(&self->cache, plainest(self, area));
    *center = (waypoint){area.center, 0};
    return list.points ? list : (point_list){center, 1};
}

karri_status find_meeting_points(point_set *out, point_finder *self, walk_area area,
                                 int32_t to_center, karri_error *error)
{
    clear_points(out);
    const point_list list = find_list(self, plainest(self, area));
    if (list.count > KARRI_MAX_MEETING_POINTS)
        return FAIL(error, KARRI_ERR_LIMIT, "more than %d meeting points lie within the radius",
                    KARRI_MAX_MEETING_POINTS);
    return assign_lanes(out, self->search.memory, list, to_center) ? KARRI_OK : FAIL_NOMEM(error);
}

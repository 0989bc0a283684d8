#include "lib/policy/rebalance/zones.h"

#include "ch/base/heap.h"
#include "lib/network/components.h"

/* In percent of the approach: a zone's radius; the longest drive to its center that leaves all of
 * it in reach; and the drive at which none of it counts as served. */
enum { RADIUS = 30, FULLY_SERVED = 100 - RADIUS, NOT_SERVED = 112 };

typedef struct zone_builder {
    zone_map *map;
    const karri_network *network;
    const graph *roads;
    int32_t approach;
    bool *on_main_roads; /* by vertex */
    int32_t *distance;   /* by vertex */
    uint32_t *visited;   /* vertices */
    heap queue;
} zone_builder;

static void relax(zone_builder *self, uint32_t vertex, int32_t distance)
{
    if (distance < self->distance[vertex]) {
        self->distance[vertex] = distance;
        heap_set(&self->queue, vertex, distance);
    }
}

static void forget_distances(zone_builder *self)
{
    for (uint32_t vertex = 0; vertex < self->network->node_count; vertex++)
        self->distance[vertex] = UNREACHED;
}

/* A new zone takes the vertices near its center that are nearer to it than to their own. No zone
 * lies partly on the main roads, so a dead end cannot cut the graph of zones. */
static bool add_zone(zone_builder *self, uint32_t center)
{
    zone_map *map = self->map;
    const zone added = {.center = center, .on_main_roads = self->on_main_roads[center]};
    const int32_t radius = self->approach * RADIUS / 100;
    if (!ARRAY_PUSH(map->memory, map->zones, added))
        return false;
    for (relax(self, center, 0); self->queue.count > 0;) {
        const uint32_t vertex = heap_pop(&self->queue);
        map->zone_of[vertex] = (uint32_t)map->zones.count - 1;
        for (uint32_t a = self->roads->first[vertex]; a < self->roads->first[vertex + 1]; a++) {
            const arc road = self->roads->arcs[a];
            const int32_t distance = self->distance[vertex] + road.length;
            if (distance <= radius && self->on_main_roads[road.head] == added.on_main_roads)
                relax(self, road.head, distance);
        }
    }
    return true;
}

/* Junctions at which vehicles may stop make the best centers, so they get the first turns. */
enum { CENTER_TURNS = 5 };

static uint32_t turn_as_center(const zone_builder *self, uint32_t vertex)
{
    const uint8_t flags = self->network->flags[vertex];
    const uint32_t ways_out = self->roads->first[vertex + 1] - self->roads->first[vertex];
    if (!(flags & KARRI_NODE_ON_ROAD))
        return CENTER_TURNS;
    if (!(flags & KARRI_NODE_MEETING_POINT))
        return CENTER_TURNS - 1;
    return ways_out >= 4 ? 0 : ways_out == 3 ? 1 : ways_out == 2 ? 2 : 3;
}

static bool divide_roads(zone_builder *self)
{
    uint32_t *zone_of = self->map->zone_of;
    const uint32_t count = self->network->node_count;
    forget_distances(self);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        zone_of[vertex] = NO_ZONE;
    for (uint32_t turn = 0; turn < CENTER_TURNS; turn++)
        for (uint32_t vertex = 0; vertex < count; vertex++)
            if (zone_of[vertex] == NO_ZONE && turn_as_center(self, vertex) == turn &&
                !add_zone(self, vertex))
                return false;
    return true;
}

/* A breadth-first search outwards from the roads, against the direction of walking. */
static void attach_footpaths(zone_builder *self)
{
    const graph *paths = &self->network->graphs[KARRI_WALK][BACKWARD];
    uint32_t *zone_of = self->map->zone_of, count = 0;
    for (uint32_t vertex = 0; vertex < self->network->node_count; vertex++)
        if (zone_of[vertex] != NO_ZONE)
            self->visited[count++] = vertex;
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t vertex = self->visited[k];
        for (uint32_t a = paths->first[vertex]; a < paths->first[vertex + 1]; a++) {
            const uint32_t from = paths->arcs[a].head;
            if (zone_of[from] == NO_ZONE) {
                zone_of[from] = zone_of[vertex];
                self->visited[count++] = from;
            }
        }
    }
}

/* Strength falls off gradually, since a nearer vehicle also gives a shorter wait, and since neither
 * the vehicle nor the rider is quite at a center. */
static int32_t strength_after(int32_t drive, int32_t approach)
{
    const int32_t full = approach * FULLY_SERVED / 100, none = approach * NOT_SERVED / 100;
    return drive >= none ? 0 : MIN(FULL_STRENGTH * (none - drive) / (none - full), FULL_STRENGTH);
}

static bool list_served_zones(zone_builder *self, zone *from)
{
    zone_map *map = self->map;
    uint32_t count = 0;
    from->first_served = map->served.count;
    for (relax(self, from->center, 0); self->queue.count > 0;) {
        const uint32_t vertex = heap_pop(&self->queue), inside = map->zone_of[vertex];
        const int32_t distance = self->distance[vertex];
        const int32_t strength = strength_after(distance, self->approach);
        self->visited[count++] = vertex;
        if (strength == 0)
            continue;
        if (map->zones.items[inside].center == vertex &&
            !ARRAY_PUSH(map->memory, map->served, (served_zone){inside, strength}))
            return false;
        for (uint32_t a = self->roads->first[vertex]; a < self->roads->first[vertex + 1]; a++)
            relax(self, self->roads->arcs[a].head, distance + self->roads->arcs[a].length);
    }
    while (count > 0)
        self->distance[self->visited[--count]] = UNREACHED;
    from->served_count = (uint32_t)(map->served.count - from->first_served);
    return true;
}

/* Lists each pair of zones that a road joins, once. `links` has room for all roads. */
static bool list_links(zone_builder *self, graph_edge *links, size_t *count)
{
    const zone_map *map = self->map;
    const graph *roads = self->roads;
    size_t crossings = 0;
    for (uint32_t vertex = 0; vertex < roads->vertex_count; vertex++)
        for (uint32_t a = roads->first[vertex]; a < roads->first[vertex + 1]; a++)
            links[crossings++] =
                (graph_edge){map->zone_of[vertex], map->zone_of[roads->arcs[a].head], 0};
    graph unique = {0};
    const bool built =
        graph_build(&unique, map->memory, (uint32_t)map->zones.count, links, crossings, FORWARD);
    for (uint32_t z = 0; built && z < unique.vertex_count; z++)
        for (uint32_t a = unique.first[z]; a < unique.first[z + 1]; a++)
            links[(*count)++] = (graph_edge){z, unique.arcs[a].head, 0};
    graph_free(&unique, map->memory);
    return built;
}

/* A real drive does not call at each center on its way, so a link counts three quarters. */
static bool link_neighbors(zone_builder *self, ch_query *road)
{
    zone_map *map = self->map;
    const zone *zones = map->zones.items;
    graph_edge *links =
        memory_allocate(map->memory, self->roads->first[self->roads->vertex_count], sizeof *links);
    size_t count = 0;
    bool built = links && list_links(self, links, &count);
    for (graph_edge *link = links; built && link < links + count; link++) {
        const int32_t drive =
            ch_distance(road, zones[link->tail].center, zones[link->head].center, UNREACHED);
        link->length = drive - drive / 4;
    }
    for (direction way = FORWARD; built && way <= BACKWARD; way++)
        built = graph_build(&map->neighbors[way], map->memory, (uint32_t)map->zones.count, links,
                            count, way);
    memory_release(map->memory, links);
    return built;
}

static bool build(zone_builder *self, ch_query *road)
{
    if (!mark_main_roads(self->network, self->map->memory, self->on_main_roads) ||
        !divide_roads(self))
        return false;
    attach_footpaths(self);
    forget_distances(self);
    for (size_t z = 0; z < self->map->zones.count; z++)
        if (!list_served_zones(self, &self->map->zones.items[z]))
            return false;
    return link_neighbors(self, road);
}

zone_map *zone_map_new(const karri_allocator *memory, const karri_network *network, ch_query *road,
                       int32_t approach)
{
    const uint32_t count = network->node_count;
    zone_map *map = memory_allocate(memory, 1, sizeof *map);
    if (!map)
        return NULL;
    *map = (zone_map){.memory = memory};
    zone_builder builder = {.map = map,
                            .network = network,
                            .roads = &network->graphs[KARRI_DRIVE][FORWARD],
                            .approach = approach};
    map->zone_of = memory_allocate(memory, count, sizeof *map->zone_of);
    builder.on_main_roads = memory_zeroed(memory, count, sizeof *builder.on_main_roads);
    builder.distance = memory_allocate(memory, count, sizeof *builder.distance);
    builder.visited = memory_allocate(memory, count, sizeof *builder.visited);
    const bool built = map->zone_of && builder.on_main_roads && builder.distance &&
                       builder.visited && heap_init(&builder.queue, memory, count) &&
                       build(&builder, road);
    heap_free(&builder.queue, memory);
    memory_release(memory, builder.visited);
    memory_release(memory, builder.distance);
    memory_release(memory, builder.on_main_roads);
    if (built)
        return map;
    zone_map_free(map);
    return NULL;
}

void zone_map_free(zone_map *self)
{
    if (!self)
        return;
    const karri_allocator *memory = self->memory;
    graph_free(&self->neighbors[FORWARD], memory);
    graph_free(&self->neighbors[BACKWARD], memory);
    memory_release(memory, self->zone_of);
    memory_release(memory, self->served.items);
    memory_release(memory, self->zones.items);
    memory_release(memory, self);
}

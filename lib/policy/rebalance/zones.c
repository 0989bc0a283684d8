#include "lib/policy/rebalance/zones.h"

#include "lib/network/components.h"
#include "lib/policy/rebalance/dijkstra.h"

typedef struct zone_builder {
    zone_map *map;
    const graph *roads;
    bool *on_main_roads; /* by vertex */
    uint32_t *list;      /* room for each vertex */
    dijkstra search;     /* while the roads are divided: each vertex's distance from its center */
} zone_builder;

/* ---- Dividing the roads ---- */

/* A new zone takes the vertices near its center that are nearer to it than to their own. No zone
 * lies partly on the main roads, so a dead end cannot cut the graph of zones. For now a zone goes
 * by its center. */
static void add_zone(zone_builder *self, uint32_t center, int32_t radius)
{
    dijkstra *search = &self->search;
    self->map->count++;
    for (dijkstra_relax(search, center, 0); search->queue.count > 0;) {
        const uint32_t vertex = heap_pop(&search->queue);
        self->map->zone_of[vertex] = center;
        for (uint32_t a = self->roads->first[vertex]; a < self->roads->first[vertex + 1]; a++) {
            const arc road = self->roads->arcs[a];
            const int32_t distance = search->distance[vertex] + road.length;
            if (distance <= radius && self->on_main_roads[road.head] == self->on_main_roads[center])
                dijkstra_relax(search, road.head, distance);
        }
    }
}

/* Junctions at which vehicles may stop make the best centers, so they get the first turns. */
enum { CENTER_TURNS = 5 };

static uint32_t turn_as_center(const zone_builder *self, uint32_t vertex)
{
    const uint8_t flags = self->map->streets->flags[vertex];
    const uint32_t ways_out = self->roads->first[vertex + 1] - self->roads->first[vertex];
    if (!(flags & KARRI_NODE_ON_ROAD))
        return CENTER_TURNS;
    if (!(flags & KARRI_NODE_MEETING_POINT))
        return CENTER_TURNS - 1;
    return ways_out >= 4 ? 0 : ways_out == 3 ? 1 : ways_out == 2 ? 2 : 3;
}

static void divide_roads(zone_builder *self, int32_t radius)
{
    uint32_t *zone_of = self->map->zone_of;
    const uint32_t count = self->roads->vertex_count;
    dijkstra_clear(&self->search);
    self->map->count = 0;
    for (uint32_t vertex = 0; vertex < count; vertex++)
        zone_of[vertex] = NO_ZONE;
    for (uint32_t turn = 0; turn < CENTER_TURNS; turn++)
        for (uint32_t vertex = 0; vertex < count; vertex++)
            if (zone_of[vertex] == NO_ZONE && turn_as_center(self, vertex) == turn)
                add_zone(self, vertex, radius);
}

/* In the order of their centers, so that near zones are near in memory. */
static bool number_zones(zone_builder *self)
{
    zone_map *map = self->map;
    uint32_t *number_of = self->list, count = 0;
    map->centers = memory_allocate(map->memory, map->count, sizeof *map->centers);
    if (!map->centers)
        return false;
    for (uint32_t vertex = 0; vertex < self->roads->vertex_count; vertex++) {
        if (map->zone_of[vertex] != vertex)
            continue;
        map->centers[number_of[vertex] = count++] = vertex;
        if (self->on_main_roads[vertex])
            map->main_vertex = vertex;
    }
    for (uint32_t vertex = 0; vertex < self->roads->vertex_count; vertex++)
        if (map->zone_of[vertex] != NO_ZONE)
            map->zone_of[vertex] = number_of[map->zone_of[vertex]];
    return true;
}

/* A breadth-first search outwards from the roads, against the direction of walking. */
static void attach_footpaths(zone_builder *self)
{
    const graph *paths = &self->map->streets->graphs[KARRI_WALK][BACKWARD];
    uint32_t *zone_of = self->map->zone_of, count = 0;
    for (uint32_t vertex = 0; vertex < self->roads->vertex_count; vertex++)
        if (zone_of[vertex] != NO_ZONE)
            self->list[count++] = vertex;
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t vertex = self->list[k];
        for (uint32_t a = paths->first[vertex]; a < paths->first[vertex + 1]; a++) {
            const uint32_t from = paths->arcs[a].head;
            if (zone_of[from] == NO_ZONE) {
                zone_of[from] = zone_of[vertex];
                self->list[count++] = from;
            }
        }
    }
}

/* ---- Linking the zones ---- */

/* No move is this long at any speed, and at the slowest it still fits 32 bits. */
#define LONGEST_LINK ((int32_t)(24 * HOUR))

/* A link leads from center to center by the best road between two zones. A real drive does not
 * call at each center on its way, so it counts three quarters. */
static bool link_neighbors(zone_builder *self)
{
    zone_map *map = self->map;
    const graph *roads = self->roads;
    const int32_t *from_center = self->search.distance;
    graph_edge *links =
        memory_allocate(map->memory, roads->first[roads->vertex_count], sizeof *links);
    if (!links)
        return false;
    size_t count = 0;
    for (uint32_t vertex = 0; vertex < roads->vertex_count; vertex++)
        for (uint32_t a = roads->first[vertex]; a < roads->first[vertex + 1]; a++) {
            const arc road = roads->arcs[a];
            const int32_t length =
                MIN(from_center[vertex] + road.length + from_center[road.head], LONGEST_LINK);
            links[count] =
                (graph_edge){map->zone_of[vertex], map->zone_of[road.head], length - length / 4};
            count += links[count].tail != links[count].head;
        }
    bool built = true;
    for (direction way = FORWARD; built && way <= BACKWARD; way++)
        built = graph_build(&map->neighbors[way], map->memory, map->count, links, count, way);
    memory_release(map->memory, links);
    return built;
}

/* Lists the zones by their distance from one of them, either way, and then those of each island. */
static void order_zones(zone_builder *self, uint32_t beacon)
{
    const zone_map *map = self->map;
    dijkstra *search = &self->search;
    dijkstra_clear(search);
    for (uint32_t count = 0; count < map->count; beacon = (beacon + 1) % map->count) {
        if (search->distance[beacon] == UNREACHED)
            dijkstra_relax(search, beacon, 0);
        while (search->queue.count > 0) {
            const uint32_t z = self->list[count++] = heap_pop(&search->queue);
            for (direction way = FORWARD; way <= BACKWARD; way++)
                dijkstra_expand(search, &map->neighbors[way], z, UNREACHED);
        }
    }
}

/* Adds a zone's links that lead away from the beacon, or else all others. */
static void sweep_zone(zone_builder *self, uint32_t z, bool outwards)
{
    zone_map *map = self->map;
    const graph *links = &map->neighbors[FORWARD];
    const int32_t *distance = self->search.distance;
    for (const arc *link = &links->arcs[links->first[z]]; link < &links->arcs[links->first[z + 1]];
         link++)
        if ((distance[link->head] > distance[z]) == outwards)
            map->sweep.items[map->sweep.count++] = (graph_edge){z, link->head, link->length};
}

/* A straight drive first comes nearer to any given place, and then moves away from it. So a pass
 * towards a beacon and back follows most drives, and one for a second beacon mends the rest. */
static bool order_links(zone_builder *self)
{
    enum { BEACONS = 2 };
    zone_map *map = self->map;
    if (!ARRAY_RESERVE(map->memory, map->sweep,
                       (size_t)BEACONS * map->neighbors[FORWARD].first[map->count]))
        return false;
    for (uint32_t b = 0; b < BEACONS && map->count > 0; b++) {
        order_zones(self, b == 0 ? 0 : self->list[map->count / 2]);
        for (uint32_t k = map->count; k-- > 0;)
            sweep_zone(self, self->list[k], false);
        for (uint32_t k = 0; k < map->count; k++)
            sweep_zone(self, self->list[k], true);
    }
    return true;
}

static bool build(zone_builder *self, int32_t radius, int32_t wide_radius)
{
    enum { MANY_ZONES = 3000 };
    if (!mark_main_roads(self->map->streets, self->map->memory, self->on_main_roads))
        return false;
    divide_roads(self, radius);
    if (self->map->count > MANY_ZONES)
        divide_roads(self, wide_radius);
    if (!number_zones(self))
        return false;
    attach_footpaths(self);
    return link_neighbors(self) && order_links(self);
}

bool zone_map_init(zone_map *self, const karri_allocator *memory, const karri_network *streets,
                   int32_t radius, int32_t wide_radius)
{
    const uint32_t count = streets->node_count;
    *self = (zone_map){.memory = memory, .streets = streets, .main_vertex = NO_VERTEX};
    zone_builder builder = {.map = self, .roads = &streets->graphs[KARRI_DRIVE][FORWARD]};
    self->zone_of = memory_allocate(memory, count, sizeof *self->zone_of);
    builder.on_main_roads = memory_zeroed(memory, count, sizeof *builder.on_main_roads);
    builder.list = memory_allocate(memory, count, sizeof *builder.list);
    const bool built = dijkstra_init(&builder.search, memory, count, count) && self->zone_of &&
                       builder.on_main_roads && builder.list &&
                       build(&builder, radius, wide_radius);
    dijkstra_free(&builder.search, memory);
    memory_release(memory, builder.list);
    memory_release(memory, builder.on_main_roads);
    return built;
}

void zone_map_free(zone_map *self)
{
    graph_free(&self->neighbors[FORWARD], self->memory);
    graph_free(&self->neighbors[BACKWARD], self->memory);
    memory_release(self->memory, self->sweep.items);
    memory_release(self->memory, self->zone_of);
    memory_release(self->memory, self->centers);
}

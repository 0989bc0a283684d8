#include "lib/timetable/station_map.h"

#include "lib/base/errors.h"

/* Longer distances count as this, which keeps them lower bounds and their lanes within 16 bits. */
enum { FARTHEST = (INT16_MAX / 4) << BEARING_SHIFT };

bool list_stations(station_walks *out, const karri_timetable *timetable, walk_search *walker,
                   walk_area area, int32_t walked)
{
    const uint32_t count = area.radius < 0 ? 0 : walk_search_run(walker, area);
    for (uint32_t k = 0; k < count; k++) {
        const waypoint reached = walker->found[k];
        for (uint32_t at = timetable->first_at_vertex[reached.vertex]; at != NO_STATION;
             at = timetable->stations.items[at].next_at_vertex)
            if (!ARRAY_PUSH(walker->memory, *out, (arc){at, walked + reached.distance}))
                return false;
    }
    return true;
}

static karri_status list_walks(station_map *self, const karri_timetable *timetable,
                               walk_search *walker, int32_t longest_walk, karri_error *error)
{
    self->first_walk[0] = 0;
    for (size_t s = 0; s < timetable->stations.count; s++) {
        const walk_area area = {FORWARD, timetable->stations.items[s].vertex, longest_walk};
        if (!list_stations(&self->walks, timetable, walker, area, 0))
            return FAIL_NOMEM(error);
        if (self->walks.count > KARRI_MAX_STATION_WALKS)
            return FAIL(error, KARRI_ERR_LIMIT,
                        "more than the limit of %d pairs of stations lie within station_walk",
                        KARRI_MAX_STATION_WALKS);
        self->first_walk[s + 1] = (uint32_t)self->walks.count;
    }
    return KARRI_OK;
}

static graph_edge *add_both_ways(graph_edge *next, uint32_t a, uint32_t b, int32_t length)
{
    *next++ = (graph_edge){a, b, MIN(length, FARTHEST)};
    *next++ = (graph_edge){b, a, MIN(length, FARTHEST)};
    return next;
}

/* A walk to another station leads to boarding there, so it takes that one's change too. */
static bool build_graph(graph *out, const station_map *self, const karri_timetable *timetable,
                        const karri_allocator *memory)
{
    const size_t count = 2 * (timetable->hops.count + self->walks.count);
    graph_edge *edges = memory_allocate(memory, count, sizeof *edges), *next = edges;
    if (!edges)
        return false;
    for (size_t k = 0; k < timetable->hops.count; k++) {
        const graph_edge hop = timetable->hops.items[k];
        next = add_both_ways(next, hop.tail, hop.head, hop.length);
    }
    for (uint32_t s = 0; s < timetable->stations.count; s++)
        for (uint32_t k = self->first_walk[s]; k < self->first_walk[s + 1]; k++) {
            const arc walk = self->walks.items[k];
            next = add_both_ways(next, s, walk.head,
                                 walk.length + timetable->stations.items[walk.head].change);
        }
    const bool built =
        graph_build(out, memory, (uint32_t)timetable->stations.count, edges, count, FORWARD);
    memory_release(memory, edges);
    return built;
}

/* Scratch space for choosing the landmarks. */
typedef struct survey {
    graph links;
    heap queue;
    int32_t *distance; /* from the latest landmark */
    int32_t *nearest;  /* the least of those so far */
} survey;

static void measure_from(survey *self, uint32_t source)
{
    const graph *links = &self->links;
    for (uint32_t s = 0; s < links->vertex_count; s++)
        self->distance[s] = FARTHEST;
    heap_set(&self->queue, source, self->distance[source] = 0);
    while (self->queue.count > 0) {
        const uint32_t s = heap_pop(&self->queue);
        for (uint32_t k = links->first[s]; k < links->first[s + 1]; k++) {
            const arc link = links->arcs[k];
            if (self->distance[s] + link.length < self->distance[link.head])
                heap_set(&self->queue, link.head,
                         self->distance[link.head] = self->distance[s] + link.length);
        }
    }
}

static uint32_t busiest_station(const karri_timetable *timetable)
{
    const uint32_t *first = timetable->first_departure;
    uint32_t busiest = 0;
    for (uint32_t s = 0; s < timetable->stations.count; s++)
        if (first[s + 1] - first[s] > first[busiest + 1] - first[busiest])
            busiest = s;
    return busiest;
}

/* The station that is farthest from those measured so far, but joined to them. */
static uint32_t next_landmark(survey *self, bool is_first)
{
    uint32_t farthest = 0;
    for (uint32_t s = 0; s < self->links.vertex_count; s++) {
        self->nearest[s] = is_first ? self->distance[s] : MIN(self->nearest[s], self->distance[s]);
        if (self->nearest[s] % FARTHEST > self->nearest[farthest] % FARTHEST)
            farthest = s;
    }
    return farthest;
}

static void take_bearings(station_map *self, survey *scratch, const karri_timetable *timetable)
{
    measure_from(scratch, busiest_station(timetable));
    for (int mark = 0; mark < STATION_LANDMARKS; mark++) {
        measure_from(scratch, next_landmark(scratch, mark == 0));
        for (size_t s = 0; s < timetable->stations.count; s++) {
            const int32_t units = scratch->distance[s] >> BEARING_SHIFT;
            self->bearings[s].lanes[mark] = (int16_t)units;
            self->bearings[s].lanes[STATION_LANDMARKS + mark] = (int16_t)-units;
        }
    }
}

static bool place_landmarks(station_map *self, const karri_timetable *timetable,
                            const karri_allocator *memory)
{
    const uint32_t count = (uint32_t)timetable->stations.count;
    survey scratch = {.distance = memory_allocate(memory, count, sizeof(int32_t)),
                      .nearest = memory_allocate(memory, count, sizeof(int32_t))};
    const bool ready = heap_init(&scratch.queue, memory, count) && scratch.distance &&
                       scratch.nearest && build_graph(&scratch.links, self, timetable, memory);
    if (ready)
        take_bearings(self, &scratch, timetable);
    graph_free(&scratch.links, memory);
    heap_free(&scratch.queue, memory);
    memory_release(memory, scratch.distance);
    memory_release(memory, scratch.nearest);
    return ready;
}

karri_status station_map_build(station_map *out, const karri_timetable *timetable,
                               walk_search *walker, int32_t longest_walk, karri_error *error)
{
    const karri_allocator *memory = walker->memory;
    const size_t count = timetable->stations.count;
    *out = (station_map){0};
    if (timetable->calls.count == 0)
        return KARRI_OK; /* hubs alone need no map */
    out->first_walk = memory_allocate(memory, count + 1, sizeof *out->first_walk);
    out->bearings = memory_allocate(memory, count, sizeof *out->bearings);
    if (!out->first_walk || !out->bearings)
        return FAIL_NOMEM(error);
    TRY(list_walks(out, timetable, walker, longest_walk, error));
    return place_landmarks(out, timetable, memory) ? KARRI_OK : FAIL_NOMEM(error);
}

void station_map_free(station_map *self, const karri_allocator *memory)
{
    memory_release(memory, self->first_walk);
    memory_release(memory, self->walks.items);
    memory_release(memory, self->bearings);
}

/* One search from all stops at once gives each node's walk to the nearest, so a rider needs none.
 */
#include "lib/network/snap.h"

#include "ch/base/heap.h"

#define TOO_FAR ((int32_t)KARRI_MAX_DURATION)

/* In meters. The second is more than any straight line and any walk together. */
#define AT_THE_STOP 5.0
#define OUT_OF_REACH 1e9

enum { STRAIGHT_LINE_WEIGHT = 3 };

/* Sets each vertex's distance from the nearest that is marked, or TOO_FAR. */
static void search_from(const graph *paths, const bool *marked, heap *queue, int32_t *distance)
{
    for (uint32_t v = 0; v < paths->vertex_count; v++) {
        distance[v] = marked[v] ? 0 : TOO_FAR;
        if (marked[v])
            heap_set(queue, v, 0);
    }
    while (queue->count > 0) {
        uint32_t v = heap_pop(queue);
        for (uint32_t a = paths->first[v]; a < paths->first[v + 1]; a++) {
            arc next = paths->arcs[a];
            if (distance[v] + next.length < distance[next.head]) {
                distance[next.head] = distance[v] + next.length;
                heap_set(queue, next.head, distance[next.head]);
            }
        }
    }
}

/* The marks and the walks first serve for the depots off the main roads, and the drives from them.
 */
static void find_stops(stop_walks *self, const karri_network *network, const karri_node *depots,
                       size_t depot_count, heap *queue)
{
    for (size_t k = 0; k < depot_count; k++) {
        uint32_t v = network->vertex_of[depots[k]];
        self->is_stop[v] = !nearest_is_of_kind(&network->nearest, v, KARRI_NEAREST_ROAD);
    }
    for (direction way = FORWARD; way <= BACKWARD; way++)
        search_from(&network->graphs[KARRI_DRIVE][way], self->is_stop, queue, self->walk[way]);
    for (uint32_t v = 0; v < network->node_count; v++) {
        bool is_served = nearest_is_of_kind(&network->nearest, v, KARRI_NEAREST_ROAD) ||
                         MAX(self->walk[FORWARD][v], self->walk[BACKWARD][v]) < TOO_FAR;
        self->is_stop[v] = is_served && (network->flags[v] & KARRI_NODE_MEETING_POINT);
        self->any_stop |= self->is_stop[v];
    }
}

bool stop_walks_build(stop_walks *self, const karri_network *network, const karri_node *depots,
                      size_t depot_count)
{
    const karri_allocator *memory = &network->memory;
    heap queue;
    self->is_stop = memory_zeroed(memory, network->node_count, sizeof *self->is_stop);
    for (direction way = FORWARD; way <= BACKWARD; way++)
        self->walk[way] = memory_allocate(memory, network->node_count, sizeof(int32_t));
    bool allocated = heap_init(&queue, memory, network->node_count) && self->is_stop &&
                     self->walk[FORWARD] && self->walk[BACKWARD];
    if (allocated)
        find_stops(self, network, depots, depot_count, &queue);
    for (direction way = FORWARD; allocated && way <= BACKWARD; way++)
        search_from(&network->graphs[KARRI_WALK][way], self->is_stop, &queue, self->walk[way]);
    heap_free(&queue, memory);
    return allocated;
}

void stop_walks_free(stop_walks *self, const karri_allocator *memory)
{
    memory_release(memory, self->is_stop);
    memory_release(memory, self->walk[FORWARD]);
    memory_release(memory, self->walk[BACKWARD]);
}

typedef struct rider {
    const stop_walks *stops;
    const graph *paths; /* along which the rider leaves the node, or comes to it */
    snap_terms terms;
} rider;

/* What it adds to the straight line to go by this vertex, in meters of that line. */
static double handicap(const void *context, uint32_t vertex, double meters)
{
    const rider *self = context;
    const karri_time radius = self->terms.radius;
    karri_time onward = self->stops->walk[self->terms.way][vertex];
    if (onward > 0 && walk_of_meters(meters, self->terms.speed) + onward > radius)
        return onward < TOO_FAR && radius > 0 ? OUT_OF_REACH : INFINITY;
    /* A stop with no footpath, as on a motorway, leaves the rider no other. Unless the rider stands
     * right at it, it counts as the longest walk. */
    if (self->paths->first[vertex] == self->paths->first[vertex + 1])
        onward = meters <= AT_THE_STOP ? MIN(radius, 2) : radius;
    else if (!self->stops->is_stop[vertex])
        onward++; /* of two nodes in one place, the stop */
    return (double)onward / KARRI_SECOND * self->terms.speed / STRAIGHT_LINE_WEIGHT;
}

karri_node snap_rider(const karri_network *network, const stop_walks *stops, coordinates where,
                      snap_terms terms, double *meters)
{
    const rider self = {stops, &network->graphs[KARRI_WALK][opposite(terms.way)], terms};
    const double longest = (double)KARRI_MAX_RADIUS / KARRI_SECOND * terms.speed;
    *meters = 0;
    if (!stops->any_stop)
        return KARRI_NO_NODE;
    return nearest_with_handicap(network, where, MIN(terms.max_meters, longest), handicap, &self,
                                 meters);
}

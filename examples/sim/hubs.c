/* The junctions are halved again and again across their longer side, until there is a group for
 * each hub. So hubs are as dense as the streets are. */
#include "hubs.h"

#include "fail.h"

#include <math.h>

#define HUB_CHANGE (120 * KARRI_SECOND)

typedef struct junction {
    double at[2]; /* east and north, in degrees of latitude */
    double key;   /* to sort by */
    karri_node node;
} junction;

/* The meeting points of the main roads that at least so many roads leave. */
static size_t list_junctions(const inputs *given, uint32_t least_roads, junction *out)
{
    size_t nodes = karri_network_node_count(given->network), count = 0;
    uint32_t *roads = allocate(nodes, sizeof *roads);
    for (size_t i = 0; i < karri_network_edge_count(given->network); i++) {
        karri_edge edge = edge_at(given->network, i);
        roads[edge.from] += edge.drive != KARRI_NEVER && edge.from != edge.to;
    }
    for (karri_node node = 0; node < nodes; node++) {
        karri_place place = place_at(given, node);
        double east = place.longitude * cos(place_at(given, 0).latitude * acos(-1) / 180);
        if (given->roads[node].is_main && place.flags & KARRI_NODE_MEETING_POINT &&
            roads[node] >= least_roads)
            out[count++] = (junction){{east, place.latitude}, 0, node};
    }
    free(roads);
    return count;
}

static int by_key(const void *one, const void *other)
{
    const junction *a = one, *b = other;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->node > b->node) - (a->node < b->node);
}

/* Sorts a group along its longer side or, for a single hub, by the distance from its middle. */
static void sort_group(junction *group, size_t count, bool from_middle)
{
    double least[2] = {INFINITY, INFINITY}, most[2] = {-INFINITY, -INFINITY}, middle[2] = {0, 0};
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 2; axis++) {
            least[axis] = fmin(least[axis], group[i].at[axis]);
            most[axis] = fmax(most[axis], group[i].at[axis]);
            middle[axis] += group[i].at[axis] / (double)count;
        }
    int longer = most[1] - least[1] > most[0] - least[0];
    for (junction *each = group; each < group + count; each++)
        each->key = from_middle ? hypot(each->at[0] - middle[0], each->at[1] - middle[1])
                                : each->at[longer];
    qsort(group, count, sizeof *group, by_key);
}

/* NOLINTNEXTLINE(misc-no-recursion): it goes only as deep as the logarithm of the hubs */
static void choose_hubs(junction *group, size_t count, karri_station *hubs, size_t wanted)
{
    sort_group(group, count, wanted == 1);
    if (wanted <= 1) {
        hubs->node = group->node;
        return;
    }
    size_t half = wanted / 2, split = (size_t)((uint64_t)count * half / wanted);
    choose_hubs(group, split, hubs, half);
    choose_hubs(group + split, count - split, hubs + half, wanted - half);
}

karri_timetable *place_hubs(const inputs *given, size_t count)
{
    junction *junctions = allocate(karri_network_node_count(given->network), sizeof *junctions);
    size_t found = list_junctions(given, 3, junctions);
    if (found < count)
        found = list_junctions(given, 0, junctions);
    if (found < count)
        fail("--hubs %zu is more than the %zu stops of the main roads", count, found);
    karri_station *hubs = allocate(count, sizeof *hubs);
    choose_hubs(junctions, found, hubs, count);
    for (karri_station *hub = hubs; hub < hubs + count; hub++)
        *hub = (karri_station){.size = sizeof *hub,
                               .node = hub->node,
                               .change = HUB_CHANGE,
                               .flags = KARRI_STATION_HUB,
                               .name = place_at(given, hub->node).name};
    karri_timetable *timetable = NULL;
    check(karri_timetable_new(&timetable, given->network, hubs, count, NULL, 0, &last_error));
    free(hubs);
    free(junctions);
    return timetable;
}

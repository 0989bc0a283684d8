/* The public queries for travel times and paths. */
#include "lib/api/queries.h"

#include "ch/table.h"
#include "lib/api/boundary.h"

#include <inttypes.h>
#include <math.h>

struct karri_query {
    const karri_ch *ch;
    ch_query *modes[2];
    table_maker matrix; /* zeroed until the first is asked for */
};

karri_status karri_query_new(karri_query **out, const karri_ch *ch, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(ch, error);
    karri_query *query = memory_zeroed(&ch->memory, 1, sizeof *query);
    if (!query)
        return FAIL_NOMEM(error);
    query->ch = ch;
    query->modes[KARRI_DRIVE] = prepared_query_new(ch, KARRI_DRIVE, &ch->memory);
    query->modes[KARRI_WALK] = prepared_query_new(ch, KARRI_WALK, &ch->memory);
    if (!query->modes[KARRI_DRIVE] || !query->modes[KARRI_WALK]) {
        karri_query_free(query);
        return FAIL_NOMEM(error);
    }
    *out = query;
    return KARRI_OK;
}

void karri_query_free(karri_query *query)
{
    if (!query)
        return;
    const karri_allocator *memory = &query->ch->memory;
    ch_query_free(query->modes[KARRI_DRIVE], memory);
    ch_query_free(query->modes[KARRI_WALK], memory);
    table_maker_free(&query->matrix);
    memory_release(memory, query);
}

static karri_status check_mode(const karri_query *query, karri_mode mode, karri_error *error)
{
    REQUIRE(query, error);
    if (mode != KARRI_DRIVE && mode != KARRI_WALK)
        return FAIL(error, KARRI_ERR_INVALID, "mode %d is neither KARRI_DRIVE nor KARRI_WALK",
                    (int)mode);
    return KARRI_OK;
}

static karri_status check_trip(const karri_query *query, karri_mode mode, karri_node from,
                               karri_node to, karri_error *error)
{
    TRY(check_mode(query, mode, error));
    TRY(network_check_node(query->ch->network, from, "from", error));
    return network_check_node(query->ch->network, to, "to", error);
}

karri_status karri_query_time(karri_query *query, karri_mode mode, karri_node from, karri_node to,
                              karri_time *time, karri_error *error)
{
    TRY(check_trip(query, mode, from, to, error));
    REQUIRE(time, error);
    const uint32_t *vertex_of = query->ch->network->vertex_of;
    int32_t distance = ch_distance(query->modes[mode], vertex_of[from], vertex_of[to], UNREACHED);
    *time = distance < UNREACHED ? distance : KARRI_NEVER;
    return KARRI_OK;
}

static karri_status check_nodes(const karri_network *network, const karri_node *nodes, size_t count,
                                const char *name, karri_error *error)
{
    if (count > 0 && !nodes)
        return FAIL(error, KARRI_ERR_INVALID, "`%s` is NULL", name);
    for (size_t k = 0; k < count; k++)
        if (network_check_node(network, nodes[k], "it", error) != KARRI_OK)
            return error_at_element(error, KARRI_ERR_INVALID, name, k);
    return KARRI_OK;
}

karri_status karri_query_matrix(karri_query *query, karri_mode mode, const karri_node *from,
                                size_t from_count, const karri_node *to, size_t to_count,
                                karri_time *times, karri_error *error)
{
    TRY(check_mode(query, mode, error));
    const karri_network *network = query->ch->network;
    TRY(check_nodes(network, from, from_count, "from", error));
    TRY(check_nodes(network, to, to_count, "to", error));
    if (from_count == 0 || to_count == 0)
        return KARRI_OK;
    REQUIRE(times, error);
    const table_side sources = {from, network->vertex_of, from_count};
    const table_side targets = {to, network->vertex_of, to_count};
    const bool ready = query->matrix.targets.start ||
                       table_maker_init(&query->matrix, &query->ch->memory, network->node_count);
    return ready && table_fill(&query->matrix, query->modes[mode], sources, targets, times)
               ? KARRI_OK
               : FAIL_NOMEM(error);
}

typedef struct path_list {
    const karri_network *network;
    timed_path way;
    karri_waypoint *items;
    size_t count, capacity;
    uint32_t previous;
    double meters;
} path_list;

static void count_waypoint(void *context, waypoint reached)
{
    (void)reached;
    ((path_list *)context)->count++;
}

static void add_meters(void *context, waypoint reached)
{
    path_list *list = context;
    const karri_network *network = list->network;
    if (list->previous != NO_VERTEX) {
        const graph *edges = &network->graphs[list->way.mode][FORWARD];
        uint32_t edge = graph_find_arc(edges, list->previous, reached.vertex);
        list->meters += network->meters[list->way.mode][edge];
    }
    list->previous = reached.vertex;
}

static void write_waypoint(void *context, waypoint reached)
{
    path_list *list = context;
    add_meters(list, reached);
    const karri_time time = reach(list->way.traffic, list->way.start, reached.distance);
    karri_waypoint entry = {.node = list->network->node_of[reached.vertex],
                            .time =
                                reached.vertex == list->way.to ? MAX(time, list->way.end) : time,
                            .meters = list->meters};
    if (list->count++ < list->capacity) /* a forged hierarchy's path may go round in circles */
        list_write(list->items, list->count - 1, &entry, sizeof entry);
}

static karri_status fail_no_path(const karri_network *network, karri_mode mode, uint32_t from,
                                 uint32_t to, karri_error *error)
{
    return FAIL(error, KARRI_ERR_UNREACHABLE, "no %s leads from node %" PRIu32 " to node %" PRIu32,
                mode == KARRI_DRIVE ? "road" : "walk", network->node_of[from],
                network->node_of[to]);
}

karri_status karri_query_meters(karri_query *query, karri_mode mode, karri_node from, karri_node to,
                                double *meters, karri_error *error)
{
    TRY(check_trip(query, mode, from, to, error));
    REQUIRE(meters, error);
    const karri_network *network = query->ch->network;
    const uint32_t start = network->vertex_of[from], end = network->vertex_of[to];
    const double sum = ch_path_meters(query->modes[mode], start, end);
    path_list traced = {.network = network, .way.mode = mode, .previous = NO_VERTEX};
    if (isnan(sum) ? !ch_visit_path(query->modes[mode], start, end, add_meters, &traced) : sum < 0)
        return fail_no_path(network, mode, start, end, error);
    *meters = isnan(sum) ? traced.meters : sum;
    return KARRI_OK;
}

/* Counts first, so that a buffer that is too small stays as it was. No path has a node twice, so a
 * buffer with room for them all needs no count. */
karri_status prepared_list_path(const karri_ch *ch, ch_query *query, timed_path way,
                                karri_waypoint *path, size_t capacity, size_t *count,
                                karri_error *error)
{
    TRY(list_check(path, capacity, count, error));
    path_list list = {.network = ch->network,
                      .way = way,
                      .items = path,
                      .capacity = capacity,
                      .previous = NO_VERTEX};
    const bool fits = capacity >= ch->network->nodes.count;
    if (!ch_visit_path(query, way.from, way.to, fits ? write_waypoint : count_waypoint, &list))
        return fail_no_path(ch->network, way.mode, way.from, way.to, error);
    TRY(list_report(list.count, capacity, count, error));
    list.count = 0;
    if (!fits && capacity > 0)
        ch_visit_path(query, way.from, way.to, write_waypoint, &list);
    return KARRI_OK;
}

karri_status karri_query_path(karri_query *query, karri_mode mode, karri_node from, karri_node to,
                              karri_waypoint *path, size_t capacity, size_t *count,
                              karri_error *error)
{
    TRY(check_trip(query, mode, from, to, error));
    const uint32_t *vertex_of = query->ch->network->vertex_of;
    const timed_path way = {mode, vertex_of[from], vertex_of[to], .traffic = NULL};
    return prepared_list_path(query->ch, query->modes[mode], way, path, capacity, count, error);
}

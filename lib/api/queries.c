/* The public queries for travel times and paths. */
#include "lib/api/queries.h"

#include "lib/api/boundary.h"

#include <inttypes.h>

struct karri_query {
    const karri_ch *ch;
    ch_query *modes[2];
};

karri_status karri_query_new(karri_query **out, const karri_ch *ch, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(ch, error);
    karri_query *query = memory_allocate(&ch->memory, 1, sizeof *query);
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
    memory_release(memory, query);
}

static karri_status check_trip(const karri_query *query, karri_mode mode, karri_node from,
                               karri_node to, karri_error *error)
{
    REQUIRE(query, error);
    if (mode != KARRI_DRIVE && mode != KARRI_WALK)
        return FAIL(error, KARRI_ERR_INVALID, "mode %d is neither KARRI_DRIVE nor KARRI_WALK",
                    (int)mode);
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

typedef struct path_list {
    const karri_network *network;
    karri_mode mode;
    karri_time start;
    karri_waypoint *items;
    size_t count;
    uint32_t previous;
    double meters;
} path_list;

static void count_waypoint(void *context, waypoint reached)
{
    (void)reached;
    ++*(size_t *)context;
}

static void write_waypoint(void *context, waypoint reached)
{
    path_list *list = context;
    const karri_network *network = list->network;
    if (list->count > 0) {
        const graph *edges = &network->graphs[list->mode][FORWARD];
        uint32_t edge = graph_find_arc(edges, list->previous, reached.vertex);
        list->meters += network->meters[list->mode][edge];
    }
    list->previous = reached.vertex;
    karri_waypoint entry = {.node = network->node_of[reached.vertex],
                            .time = list->start + reached.distance,
                            .meters = list->meters};
    list_write(list->items, list->count++, &entry, sizeof entry);
}

/* Counts first, so that a buffer that is too small stays as it was. */
karri_status prepared_list_path(const karri_ch *ch, karri_mode mode, ch_query *query, uint32_t from,
                                uint32_t to, karri_time start, karri_waypoint *path,
                                size_t capacity, size_t *count, karri_error *error)
{
    TRY(list_check(path, capacity, count, error));
    size_t length = 0;
    if (!ch_visit_path(query, from, to, count_waypoint, &length))
        return FAIL(error, KARRI_ERR_UNREACHABLE,
                    "no %s leads from node %" PRIu32 " to node %" PRIu32,
                    mode == KARRI_DRIVE ? "road" : "walk", ch->network->node_of[from],
                    ch->network->node_of[to]);
    TRY(list_report(length, capacity, count, error));
    path_list list = {.network = ch->network, .mode = mode, .start = start, .items = path};
    if (capacity > 0)
        ch_visit_path(query, from, to, write_waypoint, &list);
    return KARRI_OK;
}

karri_status karri_query_path(karri_query *query, karri_mode mode, karri_node from, karri_node to,
                              karri_waypoint *path, size_t capacity, size_t *count,
                              karri_error *error)
{
    TRY(check_trip(query, mode, from, to, error));
    const uint32_t *vertex_of = query->ch->network->vertex_of;
    return prepared_list_path(query->ch, mode, query->modes[mode], vertex_of[from], vertex_of[to],
                              0, path, capacity, count, error);
}

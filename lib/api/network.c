/* The public calls that build a network, from the host's structs or from CSV, and read it back. */
#include "lib/network/network.h"

#include "lib/api/boundary.h"
#include "lib/io/read_network.h"

#include <karri/files.h>
#include <string.h>

karri_status karri_network_new(karri_network **out, const karri_allocator *allocator,
                               karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    karri_allocator memory;
    TRY(allocator_read(&memory, allocator, error));
    *out = network_new(&memory);
    return *out ? KARRI_OK : FAIL_NOMEM(error);
}

void karri_network_free(karri_network *network)
{
    if (network)
        network_free(network);
}

karri_status karri_network_read(karri_network **out, const char *folder,
                                const karri_allocator *allocator, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(folder, error);
    karri_network *network = NULL;
    TRY(karri_network_new(&network, allocator, error));
    karri_status status = read_network(network, folder, error);
    if (status == KARRI_OK)
        status = network_finish(network, error);
    if (status == KARRI_OK)
        *out = network;
    else
        network_free(network);
    return status;
}

static karri_status check_unfinished(const karri_network *network, karri_error *error)
{
    REQUIRE(network, error);
    if (network->finished)
        return FAIL(error, KARRI_ERR_STATE, "the network is finished, and so read-only");
    return KARRI_OK;
}

static karri_status check_position(coordinates where, karri_error *error)
{
    if (!(fabs(where.latitude) <= MAX_LATITUDE))
        return FAIL(error, KARRI_ERR_INVALID, "the latitude must be from -90 to 90 degrees");
    if (!(fabs(where.longitude) <= MAX_LONGITUDE))
        return FAIL(error, KARRI_ERR_INVALID, "the longitude must be from -180 to 180 degrees");
    return KARRI_OK;
}

static karri_time time_of_length(int32_t length)
{
    return length == CLOSED ? KARRI_NEVER : length;
}

static karri_status add_node(karri_network *network, const void *places, size_t index,
                             karri_error *error)
{
    karri_place given = {0};
    TRY(list_read(&given, sizeof given, places, index, offsetof(karri_place, name), "place",
                  error));
    /* The library's own flags are ignored, so that a node that was read back can be added again. */
    TRY(check_flags(given.flags, KARRI_NODE_NO_STOP | KARRI_NODE_ON_ROAD | KARRI_NODE_MEETING_POINT,
                    "place.flags", error));
    network_node added = {{given.latitude, given.longitude}, given.flags & KARRI_NODE_NO_STOP};
    TRY(check_position(added.where, error));
    return network_push_node(network, added, given.name, given.name ? strlen(given.name) : 0,
                             error);
}

static karri_status add_edge(karri_network *network, const void *edges, size_t index,
                             karri_error *error)
{
    karri_edge given = {0};
    TRY(list_read(&given, sizeof given, edges, index, offsetof(karri_edge, meters), "edge", error));
    TRY(check_flags(given.reserved, 0, "edge.reserved", error));
    TRY(network_check_node(network, given.from, "edge.from", error));
    TRY(network_check_node(network, given.to, "edge.to", error));
    network_edge added = {.from = given.from, .to = given.to, .meters = given.meters};
    TRY(network_length_of(given.drive, "edge.drive", &added.length[KARRI_DRIVE], error));
    TRY(network_length_of(given.walk, "edge.walk", &added.length[KARRI_WALK], error));
    if (!(given.meters >= 0 && given.meters <= MAX_EDGE_METERS))
        return FAIL(error, KARRI_ERR_INVALID, "edge.meters must be from 0 to %d", MAX_EDGE_METERS);
    return network_push_edge(network, added, error);
}

karri_status karri_network_add_node(karri_network *network, const karri_place *place,
                                    karri_node *node, karri_error *error)
{
    TRY(check_unfinished(network, error));
    TRY(add_node(network, place, 0, error));
    if (node)
        *node = network->node_count - 1;
    return KARRI_OK;
}

karri_status karri_network_add_edge(karri_network *network, const karri_edge *edge,
                                    karri_error *error)
{
    TRY(check_unfinished(network, error));
    return add_edge(network, edge, 0, error);
}

typedef karri_status element_adder(karri_network *, const void *, size_t, karri_error *);

/* Adds every element of an array, or none. */
static karri_status add_all(karri_network *network, element_adder *add, const void *array,
                            size_t count, const char *name, karri_error *error)
{
    TRY(check_unfinished(network, error));
    const uint32_t node_count = network->node_count;
    const size_t edge_count = network->edges.count;
    for (size_t index = 0; index < count; index++) {
        karri_status status = add(network, array, index, error);
        if (status != KARRI_OK) {
            network_truncate(network, node_count, edge_count);
            return error_at_element(error, status, name, index);
        }
    }
    return KARRI_OK;
}

karri_status karri_network_add_nodes(karri_network *network, const karri_place *places,
                                     size_t count, karri_error *error)
{
    return add_all(network, add_node, places, count, "places", error);
}

karri_status karri_network_add_edges(karri_network *network, const karri_edge *edges, size_t count,
                                     karri_error *error)
{
    return add_all(network, add_edge, edges, count, "edges", error);
}

karri_status karri_network_finish(karri_network *network, karri_error *error)
{
    REQUIRE(network, error);
    if (network->finished)
        return FAIL(error, KARRI_ERR_STATE, "the network is finished already");
    return network_finish(network, error);
}

size_t karri_network_node_count(const karri_network *network)
{
    return network ? network->node_count : 0;
}

size_t karri_network_edge_count(const karri_network *network)
{
    return network ? network->edges.count : 0;
}

karri_status karri_network_get_node(const karri_network *network, karri_node node,
                                    karri_place *place, karri_error *error)
{
    REQUIRE(network, error);
    TRY(struct_check(place, 0, "place", error));
    TRY(network_check_node(network, node, "`node`", error));
    const network_node *stored = &network->nodes.items[node];
    karri_place found = {.flags = stored->no_stop ? KARRI_NODE_NO_STOP : 0,
                         .latitude = stored->where.latitude,
                         .longitude = stored->where.longitude,
                         .name = network->names.text.items[node]};
    if (network->finished)
        found.flags = network->flags[network->vertex_of[node]];
    struct_write(place, &found, sizeof found);
    return KARRI_OK;
}

karri_status karri_network_get_edge(const karri_network *network, size_t index, karri_edge *edge,
                                    karri_error *error)
{
    REQUIRE(network, error);
    TRY(struct_check(edge, 0, "edge", error));
    if (index >= network->edges.count)
        return FAIL(error, KARRI_ERR_INVALID, "`index` is %zu, but the network has %zu edges",
                    index, network->edges.count);
    const network_edge *stored = &network->edges.items[index];
    karri_edge found = {.from = stored->from,
                        .to = stored->to,
                        .drive = time_of_length(stored->length[KARRI_DRIVE]),
                        .walk = time_of_length(stored->length[KARRI_WALK]),
                        .meters = stored->meters};
    struct_write(edge, &found, sizeof found);
    return KARRI_OK;
}

karri_status karri_network_find_node(const karri_network *network, const char *name,
                                     karri_node *node, karri_error *error)
{
    REQUIRE(network, error);
    REQUIRE(name, error);
    REQUIRE(node, error);
    uint32_t found = names_find(&network->names, name, strlen(name));
    if (found == NO_NAME)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "no node is named \"%s\"", name);
    *node = found;
    return KARRI_OK;
}

karri_status karri_network_nearest(const karri_network *network, double latitude, double longitude,
                                   karri_nearest kind, karri_node *node, double *meters,
                                   karri_error *error)
{
    static const char *const nouns[] = {"node", "road", "meeting point on its main roads"};
    TRY(network_check_finished(network, error));
    REQUIRE(node, error);
    coordinates where = {latitude, longitude};
    TRY(check_position(where, error));
    if ((unsigned)kind > KARRI_NEAREST_MEETING_POINT)
        return FAIL(error, KARRI_ERR_INVALID, "`kind` is %d, which is no KARRI_NEAREST_",
                    (int)kind);
    double distance = 0;
    karri_node found = nearest_find(network, where, (int)kind, INFINITY, &distance);
    if (found == KARRI_NO_NODE)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "the network has no %s", nouns[kind]);
    *node = found;
    if (meters)
        *meters = distance;
    return KARRI_OK;
}

const char *karri_network_unread_column(const karri_network *network, uint32_t file, size_t index)
{
    return network && file <= KARRI_FILE_EDGES ? names_at(&network->unread[file], index) : NULL;
}

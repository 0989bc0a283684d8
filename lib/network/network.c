/* A network's nodes and edges as they are added, and the checks on them that callers share. */
#include "lib/network/network.h"

#include "ch/base/invariant.h"
#include "lib/base/errors.h"

#include <inttypes.h>
#include <string.h>

karri_network *network_new(const karri_allocator *memory)
{
    karri_network *network = memory_allocate(memory, 1, sizeof *network);
    if (network)
        *network = (karri_network){.memory = *memory};
    return network;
}

karri_network *network_copy_streets(const karri_network *network)
{
    const size_t count = network->edges.count;
    karri_network *copy = network_new(&network->memory);
    network_edge *edges = copy ? memory_allocate(&network->memory, count, sizeof *edges) : NULL;
    if (!edges) {
        memory_release(&network->memory, copy);
        return NULL;
    }
    *copy = *network;
    copy->original = network_streets(network);
    copy->finished = false;
    copy->edges.items =
        count > 0 ? memcpy(edges, network->edges.items, count * sizeof *edges) : edges;
    copy->edges.capacity = count;
    copy->flags = NULL;
    copy->graphs[KARRI_DRIVE][FORWARD] = copy->graphs[KARRI_DRIVE][BACKWARD] = (graph){0};
    copy->meters[KARRI_DRIVE] = NULL;
    return copy;
}

void network_free(karri_network *network)
{
    const karri_allocator memory = network->memory;
    network_release_indexes(network);
    if (!network->original) {
        names_free(&network->names, &memory);
        names_free(&network->unread[0], &memory);
        names_free(&network->unread[1], &memory);
        memory_release(&memory, network->nodes.items);
    }
    memory_release(&memory, network->edges.items);
    memory_release(&memory, network);
}

karri_status network_check_finished(const karri_network *network, karri_error *error)
{
    REQUIRE(network, error);
    if (!network->finished)
        return FAIL(error, KARRI_ERR_STATE,
                    "the network is not finished; call karri_network_finish() first");
    return KARRI_OK;
}

karri_status network_check_node(const karri_network *network, karri_node node, const char *role,
                                karri_error *error)
{
    if (node == KARRI_NO_NODE)
        return FAIL(error, KARRI_ERR_INVALID, "%s is KARRI_NO_NODE", role);
    if (node >= network->node_count)
        return FAIL(error, KARRI_ERR_INVALID,
                    "%s is node %" PRIu32 ", but the network has %" PRIu32 " nodes", role, node,
                    network->node_count);
    return KARRI_OK;
}

karri_status network_check_on_road(const karri_network *network, karri_node node, const char *role,
                                   karri_error *error)
{
    TRY(network_check_node(network, node, role, error));
    if (!(network->flags[network->vertex_of[node]] & KARRI_NODE_ON_ROAD))
        return FAIL(error, KARRI_ERR_INVALID, "%s is node %" PRIu32 ", which has no drivable edge",
                    role, node);
    return KARRI_OK;
}

karri_status network_length_of(karri_time time, const char *name, int32_t *length,
                               karri_error *error)
{
    if (time != KARRI_NEVER)
        TRY(check_range(time, 0, KARRI_MAX_DURATION, name, error));
    *length = time == KARRI_NEVER ? CLOSED : (int32_t)time;
    return KARRI_OK;
}

karri_status network_push_node(karri_network *network, network_node node, const char *name,
                               size_t name_length, karri_error *error)
{
    INVARIANT(!network->finished && network->names.text.count == network->node_count);
    if (network->node_count == KARRI_MAX_NODES)
        return FAIL(error, KARRI_ERR_LIMIT, "a network has at most %d nodes", KARRI_MAX_NODES);
    if (name_length > KARRI_MAX_NAME)
        return FAIL(error, KARRI_ERR_LIMIT, "a node's name has at most %d bytes", KARRI_MAX_NAME);
    if (!ARRAY_RESERVE(&network->memory, network->nodes, network->nodes.count + 1))
        return FAIL_NOMEM(error);
    karri_status status = names_add(&network->names, &network->memory, name, name_length);
    if (status == KARRI_ERR_DUPLICATE)
        return FAIL(error, status, "there is a node named \"%.*s\" already", (int)name_length,
                    name);
    if (status != KARRI_OK)
        return FAIL_NOMEM(error);
    network->nodes.items[network->nodes.count++] = node;
    network->node_count++;
    return KARRI_OK;
}

karri_status network_push_edge(karri_network *network, network_edge edge, karri_error *error)
{
    INVARIANT(!network->finished);
    INVARIANT(edge.from < network->node_count && edge.to < network->node_count);
    if (network->edges.count == KARRI_MAX_EDGES)
        return FAIL(error, KARRI_ERR_LIMIT, "a network has at most %d edges", KARRI_MAX_EDGES);
    return ARRAY_PUSH(&network->memory, network->edges, edge) ? KARRI_OK : FAIL_NOMEM(error);
}

void network_truncate(karri_network *network, uint32_t node_count, size_t edge_count)
{
    INVARIANT(!network->finished);
    INVARIANT(node_count <= network->node_count && edge_count <= network->edges.count);
    names_truncate(&network->names, node_count);
    network->nodes.count = network->node_count = node_count;
    network->edges.count = edge_count;
}

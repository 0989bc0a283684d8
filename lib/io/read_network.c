/* Reads nodes.csv and edges.csv. */
#include "lib/io/read_network.h"

#include "lib/io/field.h"
#include "lib/io/read_table.h"

enum { USUAL_DEGREE = 3 };
enum { NODE_ID, NODE_LAT, NODE_LON, NODE_STOP };
enum { EDGE_FROM, EDGE_TO, EDGE_DRIVE, EDGE_WALK, EDGE_LENGTH };

static karri_status read_node(csv *file, void *context)
{
    karri_network *network = context;
    text id;
    coordinates where;
    bool stop = true;
    TRY(field_id(file, NODE_ID, &id));
    TRY(field_position(file, NODE_LAT, &where));
    if (!csv_is_blank(file, NODE_STOP))
        TRY(field_flag(file, NODE_STOP, &stop));
    karri_status status = network_push_node(network, (network_node){where, !stop}, id.at,
                                            text_length(id), file->error);
    if (status == KARRI_ERR_DUPLICATE)
        return field_fail_duplicate(file, NODE_ID);
    if (status == KARRI_ERR_LIMIT)
        return CSV_FAIL(file, status, "more than the limit of %d nodes", KARRI_MAX_NODES);
    return status;
}

static karri_status read_edge(csv *file, void *context)
{
    karri_network *network = context;
    network_edge edge = {0};
    TRY(field_node(file, EDGE_FROM, network, &edge.from));
    TRY(field_node(file, EDGE_TO, network, &edge.to));
    TRY(field_travel_time(file, EDGE_DRIVE, &edge.length[KARRI_DRIVE]));
    TRY(field_travel_time(file, EDGE_WALK, &edge.length[KARRI_WALK]));
    if (!csv_is_blank(file, EDGE_LENGTH))
        TRY(field_meters(file, EDGE_LENGTH, &edge.meters));
    karri_status status = network_push_edge(network, edge, file->error);
    if (status == KARRI_ERR_LIMIT)
        return CSV_FAIL(file, status, "more than the limit of %d edges", KARRI_MAX_EDGES);
    return status;
}

static karri_status read_node_header(csv *file, void *network)
{
    return csv_list_unread(file, &((karri_network *)network)->unread[KARRI_FILE_NODES], NULL);
}

static karri_status read_edge_header(csv *file, void *network)
{
    return csv_list_unread(file, &((karri_network *)network)->unread[KARRI_FILE_EDGES], NULL);
}

static const csv_table NODES = {.columns = {"id", "lat", "lon", "stop"},
                                .required = 3,
                                .read_header = read_node_header,
                                .read_row = read_node};
static const csv_table EDGES = {.columns = {"from", "to", "drive", "walk", "length"},
                                .required = 3,
                                .read_header = read_edge_header,
                                .read_row = read_edge};

karri_status read_network(karri_network *network, const char *folder, karri_error *error)
{
    TRY(csv_read_in_folder(&NODES, folder, "nodes.csv", &network->memory, network, error));
    /* Room for the edges of most road networks saves copying them as they grow. */
    size_t room = (size_t)network->node_count * USUAL_DEGREE;
    if (!ARRAY_RESERVE(&network->memory, network->edges, room))
        return FAIL_NOMEM(error);
    return csv_read_in_folder(&EDGES, folder, "edges.csv", &network->memory, network, error);
}

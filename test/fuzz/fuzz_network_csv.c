/* nodes.csv and edges.csv. Whatever is read must also pass the public calls, and be found again. */
#include "lib/network/network.h"
#include "test/support/csv_files.h"

#include <stdlib.h>

static bool copy_node(const karri_network *network, karri_node node, karri_network *copy)
{
    karri_place place = {.size = sizeof place};
    karri_node named = 0, near = 0;
    double meters = 0;
    return karri_network_get_node(network, node, &place, NULL) == KARRI_OK &&
           karri_network_add_node(copy, &place, NULL, NULL) == KARRI_OK &&
           karri_network_find_node(network, place.name, &named, NULL) == KARRI_OK &&
           karri_network_nearest(network, place.latitude, place.longitude, KARRI_NEAREST_NODE,
                                 &near, &meters, NULL) == KARRI_OK &&
           named == node && meters < 0.001;
}

static bool can_be_copied(const karri_network *network)
{
    karri_network *copy = NULL;
    bool sound = karri_network_new(&copy, NULL, NULL) == KARRI_OK;
    for (karri_node node = 0; node < karri_network_node_count(network); node++)
        sound &= copy_node(network, node, copy);
    karri_edge edge = {.size = sizeof edge};
    for (size_t k = 0; karri_network_get_edge(network, k, &edge, NULL) == KARRI_OK; k++)
        sound &= karri_network_add_edge(copy, &edge, NULL) == KARRI_OK;
    sound = sound && karri_network_finish(copy, NULL) == KARRI_OK &&
            copy->fingerprint == network->fingerprint;
    karri_network_free(copy);
    return sound;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    csv_files *files = csv_files_shared();
    if (csv_files_try_parts(files, NODES_CSV, EDGES_CSV, bytes, length) &&
        !can_be_copied(files->network))
        abort();
    return 0;
}

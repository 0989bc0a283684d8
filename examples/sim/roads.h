/* Dead ends. An island is a part of the network that no road joins to the rest. Its main roads are
 * its largest part in which a vehicle can drive from any node to any other. A vehicle that stops
 * beyond a one-way street out of them is lost for the rest of the day. */
#ifndef SIM_ROADS_H
#define SIM_ROADS_H

#include <karri/karri.h>
#include <stdbool.h>

karri_place node_at(const karri_network *network, karri_node node);
karri_edge edge_at(const karri_network *network, size_t index);

typedef struct road_node {
    bool is_main;
    karri_node refuge; /* itself if a road leads back to the main roads; else their closest node */
} road_node;

/* One for each node, for free(). */
road_node *survey_roads(const karri_network *network);

/* Takes a network, and gives one whose times on foot are stretched by a factor. With `roads`, no
 * one boards or alights off its main roads. */
karri_network *adapt_network(karri_network *network, const road_node *roads, double stretch);

#endif

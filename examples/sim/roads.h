/* The main roads: the largest part of the network in which a vehicle can drive from any node to any
 * other. One that stops beyond a one-way street out of them is lost for the rest of the day. */
#ifndef SIM_ROADS_H
#define SIM_ROADS_H

#include <karri/karri.h>
#include <stdbool.h>

/* For each node, whether a vehicle can drive from it to the main roads. For free(). */
bool *find_ways_back(const karri_network *network);

/* Frees a network, and gives a copy in which no one boards or alights off the main roads. */
karri_network *keep_stops_on_main_roads(karri_network *network);

/* The node of the main roads that lies nearest to a node, or KARRI_NO_NODE if there are no roads.
 */
karri_node nearest_main_road(const karri_network *network, karri_node node);

#endif

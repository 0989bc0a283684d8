/* The main roads: those on which every node can be reached from every other. */
#ifndef LIB_NETWORK_COMPONENTS_H
#define LIB_NETWORK_COMPONENTS_H

#include <karri/karri.h>
#include <stdbool.h>

/* Sets member[v] to whether v is in the largest strongly connected component of the roads.
 * Of equal components it takes the one with the least node. False if memory runs out. */
bool mark_main_roads(const karri_network *network, const karri_allocator *memory, bool *member);

#endif

/* Where a rider can set out from, or end up: the nodes that footpaths join to the stops. */
#ifndef LIB_NETWORK_WALKWAYS_H
#define LIB_NETWORK_WALKWAYS_H

#include <karri/karri.h>
#include <stdbool.h>

/* Sets walkway[v] to whether v has a walkable edge, and one can walk both from v to a vertex marked
 * in `stop` and from such a vertex to v. That leaves out motorways, and the paths of a closed yard,
 * where a rider would be stuck. False if memory runs out. */
bool mark_walkways(const karri_network *network, const bool *stop, bool *walkway);

#endif

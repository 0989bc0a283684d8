/* Shortest paths, in a buffer that holds any. */
#ifndef SIM_PATHS_H
#define SIM_PATHS_H

#include <karri/karri.h>

typedef struct path_finder {
    karri_query *query;
    karri_waypoint *points; /* of the path last found, with both of its ends */
    size_t count, capacity;
} path_finder;

path_finder path_finder_new(const karri_ch *ch, const karri_network *network);
void path_finder_free(path_finder *finder);

/* Finds a path that is known to exist. Gives its last point, which has its time and length. */
karri_waypoint find_path(path_finder *finder, karri_mode mode, karri_node from, karri_node to);

#endif

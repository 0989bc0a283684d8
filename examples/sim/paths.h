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

/* A copy of the path last found, for when its hierarchy is gone. For free(). */
typedef struct kept_path {
    karri_time time;
    double meters;
    size_t count;
    struct {
        karri_node node;
        float meters;
    } points[];
} kept_path;

kept_path *keep_path(const path_finder *finder);

/* Makes that the path last found. The times of its inner points are those of an even pace. */
karri_waypoint recall_path(path_finder *finder, const kept_path *kept);

#endif

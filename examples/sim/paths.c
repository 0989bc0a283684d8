/* Shortest paths, in a buffer that holds any. The library lists a path fastest into such a one. */
#include "paths.h"

#include "fail.h"

#include <stdlib.h>

path_finder path_finder_new(const karri_ch *ch, const karri_network *network)
{
    path_finder finder = {.capacity = karri_network_node_count(network)};
    check(karri_query_new(&finder.query, ch, &last_error));
    finder.points = allocate(finder.capacity, sizeof *finder.points);
    finder.points[0].size = sizeof *finder.points;
    return finder;
}

void path_finder_free(path_finder *finder)
{
    karri_query_free(finder->query);
    free(finder->points);
}

karri_waypoint find_path(path_finder *finder, karri_mode mode, karri_node from, karri_node to)
{
    check(karri_query_path(finder->query, mode, from, to, finder->points, finder->capacity,
                           &finder->count, &last_error));
    return finder->points[finder->count - 1];
}

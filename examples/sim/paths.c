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

kept_path *keep_path(const path_finder *finder)
{
    const karri_waypoint *end = &finder->points[finder->count - 1];
    kept_path *kept = allocate(1, sizeof *kept + finder->count * sizeof *kept->points);
    kept->time = end->time;
    kept->meters = end->meters;
    kept->count = finder->count;
    for (size_t i = 0; i < finder->count; i++) {
        kept->points[i].node = finder->points[i].node;
        kept->points[i].meters = (float)finder->points[i].meters;
    }
    return kept;
}

karri_waypoint recall_path(path_finder *finder, const kept_path *kept)
{
    const double pace = kept->meters > 0 ? (double)kept->time / kept->meters : 0;
    finder->count = kept->count;
    for (size_t i = 0; i < kept->count; i++) {
        const double meters = kept->points[i].meters;
        finder->points[i] = (karri_waypoint){sizeof *finder->points, kept->points[i].node,
                                             (karri_time)(pace * meters), meters};
    }
    karri_waypoint *end = &finder->points[kept->count - 1];
    end->time = kept->time;
    end->meters = kept->meters;
    return *end;
}

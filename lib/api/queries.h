/* Handing a path to the host: what a query and a vehicle's leg share. */
#ifndef LIB_API_QUERIES_H
#define LIB_API_QUERIES_H

#include "lib/hierarchy/prepared.h"
#include "lib/plan/traffic.h"

/* A path that is to be listed, and when it is travelled. */
typedef struct timed_path {
    karri_mode mode;
    uint32_t from, to; /* vertices */
    const traffic *traffic;
    karri_time start;
    karri_time end; /* no sooner than this: a vehicle may come to an opening a moment early */
} timed_path;

/* Fills a host's list with its waypoints. */
karri_status prepared_list_path(const karri_ch *ch, ch_query *query, timed_path way,
                                karri_waypoint *path, size_t capacity, size_t *count,
                                karri_error *error);

#endif

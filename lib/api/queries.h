/* Handing a path to the host: what a query and a vehicle's leg share. */
#ifndef LIB_API_QUERIES_H
#define LIB_API_QUERIES_H

#include "lib/hierarchy/prepared.h"

/* Fills a host's list with the path between two vertices, its times counted from `start`. */
karri_status prepared_list_path(const karri_ch *ch, karri_mode mode, ch_query *query, uint32_t from,
                                uint32_t to, karri_time start, karri_waypoint *path,
                                size_t capacity, size_t *count, karri_error *error);

#endif

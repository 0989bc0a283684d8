/* Distances and paths on a hierarchy, for one thread. Nothing allocates after ch_query_new.
 *
 * All arguments and results are vertices, not ranks. Labels only make a query faster: among equally
 * short paths it takes the same one with them or without, so every method sees a vehicle at the
 * same place. */
#ifndef CH_QUERY_H
#define CH_QUERY_H

#include "ch/labels.h"

typedef struct ch_query ch_query;

/* A vertex, and a distance that counts from or to it. */
typedef struct waypoint {
    uint32_t vertex;
    int32_t distance;
} waypoint;

/* `labels` may be NULL. Returns NULL if memory runs out. */
ch_query *ch_query_new(const karri_allocator *memory, const hierarchy *ch,
                       const hub_labels *labels);
void ch_query_free(ch_query *query, const karri_allocator *memory);

/* The distance, or UNREACHED if it is above `limit` or there is no path. */
int32_t ch_distance(ch_query *query, uint32_t from, uint32_t to, int32_t limit);

/* The first vertex of the path at `distance` or more from its start, with its own distance.
 * The path must exist and be at least that long. */
waypoint ch_locate(ch_query *query, uint32_t from, uint32_t to, int32_t distance);

/* Visits the path's vertices in order, both ends included. Returns false if there is no path. */
typedef void path_visitor(void *context, waypoint reached);
bool ch_visit_path(ch_query *query, uint32_t from, uint32_t to, path_visitor *visit, void *context);

/* The sum of the meters of that path's edges, without a visit to each. NaN if only a visit can
 * tell, and negative if there is no path. */
double ch_path_meters(ch_query *query, uint32_t from, uint32_t to);

/* A vertex's label, in no order: the stored one with codes for hubs, or else a search's with ranks.
 * It lasts until the next call. */
label ch_label(ch_query *query, direction way, uint32_t vertex);

/* The arcs relaxed by all calls so far. */
uint64_t ch_query_arcs_relaxed(const ch_query *query);

#endif

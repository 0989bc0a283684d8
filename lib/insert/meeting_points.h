/* The pickups or the dropoffs of a request, from a Dijkstra search bounded by the radius. */
#ifndef LIB_INSERT_MEETING_POINTS_H
#define LIB_INSERT_MEETING_POINTS_H

#include "ch/base/heap.h"
#include "ch/query.h"
#include "lib/network/network.h"

#define NO_LANE UINT32_MAX

/* Rows of distances between one place and all pickups or all dropoffs, a lane for each, padded with
 * UNREACHED. For leg k, TO_ is from stop k, and FROM_ is to stop k + 1. */
typedef enum row_kind { TO_PICKUPS, FROM_PICKUPS, TO_DROPOFFS, FROM_DROPOFFS, ROW_KINDS } row_kind;

/* A point's index is its lane in every row of distances. Points are in order of walk, then node
 * number, which is the order in which they win ties. */
typedef struct point_set {
    ARRAY(waypoint) points;
    ARRAY(int32_t) walks; /* a row of `lanes`, padded with UNREACHED */
    uint32_t count, lanes;
    uint16_t *lane_after; /* for each vertex: its lane plus one, or 0 */
} point_set;

typedef struct walk_search {
    const karri_allocator *memory;
    const karri_network *network;
    heap queue;
    int32_t *distance; /* UNREACHED between searches */
    uint32_t *settled;
    uint64_t arcs_relaxed;
} walk_search;

/* On failure each can still be freed. */
bool point_set_init(point_set *self, const karri_allocator *memory, uint32_t vertex_count);
void point_set_free(point_set *self, const karri_allocator *memory);
bool walk_search_init(walk_search *self, const karri_allocator *memory,
                      const karri_network *network);
void walk_search_free(walk_search *self);

/* Starts loading the vertices that are numbered next to the center, which mostly lie near it. */
void walk_search_prefetch(const walk_search *self, direction way, uint32_t center, int32_t radius);

/* FORWARD finds pickups around an origin, BACKWARD dropoffs around a destination. */
karri_status find_meeting_points(point_set *out, walk_search *search, direction way,
                                 uint32_t center, int32_t radius, karri_error *error);

/* Makes `only.vertex` the only point, at a walk of `only.distance`. False if memory runs out,
 * which leaves the set empty. */
bool point_set_fix(point_set *out, const karri_allocator *memory, waypoint only);

static inline uint32_t lane_of(const point_set *self, uint32_t vertex)
{
    return (uint32_t)self->lane_after[vertex] - 1;
}

#endif

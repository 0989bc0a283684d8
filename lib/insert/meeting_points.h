/* The pickups or the dropoffs of a request: the meeting points within its radius on foot. */
#ifndef LIB_INSERT_MEETING_POINTS_H
#define LIB_INSERT_MEETING_POINTS_H

#include "lib/insert/point_cache.h"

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
    uint64_t blocks;      /* the block_bit() of each point, which spares far vertices that look */
} point_set;

/* Neighbours mostly share one. */
static inline uint64_t block_bit(uint32_t vertex)
{
    return UINT64_C(1) << vertex / 64 % 64;
}

/* What one worker needs to find meeting points. */
typedef struct point_finder {
    walk_search search;
    point_cache cache;
} point_finder;

/* On failure each can still be freed. */
bool point_set_init(point_set *self, const karri_allocator *memory, uint32_t vertex_count);
void point_set_free(point_set *self, const karri_allocator *memory);

bool point_finder_init(point_finder *self, const karri_allocator *memory,
                       const karri_network *network, const row_kernels *rows, size_t cache_bytes);
void point_finder_free(point_finder *self);

/* Start loading what finding these points will read: first where that lies, and later itself. */
void point_finder_prefetch_center(const point_finder *self, walk_area area);
void point_finder_prefetch(const point_finder *self, walk_area area);

/* Finds the points beforehand if the cache would keep them, and otherwise gives NULL. */
point_list point_finder_foresee(point_finder *self, walk_area area);

/* The points as they are cached. If they are not, the center stands for them, put into `center`. */
point_list point_finder_peek(const point_finder *self, walk_area area, waypoint *center);

/* FORWARD finds pickups around an origin, BACKWARD dropoffs around a destination. Each walk
 * includes `to_center`, the party's way to the area's center or from it. Errors: LIMIT if there are
 * over KARRI_MAX_MEETING_POINTS, and NOMEM. Both leave the set empty. */
karri_status find_meeting_points(point_set *out, point_finder *self, walk_area area,
                                 int32_t to_center, karri_error *error);

/* Replaces the points by these, with their distances as walks. False if memory runs out, which
 * leaves the set empty. */
bool point_set_take(point_set *out, const karri_allocator *memory, point_list given);

static inline bool point_set_fix(point_set *out, const karri_allocator *memory, waypoint only)
{
    return point_set_take(out, memory, (point_list){&only, 1});
}

static inline uint32_t lane_of(const point_set *self, uint32_t vertex)
{
    return self->blocks & block_bit(vertex) ? (uint32_t)self->lane_after[vertex] - 1 : NO_LANE;
}

#endif

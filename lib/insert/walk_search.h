/* The vertices within a walk of some place, nearest first. */
#ifndef LIB_INSERT_WALK_SEARCH_H
#define LIB_INSERT_WALK_SEARCH_H

#include "ch/base/heap.h"
#include "ch/query.h"
#include "lib/network/network.h"
#include "simd/rows.h"

/* The walks from the center (FORWARD) or to it, up to the radius. */
typedef struct walk_area {
    direction way;
    uint32_t center;
    int32_t radius;
} walk_area;

typedef struct walk_search {
    const karri_allocator *memory;
    const karri_network *network;
    row_kernels rows;
    uint64_t arcs_relaxed; /* for the profile; the caller may reset it */
    waypoint *found;       /* the latest search's result */

    int32_t *distance; /* of each vertex; UNREACHED between searches */
    struct walk_rounds *rounds;
    heap queue;
} walk_search;

/* On failure `self` can still be freed. */
bool walk_search_init(walk_search *self, const karri_allocator *memory,
                      const karri_network *network, const row_kernels *rows);
void walk_search_free(walk_search *self);

/* Starts loading the vertices that are numbered next to the center, which mostly lie near it: first
 * where their arcs are, and later those. */
void walk_search_prefetch_center(const walk_search *self, walk_area area);
void walk_search_prefetch(const walk_search *self, walk_area area);

/* Lists in `found` the vertices of the area, in order of their walks, and returns their number.
 * Equal walks come in no set order. */
uint32_t walk_search_run(walk_search *self, walk_area area);

#endif

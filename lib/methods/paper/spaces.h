/* The upward search spaces of the pickups and the dropoffs, searched a bundle at a time. They are
 * kept for the request, so phases that use the same size of bundle share the search. */
#ifndef LIB_METHODS_PAPER_SPACES_H
#define LIB_METHODS_PAPER_SPACES_H

#include "lib/insert/search.h"
#include "lib/methods/paper/climb.h"
#include "lib/methods/paper/row_table.h"

/* Meeting points that are searched together. `lanes` is 1, or `count` padded to whole vectors. */
typedef struct bundle {
    uint32_t first, count, lanes;
} bundle;

/* The bundle that starts at a lane. Its count is 0 past the last point. */
static inline bundle bundle_at(const point_set *points, uint32_t first, uint32_t width)
{
    const uint32_t count = MIN(points->count - first, width);
    return (bundle){first, count, width == 1 ? 1 : padded_lanes(count)};
}

static inline const point_set *meeting_points_of(const search *owner, row_kind kind)
{
    return kind == TO_PICKUPS || kind == FROM_PICKUPS ? &owner->request.pickups
                                                      : &owner->request.dropoffs;
}

/* The direction in which the points are searched. */
static inline direction search_direction(row_kind kind)
{
    return kind == TO_PICKUPS || kind == TO_DROPOFFS ? BACKWARD : FORWARD;
}

/* A bundle's hubs in order of rank, each with its least lane, and a row for each. */
typedef struct space {
    bundle points;
    uint32_t hub_count;
    size_t first_hub, first_value;
} space;

typedef struct space_list {
    uint32_t width; /* of its bundles; 0 until it is searched */
    ARRAY(space) spaces;
    ARRAY(label_entry) hubs;
    ARRAY(int32_t) values;
} space_list;

static inline label space_hubs(const space_list *list, const space *of)
{
    return (label){&list->hubs.items[of->first_hub], of->hub_count};
}

static inline label_entry space_hub(const space_list *list, const space *of, uint32_t k)
{
    return list->hubs.items[of->first_hub + k];
}

static inline const int32_t *space_row(const space_list *list, const space *of, uint32_t k)
{
    return &list->values.items[of->first_value + (size_t)k * of->points.lanes];
}

typedef struct point_spaces {
    search *owner;
    climber climber;
    bundle_kernels single; /* the portable kernels, which can take one lane */
    space_list lists[ROW_KINDS];

    /* Scratch: */
    row_table rows; /* by rank */
    ARRAY(label_entry) arcs, settled;
    uint32_t *place_after; /* by rank: its place among the hubs at hand plus one, or 0 */
    ARRAY(row_pair) pairs;
} point_spaces;

/* On failure it can still be freed. */
bool point_spaces_init(point_spaces *self, search *owner);
void point_spaces_free(point_spaces *self);

static inline const bundle_kernels *kernels_for(const point_spaces *self, uint32_t lanes)
{
    return lanes == 1 ? &self->single : &self->owner->kernels.bundles;
}

/* Forgets the last request. */
void point_spaces_begin(point_spaces *self);

/* Searches from the points, unless that is done. NULL if memory runs out. */
const space_list *point_spaces_search(point_spaces *self, row_kind kind, uint32_t width);

/* Writes a row of distances to all of `targets` for each point of one space. The rows follow each
 * other in `out`, and have `lanes` lanes. */
void point_spaces_meet(point_spaces *self, const space_list *sources, const space *source,
                       const space_list *targets, int32_t *out, uint32_t lanes);

/* The same for one vertex, given its hubs. */
void point_spaces_meet_hubs(point_spaces *self, label source, const space_list *targets,
                            int32_t *out, uint32_t lanes);

#endif

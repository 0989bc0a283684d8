/* The tree of shortest paths from every vertex of a small graph. */
#ifndef CH_CONTRACTION_PATH_TREES_H
#define CH_CONTRACTION_PATH_TREES_H

#include "ch/base/team.h"
#include "ch/graph.h"

/* No graph here has this many vertices. */
#define NO_PARENT UINT16_MAX

/* Square tables, with a row for each root. A path that takes days may count as none. */
typedef struct path_trees {
    uint32_t vertex_count;
    /* The vertex before each on its path, or NO_PARENT. Of equally short paths, the one with the
     * longest last arc wins, and then the one from the lowest vertex. */
    uint16_t *parents;
    int32_t *distances; /* UNREACHED for no path; NULL unless asked for */
} path_trees;

/* `by_place` lists the vertices so that near ones mostly follow each other, which saves time.
 * Returns false if memory runs out, and `out` can still be freed. */
bool path_trees_build(path_trees *out, const team *workers, const graph *forward,
                      const uint32_t *by_place, bool with_distances);
void path_trees_free(path_trees *self, const karri_allocator *memory);

#endif

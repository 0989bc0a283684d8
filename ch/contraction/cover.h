/* Ordering the last vertices of a contraction from the top down: the next is always the one on the
 * most shortest paths that no higher one lies on. Labels consist mostly of these vertices, and come
 * out much shorter than by a priority that sees only a vertex's neighbours. */
#ifndef CH_CONTRACTION_COVER_H
#define CH_CONTRACTION_COVER_H

#include "ch/contraction/path_trees.h"

/* Fills `order` with the vertices of `core`, the most important first. Returns false if memory
 * runs out. */
bool cover_order(uint32_t *order, const karri_allocator *memory, const graph *core,
                 const path_trees *trees);

#endif

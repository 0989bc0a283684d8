/* Lower bounds from the cell table on the insertions with their pickup on one paid leg, in two
 * stages: from its owner's record, and from its route. */
#ifndef LIB_METHODS_LABELS_LEG_BOUNDS_H
#define LIB_METHODS_LABELS_LEG_BOUNDS_H

#include "lib/methods/labels/finder.h"

/* Keeps those of the finder's `found` that can still win by where their tours end. This reads no
 * route. */
void sift_by_tour(labels_finder *self, bool are_gaps);

/* The leg's bound, with the range of dropoff positions that can still win. */
bounded_leg bound_leg(const labels_finder *self, found_span found);

#endif

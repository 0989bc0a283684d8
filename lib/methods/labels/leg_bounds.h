/* Lower bounds from the cell table on the insertions with their pickup on one paid leg, in three
 * stages: from its span, from its owner's record, and from its route. */
#ifndef LIB_METHODS_LABELS_LEG_BOUNDS_H
#define LIB_METHODS_LABELS_LEG_BOUNDS_H

#include "lib/methods/labels/finder.h"

/* `deadline` is that for leaving the pickup. */
gap_test gap_test_for(labels_finder *self, int32_t deadline);

/* For a vehicle that holds in a gap that has passed this test. */
karri_cost bound_gap(const labels_finder *self, const gap_span *gap, const gap_test *test);

/* Keeps those of the finder's `found` that can still win by where their tours end. This reads no
 * route. */
void sift_by_tour(labels_finder *self, bool are_gaps);

/* The leg's bound, with the range of dropoff positions that can still win. */
bounded_leg bound_leg(const labels_finder *self, found_span found);

#endif

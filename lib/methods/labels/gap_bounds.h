/* Lower bounds on the insertions with their pickup in a gap, which read no route. */
#ifndef LIB_METHODS_LABELS_GAP_BOUNDS_H
#define LIB_METHODS_LABELS_GAP_BOUNDS_H

#include "lib/methods/labels/finder.h"

/* `deadline` is that for leaving the pickup. */
gap_test gap_test_for(labels_finder *self, int32_t deadline);

/* From the table, for a vehicle that holds in a gap that has passed this test. This and the next
 * come after weigh_pairs(). */
ranked_gap bound_gap(const labels_finder *self, found_span found, const gap_test *test);

/* Bounds both stops in such a gap by the labels of its ends. Returns UNREACHED if they cannot win,
 * and otherwise the least drive to its end from a dropoff with which they can. */
int32_t measure_pair(labels_finder *self, found_span found);

#endif

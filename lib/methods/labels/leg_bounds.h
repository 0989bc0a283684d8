/* Lower bounds from the cell table on the insertions with their pickup on one paid leg, in three
 * stages: from its span, from its owner's record, and from its route. */
#ifndef LIB_METHODS_LABELS_LEG_BOUNDS_H
#define LIB_METHODS_LABELS_LEG_BOUNDS_H

#include "lib/methods/labels/finder.h"

/* A gap has hours of leeway, so its scan has to bound the cost. Times are since the epoch. */
typedef struct gap_test {
    const uint8_t *near_pickups, *near_dropoffs, *to_destination;
    uint32_t shift;
    int32_t free_from;                            /* no vehicle sets off before this */
    int32_t earliest, deadline, arrival_deadline; /* at the pickup, and at the destination */
    int32_t pause;                                /* a stop's time */
    int32_t ride;                                 /* the least drive to a dropoff, and its stop */
    int32_t budget;                               /* the most work that can be added */
} gap_test;

/* `deadline` is that for leaving the pickup. */
gap_test gap_test_for(labels_finder *self, int32_t deadline);

/* Writes the indices of the gaps that pass, and returns their number. */
uint32_t scan_gaps(uint32_t *passed, const span *spans, uint32_t count, const gap_test *test);

/* Keeps, of the finder's `found` from `first` on, those that can still win by where their tours
 * end. This reads no route. */
void sift_by_tour(labels_finder *self, size_t first, bool are_gaps);

/* The leg's bound, with the range of dropoff positions that can still win. */
bounded_leg bound_leg(const labels_finder *self, found_span found);

#endif

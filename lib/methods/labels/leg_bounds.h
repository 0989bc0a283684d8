/* Lower bounds from the cell table on the insertions with their pickup on one leg. They read the
 * finder's merged rows, of both the pickups and the dropoffs. */
#ifndef LIB_METHODS_LABELS_LEG_BOUNDS_H
#define LIB_METHODS_LABELS_LEG_BOUNDS_H

#include "lib/methods/labels/finder.h"

/* Keeps those of the finder's `count` passed legs that can still win by where their routes end, and
 * returns their number. This reads no route. */
uint32_t sift_by_last_stop(labels_finder *self, uint32_t count);

/* The leg's bound, with the range of dropoff positions that can still win. */
prospect bound_leg(const labels_finder *self, const span *leg, const span_owner *whose);

#endif

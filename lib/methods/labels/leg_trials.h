/* The last stages for paid legs: each is bounded by its route, and measured if it can still win. */
#ifndef LIB_METHODS_LABELS_LEG_TRIALS_H
#define LIB_METHODS_LABELS_LEG_TRIALS_H

#include "lib/methods/labels/finder.h"

/* Does so for the legs in the finder's `found`, and empties that. False if memory runs out. */
bool try_found_legs(labels_finder *self);

/* Measures one leg, for the dropoff positions that it gives. `least_from` is as in
 * insertion_range. */
void try_leg(labels_finder *self, const bounded_leg *leg, int32_t least_from);

#endif

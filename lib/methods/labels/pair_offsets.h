/* For a dropoff straight after its pickup. The pickup that is nearest to a leg's start is seldom
 * the best for the way onward, nor is the dropoff that is nearest to its end the best for the
 * rider. So each point has an offset: what it costs beyond the least, as a longer drive between it
 * and the leg. */
#ifndef LIB_METHODS_LABELS_PAIR_OFFSETS_H
#define LIB_METHODS_LABELS_PAIR_OFFSETS_H

#include "lib/methods/labels/finder.h"

/* Set the finder's `pairs`, unless that is done: the pickups' offsets alone, or all of it with the
 * two rows of the table. False if memory runs out. */
bool weigh_pickups(labels_finder *self);
bool weigh_pairs(labels_finder *self);

/* bound_pair() for any pickup. `offset_to` bounds the drive to one plus that one's offset. */
static ALWAYS_INLINE karri_cost bound_by_offset(const labels_finder *self, karri_time leaves,
                                                int32_t offset_to, karri_time paid_until)
{
    return bound_pair(&self->owner->terms, leaves, paid_until, offset_to, self->pairs.least);
}

#endif

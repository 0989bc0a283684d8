/* The last stage for open legs: each vehicle is measured, and tried if it can still win. */
#ifndef LIB_METHODS_LABELS_OPEN_TRIALS_H
#define LIB_METHODS_LABELS_OPEN_TRIALS_H

#include "lib/methods/labels/finder.h"

static inline karri_time free_from(const labels_finder *self, const open_span *item)
{
    return MAX(self->index->epoch + item->departure, self->owner->terms.now);
}

/* Both take the finder's `bounded`, in order of bound. The second is for several vehicles while no
 * good cost is known. A booking needs weigh_pickups() first. */
void try_vehicles_in_order(labels_finder *self);
void try_likeliest_vehicle_first(labels_finder *self);

#endif

/* What the index holds of each leg, and why that is enough to bound it. */
#ifndef LIB_METHODS_LABELS_SPANS_H
#define LIB_METHODS_LABELS_SPANS_H

#include "lib/methods/labels/index.h"
#include "lib/plan/coefficients.h"

typedef enum span_family {
    SPAN_NONE, /* no one can board on the leg */
    SPAN_TOUR_LEG,
    SPAN_GAP,
    SPAN_OPEN,
    SPAN_QUEUED, /* open, and the vehicle is free already */
    SPAN_MOVE,
    SPAN_ROAMING_LEG,
    SPAN_ROAMING_GAP
} span_family;

typedef struct indexed_leg {
    span_family family;
    span span;
    span_owner owner;
    int32_t closes; /* of its window */
} indexed_leg;

/* The last stop of the tour that leg k leads into, given that of leg k + 1 or 0 if it is unknown.
 */
uint32_t tour_end_after(const route *vehicle, uint32_t k, uint32_t of_next_leg);

indexed_leg describe_leg(const labels_index *index, uint32_t slot, uint32_t k, uint32_t tour_end);

#endif

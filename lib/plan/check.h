/* Checking a whole route: against the model's rules, and for the soundness that searches rely on.
 */
#ifndef LIB_PLAN_CHECK_H
#define LIB_PLAN_CHECK_H

#include "lib/plan/route.h"

typedef struct violation {
    uint32_t reason;  /* a KARRI_REASON_; KARRI_REASON_NONE if every rule holds */
    karri_id subject; /* the ride or the break, if the rule is about one */
} violation;

/* Call it before a series of edits, for route_find_violation(). */
void route_note_former_times(route *self);

/* The first rule that a timed route breaks. What was past its limit before the edits in progress
 * may stay as it was. */
violation route_find_violation(const route *self);

/* The same for the rules of what may be aboard, which no delay excuses. */
violation route_find_overload(const route *self);

/* What a reason means for a route, to follow "the route ". */
const char *violation_text(uint32_t reason);

/* NULL if a route's stops and rides fit each other and its phase, and otherwise what is wrong. The
 * rides' stops must lie within the route. */
const char *route_check(const route *self);

#endif

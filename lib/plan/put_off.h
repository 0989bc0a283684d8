/* Putting pickups off: a stop opens later than its riders need, within every promise, so that they
 * board when the vehicle can go on. This is the forward slack of Cordeau and Laporte (2003).
 * All three calls take a timed route and leave it timed. */
#ifndef LIB_PLAN_PUT_OFF_H
#define LIB_PLAN_PUT_OFF_H

#include "lib/plan/route.h"

/* The longest that a ride may be aboard. One that a delay has put above its max_ride may stay so.
 */
static inline karri_time longest_aboard(const ride *self)
{
    return MAX(self->trip.max_ride, self->published.dropoff - self->published.pickup);
}

/* Puts pickups off as little as keeps every max_ride. False if no timing keeps them all, and the
 * route is then of no use. */
bool route_put_off_for_limits(route *self);

/* Puts pickups from stop `first` on off for as long as their riders would sit through a hold. No
 * ride gets longer. Unless `may_delay_dropoffs`, no one arrives later either. Returns whether any
 * time has changed. */
bool route_put_off_for_holds(route *self, uint32_t first, bool may_delay_dropoffs);

/* Undoes both. It needs counted rides but no times, and route_retime() must follow. */
void route_open_early(route *self);

#endif

/* Time passing: vehicles set off, reach stops and leave them, and the fleet records it. Each
 * vehicle has a timer for the next such moment. Between two public calls no timer is due. */
#ifndef LIB_FLEET_CLOCK_H
#define LIB_FLEET_CLOCK_H

#include "lib/fleet/fleet.h"

/* Moves the clock to a checked time, and lets all that is due happen, in time order. Returns false,
 * with the clock unmoved, if there is no room for the events. */
bool clock_advance(karri_fleet *fleet, karri_time time);

/* ---- The steps, for transactions and reports. There must be room for their events ---- */

/* Lets all happen that is due at the present time. */
void clock_attend(karri_fleet *fleet);

/* When a vehicle next needs attention. */
karri_time clock_next_moment(const karri_fleet *fleet, const route *vehicle);
void clock_set_timer(karri_fleet *fleet, uint32_t slot);

/* A vehicle starts on its first leg or its move. */
void clock_set_off(karri_fleet *fleet, route *vehicle, karri_time time, load aboard);

/* A dwelling vehicle takes its riders aboard, or ends its break. It then sets off, holds or goes
 * idle. The caller publishes it. */
void clock_end_stay(karri_fleet *fleet, route *vehicle, karri_time time);

/* A vehicle reaches its next stop or the end of its move now, whatever was planned. */
void clock_arrive_now(karri_fleet *fleet, uint32_t slot);

#endif

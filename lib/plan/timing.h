/* Timing a route, as docs/model.md defines it:
 *
 *     arrival   = max(reach(departure from the stop before, length), opening)
 *     departure = max(arrival + stay, ready)
 *
 * It never moves a promise. Where a time is past its limit, the slack before it is 0. */
#ifndef LIB_PLAN_TIMING_H
#define LIB_PLAN_TIMING_H

#include "lib/plan/route.h"

/* Works out the times, and what searches read of each leg. Every leg must be measured. It stops at
 * the unmarked tail of the route, unless a change of time reaches into that. */
void route_retime(route *self);

/* Sets only the arrivals and departures from stop k > 0 on, for a route that is being built. */
void route_schedule_from(route *self, uint32_t k);

/* For a timed route whose stops have got earlier. A party that would now board early, only to be
 * aboard for longer than its max_ride, keeps its published pickup time. */
void route_keep_ride_limits(route *self);

/* The model's cost of all that a route has yet to do at `now`: its work, and its riders' terms. */
karri_cost route_cost(const route *self, const cost_weights *weights, karri_time now);

#endif

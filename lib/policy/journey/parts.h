/* Writing down a journey part by part, in the planner's `plan`. Each call that returns a bool
 * returns false if memory runs out. */
#ifndef LIB_POLICY_JOURNEY_PARTS_H
#define LIB_POLICY_JOURNEY_PARTS_H

#include "lib/policy/journey/planner.h"

/* Starts on a plan for a journey, with its first `kept` parts and room for one more. */
bool plan_begin(journey_planner *self, const journey *whole, size_t kept);

/* The rest start where the plan so far ends, or at its origin, and not before `time`. */

/* What the planner's search has found. */
bool plan_add_found(journey_planner *self);

/* A last ride with the walks at its ends, for a party that must be where it sets out `change`
 * before the ride's trip counts. */
bool plan_add_last_ride(journey_planner *self, const karri_fleet *fleet, placed_ride last,
                        karri_time time, int32_t change);

/* The walk to the destination. */
bool plan_add_last_walk(journey_planner *self, const karri_fleet *fleet, karri_time time,
                        int32_t walk);

/* The latest end of the ride that is part k at which its connection holds, or KARRI_NEVER. */
karri_time latest_end_of_ride(const journey *whole, size_t k);

#endif

/* libkarri's journeys: rides that feed public transport, and transfers between vehicles.
 *
 * Build or read a timetable, and give it to a dispatcher. Each request may then be decided as
 * KARRI_OUTCOME_JOURNEY, whose parts karri_get_journey() lists. The rules at the top of
 * karri/karri.h hold here too. docs/journeys.md defines a journey, and is the guide to these calls.
 */
#ifndef KARRI_JOURNEYS_H
#define KARRI_JOURNEYS_H

#include <karri/karri.h>

#ifdef __cplusplus
extern "C" {
#endif

#define KARRI_NO_STATION UINT32_MAX

enum { KARRI_PART_WALK = 1, KARRI_PART_RIDE = 2, KARRI_PART_TRIP = 3 };

/* A walk, a ride in a vehicle of the fleet, or a stretch on a trip. Each starts at the node where
 * the one before it ends. */
typedef struct karri_part {
    uint32_t size;
    uint32_t kind; /* KARRI_PART_ */
    karri_node from, to;
    uint32_t from_station, to_station;             /* or KARRI_NO_STATION */
    karri_time departure, arrival;                 /* as planned now, or as it happened */
    karri_time planned_departure, planned_arrival; /* as planned when this part was chosen */
    /* The connection holds if the party is at `from` by this time. KARRI_NEVER if it needs none. */
    karri_time connect_by;
    /* For a ride; otherwise 0 or KARRI_NO_NODE. The last three are as in karri_decision. */
    karri_id vehicle;
    uint32_t ride; /* KARRI_FIRST_RIDE or KARRI_LAST_RIDE */
    uint32_t pickup_after, dropoff_after;
    karri_node diverted_at;
    /* For a stretch on a trip; otherwise 0. The calls are indices in the timetable. */
    uint32_t trip, from_call, to_call;
    uint32_t reserved;
} karri_part;

#ifdef __cplusplus
}
#endif
#endif

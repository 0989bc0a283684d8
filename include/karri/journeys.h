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

#define KARRI_MAX_STATIONS 2000000
#define KARRI_MAX_CALLS 500000000
#define KARRI_MAX_TIMETABLE_SPAN 864000000 /* from the first call to the last: 1,000 days */
#define KARRI_MAX_STATION_WALKS 200000000  /* pairs of stations within a walk of each other */

/* ---- The timetable --------------------------------------------------------------------------- */

/* Stations and trips. It is read-only, so any number of dispatchers and threads may share it. */
typedef struct karri_timetable karri_timetable;

enum { KARRI_STATION_HUB = 1 /* rides may end and start at its node */ };

/* Stations count from 0, in the order of their array or file. They may share a node, but hubs may
 * not, and a hub's node must be a meeting point. */
typedef struct karri_station {
    uint32_t size;
    karri_node node;
    karri_time change; /* from being at the node to boarding there; at most KARRI_MAX_RADIUS */
    uint32_t flags;    /* KARRI_STATION_ */
    uint32_t reserved;
    const char *name; /* unique, or NULL */
} karri_station;

enum { KARRI_CALL_NO_BOARDING = 1, KARRI_CALL_NO_ALIGHTING = 2 };

/* A trip's halt at a station. Each trip's calls stand together and in order, with times that never
 * fall. Trips count from 0 in that order. They may overtake each other, and call somewhere twice.
 */
typedef struct karri_call {
    uint32_t size;
    uint32_t trip, station;
    uint32_t flags; /* KARRI_CALL_ */
    karri_time arrival, departure;
    const char *trip_name; /* unique to its trip, or NULL; read only at a trip's first call */
} karri_call;

/* Makes a timetable for a finished network, whose allocator it uses. It serves every network with
 * the same nodes, and may outlive this one. Set the `size` of the first element of each array.
 * Hubs without any call are enough for transfers. A message names the index of the element at
 * fault. O(calls log calls).
 *
 *   KARRI_ERR_STATE      the network is not finished
 *   KARRI_ERR_INVALID    a node, a station or a trip is out of range or out of order, times fall
 *                        within a trip, or a hub is at no meeting point or at another hub's node
 *   KARRI_ERR_DUPLICATE  a name is in use */
KARRI_API karri_status karri_timetable_new(karri_timetable **out, const karri_network *network,
                                           const karri_station *stations, size_t station_count,
                                           const karri_call *calls, size_t call_count,
                                           karri_error *error);

/* The same from stations.csv and stop_times.csv in a folder. The second may be missing.
 *
 *   KARRI_ERR_IO      a file cannot be opened or read
 *   KARRI_ERR_FORMAT  a column is missing, or a row is malformed or breaks a rule above */
KARRI_API karri_status karri_timetable_read(karri_timetable **out, const karri_network *network,
                                            const char *folder, karri_error *error);

/* Frees a timetable. Its dispatchers must have been freed, or given another, first. */
KARRI_API void karri_timetable_free(karri_timetable *timetable);

/* Read a timetable back. A count is 0 for NULL. O(1).
 *
 *   KARRI_ERR_INVALID  the index is not below its count */
KARRI_API size_t karri_timetable_station_count(const karri_timetable *timetable);
KARRI_API size_t karri_timetable_call_count(const karri_timetable *timetable);
KARRI_API karri_status karri_timetable_get_station(const karri_timetable *timetable, size_t index,
                                                   karri_station *found, karri_error *error);
KARRI_API karri_status karri_timetable_get_call(const karri_timetable *timetable, size_t index,
                                                karri_call *found, karri_error *error);

/* Finds a trip by its name, which must match byte for byte. O(1).
 *
 *   KARRI_ERR_NOT_FOUND  no trip has this name */
KARRI_API karri_status karri_timetable_find_trip(const karri_timetable *timetable, const char *name,
                                                 uint32_t *number, karri_error *error);

/* ---- Journeys -------------------------------------------------------------------------------- */

enum { KARRI_JOURNEY_TRANSFERS = 1 /* also weigh two rides that meet at a hub */ };

typedef struct karri_journey_options {
    uint32_t size;
    uint32_t flags; /* KARRI_JOURNEY_; default none */
    /* Each is at most KARRI_MAX_RADIUS: */
    karri_time station_walk;   /* longest walk to, between and from stations; default 600 s */
    karri_time change_penalty; /* cost of each boarding after the first; 120 s */
} karri_journey_options;

/* Sets the defaults, in as much of the struct as its `size` covers. */
KARRI_API karri_status karri_journey_options_init(karri_journey_options *options,
                                                  karri_error *error);

/* From now on the dispatcher also weighs journeys by this timetable, or with NULL none. `options`
 * may be NULL. The timetable is borrowed. Reports of trips are forgotten, unless it is the same
 * one. A short walk from each station, and a table of times; half a second for a city. The search
 * is far faster if the hierarchy has labels.
 *
 *   KARRI_ERR_INVALID  the timetable is for a network with other nodes
 *   KARRI_ERR_STATE    it replaces another, by which a journey is still under way
 *   KARRI_ERR_LIMIT    station_walk joins over KARRI_MAX_STATION_WALKS pairs of stations */
KARRI_API karri_status karri_set_timetable(karri_dispatcher *dispatcher,
                                           const karri_timetable *timetable,
                                           const karri_journey_options *options,
                                           karri_error *error);

enum { KARRI_PART_WALK = 1, KARRI_PART_RIDE = 2, KARRI_PART_TRIP = 3 };

/* A walk, a ride in a vehicle of the fleet, or a stretch on a trip. Each starts at the node where
 * the one before it ends. */
typedef struct karri_part {
    uint32_t size;
    uint32_t kind; /* KARRI_PART_ */
    karri_node from, to;
    uint32_t from_station, to_station;             /* or KARRI_NO_STATION */
    karri_time departure, arrival;                 /* as planned now, or as it happened */
    karri_time planned_departure, planned_arrival; /* when the journey was last planned */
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

/* Lists the parts of a request's journey, in order. That is the journey of the latest quote while
 * that is not stale, and otherwise the one that was committed. A journey that is over is forgotten
 * once a further call has moved the clock, so all of a batch's can be listed after it. One that was
 * handed back ends where the party is left. O(parts).
 *
 *   KARRI_ERR_NOT_FOUND  there is no such journey */
KARRI_API karri_status karri_get_journey(const karri_dispatcher *dispatcher, karri_id request,
                                         karri_part *parts, size_t capacity, size_t *count,
                                         karri_error *error);

/* From now on the trip of this number runs `delay` behind the timetable, or with KARRI_NEVER not at
 * all: those aboard then get off at its next call. A later report replaces this one. Each journey
 * that loses a connection by it is planned again, as KARRI_EVENT_CONNECTION_LOST tells.
 * O(journeys), and a search for each of those.
 *
 *   KARRI_ERR_STATE    the dispatcher has no timetable
 *   KARRI_ERR_INVALID  the timetable has no such trip, or the delay is negative
 *   KARRI_ERR_LIMIT    the delay is above KARRI_MAX_RADIUS */
KARRI_API karri_status karri_report_trip(karri_dispatcher *dispatcher, uint32_t number,
                                         karri_time delay, karri_error *error);

#ifdef __cplusplus
}
#endif
#endif

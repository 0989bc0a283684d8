/* The timetable handle: stations, and the trips that call at them.
 *
 * It is filled station by station and call by call, then finished, and read-only from then on. Its
 * times are 32 bits from `epoch`. It keeps no pointer to its network. */
#ifndef LIB_TIMETABLE_TIMETABLE_H
#define LIB_TIMETABLE_TIMETABLE_H

#include "lib/network/network.h"

#include <karri/journeys.h>

#define NO_STATION KARRI_NO_STATION
#define NO_TRIP UINT32_MAX

typedef struct station {
    karri_node node;
    uint32_t vertex;
    uint32_t next_at_vertex; /* another station there, or NO_STATION */
    int32_t change;
    bool is_hub;
} station;

/* A flag besides the KARRI_CALL_ ones: its trip ends here. */
enum { CALL_IS_LAST = 4, CALL_FLAG_BITS = 3 };

typedef struct trip_call {
    int32_t arrival, departure;
    uint32_t station;
    uint32_t trip_and_flags;
} trip_call;

/* A call at which one can board. */
typedef struct departure {
    int32_t time;
    int32_t time_before; /* of the same call of its trip's forerunner, or INT32_MIN */
    uint32_t call;
} departure;

/* From one call to the next, at the least times of all trips that call alike. */
typedef struct hop {
    uint32_t from, to; /* stations */
    int32_t run;
    int32_t stay; /* at `to`, or INT32_MAX if those trips end there */
} hop;

struct karri_timetable {
    karri_allocator memory;
    uint32_t node_count;
    uint64_t node_fingerprint; /* of its network */

    ARRAY(station) stations;
    ARRAY(trip_call) calls; /* each trip's together, and in order */
    name_table station_names, trip_names;
    uint32_t *first_at_vertex; /* a station, or NO_STATION */
    uint32_t trip_count, hub_count;
    karri_time epoch, earliest, latest; /* the first call's arrival, and the extremes of all */

    /* Set when it is finished: */
    uint32_t *first_departure; /* of each station, and one more */
    departure *departures;     /* by station, then time */
    /* Of each trip: the latest other one with the same calls that is nowhere later, or NO_TRIP.
     * Whoever can catch that has no use for this one. */
    uint32_t *forerunner;
    ARRAY(hop) hops;      /* those of one pattern of calls together, and in order */
    uint64_t fingerprint; /* of all that a decision depends on */
};

static inline uint32_t call_trip(const trip_call *self)
{
    return self->trip_and_flags >> CALL_FLAG_BITS;
}

static inline bool call_has(const trip_call *self, uint32_t flag)
{
    return (self->trip_and_flags & flag) != 0;
}

/* The hub at a vertex, or NO_STATION. */
static inline uint32_t timetable_hub_at(const karri_timetable *self, uint32_t vertex)
{
    uint32_t at = self->first_at_vertex[vertex];
    while (at != NO_STATION && !self->stations.items[at].is_hub)
        at = self->stations.items[at].next_at_vertex;
    return at;
}

/* An empty timetable for a finished network, or NULL if memory runs out. */
karri_timetable *timetable_new(const karri_network *network);
void timetable_free(karri_timetable *self);

/* Check and append a station, or after the last of those a call. A name is `name_length` bytes
 * long. A message gives the cause, and the caller adds the row or the element. */
karri_status timetable_push_station(karri_timetable *self, const karri_network *network,
                                    const karri_station *given, size_t name_length,
                                    karri_error *error);
karri_status timetable_push_call(karri_timetable *self, const karri_call *given, size_t name_length,
                                 karri_error *error);

/* Builds the indexes. False if memory runs out. */
bool timetable_finish(karri_timetable *self);

/* Fails unless the network has the timetable's nodes. */
karri_status timetable_check_network(const karri_timetable *self, const karri_network *network,
                                     karri_error *error);

#endif

/* A trip is a request with every term filled in from the rules. A ride is a trip that has been
 * accepted: it keeps all that is needed to insert it again, and its promises as they were made. */
#ifndef LIB_PLAN_TRIP_H
#define LIB_PLAN_TRIP_H

#include "lib/plan/load.h"
#include "lib/plan/rules.h"
#include "lib/plan/traffic.h"

#define NO_RIDE_LIMIT INT32_MAX

/* The vehicles that a host allows for a trip. Zeroed, it allows all. */
typedef struct vehicle_filter {
    uint64_t all_tags, any_tags;
    karri_id vehicle; /* if `is_named` */
    bool is_named;
    bool is_soft; /* if no ride passes the filter, any vehicle will do */
} vehicle_filter;

typedef struct trip {
    load load;                            /* with PRIVATE_PARTY, if it rides alone */
    int32_t stop_time, dropoff_stop_time; /* the first is at the pickup */
    int32_t max_ride;
    karri_id id;
    karri_time counts_from; /* the wait and the trip are measured from here */
    karri_time wait_limit;  /* leaving the pickup after this is penalised */
    karri_time trip_limit;  /* and so is reaching the destination after this; may be KARRI_NEVER */
    karri_time arrive_by;   /* or KARRI_NEVER */
    vehicle_filter filter;
    uint32_t origin, destination; /* vertices */
    int32_t direct;               /* the time by private car, or UNREACHED */
    bool booked;                  /* ahead: a vehicle holds for it, and does not wait at the stop */
    bool hard_wait, hard_trip;
    uint8_t part; /* KARRI_WHOLE_RIDE, or which ride of a journey it is */
} trip;

/* What tells rides apart: the two of a journey share their request's id. */
typedef struct ride_key {
    karri_id id;
    uint32_t part;
} ride_key;

static inline ride_key key_of(const trip *asked)
{
    return (ride_key){asked->id, asked->part};
}

/* A pickup or a dropoff, with the walk between it and the trip's end. */
typedef struct meeting_point {
    uint32_t vertex;
    int32_t walk;
} meeting_point;

/* Leaving the pickup, and reaching the dropoff. */
typedef struct ride_times {
    karri_time pickup, dropoff;
} ride_times;

typedef struct ride {
    uint16_t pickup_stop, dropoff_stop; /* places in its route; the first is 0 once aboard */
    bool aboard, pinned;
    uint32_t published_slot; /* the vehicle and the times that the host last could see */
    ride_times published;    /* once aboard, `pickup` is when it boarded */
    ride_times untold;       /* how far those lie after the ones of its decision or latest event */
    ride_times promised;
    karri_time ready; /* when the party gets to the pickup */
    meeting_point pickup, dropoff;
    trip trip;
} ride;

/* What is left of a checked request's radius, once the party has walked to or from a node. */
int32_t radius_beyond(const model_rules *rules, const karri_request *request, karri_time walked);

/* How long a drive of this length counts as in a request's `direct`: at the hour of its appointment
 * if it has only that, and otherwise at the hour of its setting out. */
int32_t direct_drive(const traffic *speeds, const karri_request *request, int32_t length);

/* Fills in a checked request's terms. The limits need `direct`, and so its meeting points. */
trip trip_of_request(const model_rules *rules, const karri_request *request, uint32_t origin,
                     uint32_t destination, int32_t direct);

/* The latest times that the trip's hard limits allow. `dropoff` is at the destination. */
ride_times trip_deadlines(const trip *asked);

/* What a trip is promised on acceptance: its limits, or the planned times where those are later. */
ride_times trip_promises(const trip *asked, ride_times planned, int32_t dropoff_walk);

/* Whether these times break a promise or the limit on the time aboard. */
bool ride_is_late(const ride *self, ride_times times);

/* Time arithmetic in which KARRI_NEVER stays what it is. */
static inline karri_time time_plus(karri_time time, karri_time duration)
{
    return time == KARRI_NEVER || duration == KARRI_NEVER ? KARRI_NEVER : time + duration;
}

static inline bool filter_is_set(const vehicle_filter *filter)
{
    return filter->all_tags != 0 || filter->any_tags != 0 || filter->is_named;
}

static inline bool filter_allows(const vehicle_filter *filter, karri_id vehicle, uint64_t tags)
{
    return (tags & filter->all_tags) == filter->all_tags &&
           (filter->any_tags == 0 || (tags & filter->any_tags) != 0) &&
           (!filter->is_named || filter->vehicle == vehicle);
}

/* When a stop that is made for this ride's pickup opens. 0 means any time. */
static inline karri_time pickup_opening(const ride *self)
{
    return self->trip.booked ? MAX(self->ready - self->trip.stop_time, 0) : 0;
}

#endif

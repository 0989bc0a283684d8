/* The queue of what has happened, for a host that polls. Recording never allocates: room is made
 * beforehand by fleet_reserve_events(). */
#ifndef LIB_FLEET_EVENTS_H
#define LIB_FLEET_EVENTS_H

#include "lib/plan/route.h"

typedef struct event {
    karri_time time;
    karri_id vehicle;
    karri_id subject; /* the ride or the break, or 0 */
    load load;
    karri_node node;
    uint16_t kind; /* KARRI_EVENT_ */
    uint16_t part; /* of the ride's key */
    union {
        karri_time node_time; /* of a diversion, or of news of a journey */
        ride_times planned;   /* of news of a ride */
    } detail;
} event;

typedef struct event_queue {
    ARRAY(event) log;     /* oldest first */
    size_t read;          /* those before this one are gone */
    karri_time present;   /* the clock; while that advances, the moment that it attends to */
    karri_time threshold; /* the least change of a ride's times that is news */
    bool kept;            /* if not, nothing is recorded */
    bool of_rides, of_routes;
} event_queue;

static inline bool event_is_ride_news(const event *each)
{
    return each->kind == KARRI_EVENT_REPLANNED || each->kind == KARRI_EVENT_LATE;
}

static inline bool event_is_journey_news(const event *each)
{
    return each->kind >= KARRI_EVENT_CONNECTION_LOST && each->kind <= KARRI_EVENT_HANDED_BACK;
}

/* An event at the vehicle's stop 0, after which `aboard` is aboard. */
void record_event(karri_fleet *fleet, const route *vehicle, uint32_t kind, karri_time time,
                  karri_id subject, load aboard);
void record_ride_event(karri_fleet *fleet, const route *vehicle, uint32_t kind, karri_time time,
                       const ride *subject, load aboard);

/* That a vehicle is at rest at stop 0. Holding is recorded once, however often it is re-planned. */
void record_holding(karri_fleet *fleet, route *vehicle, karri_time time);
void record_idle(karri_fleet *fleet, route *vehicle, karri_time time);

/* That it turns off at its stop 0. */
void record_diversion(karri_fleet *fleet, const route *vehicle);

/* KARRI_EVENT_REPLANNED or KARRI_EVENT_LATE. */
void record_ride_news(karri_fleet *fleet, const route *vehicle, uint32_t kind, const ride *subject);

/* Drops the oldest unread events. */
void events_consume(event_queue *self, size_t count);

#endif

#include "lib/fleet/events.h"

#include "ch/base/invariant.h"
#include "lib/fleet/fleet.h"

#include <string.h>

void record_event(karri_fleet *fleet, const route *vehicle, uint32_t kind, karri_time time,
                  karri_id subject, load aboard)
{
    event_queue *queue = &fleet->events;
    if (!queue->kept)
        return;
    INVARIANT(queue->log.count < queue->log.capacity);
    queue->log.items[queue->log.count++] =
        (event){.time = time,
                .vehicle = vehicle->id,
                .subject = subject,
                .load = aboard,
                .node = fleet->network->node_of[vehicle->stops.items[0].vertex],
                .kind = (uint16_t)kind};
}

void record_ride_event(karri_fleet *fleet, const route *vehicle, uint32_t kind, karri_time time,
                       const ride *subject, load aboard)
{
    record_event(fleet, vehicle, kind, time, subject->trip.id, aboard);
    if (fleet->events.kept)
        fleet->events.log.items[fleet->events.log.count - 1].part = subject->trip.part;
}

void record_holding(karri_fleet *fleet, route *vehicle, karri_time time)
{
    if (!vehicle->told_holding)
        record_event(fleet, vehicle, KARRI_EVENT_HOLDING, time, 0, vehicle->stops.items[0].load);
    vehicle->told_holding = true;
}

void record_idle(karri_fleet *fleet, route *vehicle, karri_time time)
{
    record_event(fleet, vehicle, KARRI_EVENT_IDLE, time, 0, (load){0});
    vehicle->told_holding = false;
}

/* Records an event at the present time, for the caller to add its detail to. */
static event *record_now(karri_fleet *fleet, const route *vehicle, uint32_t kind, karri_id subject)
{
    INVARIANT(fleet->events.kept);
    record_event(fleet, vehicle, kind, fleet->events.present, subject, route_load(vehicle));
    return &fleet->events.log.items[fleet->events.log.count - 1];
}

void record_diversion(karri_fleet *fleet, const route *vehicle)
{
    record_now(fleet, vehicle, KARRI_EVENT_DIVERTED, 0)->detail.node_time =
        vehicle->stops.items[0].departure;
}

void record_ride_news(karri_fleet *fleet, const route *vehicle, uint32_t kind, const ride *subject)
{
    event *news = record_now(fleet, vehicle, kind, subject->trip.id);
    news->part = subject->trip.part;
    news->node = fleet->network->node_of[subject->pickup.vertex];
    news->detail.planned = planned_times(vehicle, subject);
}

void events_consume(event_queue *self, size_t count)
{
    self->read += count;
    /* Moving the rest only once half is read keeps a small buffer at O(1) an event. */
    const size_t unread = self->log.count - self->read;
    if (self->read <= unread)
        return;
    memcpy(self->log.items, &self->log.items[self->read], unread * sizeof(event));
    self->log.count = unread;
    self->read = 0;
}

/* Taking a snapshot. lib/store/restore.c is the mirror of this file. */
#include "lib/store/snapshot.h"

#include "lib/store/stored_route.h"

static void put_options(writer *out, const void *subject)
{
    const karri_options *options = subject;
    put_number(out, options->flags & MODEL_FLAGS, 4);
    put_time(out, options->radius);
    put_time(out, options->max_wait);
    put_time(out, options->stop_time);
    put_time(out, options->beta);
    put_number(out, options->alpha, 4);
    put_number(out, options->trip_weight, 4);
    put_number(out, options->walk_weight, 4);
    put_number(out, options->wait_penalty, 4);
    put_number(out, options->trip_penalty, 4);
    put_time(out, options->max_walk);
    put_time(out, options->replan_threshold);
}

static void put_traffic(writer *out, const void *subject)
{
    const traffic *speeds = subject;
    put_time(out, speeds ? speeds->period : 0);
    put_number(out, speeds ? speeds->count : 0, 4);
    for (uint32_t k = 0; speeds && k < speeds->count; k++) {
        put_time(out, speeds->steps[k].start);
        put_number(out, (uint32_t)speeds->steps[k].speed, 2);
    }
}

static void put_vehicles(writer *out, const void *subject)
{
    const snapshot_source *source = subject;
    const karri_fleet *fleet = source->fleet;
    put_time(out, fleet->now);
    put_number(out, fleet->vehicle_slots.count, 4);
    for (size_t k = 0; k < fleet->vehicle_slots.count; k++)
        put_route(out, fleet->network, &fleet->vehicles.items[source->slots[k]]);
}

static void put_event(writer *out, const event *each)
{
    put_number(out, each->kind, 2);
    put_number(out, each->part, 2);
    put_time(out, each->time);
    put_number(out, each->vehicle, 8);
    put_number(out, each->subject, 8);
    put_number(out, each->node, 4);
    put_load(out, each->load);
    if (each->kind == KARRI_EVENT_DIVERTED || event_is_journey_news(each)) {
        put_time(out, each->detail.node_time);
    } else if (event_is_ride_news(each)) {
        put_time(out, each->detail.planned.pickup);
        put_time(out, each->detail.planned.dropoff);
    }
}

static void put_events(writer *out, const void *subject)
{
    const event_queue *queue = subject;
    put_number(out, queue->log.count - queue->read, 8);
    for (size_t k = queue->read; k < queue->log.count; k++)
        put_event(out, &queue->log.items[k]);
}

static void put_demand(writer *out, const void *subject)
{
    const karri_fleet *fleet = subject;
    put_number(out, fleet->demand.latest_request, 8);
    put_number(out, fleet->demand.count, 4);
    for (uint32_t k = 0; k < fleet->demand.count; k++) {
        const trip_start start = demand_at(&fleet->demand, k);
        put_time(out, start.time);
        put_number(out, fleet->network->node_of[start.vertex], 4);
    }
}

static void put_sections(writer *out, const void *subject)
{
    const snapshot_source *source = subject;
    put_section(out, "OPTS", put_options, source->options);
    put_section(out, "TRAF", put_traffic, source->fleet->traffic);
    put_section(out, "VEHS", put_vehicles, source);
    put_section(out, "EVTS", put_events, &source->fleet->events);
    put_section(out, "DMND", put_demand, source->fleet);
    if (source->journeys.timetable)
        put_section(out, "JRNY", put_journeys, &source->journeys);
}

document snapshot_document(const snapshot_source *source)
{
    return (document){STORED_SNAPSHOT, source->fleet->network->fingerprint, put_sections, source};
}

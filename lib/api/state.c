/* The calls that read events, vehicles, rides and figures. */
#include "lib/api/dispatcher.h"
#include "lib/api/queries.h"

#include <inttypes.h>

static karri_event describe_event(const event *each)
{
    karri_event out = {.kind = each->kind,
                       .time = each->time,
                       .vehicle = each->vehicle,
                       .request = each->subject,
                       .node = each->node,
                       .part = each->part};
    load_spell_out(each->load, &out.load, out.loads);
    if (each->kind == KARRI_EVENT_DIVERTED || event_is_journey_news(each))
        out.node_time = each->detail.node_time;
    if (event_is_ride_news(each)) {
        out.pickup_time = each->detail.planned.pickup;
        out.dropoff_time = each->detail.planned.dropoff;
    }
    return out;
}

karri_status karri_poll_events(karri_dispatcher *dispatcher, karri_event *events, size_t capacity,
                               size_t *count, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(events, capacity, count, error));
    event_queue *queue = &dispatcher->engine.fleet->events;
    if (!queue->kept && !dispatcher->engine.journeys)
        return FAIL(error, KARRI_ERR_STATE, "events are kept only with the flag KARRI_EVENTS");
    *count = MIN(capacity, queue->log.count - queue->read);
    for (size_t k = 0; k < *count; k++) {
        const karri_event ours = describe_event(&queue->log.items[queue->read + k]);
        list_write(events, k, &ours, sizeof ours);
    }
    events_consume(queue, *count);
    return KARRI_OK;
}

static karri_status find_route(const karri_dispatcher *dispatcher, karri_id id, const route **found,
                               karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, id, &slot, error));
    *found = fleet_route(dispatcher->engine.fleet, slot);
    return KARRI_OK;
}

static karri_node node_at(const karri_fleet *fleet, uint32_t vertex)
{
    return vertex == NO_VERTEX ? KARRI_NO_NODE : fleet->network->node_of[vertex];
}

static uint32_t status_of(const route *vehicle, karri_time now)
{
    if (vehicle->phase == DWELLING)
        return vehicle->stops.items[0].kind == STOP_BREAK ? KARRI_VEHICLE_ON_BREAK
                                                          : KARRI_VEHICLE_DWELLING;
    if (vehicle->moving)
        return KARRI_VEHICLE_MOVING;
    if (vehicle->stops.count == 1)
        return KARRI_VEHICLE_IDLE;
    return is_holding(vehicle, now) ? KARRI_VEHICLE_HOLDING : KARRI_VEHICLE_DRIVING;
}

karri_status karri_get_vehicle(karri_dispatcher *dispatcher, karri_id vehicle,
                               karri_vehicle_state *state, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(struct_check(state, 0, "state", error));
    const karri_fleet *fleet = dispatcher->engine.fleet;
    const anchor next =
        vehicle_position(found, dispatcher->engine.search->queries[KARRI_DRIVE], fleet->now);
    karri_vehicle_state ours = {
        .status = status_of(found, fleet->now),
        .node = node_at(fleet, next.vertex),
        .target = node_at(fleet, next_target(found)),
        .time = next.time,
        .start = found->start,
        .end = found->end,
        .stops_ahead = last_stop(found),
        .retiring = found->retiring,
        .tags = found->tags,
        .paused = found->paused,
        .last_reported = fleet->host_drives ? node_at(fleet, found->last_seen) : KARRI_NO_NODE,
        .overdue_since = found->overdue_since};
    load_spell_out(found->capacity, &ours.capacity, ours.capacities);
    load_spell_out(route_load(found), &ours.load, ours.loads);
    struct_write(state, &ours, sizeof ours);
    return KARRI_OK;
}

/* To the host, a moving vehicle's stop 0 follows it along its path. */
static karri_stop describe_stop(const karri_fleet *fleet, const route *vehicle, uint32_t k)
{
    const stop *each = &vehicle->stops.items[k];
    karri_stop out = {.node = node_at(fleet, each->vertex),
                      .arrival = each->arrival,
                      .departure = each->departure,
                      .boarding = each->boardings,
                      .alighting = each->dropoffs,
                      .flags = each->kind == STOP_BREAK ? KARRI_STOP_BREAK : 0,
                      .sets_off = k < last_stop(vehicle) ? sets_off(each) : each->departure,
                      .break_id = each->break_id};
    load_spell_out(each->load, &out.load, out.loads);
    if (k == 0 && vehicle->moving) {
        const anchor next = leg_start(vehicle, 0, fleet->now);
        out.node = node_at(fleet, next.vertex);
        out.arrival = out.departure = out.sets_off = next.time;
    }
    return out;
}

karri_status karri_get_stops(const karri_dispatcher *dispatcher, karri_id vehicle,
                             karri_stop *stops, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(stops, capacity, count, error));
    TRY(list_report(found->stops.count, capacity, count, error));
    for (uint32_t k = 0; k < MIN(*count, capacity); k++) {
        const karri_stop ours = describe_stop(dispatcher->engine.fleet, found, k);
        list_write(stops, k, &ours, sizeof ours);
    }
    return KARRI_OK;
}

static karri_ride describe_planned_ride(const karri_fleet *fleet, const route *vehicle,
                                        size_t index)
{
    const ride *each = &vehicle->rides.items[index];
    const ride_times times = planned_times(vehicle, each);
    karri_ride out = {.status = each->aboard ? KARRI_RIDE_ABOARD : KARRI_RIDE_WAITING,
                      .request = each->trip.id,
                      .vehicle = vehicle->id,
                      .pickup = node_at(fleet, each->pickup.vertex),
                      .dropoff = node_at(fleet, each->dropoff.vertex),
                      .pickup_stop = each->pickup_stop,
                      .dropoff_stop = each->dropoff_stop,
                      .pickup_time = times.pickup,
                      .dropoff_time = times.dropoff,
                      .latest_pickup = MAX(each->promised.pickup, times.pickup),
                      .latest_dropoff = MAX(each->promised.dropoff, times.dropoff),
                      .flags = (each->pinned ? KARRI_RIDE_PINNED : 0U) |
                               (ride_is_late(each, times) ? KARRI_RIDE_LATE : 0U),
                      .promised_pickup = each->promised.pickup,
                      .part = each->trip.part,
                      .promised_dropoff = each->promised.dropoff};
    load_spell_out(each->trip.load, &out.riders, out.loads);
    return out;
}

karri_status karri_get_rides(const karri_dispatcher *dispatcher, karri_id vehicle,
                             karri_ride *rides, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(rides, capacity, count, error));
    TRY(list_report(found->rides.count, capacity, count, error));
    for (size_t r = 0; r < MIN(*count, capacity); r++) {
        const karri_ride ours = describe_planned_ride(dispatcher->engine.fleet, found, r);
        list_write(rides, r, &ours, sizeof ours);
    }
    return KARRI_OK;
}

karri_status karri_get_ride(const karri_dispatcher *dispatcher, karri_id request, karri_ride *out,
                            karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(struct_check(out, 0, "ride", error));
    const karri_fleet *fleet = dispatcher->engine.fleet;
    uint32_t slot = 0;
    size_t index = 0;
    TRY(fleet_find_ride(fleet, fleet_next_ride(fleet, request), &slot, &index, error));
    const karri_ride ours = describe_planned_ride(fleet, fleet_route(fleet, slot), index);
    struct_write(out, &ours, sizeof ours);
    return KARRI_OK;
}

karri_status karri_get_leg(karri_dispatcher *dispatcher, karri_id vehicle, uint32_t leg,
                           karri_waypoint *path, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(path, capacity, count, error));
    const bool is_move = leg == 0 && found->moving;
    if (leg >= last_stop(found) && !is_move)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "vehicle %" PRIu64 " has no leg %" PRIu32, vehicle,
                    leg);
    const search *worker = dispatcher->engine.search;
    const stop *from = &found->stops.items[leg];
    const timed_path way = {.mode = KARRI_DRIVE,
                            .from = from->vertex,
                            .to = is_move ? found->move.target : from[1].vertex,
                            .traffic = found->traffic,
                            .start = is_move ? from->departure : sets_off(from),
                            .end = is_move ? found->move.arrival : from[1].arrival};
    return prepared_list_path(worker->ch, worker->queries[KARRI_DRIVE], way, path, capacity, count,
                              error);
}

karri_status karri_get_profile(const karri_dispatcher *dispatcher, karri_phase *phases,
                               size_t capacity, size_t *count, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(phases, capacity, count, error));
    if (!dispatcher->profile.timed)
        return FAIL(error, KARRI_ERR_STATE, "phases are timed only with the flag KARRI_PROFILE");
    TRY(list_report(PHASE_NONE, capacity, count, error));
    profile total = dispatcher->profile, upkeep = dispatcher->engine.index->upkeep;
    profile_take(&total, &upkeep);
    for (size_t k = 0; k < MIN(*count, capacity); k++)
        list_write(phases, k, &total.phases[k], sizeof *phases);
    return KARRI_OK;
}

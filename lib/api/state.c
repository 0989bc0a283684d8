/* The host's calls that read events, vehicles, rides and figures. */
#include "lib/api/boundary.h"
#include "lib/api/dispatcher.h"
#include "lib/api/queries.h"
#include "lib/fleet/clock.h"

#include <inttypes.h>
#include <string.h>

karri_status karri_poll_events(karri_dispatcher *dispatcher, karri_event *events, size_t capacity,
                               size_t *count, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(events, capacity, count, error));
    karri_fleet *fleet = dispatcher->fleet;
    if (!fleet->rules.keeps_events)
        return FAIL(error, KARRI_ERR_STATE, "events are kept only with the flag KARRI_EVENTS");
    *count = MIN(capacity, fleet->events.count - fleet->events_read);
    for (size_t k = 0; k < *count; k++)
        list_write(events, k, &fleet->events.items[fleet->events_read++], sizeof *events);
    /* Moving the rest only once half is read keeps a small buffer at O(1) an event. */
    const size_t unread = fleet->events.count - fleet->events_read;
    if (fleet->events_read > unread) {
        memcpy(fleet->events.items, &fleet->events.items[fleet->events_read],
               unread * sizeof *events);
        fleet->events.count = unread;
        fleet->events_read = 0;
    }
    return KARRI_OK;
}

static karri_status find_route(const karri_dispatcher *dispatcher, karri_id id, const route **found,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    uint32_t slot = 0;
    TRY(fleet_find_vehicle(dispatcher->fleet, id, &slot, error));
    *found = &dispatcher->fleet->vehicles.items[slot];
    return KARRI_OK;
}

static karri_node node_at(const karri_dispatcher *dispatcher, uint32_t vertex)
{
    return vertex == NO_VERTEX ? KARRI_NO_NODE : dispatcher->fleet->network->node_of[vertex];
}

static uint32_t status_of(const route *vehicle)
{
    if (vehicle->phase == DWELLING)
        return KARRI_VEHICLE_DWELLING;
    if (vehicle->stops.count > 1)
        return KARRI_VEHICLE_DRIVING;
    return vehicle->moving ? KARRI_VEHICLE_MOVING : KARRI_VEHICLE_IDLE;
}

karri_status karri_get_vehicle(karri_dispatcher *dispatcher, karri_id vehicle,
                               karri_vehicle_state *state, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(struct_check(state, 0, "state", error));
    const anchor next =
        vehicle_position(found, dispatcher_road(dispatcher), dispatcher->fleet->now);
    const karri_vehicle_state ours = {.status = status_of(found),
                                      .node = node_at(dispatcher, next.vertex),
                                      .target = node_at(dispatcher, next_target(found)),
                                      .time = next.time,
                                      .start = found->start,
                                      .end = found->end,
                                      .capacity = found->capacity,
                                      .load = route_load(found),
                                      .stops_ahead = last_stop(found),
                                      .retiring = found->retiring};
    struct_write(state, &ours, sizeof ours);
    return KARRI_OK;
}

karri_status karri_get_stops(const karri_dispatcher *dispatcher, karri_id vehicle,
                             karri_stop *stops, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(stops, capacity, count, error));
    TRY(list_report(found->stops.count, capacity, count, error));
    for (size_t k = 0; k < MIN(*count, capacity); k++) {
        const stop *each = &found->stops.items[k];
        const karri_stop ours = {.node = node_at(dispatcher, each->vertex),
                                 .arrival = each->arrival,
                                 .departure = each->departure,
                                 .boarding = each->boardings,
                                 .alighting = each->dropoffs,
                                 .load = each->load};
        list_write(stops, k, &ours, sizeof ours);
    }
    return KARRI_OK;
}

static karri_ride describe_booking(const karri_dispatcher *dispatcher, const route *vehicle,
                                   size_t index)
{
    const booking *each = &vehicle->rides.items[index];
    const stop *pickup = &vehicle->stops.items[each->pickup_stop];
    const stop *dropoff = &vehicle->stops.items[each->dropoff_stop];
    return (karri_ride){.status = each->aboard ? KARRI_RIDE_ABOARD : KARRI_RIDE_WAITING,
                        .request = each->id,
                        .vehicle = vehicle->id,
                        .pickup = node_at(dispatcher, each->pickup_vertex),
                        .dropoff = node_at(dispatcher, dropoff->vertex),
                        .pickup_stop = each->pickup_stop,
                        .dropoff_stop = each->dropoff_stop,
                        .pickup_time = each->aboard ? each->boarded_at : pickup->departure,
                        .dropoff_time = dropoff->arrival,
                        .latest_pickup = each->latest_pickup,
                        .latest_dropoff = each->latest_dropoff,
                        .riders = each->riders};
}

karri_status karri_get_rides(const karri_dispatcher *dispatcher, karri_id vehicle,
                             karri_ride *rides, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(rides, capacity, count, error));
    TRY(list_report(found->rides.count, capacity, count, error));
    for (size_t r = 0; r < MIN(*count, capacity); r++) {
        const karri_ride ours = describe_booking(dispatcher, found, r);
        list_write(rides, r, &ours, sizeof ours);
    }
    return KARRI_OK;
}

karri_status karri_get_ride(const karri_dispatcher *dispatcher, karri_id request, karri_ride *ride,
                            karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(struct_check(ride, 0, "ride", error));
    uint32_t slot = 0;
    size_t index = 0;
    TRY(fleet_find_ride(dispatcher->fleet, request, &slot, &index, error));
    const karri_ride ours =
        describe_booking(dispatcher, &dispatcher->fleet->vehicles.items[slot], index);
    struct_write(ride, &ours, sizeof ours);
    return KARRI_OK;
}

karri_status karri_get_leg(karri_dispatcher *dispatcher, karri_id vehicle, uint32_t leg,
                           karri_waypoint *path, size_t capacity, size_t *count, karri_error *error)
{
    const route *found = NULL;
    TRY(find_route(dispatcher, vehicle, &found, error));
    TRY(list_check(path, capacity, count, error));
    if (leg >= last_stop(found) + found->moving)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "vehicle %" PRIu64 " has no leg %" PRIu32, vehicle,
                    leg);
    const stop *from = &found->stops.items[leg];
    const move way = found->moving
                         ? found->move
                         : (move){from->departure, from[1].arrival, from->vertex, from[1].vertex};
    return prepared_list_path(dispatcher->search->ch, KARRI_DRIVE, dispatcher_road(dispatcher),
                              way.from, way.to, way.departure, path, capacity, count, error);
}

karri_status karri_get_options(const karri_dispatcher *dispatcher, karri_options *options,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(struct_check(options, 0, "options", error));
    struct_write(options, &dispatcher->search->options, sizeof *options);
    return KARRI_OK;
}

karri_status karri_get_profile(const karri_dispatcher *dispatcher, karri_phase *phases,
                               size_t capacity, size_t *count, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(phases, capacity, count, error));
    if (!dispatcher->profile.timed)
        return FAIL(error, KARRI_ERR_STATE, "phases are timed only with the flag KARRI_PROFILE");
    TRY(list_report(PHASE_NONE, capacity, count, error));
    for (size_t k = 0; k < MIN(*count, capacity); k++)
        list_write(phases, k, &dispatcher->profile.phases[k], sizeof *phases);
    return KARRI_OK;
}

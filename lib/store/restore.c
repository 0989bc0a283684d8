/* Reading a snapshot into a fresh fleet. Its content is hostile until the checksum has been
 * checked, and may be forged even then, so each route has to prove sound before it is published. */
#include "lib/fleet/clock.h"
#include "lib/fleet/edits.h"
#include "lib/plan/check.h"
#include "lib/store/snapshot.h"
#include "lib/store/stored_route.h"

enum { SHORTEST_STORED_EVENT = 36 };

static void get_options(reader *in, karri_options *model)
{
    model->flags = (uint32_t)get_number(in, 4);
    model->radius = get_time(in, KARRI_NEVER);
    model->max_wait = get_time(in, KARRI_NEVER);
    model->stop_time = get_time(in, KARRI_NEVER);
    model->beta = get_time(in, KARRI_NEVER);
    model->alpha = (uint32_t)get_number(in, 4);
    model->trip_weight = (uint32_t)get_number(in, 4);
    model->walk_weight = (uint32_t)get_number(in, 4);
    model->wait_penalty = (uint32_t)get_number(in, 4);
    model->trip_penalty = (uint32_t)get_number(in, 4);
    model->max_walk = in->version > 1 ? get_time(in, KARRI_NEVER) : 0;
    if (in->version < 3 && !(model->flags & KARRI_LIMIT_WALK))
        model->max_walk = KARRI_NEVER;
    model->replan_threshold = in->version >= 3 ? get_time(in, KARRI_NEVER) : 0;
    const uint32_t known = in->version > 1 ? MODEL_FLAGS : MODEL_FLAGS & (KARRI_PROFILE - 1);
    reader_expect(in, (model->flags & ~known) == 0 && rules_check(model, NULL) == KARRI_OK,
                  "an option is out of range");
}

static void get_traffic(reader *in, karri_fleet *fleet)
{
    static const char *const fault = "its traffic is out of range";
    const karri_time period = get_time(in, KARRI_MAX_LEAD);
    const size_t count = (size_t)get_between(in, 4, 0, KARRI_MAX_SPEEDS + 1, fault);
    if (count == 0 ||
        !reader_allocated(in, (fleet->traffic = traffic_new(in->memory, count, period))))
        return;
    for (size_t k = 0; k < count; k++) {
        const karri_time start = get_time(in, KARRI_MAX_LEAD);
        const int64_t speed = (int64_t)get_number(in, 2);
        if (!reader_expect(in, traffic_add(fleet->traffic, start, speed, NULL) == KARRI_OK, fault))
            return;
    }
    traffic_finish(fleet->traffic);
}

static bool enter_id(reader *in, id_map *map, ride_key key, uint32_t slot)
{
    if (!reader_expect(in, id_map_find_ride(map, key) == NO_SLOT, "an id occurs twice") ||
        !reader_allocated(in, id_map_reserve(map, in->memory, 1)))
        return false;
    id_map_add_ride(map, key, slot);
    return true;
}

/* Works out all that is derived. Returns what is wrong with the route, or NULL. */
static const char *revive(reader *in, editor edit, uint32_t slot)
{
    route *vehicle = &edit.fleet->vehicles.items[slot];
    const stop *here = vehicle->stops.items;
    const karri_time now = edit.fleet->now;
    route_count_rides(vehicle);
    const char *fault = route_check(vehicle);
    if (fault || (vehicle->retiring && is_at_rest(vehicle)))
        return fault ? fault : "a vehicle's phase does not fit its route";
    karri_status status = KARRI_OK;
    if (vehicle->moving)
        status = edit_start_move(edit, vehicle, (anchor){here->departure, here->vertex},
                                 vehicle->move.target);
    if (status == KARRI_OK)
        status = edit_finish(edit, slot);
    if (!reader_allocated(in, status != KARRI_ERR_NOMEM) || status != KARRI_OK)
        return "no road joins two stops";
    if (clock_next_moment(edit.fleet, vehicle) <= now || vehicle->diverted)
        return "a vehicle lags behind the clock";
    return route_check(vehicle);
}

static bool add_route(reader *in, editor edit, const model_rules *rules, uint32_t slot)
{
    karri_fleet *fleet = edit.fleet;
    route *added = &fleet->vehicles.items[slot];
    added->number = fleet->next_number++;
    added->traffic = fleet->traffic;
    if (!get_route(in, fleet, rules, added) ||
        !enter_id(in, &fleet->vehicle_slots, (ride_key){.id = added->id}, slot))
        return false;
    const char *fault = revive(in, edit, slot);
    if (!reader_expect(in, !fault, fault))
        return false;
    for (size_t r = 0; r < added->rides.count; r++)
        if (!enter_id(in, &fleet->ride_slots, key_of(&added->rides.items[r].trip), slot))
            return false;
    fleet_publish(fleet, slot);
    return true;
}

static void get_vehicles(reader *in, editor edit, const karri_options *model)
{
    karri_fleet *fleet = edit.fleet;
    const model_rules rules = rules_of(model);
    fleet->now = get_time(in, KARRI_MAX_TIME);
    fleet_configure(fleet, model->flags & KARRI_HOST_DRIVES); /* reviving records no events */
    const uint32_t count =
        (uint32_t)get_between(in, 4, 0, KARRI_MAX_VEHICLES, "it has too many vehicles");
    bool sound = reader_has(in, count, SHORTEST_STORED_ROUTE) &&
                 reader_allocated(in, fleet_reserve_slots(fleet, count));
    for (uint32_t slot = 0; sound && slot < count; slot++)
        sound = add_route(in, edit, &rules, slot);
    fleet_configure(fleet, model->flags);
}

static void get_event(reader *in, const karri_fleet *fleet, event *out)
{
    const uint32_t last_kind = in->version > 2   ? KARRI_EVENT_HANDED_BACK
                               : in->version > 1 ? KARRI_EVENT_LATE
                                                 : KARRI_EVENT_IDLE;
    out->kind =
        (uint16_t)get_between(in, 2, KARRI_EVENT_ARRIVED, last_kind, "an event's kind is unknown");
    out->part = (uint16_t)get_between(in, 2, 0, in->version > 2 ? KARRI_LAST_RIDE : 0,
                                      "an event's kind is unknown");
    reader_expect(in, fleet->events.kept || event_is_journey_news(out),
                  "it has events, but keeps none");
    out->time = get_time(in, fleet->now);
    out->vehicle = get_number(in, 8);
    out->subject = get_number(in, 8);
    out->node = (karri_node)get_number(in, 4);
    reader_expect(in, out->node < fleet->network->node_count, "a node is out of range");
    if (in->version > 1)
        out->load = get_load(in);
    else
        out->load.of[SEATS] =
            (uint16_t)get_between(in, 4, 0, KARRI_MAX_CAPACITY, "a load is out of range");
    if (out->kind == KARRI_EVENT_DIVERTED || event_is_journey_news(out)) {
        out->detail.node_time = get_time(in, KARRI_NEVER);
    } else if (event_is_ride_news(out)) {
        out->detail.planned.pickup = get_time(in, KARRI_NEVER);
        out->detail.planned.dropoff = get_time(in, KARRI_NEVER);
    }
}

static void get_events(reader *in, karri_fleet *fleet)
{
    const size_t count = (size_t)get_between(in, 8, 0, SIZE_MAX, "it has too many events");
    if (!reader_has(in, count, SHORTEST_STORED_EVENT) ||
        !reader_allocated(in, ARRAY_EXTEND(in->memory, fleet->events.log, count)))
        return;
    for (size_t k = 0; k < count; k++)
        get_event(in, fleet, &fleet->events.log.items[k]);
}

static void get_demand(reader *in, karri_fleet *fleet)
{
    const karri_network *network = fleet->network;
    fleet->demand.latest_request = get_number(in, 8);
    const uint64_t count = get_between(in, 4, 0, DEMAND_CAPACITY, "it has too many past requests");
    for (uint64_t k = 0; k < count; k++) {
        const karri_time time = get_time(in, fleet->now + DEMAND_LONGEST_LEAD);
        const uint64_t node = get_number(in, 4);
        if (!reader_expect(in, node < network->node_count, "a node is out of range"))
            return;
        demand_push(&fleet->demand, (trip_start){time, network->vertex_of[node]});
    }
}

karri_status snapshot_read(reader *in, karri_fleet *fleet, ch_query *road, karri_options *options,
                           stored_journeys *journeys)
{
    reader_check_header(in, STORED_SNAPSHOT, fleet->network->fingerprint);
    if (reader_require_section(in, "OPTS"))
        get_options(in, options);
    if (in->version > 2 && reader_require_section(in, "TRAF"))
        get_traffic(in, fleet);
    if (reader_require_section(in, "VEHS"))
        get_vehicles(in, (editor){fleet, road, NULL}, options);
    if (reader_require_section(in, "EVTS"))
        get_events(in, fleet);
    if (reader_allocated(in, demand_reserve(&fleet->demand, in->memory)) && in->version > 1 &&
        reader_require_section(in, "DMND"))
        get_demand(in, fleet);
    get_journeys(in, fleet, journeys->timetable, &journeys->rules);
    return reader_close(in);
}

/* Restoring a dispatcher. The snapshot is read into a fresh fleet, which takes the old one's place
 * only once all of it has proved sound. */
#include <karri/files.h>

#include "lib/api/boundary.h"
#include "lib/api/dispatcher.h"
#include "lib/api/options.h"
#include "lib/store/revive.h"
#include "lib/store/stored_route.h"

enum { STORED_EVENT_SIZE = 36 };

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
    reader_expect(in,
                  (model->flags & ~(uint32_t)MODEL_FLAGS) == 0 &&
                      options_check_model(model, NULL) == KARRI_OK,
                  "an option is out of range");
}

static bool enter_id(reader *in, id_map *map, karri_id id, uint32_t slot)
{
    if (!reader_expect(in, id_map_find(map, id) == NO_SLOT, "an id occurs twice") ||
        !reader_allocated(in, id_map_reserve(map, in->memory)))
        return false;
    id_map_add(map, id, slot);
    return true;
}

static bool add_route(reader *in, karri_fleet *fleet, ch_query *road, uint32_t slot)
{
    route *added = &fleet->vehicles.items[slot];
    added->number = fleet->next_number++;
    if (!get_route(in, fleet, added) || !enter_id(in, &fleet->vehicle_slots, added->id, slot))
        return false;
    for (size_t r = 0; r < added->rides.count; r++)
        if (!enter_id(in, &fleet->ride_slots, added->rides.items[r].id, slot))
            return false;
    const char *fault = route_revive(fleet, road, slot);
    return reader_expect(in, !fault, fault);
}

static void get_vehicles(reader *in, karri_fleet *fleet, ch_query *road)
{
    fleet->now = get_time(in, KARRI_MAX_TIME);
    const uint32_t count =
        (uint32_t)get_between(in, 4, 0, KARRI_MAX_VEHICLES, "it has too many vehicles");
    bool sound = reader_has(in, count, SHORTEST_STORED_ROUTE) &&
                 reader_allocated(in, ARRAY_EXTEND(in->memory, fleet->vehicles, count) &&
                                          ARRAY_RESERVE(in->memory, fleet->free_slots, count) &&
                                          ARRAY_RESERVE(in->memory, fleet->changed, count) &&
                                          timers_reserve(&fleet->timers, in->memory, count));
    for (uint32_t slot = 0; sound && slot < count; slot++)
        sound = add_route(in, fleet, road, slot);
}

static void get_events(reader *in, karri_fleet *fleet)
{
    const uint64_t most = fleet->rules.keeps_events ? SIZE_MAX : 0;
    const size_t count = (size_t)get_between(in, 8, 0, most, "it has events, but keeps none");
    if (!reader_has(in, count, STORED_EVENT_SIZE) ||
        !reader_allocated(in, ARRAY_EXTEND(in->memory, fleet->events, count)))
        return;
    for (size_t k = 0; k < count; k++) {
        karri_event *event = &fleet->events.items[k];
        event->kind = (uint32_t)get_between(in, 4, KARRI_EVENT_ARRIVED, KARRI_EVENT_IDLE,
                                            "an event's kind is unknown");
        event->time = get_time(in, fleet->now);
        event->vehicle = get_number(in, 8);
        event->request = get_number(in, 8);
        event->node = (karri_node)get_number(in, 4);
        reader_expect(in, event->node < fleet->network->node_count, "a node is out of range");
        event->load = (uint32_t)get_between(in, 4, 0, KARRI_MAX_CAPACITY, "a load is out of range");
    }
}

static karri_status restore(karri_dispatcher *dispatcher, reader in)
{
    const karri_fleet *old = dispatcher->fleet;
    karri_fleet fresh = {.memory = old->memory, .network = old->network};
    karri_options model = {0};
    reader_check_header(&in, STORED_SNAPSHOT, old->network->fingerprint);
    if (reader_require_section(&in, "OPTS"))
        get_options(&in, &model);
    fresh.rules = options_rules(&model);
    if (reader_require_section(&in, "VEHS"))
        get_vehicles(&in, &fresh, dispatcher_road(dispatcher));
    if (reader_require_section(&in, "EVTS"))
        get_events(&in, &fresh);
    karri_status status = reader_close(&in);
    if (status == KARRI_OK)
        status = dispatcher_adopt(dispatcher, &fresh, &model, in.error);
    fleet_clear(&fresh);
    return status;
}

karri_status karri_restore(karri_dispatcher *dispatcher, const void *buffer, size_t length,
                           karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(buffer, error);
    return restore(dispatcher, reader_on_buffer(buffer, length, "the buffer",
                                                &dispatcher->fleet->memory, error));
}

karri_status karri_restore_file(karri_dispatcher *dispatcher, const char *path, karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(path, error);
    return restore(dispatcher, reader_on_file(path, &dispatcher->fleet->memory, error));
}

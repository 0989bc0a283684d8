/* The calls that move the clock, or change one vehicle's day. */
#include "lib/api/dispatcher.h"
#include "lib/fleet/clock.h"
#include "lib/fleet/reports.h"
#include "lib/fleet/shifts.h"
#include "lib/policy/journey/journeys.h"
#include "lib/policy/rescue.h"

karri_time karri_now(const karri_dispatcher *dispatcher)
{
    return dispatcher ? dispatcher->engine.fleet->now : 0;
}

karri_status karri_advance(karri_dispatcher *dispatcher, karri_time time, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_fleet *fleet = dispatcher->engine.fleet;
    TRY(check_time(fleet, time, error));
    profile_enter(&dispatcher->profile, PHASE_CLOCK);
    return dispatcher_leave(dispatcher, clock_advance(fleet, time) ? KARRI_OK : FAIL_NOMEM(error));
}

karri_status karri_retire_vehicle(karri_dispatcher *dispatcher, karri_id vehicle,
                                  karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_retire(edit, slot), error);
}

karri_status karri_pause_vehicle(karri_dispatcher *dispatcher, karri_id vehicle, int paused,
                                 karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_pause(edit, slot, paused != 0), error);
}

karri_status karri_change_vehicle(karri_dispatcher *dispatcher, const karri_vehicle *changed,
                                  karri_error *error)
{
    karri_vehicle given;
    uint32_t slot = 0;
    TRY(read_vehicle(&given, changed, error));
    TRY(dispatcher_find_vehicle(dispatcher, given.id, &slot, error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_equipment(edit, slot, &given), error);
}

karri_status karri_remove_vehicle(karri_dispatcher *dispatcher, karri_id vehicle,
                                  karri_decision *rides, size_t capacity, size_t *count,
                                  karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    TRY(list_check(rides, capacity, count, error));
    karri_fleet *fleet = dispatcher->engine.fleet;
    *count = fleet_route(fleet, slot)->rides.count;
    if (capacity < *count)
        return FAIL(error, KARRI_ERR_BUFFER,
                    "the buffer has room for %zu of the vehicle's %zu rides", capacity, *count);
    karri_decision *decided = memory_allocate(&fleet->memory, *count, sizeof *decided);
    if (!decided)
        return FAIL_NOMEM(error);
    transaction_begin(fleet);
    const karri_status status =
        transaction_end(fleet, rescue_riders(&dispatcher->engine, slot, decided, error), error);
    if (status == KARRI_OK)
        journeys_note_rescue(fleet, decided, *count);
    for (size_t r = 0; status == KARRI_OK && r < *count; r++)
        list_write(rides, r, &decided[r], sizeof *decided);
    memory_release(&fleet->memory, decided);
    return dispatcher_leave(dispatcher, status);
}

karri_status karri_set_shift_end(karri_dispatcher *dispatcher, karri_id vehicle, karri_time end,
                                 karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    if (end != KARRI_NEVER)
        TRY(check_range(end, fleet_route(dispatcher->engine.fleet, slot)->start, KARRI_MAX_TIME,
                        "the end of the shift", error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_shift_end(edit, slot, end), error);
}

karri_status karri_add_break(karri_dispatcher *dispatcher, const karri_break *added,
                             karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_break given = {0};
    uint32_t slot = 0;
    TRY(struct_read(&given, sizeof given, added, offsetof(karri_break, duration), "added", error));
    TRY(dispatcher_find_vehicle(dispatcher, given.vehicle, &slot, error));
    TRY(network_check_on_road(dispatcher->engine.fleet->network, given.node, "the break's node",
                              error));
    TRY(check_range(given.earliest, 0, KARRI_MAX_TIME, "the break's earliest", error));
    TRY(check_range(given.latest, given.earliest, KARRI_MAX_TIME, "the break's latest", error));
    TRY(check_range(given.duration, 0, KARRI_MAX_DURATION, "the break's duration", error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(
        dispatcher, edit_add_break(edit, slot, &given, &dispatcher->engine.index->rules.weights),
        error);
}

karri_status karri_remove_break(karri_dispatcher *dispatcher, karri_id vehicle, karri_id id,
                                karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_remove_break(edit, slot, id), error);
}

karri_status karri_send_vehicle(karri_dispatcher *dispatcher, karri_id vehicle, karri_node target,
                                karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    const karri_network *network = dispatcher->engine.fleet->network;
    TRY(network_check_on_road(network, target, "the target", error));
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, edit_send(edit, slot, network->vertex_of[target]), error);
}

karri_status karri_report_position(karri_dispatcher *dispatcher, karri_id vehicle, karri_node node,
                                   karri_time time, karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    const karri_fleet *fleet = dispatcher->engine.fleet;
    TRY(network_check_on_road(fleet->network, node, "the position", error));
    TRY(check_time(fleet, time, error));
    const anchor seen = {time, fleet->network->vertex_of[node]};
    const editor edit = dispatcher_begin(dispatcher, error);
    return dispatcher_end(dispatcher, report_position(edit, slot, seen), error);
}

karri_status karri_report_arrival(karri_dispatcher *dispatcher, karri_id vehicle,
                                  karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    return dispatcher_leave(dispatcher, report_arrival(dispatcher->engine.fleet, slot, error));
}

karri_status karri_report_departure(karri_dispatcher *dispatcher, karri_id vehicle,
                                    karri_error *error)
{
    uint32_t slot = 0;
    TRY(dispatcher_find_vehicle(dispatcher, vehicle, &slot, error));
    return dispatcher_leave(dispatcher, report_departure(dispatcher->engine.fleet, slot, error));
}

/* The host's calls that move the clock or edit a route without a search. */
#include "lib/api/boundary.h"
#include "lib/api/dispatcher.h"
#include "lib/fleet/reports.h"

karri_time karri_now(const karri_dispatcher *dispatcher)
{
    return dispatcher ? dispatcher->fleet->now : 0;
}

karri_status karri_advance(karri_dispatcher *dispatcher, karri_time time, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(dispatcher_check_time(dispatcher, time, error));
    profile_enter(&dispatcher->profile, PHASE_CLOCK);
    dispatcher_advance(dispatcher, time);
    profile_enter(&dispatcher->profile, PHASE_NONE);
    return KARRI_OK;
}

static karri_status begin_edit(karri_dispatcher *dispatcher, karri_id vehicle, uint32_t *slot,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(fleet_find_vehicle(dispatcher->fleet, vehicle, slot, error));
    return fleet_reserve_events(dispatcher->fleet) ? KARRI_OK : FAIL_NOMEM(error);
}

static karri_status end_edit(karri_dispatcher *dispatcher, karri_status status)
{
    dispatcher_advance(dispatcher, dispatcher->fleet->now);
    return status;
}

karri_status karri_cancel_request(karri_dispatcher *dispatcher, karri_id request,
                                  karri_error *error)
{
    REQUIRE(dispatcher, error);
    if (!fleet_reserve_events(dispatcher->fleet))
        return FAIL_NOMEM(error);
    return end_edit(dispatcher,
                    edit_cancel(dispatcher->fleet, dispatcher_road(dispatcher), request, error));
}

karri_status karri_retire_vehicle(karri_dispatcher *dispatcher, karri_id vehicle,
                                  karri_error *error)
{
    uint32_t slot = 0;
    TRY(begin_edit(dispatcher, vehicle, &slot, error));
    return end_edit(dispatcher, edit_retire(dispatcher->fleet, slot, error));
}

karri_status karri_send_vehicle(karri_dispatcher *dispatcher, karri_id vehicle, karri_node target,
                                karri_error *error)
{
    uint32_t slot = 0;
    TRY(begin_edit(dispatcher, vehicle, &slot, error));
    karri_fleet *fleet = dispatcher->fleet;
    TRY(network_check_on_road(fleet->network, target, "the target", error));
    return end_edit(dispatcher, edit_send(fleet, dispatcher_road(dispatcher), slot,
                                          fleet->network->vertex_of[target], error));
}

karri_status karri_report_position(karri_dispatcher *dispatcher, karri_id vehicle, karri_node node,
                                   karri_time time, karri_error *error)
{
    uint32_t slot = 0;
    TRY(begin_edit(dispatcher, vehicle, &slot, error));
    karri_fleet *fleet = dispatcher->fleet;
    TRY(network_check_on_road(fleet->network, node, "the position", error));
    TRY(dispatcher_check_time(dispatcher, time, error));
    const anchor seen = {time, fleet->network->vertex_of[node]};
    return end_edit(dispatcher,
                    report_position(fleet, dispatcher_road(dispatcher), slot, seen, error));
}

karri_status karri_report_arrival(karri_dispatcher *dispatcher, karri_id vehicle,
                                  karri_error *error)
{
    uint32_t slot = 0;
    TRY(begin_edit(dispatcher, vehicle, &slot, error));
    return end_edit(dispatcher, report_arrival(dispatcher->fleet, slot, error));
}

karri_status karri_report_departure(karri_dispatcher *dispatcher, karri_id vehicle,
                                    karri_error *error)
{
    uint32_t slot = 0;
    TRY(begin_edit(dispatcher, vehicle, &slot, error));
    return end_edit(dispatcher, report_departure(dispatcher->fleet, slot, error));
}

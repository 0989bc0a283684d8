/* karri_set_routes() and karri_report_routes(): reading a host's visits. */
#include "lib/api/dispatcher.h"
#include "lib/policy/host_routes.h"

#include <inttypes.h>

/* The visits, and copies of their requests. */
typedef struct visit_list {
    visit *visits;
    karri_request *requests;
} visit_list;

static karri_status read_new_ride(const karri_fleet *fleet, const karri_visit *given,
                                  karri_request *request, karri_error *error)
{
    TRY(read_request(request, given->request, fleet->network, error));
    TRY(check_range(request->time, 0, KARRI_MAX_TIME, "the request's time", error));
    if (request->id != given->id)
        return FAIL(error, KARRI_ERR_INVALID, "its id is not that of its request, %" PRIu64,
                    request->id);
    if (request->time > fleet->now ||
        (given->kind == KARRI_VISIT_ABOARD && given->time > fleet->now))
        return FAIL(error, KARRI_ERR_INVALID,
                    "request %" PRIu64 " is asked for, or has boarded, after the clock",
                    request->id);
    return KARRI_OK;
}

static karri_status read_visit(const karri_fleet *fleet, const karri_visit *visits, size_t index,
                               visit_list list, karri_error *error)
{
    karri_visit given = {0};
    visit *out = &list.visits[index];
    TRY(list_read(&given, sizeof given, visits, index, 0, "visit", error));
    TRY(check_flags(given.part, KARRI_FIRST_RIDE | KARRI_LAST_RIDE, "visit.part", error));
    if (given.kind < KARRI_VISIT_PICKUP || given.kind > KARRI_VISIT_ABOARD)
        return FAIL(error, KARRI_ERR_INVALID, "%" PRIu32 " is no kind of visit", given.kind);
    *out = (visit){.kind = given.kind, .index = index, .id = given.id, .part = given.part};
    TRY(fleet_find_vehicle(fleet, given.vehicle, &out->slot, error));
    out->number = fleet_route(fleet, out->slot)->number;
    if (given.kind == KARRI_VISIT_BREAK || given.part != KARRI_WHOLE_RIDE ||
        id_map_find(&fleet->ride_slots, given.id) != NO_SLOT)
        return KARRI_OK;
    if (given.node != KARRI_NO_NODE)
        TRY(network_check_node(fleet->network, given.node, "its node", error));
    TRY(check_range(given.time, 0, KARRI_MAX_TIME, "its time", error));
    out->node = given.node;
    out->time = given.time;
    if (!given.request || given.kind == KARRI_VISIT_DROPOFF)
        return KARRI_OK;
    out->request = &list.requests[index];
    return read_new_ride(fleet, &given, &list.requests[index], error);
}

static karri_status set_routes(karri_dispatcher *self, const karri_visit *visits, size_t count,
                               visit_list list, bool may_be_late, uint32_t *reason,
                               karri_error *error)
{
    for (size_t k = 0; k < count; k++) {
        const karri_status status = read_visit(self->engine.fleet, visits, k, list, error);
        if (status != KARRI_OK)
            return error_at_element(error, status, "visits", k);
    }
    transaction_begin(self->engine.fleet);
    return dispatcher_end(
        self, set_host_routes(&self->engine, list.visits, count, may_be_late, reason, error),
        error);
}

static karri_status take_routes(karri_dispatcher *dispatcher, const karri_visit *visits,
                                size_t count, bool may_be_late, uint32_t *reason,
                                karri_error *error)
{
    uint32_t unwanted = 0;
    reason = reason ? reason : &unwanted;
    *reason = KARRI_REASON_NONE;
    REQUIRE(dispatcher, error);
    if (count == 0)
        return KARRI_OK;
    TRY(struct_check(visits, offsetof(karri_visit, request), "visits", error));
    const karri_allocator *memory = &dispatcher->engine.fleet->memory;
    const visit_list list = {memory_allocate(memory, count, sizeof(visit)),
                             memory_allocate(memory, count, sizeof(karri_request))};
    const karri_status status =
        list.visits && list.requests
            ? set_routes(dispatcher, visits, count, list, may_be_late, reason, error)
            : FAIL_NOMEM(error);
    memory_release(memory, list.visits);
    memory_release(memory, list.requests);
    return status;
}

karri_status karri_set_routes(karri_dispatcher *dispatcher, const karri_visit *visits, size_t count,
                              uint32_t *reason, karri_error *error)
{
    return take_routes(dispatcher, visits, count, false, reason, error);
}

karri_status karri_report_routes(karri_dispatcher *dispatcher, const karri_visit *visits,
                                 size_t count, uint32_t *reason, karri_error *error)
{
    return take_routes(dispatcher, visits, count, true, reason, error);
}

/* Checking the fields of a host's request. */
#include "lib/api/dispatcher.h"

enum { KNOWN_REQUEST_FLAGS = 2 * KARRI_REQUEST_DROPOFF_STOP_TIME - 1 };

static bool has_both(uint32_t flags, uint32_t one, uint32_t other)
{
    return (flags & one) && (flags & other);
}

static karri_status check_own_terms(const karri_request *request, karri_error *error)
{
    const karri_time latest = clamp(request->time, 0, KARRI_MAX_TIME) + KARRI_MAX_LEAD;
    const struct {
        karri_time value, most;
        const char *name;
        uint32_t flag;
        bool may_be_never;
    } terms[] = {
        {request->radius, KARRI_MAX_RADIUS, "the request's radius", KARRI_REQUEST_RADIUS, false},
        {request->max_wait, KARRI_MAX_DURATION, "the request's max_wait", KARRI_REQUEST_MAX_WAIT,
         false},
        {request->earliest, latest, "the request's earliest", KARRI_REQUEST_EARLIEST, false},
        {request->arrive_by, latest, "the request's arrive_by", KARRI_REQUEST_ARRIVE_BY, true},
        {request->stop_time, KARRI_MAX_RADIUS, "the request's stop_time", KARRI_REQUEST_STOP_TIME,
         false},
        {request->dropoff_stop_time, KARRI_MAX_RADIUS, "the request's dropoff_stop_time",
         KARRI_REQUEST_DROPOFF_STOP_TIME, false},
        {request->max_trip, KARRI_MAX_DURATION, "the request's max_trip", KARRI_REQUEST_MAX_TRIP,
         true},
        {request->max_ride, KARRI_MAX_DURATION, "the request's max_ride", KARRI_REQUEST_MAX_RIDE,
         true},
    };
    for (size_t k = 0; k < sizeof terms / sizeof *terms; k++)
        if (request->flags & terms[k].flag &&
            !(terms[k].may_be_never && terms[k].value == KARRI_NEVER))
            TRY(check_range(terms[k].value, 0, terms[k].most, terms[k].name, error));
    if (has_both(request->flags, KARRI_REQUEST_HARD_WAIT, KARRI_REQUEST_SOFT_WAIT) ||
        has_both(request->flags, KARRI_REQUEST_HARD_TRIP, KARRI_REQUEST_SOFT_TRIP))
        return FAIL(error, KARRI_ERR_INVALID, "request.flags makes one limit both hard and soft");
    return KARRI_OK;
}

karri_status check_request(karri_request *ours, const karri_network *network, karri_error *error)
{
    TRY(check_flags(ours->flags, KNOWN_REQUEST_FLAGS, "request.flags", error));
    TRY(check_flags(ours->reserved | ours->reserved2, 0, "request.reserved", error));
    TRY(network_check_node(network, ours->origin, "the origin", error));
    TRY(network_check_node(network, ours->destination, "the destination", error));
    if (ours->flags != 0)
        TRY(check_own_terms(ours, error));
    TRY(check_range(ours->origin_walk, 0, KARRI_MAX_RADIUS, "the request's origin_walk", error));
    TRY(check_range(ours->destination_walk, 0, KARRI_MAX_RADIUS, "the request's destination_walk",
                    error));
    ours->riders = MAX(ours->riders, 1);
    TRY(check_range(ours->riders, 1, KARRI_MAX_CAPACITY, "the number of riders", error));
    return check_loads(ours->loads, "the amount of a kind of load", error);
}

karri_status read_request(karri_request *ours, const karri_request *theirs,
                          const karri_network *network, karri_error *error)
{
    *ours = (karri_request){0};
    TRY(struct_read(ours, sizeof *ours, theirs, SHORTEST_REQUEST, "request", error));
    return check_request(ours, network, error);
}

#include "lib/policy/offer.h"

#include "lib/base/errors.h"
#include "lib/policy/journey/journeys.h"

#include <inttypes.h>

static karri_status fail_foreign(const karri_request *request, const char *why, karri_error *error)
{
    return FAIL(error, KARRI_ERR_INVALID, "this is no offer for request %" PRIu64 ": %s",
                request->id, why);
}

static karri_status check_offer(const karri_fleet *fleet, const karri_request *request,
                                const karri_decision *offer, karri_error *error)
{
    if (request->time > fleet->now)
        return FAIL(error, KARRI_ERR_CLOCK,
                    "request %" PRIu64 " is for a time after the clock, so it was not quoted",
                    request->id);
    if (offer->outcome < KARRI_OUTCOME_RIDE || offer->outcome > KARRI_OUTCOME_JOURNEY)
        return fail_foreign(request, "it is neither a ride, a walk nor a journey", error);
    if (offer->request != request->id)
        return fail_foreign(request, "it names another", error);
    if (request->time < 0 || offer->sets_out < request->time ||
        offer->sets_out - request->time > KARRI_MAX_LEAD || offer->latest_pickup < 0 ||
        offer->latest_dropoff < 0 || offer->direct < 0)
        return fail_foreign(request, "its times do not fit", error);
    return check_id_is_free(fleet, request->id, fleet->now, error);
}

/* The offer's pickup (FORWARD) or dropoff, with the walk that it takes on the present paths. Those
 * may have changed, so it may now lie beyond the radius. */
static karri_status find_point(engine *self, const karri_request *request,
                               const karri_decision *offer, direction way, meeting_point *out,
                               karri_error *error)
{
    const karri_network *network = self->fleet->network;
    const bool is_pickup = way == FORWARD, is_fresh = offer->revision == self->fleet->revision;
    const karri_node node = is_pickup ? offer->pickup : offer->dropoff;
    const karri_time offered = is_pickup ? offer->walk_to_pickup : offer->walk_from_dropoff;
    const karri_time to_node = is_pickup ? request->origin_walk : request->destination_walk;
    const walk_area area = search_area(self->search, request, way);
    if (node >= network->node_count || offered < to_node || offered > to_node + area.radius)
        return fail_foreign(request, "its stops are not among the request's meeting points", error);
    const uint32_t vertex = network->vertex_of[node];
    const karri_time walk =
        to_node + ch_distance(self->search->queries[KARRI_WALK], is_pickup ? area.center : vertex,
                              is_pickup ? vertex : area.center, UNREACHED);
    const bool is_open =
        network->flags[vertex] & KARRI_NODE_MEETING_POINT && walk <= KARRI_MAX_RADIUS;
    if (is_fresh && (!is_open || walk != offered))
        return fail_foreign(request, "its stops are not among the request's meeting points", error);
    if (!is_open)
        return FAIL(error, KARRI_ERR_STALE,
                    "a stop of the offer to request %" PRIu64 " is closed or out of reach",
                    request->id);
    *out = (meeting_point){vertex, (int32_t)walk};
    return KARRI_OK;
}

/* An offer keeps its direct time, and so its limits, when travel times change. Its trip counts from
 * when it said, although the party sets out only now. */
static karri_status rebuild_ride(engine *self, const karri_request *request,
                                 const karri_decision *offer, ride *out, karri_error *error)
{
    meeting_point pickup = {0}, dropoff = {0};
    TRY(find_point(self, request, offer, FORWARD, &pickup, error));
    TRY(find_point(self, request, offer, BACKWARD, &dropoff, error));
    const uint32_t *vertex_of = self->fleet->network->vertex_of;
    karri_request as_offered = *request;
    as_offered.flags |= KARRI_REQUEST_EARLIEST;
    as_offered.earliest = offer->sets_out;
    const trip asked =
        trip_of_request(&self->index->rules, &as_offered, vertex_of[request->origin],
                        vertex_of[request->destination], (int32_t)MIN(offer->direct, UNREACHED));
    const karri_time now = self->fleet->now;
    *out = ride_of_trip(&asked, MAX(now, offer->sets_out), pickup, dropoff);
    out->trip.booked = offer->sets_out > now;
    const ride_times hard = trip_deadlines(&out->trip);
    const karri_time latest_dropoff =
        offer->latest_dropoff > 2 * KARRI_MAX_TIME ? KARRI_NEVER : offer->latest_dropoff;
    const karri_time by_limits = MIN(time_plus(hard.dropoff, -offer->walk_from_dropoff),
                                     time_plus(asked.arrive_by, -dropoff.walk));
    out->promised =
        (ride_times){MIN(offer->latest_pickup, hard.pickup), MIN(latest_dropoff, by_limits)};
    return KARRI_OK;
}

/* The offer's own vehicle first. */
static bool search_offer(engine *self, const ride *offered, karri_id vehicle)
{
    search *worker = self->search;
    const vehicle_filter own = offered->trip.filter;
    if (!search_prepare_ride(worker, offered, self->fleet->now))
        return false;
    if (own.is_soft)
        worker->filter = (vehicle_filter){0};
    if (!worker->filter.is_named) {
        worker->filter.is_named = true;
        worker->filter.vehicle = vehicle;
    }
    if (!engine_search(self, worker))
        return false;
    worker->filter = own;
    return search_has_ride(worker) || engine_search(self, worker);
}

karri_status offer_renew(engine *self, const karri_request *request, const karri_decision *offer,
                         verdict *out, karri_error *error)
{
    TRY(check_offer(self->fleet, request, offer, error));
    out->origin = self->fleet->network->vertex_of[request->origin];
    if (offer->outcome == KARRI_OUTCOME_WALK) {
        out->decision = *offer;
        return KARRI_OK;
    }
    if (offer->outcome == KARRI_OUTCOME_JOURNEY)
        return journey_renew_offer(self, request, offer, out, error);
    TRY(rebuild_ride(self, request, offer, &out->ride, error));
    if (!search_offer(self, &out->ride, offer->vehicle))
        return FAIL_NOMEM(error);
    if (!search_has_ride(self->search))
        return FAIL(error, KARRI_ERR_STALE,
                    "no vehicle can keep the offer to request %" PRIu64 " any longer", request->id);
    out->candidate = self->search->best;
    out->decision = describe_ride(self->fleet, &out->ride, &out->candidate);
    return check_room_for_ride(fleet_route(self->fleet, out->candidate.slot), error);
}

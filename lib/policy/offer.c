#include "lib/policy/offer.h"

#include "lib/base/errors.h"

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
    if (offer->outcome != KARRI_OUTCOME_RIDE && offer->outcome != KARRI_OUTCOME_WALK)
        return fail_foreign(request, "it is neither a ride nor a walk", error);
    if (offer->request != request->id)
        return fail_foreign(request, "it names another", error);
    if (request->time < 0 || offer->sets_out < request->time ||
        offer->sets_out - request->time > KARRI_MAX_LEAD || offer->latest_pickup < 0 ||
        offer->latest_dropoff < 0)
        return fail_foreign(request, "its times do not fit", error);
    return check_id_is_free(fleet, request->id, fleet->now, error);
}

static bool find_point(const search *worker, const point_set *points, karri_node node,
                       meeting_point *out)
{
    const karri_network *network = worker->ch->network;
    const uint32_t lane =
        node < network->node_count ? lane_of(points, network->vertex_of[node]) : NO_LANE;
    if (lane != NO_LANE)
        *out = point_at(points, lane);
    return lane != NO_LANE;
}

/* The trip counts from when the offer said, although the party sets out only now. */
static karri_status rebuild_ride(engine *self, const karri_request *request,
                                 const karri_decision *offer, ride *out, karri_error *error)
{
    search *worker = self->search;
    karri_request asked = *request;
    asked.flags |= KARRI_REQUEST_EARLIEST;
    asked.earliest = offer->sets_out;
    TRY(search_prepare(worker, &asked, error));
    meeting_point pickup, dropoff;
    const bool found = find_point(worker, &worker->request.pickups, offer->pickup, &pickup) &&
                       find_point(worker, &worker->request.dropoffs, offer->dropoff, &dropoff);
    if (!found && offer->revision == self->fleet->revision)
        return fail_foreign(request, "its stops are not among the request's meeting points", error);
    if (!found) /* the roads may have changed since */
        return FAIL(error, KARRI_ERR_STALE,
                    "the stops of the offer to request %" PRIu64
                    " are not among its meeting points",
                    request->id);
    const karri_time now = self->fleet->now;
    *out = ride_of_trip(&worker->request.trip, MAX(now, offer->sets_out), pickup, dropoff);
    out->trip.booked = offer->sets_out > now;
    const ride_times hard = trip_deadlines(&out->trip);
    const karri_time latest_dropoff =
        offer->latest_dropoff > 2 * KARRI_MAX_TIME ? KARRI_NEVER : offer->latest_dropoff;
    out->promised = (ride_times){MIN(offer->latest_pickup, hard.pickup),
                                 MIN(latest_dropoff, time_plus(hard.dropoff, -dropoff.walk))};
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
    TRY(rebuild_ride(self, request, offer, &out->ride, error));
    if (!search_offer(self, &out->ride, offer->vehicle))
        return FAIL_NOMEM(error);
    if (!search_has_ride(self->search))
        return FAIL(error, KARRI_ERR_STALE,
                    "no vehicle can keep the offer to request %" PRIu64 " any longer", request->id);
    out->option = self->search->best;
    out->decision = describe_ride(self->fleet, &out->ride, &out->option);
    return KARRI_OK;
}

#include "lib/policy/rebook.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"

#include <inttypes.h>

/* It looks ahead to the request's time, since a refusal must not move the clock. */
static karri_status find_waiting_ride(const karri_fleet *fleet, const karri_request *request,
                                      uint32_t *slot, size_t *index, karri_error *error)
{
    if (journey_find(&fleet->journeys, request->id))
        return FAIL(error, KARRI_ERR_STATE,
                    "request %" PRIu64 " has a journey, which can only be cancelled", request->id);
    TRY(fleet_find_ride(fleet, (ride_key){request->id, KARRI_WHOLE_RIDE}, slot, index, error));
    const ride *old = &fleet_route(fleet, *slot)->rides.items[*index];
    if (old->aboard || (!fleet->host_drives && old->published.pickup <= request->time))
        return FAIL(error, KARRI_ERR_STATE, "request %" PRIu64 " has boarded", request->id);
    return KARRI_OK;
}

static karri_status replace_ride(engine *self, const karri_request *request, verdict *out,
                                 karri_error *error)
{
    uint32_t slot = 0;
    size_t index = 0;
    TRY(find_waiting_ride(self->fleet, request, &slot, &index, error));
    TRY(edit_cancel(engine_editor(self, error), slot, index));
    if (!engine_search(self, self->search))
        return FAIL_NOMEM(error);
    TRY(request_conclude(self, out, error));
    return out->decision.outcome == KARRI_OUTCOME_RIDE
               ? engine_place(self, &out->option, &out->ride, error)
               : KARRI_OK;
}

karri_status rebook(engine *self, const karri_request *request, karri_decision *decision,
                    karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    uint32_t slot = 0;
    size_t index = 0;
    karri_request plain = *request;
    plain.flags |= KARRI_REQUEST_NO_TRANSIT | KARRI_REQUEST_NO_TRANSFERS;
    TRY(check_time(fleet, plain.time, error));
    TRY(find_waiting_ride(fleet, &plain, &slot, &index, error));
    TRY(search_prepare(self->search, &plain, error));
    if (!clock_advance(fleet, plain.time))
        return FAIL_NOMEM(error);
    verdict result = {0};
    transaction_begin(fleet);
    const karri_status status = replace_ride(self, &plain, &result, error);
    *decision = result.decision;
    if (status != KARRI_OK || decision->outcome != KARRI_OUTCOME_REJECTED)
        return transaction_end(fleet, status, error);
    transaction_undo(fleet);
    return KARRI_OK;
}

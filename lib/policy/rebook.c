#include "lib/policy/rebook.h"

#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/policy/journey/journeys.h"

#include <inttypes.h>

/* A request's journey, if that is not over. */
static const journey *live_journey(const karri_fleet *fleet, karri_id id)
{
    const journey *known = journey_find(&fleet->journeys, id);
    return known && !journey_is_over(known, fleet->now, true) ? known : NULL;
}

/* Sets the place of a plain ride. It looks ahead to the request's time, since a refusal must not
 * move the clock. */
static karri_status check_is_waiting(const karri_fleet *fleet, const karri_request *request,
                                     uint32_t *slot, size_t *index, karri_error *error)
{
    const journey *whole = live_journey(fleet, request->id);
    if (!whole)
        TRY(fleet_find_ride(fleet, (ride_key){request->id, KARRI_WHOLE_RIDE}, slot, index, error));
    const ride *old = whole ? NULL : &fleet_route(fleet, *slot)->rides.items[*index];
    if (whole ? journey_has_begun(fleet, whole, request->time)
              : old->aboard || (!fleet->host_drives && old->published.pickup <= request->time))
        return FAIL(error, KARRI_ERR_STATE, "request %" PRIu64 " has boarded", request->id);
    return KARRI_OK;
}

/* An edit. A journey that is decided on has yet to be carried out. */
static karri_status replace(engine *self, const karri_request *request, verdict *out,
                            karri_error *error)
{
    const editor edit = engine_editor(self, error);
    const journey *whole = live_journey(self->fleet, request->id);
    uint32_t slot = 0;
    size_t index = 0;
    TRY(check_is_waiting(self->fleet, request, &slot, &index, error));
    TRY(whole ? journey_cancel_rides(edit, whole, false) : edit_cancel(edit, slot, index));
    if (!engine_search(self, self->search))
        return FAIL_NOMEM(error);
    TRY(request_conclude(self, out, error));
    return out->decision.outcome == KARRI_OUTCOME_RIDE
               ? engine_place(self, &out->candidate, &out->ride, error)
               : KARRI_OK;
}

/* Neither mending a journey nor making room for one can be done within a transaction. */
static bool prepare_journeys(engine *self)
{
    karri_fleet *fleet = self->fleet;
    return !self->journeys || ((!fleet->journeys.has_broken || journeys_mend(self)) &&
                               journey_book_reserve(&fleet->journeys, &fleet->memory));
}

karri_status rebook(engine *self, const karri_request *request, karri_decision *decision,
                    karri_error *error)
{
    karri_fleet *fleet = self->fleet;
    uint32_t slot = 0;
    size_t index = 0;
    TRY(check_time(fleet, request->time, error));
    TRY(check_is_waiting(fleet, request, &slot, &index, error));
    TRY(search_prepare(self->search, request, error));
    if (!clock_advance(fleet, request->time) || !prepare_journeys(self))
        return FAIL_NOMEM(error);
    verdict result = {0};
    transaction_begin(fleet);
    const karri_status status = replace(self, request, &result, error);
    *decision = result.decision;
    if (status != KARRI_OK || decision->outcome == KARRI_OUTCOME_REJECTED) {
        transaction_undo(fleet);
        return status;
    }
    if (decision->outcome == KARRI_OUTCOME_JOURNEY)
        return journey_carry_out(self, status, error);
    TRY(transaction_end(fleet, status, error));
    journey_book_remove(&fleet->journeys, &fleet->memory, request->id);
    return KARRI_OK;
}

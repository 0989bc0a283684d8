/* One request's way: check it against the fleet, prepare it, move the clock, search, describe the
 * result, and perhaps commit it. All requests here have passed the checks of their fields. */
#ifndef LIB_POLICY_REQUEST_H
#define LIB_POLICY_REQUEST_H

#include "lib/policy/engine.h"

/* A decision, with all that is needed to carry it out on the fleet as it stands. */
typedef struct verdict {
    karri_decision decision;
    uint32_t origin; /* a vertex */
    candidate candidate;
    ride ride; /* for KARRI_OUTCOME_RIDE */
} verdict;

/* Fails unless a time lies between the clock and the limit. */
karri_status check_time(const karri_fleet *fleet, karri_time time, karri_error *error);

/* Fails if a ride with this id will not be over by `time`. */
karri_status check_id_is_free(const karri_fleet *fleet, karri_id id, karri_time time,
                              karri_error *error);

/* Both of those, for a request at its own time. */
karri_status request_admit(const karri_fleet *fleet, const karri_request *request,
                           karri_error *error);

/* Admits a request, prepares it, moves the clock to it and searches. */
karri_status request_search(engine *self, const karri_request *request, karri_error *error);

/* Describes what the engine's search has found, or finds out why it has found nothing. */
karri_status request_conclude(engine *self, verdict *out, karri_error *error);

/* Searches and concludes. */
karri_status request_decide(engine *self, const karri_request *request, verdict *out,
                            karri_error *error);

/* Writes up to `capacity` options, best first, and their number. */
typedef void option_receiver(void *context, size_t index, const karri_decision *quote);
karri_status request_list_options(engine *self, const karri_request *request, size_t capacity,
                                  option_receiver *receive, void *context, size_t *count,
                                  karri_error *error);

/* Notes a request in the fleet's record of demand. Committing does; so must a rejected quote. */
void verdict_note_demand(engine *self, const verdict *decided);

/* Makes a verdict happen, in a transaction of its own. Its route must have room for a ride. */
karri_status verdict_commit(engine *self, const verdict *decided, karri_error *error);

/* ---- For other policies ---- */

/* The ride that a trip becomes at two meeting points, without promises. */
ride ride_of_trip(const trip *asked, karri_time sets_out, meeting_point pickup,
                  meeting_point dropoff);

/* A decision with no ride in it, and the same for a ride at the place that a search has found. */
karri_decision describe_trip(const karri_fleet *fleet, const trip *asked, uint32_t outcome);
karri_decision describe_ride(const karri_fleet *fleet, const ride *placed, const candidate *found);

/* Why a search has found no ride. It searches again with less and less that the trip demands. */
bool find_reason(engine *self, search *worker, uint32_t *reason);

#endif

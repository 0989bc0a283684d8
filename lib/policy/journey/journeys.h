/* What other policies and the public calls need of journeys. */
#ifndef LIB_POLICY_JOURNEY_JOURNEYS_H
#define LIB_POLICY_JOURNEY_JOURNEYS_H

#include "lib/policy/request.h"

/* ---- For an engine with a timetable ---- */

/* After the engine's search: looks for a journey that costs less than its best option. If there
 * is one, `out` has the outcome KARRI_OUTCOME_JOURNEY, and can be committed until the next such
 * call. Otherwise its outcome is KARRI_OUTCOME_REJECTED. */
karri_status journey_decide(engine *self, verdict *out, karri_error *error);

/* Decides a request anew at the present clock, to arrive no later than an offered journey was
 * promised to. The offer has been checked. */
karri_status journey_renew_offer(engine *self, const karri_request *request,
                                 const karri_decision *offer, verdict *out, karri_error *error);

/* Makes the latest decided journey happen, in a transaction of its own. */
karri_status journey_commit(engine *self, karri_error *error);

/* The same within the open transaction, which it ends as transaction_end() does. The plan takes the
 * place of any journey with its id; otherwise the book must have room for it. */
karri_status journey_carry_out(engine *self, karri_status status, karri_error *error);

/* The journey of the latest decision while the fleet is as it was then, or NULL. */
const journey *journey_quoted(const engine *self);

/* Takes a checked report of a trip, and marks the journeys that it breaks. */
karri_status journeys_report_trip(engine *self, uint32_t number, karri_time delay,
                                  karri_error *error);

/* Plans the rest of each broken journey again, in a transaction for each. It leaves the engine's
 * own search alone. Returns false if memory runs out, and the next call then goes on. */
bool journeys_mend(engine *self);

/* To be called at the end of each public call that may change the fleet or the clock. */
void journeys_end_call(engine *self, bool has_succeeded);

/* ---- For any engine ---- */

/* Whether its party will have boarded a ride or a trip by then. */
bool journey_has_begun(const karri_fleet *fleet, const journey *whole, karri_time time);

/* The first is an edit, after which the caller sees to the journey itself. The second does both. */
karri_status journey_cancel_rides(editor edit, const journey *whole, bool even_aboard);
karri_status journey_cancel(engine *self, karri_id request, bool even_aboard, karri_error *error);

/* An edit, after the rides of the vehicle in `slot` were given these decisions. A party that is
 * handed back before its hub loses its last ride too. */
karri_status journeys_follow_rescue(engine *self, uint32_t slot, karri_decision *decisions,
                                    size_t count, karri_error *error);

/* Enters those decisions in the journeys, once that transaction is kept. */
void journeys_note_rescue(karri_fleet *fleet, const karri_decision *decisions, size_t count);

/* ---- Between its files ---- */

/* Fails with KARRI_ERR_LIMIT if the route of a planned ride is full. */
karri_status check_room_for_plan(const engine *self, karri_error *error);

#endif

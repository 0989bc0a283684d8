/* The building blocks of every change to a route. All need an open transaction, which the caller
 * undoes if one fails. Those that take a slot leave the route timed, and logged for searches. */
#ifndef LIB_FLEET_EDITS_H
#define LIB_FLEET_EDITS_H

#include "lib/fleet/transaction.h"
#include "lib/plan/insertion.h"

/* What an edit works with. */
typedef struct editor {
    karri_fleet *fleet;
    ch_query *road;
    karri_error *error;
} editor;

/* ---- Rides ---- */

/* Fails with KARRI_ERR_LIMIT if a route is full. */
karri_status check_room_for_ride(const route *vehicle, karri_error *error);

/* Carries out an insertion that a search has found on the route as it is. */
karri_status edit_insert_ride(editor edit, uint32_t slot, const insertion *where, ride added);

/* The same for one of several in a row, which fleet_retime() must follow. */
karri_status edit_insert_untimed(editor edit, uint32_t slot, const insertion *where, ride added);

/* Takes a ride out. Stops that no one needs go, and twins at one node become one. Its other stops
 * can only get earlier, which may put another ride above its max_ride. */
karri_status edit_remove_ride(editor edit, uint32_t slot, size_t index);

/* The same for all that a test picks, at once. It is asked once about each ride, and must pick one.
 */
typedef bool ride_test(void *context, const ride *each);
karri_status edit_remove_rides(editor edit, uint32_t slot, ride_test *leaves, void *context);

/* Mends that: such a ride's pickup keeps its published departure. */
void edit_keep_ride_limits(editor edit, uint32_t slot);

/* Takes a ride out for good. */
karri_status edit_cancel(editor edit, uint32_t slot, size_t index);

/* ---- Vehicles ---- */

karri_status edit_retire(editor edit, uint32_t slot);

/* Whether a vehicle may be sent on a move: empty, and idle, holding or moving. */
bool may_be_sent(const route *vehicle, karri_time now);
karri_status edit_send(editor edit, uint32_t slot, uint32_t target);

/* ---- For other edits, on a route from transaction_edit() ---- */

/* Makes a vehicle that does not dwell start its first leg anew, which ends a move. This has to come
 * before any change of its stop 1, since the vehicle is found on its way there. */
void edit_turn_off(editor edit, route *vehicle);

/* The same from a place that the caller has found. */
void edit_restart(route *vehicle, anchor start);

/* Starts a move, or starts it anew. */
karri_status edit_start_move(editor edit, route *vehicle, anchor start, uint32_t target);

/* Removes stop k > 0. */
karri_status edit_remove_stop(editor edit, uint32_t slot, uint32_t k);

/* Makes one of two stops in a row at a node, wherever that breaks no promise. It follows a removal,
 * which can bring such twins together, or let the second open earlier. */
karri_status edit_merge_twins(editor edit, uint32_t slot);

/* Measures the new legs from stop k > 0 on, and sets the times of their stops. edit_finish() must
 * still follow. */
karri_status edit_schedule_from(editor edit, route *vehicle, uint32_t k);

/* Ends an edit: measures the new legs and times the route. KARRI_ERR_UNREACHABLE if one is cut. */
karri_status edit_finish(editor edit, uint32_t slot);

#endif

/* Transactions: the one way to change routes, all of them or none.
 *
 *     transaction_begin(fleet);
 *     return transaction_end(fleet, some_edits(fleet, ...), error);
 *
 * Edits are made in place, after the route has been saved, so a search in between sees them once
 * fleet_retime() has logged them. The host sees nothing until the outermost transaction is kept:
 * only then are events recorded and rides looked up under their new vehicles. Transactions nest, so
 * that a policy can try one thing after another. The clock stands still meanwhile. */
#ifndef LIB_FLEET_TRANSACTION_H
#define LIB_FLEET_TRANSACTION_H

#include "lib/fleet/fleet.h"

void transaction_begin(karri_fleet *fleet);

/* A vehicle's route, to be changed at will, with room for this many more stops and rides. NULL if
 * memory runs out. */
route *transaction_edit(karri_fleet *fleet, uint32_t slot, size_t stops, size_t rides);

/* Begins an outermost transaction for one edit of one route that needs nothing but this room. All
 * that could fail is done here, so the route is not saved, and the transaction must be kept. If
 * this returns false for lack of memory, none has begun. */
bool transaction_begin_sure(karri_fleet *fleet, uint32_t slot, size_t stops, size_t rides);

/* Notes that a ride which was taken out of its route goes into no other. False if memory runs out.
 */
bool transaction_drop_ride(karri_fleet *fleet, ride_key key);

/* Keeps the changes if `status` is KARRI_OK, and otherwise undoes them. Returns the status, or
 * KARRI_ERR_NOMEM if the outermost transaction had to be undone for lack of room for its events. */
karri_status transaction_end(karri_fleet *fleet, karri_status status, karri_error *error);

/* Undoes the changes. This cannot fail. */
void transaction_undo(karri_fleet *fleet);

/* The routes that the innermost transaction has opened, each as it was then. */
static inline const saved_route *transaction_saved(const karri_fleet *fleet, size_t *count)
{
    const size_t first = fleet->undo.open[fleet->undo.depth - 1].saved;
    *count = fleet->undo.saved - first;
    return *count > 0 ? &fleet->undo.pool.items[first] : NULL;
}

#endif

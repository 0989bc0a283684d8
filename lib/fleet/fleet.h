/* The fleet: the whole state of the model, and nothing of how it is searched.
 *
 * A vehicle keeps its slot for as long as it is in the fleet. Only two things change a route: a
 * transaction (transaction.h) and the clock (clock.h). Both enter the slot in the log of changes,
 * from which a method's index learns of it later, so that no change can fail half-way. */
#ifndef LIB_FLEET_FLEET_H
#define LIB_FLEET_FLEET_H

#include "lib/fleet/demand.h"
#include "lib/fleet/events.h"
#include "lib/fleet/id_map.h"
#include "lib/fleet/journeys.h"
#include "lib/fleet/timers.h"
#include "lib/network/network.h"
#include "lib/plan/route.h"

enum { MOST_NESTED_TRANSACTIONS = 4 };

typedef struct saved_route {
    uint32_t slot;
    route route;
} saved_route;

/* How long each list was when a transaction began. */
typedef struct savepoint {
    size_t saved, dropped, events;
} savepoint;

typedef struct undo_log {
    ARRAY(saved_route) pool; /* the first `saved` are in use; the others keep their arrays */
    size_t saved;
    ARRAY(ride_key) dropped; /* rides that leave the fleet */
    savepoint open[MOST_NESTED_TRANSACTIONS];
    uint8_t depth;
} undo_log;

struct karri_fleet {
    karri_allocator memory;
    const karri_network *network;
    bool host_drives;
    bool taken;                   /* it has, or has had, a dispatcher */
    karri_dispatcher *dispatcher; /* only for the public calls */

    traffic *traffic; /* or NULL */
    karri_time now;
    uint64_t revision; /* grows with every change, the clock's too */

    ARRAY(route) vehicles; /* by slot */
    ARRAY(uint32_t) free_slots;
    ARRAY(uint32_t) changed; /* the log of changes: slots, each at most once */
    uint32_t next_number;
    size_t break_count;
    uint32_t overdue_count; /* vehicles of which a report is overdue */
    id_map vehicle_slots, ride_slots;
    timers timers;
    event_queue events;
    undo_log undo;
    demand_record demand;
    journey_book journeys;
};

static inline const route *fleet_route(const karri_fleet *self, uint32_t slot)
{
    return &self->vehicles.items[slot];
}

/* Releases what a fleet holds, but not the struct. */
void fleet_clear(karri_fleet *self);

/* Takes from checked options whether the host drives, and which events it wants. */
void fleet_configure(karri_fleet *self, uint32_t flags);

/* Makes every list of slots hold this many, so that the clock and the log never allocate. */
bool fleet_reserve_slots(karri_fleet *self, size_t slots);

/* Adds a checked vehicle. */
karri_status fleet_add_vehicle(karri_fleet *self, const karri_vehicle *given, karri_error *error);

/* Finds a vehicle's slot, or a ride's slot and index, or fails with KARRI_ERR_NOT_FOUND. While a
 * transaction is open, rides that it has moved or dropped cannot be looked up. */
karri_status fleet_find_vehicle(const karri_fleet *self, karri_id id, uint32_t *slot,
                                karri_error *error);
karri_status fleet_find_ride(const karri_fleet *self, ride_key key, uint32_t *slot, size_t *index,
                             karri_error *error);

/* The ride that a request's id stands for: its only one, or the next of its journey. */
ride_key fleet_next_ride(const karri_fleet *self, karri_id id);

/* The vehicle_slots.count slots in use, in the order of adding, for the caller to release; or NULL.
 * A restore renumbers the slots, so nothing that a host sees may follow their own order. */
uint32_t *fleet_ordered_slots(const karri_fleet *self);

/* Makes room for every event that can come before the next call to this, if the fleet gains so many
 * rides and breaks. */
bool fleet_reserve_events(karri_fleet *self, size_t more);

/* ---- For transactions and the clock ---- */

/* Enters a slot in the log of changes. */
void fleet_log_change(karri_fleet *self, uint32_t slot);

/* Re-times a route and logs it, so that searches see it as it is. */
void fleet_retime(karri_fleet *self, uint32_t slot);

/* Makes a changed route known: re-times it, records its events and sets its timer. A retiring
 * vehicle with nothing left to do goes. There must be room for the events and for new rides' ids.
 */
void fleet_publish(karri_fleet *self, uint32_t slot);

#endif

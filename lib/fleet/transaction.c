#include "lib/fleet/transaction.h"

#include "ch/base/invariant.h"
#include "lib/base/errors.h"
#include "lib/fleet/clock.h"
#include "lib/plan/check.h"

void transaction_begin(karri_fleet *fleet)
{
    undo_log *log = &fleet->undo;
    INVARIANT(log->depth < MOST_NESTED_TRANSACTIONS);
    log->open[log->depth++] = (savepoint){log->saved, log->dropped.count, fleet->events.log.count};
}

/* A holding vehicle's stop 0 lies in the past, and a new plan must not set off before the clock.
 * But in traffic a start now may arrive in the very tenth of a second of the planned one, and would
 * then take its place. That vehicle is left to edit_finish(). */
static void catch_up(route *vehicle, karri_time now)
{
    const stop *here = vehicle->stops.items;
    if (vehicle->phase == PARKED && vehicle->stops.count > 1 && here->departure < now &&
        reach(vehicle->traffic, now, here->length) < here[1].arrival)
        route_set_start(vehicle, (anchor){now, here->vertex});
}

static bool save(karri_fleet *fleet, uint32_t slot)
{
    undo_log *log = &fleet->undo;
    route *vehicle = &fleet->vehicles.items[slot];
    if (!ARRAY_EXTEND(&fleet->memory, log->pool, log->saved + 1) ||
        !route_copy(&log->pool.items[log->saved].route, vehicle, &fleet->memory))
        return false;
    log->pool.items[log->saved++].slot = slot;
    if (vehicle->saved_depth == 0)
        route_note_former_times(vehicle);
    vehicle->saved_depth = log->depth;
    catch_up(vehicle, fleet->now);
    return true;
}

route *transaction_edit(karri_fleet *fleet, uint32_t slot, size_t stops, size_t rides)
{
    INVARIANT(fleet->undo.depth > 0);
    route *vehicle = &fleet->vehicles.items[slot];
    if (vehicle->saved_depth < fleet->undo.depth && !save(fleet, slot))
        return NULL;
    return route_reserve(vehicle, &fleet->memory, stops, rides) ? vehicle : NULL;
}

bool transaction_drop_ride(karri_fleet *fleet, ride_key key)
{
    return ARRAY_PUSH(&fleet->memory, fleet->undo.dropped, key);
}

/* Copies of a whole fleet are not worth keeping for the next transaction. */
static void trim_pool(karri_fleet *fleet)
{
    enum { COPIES_KEPT = 64 };
    undo_log *log = &fleet->undo;
    while (log->depth == 0 && log->pool.count > COPIES_KEPT)
        route_free(&log->pool.items[--log->pool.count].route, &fleet->memory);
}

static void restore_last_saved(karri_fleet *fleet)
{
    saved_route *saved = &fleet->undo.pool.items[--fleet->undo.saved];
    route *vehicle = &fleet->vehicles.items[saved->slot];
    const route edited = *vehicle;
    *vehicle = saved->route;
    saved->route = edited;
    vehicle->listed = edited.listed;
    /* The index may have seen any state in between, but the stops that no edit has marked are the
     * same in all. */
    vehicle->indexed_tail =
        MIN(vehicle->indexed_tail, MIN(edited.indexed_tail, edited.published_tail));
    fleet_log_change(fleet, saved->slot);
}

void transaction_undo(karri_fleet *fleet)
{
    undo_log *log = &fleet->undo;
    const savepoint begun = log->open[--log->depth];
    while (log->saved > begun.saved)
        restore_last_saved(fleet);
    log->dropped.count = begun.dropped;
    fleet->events.log.count = begun.events;
    trim_pool(fleet);
}

/* The enclosing transaction inherits the copies of the routes that it has not saved itself. */
static void keep_inner(karri_fleet *fleet)
{
    undo_log *log = &fleet->undo;
    size_t kept = log->open[--log->depth].saved;
    for (size_t k = kept; k < log->saved; k++) {
        const saved_route saved = log->pool.items[k];
        fleet->vehicles.items[saved.slot].saved_depth = log->depth;
        if (saved.route.saved_depth == log->depth)
            continue;
        log->pool.items[k] = log->pool.items[kept];
        log->pool.items[kept++] = saved;
    }
    log->saved = kept;
}

static bool reserve_for(karri_fleet *fleet, size_t rides, size_t breaks)
{
    return id_map_reserve(&fleet->ride_slots, &fleet->memory, rides) &&
           fleet_reserve_events(fleet, rides + breaks);
}

static bool reserve_for_publishing(karri_fleet *fleet)
{
    const undo_log *log = &fleet->undo;
    size_t rides = 0, breaks = 0;
    for (size_t k = 0; k < log->saved; k++) {
        const route *vehicle = fleet_route(fleet, log->pool.items[k].slot);
        rides += vehicle->rides.count;
        breaks += vehicle->breaks;
    }
    return reserve_for(fleet, rides, breaks);
}

bool transaction_begin_sure(karri_fleet *fleet, uint32_t slot, size_t stops, size_t rides)
{
    undo_log *log = &fleet->undo;
    route *vehicle = &fleet->vehicles.items[slot];
    INVARIANT(log->depth == 0);
    if (!ARRAY_EXTEND(&fleet->memory, log->pool, 1) ||
        !route_reserve(vehicle, &fleet->memory, stops, rides) ||
        !reserve_for(fleet, vehicle->rides.count + rides, vehicle->breaks))
        return false;
    transaction_begin(fleet);
    log->pool.items[log->saved++].slot = slot;
    vehicle->saved_depth = log->depth;
    catch_up(vehicle, fleet->now);
    return true;
}

static void keep_outermost(karri_fleet *fleet)
{
    undo_log *log = &fleet->undo;
    for (size_t k = 0; k < log->dropped.count; k++) {
        id_map_remove_ride(&fleet->ride_slots, log->dropped.items[k]);
        if (log->dropped.items[k].part != KARRI_WHOLE_RIDE)
            journey_note_dropped(&fleet->journeys, log->dropped.items[k]);
    }
    for (size_t k = 0; k < log->saved; k++) {
        fleet->vehicles.items[log->pool.items[k].slot].saved_depth = 0;
        fleet_publish(fleet, log->pool.items[k].slot);
    }
    log->depth = 0;
    log->saved = log->dropped.count = 0;
    trim_pool(fleet);
    clock_attend(fleet); /* a leg of length zero is over at once */
}

karri_status transaction_end(karri_fleet *fleet, karri_status status, karri_error *error)
{
    const bool outermost = fleet->undo.depth == 1;
    if (status == KARRI_OK && outermost && !reserve_for_publishing(fleet))
        status = FAIL_NOMEM(error);
    if (status != KARRI_OK)
        transaction_undo(fleet);
    else if (outermost)
        keep_outermost(fleet);
    else
        keep_inner(fleet);
    return status;
}

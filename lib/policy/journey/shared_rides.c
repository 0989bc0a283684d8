/* The legs on which a last ride from some hub may add less than in a vehicle of its own.
 *
 * Each busy route is gone through from its end, with the cheapest dropoff near the destination that
 * a rider could stay aboard for. Only a leg that has one within the budget looks at the hubs. */
#include "lib/policy/journey/planner.h"

enum { SLOTS_AT_ONCE = 128 };

typedef struct fleet_scan {
    journey_planner *planner;
    const hub_drives *drives;
    cost_terms terms;
    karri_cost budget;     /* for a last ride and the trip */
    karri_time soonest;    /* that any last ride reaches the destination */
    karri_cost most_saved; /* by using up the waits after a break */
} fleet_scan;

/* The least that a dropoff after some leg adds to a vehicle's cost, without and with the trip. */
typedef struct later_dropoff {
    karri_cost extra, finish;
} later_dropoff;

static const later_dropoff NO_DROPOFF = {NO_COST, NO_COST};

/* A leg that is paid for, as a pickup at any hub sees it. */
typedef struct paid_leg {
    const route *vehicle;
    uint32_t i;
    karri_time start, due; /* the latest arrival at its end */
    karri_time paid;       /* of the drive from its start */
    karri_time least_work; /* that a way round adds without its stops; below 0 only in traffic */
    int32_t unit;          /* of the table, on this leg */
    int32_t back;          /* from a dropoff to its end */
    later_dropoff later;
} paid_leg;

static void note_shared_ride(fleet_scan *scan, last_ride_hub *from, shared_ride found)
{
    journey_planner *self = scan->planner;
    found.extra = MAX(found.extra, 0);
    found.next = from->shared;
    if (found.finish > scan->budget || found.extra >= from->own_extra)
        return;
    if (!ARRAY_PUSH(self->memory, self->shared_rides, found)) {
        self->out_of_memory = true;
        return;
    }
    from->shared = (uint32_t)self->shared_rides.count - 1;
    from->least_extra = MIN(from->least_extra, found.extra);
}

static int32_t unit_on_leg(const fleet_scan *scan, const stop *from)
{
    return scan->terms.traffic ? unit_at(scan->drives, from->top_speed) : scan->drives->unit;
}

/* For the trip of a party that leaves this cell then. */
static karri_cost trip_cost_from(const fleet_scan *scan, uint32_t cell, karri_time time)
{
    const karri_time arrival = time + request_drive(scan->drives, ONWARD_TO_DESTINATION, cell);
    return trip_cost(&scan->terms, MAX(arrival, scan->soonest), 0);
}

/* A dropoff at stop j, or on the leg from there. The stop before it is no break. */
static later_dropoff bound_dropoff(const fleet_scan *scan, const route *vehicle, uint32_t j)
{
    const cost_terms *terms = &scan->terms;
    const stop *from = &vehicle->stops.items[j];
    const uint32_t cell = cell_at(scan->drives, from->vertex);
    const int32_t near = request_drive(scan->drives, NEAR_DESTINATION, cell);
    const karri_cost own_trip =
        trip_cost_from(scan, cell, near > 0 ? from->departure : from->arrival);
    if (own_trip > scan->budget || (near > 0 && !has_room(terms, vehicle, j)))
        return NO_DROPOFF;
    const karri_time stay = near > 0 ? terms->dropoff_stop_time : 0; /* it may join the stop */
    karri_time work = near + stay;
    karri_cost others = 0;
    if (from->leg != LEG_OPEN) {
        const uint32_t end = cell_at(scan->drives, from[1].vertex);
        const int32_t back = scan->drives->rows[NEAR_DESTINATION][end] * unit_on_leg(scan, from);
        work = near > 0 ? work + back - from->drive : -UNREACHED;
        work = MAX(work, stay - most_shortening(terms, vehicle, j));
        const karri_time delay = MAX(work - hold_after(from), 0);
        if (delay > from->slack)
            return NO_DROPOFF;
        others = others_cost(terms, vehicle, j, delay);
    }
    const karri_cost extra = work_cost(work - from->waits_after) + others;
    return (later_dropoff){extra, extra + own_trip};
}

/* `to` and `on` are the drives from the leg's start to the hub, and from there to its end. */
static void bound_from_hub(fleet_scan *scan, const paid_leg *leg, last_ride_hub *from, int32_t to,
                           int32_t on)
{
    const cost_terms *terms = &scan->terms;
    const stop *before = &leg->vehicle->stops.items[leg->i];
    const karri_time pause = to > 0 ? terms->stop_time : 0;
    const karri_time leaves = MAX(leg->start + to + pause, from->ready);
    if (leaves + on > leg->due)
        return;
    const karri_cost own_trip = trip_cost(terms, leaves + from->onward, 0);
    const karri_cost detour = work_cost(MAX(to + on - leg->paid, leg->least_work) + pause);
    const karri_cost finish = detour + MAX(leg->later.finish, leg->later.extra + own_trip);
    if (finish <= scan->budget) {
        const karri_cost others =
            others_cost(terms, leg->vehicle, leg->i, leg_delay(before, leaves + on));
        note_shared_ride(
            scan, from,
            (shared_ride){leg->due - on, detour + leg->later.extra + others, finish + others, 0});
    }
    const karri_time around = MAX(from->near + leg->back, on) + terms->dropoff_stop_time;
    const karri_cost paired =
        work_cost(MAX(to + around - leg->paid, leg->least_work + terms->dropoff_stop_time) + pause -
                  before->waits_after);
    if (leaves + around <= leg->due && paired + own_trip <= scan->budget) {
        const karri_cost extra =
            paired + others_cost(terms, leg->vehicle, leg->i, leg_delay(before, leaves + around));
        note_shared_ride(scan, from, (shared_ride){leg->due - around, extra, extra + own_trip, 0});
    }
}

/* The most that the drives to a hub and on to the leg's end may add up to, or below 0. */
static karri_time longest_way_round(const fleet_scan *scan, const paid_leg *leg, uint32_t cell)
{
    const stop *before = &leg->vehicle->stops.items[leg->i];
    const karri_time stay = scan->terms.dropoff_stop_time;
    /* A vehicle that has set off may have driven faster since than it will with the party. */
    const karri_cost own_trip = trip_cost_from(
        scan, cell, leg->start < scan->terms.sets_out && scan->terms.traffic ? 0 : leg->start);
    const karri_time by_dropoff =
        scan->drives->rows[NEAR_DESTINATION][cell] * leg->unit + leg->back;
    const karri_cost paired = work_cost(stay - before->waits_after) + own_trip;
    const bool may_pair = leg->start + by_dropoff + stay <= leg->due &&
                          paired + work_cost(by_dropoff - leg->paid) <= scan->budget;
    const karri_cost spare = scan->budget - MIN(leg->later.finish, may_pair ? paired : NO_COST);
    if (spare < work_cost(leg->least_work))
        return -1;
    return MIN(leg->due - leg->start, leg->paid + spare / VEHICLE_WEIGHT);
}

static void bound_paid_leg(fleet_scan *scan, uint32_t slot, uint32_t i, later_dropoff later)
{
    journey_planner *self = scan->planner;
    const hub_drives *drives = scan->drives;
    const route *vehicle = route_at(self->asked, slot);
    const stop *before = &vehicle->stops.items[i];
    const karri_time now = scan->terms.now, due = before[1].arrival + before->slack;
    if (due < self->last_hubs.items[0].ready)
        return;
    const anchor start = fleet_index_leg_start(self->asked->index, slot, i, now);
    const uint32_t start_cell = cell_at(drives, start.vertex);
    const uint32_t end_cell = cell_at(drives, before[1].vertex);
    const int32_t unit = unit_on_leg(scan, before);
    const paid_leg leg = {.vehicle = vehicle,
                          .i = i,
                          .start = start.time,
                          .due = due,
                          .paid = leg_origin_at(vehicle, i, start, now).paid_until - start.time,
                          .least_work = -most_shortening(&scan->terms, vehicle, i),
                          .unit = unit,
                          .back = drives->rows[NEAR_DESTINATION][end_cell] * unit,
                          .later = later};
    const karri_time longest = longest_way_round(scan, &leg, start_cell);
    const uint8_t *to = hub_row(drives, start_cell), *on = hub_row(drives, end_cell);
    last_ride_hub *from = self->last_hubs.items, *end = from + self->last_hubs.count;
    for (; longest >= 0 && from < end && from->ready <= due; from++)
        if ((to[from->column] + on[from->column]) * unit <= longest)
            bound_from_hub(scan, &leg, from, to[from->column] * unit, on[from->column] * unit);
}

/* It has the drive to itself, but may save the pickup's stop, or waits after its break. */
static void bound_open_leg_at(fleet_scan *scan, const stop *from)
{
    journey_planner *self = scan->planner;
    const uint32_t cell = cell_at(scan->drives, from->vertex);
    const int32_t near = request_drive(scan->drives, NEAR_DESTINATION, cell);
    scan->most_saved = MAX(scan->most_saved, work_cost(from->waits_after));
    if (from->kind != STOP_RIDERS ||
        work_cost(near - from->waits_after) + trip_cost_from(scan, cell, from->departure) >
            scan->budget)
        return;
    const uint32_t at = timetable_hub_at(self->timetable, from->vertex);
    const uint32_t listed = at == NO_STATION ? at : self->last_hub_of[scan->drives->hub_of[at]];
    if (listed == NO_STATION)
        return;
    last_ride_hub *hub = &self->last_hubs.items[listed];
    const karri_cost extra = hub->own_extra - work_cost(scan->terms.stop_time + from->waits_after);
    note_shared_ride(scan, hub, (shared_ride){KARRI_NEVER, extra, 0, 0});
}

static void scan_route(fleet_scan *scan, uint32_t slot)
{
    const route *vehicle = route_at(scan->planner->asked, slot);
    const stop *stops = vehicle->stops.items;
    uint32_t i = 0;
    while (i < last_stop(vehicle) && stops[i + 1].arrival <= scan->drives->horizon)
        i++;
    later_dropoff later = NO_DROPOFF;
    for (i++; i-- > 0;) {
        if (stops[i].leg == LEG_OPEN)
            bound_open_leg_at(scan, &stops[i]);
        if (stops[i].leg == LEG_OPEN || !has_room(&scan->terms, vehicle, i))
            later = NO_DROPOFF;
        else
            bound_paid_leg(scan, slot, i, later);
        if (i == 0 || stops[i].kind != STOP_RIDERS)
            continue;
        const later_dropoff here = bound_dropoff(scan, vehicle, i);
        const karri_cost saved = work_cost(stops[i].wait);
        later = (later_dropoff){MIN(later.extra, here.extra) - saved,
                                MIN(later.finish, here.finish) - saved};
    }
}

/* A few routes at a time, so that their cache misses overlap. */
static void scan_slots(fleet_scan *scan, uint32_t first, uint32_t end)
{
    const search *asked = scan->planner->asked;
    uint32_t busy[SLOTS_AT_ONCE], count = 0;
    for (uint32_t slot = first; slot < end; slot++) {
        const route *vehicle = route_at(asked, slot);
        busy[count] = slot;
        count += (vehicle->stops.count > 1 || vehicle->phase == DWELLING) && !vehicle->closed;
    }
    for (uint32_t k = 0; k < count; k++) {
        const route *vehicle = route_at(asked, busy[k]);
        PREFETCH(&asked->index->positions.items[busy[k]]);
        for (uint32_t s = 0; s < MIN(vehicle->stops.count, 4); s++)
            PREFETCH(&vehicle->stops.items[s]);
    }
    for (uint32_t k = 0; k < count; k++)
        scan_route(scan, busy[k]);
}

karri_cost list_shared_rides(journey_planner *self, karri_cost budget)
{
    const uint32_t slots = (uint32_t)self->asked->fleet->vehicles.count;
    fleet_scan scan = {self, &self->drives, self->asked->terms, budget, KARRI_NEVER, 0};
    for (size_t k = 0; k < self->last_hubs.count; k++)
        scan.soonest =
            MIN(scan.soonest, self->last_hubs.items[k].ready + self->last_hubs.items[k].onward);
    for (uint32_t first = 0; self->last_hubs.count > 0 && first < slots; first += SLOTS_AT_ONCE)
        scan_slots(&scan, first, MIN(first + SLOTS_AT_ONCE, slots));
    return scan.most_saved;
}

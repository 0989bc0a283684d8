/* From which hubs a last ride may win, and what it adds there at the least.
 *
 * Most of a ride's cost is the drive that it adds, unless it shares a vehicle that goes its way. So
 * a hub gets the bound for a vehicle of its own, and a list of the few legs that may do better.
 * These bounds hold whenever the party comes and whichever vehicle it came by, and so never drop a
 * way that would have made another useless. */
#include "ch/base/sort.h"
#include "lib/policy/journey/planner.h"

/* What the scan of the fleet works with. */
typedef struct fleet_scan {
    journey_planner *planner;
    const hub_drives *drives;
    cost_terms terms;
    karri_cost budget;     /* for a last ride and the trip */
    karri_time horizon;    /* no journey that wins arrives later */
    karri_cost most_saved; /* by using up the waits after a break */
} fleet_scan;

/* The least that a dropoff after some leg adds to a vehicle's cost, without and with the trip. */
typedef struct later_dropoff {
    karri_cost extra, finish;
} later_dropoff;

static const later_dropoff NO_DROPOFF = {NO_COST, NO_COST};

/* ---- The hubs ---- */

static bool is_ready_before(const last_ride_hub *a, const last_ride_hub *b)
{
    return a->ready < b->ready;
}
DEFINE_SORT(sort_by_readiness, last_ride_hub, is_ready_before)

static int32_t change_at(const journey_planner *self, uint32_t at)
{
    return self->timetable->stations.items[at].change;
}

/* Where a party can board its first trip, and how soon. */
static station_set first_boardings(const journey_planner *self, bool may_start_by_ride)
{
    const hub_drives *drives = &self->drives;
    const cost_terms *terms = &self->asked->terms;
    station_set starts = station_set_empty();
    for (size_t k = 0; k < self->near_origin.count; k++) {
        const arc walk = self->near_origin.items[k];
        station_set_add(&starts, self->map.bearings[walk.head],
                        walk.length + change_at(self, walk.head));
    }
    for (uint32_t hub = 0; self->may_use_trips && may_start_by_ride && hub < drives->count; hub++) {
        const hub_place at = drives->hubs[hub];
        const int32_t time =
            request_drive(drives, FROM_ORIGIN, at.cell) + change_at(self, at.station);
        if (2 * self->ways.change_cost + trip_cost(terms, terms->sets_out + time, 0) <=
            self->ways.ceiling)
            station_set_add(&starts, self->map.bearings[at.station], time);
    }
    return starts;
}

static bool list_hubs(fleet_scan *scan, bool may_start_by_ride)
{
    journey_planner *self = scan->planner;
    const hub_drives *drives = scan->drives;
    const station_set starts = first_boardings(self, may_start_by_ride);
    for (uint32_t hub = 0; hub < drives->count; hub++) {
        const hub_place at = drives->hubs[hub];
        const int32_t onward = request_drive(drives, ONWARD_TO_DESTINATION, at.cell);
        int32_t before = self->may_transfer && may_start_by_ride
                             ? request_drive(drives, FROM_ORIGIN, at.cell)
                             : UNREACHED;
        if (self->may_use_trips) {
            const int32_t by_trip = station_set_bound(&starts, &self->map.bearings[at.station]);
            before = MIN(before, by_trip);
        }
        const karri_time ready = scan->terms.sets_out + before + change_at(self, at.station);
        if (before >= UNREACHED || trip_cost(&scan->terms, ready + onward, 0) > scan->budget)
            continue;
        const int32_t near = request_drive(drives, NEAR_DESTINATION, at.cell);
        const karri_cost own =
            VEHICLE_WEIGHT * (near + scan->terms.stop_time + scan->terms.dropoff_stop_time);
        const last_ride_hub added = {ready, own, own, near, onward, hub, at.column, NO_SHARED_RIDE};
        if (!ARRAY_PUSH(self->memory, self->last_hubs, added))
            return false;
    }
    sort_by_readiness(self->last_hubs.items, self->last_hubs.count);
    for (uint32_t k = 0; k < self->last_hubs.count; k++)
        self->last_hub_of[self->last_hubs.items[k].hub] = k;
    return true;
}

/* ---- The fleet ---- */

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

/* A dropoff at stop j, or on the leg from there. The stop before it is no break. */
static later_dropoff bound_dropoff(const fleet_scan *scan, const route *vehicle, uint32_t j)
{
    const cost_terms *terms = &scan->terms;
    const stop *from = &vehicle->stops.items[j];
    const uint32_t cell = cell_at(scan->drives, from->vertex);
    const int32_t near = request_drive(scan->drives, NEAR_DESTINATION, cell);
    const karri_time arrival = (near > 0 ? from->departure : from->arrival) +
                               request_drive(scan->drives, ONWARD_TO_DESTINATION, cell);
    if (arrival > scan->horizon || (near > 0 && !has_room(terms, vehicle, j)))
        return NO_DROPOFF;
    karri_time work = near > 0 ? near + terms->dropoff_stop_time : 0;
    karri_cost others = 0;
    if (near > 0 && from->leg != LEG_OPEN) {
        const int32_t back =
            request_drive(scan->drives, NEAR_DESTINATION, cell_at(scan->drives, from[1].vertex));
        work = MAX(near + back - from->drive, 0) + terms->dropoff_stop_time;
        const karri_time delay = MAX(work - hold_after(from), 0);
        if (delay > from->slack)
            return NO_DROPOFF;
        others = others_cost(terms, vehicle, j, delay);
    }
    const karri_cost extra = VEHICLE_WEIGHT * (work - from->waits_after) + others;
    return (later_dropoff){extra, extra + trip_cost(terms, arrival, 0)};
}

/* A leg that is paid for, as a pickup at any hub sees it. */
typedef struct paid_leg {
    const route *vehicle;
    uint32_t i;
    leg_origin start;
    const uint8_t *to_hubs, *from_hubs;
    int32_t back; /* from a dropoff to its end */
    later_dropoff later;
} paid_leg;

static void bound_from_hub(fleet_scan *scan, const paid_leg *leg, last_ride_hub *from)
{
    const cost_terms *terms = &scan->terms;
    const stop *before = &leg->vehicle->stops.items[leg->i];
    const int32_t to = leg->to_hubs[from->column] << scan->drives->shift;
    const int32_t on = leg->from_hubs[from->column] << scan->drives->shift;
    const karri_time pause = to > 0 ? terms->stop_time : 0, due = before[1].arrival + before->slack;
    const karri_time leave = MAX(leg->start.time + to + pause, from->ready);
    const karri_time paid = leg->start.paid_until - leg->start.time;
    if (leave + on > due)
        return;
    const karri_cost own_trip = trip_cost(terms, leave + from->onward, 0);
    const karri_cost detour = VEHICLE_WEIGHT * (MAX(to + on - paid, 0) + pause);
    const karri_cost finish = detour + MAX(leg->later.finish, leg->later.extra + own_trip);
    if (finish <= scan->budget) {
        const karri_cost others =
            others_cost(terms, leg->vehicle, leg->i, leg_delay(before, leave + on));
        note_shared_ride(
            scan, from,
            (shared_ride){due - on, detour + leg->later.extra + others, finish + others, 0});
    }
    const karri_time around = MAX(from->near + leg->back, on) + terms->dropoff_stop_time;
    const karri_cost paired = VEHICLE_WEIGHT * (MAX(to + around - paid, terms->dropoff_stop_time) +
                                                pause - before->waits_after);
    if (leave + around <= due && paired + own_trip <= scan->budget) {
        const karri_cost extra =
            paired + others_cost(terms, leg->vehicle, leg->i, leg_delay(before, leave + around));
        note_shared_ride(scan, from, (shared_ride){due - around, extra, extra + own_trip, 0});
    }
}

static void bound_paid_leg(fleet_scan *scan, uint32_t slot, uint32_t i, later_dropoff later)
{
    journey_planner *self = scan->planner;
    const hub_drives *drives = scan->drives;
    const route *vehicle = route_at(self->asked, slot);
    const stop *before = &vehicle->stops.items[i];
    const karri_time now = scan->terms.now, due = before[1].arrival + before->slack;
    const uint32_t end_cell = cell_at(drives, before[1].vertex);
    const int32_t back = request_drive(drives, NEAR_DESTINATION, end_cell);
    if (due < self->last_hubs.items[0].ready)
        return;
    const anchor start = fleet_index_leg_start(self->asked->index, slot, i, now);
    const uint32_t start_cell = cell_at(drives, start.vertex);
    const paid_leg leg = {vehicle,
                          i,
                          leg_origin_at(vehicle, i, start, now),
                          hub_row(drives, start_cell),
                          hub_row(drives, end_cell),
                          back,
                          later};
    /* With a dropoff on this very leg, whatever the hub: */
    const karri_time around = start.time + request_drive(drives, NEAR_DESTINATION, start_cell) +
                              scan->terms.dropoff_stop_time + back;
    const karri_time arrival =
        start.time + request_drive(drives, ONWARD_TO_DESTINATION, start_cell);
    const karri_cost paired =
        VEHICLE_WEIGHT * (around - leg.start.paid_until - before->waits_after) +
        trip_cost(&scan->terms, MAX(arrival, self->last_hubs.items[0].ready), 0);
    if (later.finish > scan->budget && (around > due || paired > scan->budget))
        return;
    last_ride_hub *end = self->last_hubs.items + self->last_hubs.count;
    for (last_ride_hub *from = self->last_hubs.items; from < end && from->ready <= due; from++)
        bound_from_hub(scan, &leg, from);
}

/* It has the drive to itself, but may save the pickup's stop, or waits after its break. */
static void bound_open_leg_at(fleet_scan *scan, const stop *from)
{
    journey_planner *self = scan->planner;
    const uint32_t at =
        from->kind == STOP_RIDERS ? timetable_hub_at(self->timetable, from->vertex) : NO_STATION;
    const uint32_t listed = at == NO_STATION ? at : self->last_hub_of[scan->drives->hub_of[at]];
    scan->most_saved = MAX(scan->most_saved, VEHICLE_WEIGHT * from->waits_after);
    if (listed == NO_STATION)
        return;
    last_ride_hub *hub = &self->last_hubs.items[listed];
    const karri_cost extra =
        hub->own_extra - VEHICLE_WEIGHT * (scan->terms.stop_time + from->waits_after);
    note_shared_ride(scan, hub, (shared_ride){KARRI_NEVER, extra, 0, 0});
}

/* From the last stop in time backwards, with the best dropoff that a rider could stay aboard for.
 */
static void scan_route(fleet_scan *scan, uint32_t slot)
{
    const route *vehicle = route_at(scan->planner->asked, slot);
    const stop *stops = vehicle->stops.items;
    uint32_t i = 0;
    while (i < last_stop(vehicle) && stops[i + 1].arrival <= scan->horizon)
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
        const karri_cost saved = VEHICLE_WEIGHT * stops[i].wait;
        later = (later_dropoff){MIN(later.extra, here.extra) - saved,
                                MIN(later.finish, here.finish) - saved};
    }
}

static karri_cost bound_by_arrival(const void *terms, int32_t duration)
{
    return trip_cost(terms, ((const cost_terms *)terms)->sets_out + duration, 0);
}

static void scan_fleet(fleet_scan *scan)
{
    const search *asked = scan->planner->asked;
    const int32_t longest = longest_within(bound_by_arrival, &scan->terms, scan->budget);
    scan->horizon = longest < UNREACHED ? scan->terms.sets_out + longest : KARRI_NEVER;
    for (uint32_t slot = 0; slot < asked->fleet->vehicles.count; slot++) {
        const route *vehicle = route_at(asked, slot);
        if (!vehicle->closed && (vehicle->stops.count > 1 || vehicle->phase == DWELLING))
            scan_route(scan, slot);
    }
}

/* Keeps the hubs that still may win, as exits of the timetable. */
static void settle_hubs(const fleet_scan *scan)
{
    journey_planner *self = scan->planner;
    for (uint32_t k = 0; k < self->last_hubs.count; k++) {
        last_ride_hub *from = &self->last_hubs.items[k];
        from->own_extra = MAX(from->own_extra - scan->most_saved, 0);
        from->least_extra = MIN(from->least_extra, from->own_extra);
        if (from->least_extra + trip_cost(&scan->terms, from->ready + from->onward, 0) >
            scan->budget)
            self->last_hub_of[from->hub] = NO_STATION;
        else if (self->may_use_trips)
            ways_add_ride_exit(&self->ways, scan->drives->hubs[from->hub].station,
                               rest_by_last_ride(self, from->hub));
    }
}

bool bound_last_rides(journey_planner *self, bool may_start_by_ride)
{
    fleet_scan scan = {.planner = self,
                       .drives = &self->drives,
                       .terms = self->asked->terms,
                       .budget = self->ways.ceiling - self->ways.change_cost};
    self->last_hubs.count = self->shared_rides.count = 0;
    for (uint32_t hub = 0; hub < self->drives.count; hub++)
        self->last_hub_of[hub] = NO_STATION;
    if (self->asked->request.dropoffs.count > 0 && !list_hubs(&scan, may_start_by_ride))
        return false;
    if (self->last_hubs.count > 0)
        scan_fleet(&scan);
    settle_hubs(&scan);
    return !self->out_of_memory;
}

remainder_bound rest_by_last_ride(const journey_planner *self, uint32_t hub)
{
    if (self->last_hub_of[hub] == NO_STATION)
        return (remainder_bound){UNREACHED, UNREACHED};
    const last_ride_hub *from = &self->last_hubs.items[self->last_hub_of[hub]];
    const int32_t time = change_at(self, self->drives.hubs[hub].station) + from->onward;
    return (remainder_bound){
        time, time + cost_as_time(&self->asked->terms, self->ways.change_cost + from->least_extra)};
}

karri_cost bound_last_ride(const journey_planner *self, const way *to_hub)
{
    const uint32_t listed = self->last_hub_of[self->drives.hub_of[to_hub->station]];
    if (listed == NO_STATION)
        return NO_COST;
    const last_ride_hub *from = &self->last_hubs.items[listed];
    const karri_time sets_out = to_hub->time + change_at(self, to_hub->station);
    const karri_cost own_trip = trip_cost(&self->asked->terms, sets_out + from->onward, 0);
    karri_cost least = from->own_extra + own_trip;
    for (uint32_t k = from->shared; k != NO_SHARED_RIDE; k = self->shared_rides.items[k].next) {
        const shared_ride *each = &self->shared_rides.items[k];
        if (each->latest_pickup >= sets_out)
            least = MIN(least, MAX(each->extra + own_trip, each->finish));
    }
    return to_hub->cost + self->ways.change_cost + least;
}

/* From which hubs a last ride may win, and what it adds there at the least.
 *
 * Most of a ride's cost is the drive that it adds, unless it shares a vehicle that goes its way. So
 * a hub gets the bound for a vehicle of its own, and a list of the few legs that may do better.
 * These bounds hold whenever the party comes and whichever vehicle it came by, and so never drop a
 * way that would have made another useless. */
#include "ch/base/sort.h"
#include "lib/policy/journey/planner.h"

/* For a last ride and the trip. */
static karri_cost budget_of(const journey_planner *self)
{
    return self->ways.ceiling - self->ways.change_cost;
}

static bool is_ready_before(const last_ride_hub *a, const last_ride_hub *b)
{
    return a->ready < b->ready;
}
DEFINE_SORT(sort_by_readiness, last_ride_hub, is_ready_before)

static int32_t change_at(const journey_planner *self, uint32_t at)
{
    return self->timetable->stations.items[at].change;
}

static bool list_boardings(journey_planner *self, bool may_start_by_ride)
{
    const hub_drives *drives = &self->drives;
    const cost_terms *terms = &self->asked->terms;
    bool listed = true;
    station_set_clear(&self->boardings_on_foot);
    station_set_clear(&self->boardings_by_ride);
    for (size_t k = 0; k < self->near_origin.count; k++) {
        const arc walk = self->near_origin.items[k];
        listed &= station_set_add(&self->boardings_on_foot, self->memory, walk.head,
                                  walk.length + change_at(self, walk.head));
    }
    for (uint32_t hub = 0; self->may_use_trips && may_start_by_ride && hub < drives->count; hub++) {
        const hub_place at = drives->hubs[hub];
        const int32_t time =
            request_drive(drives, FROM_ORIGIN, at.cell) + change_at(self, at.station);
        if (2 * self->ways.change_cost + trip_cost(terms, terms->sets_out + time, 0) <=
            self->ways.ceiling)
            listed &= station_set_add(&self->boardings_by_ride, self->memory, at.station, time);
    }
    return listed;
}

/* The soonest that a party may be at a hub and still win, or UNREACHED. `rest` is the time from
 * there to the destination. */
static int32_t time_to_hub(journey_planner *self, hub_place at, int32_t rest, bool may_transfer)
{
    const cost_terms *terms = &self->asked->terms;
    const karri_time start = terms->sets_out + rest;
    if (trip_cost(terms, start, 0) > budget_of(self))
        return UNREACHED;
    const int32_t by_ride =
        may_transfer ? request_drive(&self->drives, FROM_ORIGIN, at.cell) : UNREACHED;
    const int32_t by_trip = station_set_bound(&self->boardings_on_foot, at.station);
    int32_t by_both = station_set_bound(&self->boardings_by_ride, at.station);
    if (self->ways.change_cost + trip_cost(terms, start + by_both, 0) > budget_of(self))
        by_both = UNREACHED;
    return MIN(by_ride, MIN(by_trip, by_both));
}

static bool list_hubs(journey_planner *self, bool may_start_by_ride)
{
    const cost_terms *terms = &self->asked->terms;
    const hub_drives *drives = &self->drives;
    if (!list_boardings(self, may_start_by_ride))
        return false;
    for (uint32_t hub = 0; hub < drives->count; hub++) {
        const hub_place at = drives->hubs[hub];
        const int32_t onward = request_drive(drives, ONWARD_TO_DESTINATION, at.cell);
        const int32_t change = change_at(self, at.station);
        const int32_t before =
            time_to_hub(self, at, change + onward, self->may_transfer && may_start_by_ride);
        const karri_time ready = terms->sets_out + before + change;
        if (before >= UNREACHED || trip_cost(terms, ready + onward, 0) > budget_of(self))
            continue;
        const int32_t near = request_drive(drives, NEAR_DESTINATION, at.cell);
        const karri_cost own = work_cost(near + terms->stop_time + terms->dropoff_stop_time);
        const last_ride_hub added = {ready, own, own, near, onward, hub, at.column, NO_SHARED_RIDE};
        if (!ARRAY_PUSH(self->memory, self->last_hubs, added))
            return false;
    }
    sort_by_readiness(self->last_hubs.items, self->last_hubs.count);
    for (uint32_t k = 0; k < self->last_hubs.count; k++)
        self->last_hub_of[self->last_hubs.items[k].hub] = k;
    return true;
}

/* Keeps the hubs that still may win, as exits of the timetable. */
static void settle_hubs(journey_planner *self, karri_cost most_saved)
{
    const cost_terms *terms = &self->asked->terms;
    for (uint32_t k = 0; k < self->last_hubs.count; k++) {
        last_ride_hub *from = &self->last_hubs.items[k];
        from->own_extra = MAX(from->own_extra - most_saved, 0);
        from->least_extra = MIN(from->least_extra, from->own_extra);
        if (from->least_extra + trip_cost(terms, from->ready + from->onward, 0) > budget_of(self))
            self->last_hub_of[from->hub] = NO_STATION;
        else if (self->may_use_trips)
            ways_add_ride_exit(&self->ways, self->drives.hubs[from->hub].station,
                               rest_by_last_ride(self, from->hub));
    }
}

bool bound_last_rides(journey_planner *self, bool may_start_by_ride)
{
    self->last_hubs.count = self->shared_rides.count = 0;
    for (uint32_t hub = 0; hub < self->drives.count; hub++)
        self->last_hub_of[hub] = NO_STATION;
    if (self->asked->request.dropoffs.count > 0 && !list_hubs(self, may_start_by_ride))
        return false;
    settle_hubs(self, list_shared_rides(self, budget_of(self)));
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

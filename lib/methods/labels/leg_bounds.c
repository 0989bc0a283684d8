#include "lib/methods/labels/leg_bounds.h"

/* ---- From the owner's record ---- */

/* When the pickup is left at the soonest. A vehicle in a gap is taken to set off just in time for
 * its next stop, so that `busy` can be set against the times of the plan as on any other leg. */
static boarding boarding_by_span(const labels_finder *self, const span *leg, bool is_gap,
                                 int32_t unit)
{
    const cost_terms *terms = &self->owner->terms;
    const karri_time epoch = self->index->epoch, departure = epoch + leg->leg.departure;
    const karri_time start = is_gap ? MAX(departure, terms->now) : departure;
    const int32_t to = drive_to_pickups(self, leg->leg.from, unit);
    boarding pickup =
        boarding_from(terms, MAX(start + to, terms->now) + (to > 0 ? terms->stop_time : 0), 0);
    if (is_gap)
        pickup.busy += epoch + leg->gap.arrival - (leg->gap.credit << COARSE_SHIFT) - start;
    return pickup;
}

static tour_outline outline_of_tour(const labels_finder *self, found_span found, bool is_gap,
                                    int32_t unit)
{
    const span_owner *whose = found.owner;
    const set_bounds from_last = dropoff_bounds(self, whose->last_cell);
    return (tour_outline){.leg_end = self->index->epoch + whose->arrival,
                          .end = self->index->epoch + whose->tour_end,
                          .waits = whose->waits,
                          .dropoffs = whose->dropoffs,
                          .last_stay = whose->last_stay,
                          .follows_gap = is_gap,
                          .is_open = whose->flags & OWNER_TOUR_IS_OPEN,
                          .pickup_to_first = drive_to_pickups(self, found.span->leg.to, unit),
                          .dropoff_to_last = from_last.plain * unit,
                          .last_to_dropoff = from_last.plain * self->unit,
                          .last_to_destination = from_last.offset * self->unit};
}

static bool may_win(const labels_finder *self, found_span found, bool is_gap)
{
    if (!(found.owner->flags & OWNER_KNOWS_TOUR) ||
        (is_gap && found.span->gap.credit == UINT16_MAX))
        return true;
    const search *owner = self->owner;
    const int32_t unit = indexed_unit(self, found.owner->top_speed);
    const tour_outline tour = outline_of_tour(self, found, is_gap, unit);
    return bound_by_tour(&owner->terms, &tour, boarding_by_span(self, found.span, is_gap, unit),
                         owner->request.onward) <= owner->best.cost;
}

void sift_by_tour(labels_finder *self, bool are_gaps)
{
    if (self->found.count == 0)
        return;
    if (self->found.count > self->index->regions / 2)
        merge_dropoff_rows(self);
    found_span *found = self->found.items;
    for (size_t k = 0; k < self->found.count; k++)
        prefetch_dropoff_bounds(self, found[k].owner->last_cell);
    size_t kept = 0;
    for (size_t k = 0; k < self->found.count; k++) {
        found[kept] = found[k];
        kept += may_win(self, found[k], are_gaps);
    }
    self->found.count = kept;
}

/* ---- From the route ---- */

/* A leg with the soonest and cheapest pickup that the table allows. */
typedef struct leg_estimate {
    const labels_finder *finder;
    const route *vehicle;
    uint32_t i;
    karri_time paid_until, most_work;
    int32_t unit_to_end; /* of the table, for drives to the leg's end */
    boarding pickup;
} leg_estimate;

static uint32_t cell_of(const labels_finder *self, const stop *at)
{
    return self->owner->ch->cells.cell[at->vertex];
}

/* The table's distances are lower bounds, and a stop time is due unless the stop is a pickup. */
static leg_estimate estimate_leg(const labels_finder *self, const route *vehicle, uint32_t i,
                                 const leg_span *indexed)
{
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const stop *before = &vehicle->stops.items[i];
    anchor start = leg_start(vehicle, i, terms->now);
    uint32_t cell = indexed->from;
    if (i == 0 && vehicle->moving)
        cell = owner->ch->cells.cell[start.vertex];
    else
        start.time = MAX(start.time, self->index->epoch + indexed->departure);
    const leg_origin origin = leg_origin_at(vehicle, i, start, terms->now);
    leg_estimate leg = {self, vehicle, i, origin.paid_until, .most_work = most_work(owner)};
    const detour_speeds speeds = speeds_on_leg(terms, vehicle, i, origin, leg.most_work);
    leg.unit_to_end = indexed_unit(self, speeds.from);
    const int32_t to = drive_to_pickups(self, cell, indexed_unit(self, speeds.to));
    const bool may_join = to == 0 && before->kind == STOP_RIDERS &&
                          lane_of(&owner->request.pickups, before->vertex) != NO_LANE;
    const karri_time pause = may_join ? 0 : terms->stop_time;
    boarding pickup =
        boarding_from(terms, MAX(start.time + to, terms->now) + pause, least_pickup_walk(owner));
    pickup = boarding_driven_on(terms, pickup, before, leg.paid_until,
                                drive_to_pickups(self, cell_of(self, before + 1), leg.unit_to_end));
    const karri_time least_added = pause - most_shortening(terms, vehicle, i);
    pickup.work = MAX(pickup.work, least_added);
    if (before->leg == LEG_IN_TOUR && !vehicle->moving)
        pickup.delay = MAX(pickup.delay, least_added);
    copy_boarding(&leg.pickup, pickup);
    return leg;
}

/* The dropoff on the pickup's leg: the way round by it is no shorter than without it. */
static karri_cost bound_paired(const leg_estimate *leg)
{
    const search *owner = leg->finder->owner;
    const stop *before = &leg->vehicle->stops.items[leg->i];
    dropoff_times dropoff = owner->request.onward;
    if (before->leg != LEG_OPEN)
        dropoff.vehicle_drive +=
            dropoff_bounds(leg->finder, cell_of(leg->finder, before + 1)).plain * leg->unit_to_end;
    return bound_new_dropoff(&owner->terms, leg->vehicle, leg->i,
                             progress_at_pickup(&owner->terms, leg->pickup, leg->paid_until),
                             dropoff);
}

/* The drives along leg j, which is paid for, by way of a dropoff: no shorter than the leg. */
static int32_t least_detour(const leg_estimate *leg, uint32_t j, int32_t to_dropoff)
{
    const labels_finder *self = leg->finder;
    const cost_terms *terms = &self->owner->terms;
    const stop *before = &leg->vehicle->stops.items[j];
    const int32_t speed = speeds_for_dropoff(terms, leg->vehicle, leg->i, j, leg->most_work).from;
    const int32_t from =
        dropoff_bounds(self, cell_of(self, before + 1)).plain * indexed_unit(self, speed);
    return MAX(to_dropoff + from, least_drive_along(terms, before));
}

/* The dropoff at or after stop j > i. Joining that stop needs no detour. */
static karri_cost bound_apart(const leg_estimate *leg, uint32_t j)
{
    const labels_finder *self = leg->finder;
    const cost_terms *terms = &self->owner->terms;
    const point_set *dropoffs = &self->owner->request.dropoffs;
    const stop *before = &leg->vehicle->stops.items[j];
    const set_bounds here = dropoff_bounds(self, cell_of(self, before));
    dropoff_times dropoff = {.vehicle_drive = here.plain * self->unit,
                             .rider_time = here.offset * self->unit,
                             .walk = dropoffs->walks.items[0]};
    const uint32_t joined = here.plain == 0 ? lane_of(dropoffs, before->vertex) : NO_LANE;
    karri_cost bound = NO_COST;
    if (has_room(terms, leg->vehicle, j)) {
        if (before->leg != LEG_OPEN)
            dropoff.vehicle_drive = least_detour(leg, j, dropoff.vehicle_drive);
        bound = bound_new_dropoff(terms, leg->vehicle, j,
                                  progress_at_stop(terms, leg->vehicle, leg->i, j, leg->pickup),
                                  dropoff);
    }
    if (joined == NO_LANE)
        return bound;
    const karri_cost joining = bound_joined_dropoff(terms, leg->vehicle, leg->i, j, leg->pickup,
                                                    dropoffs->walks.items[joined]);
    return MIN(bound, joining);
}

static void widen(bounded_leg *leg, uint32_t j, karri_cost bound, karri_cost ceiling)
{
    if (bound > ceiling)
        return;
    leg->bound = MIN(leg->bound, bound);
    leg->first_j = MIN(leg->first_j, j);
    leg->last_j = j;
}

bounded_leg bound_leg(const labels_finder *self, found_span found)
{
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const dropoff_times onward = owner->request.onward;
    const karri_cost ceiling = owner->best.cost;
    const route *vehicle = route_at(owner, found.owner->slot);
    const uint32_t i = leg_place(vehicle, found.owner);
    bounded_leg bounded = {.bound = NO_COST, .found = found, .first_j = UINT32_MAX};
    if (!has_room(terms, vehicle, i) || !search_allows(owner, found.owner->slot))
        return bounded;
    const leg_estimate leg = estimate_leg(self, vehicle, i, &found.span->leg);
    const karri_cost floor = bound_boarding(terms, vehicle, i, leg.paid_until, leg.pickup, onward);
    if (floor > ceiling)
        return bounded;
    widen(&bounded, i, bound_paired(&leg), ceiling);
    for (uint32_t j = i + 1; may_ride_on(terms, vehicle, i, j - 1); j++) {
        if (j > i + 1 &&
            bound_joined_dropoff(terms, vehicle, i, j, leg.pickup, onward.walk) > ceiling)
            break;
        widen(&bounded, j, bound_apart(&leg, j), ceiling);
    }
    bounded.bound = MAX(bounded.bound, floor);
    return bounded;
}

#include "lib/methods/labels/open_trials.h"

#include "lib/methods/labels/pair_offsets.h"

/* A vehicle's limit is for the cheapest way onward. A pickup's dearer way counts against it like a
 * longer drive there, unless the vehicle may be early for a booking. */
static bool is_near_enough(const labels_finder *self, const int32_t *to_pickups, int32_t limit)
{
    const search *owner = self->owner;
    const prepared_request *request = &owner->request;
    return owner->terms.booked ||
           owner->kernels.rows.least_sum(to_pickups, request->onward_weighted,
                                         request->pickups.lanes) <= limit + self->cheapest_onward;
}

/* For a booking the pickups' offsets do that instead. */
static karri_cost bound_booking(const labels_finder *self, pickup_row row, karri_time start)
{
    if (!self->owner->terms.booked)
        return 0;
    const karri_time offset_to =
        least_work_by_pickups(row, self->pairs.pickup_offsets) - row.leaves;
    return bound_by_offset(self, row.leaves, (int32_t)offset_to, start);
}

/* A vehicle's row, and a bound on those of its options that are within a ceiling. */
typedef struct measured_vehicle {
    karri_cost bound;
    const int32_t *to_pickups;
} measured_vehicle;

/* Most vehicles fail on their row alone, and their routes are then never loaded. */
static measured_vehicle measure_vehicle(labels_finder *self, found_span found, karri_cost ceiling)
{
    const search *owner = self->owner;
    const span_owner *whose = found.owner;
    const prepared_request *request = &owner->request;
    const anchor start = whose->flags & OWNER_IS_MOVING
                             ? moves_position(self->index, whose->slot, owner->terms.now)
                             : (anchor){free_from(self, &found.span->open), whose->from};
    const bool may_join =
        found.span->open.joinable && lane_of(&request->pickups, start.vertex) != NO_LANE;
    const karri_time leaves = start.time + (may_join ? 0 : owner->terms.stop_time);
    const int32_t limit =
        approach_limit(&owner->terms, start.time, leaves, request->onward, ceiling);
    const int32_t speed = owner->terms.top_speed;
    const int32_t *lengths = limit >= 0 ? point_labels_row(&self->labels, TO_PICKUPS, start.vertex,
                                                           longest_length(speed, limit))
                                        : NULL;
    const pickup_row row = {owner, search_durations(owner, TO_PICKUPS, lengths, speed), leaves};
    if (!lengths || !is_near_enough(self, row.to, limit))
        return (measured_vehicle){NO_COST, NULL};
    const karri_cost first = bound_booking(self, row, start.time);
    const karri_cost second = first <= ceiling ? bound_open_leg(row, start.time) : 0;
    return (measured_vehicle){MAX(first, second), lengths};
}

static void prefetch_owner(const labels_finder *self, const span_owner *whose)
{
    if (whose->flags & OWNER_IS_QUEUE)
        PREFETCH(&self->index->queue_nodes.items[whose->slot]);
    prefetch_vehicle(self->owner, whose->slot);
}

static void try_vehicle(labels_finder *self, found_span found)
{
    search *owner = self->owner;
    const span_owner *whose = found.owner;
    const measured_vehicle measured = measure_vehicle(self, found, owner->best.cost);
    if (measured.bound > owner->best.cost)
        return;
    if (whose->flags & OWNER_IS_QUEUE)
        try_queue(self, whose->slot, measured.to_pickups);
    else
        try_open_leg(owner, whose->slot, leg_place(route_at(owner, whose->slot), whose),
                     measured.to_pickups);
}

/* Starts loading the labels of the next few after leg k, and returns up to where that is done. */
static size_t prefetch_labels(const labels_finder *self, size_t fetched, size_t k,
                              karri_cost ceiling)
{
    const bounded_leg *legs = self->bounded.items;
    for (; fetched < MIN(k + LABELS_AHEAD, self->bounded.count) && legs[fetched].bound <= ceiling;
         fetched++) {
        const span_owner *whose = legs[fetched].found.owner;
        if (whose->flags & OWNER_IS_MOVING)
            PREFETCH(self->index->move_cursors.items[whose->slot].next);
        point_labels_prefetch_near(&self->labels, TO_PICKUPS, whose->from);
    }
    return fetched;
}

void try_vehicles_in_order(labels_finder *self)
{
    enum { LIKELY = 2 }; /* the later ones nearly all fail on their rows */
    const candidate *best = &self->owner->best;
    const bounded_leg *legs = self->bounded.items;
    for (size_t k = 0, fetched = 0; k < self->bounded.count && legs[k].bound <= best->cost; k++) {
        fetched = prefetch_labels(self, fetched, k, best->cost);
        if (k < LIKELY)
            prefetch_owner(self, legs[k].found.owner);
        try_vehicle(self, legs[k].found);
    }
}

/* The table cannot tell near vehicles apart, and each that beats those before it costs a whole
 * trial. So all are first measured, against a little more than the least bound so far. */
void try_likeliest_vehicle_first(labels_finder *self)
{
    enum { MARGIN = 20 * KARRI_SECOND };
    const search *owner = self->owner;
    bounded_leg *legs = self->bounded.items, *likeliest = legs;
    karri_cost ceiling = owner->best.cost;
    for (size_t k = 0, fetched = 0; k < self->bounded.count && legs[k].bound <= ceiling; k++) {
        fetched = prefetch_labels(self, fetched, k, ceiling);
        const karri_cost bound = measure_vehicle(self, legs[k].found, ceiling).bound;
        legs[k].bound = MIN(bound, ceiling + 1);
        if (bound > likeliest->bound)
            continue;
        likeliest = &legs[k];
        prefetch_owner(self, likeliest->found.owner);
        ceiling = MIN(ceiling, bound + joint_rate(&owner->terms) * MARGIN);
    }
    try_vehicle(self, likeliest->found);
    for (size_t k = 0; k < self->bounded.count; k++)
        if (&legs[k] != likeliest && legs[k].bound <= owner->best.cost)
            try_vehicle(self, legs[k].found);
}

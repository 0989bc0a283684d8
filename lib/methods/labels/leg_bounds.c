#include "lib/methods/labels/leg_bounds.h"

static int32_t table_bound(const labels_finder *self, int row, uint32_t cell)
{
    return self->cell_rows[row][cell] << self->owner->ch->cells.shift;
}

/* Bounds an insertion from its span and its owner alone. Either the dropoff comes before the last
 * stop, and the vehicle has to come back for that; or the rider stays aboard until there. Both
 * ways, what is left of the pickup's delay at the end also reaches every later dropoff. */
static karri_cost bound_by_last_stop(const labels_finder *self, const span *leg,
                                     const span_owner *whose)
{
    if (whose->route_end == UNREACHED / 2)
        return 0; /* too far ahead to have been stored */
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const karri_time start = self->epoch + leg->departure, end = self->epoch + whose->route_end;
    const int32_t to = table_bound(self, TO_PICKUPS, leg->from);
    const karri_time time = MAX(start + to, terms->now) + (to > 0 ? terms->stop_time : 0);
    const karri_time delay =
        MAX(time + table_bound(self, FROM_PICKUPS, leg->to) - start - whose->absorbs, 0);

    const karri_time back = time + owner->onward.through + 2 * terms->stop_time +
                            table_bound(self, FROM_DROPOFFS, whose->last_cell);
    const karri_cost before = (VEHICLE_WEIGHT + terms->trip_weight) * MAX(back - end - delay, 0) +
                              trip_cost(terms, time + owner->onward.reach, 0);

    const int32_t drive = table_bound(self, TO_DROPOFFS, whose->last_cell);
    const karri_time saved = drive > 0 ? 0 : terms->stop_time; /* by joining the last stop */
    const karri_time reached =
        end + delay - saved + table_bound(self, TO_DESTINATION, whose->last_cell);
    const karri_cost after = VEHICLE_WEIGHT * (drive + terms->stop_time - saved) +
                             trip_cost(terms, MAX(reached, time + owner->onward.reach), 0);

    return pickup_cost(terms, time, 0) +
           (VEHICLE_WEIGHT + terms->trip_weight * whose->dropoffs_after) * delay +
           MIN(before, after);
}

uint32_t sift_by_last_stop(labels_finder *self, uint32_t count)
{
    const span_list *list = &self->legs.list;
    uint32_t *passed = self->passed.items, kept = 0;
    for (uint32_t k = 0; k < count; k++) {
        const uint32_t at = passed[kept] = passed[k];
        kept += bound_by_last_stop(self, &list->spans.items[at], &list->owners.items[at]) <=
                self->owner->best.cost;
    }
    return kept;
}

/* The table's distances are lower bounds, and a stop time is due unless the stop is a pickup. */
static boarding least_boarding(const labels_finder *self, const route *vehicle, uint32_t i,
                               const span *leg)
{
    const search *owner = self->owner;
    const stop *before = &vehicle->stops.items[i];
    const int32_t to = table_bound(self, TO_PICKUPS, leg->from),
                  walk = owner->pickups.walks.items[0];
    const karri_time start = MAX(self->epoch + leg->departure, before->departure);
    const bool may_join =
        to == 0 && is_joinable(vehicle, i) && lane_of(&owner->pickups, before->vertex) != NO_LANE;
    const karri_time time = may_join ? pickup_time_at_joined_stop(&owner->terms, before, walk)
                                     : pickup_time_at_new_stop(&owner->terms, start + to, walk);
    const karri_time delay = leg_delay(before, time + table_bound(self, FROM_PICKUPS, leg->to));
    return (boarding){time, MAX(delay, may_join ? 0 : owner->terms.stop_time), walk};
}

/* The dropoff on the pickup's leg: the way round by it is no shorter than without it. */
static karri_cost bound_paired(const labels_finder *self, const route *vehicle, uint32_t i,
                               boarding pickup)
{
    const search *owner = self->owner;
    const stop *before = &vehicle->stops.items[i];
    ending end = owner->onward;
    end.through += table_bound(self, FROM_DROPOFFS, owner->ch->cells.cell[before[1].vertex]);
    const karri_time without = before[1].arrival + pickup.delay - pickup.time;
    end.through = (int32_t)MAX(end.through, MIN(without, UNREACHED - 1));
    return cost_with_new_dropoff(&owner->terms, vehicle, i,
                                 progress_to(&owner->terms, vehicle, i, i, pickup), end);
}

/* The dropoff at or after stop j > i: no detour is shorter than its leg, and joining needs none. */
static karri_cost bound_apart(const labels_finder *self, const route *vehicle, uint32_t i,
                              uint32_t j, boarding pickup)
{
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const uint16_t *cell = owner->ch->cells.cell;
    const stop *before = &vehicle->stops.items[j];
    const uint32_t here = cell[before->vertex];
    ending end = {.through = table_bound(self, TO_DROPOFFS, here),
                  .reach = table_bound(self, TO_DESTINATION, here),
                  .walk = owner->onward.walk};
    const uint32_t joined = end.through == 0 ? lane_of(&owner->dropoffs, before->vertex) : NO_LANE;
    karri_cost bound = NO_COST;
    if (has_room(terms, vehicle, j)) {
        if (j < last_stop(vehicle))
            end.through =
                MAX(end.through + table_bound(self, FROM_DROPOFFS, cell[before[1].vertex]),
                    before->drive);
        bound = cost_with_new_dropoff(terms, vehicle, j, progress_to(terms, vehicle, i, j, pickup),
                                      end);
    }
    if (joined == NO_LANE)
        return bound;
    const karri_cost joining =
        cost_with_joined_dropoff(terms, vehicle, i, j, pickup, owner->dropoffs.walks.items[joined]);
    return MIN(bound, joining);
}

static void widen(prospect *found, uint32_t j, karri_cost bound, karri_cost ceiling)
{
    if (bound > ceiling)
        return;
    found->bound = MIN(found->bound, bound);
    found->first_j = MIN(found->first_j, j);
    found->last_j = j;
}

prospect bound_leg(const labels_finder *self, const span *leg, const span_owner *whose)
{
    const search *owner = self->owner;
    const cost_terms *terms = &owner->terms;
    const karri_cost ceiling = owner->best.cost;
    const route *vehicle = route_at(owner, whose->slot);
    const uint32_t i = leg_place(vehicle, whose);
    prospect found = {.bound = NO_COST, .span = leg, .owner = whose, .first_j = UINT32_MAX};
    if (!has_room(terms, vehicle, i))
        return found;
    const boarding pickup = least_boarding(self, vehicle, i, leg);
    const karri_cost floor = bound_boarding(terms, vehicle, i, pickup, owner->onward);
    if (floor > ceiling)
        return found;
    widen(&found, i, bound_paired(self, vehicle, i, pickup), ceiling);
    for (uint32_t j = i + 1; j <= last_stop(vehicle) && has_room(terms, vehicle, j - 1); j++) {
        if (j > i + 1 &&
            bound_dropoff_from(terms, vehicle, i, j, pickup, owner->onward.walk) > ceiling)
            break;
        widen(&found, j, bound_apart(self, vehicle, i, j, pickup), ceiling);
    }
    found.bound = MAX(found.bound, floor);
    return found;
}

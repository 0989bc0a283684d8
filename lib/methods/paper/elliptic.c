/* Elliptic BCH searches, and the insertions that need no other: ordinary, ordinary paired and
 * pickup before next stop. Each of the four searches fills rows only for the legs that the ones
 * before it have left in the running. */
#include "ch/base/sort.h"
#include "lib/methods/paper/finder.h"

static row_table *table_of(paper_finder *self, row_kind kind)
{
    return meeting_points_of(self->owner, kind) == &self->owner->pickups ? &self->at_pickups
                                                                         : &self->at_dropoffs;
}

static uint32_t first_lane_of(const search *owner, row_kind kind)
{
    return search_direction(kind) == FORWARD ? meeting_points_of(owner, kind)->lanes : 0;
}

/* With so few legs in the running, their own entries are quicker to read than the buckets. */
enum { FEW_LEGS = 16 };

static void read_records(paper_finder *self, row_kind kind, const space_list *list)
{
    const buckets *side = &self->legs.sides[opposite(search_direction(kind))];
    const row_table *table = table_of(self, kind);
    for (size_t r = 1; r < table->owners.count; r++)
        point_spaces_meet_hubs(&self->spaces, buckets_record(side, table->owners.items[r]), list,
                               &row_at(table, r)[first_lane_of(self->owner, kind)],
                               meeting_points_of(self->owner, kind)->lanes);
}

static bool scan_buckets(paper_finder *self, row_kind kind)
{
    const search *owner = self->owner;
    const uint32_t width =
        bundle_width(self->choices.elliptic_bundle, meeting_points_of(owner, kind));
    const space_list *list = point_spaces_search(&self->spaces, kind, width);
    if (!list)
        return false;
    if (kind != TO_PICKUPS && table_of(self, kind)->owners.count <= FEW_LEGS) {
        read_records(self, kind, list);
        return true;
    }
    buckets *side = &self->legs.sides[opposite(search_direction(kind))];
    for (size_t s = 0; s < list->spaces.count; s++) {
        const space *each = &list->spaces.items[s];
        const scan_target target = {.table = table_of(self, kind),
                                    .kernels = kernels_for(&self->spaces, each->points.lanes),
                                    .first = first_lane_of(owner, kind) + each->points.first,
                                    .lanes = each->points.lanes,
                                    .admit = kind == TO_PICKUPS};
        buckets_prefetch(side, space_hubs(list, each));
        for (uint32_t k = 0; k < each->hub_count; k++) {
            /* An entry matters only if its remaining leeway covers the way to some point. */
            const label_entry hub = space_hub(list, each, k);
            if (!buckets_spread(side, buckets_scan(side, hub.hub, -hub.distance),
                                space_row(list, each, k), &target))
                return false;
        }
    }
    return true;
}

/* Each least distance may be another pickup's, which only lowers the bound. A stop time is due
 * unless a pickup may join the stop before. */
static boarding least_boarding(const search *owner, const entered_leg *leg, const int32_t *row,
                               karri_time through)
{
    const row_kernels *rows = &owner->kernels.rows;
    const uint32_t lanes = owner->pickups.lanes;
    const stop *before = &route_at(owner, leg->slot)->stops.items[leg->k];
    const int32_t to = rows->least_sum(row, owner->zeros, lanes) + leg->leeway;
    const int32_t from = rows->least_sum(&row[lanes], owner->zeros, lanes) + leg->leeway;
    const karri_time pause = to > 0 ? owner->terms.stop_time : 0;
    const karri_time time = MAX(before->departure + to, owner->terms.now) + pause;
    const karri_time arrival = MAX(before->departure + through + pause, time + from);
    return (boarding){time, leg_delay(before, arrival), owner->pickups.walks.items[0]};
}

static bool bound_is_less(const pickup_leg *a, const pickup_leg *b)
{
    return a->bound < b->bound;
}
DEFINE_SORT(sort_by_bound, pickup_leg, bound_is_less)

static bool list_pickup_legs(paper_finder *self)
{
    const search *owner = self->owner;
    const row_table *table = &self->at_pickups;
    const uint32_t lanes = owner->pickups.lanes;
    for (size_t r = 1; r < table->owners.count; r++) {
        const entered_leg *leg = &self->legs.legs.items[table->owners.items[r]];
        const int32_t *row = row_at(table, r);
        const karri_time through =
            owner->kernels.rows.least_sum(row, &row[lanes], lanes) + 2 * (karri_time)leg->leeway;
        const route *vehicle = route_at(owner, leg->slot);
        if (through > leg->leeway || !has_room(&owner->terms, vehicle, leg->k))
            continue;
        const boarding least = least_boarding(owner, leg, row, through);
        const karri_cost bound =
            bound_boarding(&owner->terms, vehicle, leg->k, least, owner->onward);
        if (bound <= owner->best.cost && !ARRAY_PUSH(owner->memory, self->pickup_legs,
                                                     (pickup_leg){bound, least, leg->slot, leg->k}))
            return false;
    }
    profile_work(owner->profile)->insertions_tried += table->owners.count - 1;
    sort_by_bound(self->pickup_legs.items, self->pickup_legs.count);
    return true;
}

/* A dropoff comes on a pickup's leg or a later one, and before the vehicle is full. */
static bool admit_dropoff_legs(paper_finder *self)
{
    for (size_t p = 0; p < self->pickup_legs.count; p++) {
        const pickup_leg *first = &self->pickup_legs.items[p];
        const leg_numbers *numbers = &self->legs.routes.items[first->slot];
        for (size_t k = first->i; k < numbers->count; k++) {
            const uint32_t number = numbers->items[k];
            if (number == NO_LEG || self->at_dropoffs.row_of.items[number] != 0)
                break;
            if (!row_table_add(&self->at_dropoffs, number))
                return false;
        }
    }
    return true;
}

static bool search_both_ways(paper_finder *self, row_kind to, row_kind from)
{
    return scan_buckets(self, to) && scan_buckets(self, from);
}

bool search_ellipses(paper_finder *self)
{
    const search *owner = self->owner;
    profile_enter(owner->profile, PHASE_LEG_DISTANCES);
    const size_t legs = self->legs.legs.count;
    self->pickup_legs.count = 0;
    if (!row_table_reset(&self->at_pickups, owner->memory, legs, 2 * owner->pickups.lanes) ||
        !search_both_ways(self, TO_PICKUPS, FROM_PICKUPS) || !list_pickup_legs(self))
        return false;
    return self->pickup_legs.count == 0 ||
           (row_table_reset(&self->at_dropoffs, owner->memory, legs, 2 * owner->dropoffs.lanes) &&
            admit_dropoff_legs(self) && search_both_ways(self, TO_DROPOFFS, FROM_DROPOFFS));
}

const int32_t *elliptic_row(paper_finder *self, row_kind kind, uint32_t slot, uint32_t k)
{
    const search *owner = self->owner;
    const uint32_t number = leg_number(&self->legs, slot, k);
    const int32_t leeway = self->legs.legs.items[number].leeway;
    const int32_t *keys = &row_of_owner(table_of(self, kind), number)[first_lane_of(owner, kind)];
    int32_t *row = self->handed[kind].items;
    const int32_t least =
        owner->kernels.bundles.shift(row, keys, leeway, meeting_points_of(owner, kind)->lanes);
    return least <= leeway ? row : NULL;
}

void try_pickup_leg(paper_finder *self, const pickup_leg *leg, uint32_t first_j)
{
    search *owner = self->owner;
    const route *vehicle = route_at(owner, leg->slot);
    try_insertions(owner, (insertion_range){leg->slot, leg->i, first_j, last_stop(vehicle)},
                   leg_start(vehicle, leg->i, owner->terms.now),
                   elliptic_row(self, TO_PICKUPS, leg->slot, leg->i));
}

void try_ordinary(paper_finder *self)
{
    const search *owner = self->owner;
    profile_enter(owner->profile, PHASE_ORDINARY);
    const pickup_leg *legs = self->pickup_legs.items;
    for (size_t k = 0; k < self->pickup_legs.count && legs[k].bound <= owner->best.cost; k++)
        try_pickup_leg(self, &legs[k], legs[k].i);
}

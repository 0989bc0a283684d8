/* Elliptic BCH searches, and the insertions that need no other: ordinary, ordinary paired and
 * pickup before next stop. Each of the four searches fills rows only for the legs that the ones
 * before it have left in the running. */
#include "ch/base/sort.h"
#include "lib/methods/paper/finder.h"

static row_table *table_of(paper_finder *self, row_kind kind)
{
    return meeting_points_of(self->owner, kind) == &self->owner->request.pickups
               ? &self->at_pickups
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
    const buckets *side = &self->index->legs.sides[opposite(search_direction(kind))];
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
    const buckets *side = &self->index->legs.sides[opposite(search_direction(kind))];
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
            if (!buckets_spread(&self->reader,
                                buckets_scan(side, &self->reader, hub.hub, -hub.distance),
                                space_row(list, each, k), &target))
                return false;
        }
    }
    return true;
}

/* Each least distance may be another pickup's, which only lowers the bound. A stop time is due
 * unless a pickup may join the stop before. */
static pickup_leg bound_leg(const search *owner, const entered_leg *leg, const int32_t *row,
                            karri_time through)
{
    const row_kernels *rows = &owner->kernels.rows;
    const cost_terms *terms = &owner->terms;
    const prepared_request *request = &owner->request;
    const uint32_t lanes = request->pickups.lanes;
    const route *vehicle = route_at(owner, leg->slot);
    const stop *before = &vehicle->stops.items[leg->k];
    const leg_origin start =
        leg_origin_at(vehicle, leg->k, leg_start(vehicle, leg->k, terms->now), terms->now);
    const int32_t speed = before->top_speed;
    const int32_t to =
        least_duration(speed, rows->least_sum(row, request->zeros, lanes) + leg->leeway);
    const int32_t from =
        least_duration(speed, rows->least_sum(&row[lanes], request->zeros, lanes) + leg->leeway);
    const karri_time pause = to > 0 ? terms->stop_time : 0;
    boarding least =
        boarding_from(terms, MAX(start.time + to, terms->now) + pause, least_pickup_walk(owner));
    least = boarding_driven_on(terms, least, before, start.paid_until, from);
    const karri_time arrival = start.time + least_duration(speed, (int32_t)through) + pause;
    least.delay = MAX(least.delay, leg_delay(before, arrival));
    if (before->leg != LEG_OPEN)
        least.work = MAX(least.work, arrival - start.paid_until);
    return (pickup_leg){
        bound_boarding(terms, vehicle, leg->k, start.paid_until, least, request->onward), least,
        leg->slot, leg->k};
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
    const uint32_t lanes = owner->request.pickups.lanes;
    for (size_t r = 1; r < table->owners.count; r++) {
        const entered_leg *leg = &self->index->legs.legs.items[table->owners.items[r]];
        const int32_t *row = row_at(table, r);
        const karri_time through =
            owner->kernels.rows.least_sum(row, &row[lanes], lanes) + 2 * (karri_time)leg->leeway;
        const route *vehicle = route_at(owner, leg->slot);
        if (through > leg->leeway || !search_allows(owner, leg->slot) ||
            !has_room(&owner->terms, vehicle, leg->k))
            continue;
        const pickup_leg bounded = bound_leg(owner, leg, row, through);
        if (bounded.bound <= owner->best.cost &&
            !ARRAY_PUSH(owner->memory, self->pickup_legs, bounded))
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
        const leg_numbers *numbers = &self->index->legs.routes.items[first->slot];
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
    const size_t legs = self->index->legs.legs.count;
    self->pickup_legs.count = 0;
    if (!row_table_reset(&self->at_pickups, owner->memory, legs,
                         2 * owner->request.pickups.lanes) ||
        !search_both_ways(self, TO_PICKUPS, FROM_PICKUPS) || !list_pickup_legs(self))
        return false;
    return self->pickup_legs.count == 0 ||
           (row_table_reset(&self->at_dropoffs, owner->memory, legs,
                            2 * owner->request.dropoffs.lanes) &&
            admit_dropoff_legs(self) && search_both_ways(self, TO_DROPOFFS, FROM_DROPOFFS));
}

const int32_t *elliptic_row(paper_finder *self, row_kind kind, uint32_t slot, uint32_t k)
{
    const search *owner = self->owner;
    const uint32_t number = leg_number(&self->index->legs, slot, k);
    const int32_t leeway = self->index->legs.legs.items[number].leeway;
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
    try_insertions(owner, (insertion_range){leg->slot, leg->i, first_j, last_stop(vehicle), 0},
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

/* A journey that has lost a connection. What lies before that stays. The rest is decided like a new
 * request, from where and when the party will be: a walk, a ride or a journey, within the hard
 * limits of the whole. If there is none, the party is handed back to the host. */
#include "lib/base/errors.h"
#include "lib/insert/walking.h"
#include "lib/policy/journey/journeys.h"
#include "lib/policy/journey/parts.h"

/* Where a party is left after the first `kept` parts of its journey. */
typedef struct stranding {
    size_t kept;
    karri_node node;
    karri_time time;
    int32_t change; /* before it can board a vehicle there */
} stranding;

/* Before part k. A walk to that is spared the party, unless it has begun. */
static stranding stranding_before(const engine *self, const journey *broken, size_t k)
{
    const karri_part *parts = broken->parts.items;
    const karri_time now = self->fleet->now;
    if (k > 0 && parts[k - 1].kind == KARRI_PART_WALK && parts[k - 1].departure >= now)
        k--;
    const bool has_alighted = k > 0 && parts[k - 1].kind != KARRI_PART_WALK;
    return (stranding){
        .kept = k,
        .node = k > 0 ? parts[k - 1].to : parts[0].from,
        .time = MAX(journey_time_before(broken, k), now),
        .change = has_alighted
                      ? self->journeys->timetable->stations.items[parts[k - 1].to_station].change
                      : 0};
}

/* NULL if it is in no route. */
static const ride *find_ride(const karri_fleet *fleet, const journey *whole, uint32_t part,
                             uint32_t *slot, size_t *index)
{
    const bool is_there =
        journey_has_ride(whole, part) &&
        fleet_find_ride(fleet, (ride_key){whole->trip.id, part}, slot, index, NULL) == KARRI_OK;
    return is_there ? &fleet_route(fleet, *slot)->rides.items[*index] : NULL;
}

static bool is_waiting_for(const karri_fleet *fleet, const journey *whole, uint32_t part)
{
    uint32_t slot = 0;
    size_t index = 0;
    const ride *found = find_ride(fleet, whole, part, &slot, &index);
    return found && !found->aboard;
}

/* `rides` has a bit for each. */
static karri_status take_out(editor edit, const journey *broken, uint32_t rides)
{
    for (uint32_t part = KARRI_FIRST_RIDE; part <= KARRI_LAST_RIDE; part++) {
        uint32_t slot = 0;
        size_t index = 0;
        if (!(rides & part) || !find_ride(edit.fleet, broken, part, &slot, &index))
            continue;
        TRY(edit_remove_ride(edit, slot, index));
        edit_keep_ride_limits(edit, slot);
    }
    return KARRI_OK;
}

static karri_status prepare_rest(engine *self, const journey *broken, stranding left,
                                 karri_error *error)
{
    const journey_wishes *wishes = &broken->wishes;
    const karri_request request = {.riders = 1,
                                   .time = self->fleet->now,
                                   .origin = left.node,
                                   .destination =
                                       self->fleet->network->node_of[broken->trip.destination],
                                   .flags = wishes->flags,
                                   .radius = wishes->radius,
                                   .origin_walk = left.kept == 0 ? wishes->origin_walk : 0,
                                   .destination_walk = wishes->destination_walk};
    return search_prepare(self->search, &request, error);
}

static void set_out_at(engine *self, const journey *broken, stranding left, karri_time time)
{
    trip rest = trip_from(&broken->trip, time, self->fleet->now);
    rest.origin = self->fleet->network->vertex_of[left.node];
    search_set_trip(self->search, &rest, self->fleet->now);
}

/* Adds the rest to the plan, and sets *is_found. False if memory runs out. */
static bool plan_rest(engine *self, const journey *broken, stranding left, bool *is_found)
{
    search *worker = self->search;
    journey_planner *planner = self->journeys;
    const karri_time longest_walk = worker->longest_walk;
    *is_found = true;
    if (worker->request.trip.origin == worker->request.trip.destination)
        return plan_add_last_walk(planner, self->fleet, left.time, worker->request.end_walks);
    set_out_at(self, broken, left, left.time + left.change);
    if (!engine_search(self, worker))
        return false;
    const trip by_ride = worker->request.trip;
    const vehicle_filter filter = worker->filter; /* a soft one is settled now */
    if (search_has_ride(worker))
        worker->best.cost += worker->terms.weights.trip * left.change;
    set_out_at(self, broken, left, left.time);
    worker->filter = filter;
    worker->longest_walk = longest_walk;
    if (longest_walk != NO_WALKING)
        try_walk(worker);
    const journey *kept = &planner->plan.journey;
    const bool had_first_ride = journey_find_ride(kept, KARRI_FIRST_RIDE) < kept->parts.count;
    karri_cost cost = NO_COST;
    if (!planner_find(self, worker, worker->best.cost - 1, !had_first_ride, &cost))
        return false;
    *is_found = cost < NO_COST || search_has_option(worker);
    if (cost < NO_COST || !*is_found)
        return true;
    const candidate *best = &worker->best;
    if (!search_has_ride(worker))
        return plan_add_last_walk(planner, self->fleet, left.time, best->walk);
    const placed_ride last = {*best, ride_of_trip(&by_ride, by_ride.counts_from, best->where.pickup,
                                                  best->where.dropoff)};
    /* As between two rides, the change is the slack of what comes before. */
    return plan_add_last_ride(planner, self->fleet, last, left.time, 0);
}

/* A first ride that stays must not be delayed past its new connection, which may be the earlier. */
static karri_status tighten_first_ride(editor edit, const journey *broken, const journey *mended)
{
    uint32_t slot = 0;
    size_t index = 0;
    const ride *first = find_ride(edit.fleet, broken, KARRI_FIRST_RIDE, &slot, &index);
    const karri_time latest =
        latest_end_of_ride(mended, journey_find_ride(mended, KARRI_FIRST_RIDE));
    if (!first || first->promised.dropoff <= latest)
        return KARRI_OK;
    route *vehicle = transaction_edit(edit.fleet, slot, 0, 0);
    if (!vehicle)
        return FAIL_NOMEM(edit.error);
    vehicle->rides.items[index].promised.dropoff = latest;
    route_count_rides(vehicle);
    route_mark(vehicle, vehicle->rides.items[index].dropoff_stop);
    return edit_finish(edit, slot);
}

static bool tell(karri_fleet *fleet, const journey *broken, uint16_t kind, stranding left)
{
    const event news = {.time = fleet->now,
                        .subject = broken->trip.id,
                        .node = left.node,
                        .kind = kind,
                        .detail.node_time = left.time};
    return ARRAY_PUSH(&fleet->memory, fleet->events.log, news);
}

/* A party that has yet to board its first ride is better off where it is than at the hub. */
static karri_status hand_back(engine *self, const journey *broken, stranding left,
                              karri_error *error)
{
    const size_t first = journey_find_ride(broken, KARRI_FIRST_RIDE);
    if (first < left.kept && is_waiting_for(self->fleet, broken, KARRI_FIRST_RIDE)) {
        left = stranding_before(self, broken, first);
        TRY(take_out(engine_editor(self, error), broken, KARRI_FIRST_RIDE));
    }
    if (!plan_begin(self->journeys, broken, left.kept) ||
        !tell(self->fleet, broken, KARRI_EVENT_HANDED_BACK, left))
        return FAIL_NOMEM(error);
    journey_end_here(&self->journeys->plan.journey);
    return KARRI_OK;
}

/* An edit that leaves the journey as it will be in the planner's `plan`. */
static karri_status replan(engine *self, const journey *broken, stranding left, karri_error *error)
{
    const editor edit = engine_editor(self, error);
    const journey *mended = &self->journeys->plan.journey;
    bool is_found = false;
    if (!plan_begin(self->journeys, broken, left.kept) ||
        !tell(self->fleet, broken, KARRI_EVENT_CONNECTION_LOST, left))
        return FAIL_NOMEM(error);
    const uint32_t kept_rides = mended->rides;
    TRY(take_out(edit, broken, ~kept_rides));
    /* The host may have seen to a party that it was handed, so that gets no new plan. */
    const karri_status prepared =
        journey_is_handed_back(broken) ? KARRI_ERR_STATE : prepare_rest(self, broken, left, error);
    if (prepared == KARRI_ERR_NOMEM ||
        (prepared == KARRI_OK && !plan_rest(self, broken, left, &is_found)))
        return FAIL_NOMEM(error);
    if (!is_found || check_room_for_plan(self, NULL) != KARRI_OK)
        TRY(hand_back(self, broken, left, error));
    else if (!tell(self->fleet, broken, KARRI_EVENT_JOURNEY_REPLANNED, left))
        return FAIL_NOMEM(error);
    else if (kept_rides & KARRI_FIRST_RIDE)
        TRY(tighten_first_ride(edit, broken, mended));
    for (uint32_t part = KARRI_FIRST_RIDE; part <= KARRI_LAST_RIDE; part++)
        if (journey_has_ride(broken, part) && !journey_has_ride(mended, part) &&
            !transaction_drop_ride(self->fleet, (ride_key){broken->trip.id, part}))
            return FAIL_NOMEM(error);
    return KARRI_OK;
}

/* Whether the party is known to have got past part k, since it has boarded a ride from there on. */
static bool has_got_past(const karri_fleet *fleet, const journey *whole, size_t k)
{
    for (; k < whole->parts.count; k++)
        if (whole->parts.items[k].kind == KARRI_PART_RIDE &&
            !is_waiting_for(fleet, whole, whole->parts.items[k].ride))
            return true;
    return false;
}

/* The journey that has the least id, so that the order of the book decides nothing; or NULL. */
static journey *next_broken(karri_fleet *fleet)
{
    journey *found = NULL;
    for (size_t j = 0; j < fleet->journeys.all.count; j++) {
        journey *each = &fleet->journeys.all.items[j];
        size_t k = 0;
        while ((k = journey_first_miss(each)) < each->parts.count && has_got_past(fleet, each, k))
            each->parts.items[k].connect_by = KARRI_NEVER;
        if (k < each->parts.count && (!found || each->trip.id < found->trip.id))
            found = each;
    }
    return found;
}

/* A trip that is less late than was reported brings a connection forward. */
static bool tighten_first_rides(engine *self)
{
    karri_fleet *fleet = self->fleet;
    for (size_t j = 0; j < fleet->journeys.all.count; j++) {
        const journey *each = &fleet->journeys.all.items[j];
        if (!journey_has_ride(each, KARRI_FIRST_RIDE) ||
            journey_first_miss(each) < each->parts.count)
            continue;
        transaction_begin(fleet);
        const karri_status status = tighten_first_ride(engine_editor(self, NULL), each, each);
        if (transaction_end(fleet, status, NULL) != KARRI_OK)
            return false;
    }
    return true;
}

bool journeys_mend(engine *self)
{
    journey_planner *planner = self->journeys;
    if (!planner->mending)
        planner->mending = search_new(self->index, self->search->profile);
    if (!planner->mending || !tighten_first_rides(self))
        return false;
    engine own = *self;
    own.search = planner->mending;
    for (const journey *broken = NULL; (broken = next_broken(self->fleet));) {
        const stranding left = stranding_before(self, broken, journey_first_miss(broken));
        transaction_begin(self->fleet);
        if (journey_carry_out(&own, replan(&own, broken, left, NULL), NULL) != KARRI_OK)
            return false;
    }
    self->fleet->journeys.has_broken = false;
    return true;
}

void journeys_end_call(engine *self, bool has_succeeded)
{
    journey_book_note_clock(&self->fleet->journeys, self->fleet->now);
    if (has_succeeded && self->fleet->journeys.has_broken)
        (void)journeys_mend(self);
}

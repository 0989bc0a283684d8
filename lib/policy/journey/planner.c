/* A planner's life, and the order of a search's steps. */
#include "lib/policy/journey/planner.h"

#include "lib/base/errors.h"
#include "lib/policy/journey/parts.h"

void planner_free(journey_planner *self)
{
    if (!self)
        return;
    const karri_allocator *memory = self->memory;
    void *const blocks[] = {
        self->near_origin.items, self->near_destination.items,  self->last_hubs.items,
        self->last_hub_of,       self->shared_rides.items,      self->first_hubs.items,
        self->first_rides_to,    self->first_rides.items,       self->starts.items,
        self->arrivals.items,    self->plan.journey.parts.items};
    for (size_t k = 0; k < sizeof blocks / sizeof *blocks; k++)
        memory_release(memory, blocks[k]);
    search_free(self->rides);
    search_free(self->mending);
    if (self->ways.memory)
        way_search_free(&self->ways);
    hub_drives_free(&self->drives, memory);
    station_set_free(&self->boardings_on_foot, memory);
    station_set_free(&self->boardings_by_ride, memory);
    transit_table_free(&self->table, memory);
    walk_lists_free(&self->walks, memory);
    memory_release(memory, self);
}

static karri_status prepare_trips(journey_planner *self, const journey_planner *former,
                                  karri_error *error)
{
    const karri_timetable *timetable = self->timetable;
    TRY(walk_lists_build(&self->walks, timetable, &self->rides->walker.search,
                         self->rules.station_walk, error));
    const bool is_same = former && former->timetable == timetable &&
                         walk_lists_are_equal(&former->walks, &self->walks, timetable);
    return transit_table_build(&self->table, self->memory, timetable, &self->walks,
                               is_same ? &former->table : NULL)
               ? KARRI_OK
               : FAIL_NOMEM(error);
}

static karri_status prepare(journey_planner *self, const engine *owner,
                            const journey_planner *former, karri_error *error)
{
    const karri_allocator *memory = self->memory;
    const karri_timetable *timetable = self->timetable;
    self->rides = search_new(owner->index, owner->search->profile);
    self->last_hub_of = memory_allocate(memory, timetable->hub_count, sizeof(uint32_t));
    self->first_rides_to = memory_allocate(memory, timetable->hub_count, sizeof(uint32_t));
    if (!self->rides || !self->last_hub_of || !self->first_rides_to)
        return FAIL_NOMEM(error);
    if (timetable->calls.count > 0)
        TRY(prepare_trips(self, former, error));
    const scan_kernels *scans = &self->rides->kernels.scans;
    const bool ready =
        hub_drives_init(&self->drives, memory, owner->index->ch, timetable) &&
        way_search_init(&self->ways, memory, timetable, &self->walks, &self->table, scans) &&
        station_set_init(&self->boardings_on_foot, memory, &self->table, scans, FORWARD) &&
        station_set_init(&self->boardings_by_ride, memory, &self->table, scans, FORWARD);
    return ready ? KARRI_OK : FAIL_NOMEM(error);
}

karri_status planner_attach(engine *owner, const karri_timetable *timetable, journey_rules rules,
                            const journey_planner *former, karri_error *error)
{
    journey_planner *fresh = NULL;
    if (timetable) {
        TRY(timetable_check_network(timetable, owner->index->ch->network, error));
        fresh = memory_allocate(owner->index->memory, 1, sizeof *fresh);
        if (!fresh)
            return FAIL_NOMEM(error);
        *fresh = (journey_planner){
            .memory = owner->index->memory, .timetable = timetable, .rules = rules};
    }
    const karri_status status = fresh ? prepare(fresh, owner, former, error) : KARRI_OK;
    planner_free(status == KARRI_OK ? owner->journeys : fresh);
    if (status == KARRI_OK)
        owner->journeys = fresh;
    return status;
}

karri_status planner_set_rules(engine *owner, journey_rules rules, karri_error *error)
{
    journey_planner *self = owner->journeys;
    if (self && self->rules.station_walk != rules.station_walk)
        return planner_attach(owner, self->timetable, rules, self, error);
    if (self)
        self->rules = rules;
    return KARRI_OK;
}

static void begin(journey_planner *self, const karri_fleet *fleet, const search *asked,
                  karri_cost ceiling)
{
    const journey_wishes *wishes = &asked->request.wishes;
    way_search *ways = &self->ways;
    self->asked = asked;
    self->may_use_trips =
        self->timetable->calls.count > 0 && !(wishes->flags & KARRI_REQUEST_NO_TRANSIT);
    self->may_transfer = self->rules.transfers && !(wishes->flags & KARRI_REQUEST_NO_TRANSFERS);
    self->out_of_memory = self->ends_by_ride = false;
    self->near_origin.count = self->near_destination.count = 0;
    ways->terms = &asked->terms;
    ways->change_cost = VEHICLE_WEIGHT * self->rules.change_penalty;
    ways->longest_walk = wishes->flags & KARRI_REQUEST_RADIUS
                             ? MIN(self->rules.station_walk, wishes->radius)
                             : self->rules.station_walk;
    ways->trip_delays = fleet->journeys.trip_delays.items;
    ways->longest_delay = fleet->journeys.longest_delay;
    ways->ceiling = MIN(ceiling, NO_COST / 2); /* a cost so far may be below 0 */
    ways_begin(ways);
}

static bool find_stations(journey_planner *self)
{
    const prepared_request *request = &self->asked->request;
    const int32_t before = request->wishes.origin_walk, after = request->wishes.destination_walk;
    const int32_t longest = self->ways.longest_walk;
    walk_search *walker = &self->rides->walker.search;
    if (!list_stations(&self->near_origin, self->timetable, walker,
                       (walk_area){FORWARD, request->trip.origin, longest - before}, before) ||
        !list_stations(&self->near_destination, self->timetable, walker,
                       (walk_area){BACKWARD, request->trip.destination, longest - after}, after))
        return false;
    for (size_t k = 0; k < self->near_destination.count; k++)
        ways_add_walk_exit(&self->ways, self->near_destination.items[k].head,
                           self->near_destination.items[k].length);
    return true;
}

/* Every boarding adds the penalty, and the first must not, so such a way starts below 0. */
static void start_on_foot(journey_planner *self)
{
    const cost_terms *terms = &self->asked->terms;
    for (size_t k = 0; k < self->near_origin.count; k++) {
        const arc walk = self->near_origin.items[k];
        ways_add_start(&self->ways,
                       (way){.time = terms->sets_out + walk.length,
                             .cost = terms->weights.walk * walk.length - self->ways.change_cost,
                             .station = walk.head,
                             .vehicle = NO_FIRST_VEHICLE,
                             .kind = WAY_ON_FOOT},
                       true);
    }
}

static bool search_journeys(journey_planner *self, bool may_start_by_ride)
{
    if ((self->may_use_trips && !find_stations(self)) ||
        !hub_drives_measure(&self->drives, self->asked, self->ways.ceiling) ||
        !bound_last_rides(self, may_start_by_ride))
        return false;
    start_on_foot(self);
    ways_run(&self->ways);
    if (may_start_by_ride && !find_first_rides(self))
        return false;
    ways_run(&self->ways);
    return !self->ways.out_of_memory && find_last_ride(self);
}

bool planner_find(engine *owner, const search *asked, karri_cost ceiling, bool may_start_by_ride,
                  karri_cost *cost)
{
    journey_planner *self = owner->journeys;
    const prepared_request *request = &asked->request;
    *cost = NO_COST;
    begin(self, owner->fleet, asked, ceiling);
    if (request->trip.origin == request->trip.destination ||
        !(self->may_use_trips || self->may_transfer))
        return true;
    profile_enter(asked->profile, PHASE_NONE);
    if (!search_journeys(self, may_start_by_ride && request->pickups.count > 0))
        return false;
    if (self->ways.best == NO_WAY)
        return true;
    *cost = self->ways.ceiling + 1;
    return plan_add_found(self);
}

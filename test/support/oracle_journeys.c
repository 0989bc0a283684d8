/* Every first ride is listed, every trip is followed from every way to a station, and every vehicle
 * is tried from every way to a hub. No bound prunes any of it. */
#include "test/support/oracle_journeys.h"

#include <stdlib.h>

enum { VEHICLE_WEIGHT = 100 };

/* A way to a station. Its cost has the penalty of every boarding, and nothing of the trip's time.
 */
typedef struct oracle_way {
    uint32_t station;
    uint32_t how; /* the KARRI_PART_ of its last step */
    karri_time time;
    karri_cost cost;
    const oracle_vehicle *vehicle; /* of its first ride, or NULL */
} oracle_way;

typedef struct journey_search {
    oracle *model;
    const plain_timetable *timetable;
    oracle_search whole;
    karri_cost boarding_cost;
    karri_time longest_walk;
    oracle_way *ways;
    size_t way_count;
} journey_search;

static journey_search begin(oracle *model, const plain_timetable *timetable,
                            const karri_request *request)
{
    const karri_time own = request->flags & KARRI_REQUEST_RADIUS ? request->radius : KARRI_NEVER;
    journey_search self = {.model = model,
                           .timetable = timetable,
                           .whole = {oracle_trip_of(model, request),
                                     oracle_meeting_points(model, request, true),
                                     oracle_meeting_points(model, request, false)},
                           .boarding_cost = VEHICLE_WEIGHT * timetable->options.change_penalty,
                           .longest_walk = earlier_of(timetable->options.station_walk, own)};
    oracle_soften(model, &self.whole);
    return self;
}

static void end(journey_search *self)
{
    free(self->whole.pickups.points);
    free(self->whole.dropoffs.points);
    free(self->ways);
}

static karri_time walk_between(const journey_search *self, karri_node from, karri_node to)
{
    return town_time(self->model->town, KARRI_WALK, from, to);
}

/* ---- The rides of a journey ---- */

static oracle_search first_ride_to(const journey_search *self, oracle_point *hub)
{
    oracle_search first = {self->whole.trip, self->whole.pickups, {hub, 1}};
    first.trip.limit = first.trip.arrive_by = first.trip.latest_arrival = KARRI_NEVER;
    return first;
}

static oracle_search last_ride_from(const journey_search *self, oracle_point *hub, karri_time ready)
{
    oracle_search last = {self->whole.trip, {hub, 1}, self->whole.dropoffs};
    const karri_time later = ready - last.trip.sets_out;
    last.trip.limit = time_plus(last.trip.limit, -later);
    last.trip.latest_pickup = time_plus(last.trip.latest_pickup, later);
    last.trip.sets_out = last.trip.leaves = ready;
    last.trip.booked = ready > self->model->now;
    return last;
}

static karri_cost trip_so_far(const journey_search *self, karri_time time)
{
    return self->model->options.trip_weight * (time - self->whole.trip.sets_out);
}

/* The terms of the trip, with the last `walk` of it on foot. */
static karri_cost cost_of_arriving(const journey_search *self, karri_time time, karri_time walk)
{
    const oracle_trip *trip = &self->whole.trip;
    return time > earlier_of(trip->latest_arrival, trip->arrive_by)
               ? NO_JOURNEY
               : oracle_party_cost(self->model, trip, trip->sets_out, time, walk);
}

/* ---- The cheapest journey ---- */

static bool is_no_worse(const oracle_way *one, const oracle_way *other)
{
    return one->station == other->station && one->time <= other->time && one->cost <= other->cost;
}

static void add_way(journey_search *self, oracle_way added)
{
    for (size_t k = 0; k < self->way_count; k++)
        if (self->ways[k].how == added.how && self->ways[k].vehicle == added.vehicle &&
            is_no_worse(&self->ways[k], &added))
            return;
    self->ways = must_resize(self->ways, self->way_count + 1, sizeof added);
    self->ways[self->way_count++] = added;
}

static void walk_to_stations(journey_search *self, oracle_way from, karri_node node,
                             karri_time walked)
{
    for (uint32_t at = 0; at < self->timetable->station_count; at++) {
        const karri_time walk =
            time_plus(walk_between(self, node, self->timetable->stations[at].node), walked);
        if (walk <= self->longest_walk)
            add_way(self, (oracle_way){at, KARRI_PART_WALK, from.time + walk,
                                       from.cost + self->model->options.walk_weight * walk,
                                       from.vehicle});
    }
}

static void add_first_ride(void *context, const karri_decision *ride)
{
    journey_search *self = context;
    add_way(self, (oracle_way){
                      hub_at(self->timetable, ride->dropoff), KARRI_PART_RIDE, ride->dropoff_time,
                      self->boarding_cost + ride->cost - trip_so_far(self, ride->dropoff_time),
                      oracle_find_vehicle(self->model, ride->vehicle)});
}

static void ride_to_hubs(journey_search *self)
{
    for (uint32_t at = 0; at < self->timetable->station_count; at++) {
        oracle_point hub = {self->timetable->stations[at].node, 0};
        const oracle_search first = first_ride_to(self, &hub);
        for (size_t v = 0;
             hub_at(self->timetable, hub.node) == at && v < self->model->vehicle_count; v++)
            oracle_each_on(self->model, &first, &self->model->vehicles[v], add_first_ride, self);
    }
}

static bool may_board(const plain_timetable *timetable, const karri_call *on, karri_time there)
{
    const karri_time delay = timetable->delays[on->trip];
    return delay != KARRI_NEVER && !(on->flags & KARRI_CALL_NO_BOARDING) &&
           on->departure + delay >= there + timetable->stations[on->station].change;
}

static void take_trips(journey_search *self, oracle_way from)
{
    const plain_timetable *timetable = self->timetable;
    const karri_call *past = timetable->calls + timetable->call_count;
    for (const karri_call *on = timetable->calls; on < past; on++) {
        if (on->station != from.station || !may_board(timetable, on, from.time))
            continue;
        for (const karri_call *off = on + 1; off < past && off->trip == on->trip; off++)
            if (!(off->flags & KARRI_CALL_NO_ALIGHTING))
                add_way(self, (oracle_way){off->station, KARRI_PART_TRIP,
                                           off->arrival + timetable->delays[on->trip],
                                           from.cost + self->boarding_cost, from.vehicle});
    }
}

static bool may_ride_after(const journey_search *self, const oracle_way *way)
{
    const bool transfers = (self->timetable->options.flags & KARRI_JOURNEY_TRANSFERS) &&
                           !(self->whole.trip.request.flags & KARRI_REQUEST_NO_TRANSFERS);
    return (self->timetable->stations[way->station].flags & KARRI_STATION_HUB) &&
           (way->how == KARRI_PART_TRIP || (way->how == KARRI_PART_RIDE && transfers));
}

/* No one takes a worse way to a hub just to come later. */
static bool has_better_way(const journey_search *self, const oracle_way *way,
                           const oracle_vehicle *next)
{
    for (const oracle_way *other = self->ways; other < self->ways + self->way_count; other++)
        if (other->vehicle != next && may_ride_after(self, other) && is_no_worse(other, way) &&
            !is_no_worse(way, other))
            return true;
    return false;
}

static karri_cost end_by_ride(journey_search *self, const oracle_way *way)
{
    const karri_station *station = &self->timetable->stations[way->station];
    const karri_time ready = way->time + station->change;
    oracle_point hub = {station->node, 0};
    const oracle_search last = last_ride_from(self, &hub, ready);
    karri_cost least = NO_JOURNEY;
    for (size_t v = 0; may_ride_after(self, way) && v < self->model->vehicle_count; v++) {
        const oracle_vehicle *next = &self->model->vehicles[v];
        if (next == way->vehicle || has_better_way(self, way, next))
            continue;
        const karri_decision ride = oracle_best_on(self->model, &last, next);
        if (ride.outcome == KARRI_OUTCOME_RIDE)
            least = earlier_of(least, way->cost + trip_so_far(self, ready) + ride.cost);
    }
    return least;
}

static karri_cost end_on_foot(const journey_search *self, const oracle_way *way)
{
    const karri_request *request = &self->whole.trip.request;
    const karri_time walk = time_plus(
        walk_between(self, self->timetable->stations[way->station].node, request->destination),
        request->destination_walk);
    if (way->how != KARRI_PART_TRIP || walk > self->longest_walk)
        return NO_JOURNEY;
    return time_plus(cost_of_arriving(self, way->time + walk, walk),
                     way->cost - self->boarding_cost);
}

karri_cost oracle_cheapest_journey(oracle *self, const plain_timetable *timetable,
                                   const karri_request *request)
{
    if (request->origin == request->destination)
        return NO_JOURNEY;
    journey_search search = begin(self, timetable, request);
    walk_to_stations(&search, (oracle_way){.time = search.whole.trip.sets_out}, request->origin,
                     request->origin_walk);
    ride_to_hubs(&search);
    for (size_t k = 0; !(request->flags & KARRI_REQUEST_NO_TRANSIT) && k < search.way_count; k++) {
        const oracle_way from = search.ways[k];
        if (from.how == KARRI_PART_TRIP)
            walk_to_stations(&search, from, timetable->stations[from.station].node, 0);
        else
            take_trips(&search, from);
    }
    karri_cost least = NO_JOURNEY;
    for (size_t k = 0; k < search.way_count; k++)
        least = earlier_of(least, earlier_of(end_on_foot(&search, &search.ways[k]),
                                             end_by_ride(&search, &search.ways[k])));
    end(&search);
    return least;
}

/* ---- The library's journey ---- */

typedef struct ride_match {
    const karri_part *part;
    karri_decision found;
} ride_match;

static void match_ride(void *context, const karri_decision *ride)
{
    ride_match *self = context;
    const karri_part *part = self->part;
    if (ride->pickup == part->from && ride->dropoff == part->to &&
        ride->pickup_after == part->pickup_after && ride->dropoff_after == part->dropoff_after &&
        ride->diverted_at == part->diverted_at && ride->pickup_time == part->departure &&
        ride->dropoff_time == part->arrival)
        self->found = *ride;
}

/* Returns what the ride adds, besides the terms of the trip and the walks. */
static karri_cost take_ride(journey_search *self, const karri_part *part, karri_time there)
{
    const bool is_first = part->ride == KARRI_FIRST_RIDE;
    oracle_point hub = {is_first ? part->to : part->from, 0};
    const uint32_t at = hub_at(self->timetable, hub.node);
    if (at == KARRI_NO_STATION)
        return NO_JOURNEY;
    const karri_time change = self->timetable->stations[at].change;
    const oracle_search search =
        is_first ? first_ride_to(self, &hub) : last_ride_from(self, &hub, there + change);
    ride_match match = {.part = part};
    oracle_each_on(self->model, &search, oracle_find_vehicle(self->model, part->vehicle),
                   match_ride, &match);
    karri_decision *ride = &match.found;
    if (ride->outcome != KARRI_OUTCOME_RIDE)
        return NO_JOURNEY;
    if (is_first)
        ride->latest_dropoff =
            part[1].kind == KARRI_PART_TRIP ? part[1].departure - change : part->arrival + change;
    oracle_place(self->model, &search.trip, ride)->plan.part = part->ride;
    return ride->cost - oracle_party_cost(self->model, &search.trip, search.trip.sets_out,
                                          ride->arrival_time,
                                          ride->walk_to_pickup + ride->walk_from_dropoff);
}

static bool stretch_runs(const plain_timetable *timetable, const karri_part *part, karri_time there)
{
    const karri_call *on = &timetable->calls[part->from_call];
    const karri_call *off = &timetable->calls[part->to_call];
    return on < off && on->trip == part->trip && off->trip == part->trip &&
           may_board(timetable, on, there) && !(off->flags & KARRI_CALL_NO_ALIGHTING) &&
           part->from == timetable->stations[on->station].node &&
           part->to == timetable->stations[off->station].node &&
           part->departure == on->departure + timetable->delays[on->trip] &&
           part->arrival == off->arrival + timetable->delays[on->trip];
}

static karri_cost take_parts(journey_search *self, const karri_part *parts, size_t count)
{
    const karri_request *request = &self->whole.trip.request;
    karri_time time = self->whole.trip.sets_out, on_foot = 0;
    karri_cost cost = -self->boarding_cost;
    for (size_t k = 0; k < count; time = parts[k++].arrival) {
        const karri_part *part = &parts[k];
        if (part->kind == KARRI_PART_WALK) {
            const karri_time ends = (k == 0 ? request->origin_walk : 0) +
                                    (k + 1 == count ? request->destination_walk : 0);
            if (part->arrival != time_plus(walk_between(self, part->from, part->to), time + ends))
                return NO_JOURNEY;
            on_foot += part->arrival - time;
        } else if (part->kind == KARRI_PART_RIDE) {
            cost = time_plus(take_ride(self, part, time), time_plus(cost, self->boarding_cost));
        } else if (stretch_runs(self->timetable, part, time)) {
            cost = time_plus(cost, self->boarding_cost);
        } else {
            return NO_JOURNEY;
        }
    }
    return time_plus(cost, cost_of_arriving(self, time, on_foot));
}

karri_cost oracle_take_journey(oracle *self, const plain_timetable *timetable,
                               const karri_request *request, const karri_part *parts, size_t count)
{
    journey_search search = begin(self, timetable, request);
    const karri_cost cost = take_parts(&search, parts, count);
    end(&search);
    oracle_settle(self);
    return cost;
}

/* The first half of a search, which reads no route: a trip's meeting points, the distances between
 * them, and its terms. */
#include "lib/base/errors.h"
#include "lib/insert/search.h"

#include <string.h>

static bool lay_out_rows(search *self)
{
    prepared_request *request = &self->request;
    const size_t pickups = request->pickups.lanes, dropoffs = request->dropoffs.lanes;
    const size_t longest = MAX(pickups, dropoffs);
    if (!ARRAY_RESERVE(self->memory, request->row_space, longest + dropoffs + 5 * pickups) ||
        !ARRAY_RESERVE(self->memory, self->candidates, pickups))
        return false;
    request->zeros = memset(request->row_space.items, 0, longest * sizeof(int32_t));
    request->weighted_walks = request->zeros + longest;
    request->onward_drive = request->weighted_walks + dropoffs;
    request->onward_rider_time = request->onward_drive + pickups;
    request->onward_weighted = request->onward_rider_time + pickups;
    request->sieve_costs = request->onward_weighted + pickups;
    request->sifted = (uint32_t *)(request->sieve_costs + pickups);
    for (size_t d = 0; d < dropoffs; d++)
        request->weighted_walks[d] =
            d < request->dropoffs.count
                ? weighted_walk(&self->index->rules.weights, request->dropoffs.walks.items[d])
                : UNREACHED;
    return true;
}

static bool has_points(const prepared_request *request)
{
    return request->pickups.count > 0 && request->dropoffs.count > 0;
}

/* Fills the onward rows. Without points, `onward` says that there is no way. */
static bool measure_onward(search *self)
{
    prepared_request *request = &self->request;
    profile_enter(self->profile, PHASE_PD_DISTANCES);
    self->out_of_memory = false;
    request->onward = (dropoff_times){.vehicle_drive = UNREACHED};
    if (!has_points(request))
        return true;
    if (!lay_out_rows(self) || !self->method->measure(self->finder))
        return false;
    const row_kernels *rows = &self->kernels.rows;
    const uint32_t lanes = request->pickups.lanes;
    request->onward = (dropoff_times){
        .vehicle_drive = rows->least_sum(request->onward_drive, request->zeros, lanes),
        .rider_time = rows->least_sum(request->onward_rider_time, request->zeros, lanes),
        .walk = request->dropoffs.walks.items[0],
        .weighted = rows->least_sum(request->onward_weighted, request->zeros, lanes)};
    return true;
}

/* Most ends are meeting points themselves, and then the finder knows the drive already. */
static int32_t drive_between(search *self, uint32_t origin, uint32_t destination)
{
    const uint8_t *flags = self->ch->network->flags;
    const uint32_t pickup = lane_of(&self->request.pickups, origin);
    const uint32_t dropoff = lane_of(&self->request.dropoffs, destination);
    const int32_t *row = pickup != NO_LANE && dropoff != NO_LANE
                             ? self->method->dropoffs_from(self->finder, pickup)
                             : NULL;
    if (row)
        return row[dropoff];
    if (flags[origin] & flags[destination] & KARRI_NODE_ON_ROAD)
        return ch_distance(self->queries[KARRI_DRIVE], origin, destination, UNREACHED);
    return UNREACHED;
}

static int32_t direct_time(search *self, uint32_t origin, uint32_t destination)
{
    const prepared_request *request = &self->request;
    const int32_t drive = drive_between(self, origin, destination);
    if (drive < UNREACHED)
        return drive + request->end_walks;
    if (!has_points(request))
        return UNREACHED;
    return self->kernels.rows.least_sum(request->pickups.walks.items, request->onward_rider_time,
                                        request->pickups.lanes);
}

/* All of this depends on the two ends alone, so its cache misses can overlap. */
static void prefetch_ends(const search *self, const walk_area areas[2])
{
    const karri_ch *ch = self->ch;
    PREFETCH(&self->request.pickups.lane_after[areas[FORWARD].center]);
    PREFETCH(&self->request.dropoffs.lane_after[areas[BACKWARD].center]);
    for (direction way = FORWARD; way <= BACKWARD; way++) {
        const uint32_t end = areas[way].center;
        PREFETCH(&ch->foot_landmarks[end]);
        if (ch->has_labels) {
            PREFETCH(&ch->cells.cell[end]);
            PREFETCH(&ch->labels.first[end]);
        }
        point_finder_prefetch(&self->walker, areas[way]);
    }
}

static karri_status find_points(search *self, const karri_request *request, karri_error *error)
{
    const walk_area areas[] = {search_area(self, request, FORWARD),
                               search_area(self, request, BACKWARD)};
    profile_enter(self->profile, PHASE_MEETING_POINTS);
    prefetch_ends(self, areas);
    self->request.end_walks = (int32_t)(request->origin_walk + request->destination_walk);
    TRY(find_meeting_points(&self->request.pickups, &self->walker, areas[FORWARD],
                            (int32_t)request->origin_walk, error));
    TRY(find_meeting_points(&self->request.dropoffs, &self->walker, areas[BACKWARD],
                            (int32_t)request->destination_walk, error));
    profile_work(self->profile)->edges_relaxed += self->walker.search.arcs_relaxed;
    self->walker.search.arcs_relaxed = 0;
    return KARRI_OK;
}

/* `deadlines` are for leaving the pickup, and for reaching the destination. */
static void set_terms(search *self, const trip *asked, karri_time now, ride_times deadlines)
{
    self->request.trip = *asked;
    self->terms = terms_without_deadlines(&self->index->rules.weights, asked, now);
    self->terms.pickup_deadline = deadlines.pickup;
    self->terms.arrival_deadline = deadlines.dropoff;
    self->terms.max_ride = asked->max_ride;
    self->filter = asked->filter;
    self->longest_walk = NO_WALKING;
    search_pass_over_none(self);
}

void search_set_trip(search *self, const trip *asked, karri_time now)
{
    set_terms(self, asked, now, trip_deadlines(asked));
}

bool search_prepare_between(search *self, const trip *asked, karri_time now, point_list pickups,
                            point_list dropoffs)
{
    search_set_trip(self, asked, now);
    return point_set_take(&self->request.pickups, self->memory, pickups) &&
           point_set_take(&self->request.dropoffs, self->memory, dropoffs) && measure_onward(self);
}

karri_status search_prepare(search *self, const karri_request *request, karri_error *error)
{
    const model_rules *rules = &self->index->rules;
    const uint32_t *vertex_of = self->ch->network->vertex_of;
    const uint32_t origin = vertex_of[request->origin];
    const uint32_t destination = vertex_of[request->destination];
    TRY(find_points(self, request, error));
    if (!measure_onward(self))
        return FAIL_NOMEM(error);
    const trip asked = trip_of_request(rules, request, origin, destination,
                                       direct_time(self, origin, destination));
    search_set_trip(self, &asked, request->time);
    self->request.wishes = wishes_of(request);
    if (origin == destination || !(rules->no_walk || request->flags & KARRI_REQUEST_NO_WALK))
        self->longest_walk = rules->max_walk;
    return KARRI_OK;
}

bool search_prepare_ride(search *self, const ride *placed, karri_time now)
{
    const meeting_point pickup = placed->pickup, dropoff = placed->dropoff;
    set_terms(
        self, &placed->trip, now,
        (ride_times){placed->promised.pickup, time_plus(placed->promised.dropoff, dropoff.walk)});
    self->terms.sets_out = placed->ready - pickup.walk;
    return point_set_fix(&self->request.pickups, self->memory,
                         (waypoint){pickup.vertex, pickup.walk}) &&
           point_set_fix(&self->request.dropoffs, self->memory,
                         (waypoint){dropoff.vertex, dropoff.walk}) &&
           measure_onward(self);
}

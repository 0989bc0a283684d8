/* The first half of a search, which reads no route: a trip's meeting points, the distances between
 * them, and its terms. */
#include "lib/base/errors.h"
#include "lib/insert/search.h"

#include <string.h>

static int32_t *take_row(int32_t **space, size_t lanes)
{
    *space += lanes;
    return *space - lanes;
}

/* The same row if the speed is the network's own. */
static const int32_t *as_lengths(const search *self, const int32_t *walks, int32_t *room)
{
    if (self->terms.top_speed == FULL_SPEED)
        return walks;
    for (uint32_t d = 0; d < self->request.dropoffs.lanes; d++)
        room[d] = length_taking(self->terms.top_speed, walks[d]);
    return room;
}

static bool lay_out_rows(search *self)
{
    prepared_request *request = &self->request;
    const size_t pickups = request->pickups.lanes, dropoffs = request->dropoffs.lanes;
    const size_t longest = MAX(pickups, dropoffs);
    if (!ARRAY_RESERVE(self->memory, request->row_space,
                       5 * pickups + 3 * dropoffs + (1 + ROW_KINDS) * longest) ||
        !ARRAY_RESERVE(self->memory, self->candidates, pickups))
        return false;
    int32_t *space = request->row_space.items;
    request->zeros = memset(take_row(&space, longest), 0, longest * sizeof *space);
    request->weighted_walks = take_row(&space, dropoffs);
    request->onward_drive = take_row(&space, pickups);
    request->onward_rider_time = take_row(&space, pickups);
    request->onward_weighted = take_row(&space, pickups);
    request->sieve_costs = take_row(&space, pickups);
    request->sifted = (uint32_t *)take_row(&space, pickups);
    for (int kind = 0; kind < ROW_KINDS; kind++)
        request->durations[kind] = take_row(&space, longest);
    const int32_t *walks = request->dropoffs.walks.items;
    for (size_t d = 0; d < dropoffs; d++)
        request->weighted_walks[d] = d < request->dropoffs.count
                                         ? weighted_walk(&self->index->rules.weights, walks[d])
                                         : UNREACHED;
    request->walk_lengths = as_lengths(self, walks, take_row(&space, dropoffs));
    request->weighted_lengths = as_lengths(self, request->weighted_walks, space);
    return true;
}

static bool has_points(const prepared_request *request)
{
    return request->pickups.count > 0 && request->dropoffs.count > 0;
}

/* Turns a row's lengths into durations, and returns the least. */
static int32_t time_onward(const search *self, int32_t *row)
{
    const uint32_t lanes = self->request.pickups.lanes;
    if (self->terms.top_speed != FULL_SPEED)
        self->kernels.rows.scale_row(row, row, duration_scale(self->terms.top_speed), lanes);
    return self->kernels.rows.least_sum(row, self->request.zeros, lanes);
}

/* Takes the dropoffs that are too long a drive from a pickup out of its ways onward. */
static bool limit_onward(search *self, int32_t longest)
{
    prepared_request *request = &self->request;
    const row_kernels *rows = &self->kernels.rows;
    for (uint32_t p = 0; p < request->pickups.count; p++) {
        int32_t *rider_time = &request->onward_rider_time[p],
                *weighted = &request->onward_weighted[p];
        if (request->onward_drive[p] > longest) {
            request->onward_drive[p] = *rider_time = *weighted = UNREACHED;
        } else if (MAX(*rider_time, *weighted) > longest) {
            const int32_t *drives = search_row_within(
                self, TO_DROPOFFS, request->pickups.points.items[p].vertex, longest);
            if (!drives)
                return false;
            *rider_time = rows->least_sum(drives, request->walk_lengths, request->dropoffs.lanes);
            *weighted = rows->least_sum(drives, request->weighted_lengths, request->dropoffs.lanes);
        }
    }
    return true;
}

/* Without points, `onward` says that there is no way. */
static bool measure_onward(search *self, int32_t longest_drive)
{
    prepared_request *request = &self->request;
    profile_enter(self->profile, PHASE_PD_DISTANCES);
    self->out_of_memory = false;
    request->onward = (dropoff_times){.vehicle_drive = UNREACHED};
    if (!has_points(request))
        return true;
    if (!lay_out_rows(self) || !self->method->measure(self->finder) ||
        (longest_drive < UNREACHED &&
         !limit_onward(self, longest_length(self->terms.top_speed, longest_drive))))
        return false;
    request->onward = (dropoff_times){.vehicle_drive = time_onward(self, request->onward_drive),
                                      .rider_time = time_onward(self, request->onward_rider_time),
                                      .walk = request->dropoffs.walks.items[0],
                                      .weighted = time_onward(self, request->onward_weighted)};
    return true;
}

bool search_measure_onward(search *self)
{
    return measure_onward(self, UNREACHED);
}

bool search_measure_band(search *self)
{
    return measure_onward(self, self->terms.max_ride);
}

/* Most ends are meeting points themselves, and then the finder knows the drive already. */
static int32_t drive_between(search *self, uint32_t origin, uint32_t destination)
{
    const uint8_t *flags = self->ch->network->flags;
    const uint32_t pickup = lane_of(&self->request.pickups, origin);
    const uint32_t dropoff = lane_of(&self->request.dropoffs, destination);
    const int32_t *row = pickup != NO_LANE && dropoff != NO_LANE && !self->request.is_banded
                             ? self->method->dropoffs_from(self->finder, pickup)
                             : NULL;
    if (row)
        return row[dropoff];
    if (flags[origin] & flags[destination] & KARRI_NODE_ON_ROAD)
        return ch_distance(self->queries[KARRI_DRIVE], origin, destination, UNREACHED);
    return UNREACHED;
}

/* From one pickup. Dropoffs come in order of walk, so only a shorter drive can be quicker. */
static int32_t direct_from(search *self, const karri_request *asked, uint32_t pickup)
{
    const point_set *dropoffs = &self->request.dropoffs;
    const int32_t *row = self->method->dropoffs_from(self->finder, pickup);
    int32_t shortest = UNREACHED, least = UNREACHED;
    self->out_of_memory |= !row;
    for (uint32_t d = 0; row && d < dropoffs->count; d++) {
        if (row[d] >= shortest)
            continue;
        shortest = row[d];
        const int32_t drive = direct_drive(self->terms.traffic, asked, shortest);
        least = MIN(least, drive + dropoffs->walks.items[d]);
    }
    return least + self->request.pickups.walks.items[pickup];
}

/* The quickest way through any two of the points that have been measured. */
static int32_t direct_by_points(search *self, const karri_request *asked)
{
    const prepared_request *request = &self->request;
    if (!self->terms.traffic)
        return self->kernels.rows.least_sum(request->pickups.walks.items,
                                            request->onward_rider_time, request->pickups.lanes);
    int32_t least = UNREACHED;
    for (uint32_t pickup = 0; pickup < request->pickups.count; pickup++) {
        const int32_t own = direct_from(self, asked, pickup);
        least = MIN(least, own);
    }
    return least;
}

static int32_t direct_by_bands(search *self, const karri_request *asked)
{
    const traffic *speeds = self->terms.traffic;
    pair_limits limits = {UNREACHED, UNREACHED, UNREACHED, speeds ? speeds->fastest : FULL_SPEED};
    bands_open(self);
    while (bands_next(self, limits)) {
        const bool measured = search_measure_onward(self);
        const int32_t own = measured ? direct_by_points(self, asked) : UNREACHED;
        self->out_of_memory |= !measured;
        limits.trip = MIN(limits.trip, own);
    }
    bands_close(self);
    return limits.trip;
}

static int32_t direct_time(search *self, const karri_request *asked, uint32_t origin,
                           uint32_t destination)
{
    const prepared_request *request = &self->request;
    const int32_t drive =
        direct_drive(self->terms.traffic, asked, drive_between(self, origin, destination));
    if (drive < UNREACHED)
        return drive + request->end_walks;
    if (!has_points(request))
        return UNREACHED;
    return request->is_banded ? direct_by_bands(self, asked) : direct_by_points(self, asked);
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

/* `deadlines` are for leaving the pickup, and for reaching the destination. The top speed stays
 * that of the onward rows. */
static void set_terms(search *self, const trip *asked, karri_time now, ride_times deadlines)
{
    const int32_t top_speed = self->terms.top_speed;
    self->request.trip = *asked;
    self->terms = terms_without_deadlines(&self->index->rules.weights, asked, now);
    self->terms.pickup_deadline = deadlines.pickup;
    self->terms.arrival_deadline = deadlines.dropoff;
    self->terms.max_ride = asked->max_ride;
    self->terms.traffic = self->fleet->traffic;
    self->terms.top_speed = top_speed;
    self->filter = asked->filter;
    self->longest_walk = NO_WALKING;
    search_pass_over_none(self);
}

void search_set_trip(search *self, const trip *asked, karri_time now)
{
    set_terms(self, asked, now, trip_deadlines(asked));
}

/* The length between the nearest pickup and the nearest dropoff. */
static int32_t rough_length(search *self)
{
    const prepared_request *request = &self->request;
    if (!has_points(request))
        return UNREACHED;
    return ch_distance(self->queries[KARRI_DRIVE], request->pickups.points.items[0].vertex,
                       request->dropoffs.points.items[0].vertex, UNREACHED);
}

static void guess_top_speed(search *self, int32_t length)
{
    cost_terms *terms = &self->terms;
    if (!is_drivable(terms->traffic, length))
        length = 0;
    const int32_t drive = duration_from(terms->traffic, earliest_pickup(terms), length);
    const int32_t walk = length > 0 ? self->request.dropoffs.walks.items[0] : 0;
    const dropoff_times onward = {drive, drive + walk, walk, 0};
    terms->top_speed = trip_top_speed(terms, onward, likely_ceiling(terms, onward));
}

/* For points and terms that are set. */
static bool measure_for_terms(search *self)
{
    self->request.is_banded = false;
    self->terms.top_speed = FULL_SPEED;
    if (self->terms.traffic)
        guess_top_speed(self, rough_length(self));
    return search_measure_onward(self);
}

/* A request's terms follow from its direct time, which is measured with the onward rows. Those need
 * a top speed, so in traffic rough terms come first. */
static bool measure_for_request(search *self, const karri_request *request)
{
    self->terms.traffic = self->fleet->traffic;
    self->terms.top_speed = FULL_SPEED;
    if (self->terms.traffic) {
        const int32_t length = rough_length(self);
        const trip rough = trip_of_request(&self->index->rules, request, 0, 0,
                                           direct_drive(self->terms.traffic, request, length));
        search_set_trip(self, &rough, request->time);
        guess_top_speed(self, length);
    }
    self->request.is_banded = bands_are_worthwhile(self, request->flags & KARRI_REQUEST_MAX_RIDE);
    if (!self->request.is_banded)
        return search_measure_onward(self);
    self->out_of_memory = false;
    search_forget_onward(self);
    return true;
}

bool search_prepare_between(search *self, const trip *asked, karri_time now, point_list pickups,
                            point_list dropoffs)
{
    search_set_trip(self, asked, now);
    return point_set_take(&self->request.pickups, self->memory, pickups) &&
           point_set_take(&self->request.dropoffs, self->memory, dropoffs) &&
           measure_for_terms(self);
}

karri_status search_prepare(search *self, const karri_request *request, karri_error *error)
{
    const model_rules *rules = &self->index->rules;
    const uint32_t *vertex_of = self->ch->network->vertex_of;
    const uint32_t origin = vertex_of[request->origin];
    const uint32_t destination = vertex_of[request->destination];
    TRY(find_points(self, request, error));
    if (!measure_for_request(self, request))
        return FAIL_NOMEM(error);
    const trip asked = trip_of_request(rules, request, origin, destination,
                                       direct_time(self, request, origin, destination));
    if (self->out_of_memory)
        return FAIL_NOMEM(error);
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
           measure_for_terms(self);
}

#include "lib/timetable/ways.h"

#include <string.h>

bool way_search_init(way_search *self, const karri_allocator *memory,
                     const karri_timetable *timetable, const walk_lists *walks,
                     const transit_table *table, const scan_kernels *kernels)
{
    *self = (way_search){
        .memory = memory,
        .timetable = timetable,
        .walks = walks,
        .stations = memory_zeroed(memory, timetable->stations.count, sizeof *self->stations)};
    bool ready = self->stations != NULL;
    for (int set = 0; set < EXIT_SETS; set++)
        ready &= station_set_init(&self->exits[set], memory, table, kernels, BACKWARD);
    return ready;
}

void way_search_free(way_search *self)
{
    for (int set = 0; set < EXIT_SETS; set++)
        station_set_free(&self->exits[set], self->memory);
    memory_release(self->memory, self->stations);
    memory_release(self->memory, self->ways.items);
    memory_release(self->memory, self->hub_arrivals.items);
    memory_release(self->memory, self->queue_entries.items);
    memory_release(self->memory, self->queue_positions.items);
}

void ways_begin(way_search *self)
{
    if (++self->search_number == 0) {
        memset(self->stations, 0, self->timetable->stations.count * sizeof *self->stations);
        self->search_number = 1;
    }
    self->ways.count = self->hub_arrivals.count = 0;
    self->queue_entries.count = self->queue_positions.count = 0;
    self->best = NO_WAY;
    self->out_of_memory = false;
    for (int set = 0; set < EXIT_SETS; set++)
        station_set_clear(&self->exits[set]);
}

/* ---- Exits and bounds ---- */

static inline station_state *state_of(way_search *self, uint32_t at)
{
    station_state *state = &self->stations[at];
    if (state->search_number != self->search_number)
        *state = (station_state){.search_number = self->search_number,
                                 .waiting = NO_WAY,
                                 .alighted = NO_WAY,
                                 .last_walk = UNREACHED,
                                 .by_ride = {UNREACHED, UNREACHED},
                                 .aboard = {-1, -1}};
    return state;
}

static void add_exit(way_search *self, int set, uint32_t at, int32_t rest)
{
    self->out_of_memory |= !station_set_add(&self->exits[set], self->memory, at, rest);
}

void ways_add_walk_exit(way_search *self, uint32_t at, int32_t walk)
{
    state_of(self, at)->last_walk = walk;
    add_exit(self, WALK_EXITS, at, walk);
}

void ways_add_ride_exit(way_search *self, uint32_t hub, remainder_bound rest)
{
    state_of(self, hub)->by_ride = rest;
    add_exit(self, RIDE_EXITS, hub, rest.time);
    add_exit(self, WEIGHTED_RIDE_EXITS, hub, rest.weighted);
}

static void bound_station(way_search *self, uint32_t at, station_state *state)
{
    const int32_t on_foot = station_set_bound(&self->exits[WALK_EXITS], at);
    const int32_t by_ride = station_set_bound(&self->exits[RIDE_EXITS], at);
    const int32_t weighted = station_set_bound(&self->exits[WEIGHTED_RIDE_EXITS], at);
    state->aboard = (remainder_bound){MIN(on_foot, by_ride), MIN(on_foot, weighted)};
    state->guide = on_foot < UNREACHED ? on_foot : 0;
}

static inline station_state *bounded_state_of(way_search *self, uint32_t at)
{
    station_state *state = state_of(self, at);
    if (state->aboard.time < 0)
        bound_station(self, at, state);
    return state;
}

remainder_bound ways_rest_by_trip(way_search *self, uint32_t at)
{
    const uint32_t *first = self->timetable->first_departure;
    if (first[at] == first[at + 1])
        return (remainder_bound){UNREACHED, UNREACHED};
    const remainder_bound aboard = bounded_state_of(self, at)->aboard;
    const int32_t change = self->timetable->stations.items[at].change;
    return (remainder_bound){change + aboard.time,
                             change + aboard.weighted +
                                 cost_as_time(self->terms, self->change_cost)};
}

static inline bool may_win(const way_search *self, karri_time time, karri_cost cost,
                           remainder_bound rest)
{
    return bound_journey(self->terms, time, cost, rest) <= self->ceiling;
}

/* ---- Keeping ways ---- */

/* `own` is the way's index if it is in the list, and otherwise NO_WAY. Of equals the first stays.
 */
static inline bool is_useless(const way_search *self, const way *asked, uint32_t own, uint32_t list)
{
    uint32_t seen = NO_FIRST_VEHICLE;
    for (uint32_t k = list; k != NO_WAY; k = self->ways.items[k].next) {
        const way *other = &self->ways.items[k];
        if (other->time <= asked->time && other->cost <= asked->cost &&
            (k < own || other->time < asked->time || other->cost < asked->cost) &&
            way_is_covered(asked->vehicle, other->vehicle, &seen))
            return true;
    }
    return false;
}

/* Returns its index, or NO_WAY if memory runs out. `list` may be NULL. */
static uint32_t keep(way_search *self, way kept, uint32_t *list)
{
    const uint32_t index = (uint32_t)self->ways.count;
    kept.next = list ? *list : NO_WAY;
    if (index == NO_WAY || !ARRAY_PUSH(self->memory, self->ways, kept)) {
        self->out_of_memory = true;
        return NO_WAY;
    }
    if (list)
        *list = index;
    return index;
}

static heap queue_of(const way_search *self)
{
    return (heap){self->queue_entries.items, self->queue_positions.items,
                  (uint32_t)self->queue_entries.count};
}

/* Those that look nearest to a cheap end on foot go first, so that the ceiling falls early. */
static void enqueue(way_search *self, uint32_t index, int32_t guide)
{
    if (index == NO_WAY ||
        !ARRAY_RESERVE(self->memory, self->queue_entries, self->queue_entries.count + 1) ||
        !ARRAY_RESERVE(self->memory, self->queue_positions, (size_t)index + 1)) {
        self->out_of_memory = true;
        return;
    }
    const way *added = &self->ways.items[index];
    const karri_time key = added->time - self->terms->sets_out + guide +
                           (added->cost + self->change_cost) / MAX(self->terms->weights.trip, 1);
    self->queue_positions.count = (size_t)index + 1;
    self->queue_positions.items[index] = 0;
    heap queue = queue_of(self);
    heap_set(&queue, index, (int32_t)MIN(key, INT32_MAX));
    self->queue_entries.count++;
}

/* Returns whether the way was kept. */
static inline bool wait_at(way_search *self, const way *there)
{
    station_state *state = bounded_state_of(self, there->station);
    const karri_time ready = there->time + self->timetable->stations.items[there->station].change;
    if (!may_win(self, ready, there->cost + self->change_cost, state->aboard) ||
        is_useless(self, there, NO_WAY, state->waiting))
        return false;
    enqueue(self, keep(self, *there, &state->waiting), state->guide);
    return true;
}

void ways_add_start(way_search *self, way start, bool may_board)
{
    start.before = NO_WAY;
    if (!may_board || !wait_at(self, &start))
        (void)keep(self, start, NULL);
}

/* ---- Following them ---- */

static void walk_on(way_search *self, uint32_t index)
{
    const walk_lists *walks = self->walks;
    const way from = self->ways.items[index];
    const arc *walk = &walks->all.items[walks->first[from.station]];
    const arc *end = &walks->all.items[walks->first[from.station + 1]];
    for (; walk < end && walk->length <= self->longest_walk; walk++)
        (void)wait_at(self, &(way){.time = from.time + walk->length,
                                   .cost = from.cost + self->terms->weights.walk * walk->length,
                                   .station = walk->head,
                                   .vehicle = from.vehicle,
                                   .before = index,
                                   .kind = WAY_ON_FOOT});
}

static void alight(way_search *self, const way *there, station_state *state)
{
    const karri_cost on_foot =
        state->last_walk < UNREACHED
            ? there->cost + trip_cost(self->terms, there->time + state->last_walk, state->last_walk)
            : NO_COST;
    const bool may_ride = may_win(self, there->time, there->cost, state->by_ride);
    const bool may_change =
        may_win(self, there->time, there->cost + self->change_cost, state->aboard);
    if ((on_foot > self->ceiling && !may_ride && !may_change) ||
        is_useless(self, there, NO_WAY, state->alighted))
        return;
    const uint32_t index = keep(self, *there, &state->alighted);
    if (index == NO_WAY)
        return;
    if (on_foot <= self->ceiling) {
        self->best = index;
        self->ceiling = on_foot - 1;
    }
    if (may_ride)
        self->out_of_memory |= !ARRAY_PUSH(self->memory, self->hub_arrivals, index);
    if (may_change)
        walk_on(self, index);
}

/* Whether this trip was followed from here on already, for ways that make this one useless. */
static bool was_followed(const way_search *self, const way *there, uint32_t list)
{
    uint32_t seen = NO_FIRST_VEHICLE;
    for (uint32_t k = list; k != NO_WAY; k = self->ways.items[k].next) {
        const way *other = &self->ways.items[k];
        if (other->to_call == there->to_call && other->cost <= there->cost &&
            way_is_covered(there->vehicle, other->vehicle, &seen))
            return true;
    }
    return false;
}

/* `aboard` has all but the time and the place of getting off. */
static void follow_trip(way_search *self, way aboard, karri_time delay)
{
    const trip_call *calls = self->timetable->calls.items;
    const karri_time epoch = self->timetable->epoch + delay;
    for (uint32_t k = aboard.from_call; !call_has(&calls[k++], CALL_IS_LAST);) {
        station_state *state = bounded_state_of(self, calls[k].station);
        aboard.time = epoch + calls[k].arrival;
        aboard.station = calls[k].station;
        aboard.to_call = k;
        if (!may_win(self, aboard.time, aboard.cost, state->aboard) ||
            was_followed(self, &aboard, state->alighted))
            return;
        if (!call_has(&calls[k], KARRI_CALL_NO_ALIGHTING))
            alight(self, &aboard, state);
    }
}

static const departure *first_departure_from(const departure *first, size_t count, karri_time time)
{
    for (; count > 1; count -= count / 2)
        first += first[count / 2 - 1].time < time ? count / 2 : 0;
    return first + (count == 1 && first->time < time);
}

/* The delay of a departure that is worth taking for a party that is ready then, or KARRI_NEVER. */
static karri_time delay_if_taken(const way_search *self, const departure *next, karri_time ready)
{
    const karri_time *delays = self->trip_delays;
    if (!delays)
        return next->time_before >= ready ? KARRI_NEVER : 0;
    const uint32_t number = call_trip(&self->timetable->calls.items[next->call]);
    const bool has_better =
        next->time_before >= ready && delays[self->timetable->forerunner[number]] == 0;
    return has_better || delays[number] < ready - next->time ? KARRI_NEVER : delays[number];
}

static void board(way_search *self, uint32_t index)
{
    const karri_timetable *timetable = self->timetable;
    const way from = self->ways.items[index];
    const station_state *state = &self->stations[from.station];
    const karri_cost cost = from.cost + self->change_cost;
    const karri_time time = from.time + timetable->stations.items[from.station].change;
    if (!may_win(self, time, cost, state->aboard) || is_useless(self, &from, index, state->waiting))
        return;
    const karri_time ready = MAX(time - timetable->epoch, INT32_MIN + 1);
    const uint32_t *first = &timetable->first_departure[from.station];
    const departure *end = &timetable->departures[first[1]];
    const departure *next = first_departure_from(&timetable->departures[first[0]],
                                                 first[1] - first[0], ready - self->longest_delay);
    for (; next < end && may_win(self, timetable->epoch + next->time, cost, state->aboard);
         next++) {
        const karri_time delay = delay_if_taken(self, next, ready);
        if (delay != KARRI_NEVER)
            follow_trip(self,
                        (way){.cost = cost,
                              .vehicle = from.vehicle,
                              .before = index,
                              .from_call = next->call,
                              .kind = WAY_BY_TRIP},
                        delay);
    }
}

void ways_run(way_search *self)
{
    while (self->queue_entries.count > 0 && !self->out_of_memory) {
        heap queue = queue_of(self);
        self->queue_entries.count--;
        board(self, heap_pop(&queue));
    }
}

#include "renewal.h"

#include "fail.h"

#include <string.h>

/* A closure that had to wait is tried again after this long, or a quarter of its wait so far. */
#define RETRY (900 * KARRI_SECOND)

/* Labels take as long to make as they save in a request for each so many nodes. */
enum { NODES_PER_REQUEST = 40 };

static size_t requests_before(const inputs *given, karri_time time)
{
    size_t first = 0;
    for (size_t beyond = given->request_count; first < beyond;) {
        size_t middle = first + (beyond - first) / 2;
        if (request_at(given, middle).time < time)
            first = middle + 1;
        else
            beyond = middle;
    }
    return first;
}

/* Decisions are the same without labels. Journeys and --improve search many times a request. */
static bool repays_labels(const renewal *self, size_t period)
{
    const inputs *given = self->times.given;
    const edge_period *own = &self->times.periods[period];
    size_t searches = requests_before(given, own[1].start) - requests_before(given, own->start);
    if (given->timetable || self->chosen->improve > 0)
        searches *= NODES_PER_REQUEST;
    return self->chosen->options.method == KARRI_METHOD_LABELS &&
           searches * NODES_PER_REQUEST >= karri_network_node_count(given->network);
}

/* Always from the base, so that a hierarchy does not depend on the periods that were skipped. */
static karri_ch *renew(const renewal *self, const karri_time *drives)
{
    const karri_ch_options options = {
        .size = sizeof options,
        .flags = repays_labels(self, self->times.loaded) ? 0 : KARRI_CH_NO_LABELS,
        .threads = self->chosen->options.threads};
    karri_ch *ch = NULL;
    if (karri_ch_renew(&ch, self->base, NULL, drives, self->times.edge_count, &options,
                       &last_error))
        fail("%s: %s", self->chosen->edge_times, last_error.message);
    return ch;
}

static void renew_upcoming(void *context, size_t period)
{
    renewal *self = context;
    edge_times_load(&self->times, period);
    self->upcoming = renew(self, self->times.drives);
}

void renewal_start(renewal *self, const settings *chosen, const inputs *given, const karri_ch *base)
{
    *self = (renewal){.chosen = chosen, .base = base, .times = edge_times_new(given)};
    self->due = self->times.count > 1 ? 0 : KARRI_NEVER;
    self->has_speeds = given->speed_count > 0;
    self->drives = allocate(self->times.edge_count, sizeof *self->drives);
    memcpy(self->drives, self->times.drives, self->times.edge_count * sizeof *self->drives);
}

void renewal_free(renewal *self)
{
    finish_job(&self->job);
    karri_ch_free(self->upcoming);
    karri_ch_free(self->present);
    edge_times_free(&self->times);
    free(self->drives);
    free(self->late);
}

void renewal_skip_idle_time(renewal *self, karri_dispatcher *dispatcher, karri_time until)
{
    for (size_t vehicle = 0; vehicle < self->times.given->vehicle_count; vehicle++) {
        karri_vehicle_state state = {.size = sizeof state};
        check(karri_get_vehicle(dispatcher, vehicle, &state, &last_error));
        if (state.status != KARRI_VEHICLE_IDLE)
            return;
    }
    self->due = until < KARRI_MAX_TIME ? until : KARRI_NEVER;
}

void renewal_wait(renewal *self)
{
    const size_t period = edge_period_at(&self->times, self->due);
    if (period == self->period)
        return;
    finish_job(&self->job);
    if (self->upcoming && self->times.loaded == period)
        return;
    karri_ch_free(self->upcoming);
    renew_upcoming(self, period);
}

/* The upcoming times, but each street that closes with no way round keeps its present time. All
 * that a vehicle can reach now is then still within its reach. */
static karri_ch *spare_sole_roads(renewal *self)
{
    karri_query *query = NULL;
    check(karri_query_new(&query, self->upcoming, &last_error));
    for (size_t i = 0; i < self->times.edge_count; i++) {
        karri_time way_round = 0;
        if (self->times.drives[i] == KARRI_NEVER && self->drives[i] != KARRI_NEVER) {
            const karri_edge edge = edge_at(self->times.given->network, i);
            check(
                karri_query_time(query, KARRI_DRIVE, edge.from, edge.to, &way_round, &last_error));
        }
        if (way_round != KARRI_NEVER)
            self->drives[i] = self->times.drives[i];
    }
    karri_query_free(query);
    return renew(self, self->drives);
}

/* Returns false if some closures have to wait. The upcoming hierarchy is then kept. */
static bool switch_roads(renewal *self, karri_dispatcher *dispatcher, bool is_retry)
{
    karri_ch *next = self->upcoming;
    const karri_status status = karri_switch_ch(dispatcher, next, &last_error);
    if (status == KARRI_ERR_UNREACHABLE && is_retry)
        return false;
    if (status == KARRI_ERR_UNREACHABLE) {
        if (!self->has_warned)
            notice(
                "%s: a closure at %.0f s would cut a vehicle off from a planned stop, so streets "
                "with no way round stay open until none would",
                self->chosen->edge_times, (double)self->due / KARRI_SECOND);
        self->has_warned = true;
        next = spare_sole_roads(self);
        check(karri_switch_ch(dispatcher, next, &last_error));
    } else {
        check(status);
        self->upcoming = NULL;
        memcpy(self->drives, self->times.drives, self->times.edge_count * sizeof *self->drives);
    }
    self->retired = self->present;
    self->present = next;
    self->has_switched = true;
    return status == KARRI_OK;
}

/* Gives the time up to which the speeds hold. */
static karri_time set_speeds(renewal *self, karri_dispatcher *dispatcher)
{
    const speed_table table = speeds_ahead(&self->times, self->due);
    if (table.count > 0 || self->has_speeds)
        check(karri_set_traffic(dispatcher, table.speeds, table.count, table.period, &last_error));
    self->has_speeds = table.count > 0;
    free(table.speeds);
    return table.until;
}

/* Only a turn makes a ride late, and a later one may make up for it. */
static void note_late_rides(renewal *self, karri_dispatcher *dispatcher)
{
    karri_ride *rides = NULL;
    for (size_t vehicle = 0, count = 0; vehicle < self->times.given->vehicle_count; vehicle++) {
        check(karri_get_rides(dispatcher, vehicle, NULL, 0, &count, &last_error));
        rides = reallocate(rides, count + 1, sizeof *rides);
        rides->size = sizeof *rides;
        check(karri_get_rides(dispatcher, vehicle, rides, count, &count, &last_error));
        for (size_t i = 0; i < count; i++) {
            if (!(rides[i].flags & KARRI_RIDE_LATE))
                continue;
            self->late =
                with_room(self->late, self->late_count, &self->late_capacity, sizeof *rides);
            self->late[self->late_count++] = rides[i];
        }
    }
    free(rides);
}

/* Between the two steps the routes are timed by the old roads and the new speeds, or the other way
 * round. The quicker of those is chosen, so that no rider seems to miss a connection. */
void renewal_switch(renewal *self, karri_dispatcher *dispatcher)
{
    const edge_period *periods = self->times.periods;
    const size_t period = edge_period_at(&self->times, self->due);
    const bool slows = periods[period].slowing > periods[self->period].slowing;
    karri_time until = slows ? set_speeds(self, dispatcher) : 0;
    if (period != self->period || self->closures_wait)
        self->closures_wait = !switch_roads(self, dispatcher, period == self->period);
    if (!slows)
        until = set_speeds(self, dispatcher);
    note_late_rides(self, dispatcher);

    const karri_time waited = self->due - periods[period].start;
    if (self->closures_wait)
        until = earlier(until, self->due + (waited / 4 > RETRY ? waited / 4 : RETRY));
    else if (!self->job && period + 1 < self->times.count && self->chosen->options.threads > 1)
        self->job = start_job(renew_upcoming, self, period + 1);
    self->period = period;
    self->due = earlier(until, periods[period + 1].start);
}

void renewal_retire(renewal *self, history *past)
{
    if (!self->has_switched)
        return;
    history_keep_paths(past, self->times.given, self->retired ? self->retired : self->base);
    karri_ch_free(self->retired);
    if (self->period % 4 == 0) /* hierarchies leave holes in the heap, but the next reuses some */
        return_freed_memory();
    self->retired = NULL;
    self->has_switched = false;
}

void renewal_end_day(const renewal *self, history *past)
{
    if (self->present)
        history_keep_paths(past, self->times.given, self->present);
    for (size_t i = 0; i < self->late_count; i++) {
        const karri_ride *promise = &self->late[i];
        ride *taken = ride_of(past, (size_t)promise->request, promise->part);
        taken->broke_promise = taken->boarded > promise->promised_pickup ||
                               taken->alighted > promise->promised_dropoff;
    }
}

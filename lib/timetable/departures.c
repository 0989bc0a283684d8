/* Finishing a timetable: each trip's forerunner, each station's departures, and the hops. */
#include "ch/base/sort.h"
#include "lib/network/hash.h"
#include "lib/timetable/timetable.h"

/* A trip, with a hash of where it calls. */
typedef struct trip_pattern {
    uint64_t hash;
    int32_t start;
    uint32_t first_call;
} trip_pattern;

static bool pattern_less(const trip_pattern *a, const trip_pattern *b)
{
    if (a->hash != b->hash)
        return a->hash < b->hash;
    return a->start != b->start ? a->start < b->start : a->first_call < b->first_call;
}
DEFINE_SORT(sort_patterns, trip_pattern, pattern_less)

static bool departure_less(const departure *a, const departure *b)
{
    return a->time != b->time ? a->time < b->time : a->call < b->call;
}
DEFINE_SORT(sort_departures, departure, departure_less)

/* The station and the flags. */
static uint64_t call_pattern(const trip_call *at)
{
    return (uint64_t)at->station << CALL_FLAG_BITS | at->trip_and_flags % (1U << CALL_FLAG_BITS);
}

static bool can_board(const trip_call *at)
{
    return !call_has(at, KARRI_CALL_NO_BOARDING | CALL_IS_LAST);
}

static void list_patterns(const karri_timetable *self, trip_pattern *out)
{
    for (uint32_t k = 0; k < self->calls.count; out++) {
        *out = (trip_pattern){.start = self->calls.items[k].departure, .first_call = k};
        do
            out->hash = hash_word(out->hash, call_pattern(&self->calls.items[k]));
        while (!call_has(&self->calls.items[k++], CALL_IS_LAST));
    }
}

/* Both are the first calls of trips. */
static bool calls_alike(const trip_call *one, const trip_call *other)
{
    for (; call_pattern(one) == call_pattern(other); one++, other++)
        if (call_has(one, CALL_IS_LAST))
            return true;
    return false;
}

/* For two that call alike. */
static bool runs_ahead_of(const trip_call *ahead, const trip_call *behind)
{
    for (; ahead->arrival <= behind->arrival; ahead++, behind++)
        if (call_has(ahead, CALL_IS_LAST))
            return true;
    return false;
}

/* Leaves each `first_departure` at the end of its station's departures, for them to count down. */
static bool allocate_departures(karri_timetable *self)
{
    const size_t count = self->stations.count;
    uint32_t *first = self->first_departure =
        memory_zeroed(&self->memory, count + 1, sizeof *first);
    if (!first)
        return false;
    for (size_t k = 0; k < self->calls.count; k++)
        first[self->calls.items[k].station] += can_board(&self->calls.items[k]);
    for (size_t s = 1; s <= count; s++)
        first[s] += first[s - 1];
    self->departures = memory_allocate(&self->memory, first[count], sizeof *self->departures);
    return self->departures != NULL;
}

/* `ahead` is the first call of the trip's forerunner, or NULL. */
static void add_departures(karri_timetable *self, uint32_t first_call, const trip_call *ahead)
{
    const trip_call *calls = &self->calls.items[first_call];
    self->forerunner[call_trip(calls)] = ahead ? call_trip(ahead) : NO_TRIP;
    for (uint32_t k = 0; !call_has(&calls[k], CALL_IS_LAST); k++)
        if (can_board(&calls[k]))
            self->departures[--self->first_departure[calls[k].station]] = (departure){
                calls[k].departure, ahead ? ahead[k].departure : INT32_MIN, first_call + k};
}

/* The trips of one pattern follow each other, and share their hops. `hops` is where those start. */
static bool add_hops(karri_timetable *self, const trip_call *calls, size_t *hops, bool is_alike)
{
    if (!is_alike)
        *hops = self->hops.count;
    for (size_t k = 0; !call_has(&calls[k], CALL_IS_LAST); k++) {
        const trip_call *next = &calls[k + 1];
        const hop own = {calls[k].station, next->station, next->arrival - calls[k].departure,
                         call_has(next, CALL_IS_LAST) ? INT32_MAX
                                                      : next->departure - next->arrival};
        if (!is_alike && !ARRAY_PUSH(&self->memory, self->hops, own))
            return false;
        hop *known = &self->hops.items[*hops + k];
        known->run = MIN(known->run, own.run);
        known->stay = MIN(known->stay, own.stay);
    }
    return true;
}

static bool index_trips(karri_timetable *self, trip_pattern *patterns)
{
    list_patterns(self, patterns);
    sort_patterns(patterns, self->trip_count);
    size_t hops = 0;
    for (uint32_t k = 0; k < self->trip_count; k++) {
        const trip_call *calls = &self->calls.items[patterns[k].first_call];
        const trip_call *ahead = &self->calls.items[patterns[k - (k > 0)].first_call];
        const bool is_alike = k > 0 && calls_alike(ahead, calls);
        add_departures(self, patterns[k].first_call,
                       is_alike && runs_ahead_of(ahead, calls) ? ahead : NULL);
        if (!add_hops(self, calls, &hops, is_alike))
            return false;
    }
    for (size_t s = 0; s < self->stations.count; s++)
        sort_departures(&self->departures[self->first_departure[s]],
                        self->first_departure[s + 1] - self->first_departure[s]);
    return true;
}

static uint64_t fingerprint(const karri_timetable *self)
{
    uint64_t hash = hash_word((uint64_t)self->epoch, self->stations.count);
    for (size_t s = 0; s < self->stations.count; s++) {
        const station *each = &self->stations.items[s];
        hash = hash_word(hash,
                         (uint64_t)each->node << 32 | (uint64_t)each->change << 1 | each->is_hub);
    }
    for (size_t k = 0; k < self->calls.count; k++) {
        const trip_call *each = &self->calls.items[k];
        hash = hash_word(hash, call_pattern(each));
        hash = hash_word(hash, (uint64_t)(uint32_t)each->arrival << 32 | (uint32_t)each->departure);
    }
    return hash;
}

bool timetable_finish(karri_timetable *self)
{
    trip_pattern *patterns = memory_allocate(&self->memory, self->trip_count, sizeof *patterns);
    self->forerunner = memory_allocate(&self->memory, self->trip_count, sizeof *self->forerunner);
    const bool finished =
        patterns && self->forerunner && allocate_departures(self) && index_trips(self, patterns);
    memory_release(&self->memory, patterns);
    self->fingerprint = fingerprint(self);
    return finished;
}

/* No one is stranded: what a host can tell of that from events, routes and lists of parts. */
#include "test/support/journey_host.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(self, what, holds) twin_expect(&(self)->host.twin, what, holds, true)

/* The rides that are in routes, by party and part. One that is not has a `size` of 0. */
typedef karri_ride placed_rides[KARRI_LAST_RIDE + 1];

static void note(journey_host *self, int64_t value)
{
    self->log = (self->log ^ (uint64_t)value) * UINT64_C(0x100000001B3);
}

void ledger_accept(journey_host *self, const karri_request *request, const karri_decision *decision)
{
    self->parties[request->id] =
        (party){.request = *request, .outcome = decision->outcome, .ends = decision->arrival_time};
    note(self, decision->outcome);
    note(self, decision->cost);
}

size_t ledger_parts(journey_host *self, karri_id id, karri_part *parts)
{
    size_t count = 0;
    parts[0] = (karri_part){.size = sizeof *parts};
    const karri_status status =
        karri_get_journey(self->host.twin.dispatcher, id, parts, MOST_PARTS, &count, NULL);
    EXPECT(self, "a journey being listed or unknown",
           status == KARRI_OK || status == KARRI_ERR_NOT_FOUND);
    return status == KARRI_OK ? count : 0;
}

static void read_event(journey_host *self, const karri_event *event)
{
    party *subject = &self->parties[event->request % MOST_PARTIES];
    if (event->kind == KARRI_EVENT_ALIGHTED)
        subject->alighted[event->part] = true;
    if (event->kind < KARRI_EVENT_CONNECTION_LOST || event->kind > KARRI_EVENT_HANDED_BACK)
        return;
    const bool is_lost = event->kind == KARRI_EVENT_CONNECTION_LOST;
    EXPECT(self, "news of a journey coming in pairs", subject->awaits_news != is_lost);
    subject->awaits_news = is_lost;
    EXPECT(self, "a party that was handed back staying so",
           !subject->is_handed_back || event->kind != KARRI_EVENT_JOURNEY_REPLANNED);
    subject->is_handed_back |= event->kind == KARRI_EVENT_HANDED_BACK;
    self->tally.handed_back += event->kind == KARRI_EVENT_HANDED_BACK;
    self->tally.replanned += event->kind == KARRI_EVENT_JOURNEY_REPLANNED;
    note(self, event->kind);
    note(self, event->node_time);
}

static void list_rides(journey_host *self, placed_rides *out)
{
    twin *both = &self->host.twin;
    karri_id vehicles[RANDOM_VEHICLE_IDS];
    karri_ride rides[2 * MOST_PARTIES];
    size_t count = 0, own = 0;
    READ(both, karri_fleet_vehicles(both->fleet, vehicles, RANDOM_VEHICLE_IDS, &count, NULL));
    for (size_t v = 0; v < count; v++) {
        rides[0] = (karri_ride){.size = sizeof *rides};
        READ(both, karri_get_rides(both->dispatcher, vehicles[v], rides,
                                   sizeof rides / sizeof *rides, &own, NULL));
        for (const karri_ride *ride = rides; ride < rides + own; ride++) {
            karri_ride *place = &out[ride->request][ride->part];
            EXPECT(self, "a ride being in one route", place->size == 0);
            *place = *ride;
        }
    }
}

/* With KARRI_TEST_TRACE. */
static void trace_part(karri_id id, const karri_part *part)
{
    printf("  party %" PRIu64 ": kind %u by %" PRIu64 ", %u to %u, %" PRId64 " to %" PRId64
           ", connects by %" PRId64 "\n",
           id, part->kind, part->vehicle + part->trip, part->from, part->to, part->departure,
           part->arrival, part->connect_by);
}

/* `next` is the part after it, or NULL. */
static void check_ride(journey_host *self, const party *each, const karri_part *part,
                       const karri_part *next, karri_ride *placed)
{
    if (placed->size == 0) {
        EXPECT(self, "a journey's ride being in a route or over", each->alighted[part->ride]);
        return;
    }
    EXPECT(self, "a part being its ride",
           part->vehicle == placed->vehicle && part->to == placed->dropoff &&
               part->departure == placed->pickup_time && part->arrival == placed->dropoff_time);
    if (part->ride == KARRI_FIRST_RIDE && next && !self->may_lag)
        EXPECT(self, "a first ride being promised its connection",
               placed->promised_dropoff <= next->connect_by);
    placed->size = 0;
}

/* It needs no connection once the host has reported the party aboard a later ride. */
static void check_stretch(journey_host *self, const karri_part *part)
{
    const karri_time delay = self->plain.delays[part->trip];
    if (part->departure >= karri_now(self->host.twin.dispatcher) &&
        part->connect_by != KARRI_NEVER && !self->may_lag)
        EXPECT(self, "a trip leaving as reported",
               part->departure == time_plus(self->plain.calls[part->from_call].departure, delay));
}

/* Strikes its rides off `placed`. */
static void check_journey(journey_host *self, party *each, placed_rides placed)
{
    karri_part parts[MOST_PARTS];
    const size_t count = ledger_parts(self, each->request.id, parts);
    if (count == 0) {
        EXPECT(self, "a journey that is not listed being over",
               each->is_handed_back || each->ends <= karri_now(self->host.twin.dispatcher));
        return;
    }
    karri_node node = each->request.origin;
    for (size_t k = 0; k < count; node = parts[k++].to) {
        const karri_part *part = &parts[k];
        if (twin_is_tracing(&self->host.twin))
            trace_part(each->request.id, part);
        EXPECT(self, "a part starting where the one before ends",
               part->from == node || self->may_lag);
        EXPECT(self, "a connection holding",
               k == 0 || parts[k - 1].arrival <= part->connect_by || self->may_lag);
        if (part->kind == KARRI_PART_RIDE)
            check_ride(self, each, part, k + 1 < count ? part + 1 : NULL, &placed[part->ride]);
        if (part->kind == KARRI_PART_TRIP)
            check_stretch(self, part);
        note(self, part->arrival ^ (int64_t)part->vehicle ^ part->to);
    }
    EXPECT(self, "a journey ending at its destination",
           node == each->request.destination || each->is_handed_back || self->may_lag);
    each->ends = parts[count - 1].arrival;
}

void ledger_check(journey_host *self)
{
    twin *both = &self->host.twin;
    karri_event event = {.size = sizeof event};
    size_t count = 0;
    while (karri_poll_events(both->dispatcher, &event, 1, &count, NULL) == KARRI_OK && count > 0)
        read_event(self, &event);
    placed_rides placed[MOST_PARTIES];
    memset(placed, 0, self->party_count * sizeof *placed);
    list_rides(self, placed);
    for (size_t id = 0; id < self->party_count; id++) {
        party *each = &self->parties[id];
        EXPECT(self, "a lost connection being seen to", !each->awaits_news);
        if (each->outcome == KARRI_OUTCOME_JOURNEY)
            check_journey(self, each, placed[id]);
        EXPECT(self, "each ride of a journey being among its parts",
               placed[id][KARRI_FIRST_RIDE].size == 0 && placed[id][KARRI_LAST_RIDE].size == 0);
        EXPECT(self, "a plain ride being in a route until it alights",
               (placed[id][KARRI_WHOLE_RIDE].size > 0) ==
                   (each->outcome == KARRI_OUTCOME_RIDE && !each->alighted[KARRI_WHOLE_RIDE]));
    }
}

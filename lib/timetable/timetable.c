/* Filling a timetable, with the checks that arrays and files share. */
#include "lib/timetable/timetable.h"

#include "lib/base/errors.h"

#include <inttypes.h>

_Static_assert(KARRI_MAX_CALLS <= UINT32_MAX >> CALL_FLAG_BITS, "a trip's number fits its field");

karri_timetable *timetable_new(const karri_network *network)
{
    karri_timetable *self = memory_allocate(&network->memory, 1, sizeof *self);
    if (!self)
        return NULL;
    *self = (karri_timetable){.memory = network->memory,
                              .node_count = network->node_count,
                              .node_fingerprint = network->node_fingerprint,
                              .first_at_vertex = memory_allocate(
                                  &network->memory, network->node_count, sizeof(uint32_t))};
    if (!self->first_at_vertex) {
        timetable_free(self);
        return NULL;
    }
    for (uint32_t vertex = 0; vertex < network->node_count; vertex++)
        self->first_at_vertex[vertex] = NO_STATION;
    return self;
}

void timetable_free(karri_timetable *self)
{
    if (!self)
        return;
    const karri_allocator memory = self->memory;
    names_free(&self->station_names, &memory);
    names_free(&self->trip_names, &memory);
    memory_release(&memory, self->stations.items);
    memory_release(&memory, self->calls.items);
    memory_release(&memory, self->first_at_vertex);
    memory_release(&memory, self->first_departure);
    memory_release(&memory, self->departures);
    memory_release(&memory, self->forerunner);
    memory_release(&memory, self->hops.items);
    memory_release(&memory, self);
}

/* `fault` says what it means if the name is in use. */
static karri_status add_name(karri_timetable *self, name_table *names, const char *name,
                             size_t length, const char *fault, karri_error *error)
{
    if (length > KARRI_MAX_NAME)
        return FAIL(error, KARRI_ERR_LIMIT, "a name has over %d bytes", KARRI_MAX_NAME);
    const karri_status status = names_add(names, &self->memory, name, length);
    if (status == KARRI_ERR_DUPLICATE)
        return FAIL(error, status, "\"%.*s\" %s", (int)MIN(length, 64), name, fault);
    return status == KARRI_OK ? status : FAIL_NOMEM(error);
}

static karri_status check_hub(const karri_timetable *self, const karri_network *network,
                              uint32_t vertex, karri_error *error)
{
    if (!(network->flags[vertex] & KARRI_NODE_MEETING_POINT))
        return FAIL(error, KARRI_ERR_INVALID, "the hub is at no meeting point: %s",
                    network->flags[vertex] & KARRI_NODE_ON_ROAD
                        ? "no one may board or alight at its node"
                        : "no drivable edge starts or ends at its node");
    if (timetable_hub_at(self, vertex) != NO_STATION)
        return FAIL(error, KARRI_ERR_INVALID, "the hub's node has another hub already");
    return KARRI_OK;
}

karri_status timetable_push_station(karri_timetable *self, const karri_network *network,
                                    const karri_station *given, size_t name_length,
                                    karri_error *error)
{
    if (self->stations.count == KARRI_MAX_STATIONS)
        return FAIL(error, KARRI_ERR_LIMIT, "more than the limit of %d stations",
                    KARRI_MAX_STATIONS);
    TRY(network_check_node(network, given->node, "the station's node", error));
    TRY(check_range(given->change, 0, KARRI_MAX_RADIUS, "the station's change", error));
    const uint32_t vertex = network->vertex_of[given->node];
    const station added = {given->node, vertex, self->first_at_vertex[vertex],
                           (int32_t)given->change, (given->flags & KARRI_STATION_HUB) != 0};
    TRY(add_name(self, &self->station_names, given->name, name_length,
                 "is the id of an earlier station", error));
    if (added.is_hub)
        TRY(check_hub(self, network, vertex, error));
    if (!ARRAY_PUSH(&self->memory, self->stations, added))
        return FAIL_NOMEM(error);
    self->first_at_vertex[vertex] = (uint32_t)self->stations.count - 1;
    self->hub_count += added.is_hub;
    return KARRI_OK;
}

/* `before` is the trip's call before this one, or NULL. */
static karri_status note_times(karri_timetable *self, const karri_call *given,
                               const trip_call *before, karri_error *error)
{
    TRY(check_range(given->arrival, 0, KARRI_MAX_TIME, "the arrival", error));
    TRY(check_range(given->departure, 0, KARRI_MAX_TIME, "the departure", error));
    if (given->departure < given->arrival)
        return FAIL(error, KARRI_ERR_INVALID,
                    "times fall within a trip: the departure is before the arrival");
    if (before && given->arrival < self->epoch + before->departure)
        return FAIL(error, KARRI_ERR_INVALID,
                    "times fall within a trip: the arrival is before the departure from its call "
                    "before; past midnight, go on counting");
    if (self->calls.count == 0)
        self->epoch = self->earliest = self->latest = given->arrival;
    self->earliest = MIN(self->earliest, given->arrival);
    self->latest = MAX(self->latest, given->departure);
    if (self->latest - self->earliest > KARRI_MAX_TIMETABLE_SPAN)
        return FAIL(error, KARRI_ERR_LIMIT, "the calls span more than the limit of 1,000 days");
    return KARRI_OK;
}

karri_status timetable_push_call(karri_timetable *self, const karri_call *given, size_t name_length,
                                 karri_error *error)
{
    const bool starts_trip = given->trip == self->trip_count;
    if (self->calls.count == KARRI_MAX_CALLS)
        return FAIL(error, KARRI_ERR_LIMIT, "more than the limit of %d calls", KARRI_MAX_CALLS);
    if (!starts_trip && (self->trip_count == 0 || given->trip != self->trip_count - 1))
        return FAIL(error, KARRI_ERR_INVALID,
                    "trip %" PRIu32 " is out of order: trips count from 0, and each one's calls "
                    "stand together",
                    given->trip);
    if (given->station >= self->stations.count)
        return FAIL(error, KARRI_ERR_INVALID, "station %" PRIu32 " is not among the %zu stations",
                    given->station, self->stations.count);
    trip_call *before = starts_trip ? NULL : &self->calls.items[self->calls.count - 1];
    TRY(note_times(self, given, before, error));
    if (before)
        before->trip_and_flags &= ~(uint32_t)CALL_IS_LAST;
    else
        TRY(add_name(self, &self->trip_names, given->trip_name, name_length,
                     "is the id of an earlier trip: each trip's calls must stand together", error));
    self->trip_count += starts_trip;
    const trip_call added = {(int32_t)(given->arrival - self->epoch),
                             (int32_t)(given->departure - self->epoch), given->station,
                             given->trip << CALL_FLAG_BITS | given->flags | CALL_IS_LAST};
    return ARRAY_PUSH(&self->memory, self->calls, added) ? KARRI_OK : FAIL_NOMEM(error);
}

karri_status timetable_check_network(const karri_timetable *self, const karri_network *network,
                                     karri_error *error)
{
    if (self->node_count != network->node_count ||
        self->node_fingerprint != network->node_fingerprint)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the timetable was made for another network, whose nodes differ in number, "
                    "names or coordinates");
    return KARRI_OK;
}

/* The calls that make a timetable, and read it back. */
#include "lib/api/boundary.h"
#include "lib/io/read_timetable.h"

#include <string.h>

/* A name is read no further than its limit. */
static size_t name_length(const char *name)
{
    return name ? strnlen(name, KARRI_MAX_NAME + 1) : 0;
}

static karri_status add_station(karri_timetable *self, const karri_network *network,
                                const karri_station *stations, size_t index, karri_error *error)
{
    karri_station given = {0};
    TRY(list_read(&given, sizeof given, stations, index, 0, "station", error));
    TRY(check_flags(given.flags, KARRI_STATION_HUB, "station.flags", error));
    TRY(check_flags(given.reserved, 0, "station.reserved", error));
    return timetable_push_station(self, network, &given, name_length(given.name), error);
}

static karri_status add_call(karri_timetable *self, const karri_call *calls, size_t index,
                             karri_error *error)
{
    karri_call given = {0};
    TRY(list_read(&given, sizeof given, calls, index, 0, "call", error));
    TRY(check_flags(given.flags, KARRI_CALL_NO_BOARDING | KARRI_CALL_NO_ALIGHTING, "call.flags",
                    error));
    const bool starts_trip = given.trip == self->trip_count;
    return timetable_push_call(self, &given, starts_trip ? name_length(given.trip_name) : 0, error);
}

static karri_status check_array(const void *array, size_t count, int most, size_t least_size,
                                const char *name, karri_error *error)
{
    if (count > (size_t)most)
        return FAIL(error, KARRI_ERR_LIMIT, "more than the limit of %d %s", most, name);
    return count > 0 ? struct_check(array, least_size, name, error) : KARRI_OK;
}

static karri_status begin(karri_timetable **made, const karri_network *network, karri_error *error)
{
    REQUIRE(network, error);
    TRY(network_check_finished(network, error));
    *made = timetable_new(network);
    return *made ? KARRI_OK : FAIL_NOMEM(error);
}

/* Finishes a timetable that has been filled with this status, and passes it to `out` or frees it.
 */
static karri_status end(karri_timetable **out, karri_timetable *made, karri_status status,
                        karri_error *error)
{
    if (status == KARRI_OK && !timetable_finish(made))
        status = FAIL_NOMEM(error);
    if (status == KARRI_OK)
        *out = made;
    else
        timetable_free(made);
    return status;
}

karri_status karri_timetable_new(karri_timetable **out, const karri_network *network,
                                 const karri_station *stations, size_t station_count,
                                 const karri_call *calls, size_t call_count, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    TRY(check_array(stations, station_count, KARRI_MAX_STATIONS, offsetof(karri_station, reserved),
                    "stations", error));
    TRY(check_array(calls, call_count, KARRI_MAX_CALLS, offsetof(karri_call, trip_name), "calls",
                    error));
    karri_timetable *made = NULL;
    karri_status status = begin(&made, network, error);
    for (size_t k = 0; status == KARRI_OK && k < station_count; k++)
        if ((status = add_station(made, network, stations, k, error)) != KARRI_OK)
            error_at_element(error, status, "stations", k);
    for (size_t k = 0; status == KARRI_OK && k < call_count; k++)
        if ((status = add_call(made, calls, k, error)) != KARRI_OK)
            error_at_element(error, status, "calls", k);
    return end(out, made, status, error);
}

karri_status karri_timetable_read(karri_timetable **out, const karri_network *network,
                                  const char *folder, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(folder, error);
    karri_timetable *made = NULL;
    TRY(begin(&made, network, error));
    return end(out, made, read_timetable(made, network, folder, error), error);
}

void karri_timetable_free(karri_timetable *timetable)
{
    timetable_free(timetable);
}

size_t karri_timetable_station_count(const karri_timetable *timetable)
{
    return timetable ? timetable->stations.count : 0;
}

size_t karri_timetable_call_count(const karri_timetable *timetable)
{
    return timetable ? timetable->calls.count : 0;
}

static karri_status check_index(size_t index, size_t count, const void *out, const char *name,
                                karri_error *error)
{
    if (index >= count)
        return FAIL(error, KARRI_ERR_INVALID, "the timetable has no %s %zu, but only %zu", name,
                    index, count);
    return struct_check(out, 0, name, error);
}

karri_status karri_timetable_get_station(const karri_timetable *timetable, size_t index,
                                         karri_station *found, karri_error *error)
{
    REQUIRE(timetable, error);
    TRY(check_index(index, timetable->stations.count, found, "station", error));
    const station *at = &timetable->stations.items[index];
    const karri_station ours = {.node = at->node,
                                .change = at->change,
                                .flags = at->is_hub ? KARRI_STATION_HUB : 0,
                                .name = timetable->station_names.text.items[index]};
    struct_write(found, &ours, sizeof ours);
    return KARRI_OK;
}

karri_status karri_timetable_get_call(const karri_timetable *timetable, size_t index,
                                      karri_call *found, karri_error *error)
{
    REQUIRE(timetable, error);
    TRY(check_index(index, timetable->calls.count, found, "call", error));
    const trip_call *at = &timetable->calls.items[index];
    const karri_call ours = {.trip = call_trip(at),
                             .station = at->station,
                             .flags = at->trip_and_flags &
                                      (KARRI_CALL_NO_BOARDING | KARRI_CALL_NO_ALIGHTING),
                             .arrival = timetable->epoch + at->arrival,
                             .departure = timetable->epoch + at->departure,
                             .trip_name = timetable->trip_names.text.items[call_trip(at)]};
    struct_write(found, &ours, sizeof ours);
    return KARRI_OK;
}

karri_status karri_timetable_find_trip(const karri_timetable *timetable, const char *name,
                                       uint32_t *number, karri_error *error)
{
    REQUIRE(timetable, error);
    REQUIRE(name, error);
    REQUIRE(number, error);
    const uint32_t found = names_find(&timetable->trip_names, name, name_length(name));
    if (found == NO_NAME)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "no trip is named \"%.64s\"", name);
    *number = found;
    return KARRI_OK;
}

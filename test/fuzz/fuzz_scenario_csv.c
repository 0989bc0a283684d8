/* The vehicles, the requests, the breaks, the speeds and the requests' other names, with form feeds
 * between them. Whatever is read must be within the limits of the public calls, and in order. */
#include "lib/network/network.h"
#include "test/support/csv_files.h"

#include <stdlib.h>
#include <string.h>

static bool is_within(karri_time value, karri_time most)
{
    return value >= 0 && value <= most;
}

static bool loads_are_sound(const uint32_t *amounts)
{
    bool sound = true;
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        sound &= amounts[kind] <= KARRI_MAX_CAPACITY;
    return sound;
}

static bool is_on_road(const csv_files *files, karri_node node)
{
    return network_check_on_road(files->network, node, "place", NULL) == KARRI_OK;
}

static bool vehicles_are_sound(const csv_files *files)
{
    karri_vehicle van = {.size = sizeof van};
    bool sound = true;
    for (size_t k = 0; !karri_scenario_get_vehicle(files->scenario, k, &van, NULL, NULL); k++)
        sound &= is_within(van.start, van.end) && van.end <= KARRI_MAX_TIME && van.capacity >= 1 &&
                 van.capacity <= KARRI_MAX_CAPACITY && loads_are_sound(van.capacities) &&
                 is_on_road(files, van.node);
    return sound;
}

static bool terms_are_sound(const karri_request *trip)
{
    karri_time horizon = trip->time + KARRI_MAX_LEAD;
    return is_within(trip->earliest, horizon) && is_within(trip->arrive_by, horizon) &&
           is_within(trip->radius, KARRI_MAX_RADIUS) &&
           is_within(trip->stop_time, KARRI_MAX_RADIUS) &&
           is_within(trip->max_wait, KARRI_MAX_DURATION) &&
           is_within(trip->max_trip, KARRI_MAX_DURATION) &&
           is_within(trip->max_ride, KARRI_MAX_DURATION) && loads_are_sound(trip->loads);
}

static bool snap_is_sound(const csv_files *files, const karri_request *trip)
{
    enum { DEFAULT_MAX_SNAP = 500 };
    karri_snap snap = {.size = sizeof snap};
    bool has_ends = trip->origin != KARRI_NO_NODE && trip->destination != KARRI_NO_NODE;
    return karri_scenario_get_snap(files->scenario, trip->id, &snap, NULL) == KARRI_OK &&
           snap.origin_meters <= DEFAULT_MAX_SNAP && snap.destination_meters <= DEFAULT_MAX_SNAP &&
           !(has_ends && (snap.flags & KARRI_SNAP_BLANK));
}

static bool requests_are_sound(const csv_files *files)
{
    karri_request trip = {.size = sizeof trip};
    karri_time clock = 0;
    bool sound = true;
    for (size_t k = 0; !karri_scenario_get_request(files->scenario, k, &trip, NULL, NULL); k++) {
        sound &= trip.time >= clock && trip.time <= KARRI_MAX_TIME && trip.riders >= 1 &&
                 trip.riders <= KARRI_MAX_CAPACITY && terms_are_sound(&trip) &&
                 snap_is_sound(files, &trip);
        clock = trip.time;
    }
    return sound;
}

static bool breaks_are_sound(const csv_files *files)
{
    karri_break rest = {.size = sizeof rest};
    karri_time opening = 0;
    bool sound = true;
    for (size_t k = 0; !karri_scenario_get_break(files->scenario, k, &rest, NULL); k++) {
        sound &= rest.earliest >= opening && rest.earliest <= rest.latest &&
                 rest.latest <= KARRI_MAX_TIME && is_within(rest.duration, KARRI_MAX_DURATION) &&
                 is_on_road(files, rest.node);
        opening = rest.earliest;
    }
    return sound;
}

/* Takes what follows a third form feed as the other names, and gives the length of the rest. */
static size_t take_renaming(const uint8_t *bytes, size_t length, char *renaming, size_t size)
{
    renaming[0] = '\0';
    for (size_t k = 0, feeds = 0; k < length; k++) {
        if (bytes[k] == '\f' && ++feeds == 4) {
            size_t taken = length - k - 1 < size ? length - k - 1 : size - 1;
            memcpy(renaming, bytes + k + 1, taken);
            renaming[taken] = '\0';
            return k;
        }
    }
    return length;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    static char renaming[256];
    csv_files *files = csv_files_shared();
    files->options.columns = renaming;
    length = take_renaming(bytes, length, renaming, sizeof renaming);
    if (csv_files_try_parts(files, VEHICLES_CSV, TRAFFIC_CSV, bytes, length) &&
        !(vehicles_are_sound(files) && requests_are_sound(files) && breaks_are_sound(files)))
        abort();
    return 0;
}

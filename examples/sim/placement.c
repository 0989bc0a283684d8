/* Places vehicles where the demand is. It looks at the whole file of requests, so that --first
 * gives the start of the same day. */
#include "placement.h"

#include "fail.h"
#include "values.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Placed vehicles work this long past the last request, so that the end of a shift binds no one. */
#define OVERTIME KARRI_MAX_DURATION

/* The room that a list such as wheelchair=1,pram=2 gives a kind of load, or -1 if it names none. */
static int64_t room_for(const char *list, const char *kind)
{
    char *copy = format_text("%s", list ? list : "");
    int64_t room = -1;
    for (char *item = copy, *next = NULL; item && *item; item = next) {
        next = strchr(item, ',');
        if (next)
            *next++ = '\0';
        char *number = strchr(item, '=');
        if (!number || number == item)
            fail_usage("--room: '%s' is not KIND=N", item);
        *number++ = '\0';
        int64_t amount = read_number((flag){"room", number}, 0, 0, KARRI_MAX_CAPACITY);
        if (strcasecmp(item + strspn(item, " "), kind) == 0)
            room = amount;
    }
    free(copy);
    return room;
}

static bool is_ever_brought(const inputs *given, size_t kind)
{
    for (size_t i = 0; i < karri_scenario_request_count(given->scenario); i++)
        if (request_at(given, i).loads[kind] > 0)
            return true;
    return false;
}

static karri_time end_of_shifts(const inputs *given)
{
    karri_time last = 0;
    for (size_t i = 0; i < karri_scenario_request_count(given->scenario); i++) {
        karri_request request = request_at(given, i);
        karri_time times[] = {request.time,
                              request.flags & KARRI_REQUEST_EARLIEST ? request.earliest : 0,
                              request.flags & KARRI_REQUEST_ARRIVE_BY ? request.arrive_by : 0};
        for (size_t k = 0; k < COUNT_OF(times); k++)
            last = times[k] > last ? times[k] : last;
    }
    return last < KARRI_MAX_TIME - OVERTIME ? last + OVERTIME : KARRI_MAX_TIME;
}

/* All that the placed vehicles have in common. */
static karri_vehicle make_model(const inputs *given, const settings *chosen)
{
    karri_vehicle model = {
        .size = sizeof model, .end = end_of_shifts(given), .capacity = chosen->capacity};
    room_for(chosen->room, ""); /* a bad list is refused even if no request has a load */
    for (size_t kind = 0; kind < load_kinds(given); kind++) {
        const char *name = load_name(given, kind);
        int64_t room = room_for(chosen->room, name);
        if (room < 0 && is_ever_brought(given, kind))
            fail("%s: has load_%s, for which --fleet has no room; add --room %s=N",
                 chosen->requests, name, name);
        model.capacities[kind] = room < 0 ? 0 : (uint32_t)room;
    }
    return model;
}

/* The origins of the requests, or all nodes if there is no demand. For free(). */
static karri_node *list_places(const inputs *given, size_t *count)
{
    size_t requests = karri_scenario_request_count(given->scenario);
    size_t nodes = karri_network_node_count(given->network);
    karri_node *places = allocate(requests > nodes ? requests : nodes, sizeof *places);
    *count = 0;
    for (size_t i = 0; i < requests; i++) {
        karri_request request = request_at(given, i);
        if (!is_off_network(&request))
            places[(*count)++] = request.origin;
    }
    if (*count == 0)
        for (; *count < nodes; ++*count)
            places[*count] = (karri_node)*count;
    return places;
}

static karri_node nearest_main_road(const inputs *given, karri_node node)
{
    karri_place place = place_at(given, node);
    if (karri_network_nearest(given->network, place.latitude, place.longitude, KARRI_NEAREST_ROAD,
                              &node, NULL, &last_error) != KARRI_OK)
        fail("--fleet: cannot place a vehicle: the network has no roads");
    return node;
}

/* The middle of the index-th of `parts` equal parts of a list. */
static size_t evenly_spaced(size_t index, size_t parts, size_t length)
{
    return (size_t)((2 * (uint64_t)index + 1) * length / (2 * (uint64_t)parts));
}

void place_vehicles(inputs *given, const settings *chosen, size_t count)
{
    karri_vehicle vehicle = make_model(given, chosen);
    size_t place_count = 0;
    karri_node *places = list_places(given, &place_count);
    forget_vehicles(given);
    given->vehicles = allocate(count, sizeof *given->vehicles);
    given->vehicle_count = count;
    for (size_t i = 0; i < count; i++) {
        if (place_count == 0)
            fail("--fleet: cannot place a vehicle: the network has no nodes");
        vehicle.id = i;
        vehicle.node = nearest_main_road(given, places[evenly_spaced(i, count, place_count)]);
        given->vehicles[i] = (named_vehicle){vehicle, format_text("v%zu", i + 1)};
    }
    free(places);
}

/* The network, the vehicles and the requests. */
#include "inputs.h"

#include "fail.h"
#include "system.h"

#include <stdlib.h>

/* Placed vehicles work this long past the last request, so that the end of a shift binds no one. */
#define OVERTIME KARRI_MAX_DURATION

karri_request request_at(const inputs *given, size_t index)
{
    karri_request request = {.size = sizeof request};
    check(karri_scenario_get_request(given->scenario, index, &request, NULL, &last_error));
    return request;
}

const char *request_name(const inputs *given, size_t index)
{
    karri_request request = {.size = sizeof request};
    const char *name = NULL;
    check(karri_scenario_get_request(given->scenario, index, &request, &name, &last_error));
    return name;
}

karri_place place_at(const inputs *given, karri_node node)
{
    karri_place place = {.size = sizeof place};
    check(karri_network_get_node(given->network, node, &place, &last_error));
    return place;
}

karri_snap snap_at(const inputs *given, size_t request)
{
    karri_snap snap = {.size = sizeof snap};
    check(karri_scenario_get_snap(given->scenario, request, &snap, &last_error));
    return snap;
}

size_t load_kinds(const inputs *given)
{
    size_t kinds = 0;
    while (kinds < KARRI_LOAD_KINDS && load_name(given, kinds))
        kinds++;
    return kinds;
}

const char *load_name(const inputs *given, size_t kind)
{
    return karri_scenario_load_name(given->scenario, kind);
}

bool is_off_network(const karri_request *request)
{
    return request->origin == KARRI_NO_NODE || request->destination == KARRI_NO_NODE;
}

static void list_vehicles(inputs *given)
{
    for (size_t i = 0; i < given->vehicle_count; i++) {
        karri_vehicle vehicle = {.size = sizeof vehicle};
        const char *name = NULL;
        check(karri_scenario_get_vehicle(given->scenario, i, &vehicle, &name, &last_error));
        given->vehicles[i] = (named_vehicle){vehicle, format_text("%s", name)};
    }
}

static void list_breaks(inputs *given)
{
    given->break_count = karri_scenario_break_count(given->scenario);
    given->breaks = allocate(given->break_count, sizeof *given->breaks);
    for (size_t i = 0; i < given->break_count; i++) {
        given->breaks[i].size = sizeof *given->breaks;
        check(karri_scenario_get_break(given->scenario, i, &given->breaks[i], &last_error));
    }
}

static karri_node nearest_road(const inputs *given, karri_node node)
{
    karri_place place = place_at(given, node);
    karri_node road = KARRI_NO_NODE;
    if (karri_network_nearest(given->network, place.latitude, place.longitude, KARRI_NEAREST_ROAD,
                              &road, NULL, &last_error) != KARRI_OK)
        fail("--fleet: cannot place a vehicle: %s", last_error.message);
    return road;
}

/* The middle of the index-th of `parts` equal parts of a list. */
static size_t evenly_spaced(size_t index, size_t parts, size_t length)
{
    return (size_t)((2 * (uint64_t)index + 1) * length / (2 * (uint64_t)parts));
}

/* Puts the vehicles at the origins of evenly spaced requests, or at evenly spaced nodes if there
 * is no demand. It takes the whole file, so that --first gives the start of the same day. */
static void place_vehicles(inputs *given, uint32_t capacity)
{
    size_t request_count = karri_scenario_request_count(given->scenario), origin_count = 0;
    karri_node *origins = allocate(request_count, sizeof *origins);
    karri_time end = OVERTIME;
    for (size_t i = 0; i < request_count; i++) {
        karri_request request = request_at(given, i);
        if (!is_off_network(&request))
            origins[origin_count++] = request.origin;
        end = request.time < KARRI_MAX_TIME - OVERTIME ? request.time + OVERTIME : KARRI_MAX_TIME;
    }
    size_t places = origin_count ? origin_count : karri_network_node_count(given->network);
    for (size_t i = 0; i < given->vehicle_count; i++) {
        if (places == 0)
            fail("--fleet: cannot place a vehicle: the network has no nodes");
        size_t pick = evenly_spaced(i, given->vehicle_count, places);
        karri_node depot = nearest_road(given, origin_count ? origins[pick] : (karri_node)pick);
        karri_vehicle vehicle = {
            .size = sizeof vehicle, .node = depot, .id = i, .end = end, .capacity = capacity};
        given->vehicles[i] = (named_vehicle){vehicle, format_text("v%zu", i + 1)};
    }
    free(origins);
}

inputs inputs_read(const settings *chosen)
{
    inputs given = {0};
    karri_scenario_options options = {.size = sizeof options,
                                      .max_snap = (double)chosen->max_snap / 10,
                                      .breaks_path = chosen->breaks,
                                      .columns = chosen->columns};
    check(karri_network_read(&given.network, chosen->network, NULL, &last_error));
    check(karri_scenario_read(&given.scenario, given.network, chosen->vehicles, chosen->requests,
                              &options, &last_error));
    given.request_count = karri_scenario_request_count(given.scenario);
    if ((uint64_t)chosen->first < given.request_count)
        given.request_count = (size_t)chosen->first;

    given.vehicle_count =
        chosen->vehicles ? karri_scenario_vehicle_count(given.scenario) : chosen->fleet;
    given.vehicles = allocate(given.vehicle_count, sizeof *given.vehicles);
    if (chosen->vehicles)
        list_vehicles(&given);
    else
        place_vehicles(&given, chosen->capacity);
    list_breaks(&given);
    return given;
}

void inputs_free(inputs *given)
{
    for (size_t i = 0; i < given->vehicle_count; i++)
        free(given->vehicles[i].name);
    free(given->vehicles);
    free(given->breaks);
    karri_scenario_free(given->scenario);
    karri_network_free(given->network);
}

void refuse_input(const settings *chosen, const char *path, const char *flag_name)
{
    char *nodes = format_text("%s/nodes.csv", chosen->network);
    char *edges = format_text("%s/edges.csv", chosen->network);
    const char *files[] = {nodes, edges, chosen->vehicles, chosen->requests, chosen->breaks};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] && same_file(path, files[i]))
            fail("%s: would overwrite the input %s; choose another %s", path, files[i], flag_name);
    free(nodes);
    free(edges);
}

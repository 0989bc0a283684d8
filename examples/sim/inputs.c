/* Reads the network, the vehicles with their breaks, and the requests. */
#include "inputs.h"

#include "fail.h"
#include "files.h"
#include "hubs.h"
#include "placement.h"
#include "system.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t\r\n"

enum { MAX_CREDIT = 4096 };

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

bool can_be_dispatched(const inputs *given, const karri_request *request)
{
    return request->origin != KARRI_NO_NODE && request->destination != KARRI_NO_NODE &&
           !given->outside[request->id];
}

static position position_of(const inputs *given, position asked, karri_node node)
{
    if (!isnan(asked.latitude) || node == KARRI_NO_NODE)
        return asked;
    karri_place place = place_at(given, node);
    return (position){place.latitude, place.longitude};
}

position origin_of(const inputs *given, size_t request)
{
    karri_snap snap = snap_at(given, request);
    return position_of(given, (position){snap.origin_latitude, snap.origin_longitude},
                       request_at(given, request).origin);
}

position destination_of(const inputs *given, size_t request)
{
    karri_snap snap = snap_at(given, request);
    return position_of(given, (position){snap.destination_latitude, snap.destination_longitude},
                       request_at(given, request).destination);
}

static void check_area(const inputs *given, const char *folder)
{
    for (karri_node node = 0; node < karri_network_node_count(given->network); node++)
        if (area_holds(given->area, given->places[node].latitude, given->places[node].longitude))
            return;
    fail("%s/area.geojson: holds no node of the network; GeoJSON has the longitude first", folder);
}

static void mark_outside(inputs *given)
{
    size_t requests = karri_scenario_request_count(given->scenario);
    given->outside = allocate(requests, sizeof *given->outside);
    for (size_t i = 0; given->area && i < requests; i++) {
        position from = origin_of(given, i), to = destination_of(given, i);
        given->outside[i] = !area_holds(given->area, from.latitude, from.longitude) ||
                            !area_holds(given->area, to.latitude, to.longitude);
    }
}

static const char *unread_column(const inputs *given, uint32_t file, size_t index)
{
    return file <= KARRI_FILE_EDGES ? karri_network_unread_column(given->network, file, index)
                                    : karri_scenario_unread_column(given->scenario, file, index);
}

/* One of them may be a column of ours by another name. */
static void list_unread_columns(const inputs *given, uint32_t file, const char *name)
{
    char list[1024] = "";
    for (size_t i = 0; unread_column(given, file, i); i++) {
        size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%s", i ? ", " : "",
                 unread_column(given, file, i));
    }
    if (*list)
        notice("%s: columns not read: %s", name, list);
}

static void list_nodes(inputs *given)
{
    given->places = allocate(karri_network_node_count(given->network), sizeof *given->places);
    for (karri_node node = 0; node < karri_network_node_count(given->network); node++)
        given->places[node] = node_at(given->network, node);
}

static void list_vehicles(inputs *given)
{
    given->vehicle_count = karri_scenario_vehicle_count(given->scenario);
    given->vehicles = allocate(given->vehicle_count, sizeof *given->vehicles);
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

static void list_speeds(inputs *given)
{
    check(karri_scenario_get_speeds(given->scenario, &given->period, NULL, 0, &given->speed_count,
                                    &last_error));
    given->speeds = allocate(given->speed_count + 1, sizeof *given->speeds);
    given->speeds->size = sizeof *given->speeds;
    check(karri_scenario_get_speeds(given->scenario, &given->period, given->speeds,
                                    given->speed_count, &given->speed_count, &last_error));
}

/* Moves each depot and break from which no road leads to the main roads onto them. */
static void move_out_of_dead_ends(inputs *given)
{
    size_t moved = 0;
    for (size_t i = 0; i < given->vehicle_count + given->break_count; i++) {
        karri_node *node = i < given->vehicle_count ? &given->vehicles[i].vehicle.node
                                                    : &given->breaks[i - given->vehicle_count].node;
        moved += given->roads[*node].refuge != *node;
        *node = given->roads[*node].refuge;
    }
    if (moved > 0)
        notice("depots and breaks moved out of dead ends, onto the main roads: %zu", moved);
}

/* The text of the network's credit.txt as one line, or NULL if it has none. */
static char *read_credit(const char *network)
{
    char *text = read_text_in(network, "credit.txt"), *end = text;
    if (!text)
        return NULL;
    if (strlen(text) > MAX_CREDIT)
        fail("%s/credit.txt: must be a line of UTF-8 text, of at most %d bytes", network,
             MAX_CREDIT);
    for (const char *at = text + strspn(text, BLANKS); *at; at += strspn(at, BLANKS)) {
        if (end > text)
            *end++ = ' ';
        while (*at && !strchr(BLANKS, *at))
            *end++ = *at++;
    }
    *end = '\0';
    return text;
}

static void read_scenario(inputs *given, const settings *chosen)
{
    karri_scenario_options options = {.size = sizeof options,
                                      .max_snap = (double)chosen->max_snap / 10,
                                      .breaks_path = chosen->breaks,
                                      .traffic_path = chosen->traffic,
                                      .edge_times_path = chosen->edge_times,
                                      .columns = chosen->columns,
                                      .flags = KARRI_SCENARIO_KEEP_UNREAD,
                                      .radius = chosen->options.radius,
                                      .walk_speed = given->access.speed};
    if (chosen->options.radius == 0) /* no one could walk on from a footpath */
        options.flags |= KARRI_SCENARIO_SNAP_TO_STOPS;
    check(karri_scenario_read(&given->scenario, given->network, chosen->vehicles, chosen->requests,
                              &options, &last_error));
    given->request_count = karri_scenario_request_count(given->scenario);
    if ((uint64_t)chosen->first < given->request_count)
        given->request_count = (size_t)chosen->first;
    list_unread_columns(given, KARRI_FILE_VEHICLES, chosen->vehicles);
    list_unread_columns(given, KARRI_FILE_REQUESTS, chosen->requests);
    list_unread_columns(given, KARRI_FILE_BREAKS, chosen->breaks);
    list_unread_columns(given, KARRI_FILE_TRAFFIC, chosen->traffic);
    list_unread_columns(given, KARRI_FILE_EDGE_TIMES, chosen->edge_times);
    mark_outside(given);
}

inputs inputs_read(const settings *chosen)
{
    inputs given = {.breaks_path = chosen->breaks};
    check(karri_network_read(&given.network, chosen->network, NULL, &last_error));
    list_unread_columns(&given, KARRI_FILE_NODES, "nodes.csv");
    list_unread_columns(&given, KARRI_FILE_EDGES, "edges.csv");
    given.area = area_read(chosen->network);
    given.access = choose_access(chosen);
    given.roads = survey_roads(given.network);
    if (chosen->timetable) /* before any stop is closed: a hub in a dead end just gets no rides */
        check(
            karri_timetable_read(&given.timetable, given.network, chosen->timetable, &last_error));
    given.network =
        adapt_network(given.network, chosen->all_roads ? NULL : given.roads, given.access.stretch);
    list_nodes(&given);
    if (given.area)
        check_area(&given, chosen->network);
    if (!chosen->credit)
        given.credit = read_credit(chosen->network);
    if (chosen->hubs > 0)
        given.timetable = place_hubs(&given, chosen->hubs);
    read_scenario(&given, chosen);
    list_vehicles(&given);
    list_breaks(&given);
    list_speeds(&given);
    if (!chosen->vehicles)
        place_vehicles(&given, chosen, chosen->fleet);
    if (!chosen->all_roads)
        move_out_of_dead_ends(&given);
    return given;
}

void forget_vehicles(inputs *given)
{
    for (size_t i = 0; i < given->vehicle_count; i++)
        free(given->vehicles[i].name);
    free(given->vehicles);
    given->vehicles = NULL;
    given->vehicle_count = 0;
}

void inputs_free(inputs *given)
{
    forget_vehicles(given);
    free(given->breaks);
    free(given->speeds);
    free(given->credit);
    free(given->places);
    free(given->roads);
    free(given->outside);
    area_free(given->area);
    karri_timetable_free(given->timetable);
    karri_scenario_free(given->scenario);
    karri_network_free(given->network);
}

static char *input_at(const char *path, const char *folder, const char *name)
{
    char *file = folder ? path_in(folder, name) : format_text("%s", name);
    if (same_file(path, file))
        return file;
    free(file);
    return NULL;
}

char *find_input(const settings *chosen, const char *path)
{
    const char *files[][2] = {{chosen->network, "nodes.csv"},
                              {chosen->network, "edges.csv"},
                              {NULL, chosen->vehicles},
                              {NULL, chosen->requests},
                              {NULL, chosen->breaks},
                              {NULL, chosen->traffic},
                              {NULL, chosen->edge_times},
                              {chosen->timetable, chosen->timetable ? "stations.csv" : NULL},
                              {chosen->timetable, chosen->timetable ? "stop_times.csv" : NULL}};
    char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(files) && !found; i++)
        found = files[i][1] ? input_at(path, files[i][0], files[i][1]) : NULL;
    return found;
}

/* Places vehicles where the demand is. It looks at the whole file of requests, so that --first
 * gives the start of the same day. */
#include "placement.h"

#include "fail.h"
#include "shifts.h"
#include "values.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { USUAL_SEATS = 4, MOST_SEATS_IN_A_VAN = 8 };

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

/* Without --capacity the largest party must fit, but one group must not turn all vans into buses.
 */
static uint32_t seats_for(const inputs *given, const settings *chosen)
{
    uint32_t seats = USUAL_SEATS;
    for (size_t i = 0; !chosen->capacity && i < karri_scenario_request_count(given->scenario);
         i++) {
        uint32_t riders = request_at(given, i).riders;
        if (riders > MOST_SEATS_IN_A_VAN)
            fail("%s: request '%s' is a party of %u, which fits no van; give the seats with "
                 "--capacity",
                 chosen->requests, request_name(given, i), (unsigned)riders);
        seats = riders > seats ? riders : seats;
    }
    return chosen->capacity ? chosen->capacity : seats;
}

/* All that the placed vehicles have in common. */
static karri_vehicle make_model(const inputs *given, const settings *chosen)
{
    karri_vehicle model = {.size = sizeof model, .capacity = seats_for(given, chosen)};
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
        if (can_be_dispatched(given, &request))
            places[(*count)++] = request.origin;
    }
    if (*count == 0)
        for (; *count < nodes; ++*count)
            places[*count] = (karri_node)*count;
    return places;
}

static karri_node nearest_main_road(const inputs *given, karri_place place, double *meters)
{
    karri_node node = KARRI_NO_NODE;
    if (karri_network_nearest(given->network, place.latitude, place.longitude, KARRI_NEAREST_ROAD,
                              &node, meters, &last_error) != KARRI_OK)
        fail("--fleet: cannot place a vehicle: the network has no roads");
    return node;
}

/* --depot is a node's id, or else LAT,LON. Vehicles must be able both to leave it and to return. */
static karri_node find_depot(const inputs *given, const settings *chosen)
{
    karri_node node = KARRI_NO_NODE;
    karri_place place = {0};
    if (karri_network_find_node(given->network, chosen->depot, &node, &last_error) == KARRI_OK) {
        place = place_at(given, node);
        if (given->roads[node].is_main && place.flags & KARRI_NODE_ON_ROAD)
            return node;
    } else {
        char *comma = NULL, *end = NULL;
        place.latitude = strtod(chosen->depot, &comma);
        place.longitude = strtod(comma + (*comma == ','), &end);
        if (*comma != ',' || comma == chosen->depot || end == comma + 1 || *end ||
            !(fabs(place.latitude) <= 90 && fabs(place.longitude) <= 180))
            fail("--depot: '%s' is neither a node nor LAT,LON", chosen->depot);
    }
    double meters = 0;
    node = nearest_main_road(given, place, &meters);
    if (10 * meters > (double)chosen->max_snap)
        fail("--depot: '%s' lies %.0f m from the main roads, which is over --max-snap; the "
             "latitude comes first",
             chosen->depot, meters);
    return node;
}

/* A place in the index-th of `parts` equal parts of a list. Seed 1 takes the middle of each part,
 * and each further seed moves on within it, by a stride of the part's own. */
static size_t place_in_part(size_t index, size_t parts, size_t length, uint64_t seed)
{
    uint64_t stride = (index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    stride = (stride ^ stride >> 31) * UINT64_C(0xbf58476d1ce4e5b9);
    uint64_t fraction = ((UINT64_C(1) << 63) + (seed - 1) * stride) >> 32;
    return (size_t)((index * (uint64_t)length + (fraction * length >> 32)) / parts);
}

static void add_returns_to_depot(inputs *given)
{
    given->break_count = given->vehicle_count;
    free(given->breaks);
    given->breaks = allocate(given->break_count, sizeof *given->breaks);
    for (size_t i = 0; i < given->vehicle_count; i++) {
        const karri_vehicle *vehicle = &given->vehicles[i].vehicle;
        given->breaks[i] = (karri_break){.size = sizeof *given->breaks,
                                         .node = vehicle->node,
                                         .id = i,
                                         .vehicle = i,
                                         .earliest = vehicle->end,
                                         .latest = vehicle->end};
    }
}

void place_vehicles(inputs *given, const settings *chosen, size_t count)
{
    karri_vehicle vehicle = make_model(given, chosen);
    size_t place_count = 0, shift_count = 0;
    karri_node *places = list_places(given, &place_count);
    shift *shifts = list_shifts(chosen->shifts, given, &shift_count);
    if (count > 0 && place_count == 0)
        fail("--fleet: cannot place a vehicle: the network has no nodes");
    if (chosen->depot)
        vehicle.node = find_depot(given, chosen);
    forget_vehicles(given);
    given->vehicles = allocate(count, sizeof *given->vehicles);
    given->vehicle_count = count;
    for (size_t i = 0; i < count; i++) {
        karri_node origin = places[place_in_part(i, count, place_count, chosen->seed)];
        if (!chosen->depot)
            vehicle.node = nearest_main_road(given, place_at(given, origin), NULL);
        vehicle.id = i;
        vehicle.start = shifts[i % shift_count].start;
        vehicle.end = shifts[i % shift_count].end;
        given->vehicles[i] = (named_vehicle){vehicle, format_text("v%zu", i + 1)};
    }
    if (chosen->depot)
        add_returns_to_depot(given);
    free(shifts);
    free(places);
}

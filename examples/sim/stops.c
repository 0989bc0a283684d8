/* The stops, with the riders who board and alight at each. */
#include "stops.h"

#include "fail.h"

static bool has_fixed_stops(const inputs *given)
{
    size_t on_road = 0, stops = 0;
    for (karri_node node = 0; node < karri_network_node_count(given->network); node++) {
        uint32_t flags = place_at(given, node).flags;
        on_road += (flags & KARRI_NODE_ON_ROAD) != 0;
        stops += (flags & KARRI_NODE_MEETING_POINT) != 0;
    }
    return 2 * stops < on_road;
}

stop_list list_stops(const study *day)
{
    size_t nodes = karri_network_node_count(day->given->network);
    stop_list list = {allocate(nodes, sizeof *list.stops), 0, has_fixed_stops(day->given)};
    for (size_t i = 0; i < day->given->request_count; i++) {
        uint32_t riders = request_at(day->given, i).riders;
        for (const ride *taken = first_ride(day->past, i); taken;
             taken = next_ride(day->past, i, taken)) {
            list.stops[taken->pickup].boardings += riders;
            list.stops[taken->dropoff].alightings += riders;
        }
    }
    for (karri_node node = 0; node < nodes; node++) {
        stop_use use = {node, list.stops[node].boardings, list.stops[node].alightings};
        if (use.boardings || use.alightings ||
            (list.is_fixed && place_at(day->given, node).flags & KARRI_NODE_MEETING_POINT))
            list.stops[list.count++] = use;
    }
    return list;
}

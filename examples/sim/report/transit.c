/* Public transport on the report's map: the lines, and the riders who change at each hub. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

enum { MAX_LINKS = 20000, MAX_HUBS = 2000 };

/* A link joins two stations that follow each other on some trip, in either direction. */
typedef struct link_list {
    uint64_t *keys; /* ascending */
    uint32_t *riders;
    size_t count;
} link_list;

static uint64_t link_key(uint32_t one, uint32_t other)
{
    return one < other ? (uint64_t)one * KARRI_MAX_STATIONS + other
                       : (uint64_t)other * KARRI_MAX_STATIONS + one;
}

static link_list list_links(const inputs *given)
{
    link_list links = {.keys = allocate(0, sizeof *links.keys)};
    size_t found = 0, capacity = 0;
    /* Most trips repeat the one before, so this keeps most repeats out of the sort. */
    uint32_t *latest_next =
        allocate(karri_timetable_station_count(given->timetable), sizeof(uint32_t));
    karri_call before = {.trip = UINT32_MAX};
    for (size_t i = 0; i < karri_timetable_call_count(given->timetable); i++) {
        karri_call call = call_at(given, i);
        if (call.trip == before.trip && latest_next[before.station] != call.station + 1) {
            latest_next[before.station] = call.station + 1;
            links.keys = with_room(links.keys, found, &capacity, sizeof *links.keys);
            links.keys[found++] = link_key(before.station, call.station);
        }
        before = call;
    }
    free(latest_next);
    sort_keys(links.keys, found);
    for (size_t i = 0; i < found; i++)
        if (i == 0 || links.keys[i] != links.keys[links.count - 1])
            links.keys[links.count++] = links.keys[i];
    links.riders = allocate(links.count, sizeof *links.riders);
    return links;
}

static int by_key(const void *one, const void *other)
{
    uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

static void add_stretch(link_list *links, const inputs *given, const karri_part *part,
                        uint32_t riders)
{
    for (size_t call = part->from_call; call < part->to_call; call++) {
        uint64_t key = link_key(call_at(given, call).station, call_at(given, call + 1).station);
        const uint64_t *found = bsearch(&key, links->keys, links->count, sizeof key, by_key);
        links->riders[found - links->keys] += riders;
    }
}

/* Each as x and y of both ends, and its riders. Gives how many are written so far. */
static size_t put_some_links(FILE *file, const inputs *given, const projection *map,
                             const link_list *links, bool used, size_t written)
{
    for (size_t i = 0; i < links->count && written < MAX_LINKS; i++) {
        spot from = project(
            map, given, station_at(given, (uint32_t)(links->keys[i] / KARRI_MAX_STATIONS)).node);
        spot to = project(map, given,
                          station_at(given, (uint32_t)(links->keys[i] % KARRI_MAX_STATIONS)).node);
        if ((links->riders[i] > 0) == used && (lies_in(WHOLE_MAP, from) || lies_in(WHOLE_MAP, to)))
            fprintf(file, "%s[%.0f,%.0f,%.0f,%.0f,%u]", written++ ? "," : "", from.x, from.y, to.x,
                    to.y, (unsigned)links->riders[i]);
    }
    return written;
}

/* Those with riders come first, in case there is no room for all. */
static void put_links(FILE *file, const study *day, const projection *map)
{
    link_list links = list_links(day->given);
    for (size_t i = 0; i < day->given->request_count; i++) {
        part_list list = journey_parts(&day->record->journeys, i);
        for (size_t k = 0; k < list.count; k++)
            if (list.parts[k].kind == KARRI_PART_TRIP)
                add_stretch(&links, day->given, &list.parts[k], request_at(day->given, i).riders);
    }
    put(file, "\"links\":[");
    size_t written = put_some_links(file, day->given, map, &links, true, 0);
    written = put_some_links(file, day->given, map, &links, false, written);
    fprintf(file, "],\"isCut\":%d,\n", written == MAX_LINKS);
    free(links.riders);
    free(links.keys);
}

/* The riders whom a vehicle brought to a hub, and those whom one fetched from there. */
typedef struct hub_use {
    uint32_t station, brought, fetched;
} hub_use;

static int busiest_first(const void *one, const void *other)
{
    const hub_use *a = one, *b = other;
    if (a->brought + a->fetched != b->brought + b->fetched)
        return a->brought + a->fetched > b->brought + b->fetched ? -1 : 1;
    return (a->station > b->station) - (a->station < b->station);
}

/* For free(). Hubs share no node, so the riders are counted by node. */
static hub_use *list_hubs(const study *day, size_t *count)
{
    const inputs *given = day->given;
    hub_use *at_node = allocate(karri_network_node_count(given->network), sizeof *at_node);
    for (size_t i = 0; i < given->request_count; i++) {
        const ride *first = ride_of(day->past, i, KARRI_FIRST_RIDE),
                   *last = ride_of(day->past, i, KARRI_LAST_RIDE);
        if (first->is_taken && day->record->decisions[i].outcome == KARRI_OUTCOME_JOURNEY)
            at_node[first->dropoff].brought += request_at(given, i).riders;
        if (last->is_taken)
            at_node[last->pickup].fetched += request_at(given, i).riders;
    }
    hub_use *hubs = allocate(karri_timetable_station_count(given->timetable), sizeof *hubs);
    for (uint32_t i = 0; i < karri_timetable_station_count(given->timetable); i++) {
        karri_station station = station_at(given, i);
        if (station.flags & KARRI_STATION_HUB)
            hubs[(*count)++] =
                (hub_use){i, at_node[station.node].brought, at_node[station.node].fetched};
    }
    free(at_node);
    qsort(hubs, *count, sizeof *hubs, busiest_first);
    return hubs;
}

static void put_hubs(FILE *file, const study *day, const projection *map)
{
    size_t count = 0;
    hub_use *hubs = list_hubs(day, &count);
    put(file, "\"hubs\":[");
    for (size_t i = 0; i < count && i < MAX_HUBS; i++) {
        karri_station station = station_at(day->given, hubs[i].station);
        spot at = project(map, day->given, station.node);
        fprintf(file,
                "%s{\"x\":%.0f,\"y\":%.0f,\"brought\":%u,\"fetched\":%u,\"name\":", i ? "," : "",
                at.x, at.y, (unsigned)hubs[i].brought, (unsigned)hubs[i].fetched);
        put_json_text(file, station.name);
        put(file, "}");
    }
    put(file, "]");
    free(hubs);
}

void put_transit(FILE *file, const study *day, const projection *map)
{
    if (!day->given->timetable)
        return;
    put(file, "\"transit\":{");
    put_links(file, day, map);
    put_hubs(file, day, map);
    put(file, "},\n");
}

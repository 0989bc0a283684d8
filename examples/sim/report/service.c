/* The service area and the stops, for the report's maps. */
#include "report.h"

#include "../fail.h"
#include "../stops.h"
#include "../text.h"

enum { MAX_CORNERS = 20000, MAX_STOPS = 6000 };

/* As one SVG path. A long outline keeps only every so many corners. */
static void put_outline(FILE *file, const service_area *served, const projection *map)
{
    put(file, "\"area\":\"");
    for (size_t i = 0, ring = 0; served && i < served->count;
         i += served->count / MAX_CORNERS + 1) {
        bool starts = i == 0;
        for (; ring < i; ring++)
            starts |= !served->corners[ring].turn;
        spot at = project_position(map, served->corners[i].latitude, served->corners[i].longitude);
        fprintf(file, "%s%.0f %.0f", i == 0 ? "M" : starts ? "ZM" : "L", at.x, at.y);
    }
    put(file, served ? "Z\",\n" : "\",\n");
}

static int busiest_first(const void *one, const void *other)
{
    const stop_use *a = one, *b = other;
    if (a->boardings != b->boardings)
        return a->boardings > b->boardings ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

static void put_stops(FILE *file, const study *day, const projection *map)
{
    stop_list list = list_stops(day);
    qsort(list.stops, list.count, sizeof *list.stops, busiest_first);
    size_t used = 0;
    for (size_t i = 0; i < list.count; i++)
        used += list.stops[i].boardings || list.stops[i].alightings;
    fprintf(file, "\"stops\":{\"fixed\":%d,\"count\":%zu,\"used\":%zu,\"shown\":[", list.is_fixed,
            list.count, used);
    for (size_t i = 0; i < list.count && i < MAX_STOPS; i++) {
        spot at = project(map, day->given, list.stops[i].node);
        fprintf(file, "%s[%.0f,%.0f,%u]", i ? "," : "", at.x, at.y,
                (unsigned)list.stops[i].boardings);
    }
    put(file, "]},\n");
    free(list.stops);
}

void put_service(FILE *file, const study *day, const projection *map)
{
    put_outline(file, day->given->area, map);
    put_stops(file, day, map);
}

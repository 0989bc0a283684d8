/* routes.geojson, as in RFC 7946: a line for each leg that a vehicle drove. */
#include "progress.h"
#include "study.h"
#include "text.h"

#include <math.h>

static karri_place point_at(const inputs *given, const path_finder *path, size_t index)
{
    return place_at(given, path->points[index].node);
}

static bool crosses_antimeridian(karri_place from, karri_place to)
{
    return fabs(to.longitude - from.longitude) > 180;
}

/* Ends the line at longitude 180, and starts the next on the other side: RFC 7946, 3.1.9. */
static void put_cut(FILE *file, karri_place from, karri_place to)
{
    double edge = copysign(180, from.longitude);
    double before = fabs(edge - from.longitude), after = fabs(to.longitude + edge);
    double latitude = from.latitude + (to.latitude - from.latitude) * ratio(before, before + after);
    fprintf(file, ",[%.6f,%.6f]],[[%.6f,%.6f]", edge, latitude, -edge, latitude);
}

static void put_line(FILE *file, const inputs *given, const path_finder *path)
{
    bool is_cut = false;
    for (size_t i = 1; i < path->count && !is_cut; i++)
        is_cut = crosses_antimeridian(point_at(given, path, i - 1), point_at(given, path, i));
    put(file, is_cut ? "{\"type\":\"MultiLineString\",\"coordinates\":[["
                     : "{\"type\":\"LineString\",\"coordinates\":[");
    karri_place last = point_at(given, path, 0);
    for (size_t i = 0; i < path->count; i++) {
        karri_place place = point_at(given, path, i);
        if (crosses_antimeridian(last, place))
            put_cut(file, last, place);
        fprintf(file, "%s[%.6f,%.6f]", i ? "," : "", place.longitude, place.latitude);
        last = place;
    }
    put(file, is_cut ? "]]}" : "]}");
}

static void put_feature(FILE *file, const study *day, const leg *driven)
{
    karri_waypoint end = find_path(day->finder, KARRI_DRIVE, driven->from, driven->to);
    put(file, "{\"type\":\"Feature\",\"properties\":{\"vehicle\":");
    put_json_text(file, day->given->vehicles[driven->vehicle].name);
    fprintf(file, ",\"departure\":%.1f,\"arrival\":%.1f,\"riders\":%u,\"km\":%.3f",
            in_seconds(driven->departure), in_seconds(driven->arrival), (unsigned)driven->load,
            end.meters / 1000);
    fprintf(file, ",\"purpose\":\"%s\"},\"geometry\":", purpose_name(driven));
    put_line(file, day->given, day->finder);
    put(file, "}");
}

void write_geojson(FILE *file, const study *day)
{
    put(file, "{\"type\":\"FeatureCollection\",\"features\":[");
    const char *separator = "\n";
    for (size_t i = 0; i < day->past->leg_count; i++) {
        const leg *driven = &day->past->legs[i];
        progress_count("Writing the routes", i, day->past->leg_count);
        if (driven->from == driven->to)
            continue; /* a line needs two points */
        put(file, separator);
        put_feature(file, day, driven);
        separator = ",\n";
    }
    put(file, "\n]}\n");
}

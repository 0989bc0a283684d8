/* Lays the city flat, on a square around its demand. */
#include "report.h"

#include "../fail.h"

#include <math.h>
#include <stdlib.h>

#define METERS_PER_DEGREE 111195.0
#define RADIANS_PER_DEGREE 0.017453292519943295
#define LEAST_HALF_VIEW 400.0 /* meters */

/* Degrees east of another longitude, the short way round. */
static double east_of(double longitude, double reference)
{
    double east = longitude - reference;
    return fabs(east) <= 180 ? east : remainder(east, 360);
}

spot project_position(const projection *map, double latitude, double longitude)
{
    double east = east_of(longitude, map->longitude) * map->meters_per_degree_east;
    double south = (map->latitude - latitude) * METERS_PER_DEGREE;
    return (spot){MAP_UNITS / 2.0 + east / map->meters_per_unit,
                  MAP_UNITS / 2.0 + south / map->meters_per_unit};
}

spot project(const projection *map, const inputs *given, karri_node node)
{
    karri_place place = place_at(given, node);
    return project_position(map, place.latitude, place.longitude);
}

position unproject(const projection *map, spot at)
{
    double east = (at.x - MAP_UNITS / 2.0) * map->meters_per_unit;
    double south = (at.y - MAP_UNITS / 2.0) * map->meters_per_unit;
    return (position){map->latitude - south / METERS_PER_DEGREE,
                      map->longitude + east / map->meters_per_degree_east};
}

enum { MAX_SAMPLES = 20000 };

typedef struct samples {
    double latitudes[MAX_SAMPLES], easts[MAX_SAMPLES]; /* of the first one's longitude */
    double longitude;
    size_t count;
} samples;

static void add_sample(samples *places, const inputs *given, karri_node node)
{
    if (node == KARRI_NO_NODE)
        return;
    karri_place place = place_at(given, node);
    if (places->count == 0)
        places->longitude = place.longitude;
    places->latitudes[places->count] = place.latitude;
    places->easts[places->count++] = east_of(place.longitude, places->longitude);
}

/* Takes the ends of the trips, or the nodes if there are none. */
static void take_samples(samples *places, const inputs *given)
{
    size_t requests = given->request_count, nodes = karri_network_node_count(given->network);
    for (size_t i = 0; i < requests; i += requests / (MAX_SAMPLES / 2) + 1) {
        karri_request request = request_at(given, i);
        add_sample(places, given, request.origin);
        add_sample(places, given, request.destination);
    }
    if (places->count == 0)
        for (size_t i = 0; i < nodes; i += nodes / MAX_SAMPLES + 1)
            add_sample(places, given, (karri_node)i);
}

typedef struct range {
    double middle, half;
} range;

/* Leaves out the outermost percent on each side, so that a few far trips do not shrink the city. */
static range usual_range(double *values, size_t count)
{
    double low = percentile(values, count, 1), high = percentile(values, count, 99);
    return (range){(low + high) / 2, (high - low) / 2};
}

projection fit_projection(const inputs *given)
{
    samples *places = allocate(1, sizeof *places);
    take_samples(places, given);
    range north = usual_range(places->latitudes, places->count);
    range east = usual_range(places->easts, places->count);
    projection map = {.latitude = north.middle, .longitude = places->longitude + east.middle};
    map.meters_per_degree_east = METERS_PER_DEGREE * cos(map.latitude * RADIANS_PER_DEGREE);
    free(places);

    /* The view has a margin, and the square has room for any shape of page around the view. */
    double across = fmax(1.22 * east.half * map.meters_per_degree_east, LEAST_HALF_VIEW);
    double down = fmax(1.22 * north.half * METERS_PER_DEGREE, LEAST_HALF_VIEW);
    map.meters_per_unit = 3.2 * fmax(across, down) / MAP_UNITS;
    map.half_view = (spot){across / map.meters_per_unit, down / map.meters_per_unit};
    return map;
}

/* Reads GeoJSON polygons, and finds what lies in them by the winding number. */
#include "area.h"

#include "fail.h"
#include "files.h"
#include "report/json.h"

#include <math.h>

enum { BANDS = 256 };

typedef struct band {
    size_t *sides; /* by their first corner */
    size_t count, capacity;
} band;

static void add_corner(service_area *served, corner added)
{
    served->corners = with_room(served->corners, served->count, &served->capacity, sizeof added);
    served->corners[served->count++] = added;
    served->south = fmin(served->south, added.latitude);
    served->north = fmax(served->north, added.latitude);
}

/* Rings may run either way round, and need not be closed. */
static bool add_ring(service_area *served, const char *ring, bool is_hole)
{
    size_t first = served->count;
    for (const char *at = json_first(ring); at; at = json_next(at)) {
        corner read = {0};
        if (!json_number(json_first(at), &read.longitude) ||
            !json_number(json_next(json_first(at)), &read.latitude) || fabs(read.latitude) > 90 ||
            fabs(read.longitude) > 180)
            return false;
        add_corner(served, read);
    }
    if (served->count < first + 3)
        return false;
    add_corner(served, served->corners[first]);
    corner *start = &served->corners[first], *last = &served->corners[served->count - 1];
    double clockwise = 0;
    for (const corner *at = start; at < last; at++)
        clockwise += (at[1].longitude - at->longitude) * (at[1].latitude + at->latitude);
    for (corner *at = start; at < last; at++)
        at->turn = (clockwise > 0) == is_hole ? 1 : -1;
    return true;
}

static bool add_polygon(service_area *served, const char *rings)
{
    bool sound = true;
    for (const char *ring = json_first(rings); ring; ring = json_next(ring))
        sound &= add_ring(served, ring, ring != json_first(rings));
    return sound;
}

/* Takes a geometry, or a feature. */
static bool add_shape(service_area *served, const char *shape)
{
    if (json_member(shape, "geometry"))
        shape = json_member(shape, "geometry");
    const char *type = json_member(shape, "type"), *coordinates = json_member(shape, "coordinates");
    if (json_is_word(type, "Polygon"))
        return add_polygon(served, coordinates);
    bool sound = json_is_word(type, "MultiPolygon");
    for (const char *rings = json_first(coordinates); rings && sound; rings = json_next(rings))
        sound = add_polygon(served, rings);
    return sound;
}

static size_t band_of(const service_area *served, double latitude)
{
    return (size_t)((latitude - served->south) / (served->north - served->south) * (BANDS - 1));
}

static void sort_into_bands(service_area *served)
{
    served->bands = allocate(BANDS, sizeof *served->bands);
    for (size_t i = 0; i < served->count; i++) {
        const corner *from = &served->corners[i];
        if (!from->turn)
            continue;
        band *last = &served->bands[band_of(served, fmax(from->latitude, from[1].latitude))];
        for (band *at = &served->bands[band_of(served, fmin(from->latitude, from[1].latitude))];
             at <= last; at++) {
            at->sides = with_room(at->sides, at->count, &at->capacity, sizeof *at->sides);
            at->sides[at->count++] = i;
        }
    }
}

service_area *area_read(const char *network)
{
    char *text = read_text_in(network, "area.geojson");
    if (!text)
        return NULL;
    if (!json_end(text) || *json_end(text))
        fail("%s/area.geojson: is cut short, or is not JSON", network);
    service_area *served = allocate(1, sizeof *served);
    *served = (service_area){.south = 90, .north = -90};
    const char *features = json_member(text, "features");
    bool sound = features || add_shape(served, text);
    for (const char *at = json_first(features); at && sound; at = json_next(at))
        sound = add_shape(served, at);
    if (!sound || served->north <= served->south)
        fail("%s/area.geojson: must hold polygons in degrees of longitude and latitude, and "
             "nothing else; karri-import converts other shapes",
             network);
    sort_into_bands(served);
    free(text);
    return served;
}

void area_free(service_area *served)
{
    if (!served)
        return;
    for (size_t i = 0; i < BANDS; i++)
        free(served->bands[i].sides);
    free(served->bands);
    free(served->corners);
    free(served);
}

/* Adds up the sides that cross the latitude east of the place, by the way that they run. */
bool area_holds(const service_area *served, double latitude, double longitude)
{
    if (!(latitude >= served->south && latitude <= served->north))
        return false;
    const band *near = &served->bands[band_of(served, latitude)];
    int winding = 0;
    for (size_t i = 0; i < near->count; i++) {
        const corner *from = &served->corners[near->sides[i]], *to = from + 1;
        if ((from->latitude <= latitude) == (to->latitude <= latitude))
            continue;
        double share = (latitude - from->latitude) / (to->latitude - from->latitude);
        if (from->longitude + share * (to->longitude - from->longitude) > longitude)
            winding += to->latitude > from->latitude ? from->turn : -from->turn;
    }
    return winding > 0;
}

/* Where waits are long and requests are rejected, by the hexagon of the map that they start in:
 * for the report, and as hexagons.geojson. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <math.h>
#include <stdlib.h>

#define ROW_HEIGHT 0.8660254037844386 /* of hexagons that are 1 wide */

typedef struct district {
    size_t requests, rides, rejected;
    karri_time wait;
} district;

/* Odd rows lie half a hexagon further east. */
static spot middle_of(int column, int row, double width)
{
    return (spot){(column + (row % 2) / 2.0) * width, row * ROW_HEIGHT * width};
}

/* The nearest middle is in the row just above a spot or in the one just below. */
static size_t district_at(spot at, double width, int side)
{
    double least = INFINITY;
    int nearest = 0, above = (int)(at.y / (ROW_HEIGHT * width));
    for (int row = above; row <= above + 1; row++) {
        int column = (int)(at.x / width + (row % 2 ? 0 : 0.5));
        spot middle = middle_of(column, row, width);
        double away = hypot(at.x - middle.x, at.y - middle.y);
        if (away < least) {
            least = away;
            nearest = row * side + column;
        }
    }
    return (size_t)nearest;
}

static void add_request(district *home, const study *day, size_t index)
{
    travel made = travel_of(day->record, index);
    home->requests++;
    home->rides += is_served(made.kind);
    home->rejected += made.kind == TRAVEL_REJECTED;
    home->wait += made.wait;
}

typedef struct honeycomb {
    district *districts; /* row by row; for free() */
    int side;
    double width;
} honeycomb;

static honeycomb count_districts(const study *day, const projection *map)
{
    /* More requests bear smaller hexagons, before their means turn to noise. */
    double across = fmin(fmax(sqrt((double)day->given->request_count / 22), 15), 44);
    double width = 2 * fmax(map->half_view.x, map->half_view.y) / across;
    int side = (int)(MAP_UNITS / (ROW_HEIGHT * width)) + 2;
    district *districts = allocate((size_t)side * (size_t)side, sizeof *districts);
    for (size_t i = 0; i < day->given->request_count; i++) {
        position asked = origin_of(day->given, i);
        spot origin = project_position(map, asked.latitude, asked.longitude);
        if (lies_in(WHOLE_MAP, origin))
            add_request(&districts[district_at(origin, width, side)], day, i);
    }
    return (honeycomb){districts, side, width};
}

static double mean_wait_in(const district *home)
{
    return ratio(in_seconds(home->wait), (double)home->rides);
}

static void put_counts(FILE *file, const district *home)
{
    fprintf(file, "\"requests\":%zu,\"rides\":%zu,\"rejected\":%zu,", home->requests, home->rides,
            home->rejected);
}

void put_districts(FILE *file, const study *day, const projection *map)
{
    honeycomb grid = count_districts(day, map);
    fprintf(file, "\"districtWidth\":%.1f,\"districts\":[", grid.width);
    for (int i = 0, written = 0; i < grid.side * grid.side; i++) {
        if (grid.districts[i].requests == 0)
            continue;
        spot middle = middle_of(i % grid.side, i / grid.side, grid.width);
        fprintf(file, "%s{\"x\":%.0f,\"y\":%.0f,", written++ ? "," : "", middle.x, middle.y);
        put_counts(file, &grid.districts[i]);
        fprintf(file, "\"wait\":%.1f}", mean_wait_in(&grid.districts[i]));
    }
    put(file, "],\n");
    free(grid.districts);
}

/* Against the clock, as RFC 7946 asks. One on longitude 180 reaches past it, and stays in a piece.
 */
static void put_hexagon(FILE *file, const projection *map, spot middle, double width)
{
    static const spot corners[] = {{0, 2}, {1, 1}, {1, -1}, {0, -2}, {-1, -1}, {-1, 1}, {0, 2}};
    double around = 360 * round(unproject(map, middle).longitude / 360);
    put(file, "{\"type\":\"Polygon\",\"coordinates\":[[");
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        position at = unproject(map, (spot){middle.x + corners[i].x * width / 2,
                                            middle.y + corners[i].y * ROW_HEIGHT * width / 3});
        fprintf(file, "%s[%.6f,%.6f]", i ? "," : "", at.longitude - around, at.latitude);
    }
    put(file, "]]}");
}

void write_hexagons(FILE *file, const study *day)
{
    projection map = fit_projection(day->given);
    honeycomb grid = count_districts(day, &map);
    put(file, "{\"type\":\"FeatureCollection\",\"features\":[");
    for (int i = 0, written = 0; i < grid.side * grid.side; i++) {
        const district *home = &grid.districts[i];
        if (home->requests == 0)
            continue;
        fprintf(file, "%s\n{\"type\":\"Feature\",\"properties\":{", written++ ? "," : "");
        put_counts(file, home);
        if (home->rides > 0)
            fprintf(file, "\"wait_mean_s\":%.1f},\"geometry\":", mean_wait_in(home));
        else
            put(file, "\"wait_mean_s\":null},\"geometry\":");
        put_hexagon(file, &map, middle_of(i % grid.side, i / grid.side, grid.width), grid.width);
        put(file, "}");
    }
    put(file, "\n]}\n");
    free(grid.districts);
}

/* Where waits are long and requests are rejected, by the hexagon of the map that they start in. */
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
    uint32_t outcome = day->record->decisions[index].outcome;
    home->requests++;
    home->rides += outcome == KARRI_OUTCOME_RIDE;
    home->rejected += outcome == KARRI_OUTCOME_REJECTED;
    home->wait += day->past->rides[index].wait;
}

static void put_district(FILE *file, const district *home, spot middle)
{
    fprintf(file, "{\"x\":%.0f,\"y\":%.0f,\"requests\":%zu,", middle.x, middle.y, home->requests);
    fprintf(file, "\"rides\":%zu,\"rejected\":%zu,\"wait\":%.1f}", home->rides, home->rejected,
            ratio(in_seconds(home->wait), (double)home->rides));
}

void put_districts(FILE *file, const study *day, const projection *map)
{
    /* More requests bear smaller hexagons, before their means turn to noise. */
    double across = fmin(fmax(sqrt((double)day->given->request_count / 22), 15), 44);
    double width = 2 * fmax(map->half_view.x, map->half_view.y) / across;
    int side = (int)(MAP_UNITS / (ROW_HEIGHT * width)) + 2;
    district *districts = allocate((size_t)side * (size_t)side, sizeof *districts);
    for (size_t i = 0; i < day->given->request_count; i++) {
        karri_node node = request_at(day->given, i).origin;
        if (node == KARRI_NO_NODE)
            continue;
        spot origin = project(map, day->given, node);
        if (lies_in(WHOLE_MAP, origin))
            add_request(&districts[district_at(origin, width, side)], day, i);
    }
    fprintf(file, "\"districtWidth\":%.1f,\"districts\":[", width);
    const char *separator = "";
    for (int i = 0; i < side * side; i++) {
        if (districts[i].requests == 0)
            continue;
        put(file, separator);
        put_district(file, &districts[i], middle_of(i % side, i / side, width));
        separator = ",";
    }
    put(file, "],\n");
    free(districts);
}

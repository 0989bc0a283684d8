/* The report's streets, as SVG paths. A large network is snapped to an ever coarser grid, until
 * few enough distinct segments are left. */
#include "report.h"

#include "../fail.h"
#include "../text.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_BYTES = 2000000 }; /* for each of the two maps */
enum { SPEED_SAMPLES = 10000 };
enum { FOOTPATH, SIDE_STREET, MAIN_ROAD, STREET_KINDS };

/* A segment is one number that sorts by kind, then by place: its kind, then y and x of each end. */
typedef uint64_t segment;
enum { COORDINATE_BITS = 14, END_BITS = 2 * COORDINATE_BITS, KIND_SHIFT = 2 * END_BITS };
_Static_assert(MAP_UNITS == 1 << COORDINATE_BITS, "a coordinate fills its bits");

static segment make_segment(uint64_t kind, uint64_t one_end, uint64_t other_end)
{
    uint64_t first = one_end < other_end ? one_end : other_end;
    return kind << KIND_SHIFT | first << END_BITS | (one_end + other_end - first);
}

static uint64_t end_of(segment line, int which)
{
    return line >> (which ? 0 : END_BITS) & ((UINT64_C(1) << END_BITS) - 1);
}

static uint64_t pack(uint64_t x, uint64_t y)
{
    return y << COORDINATE_BITS | x;
}

static double speed_on(const karri_edge *edge, spot from, spot to, const projection *map)
{
    double straight = hypot(to.x - from.x, to.y - from.y) * map->meters_per_unit;
    return ratio(fmax(edge->meters, straight), (double)edge->drive);
}

/* The files have no classes of road, so a main road is one well above the median speed. */
static double main_road_speed(const inputs *given, const spot *spots, const projection *map)
{
    size_t edges = karri_network_edge_count(given->network), count = 0;
    double *speeds = allocate(SPEED_SAMPLES, sizeof *speeds);
    for (size_t i = 0; i < edges; i += edges / SPEED_SAMPLES + 1) {
        karri_edge edge = edge_at(given->network, i);
        if (edge.drive != KARRI_NEVER)
            speeds[count++] = speed_on(&edge, spots[edge.from], spots[edge.to], map);
    }
    double median = percentile(speeds, count, 50);
    free(speeds);
    return 1.4 * median;
}

static size_t gather_segments(segment *lines, const inputs *given, const projection *map,
                              area shown)
{
    size_t nodes = karri_network_node_count(given->network), count = 0;
    spot *spots = allocate(nodes, sizeof *spots);
    for (size_t i = 0; i < nodes; i++)
        spots[i] = project(map, given, (karri_node)i);
    double fast = main_road_speed(given, spots, map);
    for (size_t i = 0; i < karri_network_edge_count(given->network); i++) {
        karri_edge edge = edge_at(given->network, i);
        spot from = spots[edge.from], to = spots[edge.to];
        bool fits = lies_in(WHOLE_MAP, from) && lies_in(WHOLE_MAP, to);
        if (!fits || !(lies_in(shown, from) || lies_in(shown, to)))
            continue;
        uint64_t kind = FOOTPATH;
        if (edge.drive != KARRI_NEVER)
            kind = speed_on(&edge, from, to, map) > fast ? MAIN_ROAD : SIDE_STREET;
        lines[count++] = make_segment(kind, pack((uint64_t)from.x, (uint64_t)from.y),
                                      pack((uint64_t)to.x, (uint64_t)to.y));
    }
    free(spots);
    return count;
}

/* Snaps to a grid whose step is a power of two. Keeps each segment that has a length, once. */
static size_t snap_segments(segment *lines, size_t count, uint64_t step)
{
    uint64_t mask = ~pack(step - 1, step - 1);
    for (size_t i = 0; i < count; i++)
        lines[i] = make_segment(lines[i] >> KIND_SHIFT, end_of(lines[i], 0) & mask,
                                end_of(lines[i], 1) & mask);
    sort_keys(lines, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (end_of(lines[i], 0) != end_of(lines[i], 1) && (!kept || lines[i] != lines[kept - 1]))
            lines[kept++] = lines[i];
    return kept;
}

/* Gives the bytes that it takes. `file` may be NULL. */
static size_t put_offset(FILE *file, const char *before, int offset)
{
    if (file) {
        put(file, before);
        put_fixed(file, offset, 0);
    }
    int size = abs(offset);
    return 2U + (offset < 0) + (size >= 10) + (size >= 100) + (size >= 1000) + (size >= 10000);
}

/* Moves the pen by a relative command. */
static size_t put_step(FILE *file, const char *command, uint64_t *pen, uint64_t to)
{
    size_t bytes = put_offset(file, command, (int)(to % MAP_UNITS) - (int)(*pen % MAP_UNITS));
    bytes += put_offset(file, " ", (int)(to / MAP_UNITS) - (int)(*pen / MAP_UNITS));
    *pen = to;
    return bytes;
}

static size_t put_segment(FILE *file, uint64_t *pen, segment line)
{
    size_t bytes = put_step(file, "m", pen, end_of(line, 0));
    return bytes + put_step(file, "l", pen, end_of(line, 1));
}

static bool is_too_long(const segment *lines, size_t count)
{
    uint64_t pen = 0;
    size_t bytes = 0;
    for (size_t i = 0; i < count && bytes <= MAX_BYTES; i++)
        bytes += put_segment(NULL, &pen, lines[i]);
    return bytes > MAX_BYTES;
}

void put_streets(FILE *file, const inputs *given, const projection *map, area shown)
{
    segment *lines = allocate(karri_network_edge_count(given->network), sizeof *lines);
    size_t count = snap_segments(lines, gather_segments(lines, given, map, shown), 1);
    for (uint64_t step = 2; is_too_long(lines, count); step *= 2)
        count = snap_segments(lines, count, step);

    put(file, "\"streets\":[");
    for (size_t kind = 0, i = 0; kind < STREET_KINDS; kind++) {
        uint64_t pen = 0;
        put(file, kind ? ",\n\"" : "\"");
        for (; i < count && lines[i] >> KIND_SHIFT == kind; i++)
            put_segment(file, &pen, lines[i]);
        put(file, "\"");
    }
    put(file, "],\n");
    free(lines);
}

/* The city's streets: side streets that thin out towards its edge, arterials, avenues and a ring
 * road, a river with a few bridges, and parks and an old town that only walkers cross. */
#include "city.h"

#include <math.h>
#include <stdlib.h>

#define BLOCK 110.0 /* meters */
#define METERS_PER_DEGREE 111195.0
#define WALKING_SPEED 1.25 /* meters a second */

enum { ARTERIAL_SPACING = 12, RING = 24, RING_DIAGONAL = 36 };

/* Of the day's traffic, in km/h. */
static const double speeds[] = {[SIDE_STREET] = 22, [ARTERIAL] = 38, [RING_ROAD] = 55};

static const struct {
    point centre;
    double radius;
} car_free[] = {{{330, 330}, 260}, {{-1950, 1900}, 520}, {{2050, -2050}, 470}, {{3350, 700}, 400}};

typedef struct cell {
    int column, row;
} cell;

static int corner_at(cell place)
{
    return (place.row + NORTH) * COLUMNS + place.column + EAST;
}

static cell cell_of(int index)
{
    return (cell){index % COLUMNS - EAST, index / COLUMNS - NORTH};
}

double distance(point from, point to)
{
    return hypot(to.x - from.x, to.y - from.y);
}

/* Slow waves bend the grid, so that no street is straight for long. */
static point bend(cell place)
{
    double x = place.column * BLOCK, y = place.row * BLOCK;
    return (point){x + 210 * sin(y / 1150) + 90 * sin((x + y) / 730),
                   y + 190 * sin(x / 1400) + 80 * sin((x - y) / 810)};
}

static bool in_river(cell place)
{
    double middle = -7 + 4 * sin(place.column / 11.0 + 0.6) + place.column / 7.0;
    return fabs(place.row - middle) < 1.6;
}

static bool is_car_free(point at)
{
    for (size_t i = 0; i < sizeof car_free / sizeof *car_free; i++)
        if (distance(at, car_free[i].centre) < car_free[i].radius)
            return true;
    return false;
}

/* 0 at the centre, and 1 at the city's uneven edge. */
static double remoteness(cell place)
{
    double x = (double)place.column / EAST, y = (double)place.row / NORTH, angle = atan2(y, x);
    return hypot(x, y) / (0.86 + 0.08 * cos(4 * angle) + 0.06 * sin(7 * angle + 1));
}

static bool on_ring(cell place)
{
    int across = abs(place.column), up = abs(place.row);
    return across <= RING && up <= RING && across + up <= RING_DIAGONAL &&
           (across == RING || up == RING || across + up == RING_DIAGONAL);
}

/* Avenues run outwards along the diagonals, from the edge of the centre. */
static bool on_avenue(cell place)
{
    return abs(place.column) == abs(place.row) && abs(place.row) >= ARTERIAL_SPACING;
}

static bool on_arterial(cell from, cell to)
{
    if (from.column == to.column)
        return from.column % ARTERIAL_SPACING == 0;
    if (from.row == to.row)
        return from.row % ARTERIAL_SPACING == 0;
    return on_avenue(from) && on_avenue(to);
}

static street_kind kind_over_river(cell from, cell to)
{
    if (from.column != to.column)
        return NO_STREET;
    if (from.column % ARTERIAL_SPACING == 0)
        return ARTERIAL;
    return abs(from.column) == ARTERIAL_SPACING / 2 ? FOOTPATH : NO_STREET;
}

static street_kind kind_between(cell from, cell to, dice *random)
{
    double remote = remoteness(to), luck = uniform(random);
    if (remote > 1)
        return NO_STREET;
    if (on_ring(from) && on_ring(to))
        return RING_ROAD;
    if (in_river(from) || in_river(to))
        return kind_over_river(from, to);
    if (on_arterial(from, to))
        return ARTERIAL;
    bool diagonal = from.column != to.column && from.row != to.row;
    if (is_car_free(bend(from)) || is_car_free(bend(to)))
        return luck < (diagonal ? 0.12 : 0.55) ? FOOTPATH : NO_STREET;
    double missing = 0.05 + 0.42 * remote * remote;
    if (diagonal || luck < missing)
        return NO_STREET;
    return luck < missing + 0.05 ? FOOTPATH : SIDE_STREET;
}

static void add_streets_from(city *town, cell from, dice *random)
{
    static const cell steps[] = {{1, 0}, {0, 1}, {1, 1}, {-1, 1}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        cell to = {from.column + steps[i].column, from.row + steps[i].row};
        if (abs(to.column) > EAST || to.row > NORTH)
            continue;
        street_kind kind = kind_between(from, to, random);
        if (kind != NO_STREET)
            town->streets[town->street_count++] = (street){corner_at(from), corner_at(to), kind};
    }
}

/* Marks both ends of a street if one is marked. Tells whether that changed anything. */
static bool spread(bool *one, bool *other)
{
    bool differ = *one != *other;
    if (differ)
        *one = *other = true;
    return differ;
}

static void mark_reachable(city *town)
{
    corner *centre = &town->corners[corner_at((cell){0, 0})];
    centre->on_foot = centre->by_car = true;
    for (bool changed = true; changed;) {
        changed = false;
        for (const street *way = town->streets; way < town->streets + town->street_count; way++) {
            corner *from = &town->corners[way->from], *to = &town->corners[way->to];
            changed |= spread(&from->on_foot, &to->on_foot);
            changed |= way->kind != FOOTPATH && spread(&from->by_car, &to->by_car);
        }
    }
}

void lay_out_city(city *town, dice *random)
{
    for (int i = 0; i < CORNERS; i++) {
        cell place = cell_of(i);
        bool on_main_road = place.column % ARTERIAL_SPACING == 0 ||
                            place.row % ARTERIAL_SPACING == 0 || on_ring(place) || on_avenue(place);
        double crookedness = on_main_road ? 0 : 12;
        point at = bend(place);
        at.x += crookedness * bell(random);
        at.y += crookedness * bell(random);
        town->corners[i] = (corner){.at = at, .on_bridge = in_river(place)};
        add_streets_from(town, place, random);
    }
    mark_reachable(town);
}

/* The city lies in the open Atlantic, where a degree of longitude is two thirds of one of
 * latitude, so that no one takes it for a real one. */
void write_nodes(FILE *file, const city *town)
{
    fputs("id,lat,lon,stop\n", file);
    for (int i = 0; i < CORNERS; i++) {
        const corner *node = &town->corners[i];
        if (node->on_foot)
            fprintf(file, "n%d,%.6f,%.6f,%d\n", i, 48.19 + node->at.y / METERS_PER_DEGREE,
                    -30 + 1.5 * node->at.x / METERS_PER_DEGREE, !node->on_bridge);
    }
}

static void write_edge(FILE *file, const city *town, int from, int to, street_kind kind)
{
    double meters = distance(town->corners[from].at, town->corners[to].at);
    fprintf(file, "n%d,n%d,", from, to);
    if (kind != FOOTPATH && town->corners[from].by_car)
        fprintf(file, "%.1f", meters / (speeds[kind] / 3.6));
    fprintf(file, ",%.1f,%.0f\n", meters / WALKING_SPEED, meters);
}

void write_edges(FILE *file, const city *town)
{
    fputs("from,to,drive,walk,length\n", file);
    for (const street *way = town->streets; way < town->streets + town->street_count; way++) {
        if (town->corners[way->from].on_foot) {
            write_edge(file, town, way->from, way->to, way->kind);
            write_edge(file, town, way->to, way->from, way->kind);
        }
    }
}

/* Empty streets at night, and a rush hour in the morning and in the afternoon. */
void write_traffic(FILE *file)
{
    fputs("time,speed\n0:00,1.2\n6:00,1.05\n7:00,0.85\n7:30,0.7\n9:00,0.85\n9:30,1\n"
          "15:30,0.9\n16:30,0.75\n18:30,0.9\n19:00,1\n21:00,1.1\n",
          file);
}

/* A made-up city on a bent grid, and a weekday's demand in it. */
#ifndef DEMO_CITY_H
#define DEMO_CITY_H

#include "random.h"

#include <stdbool.h>
#include <stdio.h>

/* Corners lie in columns -EAST to EAST and rows -NORTH to NORTH, with the centre at 0, 0. */
enum { EAST = 54, NORTH = 42, COLUMNS = 2 * EAST + 1, CORNERS = COLUMNS * (2 * NORTH + 1) };

typedef enum street_kind { NO_STREET, FOOTPATH, SIDE_STREET, ARTERIAL, RING_ROAD } street_kind;

typedef struct point {
    double x, y; /* meters east and north of the centre */
} point;

typedef struct corner {
    point at;
    bool on_foot, by_car; /* can be reached from the centre */
    bool on_bridge;
} corner;

/* All streets are two-way. */
typedef struct street {
    int from, to;
    street_kind kind;
} street;

typedef struct city {
    corner corners[CORNERS];
    street streets[4 * CORNERS];
    int street_count;
} city;

/* streets.c */
void lay_out_city(city *town, dice *random);
double distance(point from, point to);
void write_nodes(FILE *file, const city *town);
void write_edges(FILE *file, const city *town);
void write_traffic(FILE *file);

/* railway.c */
void write_stations(FILE *file, const city *town);
void write_stop_times(FILE *file);

/* demand.c */
enum { VEHICLES = 180 };
void choose_depots(int depots[VEHICLES], const city *town, dice *random);
void write_vehicles(FILE *file, const int depots[VEHICLES]);
void write_breaks(FILE *file, const int depots[VEHICLES]);
void write_requests(FILE *file, const city *town, dice *random);

#endif

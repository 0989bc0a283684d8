/* The parts of report.html's data. Each writes members of one JSON object, with a comma after each,
 * and of a size that is bounded whatever the scenario. Times are in seconds. */
#ifndef SIM_REPORT_REPORT_H
#define SIM_REPORT_REPORT_H

#include "../study.h"
#include "demand.h"

/* Maps are drawn on a square of this many units, with y growing southwards. */
enum { MAP_UNITS = 1 << 14 };

typedef struct spot {
    double x, y;
} spot;

typedef struct projection {
    double latitude, longitude; /* of the square's middle */
    double meters_per_unit, meters_per_degree_east;
    spot half_view; /* the demand lies this far around the middle */
} projection;

typedef struct area {
    spot least, beyond;
} area;

#define WHOLE_MAP ((area){{0, 0}, {MAP_UNITS, MAP_UNITS}})

static inline bool lies_in(area box, spot at)
{
    return at.x >= box.least.x && at.x < box.beyond.x && at.y >= box.least.y && at.y < box.beyond.y;
}

/* projection.c */
projection fit_projection(const inputs *given);
spot project(const projection *map, const inputs *given, karri_node node);
spot project_position(const projection *map, double latitude, double longitude);
position unproject(const projection *map, spot at);

/* assumptions.c */
void put_scenario(FILE *file, const study *day);
void put_model(FILE *file, const study *day);
void put_sizing(FILE *file, const study *day);

/* occupancy.c. The interval runs from the first drive or break in the window to the last. */
interval working_interval(const history *past, interval window);
void put_occupancy(FILE *file, const study *day, timeline line);

/* outcomes.c. The demand is sorted, and its trips are for free(). */
demand demand_of(const study *day);
void put_waits(FILE *file, const study *day, const demand *asked);
void put_walks(FILE *file, const study *day);

/* speeds.c */
void put_speeds(FILE *file, const study *day, timeline line);

/* streets.c: those that touch an area. */
void put_streets(FILE *file, const inputs *given, const projection *map, area shown);

/* districts.c, service.c, transit.c, player.c and tour.c */
void put_districts(FILE *file, const study *day, const projection *map);
void put_service(FILE *file, const study *day, const projection *map);
void put_transit(FILE *file, const study *day, const projection *map);
void put_player(FILE *file, const study *day, const projection *map);
void put_tour(FILE *file, const study *day, const projection *map);

#endif

/* The network, the vehicles and the requests. A vehicle's or a request's id is its index. */
#ifndef SIM_INPUTS_H
#define SIM_INPUTS_H

#include "access.h"
#include "area.h"
#include "roads.h"
#include "settings.h"

#include <karri/files.h>

typedef struct named_vehicle {
    karri_vehicle vehicle;
    char *name;
} named_vehicle;

typedef struct inputs {
    karri_network *network;
    karri_place *places; /* one for each node */
    road_node *roads;    /* likewise */
    access_mode access;
    service_area *area; /* or NULL */
    bool *outside;      /* for each request of the file, whether an end lies outside it */
    karri_scenario *scenario;
    karri_timetable *timetable; /* or NULL */
    named_vehicle *vehicles;
    size_t vehicle_count;
    karri_break *breaks; /* in order of `earliest` */
    size_t break_count;
    const char *breaks_path; /* or NULL */
    karri_speed *speeds;     /* of --traffic, in order of time */
    size_t speed_count;
    karri_time period;    /* after which they repeat */
    size_t request_count; /* after --first */
    char *credit;         /* from the network's credit.txt, unless --credit is given; or NULL */
} inputs;

inputs inputs_read(const settings *chosen);
void inputs_free(inputs *given);
void forget_vehicles(inputs *given);

/* The input file that a path leads to, for free(); or NULL. */
char *find_input(const settings *chosen, const char *path);

karri_request request_at(const inputs *given, size_t index);
const char *request_name(const inputs *given, size_t index);
karri_snap snap_at(const inputs *given, size_t request);

static inline karri_place place_at(const inputs *given, karri_node node)
{
    return given->places[node];
}

/* The kinds of load that the files name, besides seats, and the name of each. */
size_t load_kinds(const inputs *given);
const char *load_name(const inputs *given, size_t kind);

/* Whether the library can be asked: no end is blank, beyond --max-snap or outside the area. */
bool can_be_dispatched(const inputs *given, const karri_request *request);

typedef struct position {
    double latitude, longitude;
} position;

/* A request's coordinates, or else those of its node. NaN for a blank end. */
position origin_of(const inputs *given, size_t request);
position destination_of(const inputs *given, size_t request);

#endif

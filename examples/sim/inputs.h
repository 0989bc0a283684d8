/* The network, the vehicles and the requests. A vehicle's or a request's id is its index. */
#ifndef SIM_INPUTS_H
#define SIM_INPUTS_H

#include "roads.h"
#include "settings.h"

#include <karri/files.h>

typedef struct named_vehicle {
    karri_vehicle vehicle;
    char *name;
} named_vehicle;

typedef struct inputs {
    karri_network *network;
    road_node *roads; /* one for each node */
    karri_scenario *scenario;
    named_vehicle *vehicles;
    size_t vehicle_count;
    karri_break *breaks; /* in order of `earliest` */
    size_t break_count;
    const char *breaks_path; /* or NULL */
    size_t request_count;    /* after --first */
    char *credit;            /* from the network's credit.txt, unless --credit is given; or NULL */
} inputs;

inputs inputs_read(const settings *chosen);
void inputs_free(inputs *given);
void forget_vehicles(inputs *given);

/* Ends the program if `path` is one of the input files. */
void refuse_input(const settings *chosen, const char *path, const char *flag_name);

karri_request request_at(const inputs *given, size_t index);
const char *request_name(const inputs *given, size_t index);
karri_place place_at(const inputs *given, karri_node node);
karri_snap snap_at(const inputs *given, size_t request);

/* The kinds of load that the files name, besides seats, and the name of each. */
size_t load_kinds(const inputs *given);
const char *load_name(const inputs *given, size_t kind);

/* Whether an end of the request is blank, or lies beyond --max-snap. */
bool is_off_network(const karri_request *request);

#endif

/* The stops, with the riders who board and alight at each. */
#ifndef SIM_STOPS_H
#define SIM_STOPS_H

#include "study.h"

typedef struct stop_use {
    karri_node node;
    uint32_t boardings, alightings; /* riders */
} stop_use;

typedef struct stop_list {
    stop_use *stops; /* in the order of the nodes; for free() */
    size_t count;
    /* The stops are chosen places, and these are all of them. Where vehicles stop at most nodes of
     * the roads, these are only the ones in use. */
    bool is_fixed;
} stop_list;

stop_list list_stops(const study *day);

#endif

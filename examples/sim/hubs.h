/* Hubs for transfers where there is no timetable. */
#ifndef SIM_HUBS_H
#define SIM_HUBS_H

#include "inputs.h"

/* A timetable with no trips and `count` hubs, at junctions that are spread over the main roads. */
karri_timetable *place_hubs(const inputs *given, size_t count);

#endif

/* Makes up a fleet for a scenario that has no vehicles file. */
#ifndef SIM_PLACEMENT_H
#define SIM_PLACEMENT_H

#include "inputs.h"

/* Gives the inputs, which have no vehicles, that many. forget_vehicles() takes them away again. */
void place_vehicles(inputs *given, const settings *chosen, size_t count);

#endif

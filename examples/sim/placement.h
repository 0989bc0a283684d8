/* Makes up a fleet for a scenario that has no vehicles file. */
#ifndef SIM_PLACEMENT_H
#define SIM_PLACEMENT_H

#include "inputs.h"

/* Gives the inputs that many vehicles, in place of those that they have. */
void place_vehicles(inputs *given, const settings *chosen, size_t count);

#endif

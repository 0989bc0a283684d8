/* Gives the vehicles their breaks before the day starts. */
#ifndef SIM_BREAKS_H
#define SIM_BREAKS_H

#include "inputs.h"

/* Ends the program at a break that does not fit, and names its file, its vehicle and the cause. */
void add_breaks(karri_dispatcher *dispatcher, const karri_ch *ch, const inputs *given);

#endif

/* The speeds of --traffic, as docs/model.md defines them. */
#ifndef SIM_TRAFFIC_H
#define SIM_TRAFFIC_H

#include "inputs.h"

typedef struct steady_speed {
    int64_t speed; /* in hundredths of the network's own */
    karri_time until;
} steady_speed;

/* The speed in force at a time. There must be a table. */
steady_speed speed_at(const inputs *given, karri_time time);

/* How long a drive takes from a time on, given its time at the network's own speed. */
karri_time drive_in_traffic(const inputs *given, karri_time departure, karri_time drive);

#endif

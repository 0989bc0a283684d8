/* --fleet auto: tries days with fleets of several sizes, to find the smallest that meets targets.
 */
#ifndef SIM_SIZING_H
#define SIM_SIZING_H

#include "inputs.h"

typedef struct fleet_trial {
    size_t vehicles;
    double served_share, walk_share, rejected_share; /* of all requests */
    double wait_mean, wait_p95;                      /* seconds */
    double vehicle_hours;
    bool meets_targets;
} fleet_trial;

typedef struct fleet_curve {
    fleet_trial *trials; /* by ascending size; for free() */
    size_t count;
    bool found;      /* some trial meets the targets */
    size_t vehicles; /* the smallest fleet that does, or else the largest tried */
} fleet_curve;

/* The curve is the same on any number of threads. The vehicles of `given` play no part. */
fleet_curve size_fleet(const settings *chosen, const inputs *given, const karri_ch *ch);

#endif

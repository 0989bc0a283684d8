/* --fleet auto: tries days with fleets of several sizes, to find the smallest that meets targets.
 */
#ifndef SIM_SIZING_H
#define SIM_SIZING_H

#include "run.h"

typedef struct fleet_trial {
    size_t vehicles;
    double served_share, walk_share, rejected_share; /* of all requests */
    size_t left_out;            /* of the target: no fleet carries them, or they need none */
    double eligible_share;      /* of the other requests, those served */
    double wait_mean, wait_p95; /* seconds */
    double vehicle_hours;
    bool meets_targets;
} fleet_trial;

typedef struct fleet_curve {
    fleet_trial *trials; /* by ascending size; for free() */
    size_t count;
    bool found;        /* some trial meets the targets */
    fleet_trial taken; /* the smallest fleet that does, or else the largest tried */
} fleet_curve;

/* Gives the day of the fleet that is taken, and leaves its vehicles in `given`. */
run size_fleet(fleet_curve *curve, const settings *chosen, inputs *given, const karri_ch *ch);

#endif

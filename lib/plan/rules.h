/* The parameters of docs/model.md. They decide what is cheapest, and nothing of how it is found. */
#ifndef LIB_PLAN_RULES_H
#define LIB_PLAN_RULES_H

#include <karri/karri.h>
#include <stdbool.h>

/* The cost of a tenth of a second of a vehicle's work. The weights are on this scale. */
#define VEHICLE_WEIGHT INT64_C(100)

typedef struct cost_weights {
    int64_t trip, walk, wait_penalty, trip_penalty;
} cost_weights;

typedef struct model_rules {
    cost_weights weights;
    int64_t alpha; /* in hundredths */
    karri_time beta;
    karri_time max_walk; /* KARRI_NEVER for no limit */
    bool no_walk;

    /* A request may bring its own: */
    karri_time radius, max_wait, stop_time;
    bool hard_wait, hard_trip;
} model_rules;

/* The flags of karri_options that belong to the model or the fleet, and so to a snapshot. */
enum {
    MODEL_FLAGS = KARRI_NO_WALK | KARRI_HARD_WAIT | KARRI_HARD_TRIP | KARRI_EVENTS |
                  KARRI_HOST_DRIVES | KARRI_LIMIT_WALK | KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS
};

/* Checks the ranges of the options that the rules come from. */
karri_status rules_check(const karri_options *options, karri_error *error);

model_rules rules_of(const karri_options *options);

#endif

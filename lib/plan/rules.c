#include "lib/plan/rules.h"

#include "lib/base/errors.h"

karri_status rules_check(const karri_options *options, karri_error *error)
{
    const struct {
        int64_t value, least, most;
        const char *name;
    } ranges[] = {
        {options->radius, 0, KARRI_MAX_RADIUS, "radius (tenths of a second)"},
        {options->max_wait, 0, KARRI_MAX_DURATION, "max_wait (tenths of a second)"},
        {options->stop_time, 0, KARRI_MAX_RADIUS, "stop_time (tenths of a second)"},
        {options->beta, 0, KARRI_MAX_DURATION, "beta (tenths of a second)"},
        {options->alpha, 100, KARRI_MAX_WEIGHT, "alpha (hundredths)"},
        {options->trip_weight, 0, KARRI_MAX_WEIGHT, "trip_weight (hundredths)"},
        {options->walk_weight, 0, KARRI_MAX_WEIGHT, "walk_weight (hundredths)"},
        {options->wait_penalty, 0, KARRI_MAX_WEIGHT, "wait_penalty (hundredths)"},
        {options->trip_penalty, 0, KARRI_MAX_WEIGHT, "trip_penalty (hundredths)"},
        {options->replan_threshold, 0, KARRI_MAX_DURATION, "replan_threshold (tenths of a second)"},
    };
    for (size_t k = 0; k < sizeof ranges / sizeof *ranges; k++)
        TRY(check_range(ranges[k].value, ranges[k].least, ranges[k].most, ranges[k].name, error));
    if (options->max_walk != KARRI_NEVER)
        TRY(check_range(options->max_walk, 0, KARRI_MAX_TIME, "max_walk (tenths of a second)",
                        error));
    if (options->flags & (KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS) &&
        !(options->flags & KARRI_EVENTS))
        return FAIL(error, KARRI_ERR_INVALID,
                    "KARRI_RIDE_EVENTS and KARRI_ROUTE_EVENTS need the flag KARRI_EVENTS too");
    return KARRI_OK;
}

model_rules rules_of(const karri_options *options)
{
    return (model_rules){.weights = {options->trip_weight, options->walk_weight,
                                     options->wait_penalty, options->trip_penalty},
                         .alpha = options->alpha,
                         .beta = options->beta,
                         .max_walk = options->max_walk,
                         .no_walk = options->flags & KARRI_NO_WALK,
                         .radius = options->radius,
                         .max_wait = options->max_wait,
                         .stop_time = options->stop_time,
                         .hard_wait = options->flags & KARRI_HARD_WAIT,
                         .hard_trip = options->flags & KARRI_HARD_TRIP};
}

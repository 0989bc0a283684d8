/* Dispatches the day, and records what the library answered and how long it took. */
#ifndef SIM_RUN_H
#define SIM_RUN_H

#include "journeys.h"

/* The simulator's own reasons for a rejection, beside the library's KARRI_REASON_. */
enum {
    REASON_BEYOND_MAX_SNAP = 100,
    REASON_NO_POSITION,
    REASON_OUTSIDE_AREA,
    REASON_MISSED_CONNECTION
};

typedef struct run {
    karri_options options;     /* as in force */
    karri_decision *decisions; /* one for each request */
    journey_log journeys;
    history past;

    size_t dispatched;         /* the requests that reached the library */
    double *microseconds;      /* for each of those, with --batch 1; otherwise NULL */
    double total_microseconds; /* in the library, from the first request to the last event */
    double prepare_seconds;

    karri_phase *phases; /* with --profile; the names are our own copies */
    size_t phase_count;
} run;

/* `activity` heads the line of progress. */
run run_day(const settings *chosen, const inputs *given, const karri_ch *ch, const char *activity);
void run_free(run *record);

#endif

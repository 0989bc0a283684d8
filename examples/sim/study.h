/* A finished day: all that the outputs are written from. */
#ifndef SIM_STUDY_H
#define SIM_STUDY_H

#include "figures.h"

#include <stdio.h>

typedef struct study {
    const settings *chosen;
    const inputs *given;
    const run *record;
    const history *past;
    const figures *total;
    path_finder *finder;
} study;

/* Each writes one output. Errors stay in the stream, and its owner checks them. */
typedef void study_writer(FILE *file, const study *day);

study_writer write_decisions, write_trips, write_legs, write_vehicles; /* tables.c */
study_writer write_summary_json, print_summary, print_profile;         /* summary.c */
study_writer write_geojson;                                            /* geojson.c */
study_writer write_report;                                             /* report/page.c */

#endif

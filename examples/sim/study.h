/* A finished day: all that the outputs are written from. */
#ifndef SIM_STUDY_H
#define SIM_STUDY_H

#include "figures.h"
#include "sizing.h"

#include <stdio.h>

typedef struct study {
    const settings *chosen;
    const inputs *given;
    const run *record;
    const history *past;
    const figures *total;
    const karri_ch *ch;
    path_finder *finder;      /* the report's, since outputs are written at the same time */
    const fleet_curve *curve; /* with --fleet auto; otherwise NULL */
} study;

/* Each writes one output. Errors stay in the stream, and its owner checks them. */
typedef void study_writer(FILE *file, const study *day);

study_writer write_decisions, write_trips, write_legs, write_vehicles, write_curve; /* tables.c */
study_writer write_boardings;                                                       /* tables.c */
study_writer write_journeys, write_hubs;                                            /* tables.c */
study_writer write_summary_json;                                                    /* summary.c */
study_writer print_summary, print_profile;                                          /* printout.c */
study_writer write_geojson;                                                         /* geojson.c */
study_writer write_report;   /* report/page.c */
study_writer write_hexagons; /* report/districts.c */

#endif

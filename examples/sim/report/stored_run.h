/* A finished run, read back from the folder that karri-sim wrote, in this release or an earlier. */
#ifndef SIM_REPORT_STORED_RUN_H
#define SIM_REPORT_STORED_RUN_H

#include "demand.h"

typedef struct stored_run {
    char *summary;          /* the JSON of summary.json */
    char *scenario, *model; /* those of report.html's data, or NULL */
    demand asked;
    /* Of the requests' times with their nodes, and with their coordinates. Runs with the same
     * requests agree in one, though their nodes may differ, and old runs have no coordinates. */
    uint64_t by_nodes, by_coordinates;
    interval *carrying; /* each time that a vehicle went without being empty */
    size_t carrying_count;
} stored_run;

/* Ends the program, with the cause, if the folder holds no run. */
stored_run stored_run_read(const char *folder);
void stored_run_free(stored_run *loaded);

/* stored_trips.c: fills in all but the JSON from trips.csv, and from journeys.csv if that has any.
 */
void read_stored_trips(stored_run *loaded, const char *folder);

/* For free(). Ends the program if the folder has no such file. */
char *path_of_output(const char *folder, const char *name);

#endif

/* The runs of a comparison, their names, and the groups of those that differ only by seed. */
#ifndef SIM_REPORT_GROUPS_H
#define SIM_REPORT_GROUPS_H

#include "stored_run.h"

typedef struct compared_run {
    stored_run stored;
    char *name;
    size_t group;     /* from 1, in the order of the groups' first runs */
    char *group_name; /* what the names in its group have in common */
} compared_run;

/* Reads the folders. The list is for free_runs(). */
compared_run *read_runs(const char *const *folders, size_t count);
void free_runs(compared_run *runs, size_t count);

/* runs_table.c: runs.csv, with a row for each run. */
void put_runs_table(FILE *file, const compared_run *runs, size_t count);

#endif

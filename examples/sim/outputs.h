/* The files that a run writes into --out. */
#ifndef SIM_OUTPUTS_H
#define SIM_OUTPUTS_H

#include "study.h"

#define REPORT_NAME "report.html"

/* These end the program if an output or the cache would replace an input or each other. The second
 * also does if an output would replace a file of the user's. */
void outputs_check_paths(const settings *chosen);
void outputs_check(const settings *chosen);
void outputs_write(const study *day);

#endif

/* The files in --out: all are written whole or none is, and none over an input. */
#ifndef SIM_OUTPUTS_H
#define SIM_OUTPUTS_H

#include "study.h"

#define REPORT_NAME "report.html"

/* Ends the program if an output or the cache would replace something that it must not. */
void outputs_check(const settings *chosen);
void outputs_write(const study *day);

#endif

/* compare.html: the figures and curves of several finished runs, side by side. */
#ifndef SIM_REPORT_COMPARE_H
#define SIM_REPORT_COMPARE_H

#include <stddef.h>

/* Reads the runs in `folders`, the first of which is the base case. Then it makes the folder `out`,
 * writes the page and runs.csv there, and prints the page's path. A folder that holds no run ends
 * the program before anything is written. */
void compare_runs(const char *const *folders, size_t count, const char *out);

#endif

/* Says on stderr where a day's figures are likely to mislead. */
#ifndef SIM_WARNINGS_H
#define SIM_WARNINGS_H

#include "study.h"

void warn_about(const study *day);

#endif

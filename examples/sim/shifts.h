/* --shift: when the vehicles of --fleet work. */
#ifndef SIM_SHIFTS_H
#define SIM_SHIFTS_H

#include "inputs.h"

typedef struct shift {
    karri_time start, end;
} shift;

/* The shifts of a list such as 6:00-14:00,14:00-22:00, on the requests' clock. With no list there
 * is one, which binds no one. For free(). */
shift *list_shifts(const char *list, const inputs *given, size_t *count);

#endif

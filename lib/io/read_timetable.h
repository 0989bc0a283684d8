/* A timetable from its two files. */
#ifndef LIB_IO_READ_TIMETABLE_H
#define LIB_IO_READ_TIMETABLE_H

#include "lib/timetable/timetable.h"

/* Fills an empty timetable from stations.csv and stop_times.csv in a folder. */
karri_status read_timetable(karri_timetable *timetable, const karri_network *network,
                            const char *folder, karri_error *error);

#endif

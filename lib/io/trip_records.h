/* What other people's tables of trips call the columns of our requests. */
#ifndef LIB_IO_TRIP_RECORDS_H
#define LIB_IO_TRIP_RECORDS_H

#include "lib/io/table.h"

/* The public records that are read as they are downloaded. docs/files.md lists them. */
extern const csv_layout TRIP_RECORDS[];

/* If the header has no column of dates by that name, looks for one by another. To overlook it would
 * pile all days onto one. */
void trip_records_find_date(csv *file, int time_column, int date_column);

#endif

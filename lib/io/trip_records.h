/* What other people's tables of trips call the columns of our requests. */
#ifndef LIB_IO_TRIP_RECORDS_H
#define LIB_IO_TRIP_RECORDS_H

#include "lib/io/table.h"

/* The public records that are read as they are downloaded. docs/files.md lists them. */
extern const csv_layout TRIP_RECORDS[];

/* Other headings of optional columns. To overlook one would pile all days onto one, seat a party
 * as one rider, or drop a booking. */
extern const char REQUEST_ALIASES[];

#endif

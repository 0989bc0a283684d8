/* Finding a file's header and its separator, below any title. */
#ifndef LIB_IO_HEADER_H
#define LIB_IO_HEADER_H

#include "lib/io/csv.h"

/* Sets the separator, the widths and the columns' fields. The header is left as the present row. */
karri_status header_find(csv *file);

#endif

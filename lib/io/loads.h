/* Kinds of load, such as wheelchairs: the columns capacity_KIND of the vehicles and load_KIND of
 * the requests. Users name the kinds, and they are numbered as their columns are first met. */
#ifndef LIB_IO_LOADS_H
#define LIB_IO_LOADS_H

#include "lib/io/table.h"
#include "lib/network/names.h"

/* The columns of one file that hold a load or the room for one. */
typedef struct load_columns {
    int first, count;                /* they follow one another in the file's columns */
    uint32_t kind[KARRI_LOAD_KINDS]; /* of each; NO_NAME if no vehicle has a column for it */
    csv_quote quoted_kind[KARRI_LOAD_KINDS];
} load_columns;

/* Finds the header's columns that start with `prefix`, and adds them to the file's columns. A kind
 * that is not yet among `kinds` joins them if `may_add` is set. */
karri_status loads_find_columns(load_columns *columns, csv *file, const char *prefix,
                                name_table *kinds, bool may_add);

/* Sets the amount of each kind that the present row gives, and leaves the others. */
karri_status loads_read(const load_columns *columns, csv *file, uint32_t *amounts);

#endif

/* The loop over a table: it finds the header below any title, and hands each row to a reader. */
#ifndef LIB_IO_READ_TABLE_H
#define LIB_IO_READ_TABLE_H

#include "lib/io/table.h"

/* Calls the table's functions for the header, for each row that is not empty, and at the end.
 * `renaming` is NULL, or has passed renaming_check(). */
karri_status csv_read(const csv_table *table, const char *path, const char *renaming,
                      const karri_allocator *memory, void *context, karri_error *error);

/* The same for the file of this name in a folder. */
karri_status csv_read_in_folder(const csv_table *table, const char *folder, const char *name,
                                const karri_allocator *memory, void *context, karri_error *error);

#endif

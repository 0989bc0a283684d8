/* Which field of a header holds each column. A column goes by the name that the user gives it, or
 * else by its name in a published layout that the header has, or else by its own. */
#ifndef LIB_IO_COLUMNS_H
#define LIB_IO_COLUMNS_H

#include "lib/io/table.h"

enum { NO_COLUMN = -1 };

typedef struct column_match {
    int found;   /* how many columns */
    int missing; /* the first that a header must have and this row has not, or NO_COLUMN */
    int doubled; /* one that it names twice, or NO_COLUMN */
} column_match;

/* Sets the layout and the columns' fields as if the present row were the header. */
column_match columns_match(csv *file);

/* Takes the present row as the header: from now on, messages call renamed columns what the file
 * calls them. Fails if an optional column is there in another unit, as in "max_wait (min)". */
karri_status columns_accept(csv *file);

/* Fail for a header that lacks a column, or a heading that the user's renaming asks for. */
karri_status columns_fail_on_missing(const csv *file, int column);
karri_status columns_fail_on_renamed(const csv *file, text ours, text theirs);

/* In a table of trips that has zones at both ends in place of positions, the first such heading. A
 * zone's number may be a node's id by chance, so these are refused, and not left to be renamed. */
text columns_find_zones(const csv *file);
karri_status columns_fail_on_zones(const csv *file, csv_quote heading);

/* What to add to a message about a missing column; empty if the table cannot be renamed. */
const char *columns_advice(const csv *file);

#endif

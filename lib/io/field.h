/* The values of the present row. Each call fails with the file, the line, the column and the cause,
 * also for a blank field. */
#ifndef LIB_IO_FIELD_H
#define LIB_IO_FIELD_H

#include "lib/csv/number.h"
#include "lib/io/table.h"
#include "lib/network/network.h"

karri_status field_require(const csv *file, int column);

karri_status field_id(const csv *file, int column, text *id);

/* Adds the row's id to those of the earlier rows, and fails if it is one of them. In a file without
 * the column, the id is the row's number, from 1. */
karri_status field_add_id(const csv *file, int column, name_table *names);
karri_status field_fail_duplicate(const csv *file, int column);

/* The number of an id, or NO_NAME. It may have the ' that keeps a spreadsheet from taking it for a
 * formula, as in the files that karri-sim writes. */
uint32_t field_find_id(const name_table *known, text id);

/* The number of an id among those of another table, whose rows are each a `noun`. */
karri_status field_known_id(const csv *file, int column, const name_table *known, const char *noun,
                            uint32_t *number);
karri_status field_node(const csv *file, int column, const karri_network *network,
                        karri_node *node);

/* What to add to the message about a field that is no number, if its digits are grouped. */
const char *field_thousands_advice(const csv *file, int column);

/* A duration, as tenths up to `most`. The second takes a field that has been parsed already. */
karri_status field_seconds(csv *file, int column, karri_time most, karri_time *time);
karri_status field_parsed_seconds(csv *file, int column, decimal number, karri_time most,
                                  karri_time *time);

/* An edge's time for one mode. Blank gives CLOSED. */
karri_status field_travel_time(csv *file, int column, int32_t *length);

/* Seats, riders or a load: a whole number from `least` to KARRI_MAX_CAPACITY. */
karri_status field_count(csv *file, int column, uint32_t least, uint32_t *count);

/* A number, which is false if it is 0, or one of true, false, yes and no. */
karri_status field_flag(csv *file, int column, bool *flag);

/* A share such as 0.85 or 85%, rounded to hundredths. */
karri_status field_hundredths(csv *file, int column, int64_t *hundredths);

karri_status field_meters(csv *file, int column, double *meters);

/* The latitude in this column, and the longitude in the next of the table. */
karri_status field_position(csv *file, int column, coordinates *where);

/* Likewise, but only says whether the row has valid coordinates. */
bool field_try_position(const csv *file, int column, coordinates *where);

#endif

/* The plain reading of CSV: a file's rows, one after the other, split into fields as RFC 4180 does,
 * but with any separator and line end. Nothing in this folder knows what a header or a value means.
 */
#ifndef LIB_CSV_ROW_H
#define LIB_CSV_ROW_H

#include "lib/csv/text_file.h"

/* As a separator: the line is one field, whatever quotes it has. */
#define WHOLE_LINE '\n'

typedef enum row_result {
    ROW_WHOLE,
    ROW_TOO_LONG,
    ROW_OPEN_QUOTE,
    ROW_AFTER_QUOTE, /* text between a closing quote and the separator */
    ROW_ZERO_BYTE
} row_result;

/* The row at the reader's place in a file. */
typedef struct csv_row {
    text_file source;
    size_t line;        /* on which it starts */
    ARRAY(text) fields; /* without quotes or padding; they point into the source or below */
    ARRAY(char) unquoted;
    row_result result;
    size_t taken; /* the bytes up to the next row */
    size_t lines; /* that it covers */
} csv_row;

/* Splits the row, without moving on. Fails only if the file cannot be read. */
karri_status row_split(csv_row *row, char separator, karri_error *error);

/* Fails with the reason unless the row that was split is whole. */
karri_status row_check(const csv_row *row, karri_error *error);

void row_close(csv_row *row);

/* Moves past the row that was split. */
static inline void row_step(csv_row *row)
{
    row->source.start += row->taken;
    row->line += row->lines;
}

static inline bool row_is_at_end(const csv_row *row)
{
    return row->source.ended && row->source.start == row->source.window.count;
}

/* The number of fields up to the last that is not empty. */
static inline size_t row_filled_width(const csv_row *row)
{
    size_t width = row->fields.count;
    while (width > 0 && text_is_empty(row->fields.items[width - 1]))
        width--;
    return width;
}

#endif

/* Splitting one row of CSV into fields, as RFC 4180 does, but with any separator and line end. */
#ifndef LIB_IO_ROW_H
#define LIB_IO_ROW_H

#include "ch/base/memory.h"
#include "lib/io/span.h"

typedef enum row_result {
    ROW_WHOLE,
    ROW_NEEDS_MORE, /* the text ends before the row does */
    ROW_OPEN_QUOTE,
    ROW_AFTER_QUOTE, /* text between a closing quote and the separator */
    ROW_ZERO_BYTE,
    ROW_NO_MEMORY
} row_result;

/* Empty when zeroed. */
typedef struct csv_row {
    ARRAY(span) fields; /* without quotes or padding; they point into the text or below */
    ARRAY(char) rewritten;
    size_t length; /* the bytes looked at, without the line end */
    size_t taken;  /* the bytes up to the next row */
    size_t lines;  /* that the row spans */
} csv_row;

/* Splits the first row of a text, which a zero byte must follow. `last` says that no more comes. */
row_result row_split(csv_row *row, const karri_allocator *memory, span text, bool last,
                     char separator);
void row_free(csv_row *row, const karri_allocator *memory);

/* The number of fields up to the last that is not empty. */
static inline size_t row_filled_width(const csv_row *row)
{
    size_t width = row->fields.count;
    while (width > 0 && span_is_empty(row->fields.items[width - 1]))
        width--;
    return width;
}

#endif

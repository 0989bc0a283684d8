/* The one reader of CSV tables: it finds the header, and then gives row after row by column. */
#ifndef LIB_IO_CSV_H
#define LIB_IO_CSV_H

#include "lib/base/errors.h"
#include "lib/io/row.h"
#include "lib/io/text_file.h"

#include <karri/files.h>

#define CSV_ABSENT SIZE_MAX

enum { CSV_MAX_COLUMNS = 24, CSV_NAME_SIZE = 48, CSV_QUOTE_SIZE = 72 };

typedef struct csv csv;

/* A kind of file. Its reader knows a column by its index in `columns`. */
typedef struct csv_table {
    const char *columns[CSV_MAX_COLUMNS + 1]; /* in lower case, the required ones first */
    int required;
    karri_status (*read_header)(csv *file, void *context); /* may be NULL */
    karri_status (*read_row)(csv *file, void *context);
    karri_status (*end_file)(csv *file, void *context); /* may be NULL */
} csv_table;

/* A value, cut short and in quotes for a message. */
typedef struct csv_quote {
    char text[CSV_QUOTE_SIZE];
} csv_quote;

/* The first field of a file that is open to some doubt, which only the whole file can settle. */
typedef struct csv_doubt {
    size_t line; /* or 0 */
    int column;
    csv_quote value;
} csv_doubt;

/* What a file has shown of the point, or of the comma, in its numbers. */
typedef struct csv_mark {
    bool is_decimal;     /* some number can only be read that way */
    csv_doubt thousands; /* a number such as 1,234 */
} csv_mark;

struct csv {
    const csv_table *table;
    karri_error *error;
    text_file text;
    csv_row row;
    size_t line; /* on which the present row starts */
    char separator;
    int column_count; /* the table's, and those that its reader has added */
    char names[CSV_MAX_COLUMNS][CSV_NAME_SIZE]; /* of each column, for messages */
    size_t place[CSV_MAX_COLUMNS];              /* of each column among the fields, or CSV_ABSENT */
    size_t named_width, width; /* the header's fields up to the last with a name, and in all */
    csv_mark point, comma;
};

/* Calls the table's functions for the header, for each row that is not empty, and at the end. */
karri_status csv_read(const csv_table *table, const char *path, const karri_allocator *memory,
                      void *context, karri_error *error);

static inline bool csv_has(const csv *file, int column)
{
    return file->place[column] != CSV_ABSENT;
}

/* Empty for a column that the file does not have. */
static inline span csv_field(const csv *file, int column)
{
    return csv_has(file, column) ? file->row.fields.items[file->place[column]] : (span){0};
}

static inline bool csv_is_blank(const csv *file, int column)
{
    return span_is_empty(csv_field(file, column));
}

static inline const char *csv_column_name(const csv *file, int column)
{
    return file->names[column];
}

/* While the header is the present row: the name of one of its fields, whether a column has been
 * placed there, and a further column that is placed there. */
span csv_heading(const csv *file, size_t field);
bool csv_uses_field(const csv *file, size_t field);
void csv_add_column(csv *file, size_t field);

csv_quote csv_quoted(span value);

/* Like FAIL, with the file and the line before the cause. CSV_FAIL_FIELD also puts in the column
 * and its value, so that its cause goes on as in "is negative". */
#define CSV_FAIL(file, status, ...) (csv_set_error(file, -1, status, __VA_ARGS__), status)
#define CSV_FAIL_FIELD(file, column, status, ...)                                                  \
    (csv_set_error(file, column, status, __VA_ARGS__), status)
void csv_set_error(const csv *file, int column, karri_status status, const char *format, ...)
    PRINTF_LIKE(4, 5);

void csv_set_error_at(karri_error *error, karri_status status, const char *name, size_t line,
                      const char *format, ...) PRINTF_LIKE(5, 6);

void csv_note_doubt(const csv *file, int column, csv_doubt *doubt);
karri_status csv_fail_on_doubt(csv *file, const csv_doubt *doubt, const char *cause);

/* Splits the row at the reader's place, without moving on. Fails only if it cannot be read. */
karri_status csv_peek(csv *file, char separator, row_result *result);

/* Fails with the reason unless the row is whole and within KARRI_MAX_LINE. */
karri_status csv_check_split(const csv *file, row_result result);

/* Moves past the row that was peeked at. */
static inline void csv_step(csv *file)
{
    file->text.start += file->row.taken;
    file->line += file->row.lines;
}

static inline bool csv_at_end(const csv *file)
{
    return file->text.ended && file->text.start == file->text.window.count;
}

#endif

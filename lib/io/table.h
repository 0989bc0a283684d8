/* A table that is being read: its present row by column, and messages that name a field.
 *
 * A *field* is a position in a row of the file, and its *heading* is what the header has there. A
 * *column* is something that a table's reader asks for, such as "time". Calls go one way: from a
 * reader (read_*.c) to the loop over a table (read_table.h) and the values (field.h), from those to
 * this file, and from here to the plain rows (lib/csv/). */
#ifndef LIB_IO_TABLE_H
#define LIB_IO_TABLE_H

#include "ch/base/invariant.h"
#include "lib/base/errors.h"
#include "lib/csv/row.h"
#include "lib/network/names.h"

#include <karri/files.h>

#define CSV_ABSENT SIZE_MAX

enum { CSV_MAX_COLUMNS = 32, CSV_NAME_SIZE = 48, CSV_QUOTE_SIZE = 72 };

typedef struct csv csv;

/* A place is three columns in a row of its table, and is known by the first: node, lat, lon. */
enum { PLACE_COLUMNS = 3, CSV_MAX_PLACES = 2 };

/* The header of a table that someone publishes. */
typedef struct csv_layout {
    const char *signature[2]; /* two headings that together tell it from all others */
    const char *renaming;     /* of our columns (lib/io/renaming.h) */
    bool month_first;         /* its dates are American */
} csv_layout;

/* A kind of file. Its reader knows a column by its index in `columns`. */
typedef struct csv_table {
    const char *columns[CSV_MAX_COLUMNS + 1]; /* in lower case, the required ones first */
    int required;
    bool may_be_missing;        /* from its folder */
    int places[CSV_MAX_PLACES]; /* each needs its node or both coordinates; 0 for none */
    /* Other headings for a column that the header lacks, as a renaming in order of preference; or
     * NULL. A * stands for any first words. */
    const char *aliases;
    const csv_layout *layouts; /* NULL, or a list that ends with one that is zeroed */
    karri_status (*read_header)(csv *file, void *context); /* may be NULL */
    karri_status (*read_row)(csv *file, void *context);
    karri_status (*end_file)(csv *file, void *context); /* may be NULL */
} csv_table;

/* A value, cut short and in quotes for a message. */
typedef struct csv_quote {
    char text[CSV_QUOTE_SIZE];
} csv_quote;

/* The first field that is open to some doubt which only later rows or files can settle. It is kept
 * so that the message can still name it. Empty when zeroed. */
typedef struct csv_doubt {
    const char *file_name;
    size_t line;
    char column[CSV_NAME_SIZE];
    csv_quote value;
} csv_doubt;

/* What a file has shown of the point, or of the comma, in its numbers. */
typedef struct csv_mark {
    bool is_decimal;     /* some number can only be read that way */
    csv_doubt thousands; /* a number such as 1,234 */
} csv_mark;

struct csv {
    const csv_table *table;
    const char *renaming;     /* the user's own, or NULL */
    const csv_layout *layout; /* that the header has, or NULL */
    karri_error *error;
    const karri_allocator *memory;
    csv_row row;
    char separator;
    int column_count; /* the table's, and those that its reader has added */
    char names[CSV_MAX_COLUMNS][CSV_NAME_SIZE]; /* of each column, for messages */
    size_t field_of[CSV_MAX_COLUMNS];           /* each column, or CSV_ABSENT */
    size_t named_width, width; /* the header's fields up to the last with a name, and in all */
    csv_mark point, comma;
};

static inline bool csv_has(const csv *file, int column)
{
    INVARIANT(column >= 0 && column < file->column_count);
    return file->field_of[column] != CSV_ABSENT;
}

/* Empty for a column that the file does not have. */
static inline text csv_field(const csv *file, int column)
{
    INVARIANT(!csv_has(file, column) || file->field_of[column] < file->row.fields.count);
    return csv_has(file, column) ? file->row.fields.items[file->field_of[column]] : (text){0};
}

static inline bool csv_is_blank(const csv *file, int column)
{
    return text_is_empty(csv_field(file, column));
}

/* While the header is the present row: the name of one of its fields, and whether a column is read
 * from there. */
text csv_heading(const csv *file, size_t field);
bool csv_uses_field(const csv *file, size_t field);

/* The first field from `from` on with this heading, or CSV_ABSENT. */
size_t csv_find_heading(const csv *file, text heading, size_t from);

/* Once all columns have their fields: lists the other headings, each once. `fields` may be NULL. */
typedef ARRAY(size_t) field_list;
karri_status csv_list_unread(const csv *file, name_table *headings, field_list *fields);

/* Reads a column from a field, and calls it by that field's heading in messages. */
void csv_assign_column(csv *file, int column, size_t field);

csv_quote csv_quoted(text value);

/* A field of the present row, as a message names it. */
csv_doubt csv_cell(const csv *file, int column);
void csv_blame(karri_error *error, csv_doubt cell);

/* Like FAIL, with the file and the line before the cause. The other two also put in a field's
 * column and value, so that their cause goes on as in "is negative". */
#define CSV_FAIL(file, status, ...)                                                                \
    FAIL_AT((file)->error, status, (file)->row.source.name, (file)->row.line, __VA_ARGS__)
#define CSV_FAIL_FIELD(file, column, status, ...)                                                  \
    (error_set((file)->error, status, __VA_ARGS__),                                                \
     csv_blame((file)->error, csv_cell(file, column)), status)
#define CSV_FAIL_DOUBT(doubt, error, ...)                                                          \
    (error_set(error, KARRI_ERR_FORMAT, __VA_ARGS__), csv_blame(error, *(doubt)), KARRI_ERR_FORMAT)

/* Appends to an ARRAY, and yields the status. */
#define CSV_PUSH(file, array, item)                                                                \
    (ARRAY_PUSH((file)->memory, array, item) ? KARRI_OK : FAIL_NOMEM((file)->error))

static inline bool csv_in_doubt(const csv_doubt *doubt)
{
    return doubt->line > 0;
}

/* Keeps a field of the present row, unless the doubt has one already. */
static inline void csv_note_doubt(const csv *file, int column, csv_doubt *doubt)
{
    if (!csv_in_doubt(doubt))
        *doubt = csv_cell(file, column);
}

/* Whether the present row has a value beyond the header's last field, so that some of its values
 * stand in the wrong columns. That is an error, except in a published layout. */
static inline bool csv_row_is_shifted(const csv *file)
{
    return row_filled_width(&file->row) > file->width;
}

#endif

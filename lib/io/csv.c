/* The loop over a file's rows, and its messages. */
#include "lib/io/csv.h"

#include "ch/base/invariant.h"
#include "lib/io/header.h"
#include "simd/basics.h"

#include <stdio.h>

csv_quote csv_quoted(span value)
{
    csv_quote quote;
    size_t length = MIN(span_length(value), sizeof quote.text - sizeof "\"...\"");
    bool cut = length < span_length(value);
    while (cut && length > 0 && utf8_is_continuation(value.at[length]))
        length--;
    (void)snprintf(quote.text, sizeof quote.text, "\"%.*s%s\"", (int)length,
                   length > 0 ? value.at : "", cut ? "..." : "");
    return quote;
}

static void name_column(csv *file, int column, span name)
{
    size_t length = MIN(span_length(name), CSV_NAME_SIZE - 1);
    while (length > 0 && length < span_length(name) && utf8_is_continuation(name.at[length]))
        length--;
    memcpy(file->names[column], name.at, length);
    file->names[column][length] = '\0';
}

span csv_heading(const csv *file, size_t field)
{
    span name = file->row.fields.items[field];
    if (field == 0 && span_take(&name, '#')) /* as NumPy writes a header */
        (void)span_take(&name, ' ');
    return name;
}

bool csv_uses_field(const csv *file, size_t field)
{
    for (int column = 0; column < file->column_count; column++)
        if (file->field_of[column] == field)
            return true;
    return false;
}

void csv_assign_column(csv *file, int column, size_t field)
{
    INVARIANT(column < file->column_count && file->column_count <= CSV_MAX_COLUMNS);
    file->field_of[column] = field;
    name_column(file, column, csv_heading(file, field));
}

csv_doubt csv_cell(const csv *file, int column)
{
    csv_doubt cell = {file->text.name, file->line, .value = csv_quoted(csv_field(file, column))};
    memcpy(cell.column, file->names[column], sizeof cell.column);
    return cell;
}

void csv_blame(karri_error *error, csv_doubt cell)
{
    INVARIANT(csv_in_doubt(&cell));
    char subject[sizeof cell.column + sizeof cell.value.text + 1];
    (void)snprintf(subject, sizeof subject, "%s %s ", cell.column, cell.value.text);
    error_locate(error, cell.file_name, cell.line, subject);
}

karri_status csv_peek(csv *file, char separator, row_result *result)
{
    text_file *text = &file->text;
    for (;;) {
        span rest = {text->window.items + text->start, text->window.items + text->window.count};
        *result = row_split(&file->row, text->memory, rest, text->ended, separator);
        if (*result == ROW_NO_MEMORY)
            return FAIL_NOMEM(file->error);
        if (*result != ROW_NEEDS_MORE || file->row.length > KARRI_MAX_LINE)
            return KARRI_OK;
        TRY(text_file_extend(text, file->error));
    }
}

karri_status csv_check_split(const csv *file, row_result result)
{
    if (file->row.length > KARRI_MAX_LINE)
        return CSV_FAIL(file, KARRI_ERR_LIMIT, "the row is longer than the limit of %d bytes%s",
                        KARRI_MAX_LINE, file->row.lines > 1 ? "; is a quote not closed?" : "");
    if (result == ROW_OPEN_QUOTE)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the row is cut off: a quote is never closed");
    if (result == ROW_AFTER_QUOTE)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "text follows a closing quote; a quote within quotes is written \"\"");
    if (result == ROW_ZERO_BYTE)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "the line has a zero byte or half a character: the file is damaged, is not "
                        "text, or is UTF-16 without a byte-order mark");
    return KARRI_OK;
}

static karri_status check_width(const csv *file, size_t filled)
{
    size_t count = file->row.fields.count;
    if (count < file->named_width)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "the row is cut off: it has %zu of the header's %zu fields", count,
                        file->named_width);
    if (filled > file->width && !file->layout)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "the row has %zu fields and the header only %zu; a field that holds the "
                        "separator needs quotes",
                        filled, file->width);
    return KARRI_OK;
}

/* 1,234 was read as a decimal. That stands if the file's other numbers bear it out, or if they say
 * nothing and this is the `usual` mark with the file's separator. */
static karri_status check_mark(csv *file, const csv_mark *mark, const csv_mark *other, bool usual)
{
    if (!csv_in_doubt(&mark->thousands) || (!other->is_decimal && (mark->is_decimal || usual)))
        return KARRI_OK;
    return CSV_FAIL_DOUBT(
        &mark->thousands, file->error,
        "is ambiguous: its mark may separate decimals or thousands; leave out thousands "
        "separators, or write more or fewer than three decimals");
}

static karri_status read_rows(csv *file, const char *path, const karri_allocator *memory,
                              void *context)
{
    TRY(text_file_open(&file->text, path, memory, file->error));
    TRY(header_find(file));
    if (file->table->read_header)
        TRY(file->table->read_header(file, context));
    for (csv_step(file); !csv_at_end(file); csv_step(file)) {
        row_result result = ROW_WHOLE;
        TRY(csv_peek(file, file->separator, &result));
        TRY(csv_check_split(file, result));
        size_t filled = row_filled_width(&file->row);
        if (filled == 0)
            continue;
        TRY(check_width(file, filled));
        TRY(file->table->read_row(file, context));
    }
    TRY(check_mark(file, &file->point, &file->comma, file->separator == ','));
    TRY(check_mark(file, &file->comma, &file->point, file->separator == ';'));
    return file->table->end_file ? file->table->end_file(file, context) : KARRI_OK;
}

karri_status csv_read(const csv_table *table, const char *path, const char *renaming,
                      const karri_allocator *memory, void *context, karri_error *error)
{
    csv file = {.table = table, .renaming = renaming, .error = error, .line = 1};
    for (; table->columns[file.column_count]; file.column_count++)
        name_column(&file, file.column_count, span_of(table->columns[file.column_count]));
    karri_status status = read_rows(&file, path, memory, context);
    row_free(&file.row, memory);
    text_file_close(&file.text);
    return status;
}

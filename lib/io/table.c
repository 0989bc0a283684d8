/* A table's headings, and its fields as messages name them. */
#include "lib/io/table.h"

#include <stdio.h>

csv_quote csv_quoted(text value)
{
    csv_quote quote;
    text shown = text_cut(value, sizeof quote.text - sizeof "\"...\"");
    (void)snprintf(quote.text, sizeof quote.text, "\"%.*s%s\"", (int)text_length(shown),
                   shown.at ? shown.at : "", shown.end == value.end ? "" : "...");
    return quote;
}

text csv_heading(const csv *file, size_t field)
{
    text name = file->row.fields.items[field];
    if (field == 0 && text_take(&name, '#')) /* as NumPy writes a header */
        (void)text_take(&name, ' ');
    return name;
}

size_t csv_find_heading(const csv *file, text heading, size_t from)
{
    for (size_t field = from; field < file->row.fields.count; field++)
        if (text_is_same_name(csv_heading(file, field), heading))
            return field;
    return CSV_ABSENT;
}

bool csv_uses_field(const csv *file, size_t field)
{
    for (int column = 0; column < file->column_count; column++)
        if (file->field_of[column] == field)
            return true;
    return false;
}

karri_status csv_list_unread(const csv *file, name_table *headings, field_list *fields)
{
    for (size_t field = 0; field < file->row.fields.count; field++) {
        text name = text_cut(csv_heading(file, field), KARRI_MAX_NAME);
        if (text_is_empty(name) || csv_uses_field(file, field))
            continue;
        karri_status status = names_add(headings, file->memory, name.at, text_length(name));
        if (status == KARRI_ERR_NOMEM)
            return FAIL_NOMEM(file->error);
        if (status == KARRI_OK && fields)
            TRY(CSV_PUSH(file, *fields, field));
    }
    return KARRI_OK;
}

void csv_assign_column(csv *file, int column, size_t field)
{
    INVARIANT(column < file->column_count && file->column_count <= CSV_MAX_COLUMNS);
    file->field_of[column] = field;
    text name = text_cut(csv_heading(file, field), CSV_NAME_SIZE - 1);
    (void)snprintf(file->names[column], CSV_NAME_SIZE, "%.*s", (int)text_length(name), name.at);
}

csv_doubt csv_cell(const csv *file, int column)
{
    csv_doubt cell = {file->row.source.name, file->row.line,
                      .value = csv_quoted(csv_field(file, column))};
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

/* Matches the columns of loads and capacities by the name of their kind. */
#include "lib/io/loads.h"

#include "lib/io/columns.h"
#include "lib/io/field.h"
#include "lib/io/renaming.h"

#include <stdio.h>

/* A kind is spelt as freely as any column: "Load Guide-Dog" is of the kind "guide_dog". */
static void fold_name(char *folded, text name)
{
    for (; !text_is_empty(name); name.at++)
        *folded++ = text_fold(*name.at);
}

static karri_status find_kind(csv *file, text name, name_table *kinds, bool may_add, uint32_t *kind)
{
    char folded[KARRI_MAX_NAME];
    size_t length = text_length(name);
    if (length > sizeof folded)
        return CSV_FAIL(file, KARRI_ERR_LIMIT,
                        "the name of a kind of load is longer than the limit of %d bytes",
                        KARRI_MAX_NAME);
    fold_name(folded, name);
    *kind = names_find(kinds, folded, length);
    if (*kind != NO_NAME || !may_add)
        return KARRI_OK;
    *kind = (uint32_t)kinds->text.count;
    return names_add(kinds, file->memory, folded, length) == KARRI_OK ? KARRI_OK
                                                                      : FAIL_NOMEM(file->error);
}

static bool has_kind(const load_columns *columns, uint32_t kind)
{
    for (int k = 0; k < columns->count; k++)
        if (columns->kind[k] == kind)
            return true;
    return false;
}

/* Reads the kind `name` from a field of the header. */
static karri_status add_column(load_columns *columns, csv *file, size_t field, text name,
                               name_table *kinds, bool may_add)
{
    csv_quote heading = csv_quoted(csv_heading(file, field));
    if (columns->count == KARRI_LOAD_KINDS)
        return CSV_FAIL(file, KARRI_ERR_LIMIT,
                        "the column %s is an eighth kind of load, but the limit is %d kinds "
                        "besides seats",
                        heading.text, KARRI_LOAD_KINDS);
    uint32_t kind = NO_NAME;
    TRY(find_kind(file, name, kinds, may_add, &kind));
    if (kind != NO_NAME && has_kind(columns, kind))
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the header has the column %s twice", heading.text);
    columns->quoted_kind[columns->count] = csv_quoted(name);
    columns->kind[columns->count++] = kind;
    csv_assign_column(file, file->column_count++, field);
    return KARRI_OK;
}

/* A column "wheelchair" or "wheelchairs" is a load too, if the vehicles have room for that kind. */
static karri_status find_bare_kinds(load_columns *columns, csv *file, name_table *kinds)
{
    for (uint32_t kind = 0; kind < kinds->text.count; kind++) {
        const char *name = kinds->text.items[kind];
        char own[KARRI_MAX_NAME + sizeof "load_"];
        text theirs;
        (void)snprintf(own, sizeof own, "load_%s", name);
        if (renaming_find(file->renaming, text_of(own), &theirs))
            continue;
        for (size_t field = 0; field < file->row.fields.count && !has_kind(columns, kind);
             field++) {
            text rest = csv_heading(file, field);
            if (text_take_word(&rest, name) && (text_is_empty(rest) || text_is_word(rest, "s")) &&
                !csv_uses_field(file, field))
                TRY(add_column(columns, file, field, text_of(name), kinds, false));
        }
    }
    return KARRI_OK;
}

karri_status loads_find_columns(load_columns *columns, csv *file, const char *prefix,
                                name_table *kinds, bool may_add)
{
    *columns = (load_columns){.first = file->column_count};
    text rest = renaming_text(file->renaming), ours, theirs;
    while (renaming_take_pair(&rest, &ours, &theirs)) {
        text name = ours;
        if (!text_take_word(&name, prefix) || text_is_empty(theirs))
            continue;
        size_t field = csv_find_heading(file, theirs, 0);
        if (field == CSV_ABSENT)
            return columns_fail_on_renamed(file, ours, theirs);
        TRY(add_column(columns, file, field, name, kinds, may_add));
    }
    for (size_t field = 0; field < file->row.fields.count; field++) {
        text heading = csv_heading(file, field), name = heading;
        if (text_take_word(&name, prefix) && !text_is_empty(name) && !csv_uses_field(file, field) &&
            !renaming_find(file->renaming, heading, &theirs))
            TRY(add_column(columns, file, field, name, kinds, may_add));
    }
    return may_add ? KARRI_OK : find_bare_kinds(columns, file, kinds);
}

karri_status loads_read(const load_columns *columns, csv *file, uint32_t *amounts)
{
    for (int k = 0; k < columns->count; k++) {
        int column = columns->first + k;
        uint32_t amount = 0;
        if (!csv_is_blank(file, column))
            TRY(field_count(file, column, 0, &amount));
        if (columns->kind[k] != NO_NAME)
            amounts[columns->kind[k]] = amount;
        else if (amount > 0)
            return CSV_FAIL_FIELD(
                file, column, KARRI_ERR_FORMAT,
                "is a load of the kind %s, but the vehicles have no capacity_ column for that kind",
                columns->quoted_kind[k].text);
    }
    return KARRI_OK;
}

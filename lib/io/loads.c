/* Matches the columns of loads and capacities by the name of their kind. */
#include "lib/io/loads.h"

#include "lib/io/field.h"

/* A kind is spelt as freely as any column: "Load Guide-Dog" is of the kind "guide_dog". */
static void fold_name(char *folded, span name)
{
    for (; !span_is_empty(name); name.at++)
        *folded++ = span_fold(*name.at);
}

static karri_status find_kind(csv *file, span name, name_table *kinds, bool may_add, uint32_t *kind)
{
    char folded[KARRI_MAX_NAME];
    size_t length = span_length(name);
    if (length > sizeof folded)
        return CSV_FAIL(file, KARRI_ERR_LIMIT,
                        "the name of a kind of load is longer than the limit of %d bytes",
                        KARRI_MAX_NAME);
    fold_name(folded, name);
    *kind = names_find(kinds, folded, length);
    if (*kind != NO_NAME || !may_add)
        return KARRI_OK;
    *kind = (uint32_t)kinds->text.count;
    return names_add(kinds, file->text.memory, folded, length) == KARRI_OK
               ? KARRI_OK
               : FAIL_NOMEM(file->error);
}

static bool has_kind(const load_columns *columns, uint32_t kind)
{
    for (int k = 0; k < columns->count; k++)
        if (columns->kind[k] == kind)
            return true;
    return false;
}

karri_status loads_find_columns(load_columns *columns, csv *file, const char *prefix,
                                name_table *kinds, bool may_add)
{
    *columns = (load_columns){.first = file->column_count};
    for (size_t field = 0; field < file->row.fields.count; field++) {
        span heading = csv_heading(file, field), name = heading;
        if (!span_take_word(&name, prefix) || span_is_empty(name) || csv_uses_field(file, field))
            continue;
        csv_quote quoted = csv_quoted(heading);
        if (columns->count == KARRI_LOAD_KINDS)
            return CSV_FAIL(file, KARRI_ERR_LIMIT,
                            "the column %s is an eighth kind of load, but the limit is %d kinds "
                            "besides seats",
                            quoted.text, KARRI_LOAD_KINDS);
        uint32_t kind = NO_NAME;
        TRY(find_kind(file, name, kinds, may_add, &kind));
        if (kind != NO_NAME && has_kind(columns, kind))
            return CSV_FAIL(file, KARRI_ERR_FORMAT, "the header has the column %s twice",
                            quoted.text);
        columns->kind[columns->count++] = kind;
        csv_add_column(file, field);
    }
    return KARRI_OK;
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
            return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                                  "is a kind of load that no vehicle has a column for; add "
                                  "capacity_%s to the vehicles",
                                  csv_column_name(file, column) + strlen("load_"));
    }
    return KARRI_OK;
}

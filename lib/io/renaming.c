/* A renaming is a few pairs, and is used only on a header, so it is searched as text. */
#include "lib/io/renaming.h"

#include "lib/io/table.h"

#include <stdio.h>

/* Takes the text up to a mark, and the mark. */
static text take_until(text *input, char mark)
{
    text taken = {input->at, input->at};
    while (taken.end < input->end && *taken.end != mark)
        taken.end++;
    input->at = taken.end;
    (void)text_take(input, mark);
    return text_without_spaces(taken);
}

bool renaming_take_pair(text *rest, text *ours, text *theirs)
{
    if (text_is_empty(text_without_spaces(*rest)))
        return false;
    text pair = take_until(rest, ',');
    *ours = take_until(&pair, '=');
    *theirs = text_without_spaces(pair);
    return true;
}

static bool find_in(text rest, text ours, text *theirs)
{
    text name, other_name;
    while (renaming_take_pair(&rest, &name, &other_name)) {
        if (text_is_same_name(name, ours)) {
            *theirs = other_name;
            return true;
        }
    }
    return false;
}

bool renaming_find(const char *renaming, text ours, text *theirs)
{
    return find_in(renaming_text(renaming), ours, theirs);
}

bool renaming_claims(const char *renaming, text heading)
{
    text rest = renaming_text(renaming), ours, theirs;
    while (renaming_take_pair(&rest, &ours, &theirs))
        if (text_is_same_name(theirs, heading))
            return true;
    return false;
}

static bool is_column(text name, const char *const *columns, const char *prefix)
{
    return text_is_among(name, columns) || (text_take_word(&name, prefix) && !text_is_empty(name));
}

static karri_status fail_as_unknown(text name, const char *const *columns, const char *prefix,
                                    karri_error *error)
{
    char list[CSV_MAX_COLUMNS * (CSV_NAME_SIZE + 2)] = "";
    for (; *columns; columns++)
        (void)snprintf(list + strlen(list), sizeof list - strlen(list), "%s, ", *columns);
    csv_quote quoted = csv_quoted(name);
    return FAIL(error, KARRI_ERR_INVALID,
                "columns: %s is none of ours; write ours=theirs, where ours is one of %s%sKIND",
                quoted.text, list, prefix);
}

karri_status renaming_check(const char *renaming, const char *const *columns, const char *prefix,
                            karri_error *error)
{
    text rest = renaming_text(renaming), ours, theirs;
    for (const char *start = rest.at; renaming_take_pair(&rest, &ours, &theirs); start = rest.at) {
        csv_quote quoted = csv_quoted(ours);
        if (text_count((text){start, rest.at}, '=') == 0)
            return FAIL(error, KARRI_ERR_INVALID,
                        "columns: %s has no =; write ours=theirs, as in time=pickup_time",
                        quoted.text);
        if (!is_column(ours, columns, prefix))
            return fail_as_unknown(ours, columns, prefix, error);
        if (find_in(rest, ours, &theirs))
            return FAIL(error, KARRI_ERR_INVALID, "columns: %s is given twice", quoted.text);
    }
    return KARRI_OK;
}

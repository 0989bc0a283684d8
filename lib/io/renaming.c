/* A renaming is a few pairs, and is used only on a header, so it is searched as text. */
#include "lib/io/renaming.h"

#include "lib/io/csv.h"

#include <stdio.h>

/* Takes the text up to a mark, and the mark. */
static span take_until(span *text, char mark)
{
    span taken = {text->at, text->at};
    while (taken.end < text->end && *taken.end != mark)
        taken.end++;
    text->at = taken.end;
    (void)span_take(text, mark);
    return span_without_spaces(taken);
}

bool renaming_take_pair(span *rest, span *ours, span *theirs)
{
    if (span_is_empty(span_without_spaces(*rest)))
        return false;
    span pair = take_until(rest, ',');
    *ours = take_until(&pair, '=');
    *theirs = span_without_spaces(pair);
    return true;
}

static bool find_in(span rest, span ours, span *theirs)
{
    span name, other_name;
    while (renaming_take_pair(&rest, &name, &other_name)) {
        if (span_is_same_name(name, ours)) {
            *theirs = other_name;
            return true;
        }
    }
    return false;
}

bool renaming_find(const char *renaming, span ours, span *theirs)
{
    return find_in(renaming_text(renaming), ours, theirs);
}

bool renaming_claims(const char *renaming, span heading)
{
    span rest = renaming_text(renaming), ours, theirs;
    while (renaming_take_pair(&rest, &ours, &theirs))
        if (span_is_same_name(theirs, heading))
            return true;
    return false;
}

static bool is_column(span name, const char *const *columns, const char *prefix)
{
    return span_is_among(name, columns) || (span_take_word(&name, prefix) && !span_is_empty(name));
}

static karri_status fail_as_unknown(span name, const char *const *columns, const char *prefix,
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
    span rest = renaming_text(renaming), ours, theirs;
    for (const char *start = rest.at; renaming_take_pair(&rest, &ours, &theirs); start = rest.at) {
        csv_quote quoted = csv_quoted(ours);
        if (span_count((span){start, rest.at}, '=') == 0)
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

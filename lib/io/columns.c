/* Matches a table's columns with the headings of a row. */
#include "lib/io/columns.h"

#include "lib/io/renaming.h"
#include "simd/basics.h"

#include <stdio.h>

static bool has_heading(const csv *file, text heading)
{
    return csv_find_heading(file, heading, 0) != CSV_ABSENT;
}

static text own_name(const csv *file, int column)
{
    return text_of(file->table->columns[column]);
}

/* A header that has the first of our own names is never taken for a published one. */
static const csv_layout *find_layout(const csv *file)
{
    const csv_layout *layout = file->table->layouts;
    if (!layout || has_heading(file, own_name(file, 0)))
        return NULL;
    for (; layout->renaming; layout++)
        if (has_heading(file, text_of(layout->signature[0])) &&
            has_heading(file, text_of(layout->signature[1])))
            return layout;
    return NULL;
}

static bool is_place(const csv *file, int column)
{
    for (int k = 0; k < CSV_MAX_PLACES; k++)
        if (column > 0 && file->table->places[k] == column)
            return true;
    return false;
}

static bool is_renamed_by_user(const csv *file, int column)
{
    text theirs;
    return renaming_find(file->renaming, own_name(file, column), &theirs) && !text_is_empty(theirs);
}

/* The heading to look for, which is empty for a column that is not to be read. */
static text heading_of(const csv *file, int column)
{
    const text ours = own_name(file, column), none = {ours.at, ours.at};
    text theirs;
    if (renaming_find(file->renaming, ours, &theirs))
        return theirs;
    /* A node wins over coordinates, but not over those that the user has pointed out. */
    if (is_place(file, column) && is_renamed_by_user(file, column + 1))
        return none;
    if (file->layout && renaming_find(file->layout->renaming, ours, &theirs) &&
        (text_is_empty(theirs) || has_heading(file, theirs)))
        return theirs;
    return renaming_claims(file->renaming, ours) ? none : ours;
}

/* Takes a unit in brackets off the end of a heading, and gives it. */
static text take_unit(text *heading)
{
    text unit = {heading->end, heading->end};
    if (text_is_empty(*heading) || !strchr(")]", heading->end[-1]))
        return unit;
    for (const char *at = heading->at; at < heading->end; at++)
        if (*at == '(' || *at == '[')
            unit = (text){at + 1, heading->end - 1};
    if (unit.at != heading->end)
        heading->end = unit.at - 1;
    return unit;
}

/* Whether a heading is a name but for the gaps between its words, as in "arriveBy". */
static bool is_run_together(text heading, const char *name)
{
    for (;; heading.at++, name++) {
        while (!text_is_empty(heading) && text_fold(*heading.at) == '_')
            heading.at++;
        name += *name == '_';
        if (text_is_empty(heading) || text_fold(*heading.at) != *name)
            return text_is_empty(heading) && *name == '\0';
    }
}

/* A field that has a column's own name run together, or followed by one of some units. To overlook
 * it would silently leave an optional column unread. */
static size_t find_loose_heading(const csv *file, int column, const char *const *units)
{
    for (size_t field = 0; field < file->row.fields.count; field++) {
        text heading = csv_heading(file, field), name = heading, unit = take_unit(&name);
        if (text_is_among(unit, units) && is_run_together(name, file->table->columns[column]) &&
            !renaming_claims(file->renaming, heading))
            return field;
    }
    return CSV_ABSENT;
}

static bool goes_by_own_name(const csv *file, int column)
{
    return text_is_same_name(heading_of(file, column), own_name(file, column));
}

static size_t find_column(const csv *file, int column, text heading)
{
    static const char *const seconds[] = {"", "s", "sec", "seconds", NULL};
    if (text_is_empty(heading))
        return CSV_ABSENT;
    size_t field = csv_find_heading(file, heading, 0);
    if (field == CSV_ABSENT && goes_by_own_name(file, column))
        return find_loose_heading(file, column, seconds);
    return field;
}

static bool is_missing(const csv *file, int column)
{
    if (csv_has(file, column))
        return false;
    if (column < file->table->required)
        return true;
    return is_place(file, column) && !(csv_has(file, column + 1) && csv_has(file, column + 2));
}

/* A name that the user got wrong comes first: it is the likely cause of anything else. */
static int first_missing(const csv *file)
{
    for (int column = 0; column < file->column_count; column++)
        if (!csv_has(file, column) && is_renamed_by_user(file, column))
            return column;
    for (int column = 0; column < file->column_count; column++)
        if (is_missing(file, column))
            return column;
    return NO_COLUMN;
}

column_match columns_match(csv *file)
{
    column_match match = {.doubled = NO_COLUMN};
    file->layout = find_layout(file);
    for (int column = 0; column < file->column_count; column++) {
        text heading = heading_of(file, column);
        size_t field = find_column(file, column, heading);
        file->field_of[column] = field;
        if (field == CSV_ABSENT)
            continue;
        match.found++;
        if (csv_find_heading(file, heading, field + 1) != CSV_ABSENT)
            match.doubled = column;
    }
    match.missing = first_missing(file);
    return match;
}

static bool is_alias(text heading, text alias)
{
    const size_t length = text_length(alias) - 1;
    if (text_take(&alias, '*') && text_length(heading) > length &&
        text_fold(*(heading.end - length - 1)) == '_')
        heading.at = heading.end - length;
    return text_is_same_name(heading, alias);
}

/* Reads a column that has no field yet from the free one that fits an alias. Two such, as in
 * "adult_passengers,child_passengers", may each be a part of it. */
static karri_status try_alias(csv *file, int column, text alias)
{
    const bool is_open = !csv_has(file, column);
    for (size_t field = 0; is_open && field < file->row.fields.count; field++) {
        if (!is_alias(csv_heading(file, field), alias) || csv_uses_field(file, field))
            continue;
        csv_quote other = csv_quoted(csv_heading(file, field));
        if (csv_has(file, column))
            return CSV_FAIL(file, KARRI_ERR_FORMAT, "both \"%s\" and %s may be the column \"%s\"%s",
                            file->names[column], other.text, file->table->columns[column],
                            columns_advice(file));
        csv_assign_column(file, column, field);
    }
    return KARRI_OK;
}

static karri_status find_alias(csv *file, int column)
{
    /* Dates may be named like the times of the first column: "Call Date" beside "Call Time". */
    if (file->table->aliases && text_is_word(own_name(file, column), "date")) {
        char twin[CSV_NAME_SIZE];
        int stem = MAX((int)strlen(file->names[0]) - (int)strlen("time"), 0);
        (void)snprintf(twin, sizeof twin, "%.*sdate", stem, file->names[0]);
        TRY(try_alias(file, column, text_of(twin)));
    }
    text rest = renaming_text(file->table->aliases), ours, theirs;
    while (renaming_take_pair(&rest, &ours, &theirs))
        if (text_is_same_name(ours, own_name(file, column)))
            TRY(try_alias(file, column, theirs));
    return KARRI_OK;
}

static bool contains(text heading, const char *word)
{
    for (; !text_is_empty(heading); heading.at++)
        if (text_take_word(&heading, word))
            return true;
    return false;
}

/* As in "PULocationID", "origin_zone" and "Pickup Census Tract". */
static bool names_zones(text heading)
{
    static const char *const words[] = {"zone",  "locationid",     "taz",
                                        "tract", "community_area", "district"};
    for (size_t k = 0; k < sizeof words / sizeof *words; k++)
        if (contains(heading, words[k]))
            return !contains(heading, "time") && !contains(heading, "contract");
    return false;
}

karri_status columns_fail_on_zones(const csv *file, csv_quote heading)
{
    return CSV_FAIL(
        file, KARRI_ERR_FORMAT,
        "the column %s names zones, which are neither nodes nor coordinates; convert the "
        "file with karri-import trips --zones",
        heading.text);
}

karri_status columns_accept(csv *file)
{
    static const char *const other_units[] = {"min", "mins", "minutes", "h", "hours", NULL};
    for (int column = 0; column < file->column_count; column++) {
        bool renamed = !goes_by_own_name(file, column);
        if (renamed && is_place(file, column) && names_zones(heading_of(file, column)))
            return columns_fail_on_zones(file, csv_quoted(heading_of(file, column)));
        if (renamed && csv_has(file, column))
            csv_assign_column(file, column, file->field_of[column]);
        if (renamed || csv_has(file, column))
            continue;
        size_t field = find_loose_heading(file, column, other_units);
        if (field != CSV_ABSENT) {
            csv_quote heading = csv_quoted(csv_heading(file, field));
            return CSV_FAIL(file, KARRI_ERR_FORMAT, "the column %s must be in seconds",
                            heading.text);
        }
        TRY(find_alias(file, column));
    }
    return KARRI_OK;
}

text columns_find_zones(const csv *file)
{
    text first = {0};
    size_t count = 0;
    for (size_t field = 0; file->table->layouts && field < file->row.fields.count; field++)
        if (names_zones(csv_heading(file, field)) && count++ == 0)
            first = csv_heading(file, field);
    bool has_place = !is_missing(file, file->table->places[0]);
    return count >= 2 && !has_place ? first : (text){0};
}

const char *columns_advice(const csv *file)
{
    return file->table->layouts ? "; rename the columns, or map them as ours=theirs (--columns)"
                                : "";
}

karri_status columns_fail_on_renamed(const csv *file, text ours, text theirs)
{
    csv_quote heading = csv_quoted(theirs), column = csv_quoted(ours);
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "the column %s, which is to stand for %s, is missing from the header",
                    heading.text, column.text);
}

karri_status columns_fail_on_missing(const csv *file, int column)
{
    const char *const *names = &file->table->columns[column];
    if (is_renamed_by_user(file, column))
        return columns_fail_on_renamed(file, own_name(file, column), heading_of(file, column));
    if (is_place(file, column))
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "the column \"%s\", or the pair \"%s\" and \"%s\", is missing from the "
                        "header%s",
                        names[0], names[1], names[2], columns_advice(file));
    return CSV_FAIL(file, KARRI_ERR_FORMAT, "the column \"%s\" is missing from the header%s",
                    names[0], columns_advice(file));
}

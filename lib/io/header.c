/* The header is the first line that, with some separator, names all the required columns. That also
 * settles the separator, so nothing is guessed from how often a character occurs. Lines above it
 * are a title, unless one looks like a row of the table: to skip that would lose data. */
#include "lib/io/header.h"

#include "lib/io/columns.h"
#include "simd/basics.h"

enum { SEPARATOR_KINDS = 5, MAX_TITLE_LINES = 1000, FEWEST_DATA_FIELDS = 3 };

/* A line above the header that reads like a row of data. */
typedef struct stray_row {
    size_t line, width;
} stray_row;

typedef struct header_search {
    char separators[SEPARATOR_KINDS + 1]; /* the usual four, and that of a sep= line */
    stray_row strays[SEPARATOR_KINDS];    /* the last with each separator */
    bool any_text;
    column_match closest; /* of the line that came closest to being the header */
    size_t closest_line;
    size_t names_line; /* the first that reads like a header, whatever its names; or 0 */
    csv_quote first_name;
} header_search;

/* Prose has a space after its commas, so "Trips, Berlin, 2024" is still a title. */
static bool looks_like_data(const csv_row *row)
{
    size_t filled = 0;
    bool has_number = false;
    for (size_t k = 0; k < row->fields.count; k++) {
        span field = row->fields.items[k];
        filled += !span_is_empty(field);
        bool after_space =
            k > 0 && field.at - row->fields.items[k - 1].end > 1 && field.at[-1] == ' ';
        has_number |= span_at_digit(field) && !after_space;
    }
    return has_number && filled >= FEWEST_DATA_FIELDS;
}

static bool looks_like_names(const csv_row *row)
{
    size_t width = row_filled_width(row);
    for (size_t k = 0; k < width; k++) {
        span field = row->fields.items[k];
        (void)span_take(&field, '-');
        if (span_at_digit(field))
            return false;
    }
    return width >= FEWEST_DATA_FIELDS;
}

/* Remembers what a line that is not the header may tell the user if none is found. */
static void note_other_line(header_search *search, const csv *file, column_match match, size_t kind)
{
    if (match.found > search->closest.found) {
        search->closest = match;
        search->closest_line = file->line;
    }
    if (looks_like_data(&file->row))
        search->strays[kind] = (stray_row){file->line, file->row.fields.count};
    if (search->names_line == 0 && looks_like_names(&file->row)) {
        search->names_line = file->line;
        search->first_name = csv_quoted(csv_heading(file, 1));
    }
}

/* Excel's way to name the separator: sep=X alone on a line, at times in quotes. */
static void note_declared_separator(header_search *search, span line)
{
    (void)span_take(&line, '"');
    if (span_take_word(&line, "sep=") && !span_is_empty(line) && *line.at != '"' &&
        (signed char)*line.at >= ' ')
        search->separators[SEPARATOR_KINDS - 1] = *line.at;
}

/* Makes the present row one line, whatever quotes a title may have. */
static karri_status peek_line(csv *file, span *line)
{
    text_file *text = &file->text;
    for (;;) {
        const char *start = text->window.items + text->start;
        span rest = {start + strcspn(start, "\r\n"), text->window.items + text->window.count};
        *line = (span){start, rest.at};
        file->row.length = span_length(*line);
        file->row.lines = 1;
        bool zero = *rest.at == '\0' && !span_is_empty(rest);
        TRY(csv_check_split(file, zero ? ROW_ZERO_BYTE : ROW_WHOLE));
        (void)span_take(&rest, '\r');
        if (text->ended || !span_is_empty(rest)) {
            (void)span_take(&rest, '\n');
            file->row.taken = (size_t)(rest.at - start);
            return KARRI_OK;
        }
        TRY(text_file_extend(text, file->error));
    }
}

static karri_status accept_header(csv *file, column_match match, stray_row stray)
{
    file->width = file->row.fields.count;
    file->named_width = row_filled_width(&file->row);
    if (match.doubled != NO_COLUMN)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the header has the column \"%s\" twice",
                        file->table->columns[match.doubled]);
    TRY(columns_accept(file));
    if (stray.width != file->width)
        return KARRI_OK;
    size_t header_line = file->line;
    file->line = stray.line;
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "this looks like a row of data, but the header comes later, on line %zu",
                    header_line);
}

static karri_status fail_to_find(csv *file, const header_search *search)
{
    const char *const *columns = file->table->columns;
    if (search->closest.found > 0) {
        file->line = search->closest_line;
        return columns_fail_on_missing(file, search->closest.missing);
    }
    file->line = MAX(search->names_line, 1);
    if (!search->any_text)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the file is empty; it needs at least a header");
    if (search->names_line > 0)
        return CSV_FAIL(file, KARRI_ERR_FORMAT,
                        "the columns have other names, such as %s, and none is called \"%s\"%s",
                        search->first_name.text, columns[0], columns_advice(file));
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "the header is missing: no line names the columns, such as \"%s\" and \"%s\", "
                    "with commas, semicolons or tabs between them",
                    columns[0], columns[1]);
}

karri_status header_find(csv *file)
{
    header_search search = {.separators = ",;\t|"};
    for (; !csv_at_end(file) && file->line <= MAX_TITLE_LINES + 1; csv_step(file)) {
        for (size_t kind = 0; search.separators[kind]; kind++) {
            row_result result = ROW_WHOLE;
            file->separator = search.separators[kind];
            TRY(csv_peek(file, file->separator, &result));
            if (result != ROW_WHOLE || file->row.length > KARRI_MAX_LINE)
                continue;
            column_match match = columns_match(file);
            if (match.missing == NO_COLUMN)
                return accept_header(file, match, search.strays[kind]);
            note_other_line(&search, file, match, kind);
        }
        span line;
        TRY(peek_line(file, &line));
        note_declared_separator(&search, line);
        search.any_text |= !span_is_empty(line);
    }
    return fail_to_find(file, &search);
}

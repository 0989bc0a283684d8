/* The header is the first line that, with some separator, names all the required columns. */
#include "lib/io/header.h"

enum { SEPARATOR_KINDS = 5, MAX_TITLE_LINES = 1000, FEWEST_DATA_FIELDS = 3 };

/* A line above the header that reads like a row of data. */
typedef struct stray_row {
    size_t line, width;
} stray_row;

typedef struct header_search {
    char separators[SEPARATOR_KINDS + 1]; /* the usual four, and that of a sep= line */
    stray_row strays[SEPARATOR_KINDS];    /* the last with each separator */
    int doubled;                          /* a column that the present line names twice, or -1 */
    /* The line that came closest: */
    size_t best_line;
    int best_matches, best_missing;
} header_search;

/* Places the columns as if the present row were the header, and counts those that it names. */
static int place_columns(csv *file, header_search *search)
{
    int matches = 0;
    search->doubled = -1;
    for (int column = 0; file->table->columns[column]; column++) {
        file->place[column] = CSV_ABSENT;
        for (size_t k = 0; k < file->row.fields.count; k++) {
            if (!span_is_word(csv_heading(file, k), file->table->columns[column]))
                continue;
            if (csv_has(file, column))
                search->doubled = column;
            file->place[column] = k;
        }
        matches += csv_has(file, column);
    }
    return matches;
}

static bool is_header(csv *file, header_search *search)
{
    int matches = place_columns(file, search), missing = 0;
    while (missing < file->table->required && csv_has(file, missing))
        missing++;
    if (matches > search->best_matches) {
        search->best_line = file->line;
        search->best_matches = matches;
        search->best_missing = missing;
    }
    return missing == file->table->required;
}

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

static karri_status accept_header(csv *file, const header_search *search, stray_row stray)
{
    file->width = file->row.fields.count;
    file->named_width = row_filled_width(&file->row);
    if (search->doubled >= 0)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the header has the column \"%s\" twice",
                        file->table->columns[search->doubled]);
    if (stray.width != file->width)
        return KARRI_OK;
    size_t header_line = file->line;
    file->line = stray.line;
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "this looks like a row of data, but the header comes later, on line %zu",
                    header_line);
}

static karri_status fail_to_find(csv *file, const header_search *search, bool any_text)
{
    const char *missing = file->table->columns[search->best_missing];
    file->line = search->best_line;
    if (search->best_matches > 0)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the column \"%s\" is missing from the header",
                        missing);
    if (!any_text)
        return CSV_FAIL(file, KARRI_ERR_FORMAT, "the file is empty; it needs at least a header");
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "the header is missing: no line names the columns, such as \"%s\" and \"%s\", "
                    "with commas, semicolons or tabs between them",
                    missing, file->table->columns[1]);
}

karri_status header_find(csv *file)
{
    header_search search = {.separators = ",;\t|", .best_line = 1};
    bool any_text = false;
    for (; !csv_at_end(file) && file->line <= MAX_TITLE_LINES + 1; csv_step(file)) {
        for (size_t kind = 0; search.separators[kind]; kind++) {
            row_result result = ROW_WHOLE;
            file->separator = search.separators[kind];
            TRY(csv_peek(file, file->separator, &result));
            if (result != ROW_WHOLE || file->row.length > KARRI_MAX_LINE)
                continue;
            if (is_header(file, &search))
                return accept_header(file, &search, search.strays[kind]);
            if (looks_like_data(&file->row))
                search.strays[kind] = (stray_row){file->line, file->row.fields.count};
        }
        span line;
        TRY(peek_line(file, &line));
        note_declared_separator(&search, line);
        any_text |= !span_is_empty(line);
    }
    return fail_to_find(file, &search, any_text);
}

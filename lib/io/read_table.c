/* The header is the first line that, with some separator, names all the required columns. That also
 * settles the separator, so nothing is guessed from how often a character occurs. Lines above it
 * are a title, unless one looks like a row of the table: to skip that would lose data. */
#include "lib/io/read_table.h"

#include "lib/io/columns.h"
#include "simd/basics.h"

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>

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
    csv_quote zones; /* a heading of zones on that line, or empty */
} header_search;

/* Prose has a space after its commas, so "Trips, Berlin, 2024" is still a title. */
static bool looks_like_data(const csv_row *row)
{
    size_t filled = 0;
    bool has_number = false;
    for (size_t k = 0; k < row->fields.count; k++) {
        text field = row->fields.items[k];
        filled += !text_is_empty(field);
        bool after_space = k > 0 && field.at[-1] == ' ';
        has_number |= text_at_digit(field) && !after_space;
    }
    return has_number && filled >= FEWEST_DATA_FIELDS;
}

static bool looks_like_names(const csv_row *row)
{
    size_t width = row_filled_width(row);
    for (size_t k = 0; k < width; k++) {
        text field = row->fields.items[k];
        (void)text_take(&field, '-');
        if (text_at_digit(field))
            return false;
    }
    return width >= FEWEST_DATA_FIELDS;
}

/* Remembers what a line that is not the header may tell the user if none is found. */
static void note_other_line(header_search *search, const csv *file, column_match match, size_t kind)
{
    if (match.found > search->closest.found) {
        search->closest = match;
        search->closest_line = file->row.line;
    }
    if (looks_like_data(&file->row))
        search->strays[kind] = (stray_row){file->row.line, file->row.fields.count};
    if (search->names_line == 0 && looks_like_names(&file->row)) {
        search->names_line = file->row.line;
        search->first_name = csv_quoted(csv_heading(file, 1));
        if (!text_is_empty(columns_find_zones(file)))
            search->zones = csv_quoted(columns_find_zones(file));
    }
}

/* Excel's way to name the separator: sep=X alone on a line, at times in quotes. */
static void note_declared_separator(header_search *search, text line)
{
    (void)text_take(&line, '"');
    if (text_take_word(&line, "sep=") && !text_is_empty(line) && *line.at != '"' &&
        (signed char)*line.at >= ' ')
        search->separators[SEPARATOR_KINDS - 1] = *line.at;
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
    size_t header_line = file->row.line;
    file->row.line = stray.line;
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "this looks like a row of data, but the header comes later, on line %zu",
                    header_line);
}

static karri_status fail_to_find(csv *file, const header_search *search)
{
    const char *const *columns = file->table->columns;
    if (search->zones.text[0]) {
        file->row.line = search->names_line;
        return columns_fail_on_zones(file, search->zones);
    }
    if (search->closest.found > 0) {
        file->row.line = search->closest_line;
        return columns_fail_on_missing(file, search->closest.missing);
    }
    file->row.line = MAX(search->names_line, 1);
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

/* Sets the separator, the widths and the columns' fields. The header is left as the present row. */
static karri_status find_header(csv *file)
{
    header_search search = {.separators = ",;\t|"};
    for (; !row_is_at_end(&file->row) && file->row.line <= MAX_TITLE_LINES + 1;
         row_step(&file->row)) {
        for (size_t kind = 0; search.separators[kind]; kind++) {
            file->separator = search.separators[kind];
            TRY(row_split(&file->row, file->separator, file->error));
            if (file->row.result != ROW_WHOLE)
                continue;
            column_match match = columns_match(file);
            if (match.missing == NO_COLUMN)
                return accept_header(file, match, search.strays[kind]);
            note_other_line(&search, file, match, kind);
        }
        TRY(row_split(&file->row, WHOLE_LINE, file->error));
        TRY(row_check(&file->row, file->error));
        note_declared_separator(&search, file->row.fields.items[0]);
        search.any_text |= row_filled_width(&file->row) > 0;
    }
    return fail_to_find(file, &search);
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

static karri_status read_rows(csv *file, const char *path, void *context)
{
    TRY(text_file_open(&file->row.source, path, file->memory, file->error));
    TRY(find_header(file));
    if (file->table->read_header)
        TRY(file->table->read_header(file, context));
    for (row_step(&file->row); !row_is_at_end(&file->row); row_step(&file->row)) {
        TRY(row_split(&file->row, file->separator, file->error));
        TRY(row_check(&file->row, file->error));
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
    csv file = {
        .table = table, .renaming = renaming, .error = error, .memory = memory, .row.line = 1};
    for (; table->columns[file.column_count]; file.column_count++)
        (void)snprintf(file.names[file.column_count], CSV_NAME_SIZE, "%s",
                       table->columns[file.column_count]);
    karri_status status = read_rows(&file, path, context);
    row_close(&file.row);
    return status;
}

karri_status csv_read_in_folder(const csv_table *table, const char *folder, const char *name,
                                const karri_allocator *memory, void *context, karri_error *error)
{
    size_t length = strlen(folder), size = length + strlen(name) + sizeof "/";
    char *path = memory_allocate(memory, size, 1);
    if (!path)
        return FAIL_NOMEM(error);
    bool bare = length > 0 && folder[length - 1] != '/';
    (void)snprintf(path, size, "%s%s%s", folder, bare ? "/" : "", name);
    struct stat found;
    bool is_left_out = table->may_be_missing && stat(path, &found) != 0 && errno == ENOENT;
    karri_status status =
        is_left_out ? KARRI_OK : csv_read(table, path, NULL, memory, context, error);
    memory_release(memory, path);
    return status;
}

/* The forms in which people save a CSV file, and the faults of form that are refused. */
#include "test/support/csv_files.h"

#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <uchar.h>
#include <unistd.h>

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define HEADER "id,time,origin,destination"
#define ROWS "r1,12.5,a,b\nr2,70,b,c\n"
#define REQUESTS "r1 125 a>b 1|r2 700 b>c 1|"
#define ADVICE "; rename the columns, or map them as ours=theirs (--columns)"
#define READS_AS(text, outcome)                                                                    \
    assert_string_equal(csv_files_try(*state, REQUESTS_CSV, text), outcome)

enum { CHUNK = 1 << 16 }; /* the reader's */

static void every_form_reads_alike(void **state)
{
    static const char *const forms[] = {
        HEADER "\n" ROWS,
        "\xef\xbb\xbf" HEADER "\n" ROWS,
        HEADER "\r\nr1,12.5,a,b\r\nr2,70,b,c\r\n\x1a",
        HEADER "\rr1,12.5,a,b\rr2,70,b,c",
        "id;time;origin;destination\nr1;12,5;a;b\nr2;70;b;c\n",
        "id\ttime\torigin\tdestination\nr1\t12,5\ta\tb\nr2\t70\tb\tc\n",
        "id|time|origin|destination\nr1|12.5|a|b\nr2|70|b|c\n",
        "sep=;\nid;time;origin;destination\nr1;12.5;a;b\nr2;70;b;c\n",
        "\"sep=~\"\nid~time~origin~destination\nr1~12.5~a~b\nr2~70~b~c\n",
        "\xef\xbb\xbf\"id\",\"time\",\"origin\",\"destination\"\n\"r1\",\"12,5\",\"a\",\"b\"\n"
        "r2,70,b,\"c\"",
        " id , time,\torigin,destination \n r1 , \"12.5\" ,\" a \",b\xc2\xa0\nr2,70,b,c\n",
        HEADER "\n\" r1 \",12.5,a,b\nr2,\" 70\",b,c\n",
        "Destination,ORIGIN,Time,ID\nb,a,12.5,r1\nc,b,70,r2\n",
        ",id,\"a;\nb\",time,origin,destination\n0,r1,\"x,\n\"\"y\"\"\",12.5,a,b\n1,r2,5\" "
        ",70,b,c\n",
        HEADER ",,\n" ROWS,
        HEADER "\nr1,12.5,a,b,\nr2,70,b,c,,\n",
        "\n\n" HEADER "\n\n,,,\nr1,12.5,a,b\n  \n\"\",\nr2,70,b,c\n\n",
        "Trips, by time, Berlin, 2024\n\"Draft\" 2\n\"half a quote\nSaved,2024,,\n" HEADER
        "\n" ROWS,
        "Date,2024-03-01\nTime,10:32\n" HEADER "\n" ROWS,
        "# " HEADER "\n" ROWS,
        HEADER "\nr2,70,b,c\nr1,12.5,a,b\n"};
    for (size_t k = 0; k < sizeof forms / sizeof *forms; k++)
        READS_AS(forms[k], REQUESTS);
}

static void ids_come_out_as_they_went_in(void **state)
{
#define STAYS(id) READS_AS(HEADER "\n" id ",1,a,b\n", id " 10 a>b 1|")
    STAYS("Zo\xc3\xab \xf0\x9f\x9a\x90");
    STAYS("Zo\xeb \x80\x9f");    /* Windows-1252 */
    STAYS("\xd0\xe5\xe9\xf1-1"); /* Windows-1251 */
    STAYS("\x83\x6f\x83\xa0");   /* Shift JIS, ending in Latin-1's no-break space */
    READS_AS(HEADER "\n\"=1,\"\"<b>\"\"\",1,a,b\n007,1,a,b\n7,1,a,b\n",
             "=1,\"<b>\" 10 a>b 1|007 10 a>b 1|7 10 a>b 1|");
}

/* Writes the text with spaces after its first character, and without so many of its last bytes. */
static const char *try_utf16(csv_files *files, const char16_t *text, bool big, size_t spaces,
                             size_t cut)
{
    static unsigned char bytes[2 * CHUNK];
    size_t length = 0;
    while (*text) {
        char16_t unit = length > 0 && length < 2 * spaces ? u' ' : *text++;
        bytes[length++] = big ? unit >> 8 : unit & 0xff;
        bytes[length++] = big ? unit & 0xff : unit >> 8;
    }
    csv_files_write(files, REQUESTS_CSV, bytes, length - cut);
    csv_files_read_scenario(files);
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if ((intptr_t)converter == -1) { /* as under an emulator without libc's converters */
        assert_non_null(strstr(files->outcome, "the file is in UTF-16"));
        skip();
    }
    iconv_close(converter);
    return files->outcome;
}

static void utf16_needs_its_mark(void **state)
{
    const char16_t *text = u"\ufeff\u4e00\u0100\n" HEADER "\r\n\u00eb\U0001f690,1,a,b\r\n";
    for (int big = 0; big < 2; big++)
        assert_string_equal(try_utf16(*state, text, big, 0, 0),
                            "\xc3\xab\xf0\x9f\x9a\x90 10 a>b 1|");
#define DAMAGED(line)                                                                              \
    "requests.csv:" #line ": the line has a zero byte or half a character: the file is damaged, "  \
    "is not text, or is UTF-16 without a byte-order mark"
    assert_string_equal(try_utf16(*state, text + 1, false, 0, 0), DAMAGED(1));
    assert_string_equal(try_utf16(*state, u"\ufeff" HEADER "\nr,1,a,b\n", false, 0, 1), DAMAGED(2));
    assert_string_equal(try_utf16(*state, u"\ufeff" HEADER "\n\U0001f690", false, 0, 2),
                        DAMAGED(2));
    assert_string_equal(try_utf16(*state, u"\ufeff" HEADER "\n\xdc00,1,a,b\n", true, 0, 0),
                        DAMAGED(2));
}

static void a_chunk_may_end_anywhere(void **state)
{
#define TRICKY(bus) "T\r\n" HEADER "\r\n\"x\"\"\r\n" bus "\" ,1,a,b\r\n\"x\"\"\r\n" bus "\",2,a,b"
    const char *expected =
        "requests.csv:5: id \"x\"??\xf0\x9f\x9a\x90\" is a duplicate: an earlier row has it";
    static char text[2 * CHUNK];
    for (int inside = 0; inside < 80; inside++) {
        snprintf(text, sizeof text, "%*s%s", CHUNK - inside, "", TRICKY("\xf0\x9f\x9a\x90"));
        READS_AS(text, expected);
        assert_string_equal(
            try_utf16(*state, u"\ufeff" TRICKY("\U0001f690"), true, CHUNK / 2 - inside, 0),
            expected);
    }
}

static void a_faulty_header_is_named(void **state)
{
    READS_AS("", "requests.csv:1: the file is empty; it needs at least a header");
    READS_AS("Title\nid;when;origin;destination\n",
             "requests.csv:2: the column \"time\" is missing from the header" ADVICE);
    READS_AS("Vendor,when,from,to\n1,8:30,a,b\n",
             "requests.csv:1: the columns have other names, such as \"when\", and none is called "
             "\"time\"" ADVICE);
    READS_AS("id,time,origin,destination_lat\n",
             "requests.csv:1: the column \"destination\", or the pair \"destination_lat\" and "
             "\"destination_lon\", is missing from the header" ADVICE);
    READS_AS(HEADER ",Time\n", "requests.csv:1: the header has the column \"time\" twice");
    READS_AS(ROWS, "requests.csv:1: the header is missing: no line names the columns, such as "
                   "\"time\" and \"id\", with commas, semicolons or tabs between them");
    READS_AS(ROWS HEADER "\n", "requests.csv:2: this looks like a row of data, but the header "
                               "comes later, on line 3");
    assert_refuses(*state, REQUESTS_CSV, "PK\3\4",
                   "requests.csv:1: the file is a workbook or a ZIP");
    assert_refuses(*state, REQUESTS_CSV, "\3757zXZ", "the file is compressed with xz");
    READS_AS("PAR1\x15\4",
             "requests.csv:1: the file is in Parquet; save it as plain CSV, or convert "
             "trips with karri-import trips");
}

static void a_faulty_row_is_named(void **state)
{
    READS_AS(HEADER "\r\n\r\nr1,12.5,a",
             "requests.csv:3: the row is cut off: it has 3 of the header's 4 fields");
    READS_AS(HEADER "\rr1,12,5,a,b", "requests.csv:2: the row has 5 fields and the header only 4; "
                                     "a field that holds the separator needs quotes");
    READS_AS(HEADER "\nr0,1,a,\"b\n" ROWS,
             "requests.csv:2: the row is cut off: a quote is never closed");
    READS_AS(HEADER "\n\"r\"1,1,a,b\n", "requests.csv:2: text follows a closing quote; a quote "
                                        "within quotes is written \"\"");
}

static void a_row_may_be_as_long_as_the_limit(void **state)
{
    csv_files *files = *state;
    static char text[KARRI_MAX_LINE + 100];
    snprintf(text, sizeof text, HEADER "\n%*s\r\n", KARRI_MAX_LINE, "r,1,a,b");
    READS_AS(text, "r 10 a>b 1|");
    snprintf(text, sizeof text, HEADER "\n%*s\r\n", KARRI_MAX_LINE + 1, "r,1,a,b");
    READS_AS(text, "requests.csv:2: the row is longer than the limit of 1048576 bytes");
    assert_int_equal(files->error.status, KARRI_ERR_LIMIT);
}

/* The file is sparse: past its first megabytes it is zeros that take no room. */
static void a_huge_line_is_refused_in_little_memory(void **state)
{
    csv_files *files = *state;
    static char text[2 * KARRI_MAX_LINE];
    for (const char *filler = "x,\" "; *filler; filler++) {
        csv_files_write(files, REQUESTS_CSV, memset(text, *filler, sizeof text), sizeof text);
        assert_int_equal(truncate(files->paths[REQUESTS_CSV], INT32_MAX), 0);
        assert_int_equal(csv_files_read_scenario(files), KARRI_ERR_LIMIT);
        assert_string_equal(files->outcome,
                            "requests.csv:1: the row is longer than the limit of 1048576 bytes");
        assert_in_range(files->memory.peak_bytes, 0, 48 << 20);
    }
}

static void a_file_that_cannot_be_read_is_named(void **state)
{
    csv_files *files = *state;
    assert_int_equal(remove(files->paths[EDGES_CSV]), 0);
    assert_int_equal(karri_scenario_read(&files->scenario, files->network, files->folder, NULL,
                                         NULL, &files->error),
                     KARRI_ERR_IO);
    assert_non_null(strstr(files->error.message, ": cannot read: Is a directory"));
    assert_int_equal(csv_files_read_network(files), KARRI_ERR_IO);
    assert_string_equal(files->outcome, "edges.csv: cannot read: No such file or directory");
    assert_null(files->network);
}

static void a_long_path_leaves_room_for_the_cause(void **state)
{
    csv_files *files = *state;
    char path[2000];
    snprintf(path, sizeof path, "%s%*s.csv", files->folder, 1500, "");
    memset(path + strlen(files->folder), '/', 1500);
    assert_int_equal(
        karri_scenario_read(&files->scenario, files->network, path, NULL, NULL, &files->error),
        KARRI_ERR_IO);
    assert_non_null(strstr(files->error.message, "/.csv: cannot read: No such file or directory"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CSV_TEST(every_form_reads_alike),
        CSV_TEST(ids_come_out_as_they_went_in),
        CSV_TEST(utf16_needs_its_mark),
        CSV_TEST(a_chunk_may_end_anywhere),
        CSV_TEST(a_faulty_header_is_named),
        CSV_TEST(a_faulty_row_is_named),
        CSV_TEST(a_row_may_be_as_long_as_the_limit),
        CSV_TEST(a_huge_line_is_refused_in_little_memory),
        CSV_TEST(a_file_that_cannot_be_read_is_named),
        CSV_TEST(a_long_path_leaves_room_for_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

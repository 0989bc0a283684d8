/* The six CSV files in a temporary folder, and what the readers make of them, as text. */
#ifndef TEST_SUPPORT_CSV_FILES_H
#define TEST_SUPPORT_CSV_FILES_H

#include "test/support/failing_allocator.h"

#include <karri/files.h>

typedef enum csv_name {
    NODES_CSV,
    EDGES_CSV,
    VEHICLES_CSV,
    REQUESTS_CSV,
    BREAKS_CSV,
    TRAFFIC_CSV, /* it is read once it has been written */
    CSV_NAMES
} csv_name;

typedef struct csv_files {
    char folder[256], paths[CSV_NAMES][280];
    failing_allocator memory;
    karri_scenario_options options;
    karri_network *network;
    karri_scenario *scenario;
    karri_error error;
    char outcome[4096];
} csv_files;

/* Starts with a small town, and no vehicles, requests or breaks. Going north from (52.5, 13.4), 111
 * m apart: a, b and c on a two-way road, with no stops at c; d at the end of a one-way road; and
 * path. */
csv_files *csv_files_new(void);
void csv_files_free(csv_files *self);

void csv_files_write(csv_files *self, csv_name name, const void *bytes, size_t length);
void csv_files_write_text(csv_files *self, csv_name name, const char *text);

/* Each frees what it replaces, and sets `outcome`: the message without its folder, or one of
 *     "NAME LAT LON FLAGS|...|FROM>TO DRIVE WALK METERS|..."
 *     "NAME NODE SEATS START END|...|NAME TIME ORIGIN>DESTINATION RIDERS|...|VEHICLE NODE EARLIEST
 * LATEST DURATION|..." with times in tenths and "-" for a closed mode or for no node. The second
 * needs the first. A load, a capacity or a term of a request that is given follows its row as "
 * NAME=VALUE", and a blank position as " blank". Speeds come last, as "TIME SPEED|...|every
 * PERIOD". */
karri_status csv_files_read_network(csv_files *self);
karri_status csv_files_read_scenario(csv_files *self);

/* Writes one file, and gives the outcome of reading it. */
const char *csv_files_try(csv_files *self, csv_name name, const char *text);

/* For fuzzers: one set of files, which lasts until the program ends. */
csv_files *csv_files_shared(void);

/* Cuts the bytes at form feeds into the files from `first` to `last`, reads them, and aborts unless
 * they are accepted, or refused with a file and a line, or for the option `columns`. */
bool csv_files_try_parts(csv_files *self, csv_name first, csv_name last, const uint8_t *bytes,
                         size_t length);

/* For cmocka: put new files in *state before a test, and free them after it. */
int csv_files_set_up(void **state);
int csv_files_tear_down(void **state);

/* For cmocka: writes one file, and asserts the whole outcome, or that it is refused with a cause.
 */
#define assert_reads_as(files, name, text, outcome)                                                \
    assert_string_equal(csv_files_try(files, name, text), outcome)
#define assert_refuses(files, name, text, cause)                                                   \
    assert_string_equal(csv_files_cause(files, name, text, cause), cause)
const char *csv_files_cause(csv_files *self, csv_name name, const char *text, const char *cause);

#define CSV_TEST(test) cmocka_unit_test_setup_teardown(test, csv_files_set_up, csv_files_tear_down)

#endif

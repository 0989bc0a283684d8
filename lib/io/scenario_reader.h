/* The readers of a scenario's tables.
 *
 * Each works in two steps, because the clock's zero is known only once every file has been read.
 * read_ takes in the rows, with stamps for their times. resolve_ then turns the stamps into times,
 * checks what depends on them, and puts the rows in order. Vehicles go first in both steps: the
 * other tables refer to their ids, their shifts and their kinds of load. */
#ifndef LIB_IO_SCENARIO_READER_H
#define LIB_IO_SCENARIO_READER_H

#include "lib/io/loads.h"
#include "lib/io/place.h"
#include "lib/io/read_table.h"
#include "lib/io/scenario.h"
#include "lib/io/timeline.h"

typedef struct scenario_reader {
    karri_scenario *scenario;
    const scenario_source *source;
    karri_error *error;
    place_finder places;
    timeline times;
    bool vehicles_have_ids;
    field_list unread_fields; /* of the requests */
    load_columns loads;       /* of the present file */
} scenario_reader;

karri_status read_vehicles(scenario_reader *reader);
karri_status read_requests(scenario_reader *reader);
karri_status read_breaks(scenario_reader *reader);
karri_status read_edge_times(scenario_reader *reader);

/* Comes last, and needs no second step: its times do not move the clock's zero. */
karri_status read_traffic(scenario_reader *reader);

/* Ends any of the first three tables: settles what its times and its places left in doubt. */
karri_status scenario_end_file(csv *file, void *reader);

karri_status resolve_vehicles(scenario_reader *reader);
karri_status resolve_requests(scenario_reader *reader);
karri_status resolve_breaks(scenario_reader *reader);
karri_status resolve_edge_times(scenario_reader *reader);

/* Like CSV_FAIL, for a row of a file that has been closed. */
#define FAIL_AT_LINE(reader, status, path, line, ...)                                              \
    FAIL_AT((reader)->error, status, disk_short_name(path), line, __VA_ARGS__)

#endif

/* A scenario: the vehicles, requests, breaks, speeds and edge times of some CSV files, on one
 * clock. */
#ifndef LIB_IO_SCENARIO_H
#define LIB_IO_SCENARIO_H

#include "lib/network/network.h"

#include <karri/files.h>

/* While the files are being read, each point in time below holds a stamp (lib/io/timeline.h). */

typedef struct vehicle_row {
    karri_vehicle vehicle;
    uint32_t break_count;
    size_t line;
} vehicle_row;

typedef struct request_row {
    karri_time time;
    karri_node origin, destination;
    uint32_t number; /* in file order */
    uint16_t riders;
    bool has_blank_end;
} request_row;

/* What a request asks for beyond a ride now. Most files have none of it, so it is kept apart. */
typedef struct request_terms {
    karri_request request; /* but for what its row holds */
    uint32_t
        times_of_day; /* KARRI_REQUEST_: which booked times were written as H:MM, with no date */
    size_t line;
} request_terms;

typedef struct edge_time {
    uint32_t edge;
    int32_t length; /* or CLOSED */
} edge_time;

/* The edge times that start together. They end where those of the next period begin. */
typedef struct period_row {
    karri_time time;
    size_t first, line;
} period_row;

struct karri_scenario {
    karri_allocator memory;
    ARRAY(vehicle_row) vehicles; /* in file order */
    ARRAY(request_row) requests; /* by time, then file order */
    ARRAY(request_terms) terms;  /* in file order; empty if the file has no such column */
    ARRAY(karri_break) breaks;   /* by `earliest`, then file order; each `id` is its line */
    ARRAY(karri_speed) speeds;   /* by time */
    karri_time period;           /* after which those repeat */
    ARRAY(edge_time) edge_times; /* in file order */
    ARRAY(period_row) periods;   /* by time */
    name_table vehicle_names, request_names; /* in file order */
    ARRAY(karri_snap) snaps; /* in file order; empty if the file has no coordinates */
    double walk_speed;
    name_table unread[KARRI_FILE_EDGE_TIMES + 1]; /* by KARRI_FILE_: headings of no column */
    ARRAY(char) unread_values;   /* each request's in turn, and a zero byte after each value */
    ARRAY(size_t) unread_starts; /* of each request, in file order; empty unless they are kept */
    name_table load_names;       /* of each kind of load */
};

/* Where a scenario comes from. Each text may be NULL. */
typedef struct scenario_source {
    const char *vehicles_path, *requests_path, *breaks_path, *traffic_path, *edge_times_path;
    const char *columns;         /* as in karri_scenario_options */
    double max_snap, walk_speed; /* meters, and meters a second */
    karri_time radius;           /* of a request that has none of its own */
    bool keeps_unread;
} scenario_source;

/* The network must be finished. *out is set only on success. */
karri_status scenario_read(karri_scenario **out, const karri_network *network,
                           const scenario_source *source, karri_error *error);
void scenario_free(karri_scenario *scenario);

#endif

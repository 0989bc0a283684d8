/* Where a vehicle or a rider is: a node's id, or coordinates that snap to a node. */
#ifndef LIB_IO_PLACE_H
#define LIB_IO_PLACE_H

#include "lib/io/csv.h"
#include "lib/network/network.h"

/* A place is three columns in a row of its table, and is known by the first: node, lat, lon. */
enum { PLACE_COLUMNS = 3 };

/* Fails unless the header has the node's column, or both of the others. */
karri_status place_check_header(const csv *file, int column);

typedef struct place_finder {
    const karri_network *network;
    double max_snap; /* meters */
} place_finder;

typedef struct rider_place {
    karri_node node; /* KARRI_NO_NODE if the row has no position, or one beyond max_snap */
    double meters;   /* from the coordinates to that node */
    bool is_blank;
} rider_place;

/* Takes the node if the row has one, and otherwise snaps its coordinates. */
karri_status place_read_rider(const place_finder *finder, csv *file, int column,
                              rider_place *place);

/* Likewise, but fails unless that gives a node on the road. */
karri_status place_read_vehicle(const place_finder *finder, csv *file, int column,
                                karri_node *node);

#endif

/* Where a vehicle or a rider is: a node's id, or coordinates that snap to a node.
 *
 * A row may give both. The node then wins if the network has it. If not, the text is taken for the
 * name of a place, such as "Penn Station", and the coordinates count. */
#ifndef LIB_IO_PLACE_H
#define LIB_IO_PLACE_H

#include "lib/io/table.h"
#include "lib/network/snap.h"

typedef struct place_finder {
    const karri_network *network;
    double max_snap, walk_speed; /* meters, and meters a second */
    ARRAY(karri_node) depots;    /* of the vehicles that name theirs */
    stop_walks stops;            /* built when the first rider needs them */
    /* Of the present file: */
    csv_doubt place_name;    /* a text that is no id of a node, beside coordinates */
    csv_doubt unplaced_name; /* such a text beside blank coordinates */
    csv_doubt swapped;       /* in published records: a position that fits the other way round */
    bool any_snapped;
} place_finder;

typedef struct snapped_place {
    karri_node node;   /* KARRI_NO_NODE if the row has no position, or one beyond max_snap */
    coordinates where; /* NAN unless the row's coordinates count */
    double meters;     /* from them to the node */
    bool is_blank;
} snapped_place;

/* Coordinates go where snap_rider() puts them, for which `way` and `radius` are. */
karri_status place_read_rider(place_finder *finder, csv *file, int column, direction way,
                              karri_time radius, snapped_place *place);

/* Coordinates go to the nearest of the main roads. Fails unless the row gives a node on the road.
 */
karri_status place_read_vehicle(place_finder *finder, csv *file, int column, karri_node *node);

/* Fails if the file's places, taken together, cannot be trusted. */
karri_status place_end_file(place_finder *finder, const csv *file);

void place_finder_free(place_finder *finder);

#endif

/* Reads places, and tells swapped coordinates from a place that is merely out of town. */
#include "lib/io/place.h"

#include "lib/io/field.h"

/* In meters. The gap between them spares towns whose latitude is close to their longitude. */
enum { FAR_FROM_NETWORK = 50000, NEAR_TO_NETWORK = 5000 };

/* In meters: a node this far from the coordinates beside it is not what they mean. */
#define ELSEWHERE 1000.0

static const char SWAPPED[] = "far from the network, but on it the other way round: latitude and "
                              "longitude are swapped, here or in the nodes";

/* Blank, or what R, pandas, databases and spreadsheets write for a value that is not known. */
static bool is_unknown(text input)
{
    static const char *const words[] = {"",     "na",   "n/a", "#n/a", "nan",
                                        "null", "none", "\\n", NULL};
    return !text_at_digit(input) && text_is_among(input, words);
}

static bool has_coordinates(const csv *file, int column)
{
    return !is_unknown(csv_field(file, column + 1)) && !is_unknown(csv_field(file, column + 2));
}

static double meters_to_node(const karri_network *network, coordinates where, karri_node node)
{
    point here = point_of(where);
    return meters_of_chord(
        chord_between(&here, &network->nearest.points[network->vertex_of[node]]));
}

/* Sets the node that the row names, or KARRI_NO_NODE if it leaves that to its coordinates. */
static karri_status read_node(place_finder *finder, const csv *file, int column, karri_node *node)
{
    *node = KARRI_NO_NODE;
    if (csv_is_blank(file, column))
        return KARRI_OK;
    if (!has_coordinates(file, column))
        return field_node(file, column, finder->network, node);
    text name = csv_field(file, column);
    uint32_t found = field_find_id(&finder->network->names, name);
    if (found == NO_NAME) {
        csv_note_doubt(file, column, &finder->place_name);
        return KARRI_OK;
    }
    *node = found;
    coordinates where;
    if (field_try_position(file, column + 1, &where) &&
        meters_to_node(finder->network, where, found) > MAX(finder->max_snap, ELSEWHERE))
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT,
                              "is ambiguous: it is a node far from the row's coordinates, as the "
                              "number of a zone may be; leave out the column or the coordinates");
    return KARRI_OK;
}

static bool is_near(const karri_network *network, coordinates where, double max_meters)
{
    double meters = 0;
    return nearest_find(network, where, KARRI_NEAREST_NODE, max_meters, &meters) != KARRI_NO_NODE;
}

static bool is_swapped(const karri_network *network, coordinates where)
{
    coordinates swapped = {where.longitude, where.latitude};
    return fabs(swapped.latitude) <= MAX_LATITUDE && is_near(network, swapped, NEAR_TO_NETWORK) &&
           !is_near(network, where, FAR_FROM_NETWORK);
}

static karri_status fail_at_position(const csv *file, int column, const char *cause)
{
    csv_quote longitude = csv_quoted(csv_field(file, column + 2));
    return CSV_FAIL_FIELD(file, column + 1, KARRI_ERR_FORMAT, "and %s %s are %s",
                          file->names[column + 2], longitude.text, cause);
}

/* Published records have the odd swapped row, which is then just one more place out of town. */
static karri_status check_not_swapped(place_finder *finder, const csv *file, int column,
                                      snapped_place snapped)
{
    if (snapped.node != KARRI_NO_NODE && snapped.meters <= FAR_FROM_NETWORK) {
        finder->any_snapped = true;
        return KARRI_OK;
    }
    if (!is_swapped(finder->network, snapped.where))
        return KARRI_OK;
    if (!file->layout)
        return fail_at_position(file, column, SWAPPED);
    csv_note_doubt(file, column + 1, &finder->swapped);
    return KARRI_OK;
}

/* Published records also have impossible coordinates, such as a latitude of 401, and rows with a
 * field too many. Neither tells where the trip was. */
static bool lacks_position(const csv *file, int column)
{
    coordinates where;
    if (file->layout)
        return csv_row_is_shifted(file) || !field_try_position(file, column + 1, &where);
    return !has_coordinates(file, column);
}

/* In a column that holds names of places, a name without coordinates is no position either. */
static bool may_be_place_name(const place_finder *finder, const csv *file, int column)
{
    if (csv_is_blank(file, column) || !csv_has(file, column + 1) || has_coordinates(file, column))
        return false;
    text name = csv_field(file, column);
    return field_find_id(&finder->network->names, name) == NO_NAME;
}

karri_status place_read_rider(place_finder *finder, csv *file, int column, direction way,
                              karri_time radius, snapped_place *place)
{
    *place = (snapped_place){.node = KARRI_NO_NODE, .where = {NAN, NAN}};
    if (may_be_place_name(finder, file, column))
        csv_note_doubt(file, column, &finder->unplaced_name);
    else if (!csv_row_is_shifted(file))
        TRY(read_node(finder, file, column, &place->node));
    if (place->node != KARRI_NO_NODE)
        return KARRI_OK;
    place->is_blank = lacks_position(file, column);
    if (place->is_blank)
        return KARRI_OK;
    TRY(field_position(file, column + 1, &place->where));
    if (!finder->stops.is_stop && !stop_walks_build(&finder->stops, finder->network,
                                                    finder->depots.items, finder->depots.count))
        return FAIL_NOMEM(file->error);
    snap_terms terms = {way, radius, finder->walk_speed, finder->max_snap};
    place->node = snap_rider(finder->network, &finder->stops, place->where, terms, &place->meters);
    return check_not_swapped(finder, file, column, *place);
}

static karri_status snap_vehicle(place_finder *finder, csv *file, int column, karri_node *node)
{
    bool has_pair = csv_has(file, column + 1) && csv_has(file, column + 2);
    if (!has_pair)
        return field_require(file, column);
    snapped_place snapped = {0};
    TRY(field_position(file, column + 1, &snapped.where));
    snapped.node = nearest_find(finder->network, snapped.where, KARRI_NEAREST_ROAD,
                                finder->max_snap, &snapped.meters);
    TRY(check_not_swapped(finder, file, column, snapped));
    *node = snapped.node;
    if (*node == KARRI_NO_NODE)
        return fail_at_position(
            file, column, "too far from the main roads; move the vehicle, or allow a longer snap");
    return KARRI_OK;
}

karri_status place_read_vehicle(place_finder *finder, csv *file, int column, karri_node *node)
{
    TRY(read_node(finder, file, column, node));
    if (*node == KARRI_NO_NODE)
        return snap_vehicle(finder, file, column, node);
    if (network_check_on_road(finder->network, *node, "", NULL) != KARRI_OK)
        return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "has no drivable edge");
    return CSV_PUSH(file, finder->depots, *node);
}

karri_status place_end_file(place_finder *finder, const csv *file)
{
    if (csv_in_doubt(&finder->unplaced_name) && !csv_in_doubt(&finder->place_name))
        return CSV_FAIL_DOUBT(&finder->unplaced_name, file->error, "is an unknown node");
    if (csv_in_doubt(&finder->swapped) && !finder->any_snapped)
        return CSV_FAIL_DOUBT(&finder->swapped, file->error, "is %s", SWAPPED);
    finder->place_name = finder->unplaced_name = finder->swapped = (csv_doubt){0};
    finder->any_snapped = false;
    return KARRI_OK;
}

void place_finder_free(place_finder *finder)
{
    memory_release(&finder->network->memory, finder->depots.items);
    stop_walks_free(&finder->stops, &finder->network->memory);
}

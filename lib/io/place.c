/* Snapping, and telling swapped coordinates from a place that is merely out of town. */
#include "lib/io/place.h"

#include "lib/io/field.h"

/* In meters. The gap between them spares towns whose latitude is close to their longitude. */
enum { FAR_FROM_NETWORK = 50000, NEAR_TO_NETWORK = 5000 };

static bool has_coordinates(const csv *file, int column)
{
    return csv_has(file, column + 1) && csv_has(file, column + 2);
}

karri_status place_check_header(const csv *file, int column)
{
    const char *const *names = &file->table->columns[column];
    if (csv_has(file, column) || has_coordinates(file, column))
        return KARRI_OK;
    return CSV_FAIL(file, KARRI_ERR_FORMAT,
                    "the column \"%s\", or the pair \"%s\" and \"%s\", is missing from the header",
                    names[0], names[1], names[2]);
}

static bool is_given_by_node(const csv *file, int column)
{
    return !csv_is_blank(file, column) || !has_coordinates(file, column);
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
    return CSV_FAIL_FIELD(file, column + 1, KARRI_ERR_FORMAT, "and %s %s %s",
                          csv_column_name(file, column + 2), longitude.text, cause);
}

static karri_status snap(csv *file, int column, const place_finder *finder, karri_nearest kind,
                         karri_node *node, double *meters)
{
    const karri_network *network = finder->network;
    coordinates where;
    TRY(field_position(file, column + 1, &where));
    *node = nearest_find(network, where, kind, finder->max_snap, meters);
    if ((*node == KARRI_NO_NODE || *meters > FAR_FROM_NETWORK) && is_swapped(network, where))
        return fail_at_position(file, column,
                                "are far from the network, but on it the other way round: latitude "
                                "and longitude are swapped, here or in the nodes");
    return KARRI_OK;
}

karri_status place_read_rider(const place_finder *finder, csv *file, int column, rider_place *place)
{
    *place = (rider_place){.node = KARRI_NO_NODE};
    if (is_given_by_node(file, column))
        return field_node(file, column, finder->network, &place->node);
    place->is_blank = csv_is_blank(file, column + 1) || csv_is_blank(file, column + 2);
    if (place->is_blank)
        return KARRI_OK;
    TRY(snap(file, column, finder, KARRI_NEAREST_MEETING_POINT, &place->node, &place->meters));
    if (place->node == KARRI_NO_NODE)
        place->meters = 0;
    return KARRI_OK;
}

karri_status place_read_vehicle(const place_finder *finder, csv *file, int column, karri_node *node)
{
    const karri_network *network = finder->network;
    if (is_given_by_node(file, column)) {
        TRY(field_node(file, column, network, node));
        if (network_check_on_road(network, *node, "", NULL) != KARRI_OK)
            return CSV_FAIL_FIELD(file, column, KARRI_ERR_FORMAT, "has no drivable edge");
        return KARRI_OK;
    }
    double meters = 0;
    TRY(snap(file, column, finder, KARRI_NEAREST_ROAD, node, &meters));
    if (*node == KARRI_NO_NODE)
        return fail_at_position(file, column,
                                "are too far from the main roads; move the vehicle, or allow a "
                                "longer snap");
    return KARRI_OK;
}

/* The CSV outputs. A row opens with an id; each cell brings its comma. */
#include "fail.h"
#include "stops.h"
#include "text.h"

#include <math.h>
#include <string.h>

/* The columns of loads stand between these two, and the user's own after them. */
#define TRIP_COLUMNS                                                                               \
    "request,time,origin,destination,riders,outcome,reason,vehicle,pickup,dropoff,"                \
    "pickup_time,dropoff_time,walk_to_pickup_s,walk_from_dropoff_s,wait_s,ride_s,"                 \
    "detour_s,ride_km,shared,trip_s,direct_s,sets_out,booked,origin_snap_m,"                       \
    "destination_snap_m"
#define LATER_TRIP_COLUMNS                                                                         \
    ",late,origin_lat,origin_lon,destination_lat,destination_lon,journey_kind,changes,walk_s,"     \
    "transit_s,hub_wait_s"

static const char *const outcome_names[] = {[KARRI_OUTCOME_REJECTED] = "rejected",
                                            [KARRI_OUTCOME_RIDE] = "ride",
                                            [KARRI_OUTCOME_WALK] = "walk",
                                            [KARRI_OUTCOME_JOURNEY] = "journey"};

static void blank_cells(FILE *file, int count)
{
    while (count-- > 0)
        put(file, ",");
}

static void number_cell(FILE *file, int64_t number, int decimals)
{
    put(file, ",");
    put_fixed(file, number, decimals);
}

static void time_cell(FILE *file, karri_time time)
{
    if (time == KARRI_NEVER)
        blank_cells(file, 1);
    else
        number_cell(file, time, 1);
}

static void km_cell(FILE *file, double meters)
{
    number_cell(file, llround(meters), 3);
}

static void node_cell(FILE *file, const inputs *given, karri_node node)
{
    text_cell(file, node == KARRI_NO_NODE ? "" : place_at(given, node).name);
}

/* A column for each kind of load. */
static void load_headers(FILE *file, const inputs *given, const char *prefix)
{
    for (size_t kind = 0; kind < load_kinds(given); kind++) {
        char *name = format_text("%s%s", prefix, load_name(given, kind));
        text_cell(file, name);
        free(name);
    }
}

static void load_cells(FILE *file, const inputs *given, const uint32_t *loads)
{
    for (size_t kind = 0; kind < load_kinds(given); kind++)
        number_cell(file, loads[kind], 0);
}

static void assignment_cells(FILE *file, const inputs *given, karri_id vehicle, karri_node pickup,
                             karri_node dropoff)
{
    text_cell(file, given->vehicles[vehicle].name);
    node_cell(file, given, pickup);
    node_cell(file, given, dropoff);
}

static void decision_cells(FILE *file, const inputs *given, const karri_decision *decision)
{
    text_cell(file, outcome_names[decision->outcome]);
    if (decision->outcome == KARRI_OUTCOME_RIDE) {
        assignment_cells(file, given, decision->vehicle, decision->pickup, decision->dropoff);
        number_cell(file, decision->pickup_after, 0);
        number_cell(file, decision->dropoff_after, 0);
        node_cell(file, given, decision->diverted_at);
        number_cell(file, decision->cost, 3);
        time_cell(file, decision->pickup_time);
        time_cell(file, decision->dropoff_time);
    } else if (decision->outcome != KARRI_OUTCOME_REJECTED) {
        blank_cells(file, 6);
        number_cell(file, decision->cost, 3);
        blank_cells(file, 2);
    } else {
        blank_cells(file, 9);
    }
}

void write_decisions(FILE *file, const study *day)
{
    put(file, "request,outcome,vehicle,pickup,dropoff,pickup_after,dropoff_after,diverted_at,cost,"
              "pickup_time,dropoff_time\n");
    for (size_t i = 0; i < day->given->request_count; i++) {
        put_csv_text(file, request_name(day->given, i));
        decision_cells(file, day->given, &day->record->decisions[i]);
        put(file, "\n");
    }
}

/* From `vehicle` to `walk_from_dropoff_s`. A journey has its rides in journeys.csv. */
static void ride_cells(FILE *file, const study *day, size_t index, travel_kind kind)
{
    const karri_decision *decision = &day->record->decisions[index];
    if (kind != TRAVEL_ONE_RIDE) {
        blank_cells(file, 7);
        return;
    }
    const ride *taken = first_ride(day->past, index);
    bool is_as_decided = decision->outcome == KARRI_OUTCOME_RIDE;
    assignment_cells(file, day->given, taken->vehicle, taken->pickup, taken->dropoff);
    time_cell(file, taken->boarded);
    time_cell(file, taken->alighted);
    time_cell(file, is_as_decided ? decision->walk_to_pickup : KARRI_NEVER);
    time_cell(file, is_as_decided ? decision->walk_from_dropoff : KARRI_NEVER);
}

static void service_cells(FILE *file, const travel *made)
{
    if (!is_served(made->kind)) {
        blank_cells(file, 5);
        return;
    }
    time_cell(file, made->wait);
    time_cell(file, made->aboard);
    time_cell(file, made->detour);
    km_cell(file, made->meters);
    number_cell(file, made->shared, 0);
}

static void journey_cells(FILE *file, const travel *made)
{
    if (!is_journey(made->kind)) {
        blank_cells(file, 5);
        return;
    }
    text_cell(file, kind_name(made->kind));
    number_cell(file, made->changes, 0);
    time_cell(file, made->on_foot);
    time_cell(file, made->in_transit);
    time_cell(file, made->at_hubs);
}

static void snap_cell(FILE *file, karri_node node, double meters)
{
    if (node == KARRI_NO_NODE)
        blank_cells(file, 1);
    else
        number_cell(file, llround(meters), 0);
}

static void degrees_cell(FILE *file, double degrees)
{
    put(file, ",");
    if (!isnan(degrees))
        put_rounded(file, degrees, 6);
}

static void position_cells(FILE *file, position at)
{
    degrees_cell(file, at.latitude);
    degrees_cell(file, at.longitude);
}

static const char *own_column(const inputs *given, size_t index)
{
    return karri_scenario_unread_column(given->scenario, KARRI_FILE_REQUESTS, index);
}

/* A column of the user's that has the name of one of ours gets a prefix. */
static void own_headers(FILE *file, const inputs *given)
{
    for (size_t i = 0; own_column(given, i); i++) {
        char *between_commas = format_text(",%s,", own_column(given, i));
        bool is_taken = strstr("," TRIP_COLUMNS LATER_TRIP_COLUMNS ",", between_commas);
        char *name = format_text("%s%s", is_taken ? "given_" : "", own_column(given, i));
        text_cell(file, name);
        free(name);
        free(between_commas);
    }
}

static void trip_cells(FILE *file, const study *day, size_t index)
{
    karri_request request = request_at(day->given, index);
    const karri_decision *decision = &day->record->decisions[index];
    travel made = travel_of(day->record, index);
    bool rejected = made.kind == TRAVEL_REJECTED;
    time_cell(file, request.time);
    node_cell(file, day->given, request.origin);
    node_cell(file, day->given, request.destination);
    number_cell(file, request.riders, 0);
    text_cell(file, is_journey(made.kind) ? "journey" : kind_name(made.kind));
    text_cell(file, rejected ? reason_name(decision) : "");
    ride_cells(file, day, index, made.kind);
    service_cells(file, &made);
    time_cell(file, rejected ? KARRI_NEVER : made.trip);
    time_cell(file, decision->direct);
    time_cell(file, decision->sets_out);
    number_cell(file, is_booked(&request, decision), 0);
    karri_snap snap = snap_at(day->given, index);
    snap_cell(file, request.origin, snap.origin_meters);
    snap_cell(file, request.destination, snap.destination_meters);
    load_cells(file, day->given, request.loads);
    if (is_served(made.kind))
        number_cell(file, is_late(day->record, &request, &made), 0);
    else
        blank_cells(file, 1);
    position_cells(file, origin_of(day->given, index));
    position_cells(file, destination_of(day->given, index));
    journey_cells(file, &made);
    for (size_t i = 0; own_column(day->given, i); i++)
        text_cell(file, karri_scenario_unread_value(day->given->scenario, index, i));
}

void write_trips(FILE *file, const study *day)
{
    put(file, TRIP_COLUMNS);
    load_headers(file, day->given, "load_");
    put(file, LATER_TRIP_COLUMNS);
    own_headers(file, day->given);
    put(file, "\n");
    for (size_t i = 0; i < day->given->request_count; i++) {
        put_csv_text(file, request_name(day->given, i));
        trip_cells(file, day, i);
        put(file, "\n");
    }
}

static void part_cells(FILE *file, const study *day, size_t request, const karri_part *part)
{
    const inputs *given = day->given;
    bool is_ride = part->kind == KARRI_PART_RIDE;
    text_cell(file, is_ride ? "ride" : "trip");
    text_cell(file, is_ride ? given->vehicles[part->vehicle].name
                            : call_at(given, part->from_call).trip_name);
    text_cell(file, is_ride ? place_at(given, part->from).name
                            : station_at(given, part->from_station).name);
    text_cell(file,
              is_ride ? place_at(given, part->to).name : station_at(given, part->to_station).name);
    time_cell(file, part->planned_departure);
    time_cell(file, part->planned_arrival);
    if (!is_ride) {
        blank_cells(file, 6);
        return;
    }
    const ride *taken = ride_of(day->past, request, part->ride);
    number_cell(file, part->pickup_after, 0);
    number_cell(file, part->dropoff_after, 0);
    node_cell(file, given, part->diverted_at);
    text_cell(file, given->vehicles[taken->vehicle].name);
    time_cell(file, taken->boarded);
    time_cell(file, taken->alighted);
}

void write_journeys(FILE *file, const study *day)
{
    put(file, "request,kind,by,from,to,departure,arrival,pickup_after,dropoff_after,diverted_at,"
              "vehicle,pickup_time,dropoff_time\n");
    for (size_t i = 0; i < day->given->request_count; i++) {
        part_list list = journey_parts(&day->record->journeys, i);
        for (size_t k = 0; k < list.count; k++) {
            if (list.parts[k].kind == KARRI_PART_WALK)
                continue;
            put_csv_text(file, request_name(day->given, i));
            part_cells(file, day, i, &list.parts[k]);
            put(file, "\n");
        }
    }
}

void write_hubs(FILE *file, const study *day)
{
    put(file, "id,node,change,hub\n");
    for (uint32_t i = 0; i < karri_timetable_station_count(day->given->timetable); i++) {
        karri_station hub = station_at(day->given, i);
        put_csv_text(file, hub.name);
        node_cell(file, day->given, hub.node);
        time_cell(file, hub.change);
        put(file, ",1\n");
    }
}

void write_legs(FILE *file, const study *day)
{
    put(file, "vehicle,from,to,departure,arrival,riders,purpose\n");
    for (size_t i = 0; i < day->past->leg_count; i++) {
        const leg *driven = &day->past->legs[i];
        if (driven->from == driven->to)
            continue; /* a second stop at one node */
        put_csv_text(file, day->given->vehicles[driven->vehicle].name);
        node_cell(file, day->given, driven->from);
        node_cell(file, day->given, driven->to);
        time_cell(file, driven->departure);
        time_cell(file, driven->arrival);
        number_cell(file, driven->load, 0);
        text_cell(file, purpose_name(driven));
        put(file, "\n");
    }
}

static void vehicle_day_cells(FILE *file, const vehicle_day *worked)
{
    number_cell(file, worked->rides, 0);
    number_cell(file, worked->stops, 0);
    number_cell(file, worked->peak_load, 0);
    time_cell(file, worked->empty);
    time_cell(file, worked->occupied);
    time_cell(file, worked->stopped);
    time_cell(file, operation_time(worked));
    km_cell(file, worked->empty_meters);
    km_cell(file, worked->occupied_meters);
    number_cell(file, worked->moves, 0);
    time_cell(file, worked->moving);
    km_cell(file, worked->move_meters);
    time_cell(file, worked->holding);
    number_cell(file, worked->breaks, 0);
    time_cell(file, worked->on_break);
    km_cell(file, worked->to_break_meters);
}

void write_vehicles(FILE *file, const study *day)
{
    put(file, "id,node,capacity,start,end,rides,stops,peak_load,empty_s,occupied_s,stopped_s,"
              "operation_s,empty_km,occupied_km,moves,move_s,move_km,holding_s,breaks,break_s,"
              "to_break_km");
    load_headers(file, day->given, "capacity_");
    put(file, ",shift_s,longest_km_between_breaks\n");
    for (size_t i = 0; i < day->given->vehicle_count; i++) {
        const karri_vehicle *vehicle = &day->given->vehicles[i].vehicle;
        put_csv_text(file, day->given->vehicles[i].name);
        node_cell(file, day->given, vehicle->node);
        number_cell(file, vehicle->capacity, 0);
        time_cell(file, vehicle->start);
        time_cell(file, vehicle->end);
        vehicle_day_cells(file, &day->past->vehicles[i]);
        load_cells(file, day->given, vehicle->capacities);
        time_cell(file, day->past->vehicles[i].on_shift);
        km_cell(file, day->past->vehicles[i].longest_meters);
        put(file, "\n");
    }
}

void write_boardings(FILE *file, const study *day)
{
    put(file, "stop,lat,lon,boardings,alightings\n");
    stop_list list = list_stops(day);
    for (const stop_use *use = list.stops; use < list.stops + list.count; use++) {
        karri_place place = place_at(day->given, use->node);
        put_csv_text(file, place.name);
        position_cells(file, (position){place.latitude, place.longitude});
        number_cell(file, use->boardings, 0);
        number_cell(file, use->alightings, 0);
        put(file, "\n");
    }
    free(list.stops);
}

void write_curve(FILE *file, const study *day)
{
    put(file, "vehicles,served_share,walk_share,rejected_share,wait_mean_s,wait_p95_s,"
              "vehicle_hours,meets_targets,left_out,eligible_share\n");
    for (size_t i = 0; i < day->curve->count; i++) {
        const fleet_trial *trial = &day->curve->trials[i];
        fprintf(file, "%zu,%.4f,%.4f,%.4f,%.1f,%.1f,%.1f,%d,%zu,%.4f\n", trial->vehicles,
                trial->served_share, trial->walk_share, trial->rejected_share, trial->wait_mean,
                trial->wait_p95, trial->vehicle_hours, trial->meets_targets, trial->left_out,
                trial->eligible_share);
    }
}

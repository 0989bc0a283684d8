#include "travel.h"

/* A last ride is waited for from the hub's change after the trip, or from its connection if that is
 * later. */
static karri_time ready_for_last_ride(const inputs *given, part_list list)
{
    karri_time ready = 0;
    for (const karri_part *part = list.parts; part < list.parts + list.count; part++) {
        if (part->kind == KARRI_PART_TRIP)
            ready = part->arrival + station_at(given, part->to_station).change;
        if (part->ride == KARRI_LAST_RIDE && part->connect_by > ready)
            ready = part->connect_by;
    }
    return ready;
}

void time_waits(run *record, const inputs *given)
{
    const history *past = &record->past;
    for (size_t i = 0; i < given->request_count; i++) {
        for (ride *taken = first_ride(past, i); taken; taken = next_ride(past, i, taken)) {
            karri_time ready =
                taken == &past->rides[i]
                    ? record->decisions[i].sets_out
                    : ready_for_last_ride(given, journey_parts(&record->journeys, i));
            taken->wait = taken->boarded - ready;
        }
    }
}

static void add_ride(travel *made, const ride *taken)
{
    made->wait = taken->wait > made->wait ? taken->wait : made->wait;
    made->aboard += taken->alighted - taken->boarded;
    made->detour += taken->detour;
    made->meters += taken->meters;
    made->shared |= taken->shared;
}

/* After a missed connection the new plan may be a single ride, or a walk. */
static travel_kind kind_of_journey(bool has_trip, bool has_first_ride, bool has_last_ride)
{
    if (!has_trip && has_first_ride && has_last_ride)
        return TRAVEL_RIDE_RIDE;
    if (!has_trip)
        return has_first_ride || has_last_ride ? TRAVEL_ONE_RIDE : TRAVEL_WALK;
    if (has_first_ride)
        return has_last_ride ? TRAVEL_RIDE_TRANSIT_RIDE : TRAVEL_RIDE_TRANSIT;
    return has_last_ride ? TRAVEL_TRANSIT_RIDE : TRAVEL_TRANSIT;
}

/* Trips run on time and walks take what they were planned to, so only the rides differ. */
static travel follow_journey(const run *record, size_t request)
{
    const part_list list = journey_parts(&record->journeys, request);
    const karri_time sets_out = record->decisions[request].sets_out;
    travel made = {0};
    karri_time now = sets_out;
    uint32_t boardings = 0, trips = 0, rides = 0;
    for (const karri_part *part = list.parts; part < list.parts + list.count; part++) {
        karri_time departure = part->departure, arrival = part->arrival;
        if (part->kind == KARRI_PART_WALK) {
            made.on_foot += arrival - departure;
            now += arrival - departure;
            continue;
        }
        if (part->kind == KARRI_PART_RIDE) {
            const ride *taken = ride_of(&record->past, request, part->ride);
            add_ride(&made, taken);
            departure = taken->boarded;
            arrival = taken->alighted;
            rides |= part->ride;
        } else {
            made.in_transit += arrival - departure;
            trips++;
        }
        made.at_hubs += boardings++ > 0 ? departure - now : 0;
        now = arrival;
    }
    made.kind = kind_of_journey(trips > 0, rides & KARRI_FIRST_RIDE, rides & KARRI_LAST_RIDE);
    made.changes = boardings - (boardings > 0);
    made.trip = now - sets_out;
    return made;
}

travel travel_of(const run *record, size_t request)
{
    const karri_decision *decision = &record->decisions[request];
    if (decision->outcome == KARRI_OUTCOME_JOURNEY && !is_stranded(&record->journeys, request))
        return follow_journey(record, request);
    if (decision->outcome == KARRI_OUTCOME_JOURNEY || decision->outcome == KARRI_OUTCOME_REJECTED)
        return (travel){.kind = TRAVEL_REJECTED};
    if (decision->outcome == KARRI_OUTCOME_WALK) {
        karri_time walk = decision->arrival_time - decision->sets_out;
        return (travel){.kind = TRAVEL_WALK, .trip = walk, .on_foot = walk};
    }
    const ride *taken = &record->past.rides[request];
    travel made = {.kind = TRAVEL_ONE_RIDE,
                   .trip = taken->alighted + decision->walk_from_dropoff - decision->sets_out,
                   .on_foot = decision->walk_to_pickup + decision->walk_from_dropoff};
    add_ride(&made, taken);
    return made;
}

const char *kind_name(travel_kind kind)
{
    static const char *const names[TRAVEL_KINDS] = {
        "rejected",     "walk",         "transit",           "ride",
        "ride_transit", "transit_ride", "ride_transit_ride", "ride_ride"};
    return names[kind];
}

#include "lib/store/stored_journeys.h"

#include "ch/base/sort.h"
#include "lib/base/errors.h"

enum { STORED_PART_SIZE = 90, SHORTEST_STORED_JOURNEY = 64 };

static bool id_less(const karri_id *a, const karri_id *b)
{
    return *a < *b;
}
DEFINE_SORT(sort_ids, karri_id, id_less)

bool list_stored_journeys(stored_journeys *self)
{
    const journey_book *book = &self->fleet->journeys;
    if (book->all.count == 0)
        return true;
    self->ids = memory_allocate(&self->fleet->memory, book->all.count, sizeof *self->ids);
    if (!self->ids)
        return false;
    for (size_t k = 0; k < book->all.count; k++)
        if (!journey_is_forgotten(book, &book->all.items[k]))
            self->ids[self->count++] = book->all.items[k].trip.id;
    sort_ids(self->ids, self->count);
    return true;
}

static void put_part(writer *out, const karri_part *part)
{
    const uint32_t numbers[] = {part->from,        part->to,           part->from_station,
                                part->to_station,  part->pickup_after, part->dropoff_after,
                                part->diverted_at, part->trip,         part->from_call,
                                part->to_call};
    put_number(out, part->kind, 1);
    put_number(out, part->ride, 1);
    put_array(out, numbers, sizeof numbers / sizeof *numbers, 4);
    put_number(out, part->vehicle, 8);
    put_time(out, part->departure);
    put_time(out, part->arrival);
    put_time(out, part->planned_departure);
    put_time(out, part->planned_arrival);
    put_number(out, (uint64_t)part->connect_by, 8);
}

static void put_journey(writer *out, const karri_network *network, const journey *self)
{
    put_trip(out, network, &self->trip);
    put_number(out, self->wishes.flags, 4);
    put_number(out, (uint32_t)self->wishes.radius, 4);
    put_number(out, (uint32_t)self->wishes.origin_walk, 4);
    put_number(out, (uint32_t)self->wishes.destination_walk, 4);
    put_number(out, self->parts.count, 4);
    for (size_t k = 0; k < self->parts.count; k++)
        put_part(out, &self->parts.items[k]);
}

static void put_delays(writer *out, const journey_book *book)
{
    uint32_t count = 0;
    for (size_t k = 0; k < book->trip_delays.count; k++)
        count += book->trip_delays.items[k] != 0;
    put_number(out, count, 4);
    for (size_t k = 0; k < book->trip_delays.count; k++)
        if (book->trip_delays.items[k] != 0) {
            put_number(out, k, 4);
            put_time(out, book->trip_delays.items[k]);
        }
}

void put_journeys(writer *out, const void *subject)
{
    const stored_journeys *source = subject;
    const journey_book *book = &source->fleet->journeys;
    put_number(out, source->timetable->fingerprint, 8);
    put_number(out, source->rules.transfers, 1);
    put_number(out, (uint32_t)source->rules.station_walk, 4);
    put_number(out, (uint32_t)source->rules.change_penalty, 4);
    put_time(out, book->former_clock);
    put_delays(out, book);
    put_number(out, source->count, 4);
    for (size_t k = 0; k < source->count; k++)
        put_journey(out, source->fleet->network, journey_find(book, source->ids[k]));
}

/* ---- Reading ---- */

static const char *const BAD_PART = "a journey's parts do not fit together";

static int32_t get_duration(reader *in)
{
    return (int32_t)get_between(in, 4, 0, KARRI_MAX_RADIUS, "a journey's terms are out of range");
}

static void get_part(reader *in, karri_part *out)
{
    uint32_t *const numbers[] = {&out->from,        &out->to,           &out->from_station,
                                 &out->to_station,  &out->pickup_after, &out->dropoff_after,
                                 &out->diverted_at, &out->trip,         &out->from_call,
                                 &out->to_call};
    out->kind = (uint32_t)get_between(in, 1, KARRI_PART_WALK, KARRI_PART_TRIP, BAD_PART);
    out->ride = (uint32_t)get_between(in, 1, 0, KARRI_LAST_RIDE, BAD_PART);
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        *numbers[k] = (uint32_t)get_number(in, 4);
    out->vehicle = get_number(in, 8);
    out->departure = get_time(in, LATEST_STORED_TIME);
    out->arrival = get_time(in, LATEST_STORED_TIME);
    out->planned_departure = get_time(in, LATEST_STORED_TIME);
    out->planned_arrival = get_time(in, LATEST_STORED_TIME);
    out->connect_by = (karri_time)get_number(in, 8);
}

static bool stretch_runs(const karri_part *part, const karri_timetable *timetable)
{
    const trip_call *calls = timetable->calls.items;
    return part->from_call < part->to_call && part->to_call < timetable->calls.count &&
           call_trip(&calls[part->from_call]) == part->trip &&
           call_trip(&calls[part->to_call]) == part->trip &&
           !call_has(&calls[part->to_call], KARRI_CALL_NO_ALIGHTING);
}

/* Only the walk to the destination follows a last ride, and needs no connection. */
static bool part_is_sound(const journey *whole, size_t k, const karri_timetable *timetable)
{
    const karri_part *part = &whole->parts.items[k];
    const bool ends_at_station = part->kind == KARRI_PART_TRIP || part->ride == KARRI_FIRST_RIDE;
    if (part->from >= timetable->node_count || part->to >= timetable->node_count ||
        part->connect_by < -KARRI_MAX_TIME || part->planned_arrival < part->planned_departure ||
        part->planned_arrival - part->planned_departure > KARRI_MAX_TIME ||
        (ends_at_station && part->to_station >= timetable->stations.count) ||
        (part->kind == KARRI_PART_RIDE) != (part->ride != KARRI_WHOLE_RIDE))
        return false;
    if (part->kind != KARRI_PART_RIDE)
        return part->kind == KARRI_PART_WALK || stretch_runs(part, timetable);
    return journey_find_ride(whole, part->ride) == k &&
           (part->ride == KARRI_FIRST_RIDE ||
            (k + 2 == whole->parts.count && part[1].kind == KARRI_PART_WALK &&
             part[1].connect_by == KARRI_NEVER));
}

/* Returns how many of its rides are in routes. */
static size_t link_rides(karri_fleet *fleet, journey *whole)
{
    size_t linked = 0;
    for (uint32_t part = KARRI_FIRST_RIDE; part <= KARRI_LAST_RIDE; part++) {
        const ride_key key = {whole->trip.id, part};
        uint32_t slot = 0;
        size_t index = 0;
        if (journey_find_ride(whole, part) == whole->parts.count ||
            fleet_find_ride(fleet, key, &slot, &index, NULL) != KARRI_OK)
            continue;
        const route *vehicle = fleet_route(fleet, slot);
        journey_note_ride(&fleet->journeys, key, vehicle->id,
                          vehicle->rides.items[index].published);
        linked++;
    }
    journey_book_check(&fleet->journeys, whole);
    return linked;
}

/* NULL on failure. */
static journey *get_journey(reader *in, karri_fleet *fleet, const karri_timetable *timetable)
{
    journey_book *book = &fleet->journeys;
    journey read = {0};
    get_trip(in, fleet, &read.trip);
    read.wishes.flags = (uint32_t)get_number(in, 4) & JOURNEY_WISH_FLAGS;
    read.wishes.radius = get_duration(in);
    read.wishes.origin_walk = get_duration(in);
    read.wishes.destination_walk = get_duration(in);
    const size_t count = (size_t)get_number(in, 4);
    if (!reader_expect(in, !journey_find(book, read.trip.id), "an id occurs twice") ||
        !reader_has(in, count, STORED_PART_SIZE) ||
        !reader_allocated(in, journey_book_reserve(book, in->memory) &&
                                  ARRAY_EXTEND(in->memory, read.parts, count)))
        return NULL;
    (void)journey_book_put(book, read);
    journey *whole = journey_find(book, read.trip.id);
    for (size_t k = 0; k < count; k++)
        get_part(in, &whole->parts.items[k]);
    bool is_sound = whole->trip.part == KARRI_WHOLE_RIDE;
    for (size_t k = 0; is_sound && k < count; k++)
        is_sound = part_is_sound(whole, k, timetable);
    return reader_expect(in, is_sound, BAD_PART) ? whole : NULL;
}

static void get_delays(reader *in, journey_book *book, uint32_t trip_count)
{
    static const char *const fault = "a trip's delay is out of range";
    const uint64_t count = get_between(in, 4, 0, trip_count, fault);
    if (count == 0 ||
        !reader_allocated(in, ARRAY_EXTEND(in->memory, book->trip_delays, trip_count)))
        return;
    for (uint64_t k = 0; k < count; k++) {
        const uint32_t number = (uint32_t)get_between(in, 4, 0, trip_count - 1, fault);
        const karri_time delay = get_time(in, KARRI_NEVER);
        if (!reader_expect(in, delay == KARRI_NEVER || delay <= KARRI_MAX_RADIUS, fault))
            return;
        journey_book_note_delay(book, number, delay);
    }
}

/* Returns how many rides belong to the journeys. */
static size_t get_section(reader *in, karri_fleet *fleet, const karri_timetable *timetable,
                          journey_rules *rules)
{
    const uint64_t fingerprint = get_number(in, 8);
    if (in->status == KARRI_OK && (!timetable || fingerprint != timetable->fingerprint))
        in->status =
            FAIL(in->error, KARRI_ERR_STALE, "%s: it was made with a timetable, and %s", in->name,
                 timetable ? "the dispatcher's is another" : "the dispatcher has none");
    if (in->status != KARRI_OK)
        return 0;
    rules->transfers = get_between(in, 1, 0, 1, "an option is out of range") != 0;
    rules->station_walk = get_duration(in);
    rules->change_penalty = get_duration(in);
    const karri_time former_clock = get_time(in, fleet->now);
    get_delays(in, &fleet->journeys, timetable->trip_count);
    const size_t count = (size_t)get_number(in, 4);
    size_t linked = 0;
    for (size_t k = 0; k < count && reader_has(in, count - k, SHORTEST_STORED_JOURNEY); k++) {
        journey *whole = get_journey(in, fleet, timetable);
        linked += whole ? link_rides(fleet, whole) : 0;
    }
    fleet->journeys.former_clock = former_clock;
    fleet->journeys.clock = fleet->now;
    return linked;
}

void get_journeys(reader *in, karri_fleet *fleet, const karri_timetable *timetable,
                  journey_rules *rules)
{
    const bool is_there = in->version >= 3 && reader_next_section(in) && reader_is_at(in, "JRNY");
    size_t unexplained = is_there ? get_section(in, fleet, timetable, rules) : 0;
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
        for (size_t r = 0; r < fleet_route(fleet, slot)->rides.count; r++)
            unexplained -= fleet_route(fleet, slot)->rides.items[r].trip.part != KARRI_WHOLE_RIDE;
    reader_expect(in, unexplained == 0, "a ride is part of no journey");
}

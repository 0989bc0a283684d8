#include "test/support/awkward_timetable.h"

uint32_t hub_at(const plain_timetable *self, karri_node node)
{
    for (uint32_t at = 0; at < self->station_count; at++)
        if (self->stations[at].node == node && (self->stations[at].flags & KARRI_STATION_HUB))
            return at;
    return KARRI_NO_STATION;
}

karri_time short_time(awkward *self, uint32_t streets)
{
    const karri_time time = awkward_time(self, streets);
    return time < KARRI_MAX_RADIUS ? time : KARRI_MAX_RADIUS;
}

static void add_station(awkward *self, const town *place, plain_timetable *out)
{
    karri_station added = {.size = sizeof added, .node = roll(&self->dice, place->node_count)};
    added.change = short_time(self, PICK(&self->dice, 0, 1, 1, 3));
    if (!one_in(&self->dice, 4) && place->on_road[added.node] && !place->no_stop[added.node] &&
        hub_at(out, added.node) == KARRI_NO_STATION)
        added.flags = KARRI_STATION_HUB;
    out->stations[out->station_count++] = added;
}

/* Most trips of a line take the same times. */
static void add_line(awkward *self, karri_time now, uint32_t trips, plain_timetable *out)
{
    karri_call line[MOST_CALLS_A_TRIP];
    const uint32_t calls = 1 + roll(&self->dice, MOST_CALLS_A_TRIP);
    for (uint32_t k = 0; k < calls; k++) {
        line[k] = (karri_call){.size = sizeof *line};
        line[k].station = roll(&self->dice, out->station_count);
        line[k].flags = one_in(&self->dice, 8) ? roll(&self->dice, 4) : 0;
        line[k].arrival = (k > 0 ? line[k - 1].departure : 0) + awkward_time(self, 2);
        line[k].departure = line[k].arrival + awkward_time(self, roll(&self->dice, 2));
    }
    for (; trips > 0; trips--, out->trip_count++) {
        karri_time start = now + awkward_time(self, 100);
        for (uint32_t k = 0; k < calls; k++) {
            karri_call *call = &out->calls[out->call_count++];
            start += one_in(&self->dice, 10) ? awkward_time(self, 10) : 0;
            *call = line[k];
            call->trip = out->trip_count;
            call->arrival += start;
            call->departure += start;
        }
    }
}

void awkward_timetable(awkward *self, const town *place, karri_time now, plain_timetable *out)
{
    *out = (plain_timetable){.options.size = sizeof out->options};
    out->options.station_walk = short_time(self, PICK(&self->dice, 0, 4, 15));
    out->options.change_penalty = short_time(self, PICK(&self->dice, 0, 0, 1, 3));
    for (uint32_t count = 3 + roll(&self->dice, MOST_STATIONS - 2); count > 0; count--)
        add_station(self, place, out);
    const uint32_t lines = PICK(&self->dice, 0, 2, 4, 4, 5, 8);
    for (uint32_t line = 0; line < lines; line++)
        add_line(self, now, MOST_TRIPS / lines, out);
    out->options.flags = lines == 0 || one_in(&self->dice, 2) ? KARRI_JOURNEY_TRANSFERS : 0;
}

#include "test/support/awkward.h"

#include <string.h>

awkward awkward_new(dice source)
{
    awkward self = {.dice = source};
    self.tick = PICK(&self.dice, 1, 1, 7, 100, 100, 600, 600, 3000);
    self.grain = PICK(&self.dice, 1, 1, 2, 3, 10);
    if (self.tick < 10 && one_in(&self.dice, 2))
        self.grain = 200;
    if (self.grain == 1 && one_in(&self.dice, 6))
        self.tick = 100000; /* nearly three hours */
    self.service = !one_in(&self.dice, 4);
    return self;
}

karri_time awkward_time(awkward *self, uint32_t streets)
{
    return self->tick * roll(&self->dice, (size_t)streets * self->grain + 1);
}

static karri_time street_time(awkward *self, uint32_t slowness)
{
    return one_in(&self->dice, 12) ? 0 : self->tick + awkward_time(self, slowness);
}

static void add_street(awkward *self, town *place, karri_node from, karri_node to)
{
    karri_time drive = street_time(self, 1);
    karri_time walk = street_time(self, 5);
    switch (roll(&self->dice, 20)) {
    case 0: /* a gap */
        break;
    case 1: /* a footpath */
        town_add_street(place, from, to, KARRI_NEVER, walk);
        break;
    case 2: /* a motorway */
        town_add_street(place, from, to, drive, KARRI_NEVER);
        break;
    case 3: /* one-way for everyone */
        town_add_edge(place, from, to, drive, walk);
        break;
    case 4: /* one-way for vehicles */
    case 5:
        town_add_edge(place, from, to, KARRI_NEVER, walk);
        town_add_edge(place, to, from, drive, walk);
        break;
    case 6: /* a hill */
    case 7:
        town_add_edge(place, from, to, drive, walk);
        town_add_edge(place, to, from, 2 * drive, 2 * walk);
        break;
    default:
        town_add_street(place, from, to, drive, walk);
    }
}

town *awkward_grid(awkward *self, uint32_t columns, uint32_t rows)
{
    uint32_t nodes = columns * rows;
    town *place = town_new(nodes);
    /* Sometimes the grid is cut in two, so that there are islands. */
    uint32_t strait = one_in(&self->dice, 8) ? roll(&self->dice, columns) : 0;
    for (karri_node node = 0; node < nodes; node++) {
        place->no_stop[node] = one_in(&self->dice, 10);
        if (node % columns != 0 && node % columns != strait)
            add_street(self, place, node - 1, node);
        if (node >= columns)
            add_street(self, place, node, node - columns);
        if (one_in(&self->dice, 8)) /* a loop, a parallel edge or a short cut */
            add_street(self, place, node, (node + roll(&self->dice, columns + 2)) % nodes);
    }
    town_add_edge(place, 0, 0, street_time(self, 1), KARRI_NEVER);
    return place;
}

town *awkward_town(awkward *self)
{
    uint32_t columns = 2 + roll(&self->dice, 6);
    uint32_t rows = 1 + roll(&self->dice, 6);
    return town_finish(awkward_grid(self, columns, rows));
}

town *awkward_rush_hour(awkward *self, const town *usual)
{
    town *place = town_new(usual->node_count);
    memcpy(place->no_stop, usual->no_stop, usual->node_count * sizeof(bool));
    for (size_t at = 0; at < usual->edge_count; at++) {
        karri_edge edge = usual->edges[at];
        if (edge.drive != KARRI_NEVER && one_in(&self->dice, 2))
            edge.drive = street_time(self, 3);
        if (edge.from != edge.to && one_in(&self->dice, 16))
            edge.drive = KARRI_NEVER;
        if (one_in(&self->dice, 16))
            edge.walk = street_time(self, 5);
        town_add_edge(place, edge.from, edge.to, edge.drive, edge.walk);
    }
    return town_finish(place);
}

/* A time for a field that takes at most KARRI_MAX_DURATION. */
static karri_time awkward_duration(awkward *self, uint32_t streets)
{
    karri_time time = awkward_time(self, streets);
    return time < KARRI_MAX_DURATION ? time : KARRI_MAX_DURATION;
}

static karri_time awkward_radius(awkward *self)
{
    karri_time radius = awkward_time(self, PICK(&self->dice, 0, 3, 4, 4, 6, 6, 8, 12));
    return radius < KARRI_MAX_RADIUS ? radius : KARRI_MAX_RADIUS;
}

speed_table awkward_traffic(awkward *self)
{
    dice *source = &self->dice;
    speed_table table = {.period = 1 + awkward_time(self, PICK(source, 12, 60, 300))};
    table.period = table.period < KARRI_MAX_LEAD ? table.period : KARRI_MAX_LEAD;
    const uint32_t most = PICK(source, 0, 1, 2, 4, MOST_SPEEDS, MOST_SPEEDS);
    const bool is_wild = one_in(source, 2) && self->tick < 10000; /* no drive takes a year */
    for (karri_time time = roll(source, 2) * (table.period / 9);
         table.count < most && time < table.period;
         time += 1 + roll(source, 2 * table.period / most + 1)) {
        const uint32_t speed = is_wild ? PICK(source, KARRI_SLOWEST, 33, 100, 143, KARRI_FASTEST)
                                       : PICK(source, 50, 61, 70, 75, 90, 97, 100);
        table.speeds[table.count++] = (karri_speed){sizeof(karri_speed), speed, time};
    }
    return table;
}

karri_options awkward_options(awkward *self)
{
    dice *source = &self->dice;
    karri_options options = {.size = sizeof options};
    options.flags |= one_in(source, 2) ? KARRI_NO_WALK : 0;
    options.flags |= one_in(source, 6) ? KARRI_HARD_WAIT : 0;
    options.flags |= one_in(source, 6) ? KARRI_HARD_TRIP : 0;
    options.radius = awkward_radius(self);
    options.max_wait = awkward_time(self, PICK(source, 0, 6, 20, 60));
    options.stop_time = awkward_time(self, PICK(source, 0, 1, 1, 4));
    options.beta = awkward_time(self, PICK(source, 0, 6, 20, 60));
    options.alpha = PICK(source, 100, 133, 170, 170, 300, KARRI_MAX_WEIGHT);
    options.trip_weight = PICK(source, 0, 1, 35, 100, 100, 250, KARRI_MAX_WEIGHT);
    options.walk_weight = PICK(source, 0, 0, 50, 100, 700, KARRI_MAX_WEIGHT);
    options.wait_penalty = PICK(source, 0, 1, 100, 100, 900, KARRI_MAX_WEIGHT);
    options.trip_penalty = PICK(source, 0, 33, 100, 1000, KARRI_MAX_WEIGHT);
    options.max_walk = one_in(source, 4) ? 0 : KARRI_NEVER;
    if (self->service && one_in(source, 3)) {
        options.flags |= KARRI_LIMIT_WALK;
        options.max_walk = awkward_duration(self, 15);
    }
    return options;
}

karri_node awkward_road_node(awkward *self, const town *place)
{
    karri_node node = roll(&self->dice, place->node_count);
    while (!place->on_road[node])
        node = (node + 1) % place->node_count;
    return node;
}

/* The first kind of load, the last, and one between. */
static void roll_loads(awkward *self, uint32_t *loads, uint32_t rarity)
{
    static const int kinds[] = {0, 3, KARRI_LOAD_KINDS - 1};
    for (size_t index = 0; index < sizeof kinds / sizeof *kinds; index++)
        if (one_in(&self->dice, rarity))
            loads[kinds[index]] = PICK(&self->dice, 1, 1, 1, 2, 2, 3, KARRI_MAX_CAPACITY);
}

/* Any of three tags, of which one is the highest bit. */
static uint64_t roll_tags(awkward *self)
{
    uint64_t tags = roll(&self->dice, 8);
    return tags >> 1 | tags << 63;
}

karri_vehicle awkward_vehicle(awkward *self, const town *place, karri_id id, karri_time now)
{
    karri_vehicle vehicle = {.size = sizeof vehicle, .id = id, .end = KARRI_NEVER};
    vehicle.node = awkward_road_node(self, place);
    vehicle.capacity = PICK(&self->dice, 1, 2, 3, 4, 4, 8);
    if (one_in(&self->dice, 3))
        vehicle.start = now + awkward_time(self, 30);
    if (one_in(&self->dice, 40))
        vehicle.start += AGES;
    if (one_in(&self->dice, 3))
        vehicle.end = now + awkward_time(self, PICK(&self->dice, 20, 100));
    if (vehicle.end < vehicle.start)
        vehicle.end = vehicle.start;
    if (self->service) {
        roll_loads(self, vehicle.capacities, PICK(&self->dice, 1, 2));
        vehicle.tags = roll_tags(self);
    }
    return vehicle;
}

karri_break awkward_break(awkward *self, const town *place, const karri_vehicle *vehicle,
                          karri_time now)
{
    karri_break added = {.size = sizeof added, .vehicle = vehicle->id};
    added.id = roll(&self->dice, 4);
    added.node = awkward_road_node(self, place);
    if (vehicle->end != KARRI_NEVER && one_in(&self->dice, 3)) { /* a return to a depot */
        added.earliest = added.latest = vehicle->end;
        return added;
    }
    added.earliest = now > vehicle->start ? now : vehicle->start;
    added.earliest += awkward_time(self, PICK(&self->dice, 0, 10, 40));
    added.latest = added.earliest + awkward_time(self, PICK(&self->dice, 0, 10, 30));
    added.duration = awkward_duration(self, PICK(&self->dice, 0, 3, 10));
    return added;
}

/* Mostly after the request's time. Now and then it has passed, or is days ahead. */
static karri_time some_appointment(awkward *self, karri_time time, uint32_t streets)
{
    karri_time lead = awkward_time(self, streets);
    if (one_in(&self->dice, 12))
        return time > lead ? time - lead : 0;
    return time + lead + (one_in(&self->dice, 40) ? KARRI_MAX_DURATION : 0);
}

/* Sets each flag with its own odds. The fields hold values even without their flags. */
static void add_service_terms(awkward *self, karri_request *request)
{
    static const struct {
        uint32_t flag, rarity;
    } odds[] = {{KARRI_REQUEST_EARLIEST, 3},         {KARRI_REQUEST_ARRIVE_BY, 6},
                {KARRI_REQUEST_STOP_TIME, 4},        {KARRI_REQUEST_MAX_TRIP, 6},
                {KARRI_REQUEST_MAX_RIDE, 4},         {KARRI_REQUEST_VEHICLE, 14},
                {KARRI_REQUEST_SOFT_VEHICLES, 3},    {KARRI_REQUEST_PRIVATE, 8},
                {KARRI_REQUEST_DROPOFF_STOP_TIME, 4}};
    dice *source = &self->dice;
    for (size_t index = 0; index < sizeof odds / sizeof *odds; index++)
        request->flags |= one_in(source, odds[index].rarity) ? odds[index].flag : 0;
    request->flags |= PICK(source, 0, 0, 0, 0, KARRI_REQUEST_HARD_WAIT, KARRI_REQUEST_SOFT_WAIT);
    request->flags |= PICK(source, 0, 0, 0, 0, KARRI_REQUEST_HARD_TRIP, KARRI_REQUEST_SOFT_TRIP);
    request->earliest = some_appointment(self, request->time, PICK(source, 4, 15, 50));
    request->arrive_by = some_appointment(self, request->time, PICK(source, 15, 70));
    request->stop_time = awkward_time(self, PICK(source, 0, 1, 4));
    request->dropoff_stop_time = awkward_time(self, PICK(source, 0, 1, 4));
    request->max_trip = awkward_duration(self, 30);
    request->max_ride = awkward_duration(self, PICK(source, 6, 15));
    roll_loads(self, request->loads, 12);
    request->all_tags = one_in(source, 12) ? roll_tags(self) : 0;
    request->any_tags = one_in(source, 8) ? roll_tags(self) : 0;
}

karri_request awkward_request(awkward *self, const town *place, karri_id id, karri_time time)
{
    karri_request request = {.size = sizeof request, .id = id, .time = time};
    request.origin = roll(&self->dice, place->node_count);
    request.destination = roll(&self->dice, place->node_count);
    request.riders = PICK(&self->dice, 0, 1, 1, 1, 1, 1, 2, 3);
    if (one_in(&self->dice, 5)) {
        request.flags = roll(&self->dice, 8);
        request.radius = awkward_radius(self);
        request.max_wait = awkward_time(self, 20);
    }
    if (one_in(&self->dice, 4)) {
        request.origin_walk = awkward_radius(self) / 2;
        request.destination_walk = awkward_radius(self) / 2;
    }
    if (self->service)
        add_service_terms(self, &request);
    return request;
}

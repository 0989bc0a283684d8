/* The start and the end of a random host's life. */
#include "test/support/random_host.h"

#include "test/support/searches.h"

void random_host_init_in(random_host *self, awkward maker, const town *usual, const town *rush_hour)
{
    *self = (random_host){.maker = maker, .towns = {usual, rush_hour}};
    twin_init(&self->twin);
}

void random_host_init(random_host *self, dice choices)
{
    awkward maker = awkward_new(choices);
    town *usual = awkward_town(&maker);
    town *rush_hour = awkward_rush_hour(&maker, usual);
    random_host_init_in(self, maker, usual, rush_hour);
    self->own_towns[0] = usual;
    self->own_towns[1] = rush_hour;
}

void random_host_start(random_host *self, uint32_t search, uint32_t flags)
{
    karri_options options = with_search(awkward_options(&self->maker), search);
    options.flags |= flags;
    options.threads = PICK(&self->maker.dice, 0, 0, 0, 0, 1, 1, 2, 8);
    options.replan_threshold = one_in(&self->maker.dice, 2) ? awkward_time(&self->maker, 3) : 0;
    self->search = search;
    self->pace = PICK(&self->maker.dice, 1, 2, 4, 10);
    twin_start(&self->twin, self->towns[0], &options);
    if (one_in(&self->maker.dice, 4)) { /* so that the clock soon passes a multiple of 2^31 */
        karri_time turn = AGES / 2 * (1 + roll(&self->maker.dice, 8));
        twin_advance(&self->twin, turn - awkward_time(&self->maker, 60));
    }
    self->has_traffic = one_in(&self->maker.dice, 2);
    if (self->has_traffic) {
        const speed_table speeds = awkward_traffic(&self->maker);
        twin_set_traffic(&self->twin, &speeds);
    }
    for (uint32_t count = 1 + roll(&self->maker.dice, RANDOM_VEHICLE_IDS); count > 0; count--)
        random_host_add_vehicle(self);
}

static void finish_routes(random_host *self)
{
    twin *both = &self->twin;
    twin_advance(both, KARRI_MAX_TIME);
    for (size_t index = 0; index < both->oracle.vehicle_count && !both->fault[0];) {
        const oracle_vehicle *vehicle = &both->oracle.vehicles[index];
        if (vehicle->dwelling)
            twin_report_departure(both, vehicle->given.id);
        else if (vehicle->under_way)
            twin_report_arrival(both, vehicle->given.id);
        else
            index++;
    }
    twin_expect(both, "the number of rides that have arrived", (int64_t)both->oracle.arrived_rides,
                (int64_t)both->open_rides);
}

const char *random_host_end(random_host *self)
{
    karri_event events[256];
    if (!self->twin.fault[0])
        finish_routes(self);
    while (!self->twin.fault[0] && twin_poll(&self->twin, events, 256) > 0)
        continue;
    const char *fault = twin_end(&self->twin);
    for (size_t k = 0; k < self->renewed_count; k++)
        town_free(self->renewed[k]);
    town_free(self->own_towns[0]);
    town_free(self->own_towns[1]);
    return fault;
}

const char *random_host_run(random_host *self, uint32_t search, size_t calls)
{
    uint32_t flags = one_in(&self->maker.dice, 10) ? KARRI_PROFILE : KARRI_EVENTS;
    flags |= one_in(&self->maker.dice, 3) ? KARRI_HOST_DRIVES : 0;
    if (flags & KARRI_EVENTS)
        flags |= PICK(&self->maker.dice, 0, KARRI_RIDE_EVENTS, KARRI_ROUTE_EVENTS,
                      KARRI_RIDE_EVENTS | KARRI_ROUTE_EVENTS);
    random_host_start(self, search, flags);
    for (; calls > 0 && !self->twin.fault[0]; calls--)
        random_host_call(self);
    return random_host_end(self);
}

/* The calls that a random host makes, each with arguments that mostly make sense. */
#include "test/support/random_host.h"

#include "test/support/searches.h"

enum { MOST_RIDES = 9, MOST_POLLED = 16, LONGEST_BATCH = 6 };

/* Ids may be any value, so they include 0 and the largest. */
static karri_id spread(uint64_t number)
{
    return number % 2 ? UINT64_MAX - number / 2 : number << 31;
}

static karri_time now(const random_host *self)
{
    return self->twin.oracle.now;
}

static dice *source(random_host *self)
{
    return &self->maker.dice;
}

/* Mostly one that exists. */
static karri_id some_vehicle(random_host *self)
{
    const oracle *model = &self->twin.oracle;
    if (model->vehicle_count == 0 || one_in(source(self), 12))
        return spread(roll(source(self), RANDOM_VEHICLE_IDS));
    return model->vehicles[roll(source(self), model->vehicle_count)].given.id;
}

/* A recent one, whatever has become of it. */
static karri_id some_request(random_host *self)
{
    return spread(self->request_count - roll(source(self), 8));
}

static karri_node some_road_node(random_host *self)
{
    return awkward_road_node(&self->maker, self->twin.oracle.town);
}

/* Often the clock itself, and now and then the very time of an arrival or a departure. */
static karri_time some_time(random_host *self)
{
    const oracle *model = &self->twin.oracle;
    if (one_in(source(self), 3))
        return model->now;
    const oracle_vehicle *vehicle = oracle_find_vehicle(model, some_vehicle(self));
    if (vehicle && one_in(source(self), 6)) {
        const karri_stop *stop = &vehicle->stops[0].plan;
        karri_time next = vehicle->dwelling ? stop->departure : stop->sets_off;
        if (vehicle->under_way && vehicle->last > 0)
            next = vehicle->stops[1].plan.arrival;
        return later_of(next, model->now);
    }
    karri_time gap = awkward_time(&self->maker, one_in(source(self), 60) ? 50 : self->pace);
    return model->now + gap + (one_in(source(self), 1000) ? AGES / 2 : 0);
}

static karri_request request_at(random_host *self, karri_id id, karri_time time)
{
    karri_request request = awkward_request(&self->maker, self->twin.oracle.town, id, time);
    if (request.flags & KARRI_REQUEST_VEHICLE)
        request.vehicle = some_vehicle(self);
    return request;
}

static karri_id some_new_id(random_host *self)
{
    return one_in(source(self), 16) ? some_request(self) : spread(++self->request_count);
}

static karri_request some_new_request(random_host *self, karri_time time)
{
    return request_at(self, some_new_id(self), time);
}

static void give_break(random_host *self, karri_id id)
{
    const oracle_vehicle *vehicle = oracle_find_vehicle(&self->twin.oracle, id);
    const karri_vehicle unknown = {.id = id, .end = KARRI_NEVER};
    karri_break added = awkward_break(&self->maker, self->twin.oracle.town,
                                      vehicle ? &vehicle->given : &unknown, now(self));
    twin_add_break(&self->twin, &added);
}

void random_host_add_vehicle(random_host *self)
{
    karri_id id = spread(roll(source(self), RANDOM_VEHICLE_IDS));
    karri_vehicle vehicle = awkward_vehicle(&self->maker, self->twin.oracle.town, id, now(self));
    twin_add_vehicle(&self->twin, &vehicle);
    for (uint32_t breaks = self->maker.service ? roll(source(self), 3) : 0; breaks > 0; breaks--)
        give_break(self, id);
}

/* Lets the vehicle's next step fall due, so that a report of it makes no time earlier. */
static void wait_for_step(random_host *self, karri_id id)
{
    oracle *model = &self->twin.oracle;
    const oracle_vehicle *vehicle = oracle_find_vehicle(model, id);
    if (!vehicle || (vehicle->last == 0 && !vehicle->dwelling))
        return;
    karri_time due =
        vehicle->dwelling ? vehicle->stops[0].plan.departure : vehicle->stops[1].plan.arrival;
    twin_advance(&self->twin, later_of(due, model->now));
}

/* Reports a vehicle's next step: mostly the right one, though seldom on time. */
static void report_step(random_host *self)
{
    karri_id id = some_vehicle(self);
    if (twin_is_guessing(&self->twin))
        wait_for_step(self, id);
    const oracle_vehicle *vehicle = oracle_find_vehicle(&self->twin.oracle, id);
    if ((vehicle && vehicle->dwelling) != one_in(source(self), 10))
        twin_report_departure(&self->twin, id);
    else
        twin_report_arrival(&self->twin, id);
}

static bool host_drives(const random_host *self)
{
    return self->twin.oracle.options.flags & KARRI_HOST_DRIVES;
}

/* The oracle's time grows with the cube of a route's length, so long ones are worked off. */
static bool work_off_long_route(random_host *self)
{
    const oracle *model = &self->twin.oracle;
    for (size_t index = 0; index < model->vehicle_count; index++) {
        const oracle_vehicle *vehicle = &model->vehicles[index];
        if (vehicle->ride_count < MOST_RIDES)
            continue;
        karri_id id = vehicle->given.id;
        bool dwelling = vehicle->dwelling;
        wait_for_step(self, id);
        if (host_drives(self))
            (dwelling ? twin_report_departure : twin_report_arrival)(&self->twin, id);
        return true;
    }
    return false;
}

void random_host_request(random_host *self)
{
    if (work_off_long_route(self))
        return;
    karri_request request = some_new_request(self, some_time(self));
    karri_decision decision;
    twin_insert(&self->twin, &request, &decision);
}

/* Now and then one of them is out of order, or has the id of an earlier one. */
static void request_many(random_host *self)
{
    if (work_off_long_route(self))
        return;
    karri_request requests[LONGEST_BATCH];
    karri_decision decisions[LONGEST_BATCH];
    size_t count = 1 + roll(source(self), LONGEST_BATCH);
    karri_time time = now(self);
    for (size_t index = 0; index < count; index++) {
        time += awkward_time(&self->maker, self->pace);
        requests[index] = some_new_request(self, one_in(source(self), 30) ? now(self) : time);
    }
    size_t decided = 0;
    twin_insert_many(&self->twin, requests, count, decisions, &decided);
}

static void get_quote(random_host *self)
{
    karri_request request =
        some_new_request(self, one_in(source(self), 2) ? now(self) : some_time(self));
    twin_quote quotes[MOST_OPTIONS];
    size_t count = 0;
    if (one_in(source(self), 3))
        twin_get_options(&self->twin, &request, quotes, 1 + roll(source(self), MOST_OPTIONS),
                         &count);
    else
        count = twin_get_quote(&self->twin, &request, quotes) == KARRI_OK;
    if (count > 0)
        self->quotes[self->quote_count++ % HELD_QUOTES] = quotes[roll(source(self), count)];
}

/* One that the host holds, if it has any and no route is too long; or NULL. */
static const twin_quote *some_quote(random_host *self)
{
    size_t held = self->quote_count < HELD_QUOTES ? self->quote_count : HELD_QUOTES;
    return held > 0 && !work_off_long_route(self) ? &self->quotes[roll(source(self), held)] : NULL;
}

static void commit_some_quote(random_host *self)
{
    for (uint32_t fresh = roll(source(self), HELD_QUOTES); fresh > 0; fresh--)
        get_quote(self);
    const twin_quote *quote = some_quote(self);
    if (quote)
        twin_commit(&self->twin, quote);
}

static void take_some_offer(random_host *self)
{
    const twin_quote *offer = some_quote(self);
    karri_decision decision;
    if (offer)
        twin_commit_offer(&self->twin, offer, &decision);
}

static void cancel(random_host *self)
{
    karri_id request = some_request(self);
    (one_in(source(self), 3) ? twin_report_no_show : twin_cancel)(&self->twin, request);
}

static void change_request(random_host *self)
{
    if (work_off_long_route(self))
        return;
    karri_id id = some_request(self);
    const oracle_vehicle *vehicle = oracle_find_vehicle(&self->twin.oracle, some_vehicle(self));
    if (vehicle && vehicle->ride_count > 0)
        id = vehicle->rides[roll(source(self), vehicle->ride_count)].plan.request;
    karri_request request = request_at(self, id, some_time(self));
    karri_decision decision;
    twin_change_request(&self->twin, &request, &decision);
}

static void pin(random_host *self)
{
    karri_id request = some_request(self);
    twin_pin(&self->twin, request, !one_in(source(self), 3));
}

static void add_break(random_host *self)
{
    give_break(self, some_vehicle(self));
}

static void remove_break(random_host *self)
{
    karri_id id = some_vehicle(self);
    karri_id removed = roll(source(self), 4);
    const oracle_vehicle *vehicle = oracle_find_vehicle(&self->twin.oracle, id);
    for (uint32_t at = 0; vehicle && at <= vehicle->last; at++)
        if (is_break(&vehicle->stops[at]) && !one_in(source(self), 3))
            removed = vehicle->stops[at].plan.break_id;
    twin_remove_break(&self->twin, id, removed);
}

static void set_shift_end(random_host *self)
{
    karri_id id = some_vehicle(self);
    const oracle_vehicle *vehicle = oracle_find_vehicle(&self->twin.oracle, id);
    karri_time end = later_of(now(self), vehicle ? vehicle->given.start : 0);
    end += awkward_time(&self->maker, PICK(source(self), 10, 60));
    if (vehicle && vehicle->last > 0 && one_in(source(self), 4))
        end = later_of(oracle_finish(vehicle) - roll(source(self), 2), vehicle->given.start);
    twin_set_shift_end(&self->twin, id, one_in(source(self), 4) ? KARRI_NEVER : end);
}

static void remove_vehicle(random_host *self)
{
    karri_decision rides[ORACLE_MAX_RIDES];
    size_t count = 0;
    if (!work_off_long_route(self))
        twin_remove_vehicle(&self->twin, some_vehicle(self), rides, &count);
}

static void set_routes(random_host *self)
{
    karri_time age = one_in(source(self), 2) ? awkward_time(&self->maker, 5) : 0;
    karri_request fresh =
        request_at(self, spread(++self->request_count), later_of(now(self) - age, 0));
    if (!work_off_long_route(self))
        random_host_set_routes(self, &fresh);
}

static void rebalance(random_host *self)
{
    karri_demand forecast[3];
    karri_rebalance_options options = {.size = sizeof options};
    options.effort = PICK(source(self), 0, 10, 1000);
    for (size_t index = 0; index < 3; index++) {
        forecast[index] = (karri_demand){.size = sizeof *forecast, .weight = 1 + 4.5 * index};
        forecast[index].node = roll(source(self), self->twin.oracle.town->node_count);
    }
    if (one_in(source(self), 2)) {
        options.forecast = forecast;
        options.forecast_count = 3;
    }
    twin_rebalance(&self->twin, &options, roll(source(self), 4));
}

static void improve(random_host *self)
{
    karri_improve_options options = {.size = sizeof options};
    options.trials = PICK(source(self), 1, 5, 30);
    options.seed = roll(source(self), 256);
    options.pin_within = one_in(source(self), 3) ? awkward_time(&self->maker, 10) : 0;
    if ((self->twin.oracle.options.flags & KARRI_EVENTS) && !work_off_long_route(self))
        twin_improve(&self->twin, &options);
}

/* Few requests need room by chance. This makes one want all seats of a vehicle, just when and where
 * a rider is to board that. */
static void make_a_rival(random_host *self, karri_request *request)
{
    const oracle *model = &self->twin.oracle;
    const uint32_t first = roll(source(self), 256);
    for (size_t k = 0; k < model->vehicle_count; k++) {
        const oracle_vehicle *vehicle = &model->vehicles[(first + k) % model->vehicle_count];
        const oracle_ride *rider = vehicle->rides + vehicle->ride_count;
        if (vehicle->ride_count == 0 || !is_waiting(--rider) ||
            rider->plan.pickup_time > request->time + KARRI_MAX_LEAD)
            continue;
        *request = (karri_request){.size = sizeof *request,
                                   .flags = KARRI_REQUEST_EARLIEST | KARRI_REQUEST_HARD_WAIT |
                                            KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_VEHICLE |
                                            KARRI_REQUEST_NO_WALK,
                                   .id = request->id,
                                   .time = request->time,
                                   .origin = rider->plan.pickup,
                                   .destination = rider->plan.dropoff,
                                   .riders = vehicle->given.capacity,
                                   .earliest = rider->plan.pickup_time,
                                   .vehicle = vehicle->given.id};
        return;
    }
}

static void make_room(random_host *self)
{
    const karri_room_options options = {
        .size = sizeof options, .trials = 30, .seed = roll(source(self), 256)};
    if (!(self->twin.oracle.options.flags & KARRI_EVENTS) || work_off_long_route(self))
        return;
    karri_request request = some_new_request(self, now(self));
    if (one_in(source(self), 2))
        make_a_rival(self, &request);
    karri_improvement result;
    twin_make_room(&self->twin, &request, &options, &result);
}

static void advance(random_host *self)
{
    twin_advance(&self->twin, some_time(self));
}

static void poll_some(random_host *self)
{
    karri_event events[MOST_POLLED];
    twin_poll(&self->twin, events, roll(source(self), MOST_POLLED + 1));
}

static void retire(random_host *self)
{
    twin_retire(&self->twin, some_vehicle(self));
}

/* It mostly ends a pause, so that the fleet keeps working. */
static void pause_vehicle(random_host *self)
{
    karri_id id = some_vehicle(self);
    const oracle *model = &self->twin.oracle;
    for (size_t index = 0; index < model->vehicle_count; index++)
        if (model->vehicles[index].paused && !one_in(source(self), 4))
            id = model->vehicles[index].given.id;
    const oracle_vehicle *vehicle = oracle_find_vehicle(model, id);
    twin_pause(&self->twin, id, (vehicle && vehicle->paused) == one_in(source(self), 6));
}

static void change_vehicle(random_host *self)
{
    karri_id id = some_vehicle(self);
    karri_vehicle changed = awkward_vehicle(&self->maker, self->twin.oracle.town, id, now(self));
    twin_change_vehicle(&self->twin, &changed);
}

static void send_somewhere(random_host *self)
{
    karri_id id = some_vehicle(self);
    twin_send(&self->twin, id, some_road_node(self));
}

static void report_position(random_host *self)
{
    karri_id id = some_vehicle(self);
    oracle *model = &self->twin.oracle;
    const oracle_vehicle *vehicle = oracle_find_vehicle(model, id);
    karri_node node = some_road_node(self);
    if (vehicle && one_in(source(self), 2)) {
        karri_node planned = oracle_position(model, vehicle).node;
        node = model->town->on_road[planned] ? planned : node;
    }
    twin_report_position(&self->twin, id, node, some_time(self));
}

static void change_travel_times(random_host *self)
{
    if (one_in(source(self), 2)) {
        twin_switch(&self->twin, self->towns[roll(source(self), 2)]);
    } else if (self->has_traffic) {
        const speed_table speeds = awkward_traffic(&self->maker);
        twin_set_traffic(&self->twin, &speeds);
    }
}

static void restore(random_host *self)
{
    if (one_in(source(self), 2)) {
        twin_roll_back(&self->twin, some_time(self) - now(self));
        return;
    }
    if (one_in(source(self), 2))
        self->search = search_for_seed(roll(source(self), 6 * (size_t)SEARCH_COUNT));
    twin_restore_elsewhere(&self->twin, self->search);
    /* The old dispatcher's quotes still serve as offers, but its revisions mean nothing now. */
    for (twin_quote *quote = self->quotes; quote < self->quotes + HELD_QUOTES; quote++)
        quote->given.revision = quote->expected.revision = UINT64_MAX;
}

static void call_wrongly(random_host *self)
{
    twin_make_wrong_call(&self->twin, roll(source(self), WRONG_CALL_COUNT));
}

void random_host_run_policies(random_host *self)
{
    make_room(self);
    improve(self);
    rebalance(self);
}

void random_host_call(random_host *self)
{
    enum { ONLY_DELAYS, MAY_HASTEN };
    static const struct {
        uint32_t percent, effect;
        void (*make)(random_host *);
    } calls[] = {{24, ONLY_DELAYS, random_host_request},
                 {2, ONLY_DELAYS, request_many},
                 {4, ONLY_DELAYS, get_quote},
                 {4, ONLY_DELAYS, commit_some_quote},
                 {5, ONLY_DELAYS, take_some_offer},
                 {5, MAY_HASTEN, cancel},
                 {3, MAY_HASTEN, change_request},
                 {5, ONLY_DELAYS, advance},
                 {4, ONLY_DELAYS, poll_some},
                 {1, ONLY_DELAYS, random_host_measure},
                 {1, MAY_HASTEN, random_host_renew},
                 {2, ONLY_DELAYS, pause_vehicle},
                 {2, ONLY_DELAYS, change_vehicle},
                 {4, ONLY_DELAYS, random_host_add_vehicle},
                 {1, ONLY_DELAYS, retire},
                 {1, ONLY_DELAYS, remove_vehicle},
                 {5, ONLY_DELAYS, send_somewhere},
                 {5, MAY_HASTEN, report_position},
                 {1, ONLY_DELAYS, report_step},
                 {3, ONLY_DELAYS, add_break},
                 {2, MAY_HASTEN, remove_break},
                 {2, MAY_HASTEN, set_shift_end},
                 {4, MAY_HASTEN, set_routes},
                 {1, ONLY_DELAYS, pin},
                 {1, ONLY_DELAYS, rebalance},
                 {1, ONLY_DELAYS, improve},
                 {2, MAY_HASTEN, change_travel_times},
                 {2, ONLY_DELAYS, restore},
                 {3, ONLY_DELAYS, call_wrongly}};
    if (host_drives(self) && one_in(source(self), 2)) {
        report_step(self);
        return;
    }
    size_t kind = 0;
    for (uint32_t share = roll(source(self), 100); share >= calls[kind].percent; kind++)
        share -= calls[kind].percent;
    if (calls[kind].effect == MAY_HASTEN && twin_is_guessing(&self->twin))
        advance(self);
    else
        calls[kind].make(self);
}

/* The schedule of --improve and --rebalance. Both act only on whole turns of the clock, so that no
 * decision depends on how the requests fall into batches. */
#include "policies.h"

#include "fail.h"

#include <stdlib.h>

#define MINUTE (60 * KARRI_SECOND)
#define TURN (5 * MINUTE)

/* Trials pay most in one long search over many rides. So those of bookings are saved until the
 * first of them sets out in this time: by then most are in, and no vehicle is on its way yet. */
#define BOOKING_LEAD (60 * MINUTE)

/* For making room, a booking earns so many times the trials that it does for improving. */
#define ROOM_TRIALS 8

/* With no request for this long there is no demand to follow, and vehicles stay where they are. */
#define QUIET (120 * MINUTE)

static const budget nothing_to_spend = {0, KARRI_NEVER};

static karri_time earlier(karri_time one, karri_time other)
{
    return one < other ? one : other;
}

static karri_time turn_from(karri_time time)
{
    return (time + TURN - 1) / TURN * TURN;
}

policies policies_new(const settings *chosen, size_t vehicle_count)
{
    policies self = {.chosen = chosen,
                     .immediate = nothing_to_spend,
                     .booked = nothing_to_spend,
                     .rebalance_due = KARRI_NEVER,
                     .move_capacity = chosen->rebalance ? vehicle_count : 0};
    self.moves = allocate(self.move_capacity, sizeof *self.moves);
    self.moves[0].size = sizeof *self.moves;
    return self;
}

void policies_free(policies *self)
{
    free(self->moves);
}

karri_time policies_next_turn(const policies *self, karri_time time)
{
    return self->chosen->rebalance || self->chosen->improve > 0 ? turn_from(time) : KARRI_NEVER;
}

/* Each search has a seed of its own, which no other --seed comes upon. */
static uint64_t next_seed(policies *self)
{
    return self->chosen->seed << 32 | (self->searches++ & UINT32_MAX);
}

static bool looks_ahead(const karri_request *request)
{
    return request->flags & (KARRI_REQUEST_EARLIEST | KARRI_REQUEST_ARRIVE_BY);
}

/* Few bookings need room, and those few may need a long search. So all save up for them, and each
 * may spend half of what there is. A rider who is waiting gets a short search. */
static karri_status decide_with_room(policies *self, karri_dispatcher *dispatcher,
                                     const karri_request *request, karri_decision *decision)
{
    karri_room_options options = {
        .size = sizeof options, .trials = self->chosen->improve, .seed = next_seed(self)};
    if (looks_ahead(request)) {
        self->room_trials += ROOM_TRIALS * options.trials;
        options.trials = self->room_trials / 2;
    }
    karri_improvement spent = {.size = sizeof spent};
    *decision = (karri_decision){.size = sizeof *decision};
    karri_status status =
        karri_make_room(dispatcher, request, &options, decision, &spent, &last_error);
    self->room_trials -= looks_ahead(request) ? spent.trials : 0;
    return status;
}

karri_status policies_decide(policies *self, karri_dispatcher *dispatcher,
                             const karri_request *requests, size_t count, karri_decision *decisions,
                             size_t *decided)
{
    if (self->chosen->improve == 0)
        return karri_insert_requests(dispatcher, requests, count, decisions, decided, &last_error);
    for (*decided = 0; *decided < count; ++*decided) {
        karri_status status =
            decide_with_room(self, dispatcher, &requests[*decided], &decisions[*decided]);
        if (status != KARRI_OK)
            return status;
    }
    return KARRI_OK;
}

static void earn(budget *saved, uint32_t trials, karri_time spend_at)
{
    saved->trials += trials;
    saved->due = earlier(saved->due, turn_from(spend_at));
}

void policies_note_request(policies *self, const karri_request *request,
                           const karri_decision *decision)
{
    uint32_t trials = self->chosen->improve;
    if (trials > 0 && decision->sets_out - BOOKING_LEAD > request->time)
        earn(&self->booked, trials, decision->sets_out - BOOKING_LEAD);
    else if (trials > 0)
        earn(&self->immediate, trials, request->time);
    if (self->chosen->rebalance) {
        self->rebalance_due = earlier(self->rebalance_due, turn_from(request->time));
        self->rebalance_until = request->time + QUIET;
    }
}

void policies_note_end_of_requests(policies *self)
{
    self->rebalance_due = KARRI_NEVER;
}

karri_time policies_due(const policies *self)
{
    return earlier(self->rebalance_due, earlier(self->immediate.due, self->booked.due));
}

static uint64_t take_if_due(budget *saved, karri_time now)
{
    if (saved->due > now)
        return 0;
    uint64_t trials = saved->trials;
    *saved = nothing_to_spend;
    return trials;
}

static void improve(policies *self, karri_dispatcher *dispatcher, uint64_t trials)
{
    karri_improve_options options = {
        .size = sizeof options, .trials = trials, .seed = next_seed(self)};
    check(karri_improve(dispatcher, &options, NULL, &last_error));
}

static void rebalance(policies *self, karri_dispatcher *dispatcher)
{
    karri_rebalance_options options = {.size = sizeof options,
                                       .effort = self->chosen->rebalance_effort};
    check(karri_rebalance(dispatcher, &options, self->moves, self->move_capacity, &self->move_count,
                          &last_error));
    karri_time next = self->rebalance_due + TURN;
    self->rebalance_due = next <= self->rebalance_until ? next : KARRI_NEVER;
}

/* Improving comes first, since it may free a vehicle to move. */
void policies_act(policies *self, karri_dispatcher *dispatcher)
{
    karri_time now = karri_now(dispatcher);
    uint64_t trials = take_if_due(&self->immediate, now) + take_if_due(&self->booked, now);
    if (trials > 0)
        improve(self, dispatcher, trials);
    self->move_count = 0;
    if (self->rebalance_due <= now)
        rebalance(self, dispatcher);
}

#include "lib/policy/improve/trial.h"

#include "lib/base/errors.h"

/* In this percentage of trials the first ride must go to another vehicle. Otherwise more trials
 * would only rebuild the plan that they have taken apart. */
enum { FORCED_CHANGES = 20 };
/* Up to this many drafts, all are tried for each ride. Beyond that, those of its neighbors are. */
enum { FEW_DRAFTS = 24 };
/* All are tried with a chance of this many in the number of drafts. */
enum { WIDE_LOOKS = 4 };
/* The random order is used this many times more often than each other. */
enum { MORE_AT_RANDOM = 2 };
/* In this percentage of trials, rides without a place go in before the others. */
enum { UNPLACED_FIRST = 50 };

bool draft_set_init(draft_set *self, const problem *given)
{
    self->items = memory_allocate(given->memory, given->drafts.count, sizeof *self->items);
    self->has = memory_zeroed(given->memory, given->drafts.count, sizeof *self->has);
    return self->items && self->has;
}

void draft_set_free(draft_set *self, const karri_allocator *memory)
{
    memory_release(memory, self->items);
    memory_release(memory, self->has);
}

bool trial_init(trial *self, const problem *given, ch_query *road)
{
    const karri_allocator *memory = given->memory;
    *self = (trial){.given = given};
    self->drafts = memory_zeroed(memory, given->drafts.count, sizeof *self->drafts);
    self->draft_of = memory_zeroed(memory, given->rides.count, sizeof *self->draft_of);
    self->hardness = memory_zeroed(memory, given->rides.count, sizeof *self->hardness);
    return drive_table_init(&self->drives, memory, road) && self->drafts && self->draft_of &&
           self->hardness && bearing_table_init(&self->bearings, given, road) &&
           neighbors_init(&self->near, given, &self->bearings) &&
           draft_set_init(&self->touched, given) && draft_set_init(&self->candidates, given);
}

void trial_free(trial *self)
{
    if (!self->given)
        return;
    const karri_allocator *memory = self->given->memory;
    drive_table_free(&self->drives);
    bearing_table_free(&self->bearings, memory);
    neighbors_free(&self->near);
    drafts_free(self->drafts, self->given->drafts.count, memory);
    memory_release(memory, self->draft_of);
    memory_release(memory, self->hardness);
    draft_set_free(&self->touched, memory);
    draft_set_free(&self->candidates, memory);
    route_free(&self->sketch, memory);
    memory_release(memory, self->delays.items);
}

bool trial_adopt(trial *self, uint32_t index, const draft *original)
{
    for (size_t r = 0; r < original->route.rides.count; r++)
        if (movable_index(&original->route.rides.items[r]) != NOT_MOVABLE)
            self->draft_of[movable_index(&original->route.rides.items[r])] = index;
    return draft_copy(&self->drafts[index], original, self->given->memory);
}

/* ---- The order of putting back ---- */

typedef enum insertion_order {
    AT_RANDOM,
    LONGEST_FIRST,
    TIGHTEST_FIRST,
    EARLIEST_FIRST,
    LATEST_FIRST,
    ORDERS
} insertion_order;

static int64_t sort_key(trial *self, const movable_ride *each, insertion_order order)
{
    switch (order) {
    case LONGEST_FIRST:
        return -(int64_t)each->ride.trip.direct;
    case TIGHTEST_FIRST:
        return MIN(each->deadlines.pickup, each->deadlines.dropoff - each->ride.trip.direct) -
               each->ride.ready;
    case EARLIEST_FIRST:
        return each->ride.ready;
    case LATEST_FIRST:
        return -each->ride.ready;
    default:
        return random_below(&self->dice, UINT32_MAX);
    }
}

/* Sorts the taken rides from `first` on, in one of the orders. */
static void line_up(trial *self, uint32_t first)
{
    const uint32_t roll = random_below(&self->dice, ORDERS + MORE_AT_RANDOM);
    const insertion_order drawn = roll < ORDERS ? (insertion_order)roll : AT_RANDOM;
    const insertion_order order = self->is_trade ? EARLIEST_FIRST : drawn;
    int64_t keys[MOST_UNPLACED + MOST_TAKEN];
    for (uint32_t t = first; t < self->taken_count; t++) {
        const uint32_t index = self->taken[t];
        const int64_t key = sort_key(self, &self->given->rides.items[index], order);
        uint32_t at = t;
        for (; at > first && key < keys[at - 1]; at--) {
            keys[at] = keys[at - 1];
            self->taken[at] = self->taken[at - 1];
        }
        keys[at] = key;
        self->taken[at] = index;
    }
}

/* ---- Putting back ---- */

/* The drafts worth trying for a ride. Now and then that is all of them, which finds a far vehicle
 * with time to spare, and is rare enough to cost no more in a large fleet than in a small one. */
static void list_candidates(trial *self, uint32_t index)
{
    draft_set *list = &self->candidates;
    const uint32_t all = (uint32_t)self->given->drafts.count;
    draft_set_clear(list);
    if (self->is_trade) {
        draft_set_add(list, self->touched.items[self->touched.items[0] == self->draft_of[index]]);
        return;
    }
    if (self->draft_of[index] != NO_ROUTE)
        draft_set_add(list, self->draft_of[index]);
    if (all <= FEW_DRAFTS || self->only != NOT_MOVABLE ||
        random_below(&self->dice, all) < WIDE_LOOKS) {
        for (uint32_t d = 0; d < all; d++)
            draft_set_add(list, d);
        return;
    }
    for (uint32_t k = 0; k < self->touched.count; k++)
        draft_set_add(list, self->touched.items[k]);
    for (relation kind = NEAR_PICKUP; kind < RELATIONS; kind++) {
        const neighbor_list *near = neighbors_of(&self->near, index, kind);
        for (uint32_t k = 0; k < near->count; k++) {
            const uint32_t d =
                kind == STARTS_NEAR ? near->items[k] : self->draft_of[near->items[k]];
            if (d != NO_ROUTE)
                draft_set_add(list, d);
        }
    }
}

/* `best` starts with the cost that a place must stay below. */
static bool find_place(trial *self, uint32_t index, bool elsewhere, placement *best)
{
    list_candidates(self, index);
    for (uint32_t k = 0; k < self->candidates.count; k++) {
        const uint32_t d = self->candidates.items[k];
        if (!(elsewhere && d == self->draft_of[index]) && !trial_find_place(self, index, d, best))
            return false;
    }
    return true;
}

/* How bad it is to leave some rides without a place. */
static uint64_t hardness_of(const trial *self, const unplaced_rides *rides)
{
    uint64_t sum = 0;
    for (uint32_t k = 0; k < rides->count; k++)
        sum += self->hardness[rides->items[k]];
    return sum;
}

/* Negative if the trial's unplaced rides are to be preferred to those before it, and positive if
 * those are. Leaving out riders who have been easy to place frees room for those who have not. */
static int compare_unplaced(const trial *self, const unplaced_rides *before)
{
    const uint64_t now = hardness_of(self, &self->unplaced), then = hardness_of(self, before);
    if (self->unplaced.count < before->count || now < then)
        return -1;
    return self->unplaced.count > before->count || now > then;
}

static plan_cost cost_change(trial *self, bool is_final)
{
    const problem *given = self->given;
    plan_cost change = {0};
    for (uint32_t k = 0; k < self->touched.count; k++) {
        draft *each = &self->drafts[self->touched.items[k]];
        const plan_cost cost = draft_cost(given, &each->route);
        change = plan_cost_plus(change, plan_cost_minus(cost, each->cost));
        if (is_final)
            each->cost = cost;
    }
    return change;
}

/* Gives up as soon as the trial cannot be worth keeping: while making room by the rides that find
 * no place, and otherwise by the cost. */
static karri_status put_back(trial *self, const unplaced_rides *before, karri_cost allowance)
{
    karri_cost affordable = before->count > 0 ? NO_COST : allowance - cost_change(self, false).full;
    for (uint32_t t = 0; t < self->taken_count; t++) {
        const uint32_t index = self->taken[t];
        const bool elsewhere =
            t == 0 && index != self->only && random_chance(&self->dice, FORCED_CHANGES);
        placement best = {.cost = MIN(affordable + 1, NO_COST), .draft = NO_ROUTE};
        if (!find_place(self, index, elsewhere, &best) ||
            (elsewhere && best.draft == NO_ROUTE && !find_place(self, index, false, &best)))
            return KARRI_ERR_NOMEM;
        if (best.draft != NO_ROUTE) {
            affordable -= before->count > 0 ? 0 : best.cost;
            TRY(trial_place(self, index, &best));
            continue;
        }
        if (self->unplaced.count == MOST_UNPLACED)
            return KARRI_ERR_INFEASIBLE;
        self->unplaced.items[self->unplaced.count++] = index;
        if (compare_unplaced(self, before) > 0)
            return KARRI_ERR_INFEASIBLE;
    }
    return KARRI_OK;
}

karri_status trial_run(trial *self, karri_cost allowance, plan_cost *change)
{
    const unplaced_rides before = self->unplaced;
    for (self->taken_count = 0; self->taken_count < before.count; self->taken_count++) {
        self->taken[self->taken_count] = before.items[self->taken_count];
        self->draft_of[before.items[self->taken_count]] = NO_ROUTE;
    }
    TRY(trial_take_out(self));
    line_up(self, random_chance(&self->dice, UNPLACED_FIRST) ? before.count : 0);
    self->unplaced.count = 0;
    TRY(put_back(self, &before, allowance));
    *change = cost_change(self, true);
    const bool pays = change->full != 0 && change->full <= allowance;
    return compare_unplaced(self, &before) < 0 || pays ? KARRI_OK : KARRI_ERR_INFEASIBLE;
}

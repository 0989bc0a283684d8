/* A gap has time for almost any ride, and its drive is paid for, so hundreds pass a scan. The few
 * that look best give a cost. The rest are then bounded more closely, and tried in tiers. */
#include "lib/methods/labels/gaps.h"

#include "lib/methods/labels/gap_bounds.h"
#include "lib/methods/labels/leg_bounds.h"
#include "lib/methods/labels/leg_trials.h"
#include "lib/methods/labels/pair_offsets.h"

/* ---- Both stops in the gap ---- */

/* Routes with gaps are long, and seldom in the cache. Two rows rule out most pairs without one. */
static void try_pair(labels_finder *self, found_span found)
{
    const int32_t least_from = measure_pair(self, found);
    if (least_from >= UNREACHED)
        return;
    const uint32_t i = leg_place(route_at(self->owner, found.owner->slot), found.owner);
    try_leg(self, &(bounded_leg){.found = found, .first_j = i, .last_j = i}, least_from);
}

static void try_pairs(labels_finder *self)
{
    const point_labels *labels = &self->labels;
    const bounded_leg *legs = self->bounded.items;
    const size_t count = self->bounded.count;
    for (size_t k = 0; k < count; k++) {
        point_labels_prefetch_place(labels, TO_PICKUPS, legs[k].found.owner->from);
        point_labels_prefetch_place(labels, FROM_DROPOFFS, legs[k].found.owner->to);
    }
    profile_enter(self->owner->profile, PHASE_ORDINARY);
    sort_bounded_legs(self);
    size_t fetched = 0;
    for (size_t k = 0; k < count && legs[k].bound <= self->owner->best.cost; k++) {
        for (; fetched < MIN(k + LABELS_AHEAD, count); fetched++) {
            point_labels_prefetch(labels, TO_PICKUPS, legs[fetched].found.owner->from);
            point_labels_prefetch(labels, FROM_DROPOFFS, legs[fetched].found.owner->to);
        }
        try_pair(self, legs[k].found);
    }
    profile_enter(self->owner->profile, PHASE_LEG_DISTANCES);
}

/* ---- Tiers ---- */

/* Tries the ranked gaps up to a bound, and keeps the others that can still win. */
static bool try_tier(labels_finder *self, karri_cost up_to)
{
    const karri_cost ceiling = self->owner->best.cost;
    ranked_gap *ranked = self->ranked.items;
    size_t kept = 0;
    self->bounded.count = self->found.count = 0;
    for (size_t k = 0; k < self->ranked.count; k++) {
        const ranked_gap gap = ranked[k];
        const karri_cost bound = MIN(gap.paired, gap.apart);
        if (bound > MIN(up_to, ceiling)) {
            ranked[kept] = gap;
            kept += bound <= ceiling;
        } else if (gap.apart > ceiling) {
            self->bounded.items[self->bounded.count++] = (bounded_leg){bound, gap.found, 0, 0};
        } else {
            self->found.items[self->found.count++] = gap.found;
        }
    }
    self->ranked.count = kept;
    if (self->bounded.count > 0)
        try_pairs(self);
    sift_by_tour(self, true);
    return try_found_legs(self);
}

/* Returns the lower of its bounds. */
static karri_cost rank_gap(labels_finder *self, found_span found, const gap_test *test)
{
    const ranked_gap gap = bound_gap(self, found, test);
    const karri_cost bound = MIN(gap.paired, gap.apart);
    if (bound <= self->owner->best.cost) {
        PREFETCH(found.owner);
        self->ranked.items[self->ranked.count++] = gap;
    }
    return bound;
}

/* The least excess that a few of the scanned gaps are within. */
static int32_t excess_of_few(const labels_finder *self)
{
    enum { FEW = 4 };
    int32_t least[FEW] = {0};
    for (size_t k = 0; k < self->scanned.count; k++) {
        int32_t excess = self->scanned.items[k].excess;
        for (int place = 0; place < FEW && excess < least[FEW - 1]; place++) {
            const int32_t lower = MIN(least[place], excess);
            excess = MAX(least[place], excess);
            least[place] = lower;
        }
    }
    return least[FEW - 1];
}

static bool try_likeliest(labels_finder *self, const gap_test *test, int32_t most_excess)
{
    self->ranked.count = 0;
    for (size_t k = 0; k < self->scanned.count; k++)
        if (self->scanned.items[k].excess <= most_excess)
            rank_gap(self, self->scanned.items[k].found, test);
    return try_tier(self, NO_COST);
}

/* Ranks the other gaps that would still pass, and returns their least bound. */
static karri_cost rank_others(labels_finder *self, const gap_test *test, int32_t tried_excess)
{
    const search *owner = self->owner;
    const int32_t most_excess =
        work_budget(&owner->terms, owner->request.onward, owner->best.cost) - test->budget;
    karri_cost least = NO_COST;
    for (size_t k = 0; k < self->scanned.count; k++) {
        const scanned_gap *gap = &self->scanned.items[k];
        if (gap->excess > tried_excess && (gap->excess <= most_excess || gap->has_any_credit)) {
            const karri_cost bound = rank_gap(self, gap->found, test);
            least = MIN(least, bound);
        }
    }
    return least;
}

/* Each tier reaches halfway to the best cost, whose fall spares many of the later ones. */
bool try_scanned_gaps(labels_finder *self, const gap_test *test)
{
    enum { TIERS = 3, FEWEST_FOR_TIERS = 16 };
    const search *owner = self->owner;
    const size_t count = self->scanned.count;
    if (count == 0)
        return true;
    if (!ARRAY_RESERVE(owner->memory, self->ranked, count) ||
        !ARRAY_RESERVE(owner->memory, self->bounded, count) ||
        !ARRAY_RESERVE(owner->memory, self->found, count) || !weigh_pairs(self))
        return false;
    const int32_t tried_excess = excess_of_few(self);
    if (!try_likeliest(self, test, tried_excess))
        return false;
    karri_cost up_to = rank_others(self, test, tried_excess);
    for (int tier = 1; self->ranked.count > 0; tier++) {
        const bool is_last = tier == TIERS || self->ranked.count < FEWEST_FOR_TIERS;
        up_to = is_last ? NO_COST : up_to + (owner->best.cost - up_to) / 2;
        if (!try_tier(self, up_to))
            return false;
    }
    return true;
}

#include "lib/insert/walking.h"

static karri_cost bound_walk(const void *terms, int32_t duration)
{
    return walking_cost(terms, duration);
}

static bool try_walk_within(search *self, karri_cost ceiling)
{
    const landmark_distances *marks = self->ch->foot_landmarks;
    const int32_t least = landmarks_lower_bound(&marks[self->origin], &marks[self->destination]);
    if (least >= UNREACHED / 2 || walking_cost(&self->terms, least) > ceiling)
        return false;
    profile_enter(self->profile, PHASE_WALKING);
    ch_query *foot = self->queries[KARRI_WALK];
    const uint64_t relaxed = ch_query_arcs_relaxed(foot);
    const int32_t walk = ch_distance(foot, self->origin, self->destination,
                                     longest_within(bound_walk, &self->terms, ceiling));
    profile_work(self->profile)->edges_relaxed += ch_query_arcs_relaxed(foot) - relaxed;
    if (walk >= UNREACHED)
        return false;
    search_offer(
        self,
        &(option){.cost = walking_cost(&self->terms, walk), .walk = walk, .where.slot = NO_SLOT});
    return true;
}

bool try_short_walk(search *self)
{
    const cost_terms *terms = &self->terms;
    const int32_t direct = (int32_t)self->direct;
    const karri_cost taxi =
        bound_route_end(terms, terms->now, pickup_time_at_new_stop(terms, terms->now, 0), 0,
                        (ending){.through = direct, .reach = direct});
    return try_walk_within(self, MIN(taxi, self->best.cost));
}

void try_walk(search *self)
{
    try_walk_within(self, self->best.cost);
}

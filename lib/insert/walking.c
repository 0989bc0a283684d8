#include "lib/insert/walking.h"

static karri_cost bound_walk(const void *terms, int32_t duration)
{
    return walking_cost(terms, duration);
}

static bool try_walk_within(search *self, karri_cost ceiling)
{
    const uint32_t origin = self->request.trip.origin, destination = self->request.trip.destination;
    const landmark_distances *marks = self->ch->foot_landmarks;
    const int32_t ends = self->request.end_walks;
    const int32_t least = landmarks_lower_bound(&marks[origin], &marks[destination]) + ends;
    if (least >= UNREACHED / 2 || least > self->longest_walk ||
        walking_cost(&self->terms, least) > ceiling)
        return false;
    profile_enter(self->profile, PHASE_WALKING);
    ch_query *foot = self->queries[KARRI_WALK];
    const uint64_t relaxed = ch_query_arcs_relaxed(foot);
    const int32_t affordable = longest_within(bound_walk, &self->terms, ceiling);
    const int32_t longest = (int32_t)MIN(affordable, self->longest_walk);
    const int32_t walk = ch_distance(foot, origin, destination, longest - ends) + ends;
    profile_work(self->profile)->edges_relaxed += ch_query_arcs_relaxed(foot) - relaxed;
    if (walk >= UNREACHED)
        return false;
    const candidate on_foot = {
        .cost = walking_cost(&self->terms, walk), .walk = walk, .slot = NO_SLOT};
    if (search_prefers(self, &on_foot))
        self->best = on_foot;
    return true;
}

bool try_short_walk(search *self)
{
    const cost_terms *terms = &self->terms;
    const int32_t direct = self->request.trip.direct;
    const karri_cost taxi = bound_by_approach(
        terms, 0, 0, (dropoff_times){.vehicle_drive = direct, .rider_time = direct});
    return try_walk_within(self, MIN(taxi, self->best.cost));
}

void try_walk(search *self)
{
    try_walk_within(self, self->best.cost);
}

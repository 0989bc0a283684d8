/* Why a trip has no ride. The demands are lifted one group after another, until some ride turns up.
 * Walking plays no part. */
#include "lib/policy/request.h"

/* The first of the lifted limits that the best ride without them breaks. */
static uint32_t broken_limit(const search *done, const cost_terms *limits)
{
    const trip *asked = &done->request.trip;
    const ride_times times = done->best.times;
    if (times.dropoff + done->best.where.dropoff.walk > asked->arrive_by)
        return KARRI_REASON_ARRIVE_BY;
    if (times.dropoff - times.pickup > limits->max_ride)
        return KARRI_REASON_MAX_RIDE;
    return times.pickup > limits->pickup_deadline ? KARRI_REASON_WAIT : KARRI_REASON_TRIP;
}

/* Each of these three says whether there was anything to lift. */
static bool lift_limits(search *worker)
{
    cost_terms *terms = &worker->terms;
    const bool had_any = terms->pickup_deadline != KARRI_NEVER ||
                         terms->arrival_deadline != KARRI_NEVER || terms->max_ride != NO_RIDE_LIMIT;
    terms->pickup_deadline = terms->arrival_deadline = KARRI_NEVER;
    terms->max_ride = NO_RIDE_LIMIT;
    return had_any;
}

static bool lift_loads(search *worker)
{
    cost_terms *terms = &worker->terms;
    const bool had_any = !load_is_only_seats(terms->load) || terms->most_others == 0;
    terms->load = seats_of(terms->load);
    terms->most_others = KARRI_MAX_CAPACITY;
    return had_any;
}

static bool lift_filter(search *worker)
{
    const bool had_any = filter_is_set(&worker->filter);
    worker->filter = (vehicle_filter){0};
    return had_any;
}

static uint32_t reason_without_search(const search *worker)
{
    if (worker->request.trip.arrive_by < worker->terms.now)
        return KARRI_REASON_ARRIVE_BY;
    if (worker->request.pickups.count == 0)
        return KARRI_REASON_NO_PICKUP;
    return worker->request.dropoffs.count == 0 ? KARRI_REASON_NO_DROPOFF : KARRI_REASON_NONE;
}

bool find_reason(engine *self, search *worker, uint32_t *reason)
{
    const struct {
        bool (*lift)(search *worker);
        uint32_t reason; /* KARRI_REASON_NONE: the limit that is broken */
    } steps[] = {{lift_limits, KARRI_REASON_NONE},
                 {lift_loads, KARRI_REASON_NO_ROOM},
                 {lift_filter, KARRI_REASON_NOT_ALLOWED}};
    const cost_terms limits = worker->terms;
    worker->longest_walk = NO_WALKING;
    *reason = reason_without_search(worker);
    for (size_t k = 0; k < sizeof steps / sizeof *steps && !*reason; k++) {
        if (!steps[k].lift(worker))
            continue;
        if (!engine_search(self, worker))
            return false;
        if (search_has_ride(worker))
            *reason = steps[k].reason ? steps[k].reason : broken_limit(worker, &limits);
    }
    if (!*reason)
        *reason = KARRI_REASON_NO_VEHICLE;
    return true;
}

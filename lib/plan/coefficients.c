#include "lib/plan/coefficients.h"

static int32_t sieve_time(karri_time time)
{
    return (int32_t)clamp(time, -UNREACHED, UNREACHED);
}

static int32_t sieve_rate(int64_t rate)
{
    return (int32_t)MIN(rate, SIEVE_HIGHEST_RATE);
}

/* What is past its limit at time 0 already is taken from the budget. */
static sieve_penalty penalty_for(karri_time limit, int64_t rate, karri_cost *budget)
{
    *budget -= rate * MIN(MAX(-limit, 0), UNREACHED);
    return (sieve_penalty){sieve_time(MAX(limit, 0)), sieve_rate(rate)};
}

/* All that is the same for each pickup goes into the two budgets. Time 0 is when the vehicle could
 * leave a pickup where it stands, with the party aboard. */
void set_pickup_sieve(pickup_sieve *out, const cost_terms *terms, const sifted_leg *leg,
                      dropoff_times onward, karri_cost ceiling)
{
    const cost_weights *weights = &terms->weights;
    const stop *before = &leg->vehicle->stops.items[leg->i];
    const bool is_paid = before->leg != LEG_OPEN;
    const karri_time leaves = leg->start.time + terms->stop_time,
                     zero = MAX(leaves, terms->sets_out);
    const karri_time arrival = zero + onward.rider_time;
    const karri_time due = is_paid ? before[1].arrival - zero : UNREACHED;
    const karri_time work = (terms->booked ? leaves : zero) - leg->start.paid_until;
    karri_cost budget = ceiling - terms->sure_penalty - work_cost(work) -
                        riders_cost(terms, zero - terms->counts_from);
    out->early = sieve_time(zero - leaves);
    out->late = sieve_time(zero - terms->sets_out);
    out->least_rider_time = onward.rider_time;
    out->least_weighted = onward.weighted;
    out->latest_pickup = sieve_time(terms->pickup_deadline - zero);
    out->latest_end = sieve_time(due + before->slack);
    out->latest_arrival = sieve_time(terms->arrival_deadline - arrival);
    out->vehicle_rate = VEHICLE_WEIGHT;
    out->trip_rate = sieve_rate(weights->trip);
    out->waiting = penalty_for(terms->wait_limit - zero, weights->wait_penalty, &budget);
    out->delaying =
        penalty_for(due, is_paid ? others_rate(terms, leg->vehicle, leg->i) : 0, &budget);
    out->arriving = penalty_for(terms->trip_limit - arrival, weights->trip_penalty, &budget);
    /* A dropoff on the same leg replaces none of the later work, and the leg's end is still ahead.
     */
    const karri_time replaced = is_paid && leg->pairs_only
                                    ? (karri_time)before->waits_after - leg->least_from
                                    : before->work_after;
    const karri_cost for_work = budget + work_cost(replaced - terms->dropoff_stop_time) -
                                joint_rate(terms) * onward.weighted;
    const karri_cost for_detour =
        budget + work_cost(before->waits_after) - riders_cost(terms, onward.rider_time);
    out->for_work = (int32_t)clamp(for_work, -1, INT32_MAX);
    out->for_detour = is_paid ? (int32_t)clamp(for_detour, -1, INT32_MAX) : INT32_MAX;
    out->holds = terms->booked;
}

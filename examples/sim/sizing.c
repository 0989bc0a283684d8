/* Searches for the smallest fleet that meets the targets.
 *
 * It starts with a vehicle for each request, and halves the fleet until a day falls short. It then
 * tries evenly spaced sizes between that fleet and the smallest good one, until no size lies
 * between. It comes from above because the days of a far too small fleet have very long routes, and
 * are slow. Service does not rise strictly with the fleet, so a size that was skipped may do too.
 *
 * The sizes of a round are fixed before it starts, so threads change only how soon it is over. */
#include "sizing.h"

#include "fail.h"
#include "figures.h"
#include "placement.h"
#include "progress.h"
#include "system.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum { MAX_ROUND = 32, PARTS = 8 };

/* The least share to carry, and the longest wait for 95% of the rides in seconds. */
typedef struct service {
    double share, wait;
} service;

static const service any_service = {0, INFINITY};

typedef struct sizer {
    const settings *chosen;
    const inputs *given;
    const karri_ch *ch;
    service targets;
    fleet_curve curve;
    size_t capacity;
} sizer;

/* Days that can run at once. The round ends with the first of them to fall short of `least`. */
typedef struct trial_round {
    const sizer *search;
    service least;
    uint32_t threads_a_day;
    fleet_trial trials[MAX_ROUND];
    atomic_size_t next, end;
} trial_round;

typedef struct trial_ticket {
    trial_round *round;
    size_t index;
} trial_ticket;

static bool meets(const fleet_trial *trial, service least)
{
    return trial->served_share >= least.share && trial->wait_p95 <= least.wait;
}

static bool is_still_needed(void *context, size_t requests_done)
{
    (void)requests_done;
    trial_ticket *ticket = context;
    return ticket->index < atomic_load(&ticket->round->end);
}

static void read_off(fleet_trial *trial, const sizer *search, const figures *total)
{
    double requests = (double)search->given->request_count;
    trial->served_share = total->served_share;
    trial->walk_share = ratio((double)total->walks, requests);
    trial->rejected_share = ratio((double)total->rejected, requests);
    trial->wait_mean = total->wait_mean;
    trial->wait_p95 = total->wait_p95;
    trial->vehicle_hours = total->vehicle_hours;
    trial->meets_targets = meets(trial, search->targets);
}

static void end_round_after(trial_round *round, size_t index)
{
    size_t end = atomic_load(&round->end);
    while (index + 1 < end && !atomic_compare_exchange_weak(&round->end, &end, index + 1))
        continue;
}

static void try_day(trial_ticket *ticket)
{
    const sizer *search = ticket->round->search;
    fleet_trial *trial = &ticket->round->trials[ticket->index];
    settings chosen = *search->chosen;
    chosen.options.threads = ticket->round->threads_a_day;
    chosen.options.flags &= ~(uint32_t)KARRI_PROFILE;
    inputs given = *search->given;
    place_vehicles(&given, &chosen, trial->vehicles);

    run record = run_day(&chosen, &given, search->ch, (run_watcher){is_still_needed, ticket});
    if (!record.abandoned) {
        figures total = figures_compute(&given, &record);
        read_off(trial, search, &total);
        if (!meets(trial, ticket->round->least))
            end_round_after(ticket->round, ticket->index);
    }
    run_free(&record);
    forget_vehicles(&given);
}

static void try_days(void *round)
{
    for (trial_ticket ticket = {round, 0};;) {
        ticket.index = atomic_fetch_add(&ticket.round->next, 1);
        if (!is_still_needed(&ticket, 0))
            return;
        try_day(&ticket);
    }
}

static void add_to_curve(sizer *search, const fleet_trial *trial)
{
    fleet_curve *curve = &search->curve;
    curve->trials = with_room(curve->trials, curve->count, &search->capacity, sizeof *trial);
    size_t place = curve->count++;
    for (; place > 0 && curve->trials[place - 1].vehicles > trial->vehicles; place--)
        curve->trials[place] = curve->trials[place - 1];
    curve->trials[place] = *trial;
}

static void try_sizes(sizer *search, const size_t *sizes, size_t count, service least)
{
    if (count == 0)
        return;
    char *activity = format_text("Trying fleets of up to %zu", sizes[0]);
    progress_show(activity);
    free(activity);

    uint32_t threads = search->chosen->options.threads;
    trial_round round = {.search = search,
                         .least = least,
                         .threads_a_day = threads > count ? threads / (uint32_t)count : 1};
    atomic_init(&round.next, 0);
    atomic_init(&round.end, count);
    for (size_t i = 0; i < count; i++)
        round.trials[i].vehicles = sizes[i];
    run_on_threads(try_days, &round, threads < count ? threads : count);
    for (size_t i = 0; i < atomic_load(&round.end); i++)
        add_to_curve(search, &round.trials[i]);
}

/* If even the largest fleet misses the targets, it goes on until service is clearly worse than
 * that fleet's, so that the curve shows what can be had. */
static void halve_fleet(sizer *search)
{
    const fleet_trial *largest = &search->curve.trials[0];
    service least = search->targets;
    if (!largest->meets_targets)
        least = (service){fmin(least.share, 0.9 * largest->served_share),
                          fmax(least.wait, 1.5 * largest->wait_p95)};
    size_t sizes[MAX_ROUND], count = 0;
    for (size_t size = largest->vehicles / 2; size > 0; size /= 2)
        sizes[count++] = size;
    try_sizes(search, sizes, count, least);
}

/* The index of the smallest fleet that meets the targets, or the count if none does. */
static size_t smallest_good(const fleet_curve *curve)
{
    size_t index = 0;
    while (index < curve->count && !curve->trials[index].meets_targets)
        index++;
    return index;
}

/* Tries sizes below the smallest good one. Gives false if none is left to try. */
static bool narrow_down(sizer *search)
{
    size_t good = smallest_good(&search->curve);
    if (good == search->curve.count)
        return false;
    size_t enough = search->curve.trials[good].vehicles;
    size_t gap = enough - (good ? search->curve.trials[good - 1].vehicles : 0);
    size_t parts = gap < PARTS ? gap : PARTS, sizes[PARTS] = {0};
    for (size_t i = 1; i < parts; i++)
        sizes[i - 1] = enough - gap * i / parts;
    try_sizes(search, sizes, parts - 1, any_service);
    return parts > 1;
}

fleet_curve size_fleet(const settings *chosen, const inputs *given, const karri_ch *ch)
{
    if (given->request_count == 0)
        fail("--fleet auto: there are no requests to size a fleet for");
    service targets = {chosen->target_share / 1000.0, in_seconds(chosen->target_wait)};
    sizer search = {.chosen = chosen, .given = given, .ch = ch, .targets = targets};
    size_t requests = karri_scenario_request_count(given->scenario);
    size_t largest = requests < KARRI_MAX_VEHICLES ? requests : KARRI_MAX_VEHICLES;
    try_sizes(&search, &largest, 1, any_service);
    halve_fleet(&search);
    while (narrow_down(&search))
        continue;

    size_t good = smallest_good(&search.curve);
    search.curve.found = good < search.curve.count;
    search.curve.vehicles = search.curve.found ? search.curve.trials[good].vehicles : largest;
    return search.curve;
}

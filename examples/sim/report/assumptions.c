/* What a run was given: its files, its model, and the fleets that were tried for it.
 * A comparison reads "scenario" and "model" back from pages of any release, so their members keep
 * their names and meanings. */
#include "report.h"

#include "../fail.h"
#include "../files.h"
#include "../system.h"
#include "../text.h"

#include <inttypes.h>
#include <string.h>

#define DIGITS "0123456789"
#define OWN_TERMS                                                                                  \
    (KARRI_REQUEST_RADIUS | KARRI_REQUEST_MAX_WAIT | KARRI_REQUEST_STOP_TIME |                     \
     KARRI_REQUEST_MAX_TRIP | KARRI_REQUEST_MAX_RIDE | KARRI_REQUEST_ARRIVE_BY)

static void put_text_member(FILE *file, const char *member, const char *text)
{
    fprintf(file, "\"%s\":", member);
    put_json_text(file, text ? text : "");
    put(file, ",");
}

static void put_file_name(FILE *file, const char *member, const char *path)
{
    char *name = tail_of(path ? path : "", 1);
    put_text_member(file, member, name);
    free(name);
}

static void put_seats(FILE *file, const inputs *given)
{
    uint32_t fewest = KARRI_MAX_CAPACITY, most = 0;
    for (size_t i = 0; i < given->vehicle_count; i++) {
        uint32_t seats = given->vehicles[i].vehicle.capacity;
        fewest = seats < fewest ? seats : fewest;
        most = seats > most ? seats : most;
    }
    fprintf(file, "\"seats\":[%u,%u],", (unsigned)fewest, (unsigned)most);
}

static void put_own_terms(FILE *file, const inputs *given)
{
    size_t own_terms = 0, own_waits = 0;
    for (size_t i = 0; i < given->request_count; i++) {
        uint32_t flags = request_at(given, i).flags;
        own_terms += (flags & OWN_TERMS) != 0;
        own_waits += (flags & KARRI_REQUEST_MAX_WAIT) != 0;
    }
    fprintf(file, "\"ownTerms\":%zu,\"ownWaits\":%zu,", own_terms, own_waits);
}

static void put_load(FILE *file, const study *day, size_t kind)
{
    size_t vehicles = 0, requests = 0, rides = 0;
    for (size_t i = 0; i < day->given->vehicle_count; i++)
        vehicles += day->given->vehicles[i].vehicle.capacities[kind] > 0;
    for (size_t i = 0; i < day->given->request_count; i++) {
        bool brings = request_at(day->given, i).loads[kind] > 0;
        requests += brings;
        rides += brings && is_served(travel_of(day->record, i).kind);
    }
    put(file, kind ? ",{\"name\":" : "{\"name\":");
    put_json_text(file, load_name(day->given, kind));
    fprintf(file, ",\"vehicles\":%zu,\"requests\":%zu,\"rides\":%zu}", vehicles, requests, rides);
}

/* Of a path, in which the seed's number counts as any seed: demand-1.csv with --seed 1 and
 * demand-2.csv with --seed 2 are two draws of one demand. A path without it matches no other
 * seed's. */
static uint64_t checksum_but_seed(const char *path, uint64_t seed)
{
    const char *found = NULL, *end = NULL;
    for (const char *at = path; *(at += strcspn(at, DIGITS)); at += strspn(at, DIGITS)) {
        if (strtoull(at, NULL, 10) == seed) {
            found = at;
            end = at + strspn(at, DIGITS);
        }
    }
    return found ? checksum(checksum(0, path, (size_t)(found - path)), end, strlen(end))
                 : seed << 11;
}

/* What a comparison groups runs by. Each is cut to the bits that a JSON number holds. */
static void put_checksums(FILE *file, const settings *chosen)
{
    bool is_file = kind_of_path(chosen->requests) == PATH_FILE; /* a pipe cannot be read again */
    fprintf(file, "\"setup\":%" PRIu64 ",", setup_checksum() >> 11);
    if (is_file)
        fprintf(file, "\"requestsChecksum\":%" PRIu64 ",",
                checksum_file(0, chosen->requests) >> 11);
    fprintf(file, "\"requestsPattern\":%" PRIu64 ",",
            checksum_but_seed(chosen->requests, chosen->seed) >> 11);
}

void put_scenario(FILE *file, const study *day)
{
    put(file, "\"scenario\":{");
    put_file_name(file, "network", day->chosen->network);
    put_file_name(file, "vehicles", day->chosen->vehicles);
    put_file_name(file, "requests", day->chosen->requests);
    put_file_name(file, "breaks", day->chosen->breaks);
    put_file_name(file, "traffic", day->chosen->traffic);
    put_file_name(file, "edgeTimes", day->chosen->edge_times);
    put_file_name(file, "timetable", day->chosen->timetable);
    fprintf(file, "\"requestsInFile\":%zu,", karri_scenario_request_count(day->given->scenario));
    put_text_member(file, "shifts", day->chosen->shifts);
    put_text_member(file, "depot", day->chosen->depot);
    put_checksums(file, day->chosen);
    put_seats(file, day->given);
    put_own_terms(file, day->given);
    put(file, "\"loads\":[");
    for (size_t kind = 0; kind < load_kinds(day->given); kind++)
        put_load(file, day, kind);
    put(file, "],\"credit\":");
    put_json_text(file, day->chosen->credit ? day->chosen->credit : "");
    put(file, "},\n");
}

static void put_journey_terms(FILE *file, const study *day)
{
    const karri_journey_options *options = &day->chosen->journey_options;
    size_t hubs = 0;
    for (uint32_t i = 0; i < karri_timetable_station_count(day->given->timetable); i++)
        hubs += (station_at(day->given, i).flags & KARRI_STATION_HUB) != 0;
    fprintf(file, "\"hubs\":%zu,\"transit\":%d,\"transfers\":%d,", hubs,
            karri_timetable_call_count(day->given->timetable) > 0,
            (options->flags & KARRI_JOURNEY_TRANSFERS) != 0);
    fprintf(file, "\"stationWalk\":%.1f,\"changePenalty\":%.1f,", in_seconds(options->station_walk),
            in_seconds(options->change_penalty));
}

void put_model(FILE *file, const study *day)
{
    const karri_options *options = &day->record->options;
    fprintf(file, "\"model\":{\"radius\":%.1f,\"maxWait\":%.1f,\"stopTime\":%.1f,\"beta\":%.1f,",
            in_seconds(options->radius), in_seconds(options->max_wait),
            in_seconds(options->stop_time), in_seconds(options->beta));
    fprintf(file, "\"alpha\":%.2f,\"tripWeight\":%.2f,\"walkWeight\":%.2f,", options->alpha / 100.0,
            options->trip_weight / 100.0, options->walk_weight / 100.0);
    fprintf(file, "\"waitPenalty\":%.2f,\"tripPenalty\":%.2f,\"noWalk\":%d,\"strict\":%d,",
            options->wait_penalty / 100.0, options->trip_penalty / 100.0,
            (options->flags & KARRI_NO_WALK) != 0, (options->flags & KARRI_HARD_WAIT) != 0);
    if (options->flags & KARRI_LIMIT_WALK)
        fprintf(file, "\"maxWalk\":%.1f,", in_seconds(options->max_walk));
    if (day->chosen->rebalance)
        fprintf(file, "\"rebalanceEffort\":%.2f,", day->chosen->rebalance_effort / 100.0);
    fprintf(file, "\"access\":\"%s\",\"accessSpeed\":%.2f,", day->given->access.word,
            day->given->access.speed);
    if (day->given->timetable)
        put_journey_terms(file, day);
    if (has_prices(day->chosen))
        fprintf(file, "\"prices\":{\"hour\":%.3f,\"km\":%.3f,\"vehicle\":%.3f},",
                price_of(day->chosen->hour_price), price_of(day->chosen->km_price),
                price_of(day->chosen->vehicle_price));
    fprintf(file, "\"improve\":%.0f},\n", (double)day->chosen->improve);
}

static void put_trial(FILE *file, const fleet_trial *tried)
{
    fprintf(file, "{\"vehicles\":%zu,\"served\":%.8f,\"mean\":%.1f,\"p95\":%.1f,\"meets\":%d}",
            (size_t)tried->vehicles, tried->eligible_share, tried->wait_mean, tried->wait_p95,
            tried->meets_targets);
}

void put_sizing(FILE *file, const study *day)
{
    if (!day->curve) {
        put(file, "\"sizing\":null,\n");
        return;
    }
    fprintf(file, "\"sizing\":{\"found\":%d,\"share\":%.3f,\"wait\":%.1f,\"trials\":[",
            day->curve->found, (double)day->chosen->target_share / 1000,
            in_seconds(day->chosen->target_wait));
    for (size_t i = 0; i < day->curve->count; i++) {
        put(file, i ? ",\n" : "");
        put_trial(file, &day->curve->trials[i]);
    }
    put(file, "]},\n");
}

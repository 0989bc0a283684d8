/* The command line. */
#include "settings.h"

#include "embedded.h"
#include "fail.h"
#include "values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FIRST INT64_C(100000000000000)
#define MAX_THREADS 1024
#define MAX_EFFORT 10000
#define MAX_TRIALS 1000000
#define MAX_BATCH 65536
#define MAX_SNAP 400000000 /* once around the earth */

static const choice methods[] = {{"labels", KARRI_METHOD_LABELS},
                                 {"karri", KARRI_METHOD_KARRI},
                                 {"loud", KARRI_METHOD_LOUD},
                                 {0}};
static const choice kernel_sets[] = {
    {"auto", KARRI_AUTO}, {"scalar", KARRI_KERNELS_SCALAR}, {"avx2", KARRI_KERNELS_AVX2}, {0}};
static const choice searches[] = {{"dijkstra", KARRI_SEARCH_DIJKSTRA},
                                  {"individual", KARRI_SEARCH_INDIVIDUAL},
                                  {"collective", KARRI_SEARCH_COLLECTIVE},
                                  {0}};
static const choice buckets[] = {
    {"sorted", KARRI_BUCKETS_SORTED}, {"unsorted", KARRI_BUCKETS_UNSORTED}, {0}};
static const choice bundles[] = {{"1", 1}, {"8", 8}, {"16", 16}, {"32", 32}, {"64", 64}, {0}};

typedef struct parser {
    char **next, **end;
    const char *word; /* the argument at hand: --name or --name=value */
    flag given;
    /* The last flag given of those that belong to --method karri, --fleet and --fleet auto: */
    const char *refinement, *equipment, *target;
    const char *about_day; /* the last flag that has no place beside --compare */
    bool has_fleet;
} parser;

/* Whether the argument at hand is this flag, which takes no value. */
static bool is_switch(const parser *from, const char *name)
{
    size_t length = strlen(name);
    if (strncmp(from->word, name, length) == 0 && from->word[length] == '=')
        fail_usage("%s takes no value", name);
    return strcmp(from->word, name) == 0;
}

static bool has_value(const parser *from)
{
    return from->next < from->end && strncmp(*from->next, "--", 2) != 0;
}

/* Whether the argument at hand is this flag. If so, its value goes into from->given. */
static bool takes(parser *from, const char *name)
{
    size_t length = strlen(name);
    if (strncmp(from->word, name, length) != 0)
        return false;
    const char *value = from->word + length;
    if (*value == '=')
        value++;
    else if (*value != '\0')
        return false;
    else if (has_value(from))
        value = *from->next++;
    if (*value == '\0')
        fail_usage("%s needs a value", name);
    from->given = (flag){name, value};
    return true;
}

static bool parse_scenario(parser *from, settings *into)
{
    if (takes(from, "--network"))
        into->network = from->given.value;
    else if (takes(from, "--vehicles"))
        into->vehicles = from->given.value;
    else if (takes(from, "--requests"))
        into->requests = from->given.value;
    else if (takes(from, "--breaks"))
        into->breaks = from->given.value;
    else if (takes(from, "--columns"))
        into->columns = from->given.value;
    else if (takes(from, "--first"))
        into->first = read_whole(from->given, 0, MAX_FIRST);
    else if (takes(from, "--max-snap"))
        into->max_snap = read_tenths(from->given, 1, MAX_SNAP);
    else if (is_switch(from, "--main-roads"))
        into->all_roads = false;
    else if (is_switch(from, "--all-roads"))
        into->all_roads = true;
    else
        return false;
    return true;
}

static bool parse_fleet(parser *from, settings *into)
{
    if (takes(from, "--fleet")) {
        into->sizes_fleet = strcmp(from->given.value, "auto") == 0;
        into->fleet =
            into->sizes_fleet ? 0 : (uint32_t)read_whole(from->given, 0, KARRI_MAX_VEHICLES);
        from->has_fleet = true;
    } else if (takes(from, "--capacity")) {
        into->capacity = (uint32_t)read_whole(from->given, 1, KARRI_MAX_CAPACITY);
        from->equipment = from->given.name;
    } else if (takes(from, "--room")) {
        into->room = from->given.value;
        from->equipment = from->given.name;
    } else if (takes(from, "--target-served")) {
        into->target_share = read_thousandths(from->given, 1, 1000);
        from->target = from->given.name;
    } else if (takes(from, "--target-wait")) {
        into->target_wait = read_tenths(from->given, 0, KARRI_MAX_DURATION);
        from->target = from->given.name;
    } else {
        return false;
    }
    return true;
}

static void limit_walk(karri_options *options, karri_time longest)
{
    options->flags |= KARRI_LIMIT_WALK;
    options->max_walk = longest;
}

static bool parse_model(parser *from, karri_options *into)
{
    if (takes(from, "--radius"))
        into->radius = read_tenths(from->given, 0, KARRI_MAX_RADIUS);
    else if (takes(from, "--max-wait"))
        into->max_wait = read_tenths(from->given, 0, KARRI_MAX_DURATION);
    else if (takes(from, "--stop-time"))
        into->stop_time = read_tenths(from->given, 0, KARRI_MAX_RADIUS);
    else if (takes(from, "--alpha"))
        into->alpha = read_hundredths(from->given, 100, KARRI_MAX_WEIGHT);
    else if (takes(from, "--beta"))
        into->beta = read_tenths(from->given, 0, KARRI_MAX_DURATION);
    else if (takes(from, "--trip-weight"))
        into->trip_weight = read_hundredths(from->given, 0, KARRI_MAX_WEIGHT);
    else if (takes(from, "--walk-weight"))
        into->walk_weight = read_hundredths(from->given, 0, KARRI_MAX_WEIGHT);
    else if (takes(from, "--wait-penalty"))
        into->wait_penalty = read_hundredths(from->given, 0, KARRI_MAX_WEIGHT);
    else if (takes(from, "--trip-penalty"))
        into->trip_penalty = read_hundredths(from->given, 0, KARRI_MAX_WEIGHT);
    else if (takes(from, "--max-walk"))
        limit_walk(into, read_tenths(from->given, 0, KARRI_MAX_DURATION));
    else if (is_switch(from, "--no-walk"))
        into->flags |= KARRI_NO_WALK;
    else if (is_switch(from, "--strict"))
        into->flags |= KARRI_HARD_WAIT | KARRI_HARD_TRIP;
    else
        return false;
    return true;
}

static bool parse_policies(parser *from, settings *into)
{
    if (takes(from, "--rebalance-effort")) {
        into->rebalance_effort = read_hundredths(from->given, 1, MAX_EFFORT);
        into->rebalance = true;
    } else if (is_switch(from, "--rebalance")) {
        into->rebalance = true;
    } else if (takes(from, "--improve")) {
        into->improve = (uint32_t)read_whole(from->given, 0, MAX_TRIALS);
    } else if (takes(from, "--seed")) {
        into->seed = (uint64_t)read_whole(from->given, 0, UINT32_MAX);
    } else {
        return false;
    }
    return true;
}

static bool parse_refinement(parser *from, karri_options *into)
{
    if (takes(from, "--pals"))
        into->pals = read_choice(from->given, searches);
    else if (takes(from, "--dals"))
        into->dals = read_choice(from->given, searches);
    else if (takes(from, "--buckets"))
        into->buckets = read_choice(from->given, buckets);
    else if (takes(from, "--bundle"))
        into->elliptic_bundle = into->pd_bundle = into->pals_bundle = into->dals_bundle =
            read_choice(from->given, bundles);
    else
        return false;
    from->refinement = from->given.name;
    return true;
}

static bool parse_run(parser *from, settings *into)
{
    if (takes(from, "--method"))
        into->options.method = read_choice(from->given, methods);
    else if (takes(from, "--kernels"))
        into->options.kernels = read_choice(from->given, kernel_sets);
    else if (takes(from, "--threads"))
        into->threads = (uint32_t)read_whole(from->given, 1, MAX_THREADS);
    else if (takes(from, "--batch"))
        into->batch = (uint32_t)read_whole(from->given, 1, MAX_BATCH);
    else if (takes(from, "--cache"))
        into->cache = from->given.value;
    else if (takes(from, "--credit"))
        into->credit = from->given.value;
    else if (is_switch(from, "--geojson"))
        into->geojson = true;
    else if (is_switch(from, "--profile"))
        into->options.flags |= KARRI_PROFILE;
    else
        return false;
    return true;
}

static bool parse_day(parser *from, settings *into)
{
    if (!parse_scenario(from, into) && !parse_fleet(from, into) &&
        !parse_model(from, &into->options) && !parse_refinement(from, &into->options) &&
        !parse_policies(from, into) && !parse_run(from, into))
        return false;
    from->about_day = from->word;
    return true;
}

/* The folders of --compare run up to the next flag. */
static bool parse_folders(parser *from, settings *into)
{
    if (takes(from, "--out")) {
        into->out = from->given.value;
    } else if (is_switch(from, "--compare")) {
        into->compared = (const char *const *)from->next;
        for (into->compared_count = 0; has_value(from); from->next++)
            into->compared_count++;
    } else {
        return false;
    }
    return true;
}

static void answer_question(const parser *from)
{
    if (is_switch(from, "--help") || is_switch(from, "-h"))
        printf("%s", (const char *)embedded_help_txt);
    else if (is_switch(from, "--version"))
        printf("karri-sim %s\n", karri_version());
    else
        return;
    exit(fflush(stdout) == 0 ? 0 : 1);
}

static void require(bool given, const char *what)
{
    if (!given)
        fail_usage("%s is missing; see karri-sim --help", what);
}

static void check_scenario(const parser *from, const settings *chosen)
{
    require(chosen->network, "--network DIR");
    require(chosen->vehicles || from->has_fleet, "--vehicles FILE or --fleet N");
    require(chosen->requests, "--requests FILE");
    require(chosen->out, "--out DIR");
    if (chosen->vehicles && from->has_fleet)
        fail_usage("--fleet places vehicles itself, so it cannot go with --vehicles");
    if (chosen->breaks && from->has_fleet)
        fail_usage("--breaks names the vehicles of a file, so it cannot go with --fleet");
    if (from->equipment && !from->has_fleet)
        fail_usage("%s is for --fleet; a vehicles file has its own capacities", from->equipment);
    if (from->target && !chosen->sizes_fleet)
        fail_usage("%s is for --fleet auto", from->target);
}

static void check_comparison(const parser *from, const settings *chosen)
{
    if (chosen->compared_count < 2)
        fail_usage("--compare needs the folders of two or more runs");
    if (from->about_day)
        fail_usage("--compare reads finished runs, so it cannot go with %s", from->about_day);
    require(chosen->out, "--out DIR");
}

static uint32_t settle_method(uint32_t method, const char *refinement)
{
    if (method == KARRI_AUTO)
        return refinement ? KARRI_METHOD_KARRI : KARRI_METHOD_LABELS;
    if (refinement && method != KARRI_METHOD_KARRI)
        fail_usage("%s refines --method karri; --method %s %s", refinement, method_name(method),
                   method == KARRI_METHOD_LOUD ? "is a baseline with fixed strategies"
                                               : "runs none of those searches");
    return method;
}

static settings default_settings(void)
{
    settings chosen = {.first = MAX_FIRST,
                       .max_snap = 5000,
                       .capacity = 4,
                       .target_share = 950,
                       .target_wait = KARRI_NEVER,
                       .options.size = sizeof chosen.options,
                       .rebalance_effort = 100,
                       .seed = 1,
                       .threads = 2,
                       .batch = 512};
    check(karri_options_init(&chosen.options, &last_error));
    chosen.options.flags |= KARRI_EVENTS | KARRI_ROUTE_EVENTS;
    chosen.options.beta = KARRI_NEVER;
    limit_walk(&chosen.options, 1800 * KARRI_SECOND);
    return chosen;
}

/* Fills in what follows from other flags. */
static void settle(const parser *from, settings *chosen)
{
    karri_options *options = &chosen->options;
    options->method = settle_method(options->method, from->refinement);
    options->threads = chosen->threads < KARRI_MAX_THREADS ? chosen->threads : KARRI_MAX_THREADS;
    if (options->beta == KARRI_NEVER)
        options->beta = options->max_wait;
    if (chosen->target_wait == KARRI_NEVER)
        chosen->target_wait = options->max_wait;
}

settings settings_parse(int count, char **arguments)
{
    settings chosen = default_settings();
    parser from = {.next = arguments + 1, .end = arguments + count};
    while (from.next < from.end) {
        from.word = *from.next++;
        answer_question(&from);
        if (!parse_folders(&from, &chosen) && !parse_day(&from, &chosen))
            fail_usage("unknown flag '%s'; see karri-sim --help", from.word);
    }
    if (chosen.compared)
        check_comparison(&from, &chosen);
    else
        check_scenario(&from, &chosen);
    settle(&from, &chosen);
    return chosen;
}

const char *method_name(uint32_t method)
{
    return word_for(methods, method);
}

const char *kernels_name(uint32_t kernels)
{
    return word_for(kernel_sets, kernels);
}

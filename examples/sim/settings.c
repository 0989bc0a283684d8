/* The command line. A new flag needs a field in settings.h, a row in `flags`, a line in help.txt
 * and a row in docs/simulator.md. */
#include "settings.h"

#include "fail.h"
#include "files.h"
#include "system.h"
#include "values.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FIRST INT64_C(100000000000000)
#define MAX_PRICE INT64_C(1000000000000)
#define MAX_EFFORT 10000
#define MAX_TRIALS 1000000
#define MAX_BATCH 65536
#define MAX_SNAP 400000000 /* once around the earth */

extern const unsigned char embedded_help_txt[]; /* see sim.mk */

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

/* What a flag's value is. The first four are numbers, by their decimals. A SWITCH has no value, and
 * sets its field to `least`. So do BITS, but they keep the field's other bits. */
typedef enum flag_kind { WHOLE, TENTHS, HUNDREDTHS, THOUSANDTHS, TEXT, CHOICE, SWITCH, BITS } kind;

/* What a flag goes with. NO_RESULT goes with a day too, but it and those after it change no figure.
 */
typedef enum flag_scope {
    A_DAY,
    FLEET,
    FLEET_AUTO,
    JOURNEYS,
    NO_RESULT,
    METHOD_KARRI,
    ANYTHING,
    SCOPES
} scope;

typedef struct flag_rule {
    const char *name;
    scope goes_with;
    kind takes;
    void *field;
    size_t size;
    int64_t least, most; /* in the field's unit */
    const choice *choices;
} flag_rule;

static settings chosen = {.first = MAX_FIRST,
                          .max_snap = 5000,
                          .target_share = 950,
                          .target_wait = KARRI_NEVER,
                          .options.size = sizeof chosen.options,
                          .journey_options.size = sizeof chosen.journey_options,
                          .hour_price = NO_PRICE,
                          .km_price = NO_PRICE,
                          .vehicle_price = NO_PRICE,
                          .seed = 1,
                          .batch = 512};

/* Flags that settle() turns into settings. */
static const char *fleet;
static bool wants_help, wants_version;

#define VARIABLE(name) .field = &(name), .size = sizeof(name)
#define AT(member) VARIABLE(chosen.member)

static const flag_rule flags[] = {
    {"network", A_DAY, TEXT, AT(network)},
    {"vehicles", A_DAY, TEXT, AT(vehicles)},
    {"requests", A_DAY, TEXT, AT(requests)},
    {"breaks", A_DAY, TEXT, AT(breaks)},
    {"traffic", A_DAY, TEXT, AT(traffic)},
    {"edge-times", A_DAY, TEXT, AT(edge_times)},
    {"columns", A_DAY, TEXT, AT(columns)},
    {"first", A_DAY, WHOLE, AT(first), 0, MAX_FIRST},
    {"max-snap", A_DAY, TENTHS, AT(max_snap), 1, MAX_SNAP},
    {"main-roads", A_DAY, SWITCH, AT(all_roads), false},
    {"all-roads", A_DAY, SWITCH, AT(all_roads), true},
    {"access", A_DAY, TEXT, AT(access)},
    {"access-speed", A_DAY, HUNDREDTHS, AT(access_speed), 10, 2000},

    {"fleet", A_DAY, TEXT, VARIABLE(fleet)},
    {"capacity", FLEET, WHOLE, AT(capacity), 1, KARRI_MAX_CAPACITY},
    {"room", FLEET, TEXT, AT(room)},
    {"shift", FLEET, TEXT, AT(shifts)},
    {"depot", FLEET, TEXT, AT(depot)},
    {"target-served", FLEET_AUTO, THOUSANDTHS, AT(target_share), 1, 1000},
    {"target-wait", FLEET_AUTO, TENTHS, AT(target_wait), 0, KARRI_MAX_DURATION},

    {"price-hour", A_DAY, THOUSANDTHS, AT(hour_price), 0, MAX_PRICE},
    {"price-km", A_DAY, THOUSANDTHS, AT(km_price), 0, MAX_PRICE},
    {"price-vehicle", A_DAY, THOUSANDTHS, AT(vehicle_price), 0, MAX_PRICE},

    {"radius", A_DAY, TENTHS, AT(options.radius), 0, KARRI_MAX_RADIUS},
    {"max-wait", A_DAY, TENTHS, AT(options.max_wait), 0, KARRI_MAX_DURATION},
    {"stop-time", A_DAY, TENTHS, AT(options.stop_time), 0, KARRI_MAX_RADIUS},
    {"alpha", A_DAY, HUNDREDTHS, AT(options.alpha), 100, KARRI_MAX_WEIGHT},
    {"beta", A_DAY, TENTHS, AT(options.beta), 0, KARRI_MAX_DURATION},
    {"trip-weight", A_DAY, HUNDREDTHS, AT(options.trip_weight), 0, KARRI_MAX_WEIGHT},
    {"walk-weight", A_DAY, HUNDREDTHS, AT(options.walk_weight), 0, KARRI_MAX_WEIGHT},
    {"wait-penalty", A_DAY, HUNDREDTHS, AT(options.wait_penalty), 0, KARRI_MAX_WEIGHT},
    {"trip-penalty", A_DAY, HUNDREDTHS, AT(options.trip_penalty), 0, KARRI_MAX_WEIGHT},
    {"max-walk", A_DAY, TENTHS, AT(options.max_walk), 0, KARRI_MAX_DURATION},
    {"no-walk", A_DAY, BITS, AT(options.flags), KARRI_NO_WALK},
    {"strict", A_DAY, BITS, AT(options.flags), KARRI_HARD_WAIT | KARRI_HARD_TRIP},

    {"timetable", A_DAY, TEXT, AT(timetable)},
    {"hubs", A_DAY, WHOLE, AT(hubs), 1, KARRI_MAX_STATIONS},
    {"transfers", JOURNEYS, BITS, AT(journey_options.flags), KARRI_JOURNEY_TRANSFERS},
    {"station-walk", JOURNEYS, TENTHS, AT(journey_options.station_walk), 0, KARRI_MAX_RADIUS},
    {"change-penalty", JOURNEYS, TENTHS, AT(journey_options.change_penalty), 0, KARRI_MAX_RADIUS},

    {"rebalance", A_DAY, SWITCH, AT(rebalance), true},
    {"rebalance-effort", A_DAY, HUNDREDTHS, AT(rebalance_effort), 1, MAX_EFFORT},
    {"improve", A_DAY, WHOLE, AT(improve), 0, MAX_TRIALS},
    {"seed", A_DAY, WHOLE, AT(seed), 0, UINT32_MAX},

    {"method", NO_RESULT, CHOICE, AT(options.method), .choices = methods},
    {"kernels", NO_RESULT, CHOICE, AT(options.kernels), .choices = kernel_sets},
    {"threads", NO_RESULT, WHOLE, AT(options.threads), 1, KARRI_MAX_THREADS},
    {"batch", NO_RESULT, WHOLE, AT(batch), 1, MAX_BATCH},
    {"cache", NO_RESULT, TEXT, AT(cache)},
    {"pals", METHOD_KARRI, CHOICE, AT(options.pals), .choices = searches},
    {"dals", METHOD_KARRI, CHOICE, AT(options.dals), .choices = searches},
    {"buckets", METHOD_KARRI, CHOICE, AT(options.buckets), .choices = buckets},
    {"bundle", METHOD_KARRI, CHOICE, AT(options.pd_bundle), .choices = bundles},

    {"out", ANYTHING, TEXT, AT(out)},
    {"geojson", NO_RESULT, SWITCH, AT(geojson), true},
    {"credit", NO_RESULT, TEXT, AT(credit)},
    {"profile", NO_RESULT, BITS, AT(options.flags), KARRI_PROFILE},
    {"compare", ANYTHING, SWITCH, AT(compares), true},
    {"help", ANYTHING, SWITCH, VARIABLE(wants_help), true},
    {"version", ANYTHING, SWITCH, VARIABLE(wants_version), true},
};

/* What getopt_long() returns for a word that is no flag, and for the first row of the table. */
enum { PLAIN_WORD = 1, FIRST_FLAG = 256 };

/* The name of the last flag given in each scope. All but those of ANYTHING are also of A_DAY. */
static const char *last_flag[SCOPES];

static void store(const flag_rule *rule, const char *value)
{
    flag given = {rule->name, value};
    int64_t number = rule->least;
    if (rule->takes <= THOUSANDTHS)
        number = read_number(given, (int)rule->takes, rule->least, rule->most);
    else if (rule->takes == CHOICE)
        number = read_choice(given, rule->choices);

    if (rule->takes == TEXT)
        *(const char **)rule->field = value;
    else if (rule->takes == BITS)
        *(uint32_t *)rule->field |= (uint32_t)number;
    else if (rule->size == sizeof(bool))
        *(bool *)rule->field = number;
    else if (rule->size == sizeof(uint32_t))
        *(uint32_t *)rule->field = (uint32_t)number;
    else
        *(int64_t *)rule->field = number;
    last_flag[rule->goes_with] = rule->name;
    if (rule->goes_with != ANYTHING)
        last_flag[A_DAY] = rule->name;
}

/* Takes one answer of getopt_long(). `word` is the argument at which it began. */
static void take(int answer, const char *word)
{
    int found = answer == '?' || answer == ':' ? optopt : answer;
    const flag_rule *rule = found >= FIRST_FLAG ? &flags[found - FIRST_FLAG] : NULL;
    if (answer == 'h')
        wants_help = true;
    else if (answer == PLAIN_WORD && chosen.compares)
        chosen.compared[chosen.compared_count++] = word;
    else if (!rule)
        fail_usage("unknown flag '%s'; see karri-sim --help", word);
    else if (answer == '?')
        fail_usage("--%s takes no value", rule->name);
    else if (rule->takes < SWITCH &&
             (answer == ':' || !*optarg || (!strchr(word, '=') && strncmp(optarg, "--", 2) == 0)))
        fail_usage("--%s needs a value", rule->name);
    else
        store(rule, optarg);
}

static void require(bool given, const char *what)
{
    if (!given)
        fail_usage("%s is missing; see karri-sim --help", what);
}

static void check_day(void)
{
    require(chosen.network, "--network DIR");
    require(chosen.vehicles || fleet, "--vehicles FILE or --fleet N");
    require(chosen.requests, "--requests FILE");
    if (chosen.vehicles && fleet)
        fail_usage("--fleet places vehicles itself, so it cannot go with --vehicles");
    if (chosen.breaks && fleet)
        fail_usage("--breaks names the vehicles of a file, so it cannot go with --fleet");
    if (last_flag[FLEET] && !fleet)
        fail_usage("--%s is for --fleet; a vehicles file has its own", last_flag[FLEET]);
    if (chosen.depot && !chosen.shifts)
        fail_usage("--depot needs --shift, at whose end the vehicles are back");
    if (last_flag[FLEET_AUTO] && !chosen.sizes_fleet)
        fail_usage("--%s is for --fleet auto", last_flag[FLEET_AUTO]);
    if (chosen.timetable && chosen.hubs)
        fail_usage("--hubs places hubs itself, so it cannot go with --timetable");
    if (last_flag[JOURNEYS] && !chosen.timetable && !chosen.hubs)
        fail_usage("--%s needs --timetable DIR or --hubs N", last_flag[JOURNEYS]);
    uint32_t method = chosen.options.method;
    if (last_flag[METHOD_KARRI] && method != KARRI_METHOD_KARRI)
        fail_usage("--%s refines --method karri; --method %s %s", last_flag[METHOD_KARRI],
                   method_name(method),
                   method == KARRI_METHOD_LOUD ? "is a baseline with fixed strategies"
                                               : "runs none of those searches");
}

/* karri-import writes vehicles.csv and breaks.csv side by side, and they belong together. */
static void find_breaks(void)
{
    if (chosen.breaks && strcmp(chosen.breaks, "none") == 0) {
        chosen.breaks = NULL;
    } else if (chosen.vehicles && !chosen.breaks) {
        char *name = tail_of(chosen.vehicles, 1);
        int folder = (int)(strlen(chosen.vehicles) - strlen(name));
        char *beside = format_text("%.*sbreaks.csv", folder, chosen.vehicles);
        if (strcmp(name, "vehicles.csv") == 0 && kind_of_path(beside) == PATH_FILE)
            chosen.breaks = beside;
        else
            free(beside);
        free(name);
    }
}

/* Fills in what follows from other flags. */
static void settle(karri_options *options)
{
    chosen.sizes_fleet = fleet && strcmp(fleet, "auto") == 0;
    if (fleet && !chosen.sizes_fleet)
        chosen.fleet = (uint32_t)read_number((flag){"fleet", fleet}, 0, 0, KARRI_MAX_VEHICLES);
    find_breaks();
    if (chosen.hubs > 0)
        chosen.journey_options.flags |= KARRI_JOURNEY_TRANSFERS;
    chosen.rebalance |= chosen.rebalance_effort > 0;
    if (chosen.rebalance_effort == 0)
        chosen.rebalance_effort = 100;
    if (options->method == KARRI_AUTO)
        options->method = last_flag[METHOD_KARRI] ? KARRI_METHOD_KARRI : KARRI_METHOD_LABELS;
    options->elliptic_bundle = options->pals_bundle = options->dals_bundle = options->pd_bundle;
    if (options->beta == KARRI_NEVER)
        options->beta = options->max_wait;
    if (chosen.target_wait == KARRI_NEVER)
        chosen.target_wait = options->max_wait;
}

settings settings_parse(int count, char **arguments)
{
    check(karri_options_init(&chosen.options, &last_error));
    check(karri_journey_options_init(&chosen.journey_options, &last_error));
    chosen.options.flags |= KARRI_EVENTS | KARRI_ROUTE_EVENTS | KARRI_LIMIT_WALK;
    chosen.options.beta = KARRI_NEVER;
    chosen.options.threads = 2;
    chosen.compared = allocate((size_t)count, sizeof *chosen.compared);

    struct option known[COUNT_OF(flags) + 1] = {{0}};
    for (int i = 0; i < (int)COUNT_OF(flags); i++)
        known[i] = (struct option){flags[i].name, flags[i].takes < SWITCH, NULL, FIRST_FLAG + i};
    for (int at = 1, got; (got = getopt_long(count, arguments, "-:h", known, NULL)) != -1;
         at = optind)
        take(got, arguments[at]);
    while (optind < count) /* the words after -- */
        take(PLAIN_WORD, arguments[optind++]);

    if (wants_help)
        exit(fputs((const char *)embedded_help_txt, stdout) < 0 || fflush(stdout) != 0);
    if (wants_version)
        exit(printf("karri-sim %s\n", karri_version()) < 0 || fflush(stdout) != 0);
    settle(&chosen.options);
    if (!chosen.compares)
        check_day();
    else if (chosen.compared_count < 2)
        fail_usage("--compare needs the folders of two or more runs");
    else if (last_flag[A_DAY])
        fail_usage("--compare reads finished runs, so it cannot go with --%s", last_flag[A_DAY]);
    require(chosen.out, "--out DIR");
    return chosen;
}

/* A file counts by what it holds, and a folder by its own name. */
static uint64_t checksum_text(uint64_t sum, const char *text)
{
    if (kind_of_path(text) == PATH_FILE)
        return checksum_file(sum, text);
    char *name = kind_of_path(text) == PATH_FOLDER ? tail_of(text, 1) : format_text("%s", text);
    sum = checksum(sum, name, strlen(name));
    free(name);
    return sum;
}

static uint64_t checksum_in(uint64_t sum, const char *folder, const char *const *names)
{
    for (; folder && *names; names++) {
        char *path = path_in(folder, *names);
        sum = kind_of_path(path) == PATH_FILE ? checksum_file(sum, path) : sum;
        free(path);
    }
    return sum;
}

uint64_t setup_checksum(void)
{
    static const char *const network_files[] = {"nodes.csv", "edges.csv", "area.geojson",
                                                "access.txt", NULL};
    static const char *const timetable_files[] = {"stations.csv", "stop_times.csv", NULL};
    uint64_t sum = checksum(0, karri_version(), strlen(karri_version()));
    for (const flag_rule *rule = flags; rule < flags + COUNT_OF(flags); rule++) {
        if (rule->goes_with >= NO_RESULT || rule->field == &chosen.requests ||
            rule->field == &chosen.seed)
            continue;
        if (rule->takes == TEXT)
            sum =
                checksum_text(sum, *(const char **)rule->field ? *(const char **)rule->field : "");
        else if (rule->takes == BITS)
            sum = checksum(sum, &(uint32_t){*(uint32_t *)rule->field & (uint32_t)rule->least},
                           rule->size);
        else
            sum = checksum(sum, rule->field, rule->size);
    }
    sum = checksum_in(sum, chosen.network, network_files);
    return checksum_in(sum, chosen.timetable, timetable_files);
}

const char *method_name(uint32_t method)
{
    return word_for(methods, method);
}

const char *kernels_name(uint32_t kernels)
{
    return word_for(kernel_sets, kernels);
}

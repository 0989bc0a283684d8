/* The calls that give a dispatcher a timetable, list a journey, and report a trip. */
#include "lib/policy/journey/journeys.h"
#include "lib/api/dispatcher.h"
#include "lib/policy/journey/planner.h"

#include <inttypes.h>

static const karri_journey_options DEFAULTS = {.station_walk = 600 * KARRI_SECOND,
                                               .change_penalty = 120 * KARRI_SECOND};

karri_status karri_journey_options_init(karri_journey_options *options, karri_error *error)
{
    TRY(struct_check(options, 0, "options", error));
    struct_write(options, &DEFAULTS, sizeof DEFAULTS);
    return KARRI_OK;
}

static karri_status read_rules(journey_rules *out, const karri_journey_options *options,
                               karri_error *error)
{
    karri_journey_options given = DEFAULTS;
    if (options)
        TRY(struct_read(&given, sizeof given, options, 0, "options", error));
    TRY(check_flags(given.flags, KARRI_JOURNEY_TRANSFERS, "options.flags", error));
    TRY(check_range(given.station_walk, 0, KARRI_MAX_RADIUS, "station_walk", error));
    TRY(check_range(given.change_penalty, 0, KARRI_MAX_RADIUS, "change_penalty", error));
    *out = (journey_rules){(int32_t)given.station_walk, (int32_t)given.change_penalty,
                           (given.flags & KARRI_JOURNEY_TRANSFERS) != 0};
    return KARRI_OK;
}

/* A journey's parts name stations and calls by their numbers in its timetable. */
static karri_status check_all_are_over(const karri_fleet *fleet, karri_error *error)
{
    for (size_t k = 0; k < fleet->journeys.all.count; k++)
        if (!journey_is_over(&fleet->journeys.all.items[k], fleet->now, true))
            return FAIL(error, KARRI_ERR_STATE,
                        "the journey of request %" PRIu64 " by the present timetable is not over",
                        fleet->journeys.all.items[k].trip.id);
    return KARRI_OK;
}

karri_status karri_set_timetable(karri_dispatcher *dispatcher, const karri_timetable *timetable,
                                 const karri_journey_options *options, karri_error *error)
{
    REQUIRE(dispatcher, error);
    engine *owner = &dispatcher->engine;
    karri_fleet *fleet = owner->fleet;
    const bool is_same = owner->journeys && owner->journeys->timetable == timetable;
    journey_rules rules;
    TRY(read_rules(&rules, options, error));
    if (!is_same)
        TRY(check_all_are_over(fleet, error));
    TRY(planner_attach(owner, timetable, rules, owner->journeys, error));
    if (!is_same) {
        journey_book_free(&fleet->journeys, &fleet->memory);
        fleet->journeys = (journey_book){.clock = fleet->now, .former_clock = fleet->now};
    }
    fleet->revision++;
    return KARRI_OK;
}

static bool is_listed(const karri_part *part)
{
    return part->kind != KARRI_PART_WALK || part->from != part->to ||
           part->arrival > part->departure;
}

static const journey *find_journey(const engine *owner, karri_id request)
{
    const journey *quoted = owner->journeys ? journey_quoted(owner) : NULL;
    if (quoted && quoted->trip.id == request)
        return quoted;
    const journey *known = journey_find(&owner->fleet->journeys, request);
    return known && !journey_is_forgotten(&owner->fleet->journeys, known) ? known : NULL;
}

karri_status karri_get_journey(const karri_dispatcher *dispatcher, karri_id request,
                               karri_part *parts, size_t capacity, size_t *count,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(parts, capacity, count, error));
    const journey *found = find_journey(&dispatcher->engine, request);
    if (!found)
        return FAIL(error, KARRI_ERR_NOT_FOUND, "request %" PRIu64 " has no journey", request);
    size_t length = 0;
    for (size_t k = 0; k < found->parts.count; k++)
        length += is_listed(&found->parts.items[k]);
    TRY(list_report(length, capacity, count, error));
    for (size_t k = 0, written = 0; capacity > 0 && k < found->parts.count; k++)
        if (is_listed(&found->parts.items[k]))
            list_write(parts, written++, &found->parts.items[k], sizeof(karri_part));
    return KARRI_OK;
}

karri_status karri_report_trip(karri_dispatcher *dispatcher, uint32_t number, karri_time delay,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    const journey_planner *planner = dispatcher->engine.journeys;
    if (!planner)
        return FAIL(error, KARRI_ERR_STATE, "the dispatcher has no timetable");
    if (number >= planner->timetable->trip_count)
        return FAIL(error, KARRI_ERR_INVALID, "the timetable has no trip %" PRIu32, number);
    if (delay != KARRI_NEVER)
        TRY(check_range(delay, 0, KARRI_MAX_RADIUS, "the delay", error));
    return dispatcher_leave(dispatcher,
                            journeys_report_trip(&dispatcher->engine, number, delay, error));
}

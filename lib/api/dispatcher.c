/* A dispatcher's life: creating it, and replacing its hierarchy. */
#include "lib/api/dispatcher.h"

#include "lib/api/options.h"
#include "lib/fleet/reports.h"
#include "lib/policy/journey/journeys.h"
#include "lib/policy/journey/planner.h"

karri_status dispatcher_make_engine(karri_dispatcher *self, const karri_ch *ch,
                                    const karri_options *options, engine *out, karri_error *error)
{
    const model_rules rules = rules_of(options);
    search_settings settings = options_settings(options);
    settings.threads = threads_worth_having(settings.threads);
    if (!engine_init(out, self->engine.fleet, ch, &rules, &settings, &self->profile))
        return FAIL_NOMEM(error);
    const journey_planner *planner = self->engine.journeys;
    const karri_status status =
        planner ? planner_attach(out, planner->timetable, planner->rules, planner, error)
                : KARRI_OK;
    if (status != KARRI_OK)
        engine_free(out);
    return status;
}

void dispatcher_install(karri_dispatcher *self, engine fresh, const karri_options *options)
{
    karri_fleet *fleet = fresh.fleet;
    if (self->engine.index)
        profile_take(&self->profile, &self->engine.index->upkeep);
    batch_threads_free(&self->threads);
    engine_free(&self->engine);
    self->engine = fresh;
    self->options = *options;
    self->has_quote = false;
    fleet->network = fresh.index->ch->network;
    fleet->events.threshold = options->replan_threshold;
    fleet->revision++;
    fleet_index_log_all(fleet);
}

/* Indexing the fleet now spares the first request the wait for a large one. */
static karri_status start(karri_dispatcher *self, const karri_ch *ch, const karri_options *options,
                          karri_error *error)
{
    karri_fleet *fleet = self->engine.fleet;
    engine fresh;
    TRY(dispatcher_make_engine(self, ch, options, &fresh, error));
    dispatcher_install(self, fresh, options);
    fleet_configure(fleet, options->flags);
    if (!fleet_reserve_events(fleet, 0) || !demand_reserve(&fleet->demand, &fleet->memory) ||
        !fleet_index_update(fresh.index, fleet, options->stop_time)) {
        fleet_configure(fleet, 0);
        return FAIL_NOMEM(error);
    }
    fleet->taken = true;
    fleet->dispatcher = self;
    return KARRI_OK;
}

karri_status karri_dispatcher_new(karri_dispatcher **out, const karri_ch *ch, karri_fleet *fleet,
                                  const karri_options *options, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(ch, error);
    REQUIRE(fleet, error);
    if (fleet->taken)
        return FAIL(error, KARRI_ERR_STATE, "the fleet has had a dispatcher already");
    if (fleet->network != network_streets(ch->network))
        return FAIL(error, KARRI_ERR_INVALID,
                    "the fleet and the hierarchy have different networks");
    karri_options chosen;
    TRY(options_read(&chosen, options, ch->has_labels, error));

    karri_dispatcher *self = memory_allocate(&fleet->memory, 1, sizeof *self);
    if (!self)
        return FAIL_NOMEM(error);
    *self = (karri_dispatcher){.engine.fleet = fleet,
                               .profile = profile_new(chosen.flags & KARRI_PROFILE)};
    self->chooses_method = options_leave_method_open(options);
    const karri_status status = start(self, ch, &chosen, error);
    if (status == KARRI_OK)
        *out = self;
    else
        karri_dispatcher_free(self);
    return status;
}

void karri_dispatcher_free(karri_dispatcher *dispatcher)
{
    if (!dispatcher)
        return;
    karri_fleet *fleet = dispatcher->engine.fleet;
    fleet->dispatcher = NULL;
    fleet->network = network_streets(fleet->network); /* which outlives the hierarchy */
    batch_threads_free(&dispatcher->threads);
    engine_free(&dispatcher->engine);
    memory_release(&fleet->memory, dispatcher);
}

karri_status karri_get_options(const karri_dispatcher *dispatcher, karri_options *options,
                               karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(struct_check(options, 0, "options", error));
    struct_write(options, &dispatcher->options, sizeof *options);
    return KARRI_OK;
}

karri_status karri_switch_ch(karri_dispatcher *dispatcher, const karri_ch *ch, karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(ch, error);
    karri_fleet *fleet = dispatcher->engine.fleet;
    if (ch->network->node_count != fleet->network->node_count ||
        ch->network->node_fingerprint != fleet->network->node_fingerprint)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the new network's nodes differ in number, names or coordinates");
    karri_options wanted = dispatcher->options, options;
    if (dispatcher->chooses_method)
        wanted.method = KARRI_AUTO;
    engine fresh;
    TRY(options_read(&options, &wanted, ch->has_labels, error));
    TRY(dispatcher_make_engine(dispatcher, ch, &options, &fresh, error));
    ch_query *old_road = dispatcher_begin(dispatcher, error).road;
    const karri_status status =
        transaction_end(fleet, report_travel_times(engine_editor(&fresh, error), old_road), error);
    if (status == KARRI_OK) {
        engine_inherit(&fresh, &dispatcher->engine);
        dispatcher_install(dispatcher, fresh, &options);
    } else {
        engine_free(&fresh);
    }
    return dispatcher_leave(dispatcher, status);
}

karri_status dispatcher_leave(karri_dispatcher *self, karri_status status)
{
    if (self->engine.journeys)
        journeys_end_call(&self->engine, status == KARRI_OK);
    profile_enter(&self->profile, PHASE_UPDATE);
    engine_catch_up(&self->engine);
    profile_enter(&self->profile, PHASE_NONE);
    return status;
}

editor dispatcher_begin(karri_dispatcher *self, karri_error *error)
{
    transaction_begin(self->engine.fleet);
    return engine_editor(&self->engine, error);
}

karri_status dispatcher_end(karri_dispatcher *self, karri_status status, karri_error *error)
{
    return dispatcher_leave(self, transaction_end(self->engine.fleet, status, error));
}

karri_status dispatcher_find_vehicle(const karri_dispatcher *self, karri_id id, uint32_t *slot,
                                     karri_error *error)
{
    if (!self)
        return FAIL(error, KARRI_ERR_INVALID, "`dispatcher` is NULL");
    return fleet_find_vehicle(self->engine.fleet, id, slot, error);
}

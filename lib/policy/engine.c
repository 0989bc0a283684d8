#include "lib/policy/engine.h"

#include "lib/policy/journey/planner.h"
#include "lib/policy/rebalance/territory.h"

bool engine_init(engine *self, karri_fleet *fleet, const karri_ch *ch, const model_rules *rules,
                 const search_settings *settings, profile *timing)
{
    *self = (engine){.fleet = fleet, .index = fleet_index_new(fleet, ch, rules, settings)};
    if (self->index)
        self->search = search_new(self->index, timing);
    if (self->search)
        return true;
    engine_free(self);
    return false;
}

void engine_free(engine *self)
{
    territory_free(self->territory);
    planner_free(self->journeys);
    search_free(self->search);
    fleet_index_free(self->index);
    *self = (engine){0};
}

void engine_inherit(engine *self, engine *old)
{
    if (!old->territory || old->territory->map.streets != network_streets(self->index->ch->network))
        return;
    self->territory = old->territory;
    old->territory = NULL;
}

void engine_catch_up(engine *self)
{
    if (self->index->settings.method->updates_quickly)
        (void)fleet_index_update(self->index, self->fleet, self->index->least_stop_time);
}

static bool search_once(engine *self, search *worker)
{
    profile_enter(worker->profile, PHASE_UPDATE);
    if (!fleet_index_update(self->index, self->fleet, shorter_stop_time(&worker->terms)) ||
        !search_best(worker))
        return false;
    for (size_t k = 0; k < worker->located.count; k++)
        fleet_index_note_position(self->index, self->fleet, worker->located.items[k]);
    return true;
}

bool engine_search(engine *self, search *worker)
{
    if (!worker->filter.is_soft || !filter_is_set(&worker->filter))
        return search_once(self, worker);
    /* Whether some ride passes the filter must not depend on whether walking beats it. */
    const karri_time longest_walk = worker->longest_walk;
    worker->longest_walk = NO_WALKING;
    if (!search_once(self, worker))
        return false;
    worker->longest_walk = longest_walk;
    worker->filter.is_soft = false;
    if (!search_has_ride(worker))
        worker->filter = (vehicle_filter){0};
    else if (longest_walk == NO_WALKING)
        return true;
    return search_once(self, worker);
}

bool engine_search_ride(engine *self, const ride *placed)
{
    return search_prepare_ride(self->search, placed, self->fleet->now) &&
           engine_search(self, self->search);
}

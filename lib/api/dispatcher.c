/* A dispatcher's life: creating it, and replacing its hierarchy or its state. */
#include "lib/api/dispatcher.h"

#include "lib/api/boundary.h"
#include "lib/api/options.h"
#include "lib/fleet/clock.h"
#include "lib/fleet/reports.h"

#include <inttypes.h>
#include <string.h>

/* Spares the first request the wait for a large fleet. A failure leaves the fleet as it was. */
static bool index_fleet(finder *method, karri_fleet *fleet)
{
    for (uint32_t slot = 0; slot < fleet->vehicles.count; slot++)
        if (!method->update(method, slot))
            return false;
    while (fleet->changed.count > 0)
        fleet->vehicles.items[fleet->changed.items[--fleet->changed.count]].changed = false;
    return true;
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
    if (fleet->network != ch->network)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the fleet and the hierarchy have different networks");
    karri_options chosen;
    TRY(options_read(&chosen, options, ch->has_labels, error));

    karri_dispatcher *self = memory_allocate(&fleet->memory, 1, sizeof *self);
    if (!self)
        return FAIL_NOMEM(error);
    *self =
        (karri_dispatcher){.fleet = fleet, .profile = profile_new(chosen.flags & KARRI_PROFILE)};
    self->search = search_new(fleet, ch, &chosen, &self->profile);
    if (!self->search || !index_fleet(self->search->finder, fleet)) {
        karri_dispatcher_free(self);
        return FAIL_NOMEM(error);
    }
    fleet->rules = options_rules(&chosen);
    fleet->taken = true;
    *out = self;
    return KARRI_OK;
}

void karri_dispatcher_free(karri_dispatcher *dispatcher)
{
    if (!dispatcher)
        return;
    search_free(dispatcher->search);
    memory_release(&dispatcher->fleet->memory, dispatcher);
}

karri_status dispatcher_check_time(const karri_dispatcher *self, karri_time time,
                                   karri_error *error)
{
    if (time < self->fleet->now)
        return FAIL(error, KARRI_ERR_CLOCK,
                    "the time %" PRId64 " is before the clock, which stands at %" PRId64, time,
                    self->fleet->now);
    return check_range(time, 0, KARRI_MAX_TIME, "the time", error);
}

void dispatcher_advance(karri_dispatcher *self, karri_time time)
{
    clock_advance(self->fleet, dispatcher_road(self), time);
}

/* A new search has an empty index, and fills it from the list of changes. */
static void install_search(karri_dispatcher *self, search *fresh)
{
    search_free(self->search);
    self->search = fresh;
    self->has_quote = false;
    self->fleet->network = fresh->ch->network;
    self->fleet->revision++;
    for (uint32_t slot = 0; slot < self->fleet->vehicles.count; slot++)
        fleet_touch(self->fleet, slot);
    dispatcher_advance(self, self->fleet->now);
}

karri_status karri_switch_ch(karri_dispatcher *dispatcher, const karri_ch *ch, karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(ch, error);
    karri_fleet *fleet = dispatcher->fleet;
    if (ch->network->node_count != fleet->network->node_count ||
        ch->network->node_fingerprint != fleet->network->node_fingerprint)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the new network's nodes differ in number, names or coordinates");
    karri_options options;
    TRY(options_read(&options, &dispatcher->search->options, ch->has_labels, error));
    search *fresh = search_new(fleet, ch, &options, &dispatcher->profile);
    const karri_status status = fresh && fleet_reserve_events(fleet)
                                    ? report_travel_times(fleet, dispatcher_road(dispatcher),
                                                          fresh->queries[KARRI_DRIVE], error)
                                    : FAIL_NOMEM(error);
    if (status == KARRI_OK)
        install_search(dispatcher, fresh);
    else
        search_free(fresh);
    return status;
}

karri_status dispatcher_adopt(karri_dispatcher *self, karri_fleet *restored,
                              const karri_options *model, karri_error *error)
{
    karri_options options = self->search->options;
    const size_t first = offsetof(karri_options, radius), end = offsetof(karri_options, method);
    memcpy((char *)&options + first, (const char *)model + first, end - first);
    options.flags = (options.flags & ~(uint32_t)MODEL_FLAGS) | (model->flags & MODEL_FLAGS);
    if (!fleet_reserve_events(restored))
        return FAIL_NOMEM(error);
    search *fresh = search_new(self->fleet, self->search->ch, &options, &self->profile);
    if (!fresh)
        return FAIL_NOMEM(error);

    const karri_fleet old = *self->fleet;
    *self->fleet = *restored;
    *restored = old;
    self->fleet->taken = true;
    self->fleet->revision = old.revision;
    install_search(self, fresh);
    return KARRI_OK;
}

/* The calls that store a dispatcher's state, and put it back. */
#include <karri/files.h>

#include "lib/api/dispatcher.h"
#include "lib/policy/journey/planner.h"
#include "lib/store/snapshot.h"

static stored_journeys journeys_of(const engine *owner)
{
    const journey_planner *planner = owner->journeys;
    return planner ? (stored_journeys){.fleet = owner->fleet,
                                       .timetable = planner->timetable,
                                       .rules = planner->rules}
                   : (stored_journeys){.fleet = owner->fleet};
}

static karri_status write_to_buffer(const document *snapshot, void *buffer, size_t capacity,
                                    size_t *length, karri_error *error)
{
    /* It is smaller than the state that it holds, so its length fits. */
    TRY(list_report((size_t)document_length(snapshot), capacity, length, error));
    if (capacity > 0)
        document_to_buffer(snapshot, buffer);
    return KARRI_OK;
}

/* Writes to the file if there is a path, and otherwise to the buffer. */
static karri_status take_snapshot(const karri_dispatcher *dispatcher, const char *path,
                                  void *buffer, size_t capacity, size_t *length, karri_error *error)
{
    REQUIRE(dispatcher, error);
    const karri_fleet *fleet = dispatcher->engine.fleet;
    uint32_t *slots = fleet_ordered_slots(fleet);
    snapshot_source source = {&dispatcher->options, fleet, slots, journeys_of(&dispatcher->engine)};
    const document snapshot = snapshot_document(&source);
    karri_status status = KARRI_OK;
    if (!slots || !list_stored_journeys(&source.journeys))
        status = FAIL_NOMEM(error);
    else if (path)
        status = document_to_file(&snapshot, path, &fleet->memory, error);
    else
        status = write_to_buffer(&snapshot, buffer, capacity, length, error);
    memory_release(&fleet->memory, source.journeys.ids);
    memory_release(&fleet->memory, slots);
    return status;
}

karri_status karri_snapshot(const karri_dispatcher *dispatcher, void *buffer, size_t capacity,
                            size_t *length, karri_error *error)
{
    REQUIRE(length, error);
    if (capacity > 0)
        REQUIRE(buffer, error);
    return take_snapshot(dispatcher, NULL, buffer, capacity, length, error);
}

karri_status karri_snapshot_file(const karri_dispatcher *dispatcher, const char *path,
                                 karri_error *error)
{
    REQUIRE(path, error);
    return take_snapshot(dispatcher, path, NULL, 0, NULL, error);
}

/* The host's handle gets the restored state, and `restored` the old one. */
static karri_status adopt(karri_dispatcher *self, karri_fleet *restored,
                          const karri_options *options, const stored_journeys *journeys,
                          karri_error *error)
{
    karri_fleet *fleet = self->engine.fleet;
    engine fresh;
    if (!fleet_reserve_events(restored, 0))
        return FAIL_NOMEM(error);
    TRY(dispatcher_make_engine(self, self->engine.index->ch, options, &fresh, error));
    const karri_status status = planner_set_rules(&fresh, journeys->rules, error);
    if (status != KARRI_OK) {
        engine_free(&fresh);
        return status;
    }
    const karri_fleet old = *fleet;
    *fleet = *restored;
    *restored = old;
    fleet->taken = true;
    fleet->dispatcher = self;
    fleet->revision = old.revision;
    dispatcher_install(self, fresh, options);
    return dispatcher_leave(self, KARRI_OK);
}

/* The snapshot is read into a fresh fleet, which takes the old one's place only once all of it has
 * proved sound. */
static karri_status restore(karri_dispatcher *self, reader in)
{
    const karri_fleet *old = self->engine.fleet;
    karri_fleet fresh = {.memory = old->memory, .network = old->network};
    karri_options options = self->options;
    stored_journeys journeys = journeys_of(&self->engine);
    karri_status status =
        snapshot_read(&in, &fresh, self->engine.search->queries[KARRI_DRIVE], &options, &journeys);
    options.flags |= self->options.flags & ~(uint32_t)MODEL_FLAGS;
    if (status == KARRI_OK)
        status = adopt(self, &fresh, &options, &journeys, in.error);
    fleet_clear(&fresh);
    return status;
}

karri_status karri_restore(karri_dispatcher *dispatcher, const void *buffer, size_t length,
                           karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(buffer, error);
    return restore(dispatcher, reader_on_buffer(buffer, length, "the buffer",
                                                &dispatcher->engine.fleet->memory, error));
}

karri_status karri_restore_file(karri_dispatcher *dispatcher, const char *path, karri_error *error)
{
    REQUIRE(dispatcher, error);
    REQUIRE(path, error);
    return restore(dispatcher, reader_on_file(path, &dispatcher->engine.fleet->memory, error));
}

/* Taking a snapshot of a dispatcher. lib/store/restore.c is the mirror of this file. */
#include <karri/files.h>

#include "lib/api/boundary.h"
#include "lib/api/dispatcher.h"
#include "lib/api/options.h"
#include "lib/store/stored_route.h"

typedef struct snapshot_source {
    const karri_options *options;
    const karri_fleet *fleet;
    uint32_t *slots; /* in the order of adding */
} snapshot_source;

static void put_options(writer *out, const void *subject)
{
    const karri_options *options = subject;
    put_number(out, options->flags & MODEL_FLAGS, 4);
    put_time(out, options->radius);
    put_time(out, options->max_wait);
    put_time(out, options->stop_time);
    put_time(out, options->beta);
    put_number(out, options->alpha, 4);
    put_number(out, options->trip_weight, 4);
    put_number(out, options->walk_weight, 4);
    put_number(out, options->wait_penalty, 4);
    put_number(out, options->trip_penalty, 4);
}

static void put_vehicles(writer *out, const void *subject)
{
    const snapshot_source *source = subject;
    const karri_fleet *fleet = source->fleet;
    put_time(out, fleet->now);
    put_number(out, fleet->vehicle_slots.count, 4);
    for (size_t k = 0; k < fleet->vehicle_slots.count; k++)
        put_route(out, fleet->network, &fleet->vehicles.items[source->slots[k]]);
}

static void put_events(writer *out, const void *subject)
{
    const karri_fleet *fleet = subject;
    put_number(out, fleet->events.count - fleet->events_read, 8);
    for (size_t k = fleet->events_read; k < fleet->events.count; k++) {
        const karri_event *event = &fleet->events.items[k];
        put_number(out, event->kind, 4);
        put_time(out, event->time);
        put_number(out, event->vehicle, 8);
        put_number(out, event->request, 8);
        put_number(out, event->node, 4);
        put_number(out, event->load, 4);
    }
}

static void put_sections(writer *out, const void *subject)
{
    const snapshot_source *source = subject;
    put_section(out, "OPTS", put_options, source->options);
    put_section(out, "VEHS", put_vehicles, source);
    put_section(out, "EVTS", put_events, source->fleet);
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
    const karri_fleet *fleet = dispatcher->fleet;
    snapshot_source source = {&dispatcher->search->options, fleet, NULL};
    source.slots = memory_allocate(&fleet->memory, fleet->vehicle_slots.count, sizeof(uint32_t));
    const document snapshot = {STORED_SNAPSHOT, fleet->network->fingerprint, put_sections, &source};
    karri_status status = KARRI_OK;
    if (!source.slots || !fleet_order_slots(fleet, source.slots))
        status = FAIL_NOMEM(error);
    else if (path)
        status = document_to_file(&snapshot, path, &fleet->memory, error);
    else
        status = write_to_buffer(&snapshot, buffer, capacity, length, error);
    memory_release(&fleet->memory, source.slots);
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

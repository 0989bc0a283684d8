/* Makes each call that needs no decision on the library and on the oracle. */
#include "test/support/twin.h"

#include "test/support/searches.h"

#include <inttypes.h>
#include <karri/files.h>
#include <stdlib.h>

void twin_init(twin *self)
{
    *self = (twin){0};
    failing_allocator_init(&self->memory);
}

static void create(twin *self, const karri_options *options)
{
    const town *place = self->oracle.town;
    ATTEMPT(self, listed, 0,
            karri_fleet_new(&self->fleet, place->network, &self->memory.allocator, &self->error));
    must_succeed(listed, &self->error);
    ATTEMPT(self, created, 0,
            karri_dispatcher_new(&self->dispatcher, place->ch, self->fleet, options, &self->error));
    must_succeed(created, &self->error);
}

void twin_start(twin *self, const town *place, const karri_options *options)
{
    oracle_init(&self->oracle, place, options);
    twin_note(self, "start");
    create(self, options);
}

const char *twin_end(twin *self)
{
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    oracle_release(&self->oracle);
    twin_expect(self, "the number of leaked blocks", (int64_t)self->memory.live_blocks, 0);
    return self->fault;
}

karri_status twin_add_vehicle(twin *self, const karri_vehicle *vehicle)
{
    twin_note(self, "add %" PRIu64 " at %u, %u seats, %" PRId64 " to %" PRId64, vehicle->id,
              vehicle->node, vehicle->capacity, vehicle->start, vehicle->end);
    ATTEMPT(self, status, 0, karri_fleet_add_vehicle(self->fleet, vehicle, &self->error));
    return twin_agree(self, status, oracle_add_vehicle(&self->oracle, vehicle));
}

karri_status twin_cancel(twin *self, karri_id request)
{
    twin_note(self, "cancel %" PRIu64, request);
    ATTEMPT(self, status, 0, karri_cancel_request(self->dispatcher, request, &self->error));
    self->open_rides -= status == KARRI_OK;
    return twin_agree(self, status, oracle_cancel(&self->oracle, request, false));
}

karri_status twin_report_no_show(twin *self, karri_id request)
{
    twin_note(self, "no-show of %" PRIu64, request);
    ATTEMPT(self, status, 0, karri_report_no_show(self->dispatcher, request, &self->error));
    self->open_rides -= status == KARRI_OK;
    return twin_agree(self, status, oracle_cancel(&self->oracle, request, true));
}

karri_status twin_pin(twin *self, karri_id request, bool pinned)
{
    twin_note(self, "pin %" PRIu64 ": %d", request, pinned);
    ATTEMPT(self, status, 0, karri_pin_ride(self->dispatcher, request, pinned, &self->error));
    return twin_agree(self, status, oracle_pin(&self->oracle, request, pinned));
}

karri_status twin_add_break(twin *self, const karri_break *added)
{
    twin_note(
        self, "give %" PRIu64 " break %" PRIu64 " at %u, %" PRId64 " to %" PRId64 ", for %" PRId64,
        added->vehicle, added->id, added->node, added->earliest, added->latest, added->duration);
    ATTEMPT(self, status, 0, karri_add_break(self->dispatcher, added, &self->error));
    return twin_agree(self, status, oracle_add_break(&self->oracle, added));
}

karri_status twin_remove_break(twin *self, karri_id vehicle, karri_id id)
{
    twin_note(self, "take from %" PRIu64 " break %" PRIu64, vehicle, id);
    ATTEMPT(self, status, 0, karri_remove_break(self->dispatcher, vehicle, id, &self->error));
    return twin_agree(self, status, oracle_remove_break(&self->oracle, vehicle, id));
}

karri_status twin_set_shift_end(twin *self, karri_id vehicle, karri_time end)
{
    twin_note(self, "end the shift of %" PRIu64 " at %" PRId64, vehicle, end);
    ATTEMPT(self, status, 0, karri_set_shift_end(self->dispatcher, vehicle, end, &self->error));
    return twin_agree(self, status, oracle_set_shift_end(&self->oracle, vehicle, end));
}

karri_status twin_advance(twin *self, karri_time time)
{
    twin_note(self, "advance to %" PRId64, time);
    ATTEMPT(self, status, time, karri_advance(self->dispatcher, time, &self->error));
    return twin_agree(self, status, oracle_advance(&self->oracle, time));
}

karri_status twin_retire(twin *self, karri_id vehicle)
{
    twin_note(self, "retire %" PRIu64, vehicle);
    ATTEMPT(self, status, 0, karri_retire_vehicle(self->dispatcher, vehicle, &self->error));
    return twin_agree(self, status, oracle_retire(&self->oracle, vehicle));
}

karri_status twin_pause(twin *self, karri_id vehicle, bool paused)
{
    twin_note(self, "pause %" PRIu64 ": %d", vehicle, paused);
    ATTEMPT(self, status, 0, karri_pause_vehicle(self->dispatcher, vehicle, paused, &self->error));
    return twin_agree(self, status, oracle_pause(&self->oracle, vehicle, paused));
}

karri_status twin_change_vehicle(twin *self, const karri_vehicle *changed)
{
    twin_note(self, "give %" PRIu64 " %u seats", changed->id, changed->capacity);
    ATTEMPT(self, status, 0, karri_change_vehicle(self->dispatcher, changed, &self->error));
    return twin_agree(self, status, oracle_change_vehicle(&self->oracle, changed));
}

karri_status twin_send(twin *self, karri_id vehicle, karri_node target)
{
    twin_note(self, "send %" PRIu64 " to %u", vehicle, target);
    ATTEMPT(self, status, 0, karri_send_vehicle(self->dispatcher, vehicle, target, &self->error));
    return twin_agree(self, status, oracle_send(&self->oracle, vehicle, target));
}

karri_status twin_report_position(twin *self, karri_id vehicle, karri_node node, karri_time time)
{
    twin_note(self, "report %" PRIu64 " at %u at %" PRId64, vehicle, node, time);
    ATTEMPT(self, status, 0,
            karri_report_position(self->dispatcher, vehicle, node, time, &self->error));
    karri_status expected = oracle_report_position(&self->oracle, vehicle, node, time);
    twin_excuse_delays(self);
    return twin_agree(self, status, expected);
}

karri_status twin_report_arrival(twin *self, karri_id vehicle)
{
    twin_note(self, "report the arrival of %" PRIu64, vehicle);
    ATTEMPT(self, status, 0, karri_report_arrival(self->dispatcher, vehicle, &self->error));
    return twin_agree(self, status, oracle_report_arrival(&self->oracle, vehicle));
}

karri_status twin_report_departure(twin *self, karri_id vehicle)
{
    twin_note(self, "report the departure of %" PRIu64, vehicle);
    ATTEMPT(self, status, 0, karri_report_departure(self->dispatcher, vehicle, &self->error));
    return twin_agree(self, status, oracle_report_departure(&self->oracle, vehicle));
}

karri_status twin_switch(twin *self, const town *place)
{
    twin_note(self, "switch the hierarchy");
    ATTEMPT(self, status, 0, karri_switch_ch(self->dispatcher, place->ch, &self->error));
    karri_status expected = oracle_switch(&self->oracle, place);
    twin_excuse_delays(self);
    return twin_agree(self, status, expected);
}

karri_status twin_set_traffic(twin *self, const speed_table *table)
{
    twin_note(self, "set %zu speeds over %" PRId64, table->count, table->period);
    ATTEMPT(self, status, 0,
            karri_set_traffic(self->dispatcher, table->speeds, table->count, table->period,
                              &self->error));
    karri_status expected = oracle_set_traffic(&self->oracle, table);
    twin_excuse_delays(self);
    return twin_agree(self, status, expected);
}

size_t twin_poll(twin *self, karri_event *events, size_t capacity)
{
    twin_note(self, "poll %zu", capacity);
    events[0] = (karri_event){.size = sizeof *events};
    size_t count = 0;
    ATTEMPT(self, status, 0,
            karri_poll_events(self->dispatcher, events, capacity, &count, &self->error));
    bool kept = self->oracle.options.flags & KARRI_EVENTS;
    if (twin_agree(self, status, kept ? KARRI_OK : KARRI_ERR_STATE) != KARRI_OK)
        return 0;
    for (size_t index = 0; index < count; index++)
        twin_match_event(self, &events[index]);
    if (count < capacity && self->oracle.event_count > 0)
        twin_expect(self, "the kind of the next event", 0, self->oracle.events[0].kind);
    return count;
}

static void *take_snapshot(twin *self, size_t *length)
{
    ATTEMPT(self, measured, 0, karri_snapshot(self->dispatcher, NULL, 0, length, &self->error));
    must_succeed(measured, &self->error);
    void *bytes = must_resize(NULL, *length, 1);
    ATTEMPT(self, taken, 0, karri_snapshot(self->dispatcher, bytes, *length, length, &self->error));
    twin_agree(self, taken, KARRI_OK);
    return bytes;
}

/* Frees the bytes. Until it succeeds, the dispatcher's state is not the oracle's. */
static void restore(twin *self, void *bytes, size_t length)
{
    karri_time before = karri_now(self->dispatcher);
    karri_status status = KARRI_OK;
    do {
        twin_expect(self, "the clock after a failed restore", karri_now(self->dispatcher), before);
        status = karri_restore(self->dispatcher, bytes, length, &self->error);
    } while (twin_ran_out(self, status));
    free(bytes);
    self->oracle.changes++;
    twin_agree(self, status, KARRI_OK);
}

void twin_restore_elsewhere(twin *self, uint32_t search)
{
    twin_note(self, "restore to search %u", search);
    size_t length = 0;
    void *bytes = take_snapshot(self, &length);
    karri_dispatcher_free(self->dispatcher);
    karri_fleet_free(self->fleet);
    self->dispatcher = NULL;
    karri_options options = with_search(default_options(), search);
    options.threads = self->oracle.options.threads;
    create(self, &options);
    restore(self, bytes, length);
}

void twin_roll_back(twin *self, karri_time ahead)
{
    twin_note(self, "roll back by %" PRId64, ahead);
    size_t length = 0;
    void *bytes = take_snapshot(self, &length);
    if (ahead == 0) {
        /* Here a restore that fails can be seen to leave everything as it was. */
        ATTEMPT(self, status, 0, karri_restore(self->dispatcher, bytes, length, &self->error));
        twin_agree(self, status, KARRI_OK);
    }
    while (twin_ran_out(self, karri_advance(self->dispatcher, self->oracle.now + ahead, NULL)))
        continue;
    restore(self, bytes, length);
}

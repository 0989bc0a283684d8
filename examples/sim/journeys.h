/* The journeys of a run, each with its parts as they were last planned. */
#ifndef SIM_JOURNEYS_H
#define SIM_JOURNEYS_H

#include "history.h"

typedef struct part_list {
    const karri_part *parts; /* walks included */
    size_t count;
} part_list;

typedef struct journey_log {
    karri_part *parts;
    size_t count, capacity;
    size_t lost_connections;
    struct part_range *ranges; /* one for each request */
} journey_log;

journey_log journey_log_new(const inputs *given);
void journey_log_free(journey_log *self);

/* Call it straight after each decision. */
void journey_log_note(journey_log *self, const karri_dispatcher *dispatcher,
                      const karri_decision *decision);

/* Call it with each event, before the clock moves on. New times for the streets can make a party
 * miss a connection. */
void journey_log_note_event(journey_log *self, const karri_dispatcher *dispatcher,
                            const karri_event *event);

/* Whether a party missed a connection, and found no other way. */
bool is_stranded(const journey_log *self, size_t request);

/* None for a request whose outcome is no journey. */
part_list journey_parts(const journey_log *self, size_t request);

karri_station station_at(const inputs *given, uint32_t station);
karri_call call_at(const inputs *given, size_t call);

#endif

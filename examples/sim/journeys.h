/* The journeys of a run, each with its parts as they were decided. */
#ifndef SIM_JOURNEYS_H
#define SIM_JOURNEYS_H

#include "history.h"

typedef struct part_list {
    const karri_part *parts; /* walks included */
    size_t count;
} part_list;

typedef struct journey_log {
    karri_part *parts; /* in the order of the requests */
    size_t count, capacity;
    struct part_range *ranges; /* one for each request */
} journey_log;

journey_log journey_log_new(const inputs *given);
void journey_log_free(journey_log *self);

/* Call it straight after each decision. */
void journey_log_note(journey_log *self, const karri_dispatcher *dispatcher,
                      const karri_decision *decision);

/* None for a request whose outcome is no journey. */
part_list journey_parts(const journey_log *self, size_t request);

karri_station station_at(const inputs *given, uint32_t station);
karri_call call_at(const inputs *given, size_t call);

#endif

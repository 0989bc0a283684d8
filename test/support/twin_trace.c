/* Names each call, for the message of a fault and for KARRI_TEST_TRACE. */
#include "test/support/twin.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static void trace_vehicle(const oracle_vehicle *vehicle)
{
    (void)fprintf(stderr, "    %" PRIu64 "%s%s", vehicle->given.id,
                  vehicle->dwelling ? " dwelling" : "", vehicle->under_way ? " under way" : "");
    for (uint32_t at = 0; at <= vehicle->last; at++) {
        const karri_stop *stop = &vehicle->stops[at].plan;
        (void)fprintf(stderr, ", %u %" PRId64 "-%" PRId64 "%s", stop->node, stop->arrival,
                      stop->departure, is_break(&vehicle->stops[at]) ? " break" : "");
        if (vehicle->stops[at].opens)
            (void)fprintf(stderr, " opens %" PRId64, vehicle->stops[at].opens);
    }
    (void)fprintf(stderr, vehicle->target == KARRI_NO_NODE ? "\n" : ", to %u\n", vehicle->target);
    for (uint32_t index = 0; index < vehicle->ride_count; index++) {
        const karri_ride *ride = &vehicle->rides[index].plan;
        (void)fprintf(stderr,
                      "        ride %" PRIu64 ": stop %u by %" PRId64 ", stop %u by %" PRId64 "\n",
                      ride->request, ride->pickup_stop, ride->promised_pickup, ride->dropoff_stop,
                      ride->promised_dropoff);
    }
}

/* Prints the oracle's routes, and the call that is about to be made on them. */
static void trace(const twin *self)
{
    for (size_t index = 0; index < self->oracle.vehicle_count; index++)
        trace_vehicle(&self->oracle.vehicles[index]);
    (void)fprintf(stderr, "at %" PRId64 ": %s\n", self->oracle.now, self->call);
}

bool twin_is_tracing(const twin *self)
{
    return getenv("KARRI_TEST_TRACE") && !self->fault[0];
}

void twin_note(twin *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(self->call, sizeof self->call, format, arguments);
    va_end(arguments);
    self->calls++;
    self->error = (karri_error){.size = sizeof self->error};
    if (twin_is_tracing(self))
        trace(self);
}

void twin_trace_decision(const char *whose, const karri_decision *decision)
{
    (void)fprintf(stderr,
                  "  %s: %" PRIu64 " after %u and %u, %u at %" PRId64 " to %u at %" PRId64
                  ", cost %" PRId64 "\n",
                  whose, decision->vehicle, decision->pickup_after, decision->dropoff_after,
                  decision->pickup, decision->pickup_time, decision->dropoff,
                  decision->dropoff_time, decision->cost);
}

void twin_trace_visits(const karri_visit *visits, size_t count)
{
    static const char *const kinds[] = {"", "picks up", "drops off", "takes break", "has aboard"};
    for (const karri_visit *visit = visits; visit < visits + count; visit++)
        (void)fprintf(stderr, "  %" PRIu64 " %s %" PRIu64 "%s\n", visit->vehicle,
                      kinds[visit->kind], visit->id, visit->request ? ", which is new" : "");
}

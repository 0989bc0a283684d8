/* A host's loop: it moves the clock, reads the events, and offers each rider a trip. An offer holds
 * while its rider thinks, for as long as the fleet can keep it. The town is a ring road. */
#include <inttypes.h>
#include <karri/karri.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#define MINUTE (60 * KARRI_SECOND)

enum { NODES = 24, LAST_MINUTE = 40, EVENT_BATCH = 8 };

typedef struct rider {
    const char *name;
    karri_node origin, destination;
    int asks;     /* the minute of the request */
    int patience; /* the most minutes that they would wait */
    int answers;  /* the minute at which they take the offer */
    int cancels;  /* the minute of their cancelling, or 0 */
} rider;

/* A request's id is its index here. */
static const rider riders[] = {
    {"rider A", 2, 9, 0, 10, 0, 0},   {"rider B", 4, 10, 1, 10, 2, 0},
    {"rider C", 18, 12, 2, 1, 2, 0},  {"rider D", 16, 22, 3, 10, 3, 4},
    {"rider E", 20, 10, 6, 10, 7, 0}, {"rider F", 6, 1, 9, 10, 25, 0},
};

enum { RIDER_COUNT = sizeof riders / sizeof riders[0] };

/* All that a host keeps of an offer. The library reserves nothing for it. */
typedef struct offer {
    karri_request request;
    karri_decision quote;
    bool is_open;
} offer;

static karri_error error = {.size = sizeof error};

static void check(karri_status status)
{
    if (status != KARRI_OK) {
        fprintf(stderr, "%s: %s\n", karri_status_text(status), error.message);
        exit(1);
    }
}

static void start_line(karri_time time, karri_id request)
{
    int seconds = (int)(time / KARRI_SECOND);
    printf("%2d:%02d  %s ", seconds / 60, seconds % 60, riders[request].name);
}

static karri_network *ring_road(void)
{
    karri_network *network;
    karri_place place = {.size = sizeof place};
    check(karri_network_new(&network, NULL, &error));
    for (karri_node node = 0; node < NODES; node++)
        check(karri_network_add_node(network, &place, NULL, &error));
    for (karri_node node = 0; node < NODES; node++) {
        karri_edge edge = {.size = sizeof edge, .from = node, .drive = MINUTE / 2};
        edge.walk = 4 * MINUTE;
        edge.to = (node + 1) % NODES;
        check(karri_network_add_edge(network, &edge, &error));
        edge.to = (node + NODES - 1) % NODES;
        check(karri_network_add_edge(network, &edge, &error));
    }
    check(karri_network_finish(network, &error));
    return network;
}

static karri_fleet *two_vans(const karri_network *network)
{
    karri_fleet *fleet;
    karri_vehicle van = {.size = sizeof van, .capacity = 4, .end = KARRI_NEVER};
    check(karri_fleet_new(&fleet, network, NULL, &error));
    for (van.id = 1; van.id <= 2; van.id++, van.node += NODES / 2)
        check(karri_fleet_add_vehicle(fleet, &van, &error));
    return fleet;
}

static void read_events(karri_dispatcher *dispatcher)
{
    karri_event events[EVENT_BATCH] = {{.size = sizeof events[0]}};
    size_t count;
    do {
        check(karri_poll_events(dispatcher, events, EVENT_BATCH, &count, &error));
        for (const karri_event *event = events; event < events + count; event++) {
            if (event->kind != KARRI_EVENT_BOARDED && event->kind != KARRI_EVENT_ALIGHTED)
                continue;
            start_line(event->time, event->request);
            printf("%s van %" PRIu64 " at node %" PRIu32 "\n",
                   event->kind == KARRI_EVENT_BOARDED ? "boards" : "leaves", event->vehicle,
                   event->node);
        }
    } while (count == EVENT_BATCH);
}

static offer make_offer(karri_dispatcher *dispatcher, karri_id id)
{
    offer made = {.request = {.size = sizeof made.request,
                              .id = id,
                              .time = karri_now(dispatcher),
                              .origin = riders[id].origin,
                              .destination = riders[id].destination},
                  .quote = {.size = sizeof made.quote}};
    check(karri_quote_request(dispatcher, &made.request, &made.quote, &error));

    karri_time wait = made.quote.pickup_time - made.request.time;
    start_line(made.request.time, id);
    if (made.quote.outcome != KARRI_OUTCOME_RIDE) {
        printf("gets no ride\n");
    } else if (wait > riders[id].patience * MINUTE) {
        printf("declines a wait of %" PRId64 " s\n", wait / KARRI_SECOND);
    } else {
        printf("is offered a wait of %" PRId64 " s\n", wait / KARRI_SECOND);
        made.is_open = true;
    }
    return made;
}

/* The clock and the routes may have changed since the offer, and so may its van and its times. */
static void take_offer(karri_dispatcher *dispatcher, const offer *made)
{
    karri_decision ride = {.size = sizeof ride};
    karri_status status =
        karri_commit_offer(dispatcher, &made->request, &made->quote, &ride, &error);
    start_line(karri_now(dispatcher), made->request.id);
    if (status == KARRI_ERR_STALE) {
        printf("answers too late: no van can keep the offer\n");
    } else {
        check(status);
        printf("books van %" PRIu64 "\n", ride.vehicle);
    }
}

static void run_minute(karri_dispatcher *dispatcher, offer *offers, int minute)
{
    check(karri_advance(dispatcher, minute * MINUTE, &error));
    read_events(dispatcher);
    for (karri_id id = 0; id < RIDER_COUNT; id++) {
        if (minute == riders[id].asks)
            offers[id] = make_offer(dispatcher, id);
        if (minute == riders[id].answers && offers[id].is_open)
            take_offer(dispatcher, &offers[id]);
        if (minute > 0 && minute == riders[id].cancels) {
            check(karri_cancel_request(dispatcher, id, &error));
            start_line(minute * MINUTE, id);
            printf("cancels\n");
        }
    }
}

int main(void)
{
    karri_network *network = ring_road();
    karri_fleet *fleet = two_vans(network);
    karri_ch *ch;
    check(karri_ch_build(&ch, network, NULL, &error));

    karri_options options = {.size = sizeof options};
    check(karri_options_init(&options, &error));
    options.flags |= KARRI_EVENTS;
    karri_dispatcher *dispatcher;
    check(karri_dispatcher_new(&dispatcher, ch, fleet, &options, &error));

    offer offers[RIDER_COUNT] = {0};
    for (int minute = 0; minute <= LAST_MINUTE; minute++)
        run_minute(dispatcher, offers, minute);

    karri_dispatcher_free(dispatcher);
    karri_ch_free(ch);
    karri_fleet_free(fleet);
    karri_network_free(network);
    return 0;
}

/* One street of four corners, one van, and two riders who share it. */
#include <karri/karri.h>
#include <stdio.h>
#include <stdlib.h>

static karri_error error = {.size = sizeof error};

static void check(karri_status status)
{
    if (status != KARRI_OK) {
        fprintf(stderr, "%s\n", error.message);
        exit(1);
    }
}

static karri_network *build_street(void)
{
    karri_place corners[4] = {{.size = sizeof *corners}};
    karri_edge block = {.size = sizeof block, .drive = 90 * KARRI_SECOND, .walk = KARRI_NEVER};
    karri_network *street;
    check(karri_network_new(&street, NULL, &error));
    check(karri_network_add_nodes(street, corners, 4, &error));
    for (block.to = 1; block.to < 4; block.from = block.to++)
        check(karri_network_add_edge(street, &block, &error));
    check(karri_network_finish(street, &error));
    return street;
}

static void ask(karri_dispatcher *dispatcher, karri_id id, karri_node from, karri_node to)
{
    karri_request rider = {.size = sizeof rider, .id = id, .origin = from, .destination = to};
    karri_decision ride = {.size = sizeof ride};
    check(karri_insert_request(dispatcher, &rider, &ride, &error));
    printf("rider %d: van %d, from %d s to %d s\n", (int)id, (int)ride.vehicle,
           (int)(ride.pickup_time / KARRI_SECOND), (int)(ride.dropoff_time / KARRI_SECOND));
}

int main(void)
{
    karri_vehicle van = {.size = sizeof van, .id = 7, .node = 0, .capacity = 4, .end = KARRI_NEVER};
    karri_network *street = build_street();
    karri_ch *ch;
    karri_fleet *fleet;
    karri_dispatcher *dispatcher;
    check(karri_ch_build(&ch, street, NULL, &error));
    check(karri_fleet_new(&fleet, street, NULL, &error));
    check(karri_fleet_add_vehicle(fleet, &van, &error));
    check(karri_dispatcher_new(&dispatcher, ch, fleet, NULL, &error));

    ask(dispatcher, 1, 0, 3); /* rider 1: van 7, from 60 s to 330 s */
    ask(dispatcher, 2, 1, 3); /* rider 2: van 7, from 210 s to 390 s */

    karri_dispatcher_free(dispatcher);
    karri_fleet_free(fleet);
    karri_ch_free(ch);
    karri_network_free(street);
    return 0;
}

/* A weekday in the city: two rush hours, errands and a night out, and a fleet to serve them.
 * Some riders book ahead, some bring a wheelchair, and the drivers take breaks. */
#include "city.h"

#include <math.h>
#include <stdlib.h>

enum { REQUESTS = 9000, SEATS = 6, MINUTE = 60, HOUR = 3600, SHORTEST_TRIP = 700 };

/* Places crowd around a middle, and thin out over `reach` meters. */
typedef struct district {
    point middle;
    double reach;
} district;

static const district homes = {{0, 0}, 4200}, centre = {{150, 250}, 900},
                      campus = {{-3000, -2300}, 450}, business_park = {{3000, 2300}, 500};

typedef struct flow {
    double share;
    double peak, spread; /* hours */
    const district *from, *to;
} flow;

static const flow flows[] = {
    {0.14, 7.9, 0.9, &homes, &centre},        {0.14, 17.3, 1.2, &centre, &homes},
    {0.05, 7.5, 0.8, &homes, &business_park}, {0.05, 16.7, 1.0, &business_park, &homes},
    {0.04, 8.8, 0.9, &homes, &campus},        {0.04, 15.8, 1.6, &campus, &homes},
    {0.08, 12.0, 2.2, &homes, &centre},       {0.07, 13.5, 2.0, &centre, &homes},
    {0.05, 19.2, 1.0, &homes, &centre},       {0.05, 21.6, 0.8, &centre, &homes},
    {0.29, 14.0, 3.3, &homes, &homes},
};

typedef struct request {
    int time, origin, destination, riders;
    int earliest; /* when a party that booked ahead sets out; otherwise 0 */
    bool wheelchair;
} request;

static int pick_corner(const city *town, const district *area, dice *random)
{
    for (;;) {
        int index = (int)(uniform(random) * CORNERS);
        const corner *place = &town->corners[index];
        double away = distance(place->at, area->middle) / area->reach;
        if (place->by_car && !place->on_bridge && uniform(random) < exp(-away * away))
            return index;
    }
}

static const flow *pick_flow(dice *random)
{
    const flow *picked = flows, *last = flows + sizeof flows / sizeof *flows - 1;
    double luck = uniform(random);
    while (picked < last && luck >= picked->share)
        luck -= picked++->share;
    return picked;
}

/* The party keeps its time of setting out, and asks half an hour to three hours before it. */
static void book_ahead(request *made, dice *random)
{
    made->earliest = made->time;
    made->time -= HOUR / 2 + (int)(uniform(random) * 2.5 * HOUR);
}

static request make_request(const city *town, dice *random)
{
    const flow *kind = pick_flow(random);
    request made = {.time = (int)((kind->peak + kind->spread * bell(random)) * HOUR)};
    do {
        made.origin = pick_corner(town, kind->from, random);
        made.destination = pick_corner(town, kind->to, random);
    } while (distance(town->corners[made.origin].at, town->corners[made.destination].at) <
             SHORTEST_TRIP);
    double luck = uniform(random);
    made.riders = 1 + (luck < 0.14) + (luck < 0.03);
    made.wheelchair = uniform(random) < 0.02;
    if (uniform(random) < (made.wheelchair ? 0.6 : 0.12))
        book_ahead(&made, random);
    return made;
}

/* By more than the time, since qsort may put equal elements in any order. */
static int in_time_order(const void *one, const void *other)
{
    const request *a = one, *b = other;
    if (a->time != b->time)
        return a->time - b->time;
    return a->origin != b->origin ? a->origin - b->origin : a->destination - b->destination;
}

/* A party with a wheelchair does not walk to a meeting point, and takes longer to board. */
static void write_request(FILE *file, int number, const request *made)
{
    fprintf(file, "r%d,%d,n%d,n%d,%d,", number, made->time, made->origin, made->destination,
            made->riders);
    if (made->earliest > 0)
        fprintf(file, "%d", made->earliest);
    fputs(made->wheelchair ? ",1,0,180\n" : ",,,\n", file);
}

void write_requests(FILE *file, const city *town, dice *random)
{
    static request requests[REQUESTS];
    for (int i = 0; i < REQUESTS; i++)
        requests[i] = make_request(town, random);
    qsort(requests, REQUESTS, sizeof *requests, in_time_order);
    fputs("id,time,origin,destination,riders,earliest,load_wheelchair,radius,stop_time\n", file);
    for (int i = 0; i < REQUESTS; i++)
        write_request(file, i + 1, &requests[i]);
}

void choose_depots(int depots[VEHICLES], const city *town, dice *random)
{
    for (int i = 0; i < VEHICLES; i++)
        depots[i] = pick_corner(town, &homes, random);
}

/* A third of the fleet works from before dawn until after midnight, and the rest by day. One
 * vehicle in four takes a wheelchair. */
void write_vehicles(FILE *file, const int depots[VEHICLES])
{
    fputs("id,node,capacity,start,end,capacity_wheelchair\n", file);
    for (int i = 0; i < VEHICLES; i++) {
        bool long_shift = i % 3 == 0;
        fprintf(file, "v%d,n%d,%d,%d,%d,%d\n", i + 1, depots[i], SEATS, (long_shift ? 4 : 6) * HOUR,
                (long_shift ? 25 : 21) * HOUR, i % 4 == 0);
    }
}

/* Each driver has half an hour at the depot. The windows open in turn between 10:00 and 14:00. */
void write_breaks(FILE *file, const int depots[VEHICLES])
{
    fputs("vehicle,node,earliest,latest,duration\n", file);
    for (int i = 0; i < VEHICLES; i++) {
        int earliest = 10 * HOUR + i % 17 * 15 * MINUTE;
        fprintf(file, "v%d,n%d,%d,%d,%d\n", i + 1, depots[i], earliest, earliest + 45 * MINUTE,
                30 * MINUTE);
    }
}

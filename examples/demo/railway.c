/* The city's railway: two lines that cross in the centre, and run both ways all day. */
#include "city.h"

#include <math.h>

enum { LINES = 2, STATIONS = 7, MINUTE = 60, HOUR = 3600 };
enum {
    FIRST_TRAIN = 5 * HOUR,
    LAST_TRAIN = 24 * HOUR,
    HEADWAY = 6 * MINUTE,
    DWELL = 20,
    CHANGE = 60
};
#define TRAIN_SPEED 20.0 /* meters a second */

typedef struct station {
    const char *name;
    point near;
} station;

#define CENTRAL                                                                                    \
    {                                                                                              \
        "Central",                                                                                 \
        {                                                                                          \
            0, 0                                                                                   \
        }                                                                                          \
    }

static const station lines[LINES][STATIONS] = {{{"Heath", {-4100, -3000}},
                                                {"Campus", {-3000, -2300}},
                                                {"Mill Bridge", {-1500, -1500}},
                                                CENTRAL,
                                                {"Old Town", {1400, 1200}},
                                                {"Business Park", {3000, 2300}},
                                                {"North Gate", {4200, 3100}}},
                                               {{"Westfield", {-4300, 2700}},
                                                {"Park Side", {-2800, 1500}},
                                                {"Market", {-1400, 800}},
                                                CENTRAL,
                                                {"Quay", {1400, -1000}},
                                                {"Gardens", {2800, -1600}},
                                                {"East End", {4400, -2600}}}};

static int corner_of(const city *town, const station *halt)
{
    int nearest = 0;
    double least = INFINITY;
    for (int i = 0; i < CORNERS; i++) {
        const corner *place = &town->corners[i];
        if (place->by_car && !place->on_bridge && distance(place->at, halt->near) < least) {
            least = distance(place->at, halt->near);
            nearest = i;
        }
    }
    return nearest;
}

void write_stations(FILE *file, const city *town)
{
    fputs("id,node,change,hub\n", file);
    for (int line = 0; line < LINES; line++)
        for (int i = 0; i < STATIONS; i++)
            if (line == 0 || i != STATIONS / 2) /* the lines share the middle one */
                fprintf(file, "%s,n%d,%d,1\n", lines[line][i].name,
                        corner_of(town, &lines[line][i]), CHANGE);
}

static void write_train(FILE *file, int line, bool is_back, int start)
{
    const station *before = NULL;
    for (int i = 0, time = start; i < STATIONS; i++) {
        const station *halt = &lines[line][is_back ? STATIONS - 1 - i : i];
        time += before ? DWELL + (int)(distance(before->near, halt->near) / TRAIN_SPEED) : 0;
        fprintf(file, "S%d%c-%02d%02d,%s,%d,%d\n", line + 1, is_back ? 'W' : 'E', start / HOUR,
                start % HOUR / MINUTE, halt->name, time, time + DWELL);
        before = halt;
    }
}

/* The second line's trains run half way between those of the first. */
void write_stop_times(FILE *file)
{
    fputs("trip,station,arrival,departure\n", file);
    for (int line = 0; line < LINES; line++) {
        for (int start = FIRST_TRAIN + line * HEADWAY / 2; start <= LAST_TRAIN; start += HEADWAY) {
            write_train(file, line, false, start);
            write_train(file, line, true, start);
        }
    }
}

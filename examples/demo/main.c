/* make-city FOLDER [SEED]: writes a made-up city and its day, as karri-sim reads them. */
#include "city.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

typedef struct output {
    FILE *file;
    char path[4096];
} output;

static _Noreturn void fail(const output *target)
{
    fprintf(stderr, "make-city: %s: %s\n", target->path, strerror(errno));
    exit(1);
}

static FILE *start(output *target, const char *folder, const char *name)
{
    int length = snprintf(target->path, sizeof target->path, "%s/%s", folder, name);
    errno = ENAMETOOLONG;
    target->file = (size_t)length < sizeof target->path ? fopen(target->path, "wb") : NULL;
    if (!target->file)
        fail(target);
    return target->file;
}

static void finish(const output *target)
{
    bool failed = ferror(target->file);
    if (fclose(target->file) != 0 || failed)
        fail(target);
}

int main(int count, char **arguments)
{
    const char *seed = count > 2 ? arguments[2] : "1";
    if (count < 2 || count > 3 || seed[strspn(seed, "0123456789")] != '\0') {
        fputs("usage: make-city FOLDER [SEED]\n", stderr);
        return 2;
    }
    static city town;
    dice random = {strtoull(seed, NULL, 10)};
    lay_out_city(&town, &random);
    int depots[VEHICLES];
    choose_depots(depots, &town, &random);

    output target;
    write_nodes(start(&target, arguments[1], "nodes.csv"), &town);
    finish(&target);
    write_edges(start(&target, arguments[1], "edges.csv"), &town);
    finish(&target);
    write_traffic(start(&target, arguments[1], "traffic.csv"));
    finish(&target);
    write_stations(start(&target, arguments[1], "stations.csv"), &town);
    finish(&target);
    write_stop_times(start(&target, arguments[1], "stop_times.csv"));
    finish(&target);
    write_vehicles(start(&target, arguments[1], "vehicles.csv"), depots);
    finish(&target);
    write_breaks(start(&target, arguments[1], "breaks.csv"), depots);
    finish(&target);
    write_requests(start(&target, arguments[1], "requests.csv"), &town, &random);
    finish(&target);
    return 0;
}

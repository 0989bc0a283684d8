/* routes.geojson, as in RFC 7946: a line for each leg that a vehicle drove. A large day has
 * millions of points, so each node is put into text once, and threads trace blocks of legs. */
#include "fail.h"
#include "progress.h"
#include "study.h"
#include "system.h"
#include "text.h"

#include <math.h>
#include <string.h>

enum { BLOCK_LEGS = 1024, MOST_BYTES_A_POINT = 96 };

typedef struct point_text {
    char text[27]; /* ,[longitude,latitude] */
    uint8_t length;
    float longitude;
} point_text;

/* The lines of some legs, traced by one thread. Each is its points' texts in a row. */
typedef struct block {
    path_finder finder;
    char *text;
    size_t length, capacity;
    struct {
        size_t start, end;
        double meters;
        bool is_cut;
    } lines[BLOCK_LEGS];
} block;

typedef struct tracing {
    const study *day;
    point_text *points; /* one for each node */
    block *blocks;      /* one for each thread */
    size_t first_leg;   /* of the first block */
} tracing;

static point_text *list_points(const inputs *given)
{
    point_text *points = allocate(karri_network_node_count(given->network), sizeof *points);
    for (karri_node node = 0; node < karri_network_node_count(given->network); node++) {
        karri_place place = place_at(given, node);
        points[node].length = (uint8_t)snprintf(points[node].text, sizeof points->text,
                                                ",[%.6f,%.6f]", place.longitude, place.latitude);
        points[node].longitude = (float)place.longitude;
    }
    return points;
}

/* Ends the line at longitude 180, and starts the next on the other side: RFC 7946, 3.1.9. */
static void add_cut(block *traced, karri_place from, karri_place to)
{
    double edge = copysign(180, from.longitude);
    double before = fabs(edge - from.longitude), after = fabs(to.longitude + edge);
    double latitude = from.latitude + (to.latitude - from.latitude) * ratio(before, before + after);
    traced->length +=
        (size_t)snprintf(traced->text + traced->length, MOST_BYTES_A_POINT,
                         ",[%.6f,%.6f]],[[%.6f,%.6f]", edge, latitude, -edge, latitude);
}

/* Adds the path that was found last. Gives whether it had to be cut. */
static bool add_line(block *traced, const tracing *all)
{
    const karri_waypoint *path = traced->finder.points;
    size_t needed = traced->length + traced->finder.count * MOST_BYTES_A_POINT;
    if (needed > traced->capacity)
        traced->text = reallocate(traced->text, traced->capacity = 2 * needed, 1);
    bool is_cut = false;
    for (size_t i = 0; i < traced->finder.count; i++) {
        const point_text *point = &all->points[path[i].node];
        if (i > 0 && fabsf(point->longitude - all->points[path[i - 1].node].longitude) > 180) {
            add_cut(traced, place_at(all->day->given, path[i - 1].node),
                    place_at(all->day->given, path[i].node));
            is_cut = true;
        }
        memcpy(traced->text + traced->length, point->text, sizeof point->text);
        traced->length += point->length;
    }
    return is_cut;
}

static void trace_block(void *context, size_t index)
{
    const tracing *all = context;
    const history *past = all->day->past;
    block *traced = &all->blocks[index];
    size_t first = all->first_leg + index * BLOCK_LEGS;
    traced->length = 0;
    for (size_t i = 0; i < BLOCK_LEGS && first + i < past->leg_count; i++) {
        const leg *driven = &past->legs[first + i];
        traced->lines[i].meters =
            find_path(&traced->finder, KARRI_DRIVE, driven->from, driven->to).meters;
        traced->lines[i].start = traced->length + 1; /* past the first comma */
        traced->lines[i].is_cut = add_line(traced, all);
        traced->lines[i].end = traced->length;
    }
}

static void put_number(FILE *file, const char *before, int64_t number, int decimals)
{
    put(file, before);
    put_fixed(file, number, decimals);
}

static void put_feature(FILE *file, const tracing *all, size_t index)
{
    const leg *driven = &all->day->past->legs[index];
    const block *traced = &all->blocks[(index - all->first_leg) / BLOCK_LEGS];
    size_t line = index % BLOCK_LEGS, start = traced->lines[line].start;
    bool is_cut = traced->lines[line].is_cut;
    put(file, "{\"type\":\"Feature\",\"properties\":{\"vehicle\":");
    put_json_text(file, all->day->given->vehicles[driven->vehicle].name);
    put_number(file, ",\"departure\":", driven->departure, 1);
    put_number(file, ",\"arrival\":", driven->arrival, 1);
    put_number(file, ",\"riders\":", driven->load, 0);
    put_number(file, ",\"km\":", llround(traced->lines[line].meters), 3);
    put(file, ",\"purpose\":\"");
    put(file, purpose_name(driven));
    put(file, is_cut ? "\"},\"geometry\":{\"type\":\"MultiLineString\",\"coordinates\":[["
                     : "\"},\"geometry\":{\"type\":\"LineString\",\"coordinates\":[");
    fwrite(traced->text + start, 1, traced->lines[line].end - start, file);
    put(file, is_cut ? "]]}}" : "]}}");
}

static void put_features(FILE *file, tracing *all, size_t threads)
{
    const history *past = all->day->past;
    const char *separator = "\n";
    for (size_t i = 0; i < past->leg_count; i++) {
        if (i % (threads * BLOCK_LEGS) == 0) {
            progress_count("Writing the routes", i, past->leg_count);
            all->first_leg = i;
            do_jobs(trace_block, all, threads, threads);
        }
        if (past->legs[i].from == past->legs[i].to)
            continue; /* a line needs two points */
        put(file, separator);
        put_feature(file, all, i);
        separator = ",\n";
    }
}

void write_geojson(FILE *file, const study *day)
{
    size_t threads = day->chosen->options.threads;
    tracing all = {day, list_points(day->given), allocate(threads, sizeof(block)), 0};
    for (size_t i = 0; i < threads; i++)
        all.blocks[i].finder = path_finder_new(day->ch, day->given->network);
    put(file, "{\"type\":\"FeatureCollection\",\"features\":[");
    put_features(file, &all, threads);
    put(file, "\n]}\n");
    for (size_t i = 0; i < threads; i++) {
        path_finder_free(&all.blocks[i].finder);
        free(all.blocks[i].text);
    }
    free(all.blocks);
    free(all.points);
}

/* routes.geojson, as in RFC 7946: a line for each leg that a vehicle drove. A large day has
 * millions of points, so each node is put into text once. The legs go in rounds of some blocks:
 * while one thread writes a round, the others trace the next. */
#include "fail.h"
#include "progress.h"
#include "study.h"
#include "system.h"
#include "text.h"

#include <math.h>
#include <string.h>

enum {
    BLOCK_LEGS = 512,
    ROUND_BLOCKS = 6,
    ROUND_LEGS = ROUND_BLOCKS * BLOCK_LEGS,
    MOST_BYTES_A_POINT = 96
};

typedef struct point_text {
    char text[27]; /* ,[longitude,latitude] */
    uint8_t length;
    float longitude;
} point_text;

/* The lines of some legs, traced by one thread. Each is its points' texts in a row. */
typedef struct block {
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
    FILE *file;
    size_t round, written; /* that is being traced; and the features so far */
    path_finder finders[ROUND_BLOCKS];
    block blocks[2 * ROUND_BLOCKS];
} tracing;

static block *block_of(tracing *all, size_t leg_index)
{
    return &all->blocks[leg_index / BLOCK_LEGS % COUNT_OF(all->blocks)];
}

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

/* Gives whether it had to be cut. */
static bool add_line(block *traced, const tracing *all, const path_finder *found)
{
    const karri_waypoint *path = found->points;
    size_t needed = traced->length + found->count * MOST_BYTES_A_POINT;
    if (needed > traced->capacity)
        traced->text = reallocate(traced->text, traced->capacity = 2 * needed, 1);
    bool is_cut = false;
    for (size_t i = 0; i < found->count; i++) {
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

static void trace_block(tracing *all, size_t first)
{
    const history *past = all->day->past;
    block *traced = block_of(all, first);
    path_finder *finder = &all->finders[first / BLOCK_LEGS % ROUND_BLOCKS];
    traced->length = 0;
    for (size_t i = 0; i < BLOCK_LEGS && first + i < past->leg_count; i++) {
        const leg *driven = &past->legs[first + i];
        traced->lines[i].meters = trace_leg(finder, driven).meters;
        traced->lines[i].start = traced->length + 1; /* past the first comma */
        traced->lines[i].is_cut = add_line(traced, all, finder);
        traced->lines[i].end = traced->length;
    }
}

static void put_number(FILE *file, const char *before, int64_t number, int decimals)
{
    put(file, before);
    put_fixed(file, number, decimals);
}

static void put_feature(FILE *file, tracing *all, size_t index)
{
    const leg *driven = &all->day->past->legs[index];
    const block *traced = block_of(all, index);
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

static void put_round(tracing *all, size_t first)
{
    const history *past = all->day->past;
    for (size_t i = first; i < first + ROUND_LEGS && i < past->leg_count; i++) {
        if (past->legs[i].from == past->legs[i].to)
            continue; /* a line needs two points */
        put(all->file, all->written++ ? ",\n" : "\n");
        put_feature(all->file, all, i);
    }
}

static void work_on_round(void *context, size_t job)
{
    tracing *all = context;
    if (job > 0)
        trace_block(all, all->round * ROUND_LEGS + (job - 1) * BLOCK_LEGS);
    else if (all->round > 0)
        put_round(all, (all->round - 1) * ROUND_LEGS);
}

void write_geojson(FILE *file, const study *day)
{
    tracing *all = allocate(1, sizeof *all);
    all->day = day;
    all->points = list_points(day->given);
    all->file = file;
    for (size_t i = 0; i < ROUND_BLOCKS; i++)
        all->finders[i] = path_finder_new(day->ch, day->given->network);
    put(file, "{\"type\":\"FeatureCollection\",\"features\":[");
    for (size_t rounds = day->past->leg_count / ROUND_LEGS + 2; all->round < rounds; all->round++) {
        progress_count("Writing the routes", all->round, rounds);
        do_jobs(work_on_round, all, 1 + ROUND_BLOCKS, day->chosen->options.threads);
    }
    put(file, "\n]}\n");
    for (size_t i = 0; i < ROUND_BLOCKS; i++)
        path_finder_free(&all->finders[i]);
    for (size_t i = 0; i < COUNT_OF(all->blocks); i++)
        free(all->blocks[i].text);
    free(all->points);
    free(all);
}

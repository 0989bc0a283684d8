/* compare.html. The figures are each run's summary.json as it stands. The curves are worked out
 * anew from each trips.csv, so that all share one time axis. */
#include "compare.h"

#include "../fail.h"
#include "../figures.h"
#include "../files.h"
#include "../out_folder.h"
#include "../text.h"
#include "groups.h"
#include "json.h"
#include "template.h"

#include <stdlib.h>
#include <string.h>

typedef struct comparison {
    compared_run *runs;
    karri_time *days_moved; /* of each run, to meet the base case */
    size_t count;
    timeline line;
} comparison;

static interval interval_of(const stored_run *loaded)
{
    interval window = usual_time(&loaded->asked);
    demand usual = demand_within(&loaded->asked, window);
    interval covered = demand_interval(&usual);
    for (size_t i = 0; i < loaded->carrying_count; i++)
        covered = widen_within(covered, loaded->carrying[i], window);
    return covered;
}

static void move_run(stored_run *loaded, karri_time by)
{
    for (size_t i = 0; i < loaded->asked.count; i++)
        loaded->asked.trips[i].sets_out += by;
    for (size_t i = 0; i < loaded->carrying_count; i++) {
        loaded->carrying[i].from += by;
        loaded->carrying[i].to += by;
    }
}

/* A run that shares no day with those before it, such as one in Unix time, is moved by whole days
 * to start on their first. */
static void align_runs(comparison *all)
{
    interval covered = NO_INTERVAL;
    for (size_t i = 0; i < all->count; i++) {
        interval own = interval_of(&all->runs[i].stored);
        bool apart = own.from / DAY > covered.to / DAY || own.to / DAY < covered.from / DAY;
        if (apart && own.from != KARRI_NEVER && covered.from != KARRI_NEVER) {
            all->days_moved[i] = covered.from / DAY - own.from / DAY;
            move_run(&all->runs[i].stored, all->days_moved[i] * DAY);
        }
        covered = hull_of(covered, interval_of(&all->runs[i].stored));
    }
    all->line = fit_timeline(covered);
}

/* The waits that 1%, 2% and so on to 100% of the rides do not exceed. */
static void put_wait_percentiles(FILE *file, const demand *asked)
{
    size_t rides;
    double *waits = gather_waits(asked, &rides);
    put(file, "\"waits\":[");
    for (size_t percent = 1; rides > 0 && percent <= 100; percent++)
        fprintf(file, "%s%.1f", percent > 1 ? "," : "", percentile(waits, rides, percent));
    put(file, "],\n");
    free(waits);
}

static void put_copy(FILE *file, const char *name, const char *value)
{
    fprintf(file, "\"%s\":", name);
    put_json_value(file, value);
    put(file, ",\n");
}

/* A base case of several seeds may have a demand for each. */
static bool has_demand_of_base_case(const comparison *all, const stored_run *loaded)
{
    for (const compared_run *base = all->runs; base < all->runs + all->count; base++)
        if (base->group == 1 && (base->stored.by_nodes == loaded->by_nodes ||
                                 base->stored.by_coordinates == loaded->by_coordinates))
            return true;
    return false;
}

static void put_run(FILE *file, const comparison *all, size_t index)
{
    const stored_run *loaded = &all->runs[index].stored;
    put(file, "{\"name\":");
    put_json_text(file, all->runs[index].name);
    fprintf(file, ",\"group\":%zu,\"groupName\":", all->runs[index].group);
    put_json_text(file, all->runs[index].group_name);
    fprintf(file, ",\"daysMoved\":%lld,\"sameDemand\":%d,", (long long)all->days_moved[index],
            has_demand_of_base_case(all, loaded));
    put_copy(file, "summary", loaded->summary);
    put_copy(file, "scenario", loaded->scenario);
    put_copy(file, "model", loaded->model);
    put_periods(file, &loaded->asked, all->line);
    put_wait_percentiles(file, &loaded->asked);
    peak carrying = find_peak(loaded->carrying, loaded->carrying_count, all->line);
    put(file, "\"carrying\":");
    put_slices(file, carrying.slices);
    put(file, "}");
}

static void put_page(FILE *file, const comparison *all)
{
    const char *ending = start_page(file, embedded_compare_html);
    put(file, "{");
    put_timeline(file, all->line);
    put(file, "\"runs\":[");
    for (size_t i = 0; i < all->count; i++) {
        put(file, i ? ",\n" : "");
        put_run(file, all, i);
    }
    put(file, "]}");
    finish_page(file, ending, (const unsigned char *const[]){embedded_compare_js, NULL});
}

static void write_output(FILE *file, const char *name, const void *context)
{
    const comparison *all = context;
    if (strcmp(name, "runs.csv") == 0)
        put_runs_table(file, all->runs, all->count);
    else
        put_page(file, all);
}

void compare_runs(const char *const *folders, size_t count, const char *out)
{
    comparison all = {.runs = read_runs(folders, count),
                      .days_moved = allocate(count, sizeof(karri_time)),
                      .count = count};
    align_runs(&all);

    output_set set = {out, {"compare.html", "runs.csv"}, 2, .write = write_output, .context = &all};
    refuse_foreign_files(&set);
    make_folder(out);
    write_output_set(&set);
    char *path = path_in(out, set.names[0]);
    printf("Report    %s\n", path);

    free(path);
    free(all.days_moved);
    free_runs(all.runs, count);
}

/* compare.html. The figures are each run's summary.json as it stands. The curves are worked out
 * anew from each trips.csv, so that all share one time axis. */
#include "compare.h"

#include "../fail.h"
#include "../figures.h"
#include "../files.h"
#include "../out_folder.h"
#include "../system.h"
#include "../text.h"
#include "json.h"
#include "stored_run.h"
#include "template.h"

#include <stdlib.h>
#include <string.h>

typedef struct comparison {
    const char *const *folders;
    stored_run *runs;
    karri_time *days_moved; /* of each run, to meet the base case */
    size_t count;
    timeline line;
} comparison;

static bool is_ambiguous(const comparison *all, size_t index, size_t parts)
{
    char *name = tail_of(all->folders[index], parts);
    bool ambiguous = false;
    for (size_t i = 0; i < all->count && !ambiguous; i++) {
        char *other = tail_of(all->folders[i], parts);
        ambiguous = strcmp(name, other) == 0 && !same_file(all->folders[i], all->folders[index]);
        free(other);
    }
    free(name);
    return ambiguous;
}

/* As little of the path as tells the run from the others: the folders above it are private. */
static void put_name(FILE *file, const comparison *all, size_t index)
{
    size_t parts = 1;
    while (parts < strlen(all->folders[index]) && is_ambiguous(all, index, parts))
        parts++;
    char *name = tail_of(all->folders[index], parts);
    put(file, "\"name\":");
    put_json_text(file, name);
    put(file, ",");
    free(name);
}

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
        interval own = interval_of(&all->runs[i]);
        bool apart = own.from / DAY > covered.to / DAY || own.to / DAY < covered.from / DAY;
        if (apart && own.from != KARRI_NEVER && covered.from != KARRI_NEVER) {
            all->days_moved[i] = covered.from / DAY - own.from / DAY;
            move_run(&all->runs[i], all->days_moved[i] * DAY);
        }
        covered = hull_of(covered, interval_of(&all->runs[i]));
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

static void put_run(FILE *file, const comparison *all, size_t index)
{
    const stored_run *loaded = &all->runs[index];
    put(file, "{");
    put_name(file, all, index);
    fprintf(file, "\"daysMoved\":%lld,\"sameDemand\":%d,", (long long)all->days_moved[index],
            loaded->demand_checksum == all->runs[0].demand_checksum);
    put_copy(file, "summary", loaded->summary);
    put_copy(file, "scenario", json_member(loaded->page, "scenario"));
    put_copy(file, "model", json_member(loaded->page, "model"));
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

static void write_output(FILE *file, const char *name, const void *all)
{
    (void)name;
    put_page(file, all);
}

void compare_runs(const char *const *folders, size_t count, const char *out)
{
    comparison all = {.folders = folders,
                      .runs = allocate(count, sizeof(stored_run)),
                      .days_moved = allocate(count, sizeof(karri_time)),
                      .count = count};
    for (size_t i = 0; i < count; i++)
        all.runs[i] = stored_run_read(folders[i]);
    align_runs(&all);

    output_set set = {out, {"compare.html"}, 1, .write = write_output, .context = &all};
    refuse_foreign_files(&set);
    make_folder(out);
    write_output_set(&set);
    char *path = path_in(out, set.names[0]);
    printf("Report    %s\n", path);

    free(path);
    for (size_t i = 0; i < count; i++)
        stored_run_free(&all.runs[i]);
    free(all.days_moved);
    free(all.runs);
}

/* karri-sim: dispatches a day of requests from files, and reports on it; see docs/simulator.md.
 * It uses the library's public headers alone. */
#include "fail.h"
#include "files.h"
#include "outputs.h"
#include "prepare.h"
#include "progress.h"
#include "report/compare.h"
#include "system.h"
#include "warnings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { EXIT_NO_FLEET = 3 };

static void print_results(const study *day)
{
    if (day->chosen->options.flags & KARRI_PROFILE)
        print_profile(stdout, day);
    print_summary(stdout, day);
    char *report = path_in(day->chosen->out, REPORT_NAME);
    printf("Report    %s\n", report);
    free(report);
    if (fflush(stdout) != 0)
        fail("cannot print the summary: %s", strerror(errno));
}

static void report_on(const settings *chosen, const inputs *given, const karri_ch *ch, run *record,
                      const fleet_curve *curve)
{
    path_finder finder = path_finder_new(ch, given->network);
    progress_show("Measuring the routes");
    history_measure(&record->past, given, ch, chosen->options.threads);
    figures total = figures_compute(given, record);
    study day = {chosen, given, record, &record->past, &total, ch, &finder, curve};
    progress_show("Writing");
    outputs_write(&day);
    progress_clear();
    print_results(&day);
    warn_about(&day);
    path_finder_free(&finder);
}

/* Runs and reports the day, after sizing its fleet if that is asked for. Gives the exit status. */
static int simulate(const settings *chosen, inputs *given)
{
    int64_t preparing_since = nanoseconds_now();
    karri_ch *ch = prepare_hierarchy(chosen, given->network);
    outputs_check_paths(chosen); /* the new folder and cache may have changed where paths lead */
    double prepare_seconds = seconds_since(preparing_since);

    fleet_curve curve = {0};
    run record = chosen->sizes_fleet ? size_fleet(&curve, chosen, given, ch)
                                     : run_day(chosen, given, ch, "Dispatching");
    record.prepare_seconds += prepare_seconds;
    report_on(chosen, given, ch, &record, chosen->sizes_fleet ? &curve : NULL);

    run_free(&record);
    free(curve.trials);
    karri_ch_free(ch);
    return chosen->sizes_fleet && !curve.found ? EXIT_NO_FLEET : 0;
}

int main(int count, char **arguments)
{
    settings chosen = settings_parse(count, arguments);
    if (chosen.compares) {
        compare_runs(chosen.compared, chosen.compared_count, chosen.out);
        return 0;
    }
    outputs_check(&chosen);
    progress_show("Reading");
    inputs given = inputs_read(&chosen);
    if (!chosen.credit)
        chosen.credit = given.credit;
    make_folder(chosen.out);
    int status = simulate(&chosen, &given);
    inputs_free(&given);
    return status;
}

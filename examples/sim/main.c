/* karri-sim: dispatches a day of requests from files, and reports on it; see docs/simulator.md.
 * It uses the library's public headers alone. */
#include "fail.h"
#include "outputs.h"
#include "prepare.h"
#include "progress.h"
#include "system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void print_results(const study *day)
{
    if (day->chosen->options.flags & KARRI_PROFILE)
        print_profile(stdout, day);
    print_summary(stdout, day);
    char *report = output_path(day->chosen, REPORT_NAME);
    printf("Report    %s\n", report);
    free(report);
    if (fflush(stdout) != 0)
        fail("cannot print the summary: %s", strerror(errno));
}

static void report_on(const settings *chosen, const inputs *given, const karri_ch *ch, run *record)
{
    path_finder finder = path_finder_new(ch);
    history_measure(&record->past, given, record->decisions, &finder);
    figures total = figures_compute(given, record);
    study day = {chosen, given, record, &record->past, &total, &finder};
    progress_show("Writing");
    outputs_write(&day);
    progress_clear();
    print_results(&day);
    path_finder_free(&finder);
}

int main(int count, char **arguments)
{
    settings chosen = settings_parse(count, arguments);
    outputs_check(&chosen);
    progress_show("Reading");
    inputs given = inputs_read(&chosen);
    outputs_make_folder(&chosen);

    int64_t preparing_since = nanoseconds_now();
    karri_ch *ch = prepare_hierarchy(&chosen, given.network);
    outputs_check(&chosen); /* the new folder and the new cache may have changed where paths lead */
    double prepare_seconds = seconds_since(preparing_since);
    run record = run_day(&chosen, &given, ch);
    record.prepare_seconds += prepare_seconds;
    report_on(&chosen, &given, ch, &record);

    run_free(&record);
    karri_ch_free(ch);
    inputs_free(&given);
    return 0;
}

/* report.html: gathers the day's data, which the page's scripts put into words and draw. */
#include "report.h"

#include "../text.h"
#include "template.h"

#include <stdlib.h>

static void put_charts(FILE *file, const study *day)
{
    demand asked = demand_of(day);
    interval window = usual_time(&asked);
    demand usual = demand_within(&asked, window);
    interval covered = hull_of(demand_interval(&usual), working_interval(day->past, window));
    timeline line = fit_timeline(covered);
    put_timeline(file, line);
    put_occupancy(file, day, line);
    put_speeds(file, day, line);
    put_periods(file, &asked, line);
    put_peak_hours(file, &usual);
    put_waits(file, day, &asked);
    free(asked.trips);
}

static void put_maps(FILE *file, const study *day)
{
    projection map = fit_projection(day->given);
    fprintf(file, "\"map\":{\"units\":%d,\"metersPerUnit\":%.6f,\"view\":[%.0f,%.0f]},\n",
            MAP_UNITS, map.meters_per_unit, 2 * map.half_view.x, 2 * map.half_view.y);
    put_streets(file, day->given, &map, WHOLE_MAP);
    put_districts(file, day, &map);
    put_service(file, day, &map);
    put_transit(file, day, &map);
    put_player(file, day, &map);
    put_tour(file, day, &map);
}

void write_report(FILE *file, const study *day)
{
    static const unsigned char *const scripts[] = {
        embedded_charts_js,  embedded_maps_js,     embedded_journeys_js, embedded_player_js,
        embedded_figures_js, embedded_captions_js, embedded_page_js,     NULL};
    const char *ending = start_page(file, embedded_page_html);
    put(file, "{");
    put_scenario(file, day);
    put_model(file, day);
    put_sizing(file, day);
    put_walks(file, day);
    put_charts(file, day);
    put_maps(file, day);
    put(file, "\"summary\":");
    write_summary_json(file, day);
    put(file, "}");
    finish_page(file, ending, scripts);
}

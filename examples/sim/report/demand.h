/* What became of the requests, by the time at which they set out. Each put_ writes members of a
 * JSON object, with a comma after each. */
#ifndef SIM_REPORT_DEMAND_H
#define SIM_REPORT_DEMAND_H

#include "timeline.h"

#include <stdbool.h>

typedef enum fate { SERVED, BY_TRANSIT_ALONE, WALKED, REJECTED } fate;

/* A request, as the charts need it. */
typedef struct trip {
    karri_time sets_out;
    karri_time wait; /* of one that is served */
    fate outcome;
    bool booked;
} trip;

typedef struct demand {
    trip *trips;
    size_t count;
} demand;

/* The calls below need the trips in this order: that of setting out. */
void sort_demand(demand *asked);

/* The time that the charts may cover. That is all time, unless a few trips lie far from the rest:
 * public trip records have the odd row from another year, which would squeeze all the others. */
interval usual_time(const demand *asked);

/* The trips that set out in an interval, borrowed. */
demand demand_within(const demand *asked, interval window);

/* From the first setting out to the last, or NO_INTERVAL. */
interval demand_interval(const demand *asked);

/* The waits of the rides in seconds, for free(). */
double *gather_waits(const demand *asked, size_t *rides);

/* The outcomes and the waits in each period of a timeline. */
void put_periods(FILE *file, const demand *asked, timeline line);

/* The hours of the clock with the most requests and with the longest mean wait, however long the
 * periods are. */
void put_peak_hours(FILE *file, const demand *asked);

#endif

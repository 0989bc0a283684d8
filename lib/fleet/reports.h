/* What the host says has really happened, and routes re-timed to match. No report is refused for
 * making someone late. */
#ifndef LIB_FLEET_REPORTS_H
#define LIB_FLEET_REPORTS_H

#include "lib/fleet/edits.h"

/* These two are edits, and need an open transaction. */
karri_status report_position(editor edit, uint32_t slot, anchor seen);

/* Re-times every route from the travel times of `old_road` to those of the editor's. */
karri_status report_travel_times(editor edit, ch_query *old_road);

/* Does that for other speeds, in a transaction of its own. On success the fleet keeps *speeds, and
 * leaves its old table there. */
karri_status report_traffic(editor edit, traffic **speeds);

/* These two are steps of the clock, taken when the host says so. */
karri_status report_arrival(karri_fleet *fleet, uint32_t slot, karri_error *error);
karri_status report_departure(karri_fleet *fleet, uint32_t slot, karri_error *error);

#endif

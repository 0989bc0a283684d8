/* Snapshots: the model's options and the whole state of a fleet. docs/formats.md has the layout. */
#ifndef LIB_STORE_SNAPSHOT_H
#define LIB_STORE_SNAPSHOT_H

#include "lib/store/stored_journeys.h"

typedef struct snapshot_source {
    const karri_options *options;
    const karri_fleet *fleet;
    const uint32_t *slots; /* in the order of adding */
    stored_journeys journeys;
} snapshot_source;

/* The source is borrowed for as long as the document is used. */
document snapshot_document(const snapshot_source *source);

/* Reads a snapshot of any version into an empty fleet, and its options into the model's fields of
 * `options`, whose flags become the snapshot's. `journeys` has the dispatcher's timetable
 * and rules, and gets the snapshot's rules if that has any. It closes the reader. On failure the
 * fleet can still be cleared. */
karri_status snapshot_read(reader *in, karri_fleet *fleet, ch_query *road, karri_options *options,
                           stored_journeys *journeys);

#endif

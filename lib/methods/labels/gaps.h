/* From the gaps that a scan lets through to the few whose routes are worth a look. */
#ifndef LIB_METHODS_LABELS_GAPS_H
#define LIB_METHODS_LABELS_GAPS_H

#include "lib/methods/labels/finder.h"

/* Tries the finder's `scanned` gaps, which have passed this test. False if memory runs out. */
bool try_scanned_gaps(labels_finder *self, const gap_test *test);

#endif

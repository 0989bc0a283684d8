/* A renaming says what a file calls our columns: "time=Pickup Time,id=". Nothing after the = means
 * that the column is not to be read. Names compare as headings do, and NULL renames nothing. */
#ifndef LIB_IO_RENAMING_H
#define LIB_IO_RENAMING_H

#include "lib/io/span.h"

#include <karri/karri.h>

static inline span renaming_text(const char *renaming)
{
    return span_of(renaming ? renaming : "");
}

/* Takes the next pair from what is left of a renaming. False at its end. */
bool renaming_take_pair(span *rest, span *ours, span *theirs);

/* Whether a column is renamed, and to what. */
bool renaming_find(const char *renaming, span ours, span *theirs);

/* Whether a heading is given as some column's other name. */
bool renaming_claims(const char *renaming, span heading);

/* Fails with KARRI_ERR_INVALID unless each pair has an =, and renames a different column: one in
 * the list, which ends with NULL, or one that starts with `prefix`. */
karri_status renaming_check(const char *renaming, const char *const *columns, const char *prefix,
                            karri_error *error);

#endif

/* A renaming says what a file calls our columns: "time=Pickup Time,id=". Nothing after the = means
 * that the column is not to be read. Names compare as headings do, and NULL renames nothing. */
#ifndef LIB_IO_RENAMING_H
#define LIB_IO_RENAMING_H

#include "lib/csv/text.h"

#include <karri/karri.h>

static inline text renaming_text(const char *renaming)
{
    return text_of(renaming ? renaming : "");
}

/* Takes the next pair from what is left of a renaming. False at its end. */
bool renaming_take_pair(text *rest, text *ours, text *theirs);

/* Whether a column is renamed, and to what. */
bool renaming_find(const char *renaming, text ours, text *theirs);

/* Whether a heading is given as some column's other name. */
bool renaming_claims(const char *renaming, text heading);

/* Fails with KARRI_ERR_INVALID unless each pair has an =, and renames a different column: one in
 * the list, which ends with NULL, or one that starts with `prefix`. */
karri_status renaming_check(const char *renaming, const char *const *columns, const char *prefix,
                            karri_error *error);

#endif

/* Reads JSON where it stands: a value is a pointer to its text, or to white space before that. */
#ifndef SIM_REPORT_JSON_H
#define SIM_REPORT_JSON_H

#include <stdbool.h>
#include <stdio.h>

/* What follows a value and the white space after it, or NULL if it is not well formed. The calls
 * below take only values that have passed this, and their parts. */
const char *json_end(const char *value);

/* NULL if there is no such member, or if `object` is NULL or no object. */
const char *json_member(const char *object, const char *name);

/* Both are false for NULL. */
bool json_number(const char *value, double *number);
bool json_is_text(const char *value);

/* Copies a value so that it is safe inside a page's <script>. NULL becomes null. */
void put_json_value(FILE *file, const char *value);

#endif

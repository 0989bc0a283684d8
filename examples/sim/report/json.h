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

/* The names of an object's members in turn, and then NULL. */
const char *json_first_name(const char *object);
const char *json_next_name(const char *name);

/* An array's elements in turn, and then NULL. The first is also NULL of what is no array. */
const char *json_first(const char *array);
const char *json_next(const char *element);

/* All are false for NULL. */
bool json_is_word(const char *value, const char *word);
bool json_number(const char *value, double *number);
bool json_is_text(const char *value);

/* For free(). The first gives NULL of NULL. The second gives a number's digits, or what stands
 * between a string's quotes, and of anything else an empty text. */
char *json_copy(const char *value);
char *json_copy_plain(const char *value);

/* Copies a value so that it is safe inside a page's <script>. NULL becomes null. */
void put_json_value(FILE *file, const char *value);

#endif

/* Writes numbers exactly, and users' text so that it stays text. Errors stay in the stream. */
#ifndef SIM_TEXT_H
#define SIM_TEXT_H

#include <karri/karri.h>
#include <stdio.h>

void put(FILE *file, const char *text);

/* A number that is not negative, with its point moved `decimals` places to the left, up to 3. */
void put_fixed(FILE *file, int64_t number, int decimals);

/* A CSV field that no spreadsheet takes for a formula; and the same after a comma. */
void put_csv_text(FILE *file, const char *text);
void text_cell(FILE *file, const char *text);

/* A JSON string that is valid UTF-8, and safe inside a page's <script> too. */
void put_json_text(FILE *file, const char *text);

#endif

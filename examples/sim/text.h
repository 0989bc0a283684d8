/* Writes numbers exactly, and users' text so that it stays text. Errors stay in the stream. */
#ifndef SIM_TEXT_H
#define SIM_TEXT_H

#include <karri/karri.h>
#include <stdio.h>

#ifdef _WIN32
#define putc_unlocked _putc_nolock
#endif

/* A large day has millions of short cells, so these take no lock and parse no format. Only one
 * thread may write to a file. */
static inline void put(FILE *file, const char *text)
{
    for (; *text; text++)
        putc_unlocked(*text, file);
}

/* A number with its point moved `decimals` places to the left. */
void put_fixed(FILE *file, int64_t number, int decimals);

/* A number that is rounded to at most 6 decimals. */
void put_rounded(FILE *file, double number, int decimals);

/* A CSV field that no spreadsheet takes for a formula; and the same after a comma. */
void put_csv_text(FILE *file, const char *text);
void text_cell(FILE *file, const char *text);

/* A JSON string that is valid UTF-8, and safe inside a page's <script> too. */
void put_json_text(FILE *file, const char *text);

#endif

/* One line on stderr that says what is going on, if that is a terminal. */
#include "progress.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

enum { WIDTH = 40 };

static bool showing;

void progress_show(const char *activity)
{
    showing = isatty(STDERR_FILENO);
    if (showing)
        fprintf(stderr, "%-*s\r", WIDTH, activity);
}

void progress_clear(void)
{
    if (showing)
        progress_show("");
    showing = false;
}

void progress_count(const char *activity, size_t done, size_t total)
{
    static size_t last_percent = SIZE_MAX;
    size_t percent = (size_t)(100 * (uint64_t)done / total);
    if (percent == last_percent)
        return;
    last_percent = percent;
    char line[WIDTH];
    snprintf(line, sizeof line, "%s: %zu%%", activity, percent);
    progress_show(line);
}

/* runs.csv: a row for each run, with its main settings and every key that any summary has. */
#include "groups.h"

#include "../fail.h"
#include "../text.h"
#include "json.h"

#include <string.h>

enum { MAX_KEYS = 500 };

/* A column is named after its flag, and the page's model has another name for it. */
static const char *const settings[][2] = {{"radius", "radius"},
                                          {"max_wait", "maxWait"},
                                          {"stop_time", "stopTime"},
                                          {"alpha", "alpha"},
                                          {"beta", "beta"},
                                          {"max_walk", "maxWalk"},
                                          {"no_walk", "noWalk"},
                                          {"strict", "strict"},
                                          {"access", "access"},
                                          {"hubs", "hubs"},
                                          {"transfers", "transfers"},
                                          {"station_walk", "stationWalk"},
                                          {"change_penalty", "changePenalty"},
                                          {"improve", "improve"},
                                          {"rebalance_effort", "rebalanceEffort"}};

/* Gives their number. Each is for free(). */
static size_t list_keys(char **keys, const compared_run *runs, size_t run_count)
{
    size_t count = 0;
    for (size_t i = 0; i < run_count; i++) {
        const char *name = json_first_name(runs[i].stored.summary);
        for (; name && count < MAX_KEYS; name = json_next_name(name)) {
            keys[count] = json_copy_plain(name);
            size_t place = 0;
            while (strcmp(keys[place], keys[count]) != 0)
                place++;
            if (place == count)
                count++;
            else
                free(keys[count]);
        }
    }
    return count;
}

static void value_cell(FILE *file, const char *object, const char *name)
{
    char *text = json_copy_plain(json_member(object, name));
    text_cell(file, text);
    free(text);
}

void put_runs_table(FILE *file, const compared_run *runs, size_t count)
{
    char *keys[MAX_KEYS];
    size_t key_count = list_keys(keys, runs, count);
    put(file, "run,group,group_name");
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        text_cell(file, settings[i][0]);
    for (size_t i = 0; i < key_count; i++)
        text_cell(file, keys[i]);
    put(file, "\n");
    for (const compared_run *row = runs; row < runs + count; row++) {
        put_csv_text(file, row->name);
        fprintf(file, ",%zu", row->group);
        text_cell(file, row->group_name);
        for (size_t i = 0; i < COUNT_OF(settings); i++)
            value_cell(file, row->stored.model, settings[i][1]);
        for (size_t i = 0; i < key_count; i++)
            value_cell(file, row->stored.summary, keys[i]);
        put(file, "\n");
    }
    for (size_t i = 0; i < key_count; i++)
        free(keys[i]);
}

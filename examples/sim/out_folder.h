/* The folder of --out. Its files are written whole or not at all, and replace only what karri-sim
 * wrote there before and no one has changed since. */
#ifndef SIM_OUT_FOLDER_H
#define SIM_OUT_FOLDER_H

#include <stdbool.h>
#include <stdio.h>

enum { MAX_OUTPUTS = 24 };

typedef struct output_set {
    const char *folder;
    const char *names[MAX_OUTPUTS];
    size_t count;
    /* If it is set, earlier outputs of other names are removed, but for those that it holds of. */
    bool (*stays)(const char *path, const void *context);
    void (*write)(FILE *file, const char *name, const void *context);
    const void *context;
    size_t threads;         /* that write at once, each a file; so list the largest first */
    bool first_has_threads; /* of its own, and is written alone */
} output_set;

/* Ends the program if one of the names is taken by a file that must not be replaced. */
void refuse_foreign_files(const output_set *set);

/* The folder must exist. */
void write_output_set(const output_set *set);

#endif

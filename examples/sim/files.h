/* Whole files and their paths. A call that fails ends the program, and names the file. All texts
 * that they give are for free(). */
#ifndef SIM_FILES_H
#define SIM_FILES_H

#include <stddef.h>
#include <stdint.h>

char *path_in(const char *folder, const char *name);

/* The last `parts` names of a path. A page is passed on, and its author's folders are private. */
char *tail_of(const char *path, size_t parts);

/* All of a file, without a byte order mark. The second gives NULL if the folder has no such file.
 */
char *read_text(const char *path);
char *read_text_in(const char *folder, const char *name);

/* Each goes on from the checksum of what came before. */
uint64_t checksum(uint64_t sum, const void *bytes, size_t count);
uint64_t checksum_file(uint64_t sum, const char *path);

/* With its parents. It must come out writable. */
void make_folder(const char *path);

#endif

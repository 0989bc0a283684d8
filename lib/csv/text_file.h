/* A text file or a pipe, seen through a window that moves along it. Its bytes arrive as they are,
 * without a byte-order mark. Only UTF-16 that has such a mark is converted, to UTF-8. */
#ifndef LIB_CSV_TEXT_FILE_H
#define LIB_CSV_TEXT_FILE_H

#include "lib/base/disk.h"
#include "lib/csv/text.h"

typedef struct text_file {
    const karri_allocator *memory;
    const char *name; /* for messages */
    int descriptor;
    void *converter; /* iconv's, for UTF-16 */
    char *raw;       /* what was read and is not yet in the window */
    size_t raw_count;
    ARRAY(char) window; /* a zero byte follows its last item */
    size_t start;       /* the reader's place in the window; all before it may be dropped */
    bool ended;         /* the window reaches the end of the file */
} text_file;

/* The path must outlive the file, which is to be closed even if this fails. */
karri_status text_file_open(text_file *file, const char *path, const karri_allocator *memory,
                            karri_error *error);
void text_file_close(text_file *file);

/* Brings more text into the window, which may move. */
karri_status text_file_extend(text_file *file, karri_error *error);

#endif

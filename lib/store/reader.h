/* Reading a stored format from a buffer or a file, in one pass.
 *
 * The first failure sticks, and all reads after it give zeros, so a caller checks only before it
 * acts on what it has read. The checksum comes last: content must be treated as hostile, and used
 * only once reader_close has succeeded. */
#ifndef LIB_STORE_READER_H
#define LIB_STORE_READER_H

#include "ch/base/memory.h"
#include "lib/store/checksum.h"
#include "lib/store/container.h"

typedef struct reader {
    const karri_allocator *memory;
    karri_error *error;
    karri_status status;
    const char *name; /* for messages */
    int descriptor;   /* negative for a buffer */
    uint8_t *chunk;   /* a file's bytes pass through here, unless they are many */
    const uint8_t *ahead;
    size_t ahead_count;    /* bytes that are fetched and not yet read */
    uint64_t left;         /* in the whole input */
    uint64_t section_left; /* in the present section */
    uint32_t version;      /* of the format, once the header is checked */
    bool header_passed;
    checksum sum;
    char tag[TAG_SIZE];
} reader;

/* Start with one of these, and end with reader_close whatever happens. */
reader reader_on_buffer(const void *buffer, size_t length, const char *name,
                        const karri_allocator *memory, karri_error *error);
reader reader_on_file(const char *path, const karri_allocator *memory, karri_error *error);

void reader_check_header(reader *in, stored_kind kind, uint64_t fingerprint);

/* Moves to the next section, past what is left of this one. False at the end or on failure. */
bool reader_next_section(reader *in);
bool reader_is_at(const reader *in, const char *tag);

/* Moves to the next section, and fails unless it has this tag. */
bool reader_require_section(reader *in, const char *tag);

/* Verifies the checksum, whose failure explains any other, and returns the first failure. */
karri_status reader_close(reader *in);

uint64_t get_number(reader *in, size_t width);
void get_array(reader *in, void *numbers, size_t count, size_t width);

/* A number or a time that must lie in a range. A time is never negative. */
uint64_t get_between(reader *in, size_t width, uint64_t least, uint64_t most, const char *fault);
karri_time get_time(reader *in, karri_time latest);

/* These three return whether all is still well. */

/* Fails with KARRI_ERR_FORMAT unless `holds`; `fault` says what is wrong then. */
bool reader_expect(reader *in, bool holds, const char *fault);

/* Fails unless the section has this much left. Ask before allocating by a stored count. */
bool reader_has(reader *in, uint64_t count, size_t width);

/* Fails with KARRI_ERR_NOMEM unless `allocated`. */
bool reader_allocated(reader *in, bool allocated);

/* Allocates and reads an array. NULL on failure. */
void *get_new_array(reader *in, uint64_t count, size_t width);

#endif

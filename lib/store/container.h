/* What both stored formats share: a header, tagged sections and a checksum. docs/formats.md has the
 * layout, which every later release must still read. */
#ifndef LIB_STORE_CONTAINER_H
#define LIB_STORE_CONTAINER_H

#include <stdint.h>

typedef enum stored_kind { STORED_HIERARCHY, STORED_SNAPSHOT } stored_kind;

/* Where the header's fields start, and other sizes in bytes. */
enum {
    HEADER_VERSION = 8,
    HEADER_FINGERPRINT = 12,
    HEADER_LENGTH = 20,
    HEADER_CHECKSUM = 28,
    HEADER_SIZE = 36,
    MAGIC_SIZE = HEADER_VERSION,
    TAG_SIZE = 4,
    TRAILER_SIZE = 8
};

/* The format that is written. Every earlier one is still read. */
static inline uint32_t stored_version(stored_kind kind)
{
    static const uint32_t versions[] = {[STORED_HIERARCHY] = 2, [STORED_SNAPSHOT] = 3};
    return versions[kind];
}

/* Bytes for one call to the system: few enough to be summed while they are in the cache. */
enum { STORE_CHUNK = 1 << 17 };

static inline const char *stored_magic(stored_kind kind)
{
    return kind == STORED_HIERARCHY ? "KARRI-CH" : "KARRI-SN";
}

#endif

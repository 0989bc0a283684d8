#include "lib/api/boundary.h"

#include "ch/base/memory.h"
#include "simd/basics.h"

#include <inttypes.h>
#include <string.h>

karri_status check_flags(uint32_t flags, uint32_t known, const char *name, karri_error *error)
{
    if (flags & ~known)
        return FAIL(error, KARRI_ERR_UNSUPPORTED,
                    "%s has bits 0x%" PRIx32 " set, which libkarri " KARRI_VERSION " does not know",
                    name, flags & ~known);
    return KARRI_OK;
}

static uint32_t size_of(const void *theirs)
{
    uint32_t size = 0;
    memcpy(&size, theirs, sizeof size);
    return size;
}

karri_status struct_check(const void *theirs, size_t least, const char *name, karri_error *error)
{
    if (!theirs)
        return FAIL(error, KARRI_ERR_INVALID, "`%s` is NULL", name);
    uint32_t size = size_of(theirs);
    if (size < MAX(least, sizeof size) || size > LARGEST_STRUCT || size % sizeof size != 0)
        return FAIL(error, KARRI_ERR_INVALID,
                    "the size field of `%s` is %" PRIu32 "; set it to the sizeof of the struct",
                    name, size);
    return KARRI_OK;
}

karri_status struct_read(void *ours, size_t size, const void *theirs, size_t least,
                         const char *name, karri_error *error)
{
    TRY(struct_check(theirs, least, name, error));
    const unsigned char *bytes = theirs;
    size_t their_size = size_of(theirs);
    for (size_t k = size; k < their_size; k++)
        if (bytes[k] != 0)
            return FAIL(error, KARRI_ERR_UNSUPPORTED,
                        "`%s` sets a field that libkarri " KARRI_VERSION " does not know", name);
    const size_t skip = sizeof(uint32_t);
    memcpy((char *)ours + skip, bytes + skip, MIN(size, their_size) - skip);
    return KARRI_OK;
}

static void write_sized(void *theirs, uint32_t their_size, const void *ours, size_t size)
{
    memcpy(theirs, ours, MIN(size, their_size));
    if (their_size > size)
        memset((char *)theirs + size, 0, their_size - size);
    memcpy(theirs, &their_size, sizeof their_size);
}

void struct_write(void *theirs, const void *ours, size_t size)
{
    write_sized(theirs, size_of(theirs), ours, size);
}

karri_status list_check(const void *items, size_t capacity, const size_t *count, karri_error *error)
{
    REQUIRE(count, error);
    return capacity == 0 ? KARRI_OK : struct_check(items, 0, "the list's first element", error);
}

karri_status list_report(size_t length, size_t capacity, size_t *count, karri_error *error)
{
    *count = length;
    if (capacity > 0 && capacity < length)
        return FAIL(error, KARRI_ERR_BUFFER, "the buffer has room for %zu of %zu elements",
                    capacity, length);
    return KARRI_OK;
}

karri_status list_read(void *ours, size_t size, const void *array, size_t index, size_t least,
                       const char *name, karri_error *error)
{
    TRY(struct_check(array, least, name, error));
    uint32_t stride = 0;
    memcpy(&stride, array, sizeof stride);
    unsigned char element[LARGEST_STRUCT];
    memcpy(element, (const char *)array + index * stride, stride);
    memcpy(element, &stride, sizeof stride);
    return struct_read(ours, size, element, least, name, error);
}

karri_status error_at_element(karri_error *error, karri_status status, const char *name,
                              size_t index)
{
    if (!error || error->size <= offsetof(karri_error, message) || error->size > LARGEST_STRUCT)
        return status;
    char cause[sizeof error->message];
    memcpy(cause, error->message, strlen(error->message) + 1);
    return FAIL(error, status, "%s[%zu]: %s", name, index, cause);
}

void list_write(void *items, size_t index, const void *ours, size_t size)
{
    uint32_t stride = size_of(items);
    write_sized((char *)items + index * stride, stride, ours, size);
}

karri_status allocator_read(karri_allocator *ours, const karri_allocator *theirs,
                            karri_error *error)
{
    *ours = memory_default();
    if (!theirs)
        return KARRI_OK;
    TRY(struct_read(ours, sizeof *ours, theirs, offsetof(karri_allocator, context), "allocator",
                    error));
    if (!ours->allocate || !ours->release)
        return FAIL(error, KARRI_ERR_INVALID, "the allocator needs both `allocate` and `release`");
    return check_flags(ours->reserved, 0, "allocator.reserved", error);
}

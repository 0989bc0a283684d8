/* What public calls share: checks of arguments, and structs and lists whose size the host sets. */
#ifndef LIB_API_BOUNDARY_H
#define LIB_API_BOUNDARY_H

#include "lib/base/errors.h"

/* Fails with KARRI_ERR_UNSUPPORTED if a reserved field or a flag outside `known` is set. */
karri_status check_flags(uint32_t flags, uint32_t known, const char *name, karri_error *error);

/* Checks that a host's struct exists and that its size is sane and at least `least`. */
karri_status struct_check(const void *theirs, size_t least, const char *name, karri_error *error);

/* Checks a host's struct and copies it over `ours`, which holds the defaults. */
karri_status struct_read(void *ours, size_t size, const void *theirs, size_t least,
                         const char *name, karri_error *error);

/* Fills a host's struct that has passed struct_check. Its size stays. */
void struct_write(void *theirs, const void *ours, size_t size);

/* Checks the buffer of a list of structs. */
karri_status list_check(const void *items, size_t capacity, const size_t *count,
                        karri_error *error);

/* Reports a list's length, and fails if a buffer was given that cannot hold it. */
karri_status list_report(size_t length, size_t capacity, size_t *count, karri_error *error);

/* As struct_read(), for an element of an array that has passed struct_check(). Only its first
 * element has its size set. */
karri_status list_read(void *ours, size_t size, const void *array, size_t index, size_t least,
                       const char *name, karri_error *error);

/* Puts the name of an array and an index before the message of a failure, and returns its status.
 */
karri_status error_at_element(karri_error *error, karri_status status, const char *name,
                              size_t index);

/* Fills one element of a list that has passed list_check. */
void list_write(void *items, size_t index, const void *ours, size_t size);

/* Takes the host's allocator, or the default for NULL. */
karri_status allocator_read(karri_allocator *ours, const karri_allocator *theirs,
                            karri_error *error);

#endif

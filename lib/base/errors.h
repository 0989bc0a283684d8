/* Failing with a status and a message that names the cause. */
#ifndef LIB_BASE_ERRORS_H
#define LIB_BASE_ERRORS_H

#include <karri/karri.h>
#include <stdbool.h>

/* No public struct will grow to this, so a larger size is one that was never set. */
enum { LARGEST_STRUCT = 4096 };

#if defined(__MINGW32__)
#define PRINTF_LIKE(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#else
#define PRINTF_LIKE(text, first)
#endif

/* Writes a message as one line, with control characters replaced. `error` may be NULL. */
void error_set(karri_error *error, karri_status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Puts "file:line: " and a subject before the message that has just been set. */
void error_locate(karri_error *error, const char *file, size_t line, const char *subject);

/* Sets the error and yields its status. */
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), (karri_status)(status))
#define FAIL_NOMEM(error) FAIL(error, KARRI_ERR_NOMEM, "out of memory")
#define FAIL_AT(error, status, file, line, ...)                                                    \
    (error_set(error, status, __VA_ARGS__), error_locate(error, file, line, ""), status)

/* Returns from the caller unless a call succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        karri_status tried = (call);                                                               \
        if (tried != KARRI_OK)                                                                     \
            return tried;                                                                          \
    } while (0)

/* Returns from the caller if an argument is NULL. */
#define REQUIRE(argument, error)                                                                   \
    do {                                                                                           \
        if (!(argument))                                                                           \
            return FAIL(error, KARRI_ERR_INVALID, "`%s` is NULL", #argument);                      \
    } while (0)

/* Fails with KARRI_ERR_INVALID below `least`, and with KARRI_ERR_LIMIT above `most`. */
karri_status check_range(int64_t value, int64_t least, int64_t most, const char *name,
                         karri_error *error);

#endif

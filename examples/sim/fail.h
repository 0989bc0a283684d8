/* Messages, and calls that end the program when they fail. */
#ifndef SIM_FAIL_H
#define SIM_FAIL_H

#include <karri/karri.h>
#include <stdlib.h>

#if defined(__MINGW32__)
#define PRINTF_LIKE __attribute__((format(gnu_printf, 1, 2)))
#elif defined(__GNUC__)
#define PRINTF_LIKE __attribute__((format(printf, 1, 2)))
#else
#define PRINTF_LIKE
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Each writes one line to stderr. fail() then exits with 1, and fail_usage() with 2. */
void notice(const char *format, ...) PRINTF_LIKE;
#define fail(...) (notice(__VA_ARGS__), exit(1))
#define fail_usage(...) (notice(__VA_ARGS__), exit(2))

/* Every call of the library is given &last_error, and its status goes through check(). */
extern _Thread_local karri_error last_error;
void check(karri_status status);

/* Zeroed memory, a block of another length, and a formatted string. All are for free(). */
void *allocate(size_t count, size_t size);
void *reallocate(void *block, size_t count, size_t size);
char *format_text(const char *format, ...) PRINTF_LIKE;

/* Gives a list of `count` elements room for one more, and updates its capacity. */
void *with_room(void *list, size_t count, size_t *capacity, size_t size);

#endif

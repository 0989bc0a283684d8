/* Checks of the library's own invariants. They are compiled in only with KARRI_CHECKED, as the
 * tests and the fuzzers are: the library that ships never aborts. Bad input is no invariant, and
 * gets a status in every build. */
#ifndef CH_BASE_INVARIANT_H
#define CH_BASE_INVARIANT_H

#ifdef KARRI_CHECKED
#undef NDEBUG
#include <assert.h>
#define INVARIANT(condition) assert(condition)
#else
/* The condition still has to compile, but is never evaluated. Within a sizeof, Clang would warn of
 * a function that only invariants call. */
#define INVARIANT(condition) ((void)(0 && (condition)))
#endif

#endif

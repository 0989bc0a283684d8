/* The paper's methods, KaRRi and its baseline LOUD, on the plain hierarchy. See
 * docs/paper-methods.md. */
#ifndef LIB_METHODS_PAPER_METHOD_H
#define LIB_METHODS_PAPER_METHOD_H

#include "lib/insert/method.h"

extern const method paper_method;

#endif

/* The method `labels`. Bounds from the cell table pick out the few legs that may win; those are
 * measured with hub labels, cheapest bound first. See docs/architecture.md. */
#ifndef LIB_METHODS_LABELS_METHOD_H
#define LIB_METHODS_LABELS_METHOD_H

#include "lib/insert/method.h"

extern const method labels_method;

#endif

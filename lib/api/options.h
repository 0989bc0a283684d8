/* Reading and checking a dispatcher's options. The table of methods is here, and nowhere else. */
#ifndef LIB_API_OPTIONS_H
#define LIB_API_OPTIONS_H

#include "lib/insert/fleet_index.h"

/* Takes the host's options, or the defaults for NULL, and resolves the method and the kernels. */
karri_status options_read(karri_options *ours, const karri_options *theirs, bool has_labels,
                          karri_error *error);

/* How to search, by options from options_read(). */
search_settings options_settings(const karri_options *options);

/* Whether a host's options take labels where there are some, and do without where there are none.
 */
bool options_leave_method_open(const karri_options *theirs);

#endif

/* Reading and checking a dispatcher's options. */
#ifndef LIB_API_OPTIONS_H
#define LIB_API_OPTIONS_H

#include "lib/fleet/fleet.h"

/* The flags that belong to the model, and so to a snapshot. */
#define MODEL_FLAGS                                                                                \
    (KARRI_NO_WALK | KARRI_HARD_WAIT | KARRI_HARD_TRIP | KARRI_EVENTS | KARRI_HOST_DRIVES)

/* Takes the host's options, or the defaults for NULL, and resolves the method and the kernels. */
karri_status options_read(karri_options *ours, const karri_options *theirs, bool has_labels,
                          karri_error *error);

/* Checks the flags and the fields from `radius` to `trip_penalty`. */
karri_status options_check_model(const karri_options *options, karri_error *error);

fleet_rules options_rules(const karri_options *options);

#endif

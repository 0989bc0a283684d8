/* Changing a booking: a new request takes the place of an old ride, or leaves it as it was. */
#ifndef LIB_POLICY_REBOOK_H
#define LIB_POLICY_REBOOK_H

#include "lib/policy/request.h"

/* Moves the clock to a checked request, decides it, and commits that unless it is a rejection. */
karri_status rebook(engine *self, const karri_request *request, karri_decision *decision,
                    karri_error *error);

#endif

/* Taking a vehicle out, and finding other vehicles for its riders. */
#ifndef LIB_POLICY_RESCUE_H
#define LIB_POLICY_RESCUE_H

#include "lib/policy/request.h"

/* An edit, which needs an open transaction. Writes a decision for each of the vehicle's rides. */
karri_status rescue_riders(engine *self, uint32_t slot, karri_decision *decisions,
                           karri_error *error);

#endif

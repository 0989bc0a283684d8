/* Offers that hold. The dispatcher keeps nothing of an offer: the host hands it back, with its
 * request, and it is checked and searched for like a ride that has lost its vehicle. */
#ifndef LIB_POLICY_OFFER_H
#define LIB_POLICY_OFFER_H

#include "lib/policy/request.h"

/* Finds, without committing it, the verdict that keeps an offer at the present clock. */
karri_status offer_renew(engine *self, const karri_request *request, const karri_decision *offer,
                         verdict *out, karri_error *error);

#endif

/* Edits of a vehicle's day: breaks, pauses, its equipment, and the end of the shift. The rules of
 * edits.h hold. */
#ifndef LIB_FLEET_SHIFTS_H
#define LIB_FLEET_SHIFTS_H

#include "lib/fleet/edits.h"
#include "lib/plan/check.h"

/* Adds a checked break at the cheapest place that breaks no rule. */
karri_status edit_add_break(editor edit, uint32_t slot, const karri_break *added,
                            const cost_weights *weights);
karri_status edit_remove_break(editor edit, uint32_t slot, karri_id id);

karri_status edit_shift_end(editor edit, uint32_t slot, karri_time end);

karri_status edit_pause(editor edit, uint32_t slot, bool paused);

/* Takes the seats, the room and the tags of a checked vehicle. */
karri_status edit_equipment(editor edit, uint32_t slot, const karri_vehicle *changed);

/* Fails with KARRI_ERR_INFEASIBLE, and a message that names the rule after `what` was refused. */
karri_status fail_by_violation(karri_error *error, const char *what, const route *vehicle,
                               violation broken);

#endif

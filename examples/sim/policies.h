/* Decides when to make room, to improve the plan and to move idle vehicles, and does it.
 *
 * It is told of each request once that is decided, and of no other. So it cannot see the future,
 * and a run cut short with --first decides as the whole one does. */
#ifndef SIM_POLICIES_H
#define SIM_POLICIES_H

#include "settings.h"

/* Trials of --improve that requests have earned, and when to spend them. */
typedef struct budget {
    uint64_t trials;
    karri_time due;
} budget;

typedef struct policies {
    const settings *chosen;
    budget immediate, booked;
    uint64_t searches;    /* so far */
    uint64_t room_trials; /* that bookings have earned, and none has needed yet */
    karri_time rebalance_due, rebalance_until;
    karri_move *moves; /* that policies_act() made last */
    size_t move_count, move_capacity;
} policies;

policies policies_new(const settings *chosen, size_t vehicle_count);
void policies_free(policies *self);

/* The first time, from this one on, at which it could come to act. A batch must end there. */
karri_time policies_next_turn(const policies *self, karri_time time);

/* Decides requests as karri_insert_requests() does, but with --improve makes room for them. */
karri_status policies_decide(policies *self, karri_dispatcher *dispatcher,
                             const karri_request *requests, size_t count, karri_decision *decisions,
                             size_t *decided);

void policies_note_request(policies *self, const karri_request *request,
                           const karri_decision *decision);
void policies_note_end_of_requests(policies *self);

/* When it wants to act next, or KARRI_NEVER. Decide the requests up to and at that time, move the
 * clock there, and call policies_act(). */
karri_time policies_due(const policies *self);
void policies_act(policies *self, karri_dispatcher *dispatcher);

#endif

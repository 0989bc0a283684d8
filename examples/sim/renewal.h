/* Takes a dispatcher through the periods of --edge-times. Each gets a hierarchy of its own, which
 * is renewed on another thread during the period before. */
#ifndef SIM_RENEWAL_H
#define SIM_RENEWAL_H

#include "edge_times.h"
#include "history.h"
#include "system.h"

typedef struct renewal {
    const settings *chosen;
    const karri_ch *base; /* for the network's own times */
    edge_times times;
    size_t period;      /* the present one */
    karri_ch *present;  /* its hierarchy, or NULL for `base` */
    karri_time *drives; /* of each edge there */
    karri_ch *retired;  /* the one before, until renewal_retire() */
    karri_time due;     /* of the next turn, or KARRI_NEVER */
    bool has_speeds;    /* whether the dispatcher has a table */
    bool has_switched;  /* since the last renewal_retire() */
    bool closures_wait; /* and so `upcoming` is for the present period */
    bool has_warned;
    karri_ride *late; /* those that were late after some turn */
    size_t late_count, late_capacity;

    /* The other thread has these and the drives of `times`, until it is waited for. */
    background_job *job;
    karri_ch *upcoming; /* for the period that `times` has loaded */
} renewal;

/* The first turn is due at once, if there are edge times. `self` must not move afterwards. */
void renewal_start(renewal *self, const settings *chosen, const inputs *given,
                   const karri_ch *base);
void renewal_free(renewal *self);

/* If no vehicle has anything to do, puts off the next turn. KARRI_MAX_TIME means for ever. */
void renewal_skip_idle_time(renewal *self, karri_dispatcher *dispatcher, karri_time until);

/* A turn. Move the clock to `due`, and call these three in order. After the second, tell the
 * history of the events. */
void renewal_wait(renewal *self);
void renewal_switch(renewal *self, karri_dispatcher *dispatcher);
void renewal_retire(renewal *self, history *past);

/* After the last event. Also marks the rides that came later than they were promised. */
void renewal_end_day(const renewal *self, history *past);

#endif

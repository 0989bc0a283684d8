/* How riders get to a stop and from one. The model calls it a walk, whatever it is. */
#ifndef SIM_ACCESS_H
#define SIM_ACCESS_H

#include "settings.h"

typedef struct access_mode {
    const char *word, *past_tense;
    double speed;   /* meters a second */
    double stretch; /* of the network's times on foot, to that speed */
} access_mode;

/* By --access and --access-speed, or else by the network's access.txt. */
access_mode choose_access(const settings *chosen);

#endif

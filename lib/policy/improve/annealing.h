/* The search that improving and making room share: many trials (trial.h), kept or dropped by
 * simulated annealing, on any number of threads with the same result. */
#ifndef LIB_POLICY_IMPROVE_ANNEALING_H
#define LIB_POLICY_IMPROVE_ANNEALING_H

#include "lib/policy/improve/problem.h"

/* What a host allows a search. */
typedef struct search_budget {
    uint64_t trials, seed;
    karri_time pin_within;
    uint64_t microseconds; /* 0 for no deadline */
    uint64_t began;        /* in real_nanoseconds(), if there is one */
    uint32_t threads;
} search_budget;

typedef struct annealed {
    draft *drafts; /* one for each of the problem's; without stops where it is unchanged */
    plan_cost change;
    uint64_t trials;
    bool has_room; /* for the newcomer */
} annealed;

/* Finds the cheapest plan that it can, or if there is a newcomer the first in which everyone has a
 * place. False if memory runs out. The caller frees the drafts either way. */
bool anneal(const problem *given, const search_budget *budget, annealed *out);

#endif

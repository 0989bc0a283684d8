/* The vehicles that suit a trip: the one that it names, or those with its tags and room for its
 * load.
 *
 * A method's index knows only where and when vehicles are. The fewer of them suit, the farther it
 * has to look, so a few are tried one by one instead. */
#ifndef LIB_INSERT_SUITED_H
#define LIB_INSERT_SUITED_H

#include "lib/insert/method.h"
#include "lib/insert/roster.h"

/* Empty when zeroed. It may still hold vehicles that do not suit: search_allows() has the last
 * word. */
typedef struct suited_vehicles {
    enum { SUITED_ALL, SUITED_MANY, SUITED_FEW } how_many;
    slot_set many;
    ARRAY(uint32_t) few; /* slots */
} suited_vehicles;

/* Sets the search's `suited` for its terms and its filter. False if memory runs out. */
bool find_suited(search *worker);

/* Every insertion into the routes of the few. */
void try_suited_few(search *worker);

#endif

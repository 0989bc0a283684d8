/* The oracle's journeys, as docs/journeys.md defines them. Of equally cheap ones any will do, so it
 * finds the least cost, and then checks and takes over the journey that the library has chosen. */
#ifndef TEST_SUPPORT_ORACLE_JOURNEYS_H
#define TEST_SUPPORT_ORACLE_JOURNEYS_H

#include "test/support/awkward_timetable.h"
#include "test/support/oracle.h"

#define NO_JOURNEY INT64_MAX

/* For a request at the oracle's clock. */
karri_cost oracle_cheapest_journey(oracle *self, const plain_timetable *timetable,
                                   const karri_request *request);

/* Puts a journey's rides into their routes and returns its cost, or NO_JOURNEY if it breaks a rule.
 */
karri_cost oracle_take_journey(oracle *self, const plain_timetable *timetable,
                               const karri_request *request, const karri_part *parts, size_t count);

#endif

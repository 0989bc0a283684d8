/* The calls that search for a better plan: a cheaper one, or one with room for a request. */
#include "lib/policy/improve/improve.h"
#include "lib/api/dispatcher.h"
#include "lib/base/threads.h"

/* Checks the host's part of a budget and the struct for the result, and fills in the rest. */
static karri_status complete_budget(search_budget *budget, const karri_dispatcher *dispatcher,
                                    const karri_improvement *result, karri_error *error)
{
    if (budget->pin_within != KARRI_NEVER)
        TRY(check_range(budget->pin_within, 0, KARRI_MAX_TIME, "pin_within", error));
    if (result)
        TRY(struct_check(result, offsetof(karri_improvement, trials), "result", error));
    if (budget->microseconds > 0) {
        budget->began = real_nanoseconds();
        budget->trials = budget->trials > 0 ? budget->trials : UINT64_MAX;
    }
    budget->threads = threads_worth_having(dispatcher->options.threads);
    return KARRI_OK;
}

karri_status karri_improve(karri_dispatcher *dispatcher, const karri_improve_options *options,
                           karri_improvement *result, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_improve_options given = {0};
    TRY(struct_read(&given, sizeof given, options, offsetof(karri_improve_options, seed), "options",
                    error));
    TRY(check_flags(given.reserved, 0, "options.reserved", error));
    search_budget budget = {given.trials, given.seed, given.pin_within, given.microseconds, 0, 0};
    TRY(complete_budget(&budget, dispatcher, result, error));
    karri_improvement found = {.size = sizeof found};
    (void)dispatcher_begin(dispatcher, error);
    TRY(dispatcher_end(dispatcher, improve_plan(&dispatcher->engine, &budget, &found, error),
                       error));
    if (result)
        struct_write(result, &found, sizeof found);
    return KARRI_OK;
}

static karri_status search_for_room(karri_dispatcher *self, const karri_request *request,
                                    const search_budget *budget, bool only_asks,
                                    karri_decision *decision, karri_improvement *result,
                                    karri_error *error)
{
    karri_request given;
    TRY(read_request(&given, request, self->engine.fleet->network, error));
    (void)dispatcher_begin(self, error);
    const karri_status status = make_room(&self->engine, &given, budget, decision, result, error);
    if (!only_asks)
        return dispatcher_end(self, status, error);
    transaction_undo(self->engine.fleet);
    return dispatcher_leave(self, status);
}

karri_status karri_make_room(karri_dispatcher *dispatcher, const karri_request *request,
                             const karri_room_options *options, karri_decision *decision,
                             karri_improvement *result, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_room_options given = {0};
    TRY(struct_read(&given, sizeof given, options, offsetof(karri_room_options, seed), "options",
                    error));
    TRY(check_flags(given.flags, KARRI_ROOM_ASK, "options.flags", error));
    TRY(struct_check(decision, 0, "decision", error));
    search_budget budget = {given.trials, given.seed, given.pin_within, given.microseconds, 0, 0};
    TRY(complete_budget(&budget, dispatcher, result, error));
    const bool only_asks = given.flags & KARRI_ROOM_ASK;
    karri_decision made = {.size = sizeof made};
    karri_improvement found = {.size = sizeof found};
    TRY((only_asks ? karri_quote_request : karri_insert_request)(dispatcher, request, &made,
                                                                 error));
    if (made.outcome == KARRI_OUTCOME_REJECTED)
        TRY(search_for_room(dispatcher, request, &budget, only_asks, &made, &found, error));
    struct_write(decision, &made, sizeof made);
    if (result)
        struct_write(result, &found, sizeof found);
    return KARRI_OK;
}

/* The call that looks for a cheaper plan. */
#include "lib/policy/improve/improve.h"
#include "lib/api/dispatcher.h"

karri_status karri_improve(karri_dispatcher *dispatcher, const karri_improve_options *options,
                           karri_improvement *result, karri_error *error)
{
    REQUIRE(dispatcher, error);
    karri_improve_options given = {0};
    TRY(struct_read(&given, sizeof given, options, offsetof(karri_improve_options, seed), "options",
                    error));
    TRY(check_flags(given.reserved, 0, "options.reserved", error));
    if (given.pin_within != KARRI_NEVER)
        TRY(check_range(given.pin_within, 0, KARRI_MAX_TIME, "pin_within", error));
    if (result)
        TRY(struct_check(result, offsetof(karri_improvement, trials), "result", error));
    karri_improvement found = {.size = sizeof found};
    transaction_begin(dispatcher->engine.fleet);
    TRY(dispatcher_end(dispatcher, improve_plan(&dispatcher->engine, &given, &found, error),
                       error));
    if (result)
        struct_write(result, &found, sizeof found);
    return KARRI_OK;
}

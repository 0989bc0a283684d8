/* The call that gives a dispatcher its speeds by the time of day. */
#include "lib/api/dispatcher.h"
#include "lib/fleet/reports.h"

static karri_status add_speed(traffic *table, const karri_speed *speeds, size_t k,
                              karri_error *error)
{
    karri_speed row = {0};
    TRY(list_read(&row, sizeof row, speeds, k, sizeof row, "speed", error));
    return traffic_add(table, row.time, row.speed, error);
}

/* *out stays NULL for no speeds, and may need freeing after a failure. */
static karri_status read_speeds(traffic **out, const karri_allocator *memory,
                                const karri_speed *speeds, size_t count, karri_time period,
                                karri_error *error)
{
    if (count == 0)
        return KARRI_OK;
    TRY(struct_check(speeds, sizeof *speeds, "speeds", error));
    if (count > KARRI_MAX_SPEEDS)
        return FAIL(error, KARRI_ERR_LIMIT, "a table has at most %d speeds", KARRI_MAX_SPEEDS);
    TRY(check_range(period, 1, KARRI_MAX_LEAD, "the period (tenths of a second)", error));
    *out = traffic_new(memory, count, period);
    if (!*out)
        return FAIL_NOMEM(error);
    for (size_t k = 0; k < count; k++) {
        const karri_status status = add_speed(*out, speeds, k, error);
        if (status != KARRI_OK)
            return error_at_element(error, status, "speeds", k);
    }
    traffic_finish(*out);
    return KARRI_OK;
}

karri_status karri_set_traffic(karri_dispatcher *dispatcher, const karri_speed *speeds,
                               size_t count, karri_time period, karri_error *error)
{
    REQUIRE(dispatcher, error);
    const karri_allocator *memory = &dispatcher->engine.fleet->memory;
    traffic *table = NULL;
    karri_status status = read_speeds(&table, memory, speeds, count, period, error);
    if (status == KARRI_OK)
        status = report_traffic(engine_editor(&dispatcher->engine, error), &table);
    memory_release(memory, table);
    return dispatcher_leave(dispatcher, status);
}

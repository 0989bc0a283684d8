/* The call that moves free vehicles towards the demand. */
#include "lib/policy/rebalance/rebalance.h"
#include "lib/api/dispatcher.h"

#include <float.h>

static karri_status read_options(karri_rebalance_options *ours,
                                 const karri_rebalance_options *theirs, karri_error *error)
{
    if (theirs)
        TRY(struct_read(ours, sizeof *ours, theirs, 0, "options", error));
    TRY(check_flags(ours->flags, KARRI_REBALANCE_ADVISE, "options.flags", error));
    TRY(check_flags(ours->reserved, 0, "options.reserved", error));
    if (!ours->forecast && ours->forecast_count > 0)
        return FAIL(error, KARRI_ERR_INVALID, "`forecast` is NULL, but its count is %zu",
                    ours->forecast_count);
    if (ours->effort == 0)
        ours->effort = 100;
    return check_range(ours->effort, 1, KARRI_MAX_WEIGHT, "the effort", error);
}

static karri_status read_place(forecast_place *out, const karri_demand *forecast, size_t index,
                               const karri_network *network, karri_error *error)
{
    karri_demand given = {0};
    TRY(list_read(&given, sizeof given, forecast, index,
                  offsetof(karri_demand, weight) + sizeof given.weight, "forecast", error));
    TRY(network_check_node(network, given.node, "the place", error));
    if (!(given.weight >= 0 && given.weight <= DBL_MAX)) /* so also not a number */
        return FAIL(error, KARRI_ERR_INVALID, "the weight is negative or not a finite number");
    *out = (forecast_place){network->vertex_of[given.node], given.weight};
    return KARRI_OK;
}

static karri_status choose_moves(engine *self, const karri_rebalance_options *options,
                                 move_list *out, karri_error *error)
{
    const karri_fleet *fleet = self->fleet;
    forecast_place *places =
        memory_allocate(&fleet->memory, options->forecast_count, sizeof *places);
    karri_status status = places ? KARRI_OK : FAIL_NOMEM(error);
    for (size_t k = 0; status == KARRI_OK && k < options->forecast_count; k++) {
        status = read_place(&places[k], options->forecast, k, fleet->network, error);
        if (status != KARRI_OK)
            status = error_at_element(error, status, "forecast", k);
    }
    const rebalance_terms terms = {options->effort, options->forecast ? places : NULL,
                                   options->forecast_count};
    if (status == KARRI_OK && !rebalance_choose(self, &terms, out))
        status = FAIL_NOMEM(error);
    memory_release(&fleet->memory, places);
    return status;
}

static karri_status make_moves(karri_dispatcher *self, const move_list *chosen, karri_error *error)
{
    const editor edit = dispatcher_begin(self, error);
    karri_status status = KARRI_OK;
    for (size_t k = 0; status == KARRI_OK && k < chosen->count; k++)
        status = edit_send(edit, chosen->items[k].slot, chosen->items[k].target);
    return dispatcher_end(self, status, error);
}

static karri_move describe_move(const karri_fleet *fleet, const chosen_move *chosen)
{
    return (karri_move){.target = fleet->network->node_of[chosen->target],
                        .vehicle = fleet_route(fleet, chosen->slot)->id,
                        .departure = fleet->now,
                        .arrival = reach(fleet->traffic, fleet->now, chosen->length)};
}

karri_status karri_rebalance(karri_dispatcher *dispatcher, const karri_rebalance_options *options,
                             karri_move *moves, size_t capacity, size_t *count, karri_error *error)
{
    REQUIRE(dispatcher, error);
    TRY(list_check(moves, capacity, count, error));
    *count = 0;
    karri_rebalance_options given = {0};
    TRY(read_options(&given, options, error));

    const karri_fleet *fleet = dispatcher->engine.fleet;
    move_list chosen = {0};
    karri_status status = choose_moves(&dispatcher->engine, &given, &chosen, error);
    if (capacity > 0)
        chosen.count = MIN(chosen.count, capacity);
    if (status == KARRI_OK && chosen.count > 0 && !(given.flags & KARRI_REBALANCE_ADVISE))
        status = make_moves(dispatcher, &chosen, error);
    if (status == KARRI_OK)
        *count = chosen.count;
    for (size_t k = 0; k < MIN(*count, capacity); k++) {
        const karri_move described = describe_move(fleet, &chosen.items[k]);
        list_write(moves, k, &described, sizeof described);
    }
    memory_release(&fleet->memory, chosen.items);
    return status;
}

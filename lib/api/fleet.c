/* The calls on a fleet handle. */
#include "lib/api/dispatcher.h"

karri_status karri_fleet_new(karri_fleet **out, const karri_network *network,
                             const karri_allocator *allocator, karri_error *error)
{
    REQUIRE(out, error);
    *out = NULL;
    REQUIRE(network, error);
    TRY(network_check_finished(network, error));
    karri_allocator memory;
    TRY(allocator_read(&memory, allocator, error));
    *out = memory_allocate(&memory, 1, sizeof **out);
    if (!*out)
        return FAIL_NOMEM(error);
    **out = (karri_fleet){.memory = memory, .network = network};
    return KARRI_OK;
}

void karri_fleet_free(karri_fleet *fleet)
{
    if (!fleet)
        return;
    fleet_clear(fleet);
    const karri_allocator memory = fleet->memory;
    memory_release(&memory, fleet);
}

karri_status check_loads(const uint32_t amounts[KARRI_LOAD_KINDS], const char *name,
                         karri_error *error)
{
    uint32_t most = 0;
    for (int kind = 0; kind < KARRI_LOAD_KINDS; kind++)
        most = MAX(most, amounts[kind]);
    return check_range(most, 0, KARRI_MAX_CAPACITY, name, error);
}

karri_status read_vehicle(karri_vehicle *ours, const karri_vehicle *theirs, karri_error *error)
{
    *ours = (karri_vehicle){0};
    TRY(struct_read(ours, sizeof *ours, theirs, offsetof(karri_vehicle, reserved), "vehicle",
                    error));
    TRY(check_flags(ours->reserved | ours->reserved2, 0, "vehicle.reserved", error));
    TRY(check_range(ours->capacity, 1, KARRI_MAX_CAPACITY, "the capacity", error));
    return check_loads(ours->capacities, "the room for a kind of load", error);
}

static karri_status check_depot_and_shift(const karri_fleet *self, const karri_vehicle *given,
                                          karri_error *error)
{
    TRY(network_check_on_road(self->network, given->node, "the vehicle's node", error));
    TRY(check_range(given->start, 0, KARRI_MAX_TIME, "the start of the shift", error));
    if (given->end == KARRI_NEVER)
        return KARRI_OK;
    return check_range(given->end, given->start, KARRI_MAX_TIME, "the end of the shift", error);
}

karri_status karri_fleet_add_vehicle(karri_fleet *fleet, const karri_vehicle *vehicle,
                                     karri_error *error)
{
    REQUIRE(fleet, error);
    karri_vehicle given;
    TRY(read_vehicle(&given, vehicle, error));
    TRY(check_depot_and_shift(fleet, &given, error));
    TRY(fleet_add_vehicle(fleet, &given, error));
    return fleet->dispatcher ? dispatcher_leave(fleet->dispatcher, KARRI_OK) : KARRI_OK;
}

karri_status karri_fleet_vehicles(const karri_fleet *fleet, karri_id *ids, size_t capacity,
                                  size_t *count, karri_error *error)
{
    REQUIRE(fleet, error);
    REQUIRE(count, error);
    TRY(list_report(fleet->vehicle_slots.count, capacity, count, error));
    if (capacity == 0)
        return KARRI_OK;
    REQUIRE(ids, error);
    uint32_t *slots = fleet_ordered_slots(fleet);
    if (!slots)
        return FAIL_NOMEM(error);
    for (size_t k = 0; k < *count; k++)
        ids[k] = fleet_route(fleet, slots[k])->id;
    memory_release(&fleet->memory, slots);
    return KARRI_OK;
}

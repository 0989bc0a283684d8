#include "lib/policy/rebalance/coverage.h"

/* A zone's `vehicles` for one whole vehicle at full strength. */
enum { ONE_SERVER = WHOLE_VEHICLE * FULL_STRENGTH };

/* Loads are rounded up to steps of about a fifth, from a third of a vehicle to some 7,000. */
enum { LOAD_STEPS = 56, LEAST_LOAD = ONE_RIDER / 3 };

#define TIME_TO_REPLACE (6 * MINUTE)

bool coverage_init(coverage *self, const zone_map *map)
{
    *self = (coverage){.map = map};
    self->zones = memory_zeroed(map->memory, map->zones.count, sizeof *self->zones);
    self->wanted = memory_zeroed(map->memory, map->zones.count, sizeof *self->wanted);
    return self->zones && self->wanted;
}

void coverage_free(coverage *self)
{
    memory_release(self->map->memory, self->zones);
    memory_release(self->map->memory, self->wanted);
    memory_release(self->map->memory, self->lost_shares.items);
}

/* Erlang's loss formula, for k vehicles and a load of a:
 *
 *     B(0) = 1,  B(k) = a B(k - 1) / (k + a B(k - 1)) */
static bool add_curve(coverage *self, int64_t load, loss_curve *out)
{
    const karri_allocator *memory = self->map->memory;
    out->first = (uint32_t)self->lost_shares.count;
    for (int64_t k = 1, lost = EVERYONE; lost > 0; k++) {
        if (!ARRAY_PUSH(memory, self->lost_shares, (int32_t)lost))
            return false;
        const int64_t overflow = load * lost / ONE_RIDER;
        lost = overflow * EVERYONE / (k * EVERYONE + overflow);
    }
    out->last = (uint32_t)self->lost_shares.count;
    return ARRAY_PUSH(memory, self->lost_shares, 0);
}

/* The riders who ask for the vehicles around a zone in the time that it takes to replace one. A
 * third of a rider is added, since even then a vehicle in reach may not do for a trip. */
static int64_t load_around(const coverage *self, uint32_t at)
{
    const zone *from = &self->map->zones.items[at];
    const served_zone *served = &self->map->served.items[from->first_served];
    int64_t riders = 0;
    for (uint32_t k = 0; k < from->served_count; k++)
        riders += self->zones[served[k].zone].riders * served[k].strength;
    return riders / FULL_STRENGTH * TIME_TO_REPLACE / HOUR + LEAST_LOAD;
}

static bool choose_curves(coverage *self)
{
    loss_curve curves[LOAD_STEPS] = {0};
    for (uint32_t z = 0; z < self->map->zones.count; z++) {
        if (self->zones[z].riders == 0)
            continue;
        const int64_t load = load_around(self, z);
        int64_t rounded = LEAST_LOAD;
        uint32_t step = 0;
        for (; rounded < load && step + 1 < LOAD_STEPS; step++)
            rounded += rounded / 5;
        if (curves[step].last == 0 && !add_curve(self, rounded, &curves[step]))
            return false;
        self->zones[z].curve = curves[step];
    }
    return true;
}

void coverage_add(coverage *self, uint32_t at, int32_t shares)
{
    const zone *from = &self->map->zones.items[at];
    const served_zone *served = &self->map->served.items[from->first_served];
    for (uint32_t k = 0; k < from->served_count; k++)
        self->zones[served[k].zone].vehicles += (int64_t)shares * served[k].strength;
}

/* Between whole numbers of vehicles the curve is taken as straight. */
static int64_t lost_share(const coverage *self, loss_curve curve, int64_t vehicles)
{
    const uint64_t whole = curve.first + (uint64_t)vehicles / ONE_SERVER;
    if (whole >= curve.last)
        return 0;
    const int32_t *lost = &self->lost_shares.items[whole];
    const uint32_t part = (uint32_t)vehicles % ONE_SERVER;
    return lost[0] - (int64_t)((uint32_t)(lost[0] - lost[1]) * part / ONE_SERVER);
}

bool coverage_prepare(coverage *self)
{
    if (!choose_curves(self))
        return false;
    int64_t riders = 0, lost_riders = 0;
    for (uint32_t z = 0; z < self->map->zones.count; z++) {
        const zone_cover *each = &self->zones[z];
        const int64_t lost = lost_share(self, each->curve, each->vehicles);
        const int64_t lost_then = lost_share(self, each->curve, each->vehicles + ONE_SERVER);
        self->wanted[z] = each->riders * (lost - lost_then) / EVERYONE;
        riders += each->riders;
        lost_riders += each->riders * lost;
    }
    self->lost_share = riders > 0 ? lost_riders / riders : 0;
    return true;
}

int64_t coverage_estimate(const coverage *self, uint32_t at)
{
    const zone *from = &self->map->zones.items[at];
    const served_zone *served = &self->map->served.items[from->first_served];
    int64_t saved = 0;
    for (uint32_t k = 0; k < from->served_count; k++)
        saved += self->wanted[served[k].zone] * served[k].strength;
    return saved / FULL_STRENGTH;
}

int64_t coverage_change(const coverage *self, uint32_t at, int32_t shares)
{
    const zone *from = &self->map->zones.items[at];
    const served_zone *served = &self->map->served.items[from->first_served];
    int64_t saved = 0;
    for (uint32_t k = 0; k < from->served_count; k++) {
        const zone_cover *each = &self->zones[served[k].zone];
        if (each->riders == 0)
            continue;
        const int64_t after = each->vehicles + (int64_t)shares * served[k].strength;
        saved += each->riders * (lost_share(self, each->curve, each->vehicles) -
                                 lost_share(self, each->curve, after));
    }
    return saved / EVERYONE;
}

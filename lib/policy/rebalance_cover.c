#include "lib/policy/rebalance_cover.h"

/* A zone's `vehicles` for one whole vehicle at full strength; and a share of all riders. */
enum { ONE_SERVER = WHOLE_VEHICLE * FULL_STRENGTH, EVERYONE = 1 << 16 };

/* Loads are rounded up to steps of about a fifth, from 1/8 to some 7,000 busy vehicles. */
enum { LOAD_STEPS = 61, LEAST_LOAD = ONE_RIDER / 8 };

bool coverage_init(coverage *self, const zone_map *map)
{
    *self = (coverage){.map = map};
    self->zones = memory_zeroed(map->memory, map->zones.count, sizeof *self->zones);
    return self->zones != NULL;
}

void coverage_free(coverage *self)
{
    memory_release(self->map->memory, self->zones);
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

/* The riders who ask for the vehicles around a zone while one that has been taken is replaced. */
static int64_t load_around(const coverage *self, uint32_t at)
{
    const zone *from = &self->map->zones.items[at];
    const served_zone *served = &self->map->served.items[from->first_served];
    int64_t riders = 0;
    for (uint32_t k = 0; k < from->served_count; k++)
        riders += self->zones[served[k].zone].riders * served[k].strength;
    return riders / FULL_STRENGTH * 15 / 60 + ONE_RIDER * 20 / 100;
}

bool coverage_prepare(coverage *self)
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
    return lost[0] - (int64_t)((uint64_t)(lost[0] - lost[1]) * ((uint64_t)vehicles % ONE_SERVER) /
                               ONE_SERVER);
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

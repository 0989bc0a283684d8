#include "lib/policy/rebalance/coverage.h"

/* A zone's `vehicles` for one whole vehicle at full strength. */
enum { ONE_SERVER = WHOLE_VEHICLE * FULL_STRENGTH };
_Static_assert(KARRI_MAX_VEHICLES < UINT32_MAX / ONE_SERVER, "a zone's vehicles must fit");

enum { LEAST_LOAD = ONE_RIDER / 3 };

#define TIME_TO_REPLACE (6 * MINUTE)

bool coverage_init(coverage *self, territory *area)
{
    const zone_map *map = &area->map;
    *self = (coverage){.area = area};
    self->zones = memory_zeroed(map->memory, map->count, sizeof *self->zones);
    self->with_riders = memory_allocate(map->memory, map->count, sizeof *self->with_riders);
    return self->zones && self->with_riders && ARRAY_EXTEND(map->memory, self->lost_shares, 2);
}

void coverage_free(coverage *self)
{
    const karri_allocator *memory = self->area->map.memory;
    memory_release(memory, self->zones);
    memory_release(memory, self->with_riders);
    memory_release(memory, self->lost_shares.items);
}

void coverage_list_riders(coverage *self)
{
    uint32_t count = 0;
    for (uint32_t z = 0; z < self->area->map.count; z++) {
        self->with_riders[count] = z;
        count += self->zones[z].riders > 0;
    }
    self->with_riders_count = count;
}

/* Erlang's loss formula, for k vehicles and a load of a:
 *
 *     B(0) = 1,  B(k) = a B(k - 1) / (k + a B(k - 1))
 *
 * Two zeros follow, so that lost_share() needs no branch. */
static bool add_curve(coverage *self, int64_t offered, loss_curve *out)
{
    const karri_allocator *memory = self->area->map.memory;
    out->first = (uint32_t)self->lost_shares.count;
    for (int64_t k = 1, lost = EVERYONE; lost > 0; k++) {
        if (!ARRAY_PUSH(memory, self->lost_shares, (int32_t)lost))
            return false;
        const int64_t overflow = offered * lost / ONE_RIDER;
        lost = overflow * EVERYONE / (k * EVERYONE + overflow);
    }
    out->last = (uint32_t)self->lost_shares.count;
    return ARRAY_EXTEND(memory, self->lost_shares, out->last + 2);
}

/* The riders who ask for the vehicles around a zone in the time that it takes to replace one. A
 * third of a rider is added, since even then a vehicle in reach may not do for a trip. */
static int64_t load_around(const coverage *self, served_list around)
{
    const territory *area = self->area;
    int64_t riders = 0;
    for (size_t k = around.first; k < around.end; k++) {
        const served_zone each = area->served.items[k];
        riders += self->zones[each.zone].riders * area->strengths[each.step];
    }
    return riders / FULL_STRENGTH * TIME_TO_REPLACE / HOUR + LEAST_LOAD;
}

/* Loads are rounded up to their three leading bits, so that zones share a few curves. They go from
 * a third of a vehicle to 8,192. */
static bool choose_curve(coverage *self, int64_t offered, uint32_t *out)
{
    enum { FIRST_SHIFT = 12, STEPS_A_DOUBLING = 4 };
    const uint64_t capped = (uint64_t)MIN(offered, INT64_C(8192) * ONE_RIDER - 1);
    const uint32_t shift = 61 - (uint32_t)__builtin_clzll(capped);
    const uint32_t leading = (uint32_t)(capped >> shift);
    *out = 1 + (shift - FIRST_SHIFT) * STEPS_A_DOUBLING + leading % STEPS_A_DOUBLING;
    loss_curve *curve = &self->curves[*out];
    return curve->last > 0 || add_curve(self, (int64_t)(leading + 1) << shift, curve);
}

void coverage_add(coverage *self, uint32_t at, int32_t shares)
{
    territory *area = self->area;
    const served_list around = served_from(area, at);
    for (size_t k = around.first; k < around.end; k++) {
        const served_zone each = area->served.items[k];
        self->zones[each.zone].vehicles += (uint32_t)(shares * area->strengths[each.step]);
    }
}

/* Between whole numbers of vehicles the curve is taken as straight. */
static int64_t lost_share(const coverage *self, loss_curve curve, uint32_t vehicles)
{
    const int32_t *lost =
        &self->lost_shares.items[MIN(curve.first + vehicles / ONE_SERVER, curve.last)];
    return lost[0] -
           (int64_t)((uint32_t)(lost[0] - lost[1]) * (vehicles % ONE_SERVER) / ONE_SERVER);
}

static void spread_want(coverage *self, served_list around, int64_t saved)
{
    const territory *area = self->area;
    for (size_t k = around.first; k < around.end; k++) {
        const served_zone each = area->served.items[k];
        self->zones[each.zone].wanted += saved * area->strengths[each.step];
    }
}

bool coverage_prepare(coverage *self)
{
    int64_t riders = 0, lost_riders = 0;
    for (uint32_t k = 0; k < self->with_riders_count; k++) {
        zone_cover *each = &self->zones[self->with_riders[k]];
        const served_list around = served_from(self->area, self->with_riders[k]);
        if (!choose_curve(self, load_around(self, around), &each->curve))
            return false;
        const loss_curve curve = self->curves[each->curve];
        const int64_t lost = lost_share(self, curve, each->vehicles);
        const int64_t lost_then = lost_share(self, curve, each->vehicles + ONE_SERVER);
        spread_want(self, around, each->riders * (lost - lost_then) / EVERYONE);
        riders += each->riders;
        lost_riders += each->riders * lost;
    }
    self->lost_share = riders > 0 ? lost_riders / riders : 0;
    return true;
}

int64_t coverage_change(const coverage *self, uint32_t at, int32_t shares)
{
    territory *area = self->area;
    const served_list around = served_from(area, at);
    int64_t saved = 0;
    for (size_t k = around.first; k < around.end; k++) {
        const served_zone served = area->served.items[k];
        const zone_cover *each = &self->zones[served.zone];
        const loss_curve curve = self->curves[each->curve];
        const uint32_t after = each->vehicles + (uint32_t)(shares * area->strengths[served.step]);
        saved += each->riders *
                 (lost_share(self, curve, each->vehicles) - lost_share(self, curve, after));
    }
    return saved / EVERYONE;
}

int64_t coverage_best_estimate(const coverage *self)
{
    int64_t best = 0;
    for (uint32_t z = 0; z < self->area->map.count; z++)
        best = MAX(best, self->zones[z].wanted);
    return best / FULL_STRENGTH;
}

/* The riders to expect in each zone in the next hour, from the past or from a host's forecast. */
#ifndef LIB_POLICY_REBALANCE_DEMAND_H
#define LIB_POLICY_REBALANCE_DEMAND_H

#include "lib/fleet/fleet.h"
#include "lib/policy/rebalance/coverage.h"

typedef struct forecast_place {
    uint32_t vertex;
    double weight; /* finite, and not negative */
} forecast_place;

/* Both set `riders` in a fresh coverage. The first returns false if memory runs out. */
bool expect_recent_demand(coverage *cover, const karri_fleet *fleet);
void expect_forecast(coverage *cover, const karri_fleet *fleet, const forecast_place *places,
                     size_t count);

#endif

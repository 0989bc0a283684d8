// Made-up scenarios that tempt a dispatcher into quadratic time.
#ifndef BENCH_STRESS_CASES_HPP
#define BENCH_STRESS_CASES_HPP

#include "bench/scenario.hpp"

struct StressCase {
    const char *name;
    Scenario (*make)(size_t size); // without its hierarchy
    uint32_t flags;                // of the dispatcher
};

std::vector<StressCase> stress_cases();

// A fleet anywhere on a grid, and requests between any two places, evenly over a period.
Scenario spread_evenly(size_t vehicles, size_t requests, karri_time period);

#endif

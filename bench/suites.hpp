// The benchmarks, by the first word of their names. Each function has a file of its own.
#ifndef BENCH_SUITES_HPP
#define BENCH_SUITES_HPP

#include "bench/scenario.hpp"

void add_label_kernel_benchmarks();          // kernel/
void add_paper_kernel_benchmarks();          // kernel/
void add_hierarchy_benchmarks(Study &study); // hierarchy/
void add_dispatch_benchmarks(Study &study);  // day/, profile/ and paper/
void add_request_benchmarks(Study &study);   // request/
void add_call_benchmarks(Study &study);      // call/
void add_growth_benchmarks(Study &study);    // ten_days/
void add_stress_benchmarks(Study &study);    // stress/
void add_burden_benchmarks(Study &study);    // stress/burden/
void add_long_call_benchmarks(Study &study); // tenfold/

#endif

# The benchmarks. `make bench` runs them on the demo city, or on any scenario:
#
#   NETWORK=DIR VEHICLES=FILE REQUESTS=FILE TIMETABLE=DIR    the last three default to the first's
#   FIRST=N           dispatch only the first N requests
#   CUTOFF=SECONDS    end a day early, and say so, once it has taken this long (20); 0 for never
#   STRESS=N          the lesser size of the stress cases; 1000 unless given
#   FILTER=REGEX      run only the benchmarks whose names match
#   BENCH_FLAGS=...   for Google Benchmark, as --benchmark_list_tests or --benchmark_out=FILE

NETWORK = $(DEMO)
VEHICLES = $(NETWORK)/vehicles.csv
REQUESTS = $(NETWORK)/requests.csv
TIMETABLE = $(NETWORK)

CXXFLAGS ?= -O2 -g
BENCHMARK_CFLAGS ?= $(shell pkg-config --cflags benchmark 2>/dev/null)
BENCHMARK_LIBS ?= $(shell pkg-config --libs benchmark 2>/dev/null || echo -lbenchmark)

BENCH := $(BUILD)/bench/karri-bench$(EXE)
BENCH_OBJECTS := $(patsubst %.cpp,$(BUILD)/%.o,$(sort $(wildcard bench/*.cpp)))

$(BENCH_OBJECTS): $(BUILD)/%.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(filter-out %-prototypes,$(WARNINGS)) -Iinclude -I. $(BENCHMARK_CFLAGS) \
		$(CPPFLAGS) $(CXXFLAGS) -MMD -MP -c $< -o $@

# With the library's objects, since the kernels are private.
$(BENCH): $(BENCH_OBJECTS) $(LIB_OBJECTS) $(BUILD)/test/support/failing_allocator.o \
		$(BUILD)/test/support/sample_graph.o
	$(CXX) $(CXXFLAGS) $(LDFLAGS) $^ $(BENCHMARK_LIBS) $(LIBS) -o $@

RUN_BENCH = $(RUNNER) $(BENCH) --network='$(NETWORK)' --vehicles='$(VEHICLES)' \
	--requests='$(REQUESTS)' --timetable='$(TIMETABLE)' --scratch='$(BUILD)/bench' \
	$(if $(FILTER),--benchmark_filter='$(value FILTER)') $(BENCH_FLAGS)

.PHONY: bench bench-smoke
bench bench-smoke: $(BENCH) $(if $(filter $(DEMO),$(NETWORK)),demo-city)

bench:
	$(RUN_BENCH) $(if $(FIRST),--first=$(FIRST)) $(if $(CUTOFF),--cutoff=$(CUTOFF)) \
		$(if $(STRESS),--stress=$(STRESS))

# Every benchmark once, at a tiny size: a check that they run, whose times mean nothing.
bench-smoke:
	$(RUN_BENCH) --first=12 --stress=20 --patience=0 --benchmark_min_time=0 \
		--benchmark_color=false
	$(call make_tables,$(BUILD)) --smoke $(TABLES)

# `make tables` measures the tables of docs/performance.md and bench/README.md with a build of its
# own, and writes them in place. bench/README.md has its variables.
make_tables = PYTHONPATH=bench:examples/python $(PYTHON) -B -m tables --build '$(1)' \
	--shared '$(SHARED)' $(if $(WORK),--work '$(WORK)') $(addprefix --peer ,$(PEER)) \
	$(if $(VROOM),--vroom '$(VROOM)')
SHARED ?= $(or $(KARRI_SHARED),../shared)

.PHONY: tables bench-programs
bench-programs: all $(BENCH) demo-city
bench-smoke: bench-programs

tables:
	$(MAKE) BUILD='$(BUILD)/tables' CFLAGS='-O2 -g' bench-programs
	-$(MAKE) BUILD='$(BUILD)/tables' CFLAGS='-O2 -g' java
	$(call make_tables,$(BUILD)/tables) $(TABLES)

-include $(BENCH_OBJECTS:.o=.d)

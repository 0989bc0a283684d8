# `make demo` dispatches a day in a made-up city. `make demo-city` only writes that scenario.

DEMO := $(BUILD)/demo
CITY_MAKER := $(BUILD)/examples/demo/make-city$(EXE)
CITY_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard examples/demo/*.c)))

$(CITY_OBJECTS): $(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PUBLIC_FLAGS) -c $< -o $@

$(CITY_MAKER): $(CITY_OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -lm -o $@

# The last of the files to be written stands for them all.
$(DEMO)/requests.csv: $(CITY_MAKER)
	@mkdir -p $(@D)
	$(RUNNER) $< $(@D)

.PHONY: demo demo-city
demo-city: $(DEMO)/requests.csv

demo: all demo-city
	$(RUNNER) $(BUILD)/karri-sim$(EXE) --network $(DEMO) --vehicles $(DEMO)/vehicles.csv \
		--requests $(DEMO)/requests.csv --traffic $(DEMO)/traffic.csv --timetable $(DEMO) \
		--out $(DEMO)/out

# Runs the commands of docs/study.md on the same city.
STUDY := $(BUILD)/study
STUDY_TRIPS := 3000
STUDY_PROGRAMS := $(abspath $(BUILD)):$(abspath examples/import)

.PHONY: demo-study
demo-study: all demo-city
	$(PYTHON) examples/demo/planner_files.py $(DEMO) $(STUDY) $(STUDY_TRIPS)
	sed -n '/^```sh/,/^```$$/p' docs/study.md | grep -v '^```' >$(STUDY)/study.sh
	cd $(STUDY) && PATH="$(STUDY_PROGRAMS):$$PATH" sh -e study.sh

-include $(CITY_OBJECTS:.o=.d)

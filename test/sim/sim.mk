# The tests of karri-sim. test-report needs Chromium: on the PATH, or named by CHROMIUM.

SIM_UNITTEST = KARRI_SIM='$(abspath $(BUILD)/karri-sim$(EXE))' KARRI_DEMO='$(abspath $(BUILD)/demo)' \
	$(PYTHON) -B -m unittest discover -s test/sim

.PHONY: test-sim test-report
test: test-sim
test-sim: $(BUILD)/karri-sim$(EXE) $(BUILD)/karri-sim.1 demo-city
	$(SIM_UNITTEST)

test-report: $(BUILD)/karri-sim$(EXE) demo-city
	$(SIM_UNITTEST) -p 'browse_*.py'

# `make fleetpy FLEETPY=CHECKOUT PYTHON=...` compares libkarri with FleetPy's insertion heuristic,
# in a Python that has FleetPy's packages. SCALE multiplies the demand and the fleet.
# `make test-fleetpy` takes the same two variables, and tests the adapter.

WITH_FLEETPY = $(call with_binding,examples/fleetpy) $(PYTHON) -B

.PHONY: fleetpy test-fleetpy has-fleetpy
fleetpy test-fleetpy: has-fleetpy $(BUILD)/$(SHARED_NAME)

has-fleetpy:
	$(if $(FLEETPY),,$(error Give FLEETPY=... a checkout of FleetPy: see docs/simulators.md))

fleetpy:
	$(WITH_FLEETPY) examples/fleetpy/compare_fleetpy.py "$(FLEETPY)" $(BUILD)/fleetpy \
		--scale $(or $(SCALE),1)

test-fleetpy:
	FLEETPY="$(FLEETPY)" $(WITH_FLEETPY) test/python/adapters/test_fleetpy.py

# `make ridepy PYTHON=...` compares libkarri with RidePy's brute force, in a Python that has RidePy.
# RIDEPY_FLAGS are for compare_ridepy.py. `make test-ridepy` tests the adapter.

WITH_RIDEPY = $(call with_binding,examples/ridepy) $(PYTHON)

.PHONY: ridepy test-ridepy has-ridepy
ridepy test-ridepy: has-ridepy $(BUILD)/$(SHARED_NAME)

has-ridepy:
	@$(PYTHON) -W ignore -c 'import ridepy.fleet_state' || \
		{ echo 'Give PYTHON=... a Python that has RidePy: see docs/simulators.md' >&2; exit 1; }

ridepy:
	$(WITH_RIDEPY) examples/ridepy/compare_ridepy.py $(RIDEPY_FLAGS)

test-ridepy:
	$(WITH_RIDEPY) test/python/adapters/test_ridepy.py

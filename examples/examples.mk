# The small examples. `make test` runs those in C against their expected output, and the Python
# binding's tests. `make sumo` needs SUMO.

SUMO_HOME ?= /usr/share/sumo

EXAMPLE_PROGRAMS := $(patsubst %.c,$(BUILD)/%$(EXE),$(wildcard examples/*.c))
EXAMPLE_RUNS := $(EXAMPLE_PROGRAMS:%$(EXE)=%.run)
# The variables for a program that imports the binding, and modules from the folder $(1).
with_binding = KARRI_LIBRARY="$(abspath $(BUILD)/$(SHARED_NAME))" \
	PYTHONPATH="examples/python:$(1)$(if $(PYTHONPATH),:$(PYTHONPATH))"
WITH_BINDING = $(call with_binding,examples/sumo:$(SUMO_HOME)/tools)

.PHONY: examples test-examples test-python sumo $(EXAMPLE_RUNS)
examples: $(EXAMPLE_PROGRAMS)
test: test-examples test-python
test-examples: $(EXAMPLE_RUNS)

$(EXAMPLE_PROGRAMS): $(BUILD)/%$(EXE): %.c $(BUILD)/libkarri.a
	@mkdir -p $(@D)
	$(CC) $(PUBLIC_FLAGS) $(LDFLAGS) $< $(BUILD)/libkarri.a $(LIBS) -o $@

$(EXAMPLE_RUNS): $(BUILD)/%.run: $(BUILD)/%$(EXE)
	$(RUNNER) $< >$(BUILD)/$*.txt
	diff test/$*.txt $(BUILD)/$*.txt

test-python: $(BUILD)/$(SHARED_NAME)
	$(WITH_BINDING) CC="$(CC)" $(PYTHON) -m unittest discover -s test/python

sumo: $(BUILD)/$(SHARED_NAME)
	$(WITH_BINDING) $(PYTHON) test/python/adapters/test_sumo.py
	$(WITH_BINDING) $(PYTHON) examples/sumo/run.py $(BUILD)/sumo

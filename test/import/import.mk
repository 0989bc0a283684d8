# The tests of karri-import.

.PHONY: test-import
test: test-import
test-import:
	PYTHONPATH=examples/import $(PYTHON) -B -m unittest discover -s test/import

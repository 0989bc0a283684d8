# The tests of karri-import. test-parquet needs a PYTHON that has PyArrow.

IMPORT_UNITTEST = PYTHONPATH=examples/import $(PYTHON) -B -m unittest discover -s test/import

.PHONY: test-import test-parquet
test: test-import
test-import:
	$(IMPORT_UNITTEST)

test-parquet:
	$(IMPORT_UNITTEST) -p 'parquet_*.py'

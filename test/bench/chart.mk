# The tests of bench/chart.py and bench/tables/.

.PHONY: test-chart
test: test-chart
test-chart:
	PYTHONPATH=bench $(PYTHON) -B -m unittest discover -s test/bench

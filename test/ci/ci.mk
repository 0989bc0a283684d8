# The tests of CI's own checks.

.PHONY: test-ci
test: test-ci
test-ci:
	$(PYTHON) -B -m unittest discover -s test/ci

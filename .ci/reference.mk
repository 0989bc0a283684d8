# docs/reference.md is generated from the public headers. `make reference` renews it.

REFERENCE_HEADERS := include/karri/karri.h \
	$(filter-out include/karri/karri.h,$(sort $(wildcard include/karri/*.h)))

.PHONY: reference reference-check
$(BUILD)/reference.md: .ci/reference.py $(REFERENCE_HEADERS)
	@mkdir -p $(@D)
	$(PYTHON) $^ >$@

reference: $(BUILD)/reference.md
	cp $< docs/reference.md

reference-check: $(BUILD)/reference.md
	@diff docs/reference.md $< || { echo 'docs/reference.md is stale: run make reference' >&2; false; }

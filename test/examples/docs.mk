# The C in the docs, compiled and run as part of test-examples. The tutorial is a program, and its
# text blocks are its output. The embedding guide's functions are called by embedding.c.

DOC_BLOCKS := test/examples/blocks.awk
DOC_RUNS := $(BUILD)/docs/tutorial.run $(BUILD)/docs/embedding.run

.PHONY: $(DOC_RUNS)
test-examples: $(DOC_RUNS)

$(BUILD)/docs/%.c: docs/%.md $(DOC_BLOCKS)
	@mkdir -p $(@D)
	awk -v kind=c -f $(DOC_BLOCKS) $< >$@

$(BUILD)/docs/tutorial$(EXE): $(BUILD)/docs/tutorial.c $(BUILD)/libkarri.a
	$(CC) $(PUBLIC_FLAGS) $(LDFLAGS) $^ $(LIBS) -o $@

$(BUILD)/docs/tutorial.run: $(BUILD)/docs/tutorial$(EXE)
	$(RUNNER) $< >$(BUILD)/docs/tutorial.txt
	awk -v kind=text -f $(DOC_BLOCKS) docs/tutorial.md | diff - $(BUILD)/docs/tutorial.txt

$(BUILD)/docs/embedding$(EXE): $(BUILD)/docs/embedding.c test/examples/embedding.c \
		$(BUILD)/libkarri.a test/examples/embedding.h
	$(CC) $(PUBLIC_FLAGS) -include test/examples/embedding.h $(LDFLAGS) $(filter-out %.h,$^) \
		$(LIBS) -o $@

$(BUILD)/docs/embedding.run: $(BUILD)/docs/embedding$(EXE)
	$(RUNNER) $<

# The libFuzzer targets. Each test/fuzz/fuzz_NAME.c is one program, and may use test/support/.
# `make fuzz` runs each for FUZZ_SECONDS, and `make fuzz-NAME` runs one. The corpus and any failing
# input stay in $(FUZZ_BUILD); test/fuzz/seeds/NAME/ and test/fuzz/NAME.dict are used if present.

FUZZ_SECONDS ?= 60
FUZZ_MEGABYTES ?= 1024
FUZZ_CC ?= clang
FUZZ_BUILD ?= $(BUILD)/fuzz

FUZZ_NAMES := $(patsubst test/fuzz/fuzz_%.c,%,$(sort $(wildcard test/fuzz/fuzz_*.c)))
FUZZ_PROGRAMS := $(FUZZ_NAMES:%=$(BUILD)/test/fuzz/fuzz_%)
FUZZ_RUNS := $(FUZZ_NAMES:%=fuzz-%)
FUZZ_CFLAGS := -O1 -g -fno-omit-frame-pointer -fsanitize=fuzzer-no-link,address,undefined \
	-fno-sanitize-recover=all

$(FUZZ_PROGRAMS:=.o): $(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CHECKED_FLAGS) $(CMOCKA_CFLAGS) -Wno-conversion -Wno-missing-prototypes -c $< -o $@

$(FUZZ_PROGRAMS): %: %.o $(BUILD)/test/libsupport.a
	$(CC) $(CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $^ $(CMOCKA_LIBS) $(LIBS) -o $@

.PHONY: fuzz build-fuzzers $(FUZZ_RUNS)
fuzz: $(FUZZ_RUNS)

# The ordinary rules build them, with other flags and in another folder. The oracle is left
# plain: it would otherwise take nearly all the time, and its branches are not the ones to explore.
build-fuzzers:
	$(MAKE) BUILD=$(FUZZ_BUILD) CC=$(FUZZ_CC) CFLAGS='$(FUZZ_CFLAGS)' \
		ORACLE_FLAGS='$(or $(ORACLE_FLAGS),-O2 -fno-sanitize=all)' \
		$(FUZZ_NAMES:%=$(FUZZ_BUILD)/test/fuzz/fuzz_%)

$(FUZZ_RUNS): fuzz-%: build-fuzzers
	@mkdir -p $(FUZZ_BUILD)/corpus/$*
	$(FUZZ_BUILD)/test/fuzz/fuzz_$* -max_total_time=$(FUZZ_SECONDS) -timeout=30 \
		-rss_limit_mb=$(FUZZ_MEGABYTES) -artifact_prefix=$(FUZZ_BUILD)/$*- -verbosity=0 \
		-print_final_stats=1 $(addprefix -dict=,$(wildcard test/fuzz/$*.dict)) \
		$(FUZZ_BUILD)/corpus/$* $(wildcard test/fuzz/seeds/$*)

-include $(FUZZ_PROGRAMS:=.d)

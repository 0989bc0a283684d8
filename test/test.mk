# The cmocka tests. Each test/test_*.c is one program, linked with test/support/ and with the
# library's objects, so that it may also call private functions. Those objects are compiled a second
# time, in $(BUILD)/checked/, with their invariants as assertions: the library that ships has none.

TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard test/test_*.c)))
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard test/support/*.c)))
TEST_OBJECTS := $(TEST_PROGRAMS:=.o) $(SUPPORT_OBJECTS)
CHECKED_FLAGS = $(PRIVATE_FLAGS) -DKARRI_CHECKED
CMOCKA_CFLAGS ?= $(shell pkg-config --cflags cmocka 2>/dev/null)
CMOCKA_LIBS ?= $(shell pkg-config --libs cmocka 2>/dev/null || echo -lcmocka)

# In a BUILD that is only for tests, CHECKED=1 gives the library itself the assertions, and so
# spares the second compilation.
ifdef CHECKED
override CPPFLAGS += -DKARRI_CHECKED
CHECKED_OBJECTS := $(LIB_OBJECTS)
else
CHECKED_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/checked/%.o)
$(BUILD)/checked/simd/%_avx2.o: ISA_FLAGS = $(AVX2_FLAGS)

$(CHECKED_OBJECTS): $(BUILD)/checked/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CHECKED_FLAGS) $(ISA_FLAGS) -c $< -o $@
endif

$(BUILD)/test/support/oracle_%.o: OWN_FLAGS = $(ORACLE_FLAGS)

$(TEST_OBJECTS): $(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CHECKED_FLAGS) $(CMOCKA_CFLAGS) -Wno-conversion $(OWN_FLAGS) -c $< -o $@

$(BUILD)/test/libsupport.a: $(SUPPORT_OBJECTS) $(CHECKED_OBJECTS)
	@mkdir -p $(@D)
	$(RM) $@
	$(AR) qcs $@ $^

$(TEST_PROGRAMS): %: %.o $(BUILD)/test/libsupport.a
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(CMOCKA_LIBS) $(LIBS) -o $@

# RUNNER is an emulator or a checker to run each program under.
$(TEST_PROGRAMS:=.run): %.run: %
	$(RUNNER) $<

.PHONY: deps test test-unit $(TEST_PROGRAMS:=.run)
test: test-unit
test-unit: $(TEST_PROGRAMS:=.run)

deps:
	@CC="$(CC)" CPPFLAGS="$(CPPFLAGS)" PYTHON="$(PYTHON)" sh test/deps.sh

# Make brings its makefiles up to date before any goal, so `make -j deps test` installs first. It
# would do so under -n too.
Makefile: | $(if $(findstring n,$(firstword -$(MAKEFLAGS))),,$(filter deps,$(MAKECMDGOALS)))

-include $(TEST_OBJECTS:.o=.d) $(CHECKED_OBJECTS:.o=.d)

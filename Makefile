# Builds the library. Each folder of programs brings its own rules, included at the end.

BUILD ?= build
CFLAGS ?= -O2 -g
# On Linux the system's Python, since that is the one for which `make deps` installs packages.
PYTHON ?= $(or $(if $(filter Linux,$(shell uname)),$(wildcard /usr/bin/python3)),python3)
OBJCOPY ?= $(shell $(CC) $(CFLAGS) -print-prog-name=objcopy)

VERSION := $(shell sed -n 's/^.define KARRI_VERSION "\(.*\)"/\1/p' include/karri/karri.h)
MAJOR := $(firstword $(subst ., ,$(VERSION)))
TARGET = $(shell $(CC) $(CFLAGS) -dumpmachine 2>/dev/null)

# MinGW's isnan() has a branch for each type, so it warns of a conversion that never runs.
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wvla $(if $(WERROR),-Werror) \
	$(if $(findstring mingw,$(TARGET)),-Wno-float-conversion)
PUBLIC_FLAGS = -std=c11 $(WARNINGS) -Iinclude $(CPPFLAGS) $(CFLAGS) -MMD -MP
PRIVATE_FLAGS = $(PUBLIC_FLAGS) -I. -D_DEFAULT_SOURCE
LIBS := -lm -pthread

LIB_SOURCES := $(sort $(wildcard simd/*.c ch/*.c ch/*/*.c lib/*/*.c lib/*/*/*.c))
LIB_OBJECTS := $(LIB_SOURCES:%.c=$(BUILD)/%.o)

include pkgconfig/platform.mk

.PHONY: all clean help
.DELETE_ON_ERROR:
all: $(BUILD)/libkarri.a $(BUILD)/$(LINK_NAME)

# Only these files may hold AVX2 instructions, so that one binary runs on any x86-64.
AVX2_FLAGS = $(if $(filter x86_64% amd64%,$(TARGET)),-mavx2)
$(BUILD)/simd/%_avx2.o: ISA_FLAGS = $(AVX2_FLAGS)

$(LIB_OBJECTS): $(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(PRIVATE_FLAGS) $(ISA_FLAGS) $(EXPORT_FLAGS) -c $< -o $@

# One object with its private names made local, so that none can clash with a host's. That takes
# machine code, which under -flto GCC writes only when told to. The flags that are left out would
# copy a run-time library into the object, which the host's own link then brings a second time.
LTO_FLAGS = $(if $(shell $(CC) -dM -E -x c /dev/null | grep __clang__),,-flinker-output=nolto-rel)
MERGE_FLAGS = $(filter-out -fsanitize% -fprofile% -fcoverage% --coverage,$(CFLAGS)) \
	$(if $(filter -flto%,$(CFLAGS)),$(LTO_FLAGS))

$(BUILD)/karri.o: $(LIB_OBJECTS)
	$(CC) $(MERGE_FLAGS) -r -nostdlib $^ -o $@
	$(LOCALIZE)

$(BUILD)/libkarri.a: $(BUILD)/karri.o
	$(RM) $@
	$(AR) rcs $@ $<

$(BUILD)/$(SHARED_NAME): $(LIB_OBJECTS) pkgconfig/karri.map
	$(CC) $(SHARED_FLAGS) $(CFLAGS) $(LDFLAGS) $(LIB_OBJECTS) $(LIBS) -o $@

$(BUILD)/$(LINK_NAME): $(BUILD)/$(SHARED_NAME)
	$(call link_names,$(BUILD))

clean:
	$(RM) -r $(BUILD)

help:
	@echo 'make                the libraries and karri-sim, in $(BUILD)/'
	@echo 'make demo           generate a small city and dispatch its day'
	@echo 'make deps test      install what the tests need, then run them'
	@echo 'make install        to PREFIX ($(PREFIX)); also DESTDIR, BINDIR, LIBDIR, INCLUDEDIR'
	@echo 'make uninstall      undo that, given the same variables'
	@echo 'make dist           write $(BUILD)/$(DIST_NAME).tar.gz'
	@echo 'make lint, format   check or format the code; FILES=... for a part of it'
	@echo 'make bench, fuzz    run the benchmarks, or the fuzzers'
	@echo 'make clean          remove $(BUILD)/'
	@echo 'CC, CFLAGS, LDFLAGS and BUILD work as usual. docs/contributing.md has the rest.'

-include $(LIB_OBJECTS:.o=.d)
include $(wildcard examples/*.mk examples/*/*.mk test/*.mk test/*/*.mk bench/*.mk .ci/*.mk)
include pkgconfig/install.mk
